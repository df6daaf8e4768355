"""The book's own configuration, on a book of three short pages."""

import os
import re
import shutil
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

import bitretrieval

ROOT = Path(__file__).parents[2]
PAGES = {
    "page": "import logging, time; logging.warning('compiling'.upper()); time.time_ns()",
    "failing": "1 / 0",
    "repeating": """
from bitretrieval.page import Slider, explore
from bitretrieval.page.style import new_figure

def draw(a, b):
    figure, axes = new_figure(height=1)
    axes.set_title(f"{a} {min(a, b)}")
    return figure

explore(draw, a=Slider("a", [2, 5]), b=Slider("b", [1, 2, 3]), caption="c", alt="d")""",
}


def write_toc(folder, *chapters):
    listed = ", ".join(f"{{file: book/{name}}}" for name in chapters)
    toc = "format: jb-book\nroot: book/page\n" + (listed and f"chapters: [{listed}]\n")
    (folder / "_toc.yml").write_text(toc)


def write_book(folder):
    config = (ROOT / "_config.yml").read_text()
    config = config.replace('url: ""', 'url: "https://github.com/owner/name"')
    config = config.replace("    check_sliders", "    run_in_browser: false\n    check_sliders")
    (folder / "_config.yml").write_text(config)
    shutil.copytree(ROOT / "book" / "_static", folder / "book" / "_static")
    notebook = nbformat.read(ROOT / "book" / "problem.ipynb", as_version=4)
    for name, source in PAGES.items():
        notebook.cells = [new_markdown_cell("# Page"), new_code_cell(source)]
        nbformat.write(notebook, folder / "book" / f"{name}.ipynb")


def test_a_fault_fails_every_build_and_a_page_follows_the_library(build, tmp_path, monkeypatch):
    library = tmp_path / "library" / "bitretrieval"
    shutil.copytree(Path(bitretrieval.__file__).parent, library)
    monkeypatch.setenv("PYTHONPATH", str(library.parent), prepend=os.pathsep)
    write_book(tmp_path)
    write_toc(tmp_path, "failing", "repeating")
    page, texts = tmp_path / "_build/html/book/page.html", []
    for _ in range(2):
        done = build(tmp_path)
        assert done.returncode != 0
        assert "ZeroDivisionError" in done.stderr
        assert "{'a': '2', 'b': '2'} repeats at the next stop of 'b'" in done.stderr
        assert "next stop of 'a'" not in done.stderr
        texts.append(page.read_text("utf-8"))
    first, second = texts
    assert "COMPILING" not in first
    assert "mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/book/page.ipynb" in first
    assert "colab.research.google.com/github/owner/name/blob/main/book/page.ipynb" in first
    assert printed_time(second) == printed_time(first)

    write_toc(tmp_path)
    (library / "sequences.py").touch()
    done = build(tmp_path)
    assert done.returncode == 0, done.stderr
    assert printed_time(page.read_text("utf-8")) > printed_time(first)


def printed_time(page):
    return int(re.search(r">(\d{19})\s", page)[1])
