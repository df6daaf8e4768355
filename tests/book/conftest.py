import contextlib
import functools
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from live_chapter import CELLS, write_book
from playwright.sync_api import expect
from served_book import PATIENCE, live_tab, serving

ROOT = Path(__file__).parents[2]

expect.set_options(timeout=PATIENCE)


@pytest.fixture(scope="session")
def build():
    """Run the command of `make book` on a folder."""

    def run(folder):
        command = [shutil.which("jupyter-book", path=Path(sys.executable).parent), "build"]
        options = ["--warningiserror", "--keep-going", "--quiet"]
        return subprocess.run([*command, *options, folder], capture_output=True, text=True)

    return run


@pytest.fixture(scope="session")
def site(browser):
    """The folder of the built book, which `make test-pages` brings up to date first."""
    assert (ROOT / "_build/html/index.html").exists(), "run `make book` first"
    return ROOT / "_build" / "html"


@pytest.fixture(scope="session")
def short_book(tmp_path_factory, build):
    """The folder of a book that has only the short chapter, built as book/page.html."""
    folder = tmp_path_factory.mktemp("short")
    shutil.copytree(ROOT / "book" / "_static", folder / "book" / "_static")
    shutil.copy(ROOT / "_config.yml", folder)
    write_book(folder, CELLS, lite=True)
    done = build(folder)
    assert done.returncode == 0, done.stderr
    return folder


@pytest.fixture(scope="session")
def short_server(short_book):
    with serving(short_book) as server:
        yield server


@pytest.fixture(scope="session")
def book_server(site):
    with serving(ROOT) as server:
        yield server


@pytest.fixture
def live(browser, request):
    """Open a page of the book, such as "book/rrr.html", or else the short chapter, on a kernel."""

    def open_page(path="book/page.html", **options):
        server = request.getfixturevalue("short_server" if "book/page." in path else "book_server")
        return tabs.enter_context(live_tab(browser, server, path, **options))

    with contextlib.ExitStack() as tabs:
        yield open_page


@pytest.fixture(scope="module")
def window(browser):
    """A phone's window with these options. A new one costs more than most pages do."""
    contexts = []

    @functools.cache
    def with_options(**options):
        size = {"width": 400, "height": 800}
        contexts.append(context := browser.new_context(viewport=size, offline=True, **options))
        context.set_default_timeout(PATIENCE)
        context.new_page()  # The window would close with its last tab.
        return context

    yield with_options
    for context in contexts:
        context.close()


@pytest.fixture
def visit(window, site):
    """Open a page from file:// on a phone's screen. An outside request or a script error fails.

    Typesetting takes most of a page's time, so it is left out unless `formulas` is set.
    """
    pages, faults = [], []

    def open_page(name, formulas=False, **options):
        pages.append(page := window(**options).new_page())
        if not formulas:
            page.route("**/tex-chtml.js", lambda route: route.fulfill(body=""))
        page.requested = set()
        page.on("request", lambda request: page.requested.add(request.url))
        if options.get("java_script_enabled", True):  # Or else the scripts count as failures.
            page.on("requestfailed", lambda request: faults.append(f"{request.url} did not load"))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda line: line.type == "error" and faults.append(line.text))
        page.goto((site / f"{name}.html").as_uri())
        return page

    yield open_page
    requested = {url for page in pages for url in page.requested}
    for page in pages:
        page.close()
    assert [url for url in requested if not url.startswith(("file:", "data:"))] == []
    assert faults == []
