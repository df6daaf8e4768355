"""Each explorer of the built book, made as the page makes it: from just the statements it needs."""

import json
import subprocess
import sys
from pathlib import Path

from bs4 import BeautifulSoup

ROOT = Path(__file__).parents[2]
LIGHT_STARTS = ["noise", "hardness", "sparsity", "convex", "rrr", "facets"]


def requests(page):
    """The page's cells, and for each explorer its name and a request for its first frame."""
    soup = BeautifulSoup(page.read_text("utf-8"), "html.parser")
    cells, asked = json.loads(soup.find(id="notebook-data").string)["cells"], {}
    for figure in soup.select(".explorer"):
        element, sliders = figure.find_parent(class_="cell"), figure.find(class_="sliders")
        cell = next(int(name[5:]) for name in element["class"] if name.startswith("cell-"))
        figures, controls = element.select(".book-figure"), json.loads(sliders["data-controls"])
        asked[figure["id"]] = {
            **{"kind": "frame", "cell": cell, "source": cells[cell]["source"], "width": 800},
            **{"figure": figures.index(figure), "figures": len(figures), "edits": {}},
            "listings": [],
            "layout": json.loads(sliders["data-layout"]),
            "setting": {name: control["start"] for name, control in controls.items()},
        }
    return cells, list(asked.items())


def test_every_explorer_draws_and_the_first_of_a_chapter_needs_no_large_package(site):
    """In a process of its own, which has imported nothing yet."""
    done = subprocess.run([sys.executable, __file__, site], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


if __name__ == "__main__":
    sys.modules["numba"] = None  # As in a browser. Numba would import SciPy.
    from bitretrieval.page.live.session import Session

    def draw(cells, asked):
        session = Session(json.dumps(cells), print)
        for name, request in asked:
            reply = json.loads(session.answer(json.dumps(request)))
            assert "error" not in reply, f"{name}: {reply['error']}"

    pages = [Path(sys.argv[1], "book", f"{path.stem}.html") for path in ROOT.glob("book/*.ipynb")]
    chapters = {page.stem: requests(page) for page in sorted(pages)}
    for chapter in LIGHT_STARTS:
        cells, asked = chapters[chapter]
        draw(cells, [asked.pop(0)])
        assert not {"pandas", "scipy"} & sys.modules.keys(), chapter
    for cells, asked in chapters.values():
        draw(cells, asked)
