"""How soon the page's sliders compute, and how quickly, against JupyterLite in version 0.2.0.

Usage: python tests/benchmarks/live_page.py OLD_SITE [--site SITE] [--chapters NAME ...]

OLD_SITE is the _build/html of commit 5803ad5, and SITE ours, built with PYODIDE_DIR set. Both are
served from this computer, to Chromium with an empty cache. All times are by the clock.

The start is timed from the first touch of a chapter's first explorer to its first computed frame.
JupyterLite's is timed once, from the button to the first slider of the noise chapter. That is in
the second cell, so no chapter's comes sooner.

A frame is timed from the move of a slider to the new picture: for each explorer, the mean of a move
of its first slider and the move back. The old chapters' explorers run in the one kernel, each with
just the statements that it needs. Figures to play, drag or click are new, and are listed apart.

Stop is timed from the press, in an endless loop, until the page says so and the worker is gone.
"""

import argparse
import contextlib
import http.server
import json
import os
import re
import shutil
import statistics
import tempfile
import threading
import time
from pathlib import Path

from playwright.sync_api import sync_playwright

from bitretrieval.page.lite import runtime
from bitretrieval.page.live.dependencies import needed, statements

SIX = ["noise", "hardness", "sparsity", "convex", "rrr", "facets"]
OPENED = "lite/files/book/noise.ipynb"
PAGE_FRAMES = """async (id) => {
  const figure = bitretrieval.figures.find((each) => each.id === id);
  const settled = async () => {
    do await new Promise((done) => setTimeout(done));
    while (["starting", "busy"].includes(figure.element.dataset.state));
  };
  const timed = async (frames, move) => {
    const began = performance.now();
    const drawn = new Promise((done) => {
      figure.element.addEventListener("figure-drawn", () => --frames || done());
    });
    move();
    await Promise.race([drawn, new Promise((done) => setTimeout(done, 20000))]);
    return performance.now() - began;
  };
  figure.element.scrollIntoView({ behavior: "instant" });
  figure.touch();
  await settled();
  if (!figure.live) return { error: figure.status.text.textContent };
  const find = (test) => figure.controls.find(({ spec }) => test(spec));
  const [clock, signs] = ["clock", "signs"].map((kind) => find((spec) => spec.kind === kind));
  const dragged = find((spec) => spec.drag);
  const slider = find(({ kind }) => ["slider", "steps"].includes(kind));
  const moved = signs ?? dragged ?? slider ?? figure.controls[0];
  const direct = Boolean(clock || signs || dragged);
  if (clock) {
    const all = await timed(20, () => clock.press("play"));
    figure.pause();
    return { direct, milliseconds: all / 20 };
  }
  const { live, start } = moved.spec;
  // The first touch may have moved it, and a move to the same stop draws nothing.
  moved.move(start);
  await settled();
  const other = live[live.indexOf(start) + 1] ?? live.at(-2);
  const stops = direct ? Array(5).fill([other, start]).flat() : [other, start];
  let all = 0;
  for (const stop of stops) all += await timed(1, () => moved.move(stop));
  return { direct, milliseconds: all / stops.length };
}"""
LITE_FRAMES = """async (box) => {
  const slider = box.querySelector(".noUi-target").noUiSlider;
  const image = box.querySelector("img");
  const start = Number(slider.get());
  let all = 0;
  for (const stop of [start < slider.options.range.max ? start + 1 : start - 1, start]) {
    const drawn = new Promise((done) => image.addEventListener("load", done, { once: true }));
    while (box.querySelector(".noUi-state-tap")) await new Promise((done) => setTimeout(done, 20));
    const began = performance.now();
    // What a click on the track does.
    const track = box.querySelector(".noUi-base");
    const { x, y, width } = track.getBoundingClientRect();
    const clientX = x + (width * stop) / slider.options.range.max;
    const click = { clientX, clientY: y, buttons: 1, bubbles: true };
    track.dispatchEvent(new MouseEvent("mousedown", click));
    const late = new Promise((done) => setTimeout(() => done("late"), 20000));
    if ((await Promise.race([drawn, late])) === "late") return null;
    all += performance.now() - began;
  }
  return all / 2;
}"""


@contextlib.contextmanager
def host(folders, replaced):
    """Serves each folder under its key, and yields its address and the sizes of what it sent."""
    sent = []

    class Handler(http.server.SimpleHTTPRequestHandler):
        def translate_path(self, path):
            _, key, rest = path.partition("?")[0].split("/", 2) if path.count("/") > 1 else "///"
            file = folders.get(key, Path(os.devnull)) / rest
            return str(replaced.get(file, file))

        def copyfile(self, source, target):
            sent.append(os.fstat(source.fileno()).st_size)
            with contextlib.suppress(ConnectionError):
                super().copyfile(source, target)

        def log_message(self, *_):
            pass

    class Server(http.server.ThreadingHTTPServer):
        request_queue_size = 128

    with Server(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}", sent
        server.shutdown()


def old_explorers(path):
    """The code of each explorer of a notebook, with what it needs. FLINT's cannot run."""
    earlier = []
    for cell in json.loads(path.read_bytes())["cells"]:
        for each in statements("".join(cell["source"]), "") if cell["cell_type"] == "code" else ():
            if "explore" in each.reads and "needs_flint" not in each.text:
                yield "\n".join(step.text for step in [*needed(earlier, [each]), each])
            earlier.append(each)


def old_site_files(old, chapters, scratch):
    """The noise chapter up to its first explorer, then all the explorers; and a local Pyodide."""
    notebook = json.loads((old / OPENED).read_bytes())
    first = next(k for k, c in enumerate(notebook["cells"]) if "explore(" in "".join(c["source"]))
    paths = [path for name in chapters if (path := old / f"lite/files/book/{name}.ipynb").exists()]
    codes = [code for path in paths for code in old_explorers(path)]
    model = notebook["cells"][first]
    # Each has names of its own, since every chapter has a different `chapter`.
    notebook["cells"][first + 1 :] = [
        model | {"id": f"explorer-{k}", "source": f"exec({code!r}, {{}})"}
        for k, code in enumerate(codes)
    ]
    (scratch / "noise.ipynb").write_text(json.dumps(notebook))
    config = (old / "lite/jupyter-lite.json").read_text("utf-8")
    config = re.sub(r'"[^"]*pyodide\.js"', '"/pyodide/pyodide.js"', config)
    (scratch / "config.json").write_text(config, "utf-8")
    replaced = {old / OPENED: "noise.ipynb", old / "lite/jupyter-lite.json": "config.json"}
    return {path: scratch / name for path, name in replaced.items()}, len(codes)


def time_lite(context, address, sent, count):
    page = context.new_page()
    page.goto(f"{address}/old/book/noise.html")
    sent.clear()
    began = time.perf_counter()
    with page.expect_popup() as opened:
        page.get_by_role("link", name="Run and edit in your browser").click()
    lab = opened.value
    # Pressed before the kernel is chosen, "Run all" runs nothing.
    lab.locator(".jp-Toolbar-kernelName", has_text="Pyodide").wait_for()
    lab.get_by_role("button", name="Run all", exact=True).click()
    boxes = lab.locator(".widget-vbox:has(.noUi-target)")
    boxes.first.wait_for()
    seconds = time.perf_counter() - began
    print(f"JupyterLite 0.2.0: first slider after {seconds:.1f} s and {sum(sent) / 1e6:.1f} MB")
    errors = lab.locator(".jp-OutputArea-output", has_text="Traceback")
    boxes.nth(count).or_(errors).first.wait_for()
    assert not errors.count(), errors.first.inner_text()
    frames = []
    for box in boxes.all()[1:]:
        box.scroll_into_view_if_needed()
        frames.append(box.evaluate(LITE_FRAMES))
    print("  frames, ms:", *(each and round(each) for each in frames))
    return seconds, list(filter(None, frames))


def time_page(context, address, sent, chapter):
    page = context.new_page()
    page.goto(f"{address}/new/book/{chapter}.html")
    explorers = page.locator(".explorer:visible")
    if not explorers.count():
        return None, []
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")
    control = explorers.first.locator("input, .buttons button").first
    control.focus()
    sent.clear()
    began = time.perf_counter()
    at_end = control.evaluate("each => each.value === each.max")
    arrow = "ArrowLeft" if at_end else "ArrowRight"
    control.press("Enter" if control.get_attribute("type") == "button" else arrow)
    page.wait_for_function(
        "figure => figure.dataset.state !== 'starting'", arg=explorers.first.element_handle()
    )
    seconds = time.perf_counter() - began
    print(f"{chapter}: first frame after {seconds:.1f} s and {sum(sent) / 1e6:.1f} MB")
    page.evaluate("bitretrieval.figures.forEach((each) => each.pause())")
    frames = []
    for name in explorers.evaluate_all("all => all.map((each) => each.id)"):
        frame = page.evaluate(PAGE_FRAMES, name)
        if "error" in frame:
            print(f"  {name}: NOT LIVE: {frame['error']}")
        elif frame["direct"]:
            print(f"  {name}: {1000 / frame['milliseconds']:.0f} frames a second")
        else:
            print(f"  {name}: {frame['milliseconds']:.0f} ms")
            frames.append(frame["milliseconds"])
    return seconds, frames


def time_stop(context, address, _):
    page = context.new_page()
    page.goto(f"{address}/new/book/workshop.html")
    cell = page.locator(".tag_answer").first
    cell.locator("textarea").fill("print('spin' + 'ning')\nwhile True: pass")
    cell.get_by_role("button", name="Run", exact=True).click()
    cell.get_by_text("spinning").wait_for()
    with page.workers[0].expect_event("close"):
        began = time.perf_counter()
        cell.get_by_role("button", name="Stop").click()
        cell.get_by_text("Stopped.").wait_for()
        said = time.perf_counter() - began
    print(f"Stop: said after {said:.2f} s, and gone after {time.perf_counter() - began:.2f} s")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("old", type=Path)
    parser.add_argument("--site", type=Path, default=Path(__file__).parents[2] / "_build/html")
    parser.add_argument("--chapters", nargs="+")
    options = parser.parse_args()
    sources = sorted(options.site.glob("_sources/book/*.ipynb"))
    chapters = options.chapters or [p.stem for p in sources if "explore(" in p.read_text("utf-8")]
    folders = {"old": options.old, "new": options.site, "pyodide": runtime.given_folder()}
    with contextlib.ExitStack() as stack:
        scratch = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        replaced, count = old_site_files(options.old, chapters, scratch)
        address, sent = stack.enter_context(host(folders, replaced))
        chromium = stack.enter_context(sync_playwright()).chromium

        def measure(function, *arguments):
            path = shutil.which(os.environ.get("CHROMIUM", "chromium"))
            with chromium.launch(executable_path=path, args=["--disable-gpu"]) as browser:
                context = browser.new_context(viewport={"width": 1280, "height": 1000})
                context.set_default_timeout(900_000)
                return function(context, address, sent, *arguments)

        ours = {chapter: measure(time_page, chapter) for chapter in chapters}
        measure(time_stop)
        old_start, old_frames = measure(time_lite, count)
    for chapter in (name for name in SIX if name in ours):
        print(f"start of {chapter}: {ours[chapter][0] / old_start:.2f} of JupyterLite's")
    frames = [frame for _, each in ours.values() for frame in each]
    old, new = statistics.median(old_frames), statistics.median(frames)
    print(
        f"median frame: {new:.0f} ms over {len(frames)} explorers, against {old:.0f} ms over "
        f"{len(old_frames)}: {old / new:.1f} times as quick"
    )


if __name__ == "__main__":
    main()
