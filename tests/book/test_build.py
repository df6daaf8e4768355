"""The book's own configuration, on a book of two short pages."""

import os
import re
import shutil
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_markdown_cell

import bitretrieval

ROOT = Path(__file__).parents[2]
CLOCK = "import logging, time; logging.warning('compiling'.upper()); time.time_ns()"
REPEATING = """
from bitretrieval.page import Slider, explore
from bitretrieval.page.style import new_figure

def draw(a, b):
    figure, axes = new_figure(height=1)
    axes.set_title(f"{a} {min(a, b)}")
    return figure

explore(draw, a=Slider("a", [2, 5]), b=Slider("b", [1, 2, 3]), caption="c", alt="d")"""


def write_page(folder, name, *code):
    notebook = nbformat.read(ROOT / "book" / "problem.ipynb", as_version=4)
    notebook.cells = [new_markdown_cell("# Page"), *map(new_code_cell, code)]
    nbformat.write(notebook, folder / "book" / f"{name}.ipynb")


def write_book(folder):
    config = (ROOT / "_config.yml").read_text()
    config = config.replace('url: ""', 'url: "https://github.com/owner/name"')
    config = config.replace("    check_sliders", "    run_in_browser: false\n    check_sliders")
    (folder / "_config.yml").write_text(config)
    toc = "format: jb-book\nroot: book/page\nchapters:\n- file: book/second\n"
    (folder / "_toc.yml").write_text(toc)
    shutil.copytree(ROOT / "book" / "_static", folder / "book" / "_static")
    write_page(folder, "page", CLOCK)
    write_page(folder, "second")


def test_a_page_follows_the_library_and_a_fault_fails_every_build(build, tmp_path, monkeypatch):
    library = tmp_path / "library" / "bitretrieval"
    shutil.copytree(Path(bitretrieval.__file__).parent, library)
    monkeypatch.setenv("PYTHONPATH", str(library.parent), prepend=os.pathsep)
    write_book(tmp_path)
    page = tmp_path / "_build/html/book/page.html"

    def ran_at():
        return re.search(r">(\d{19})\s", page.read_text("utf-8"))[1]

    done = build(tmp_path)
    assert done.returncode == 0, done.stderr
    text, first = page.read_text("utf-8"), ran_at()
    assert "COMPILING" not in text
    assert "mybinder.org/v2/gh/owner/name/main?urlpath=lab/tree/book/page.ipynb" in text
    assert "colab.research.google.com/github/owner/name/blob/main/book/page.ipynb" in text

    (library / "sequences.py").touch()
    done = build(tmp_path)
    assert done.returncode == 0, done.stderr
    assert (second := ran_at()) != first

    write_page(tmp_path, "second", REPEATING, "1 / 0")
    failed = build(tmp_path)
    assert ran_at() == second
    for done in failed, build(tmp_path):
        assert done.returncode != 0
        assert "ZeroDivisionError" in done.stderr
        assert "{'a': '2', 'b': '2'} repeats at the next stop of 'b'" in done.stderr
        assert "next stop of 'a'" not in done.stderr
