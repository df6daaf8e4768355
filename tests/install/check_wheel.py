"""`make wheel-check`: the package as a user installs it, away from the checkout.

These tests are slow, so the file's name keeps them out of a plain `pytest`.
"""

import importlib.metadata
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tomllib
import venv
import zipfile
from pathlib import Path

import nbformat
import pytest
from packaging.requirements import Requirement
from playwright.sync_api import expect
from served_book import PATIENCE, live_tab, serving

from bitretrieval.chapters import catalogue

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
LAGS = "7 -1 -1 -1"
OUTSIDE = {k: v for k, v in os.environ.items() if not k.startswith(("PYTHON", "NUMBA"))}

expect.set_options(timeout=PATIENCE)


def run(*command, cwd, stdin=None, env=None, code=0, **options):
    done = subprocess.run(
        command,
        cwd=cwd,
        input=stdin,
        env=OUTSIDE | {"PATH": os.defpath} | (env or {}),
        capture_output=True,
        text=True,
        **options,
    )
    assert done.returncode == code, done.stdout + done.stderr
    return done


@pytest.fixture(scope="module")
def home(tmp_path_factory):
    return tmp_path_factory.mktemp("user")


@pytest.fixture(scope="module")
def wheel(home):
    """Built from the source archive, so that a file missing from either one shows."""
    subprocess.run([sys.executable, "-m", "build", "--no-isolation", "-o", home, ROOT], check=True)
    (path,) = home.glob("*.whl")
    return path


def new_environment(folder, requirements):
    """Its Python has these and what they need, and nothing else.

    They are links to the packages here, since installing them again would take minutes.
    """
    venv.create(folder, symlinks=True)
    (packages,) = folder.glob("lib/*/site-packages")
    (folder / "share").symlink_to(Path(sys.prefix, "share"))
    waiting, seen = [(line, "") for line in ["pip", *requirements]], set()
    for line, extra in waiting:
        need = Requirement(line)
        if (line, extra) in seen or (need.marker and not need.marker.evaluate({"extra": extra})):
            continue
        seen.add((line, extra))
        found = importlib.metadata.distribution(need.name)
        waiting += [(each, name) for each in found.requires or () for name in ["", *need.extras]]
        for top in {file.parts[0] for file in found.files} - {"..", "__pycache__"}:
            if not os.path.lexists(packages / top):
                (packages / top).symlink_to(found.locate_file(top))
    return folder / "bin/python"


@pytest.fixture(scope="module")
def program(home, wheel):
    python = new_environment(home / "env", PROJECT["dependencies"])
    run(python, "-m", "pip", "install", "--no-index", "--no-compile", wheel, cwd=home)
    return home / "env/bin/bitretrieval"


def package(home):
    (path,) = home.glob("env/lib/*/site-packages/bitretrieval")
    return path


def test_the_wheel_holds_types_results_and_every_page(wheel):
    names = set(zipfile.ZipFile(wheel).namelist())
    assert {"bitretrieval/py.typed", "bitretrieval/chapters/results/figure-8.csv"} <= names
    assert not [name for name in names if re.search(r"/\.|results/.*png|^(?!bitretrieval)", name)]
    for page in re.findall(r"book/[\w/-]+", (ROOT / "_toc.yml").read_text()):
        assert {f"bitretrieval/_book/{page}.md", f"bitretrieval/_book/{page}.ipynb"} & names


def test_without_extras(program, home):
    assert len(json.loads(run(program, "scorecard", "--json", cwd=home).stdout)) == len(
        catalogue().claims
    )
    run(program, "reproduce", "11", "--workers", "1", cwd=home)
    assert (home / "results/figure-11.png").exists()
    assert "extra `book`" in run(program, "book", "unbuilt", cwd=home, code=2).stderr


def test_a_read_only_install_solves_without_a_cache(program, home):
    # File modes do not bind root. A file where each folder should go blocks everyone.
    cache, blocked = package(home) / "engine/__pycache__", home / "blocked"
    shutil.rmtree(cache, ignore_errors=True)
    cache.touch()
    blocked.touch()
    try:
        nowhere = {"HOME": blocked, "XDG_CACHE_HOME": blocked}
        done = run(program, "solve", "-", "--json", stdin=LAGS, cwd=home, env=nowhere)
    finally:
        cache.unlink()
    signs = json.loads(done.stdout)["signs"]
    assert [sum(signs[j] * signs[j - k] for j in range(7)) for k in range(4)] == [7, -1, -1, -1]
    assert not list(home.rglob("*.nbi"))


def cell(kind, source, tag=""):
    return getattr(nbformat.v4, f"new_{kind.lower()}_cell")(source, metadata={"tags": tag.split()})


def authors_cells():
    """The manual's example, and a solution's prose under a heading of its own."""
    page = (ROOT / "book/reference/authoring.md").read_text("utf-8")
    blocks = re.findall(r":caption: (\w+)(?:, tagged `(.*?)`)?\n\n(.*?)\n```", page, re.S)
    prose = cell("markdown", "### Why\n\nEach product occurs once.", "solution")
    return [*(cell(kind, source, tag) for kind, tag, source in blocks), prose]


def cut_short(path, *cells):
    """`make book` runs every chapter. Here only these cells run, and the prose stays."""
    notebook = nbformat.read(path, as_version=4)
    notebook.cells = [cell for cell in notebook.cells if cell.cell_type != "code"]
    notebook.cells += cells
    nbformat.write(notebook, path)


@pytest.fixture(scope="module")
def course(program, home):
    """A student's edition, edited, and then checked and built by the commands of its workflow."""
    folder = home / "my course"
    chapters = ["--chapters", "rrr", "workshop", "--student", "--no-build"]
    run(program, "book", folder, *chapters, cwd=home)
    said = "[Chapter 6](rrr.ipynb), [chapter 2](noise.ipynb) and [this](facets.ipynb#summary)."
    first = "from bitretrieval.page import explorer, say; print(explorer.__file__)"
    own = [cell("code", first), cell("code", f"say({said!r})"), *authors_cells()]
    cut_short(folder / "book/rrr.ipynb", *own)
    cut_short(folder / "book/workshop.ipynb")
    needs = [*PROJECT["dependencies"], *PROJECT["optional-dependencies"]["book"], "nbval"]
    python = new_environment(home / "runner", needs)
    steps = re.findall("- run: python (.*)", (folder / ".github/workflows/pages.yml").read_text())
    assert len(steps) == 3
    for step in steps:
        run(python, *shlex.split(step), cwd=folder, env={"PIP_NO_INDEX": "1"})
    return folder


def test_an_edition_has_its_edits_and_no_link_to_what_it_lacks(course, home):
    site = course / "_build/html"
    page = (site / "book/rrr.html").read_text("utf-8")
    assert str(home / "runner") in page
    assert re.search(r"Chapter 1, “[^”]+” and this\.", re.sub("<[^>]*>", "", page))
    for path in site.glob("book/**/*.html"):
        for link in re.findall(r'<a [^>]*href="([\w./-]+\.html)', path.read_text("utf-8")):
            assert (path.parent / link).exists(), (path.name, link)
    notebooks = sorted(site.glob("lite/files/book/*.ipynb"))
    assert [path.stem for path in notebooks] == ["rrr", "workshop"]
    linked = re.findall(r"\]\((\w+)\.ipynb", "".join(path.read_text("utf-8") for path in notebooks))
    assert set(linked) <= {"rrr", "workshop"}


def test_the_manuals_figure_and_exercise_work_in_a_browser(course, home, browser):
    with (
        serving(course, python=home / "runner/bin/python", cwd=home, env=OUTSIDE) as server,
        live_tab(browser, server, "book/rrr.html") as page,
    ):
        figure, answer = page.locator("#fig-lags"), page.locator(".tag_answer")
        figure.get_by_role("slider").press("ArrowRight")
        expect(figure).to_have_attribute("data-state", "live")
        expect(page.locator("article img")).to_have_count(1)  # pyplot has spilled no other.

        blank = answer.locator("textarea").input_value()
        for attempt, reply in {"m": "Wrong", "-m * m": "Mind the sign", "m * m": "✓ Right"}.items():
            answer.locator("textarea").fill(blank.replace("...", attempt))
            answer.get_by_role("button", name="Run", exact=True).click()
            expect(answer).to_contain_text(reply)
        expect(page.locator("h2 .exercise-done")).to_have_count(1)

        folds = {"Hint": ["Count each product"], "Solution": ["lambda m", "Why", "occurs once"]}
        for title, texts in folds.items():
            inside = [page.locator("#exercise").get_by_text(text).last for text in texts]
            assert [each.is_visible() for each in inside] == [False] * len(texts)
            page.locator("#exercise summary", has_text=title).click()
            assert [each.is_visible() for each in inside] == [True] * len(texts)


def test_a_students_site_has_the_library_and_no_solutions(course, wheel):
    (for_browser,) = course.glob("_build/html/lite/wheels/bitretrieval-*.whl")
    shipped = set(zipfile.ZipFile(wheel).namelist()) - set(zipfile.ZipFile(for_browser).namelist())
    left_out = r"/_book/|/static/|/plugins/|\.js$|dist-info/|chapters/.*homework|ruff\.toml"
    assert not [name for name in shipped if not re.search(left_out, name)]

    cells = nbformat.read(ROOT / "book/workshop.ipynb", 4).cells
    solutions = [cell.source for cell in cells if "solution" in cell.metadata.get("tags", ())]
    telling = {words for text in solutions for words in re.findall(r"(?:[a-z]+ ){5}", text)}
    telling = [
        words
        for words in telling
        if words not in "".join(cell.source for cell in cells if cell.source not in solutions)
    ]
    assert telling
    assert "Hint" in (course / "_build/html/book/workshop.html").read_text("utf-8")
    for path in course.rglob("*workshop*"):
        assert not [words for words in telling if words.encode() in path.read_bytes()], path
    served = [
        name
        for path in course.rglob("bitretrieval*")
        if zipfile.is_zipfile(path)
        for name in zipfile.ZipFile(path).namelist()
    ]
    assert not [name for name in served if re.search(r"chapters/.*homework|\.ipynb$", name)]


def test_a_second_run_can_drop_a_chapter_and_link_to_the_full_book(course, program, home):
    folder = shutil.copytree(course, home / "second", ignore=shutil.ignore_patterns("lite"))
    config = folder / "_config.yml"
    config.write_text(
        config.read_text().replace("  config:\n", "  config:\n    run_in_browser: false\n")
    )
    address = ["--full-book", "https://example.org/all"]
    run(program, "book", folder, "--chapters", "rrr", *address, "--no-build", cwd=home)
    run(home / "runner/bin/bitretrieval", "book", folder, cwd=home)
    page = (folder / "_build/html/book/rrr.html").read_text("utf-8")
    assert 'href="https://example.org/all/book/facets.html#summary"' in page
    assert not list(folder.glob("_build/html/**/workshop*"))


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="needs a git checkout")
def test_from_a_git_url(tmp_path):
    command = [sys.executable, "-m", "pip", "wheel", "--no-deps", "--no-build-isolation"]
    run(*command, f"git+{ROOT.as_uri()}", cwd=tmp_path)
    (built,) = tmp_path.glob("*.whl")
    wanted = {"_book/book/rrr.ipynb", "_book/pages.yml", "chapters/results/figure-8.csv"}
    assert {f"bitretrieval/{name}" for name in wanted} <= set(zipfile.ZipFile(built).namelist())
