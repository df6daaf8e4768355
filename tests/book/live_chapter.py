"""A short chapter for the tests of the live page, and what a reader does to it."""

import json
from pathlib import Path

import nbformat

ROOT = Path(__file__).parents[2]
CELLS = {
    "imports": """import numpy as np
import bitretrieval as br
from bitretrieval.page import *
from bitretrieval.page.style import new_figure""",
    # The colour of a swatch tells which values drew it.
    "helpers": """def swatch(red=0, green=0, blue=0):
    figure, axes = new_figure(height=2)
    axes.set(xlim=(0, 100), ylim=(0, 100), facecolor=np.array([red, green, blue]) / 255)
    return figure

class Tally:
    total = step = 0
    finished = False
    def __call__(self, gain, seed, step):
        if step < self.step:
            self.total = self.step = 0
        self.total, self.step = self.total + gain * (step - self.step), step
        self.finished = step >= 12
        return swatch(self.total, step, seed)""",
    "drag": """explore(
    swatch,
    red=Slider("red", [0, 50, 100], live=range(101)),
    green=Slider("green", [0, 100], live=range(101)),
    blue=Switch("blue", [0, 200]),
    pointer=Drag("red", "green"),
    name="drag", caption="The answer is $x$.", alt="A swatch",
)""",
    "run": """explore(
    Tally(),
    gain=Slider("gain", [1], live=[1, 10]),
    seed=Seed(),
    step=Clock("step", [0, 2, 4], restart=["seed"], printed=[2, 4]),
    name="run", caption="A run.", alt="A swatch",
)""",
    "signs": """explore(
    lambda s: swatch(*(100 + 100 * s)),
    s=Signs("sign", [1, 1, 1], at=[(20, 50), (50, 50), (80, 50)]),
    name="signs", caption="Signs.", alt="A swatch",
)""",
    "still": 'show(swatch(9), name="still", caption="Still.", alt="A swatch")',
    "prose": 'say("Computed prose.")',
    "listing": "listing(br.projections.rrr_step)",
    "step": """explore(
    lambda beta: swatch(br.projections.rrr_step(10, abs, lambda x: 20, beta)),
    beta=Slider("beta", [1, 2]),
    name="step", caption="A step.", alt="A swatch",
)""",
    "problem": """problem = br.ExactProblem([11] + [-1] * 10)
a, b = br.projections.Magnitudes.of(problem).project, br.projections.project_signs""",
    "loop": """x = br.legendre(11) + np.linspace(-0.1, 0.1, 11)
for _ in range(60):
    x = br.projections.rrr_step(x, a, b, 0.3)
print("converged" if np.allclose(x, br.projections.rrr_step(x, a, b, 0.3)) else "diverged")""",
}
HIDDEN = {"helpers", "drag", "run", "signs", "still", "prose", "step"}
COLOUR = """picture => {
  const shown = picture.querySelector("canvas:not([hidden])") ?? picture.querySelector("img");
  const context = new OffscreenCanvas(10, 10).getContext("2d");
  context.imageSmoothingEnabled = false;
  context.drawImage(shown, 0, 0, 10, 10);
  return [...context.getImageData(5, 4, 1, 1).data.slice(0, 3)] }"""


def write_book(folder, cells, lite=False):
    notebook = nbformat.read(ROOT / "book" / "problem.ipynb", as_version=4)
    notebook.cells = [nbformat.v4.new_markdown_cell("# Page\n\nAbout $x$.")] + [
        nbformat.v4.new_code_cell(code, metadata={"tags": ["hide-input"] * (name in HIDDEN)})
        for name, code in cells.items()
    ]
    nbformat.write(notebook, folder / "book" / "page.ipynb")
    (folder / "_toc.yml").write_text("format: jb-book\nroot: book/page\n")
    config = (folder / "_config.yml").read_text("utf-8")
    if not lite:
        config = config.replace("    myst_heading", "    run_in_browser: false\n    myst_heading")
    (folder / "_config.yml").write_text(config, "utf-8")


def expect_colour(figure, *colour):
    picture = figure.locator(".picture").element_handle()
    wanted = json.dumps(",".join(map(str, colour)))
    figure.page.wait_for_function(
        f"p => ({COLOUR})(p).join() === {wanted}", arg=picture, polling=50
    )


def press(scope, name):
    scope.get_by_role("button", name=name, exact=True).click()


def cell(page, name):
    return page.locator(f'[data-cell="{list(CELLS).index(name) + 1}"]')


def rewrite(scope, change):
    if scope.get_by_role("button", name="Edit", exact=True).is_visible():
        press(scope, "Edit")
    area = scope.locator("textarea")
    area.fill(change(area.input_value()) if callable(change) else change)


def drag_to(figure, x, y):
    figure.scroll_into_view_if_needed()
    box, mouse = figure.locator(".drag-area").bounding_box(), figure.page.mouse
    mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    mouse.down()
    mouse.move(box["x"] + box["width"] * x / 100, box["y"] + box["height"] * (1 - y / 100), steps=9)
    mouse.up()
