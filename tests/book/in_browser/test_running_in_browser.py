"""The button that opens a chapter in JupyterLite, and running code there."""

import re
import time
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from lite_reader import (
    BUTTON,
    IPAD,
    PATIENCE,
    PIXELS,
    ROOT,
    SLOW_FILES,
    STORED,
    exposed,
    first_cell,
    lesson,
    notice,
    run_all,
    save,
    static_host,
    wait_for_output,
)
from live_chapter import CELLS, cell, rewrite
from playwright.sync_api import expect

from bitretrieval.page.lite import runtime

LIMITS = re.compile("plain HTTP|seven days|iPadOS 18")


@pytest.mark.parametrize("notebook", sorted(ROOT.glob("book/*.ipynb")), ids=lambda path: path.stem)
def test_each_chapter_has_a_button_to_its_own_notebook(site, notebook):
    page = (site / "book" / f"{notebook.stem}.html").read_text("utf-8")
    assert page.count(f'href="../lite/lab/index.html?path=book/{notebook.name}"') == 1
    assert (site / "lite/files/book" / notebook.name).read_bytes() == notebook.read_bytes()


def test_from_disk_the_button_explains(visit):
    page = visit("book/rrr")
    explanation = page.locator(".run-in-browser [role=alert]")
    expect(explanation).to_be_hidden()
    tabs = page.context.pages
    page.get_by_role("link", name=BUTTON).click()
    expect(explanation).to_be_visible()
    expect(explanation).to_contain_text("make serve")
    assert page.context.pages == tabs


def test_the_button_takes_the_edits_along_and_download_saves_first(short_book, reader):
    def downloaded():
        page.locator(".jp-DirListing-item", has_text="my edits").click(button="right")
        with page.expect_download() as download:
            page.get_by_role("menuitem", name="Download", exact=True).click()
        return [each.source for each in nbformat.read(download.value.path(), 4).cells]

    def open_notebook():
        with reader.expect_page() as opened:
            chapter.get_by_role("link", name=BUTTON).click()
        return opened.value

    reader.route("**/pyodide.js", lambda route: route.abort())
    with static_host(short_book / "_build", []) as host:
        (chapter := reader.new_page()).goto(f"{host}html/book/page.html")
        rewrite(cell(chapter, "loop"), "my_answer = 42")
        page = open_notebook()
        expect(page.locator(".jp-CodeCell").last).to_contain_text("my_answer = 42")
        first_cell(page).fill("unsaved = True")
        assert {"unsaved = True", "my_answer = 42"} <= set(downloaded())
        page.close()
        expect(first_cell(open_notebook())).to_have_text("unsaved = True")


def test_a_reader_runs_all_moves_a_slider_stops_and_comes_back(pyodide, reader, lite):
    """With Pyodide from another host."""
    first = """
        import bitretrieval as br, tqdm
        from bitretrieval.page import Slider, explore
        try:
            import flint
        except ImportError:
            print("no flint;", br.solve(br.ExactProblem([7] + [-1] * 6), "rrr").status)
    """
    slider = 'explore(swatch, red=Slider("red", [0, 1, 2], start=0), caption="c", alt="a")'
    (folder, address), asked = lite, []
    code = CELLS["imports"], CELLS["helpers"], slider
    (folder / "files/a lesson.ipynb").write_bytes(lesson(first, "\n".join(code)))
    with static_host(pyodide, asked) as release:
        config = folder / "jupyter-lite.json"
        # These two take half of each start, and tests/lite runs the chapters with them.
        lighter = re.sub(r'"(pandas|scipy)",', "", exposed(config.read_text()))
        config.write_text(lighter.replace(runtime.ONLINE, release))
        page = reader.new_page()
        page.goto(f"{address}a%20lesson.ipynb")
        run_all(page)
        expect(page.locator(".jp-InputPrompt")).to_have_text(["[*]:", "[*]:"])
        expect(notice(page, "Python is starting")).to_be_visible()
        wait_for_output(page, "no flint; solved")
        expect(notice(page, "Python is starting")).to_have_count(0)
        expect(page.locator(".jp-OutputArea-output", has_text="Numba")).to_have_count(0)

        image = page.locator(".widget-vbox img")
        page.locator(".noUi-handle").click()
        frames = [image.evaluate(PIXELS)]
        for key in "ArrowRight", "ArrowUp", "ArrowLeft":
            before = image.get_attribute("src")
            page.keyboard.press(key)
            expect(image).not_to_have_attribute("src", before)
            frames.append(image.evaluate(PIXELS))
        assert [frames.index(each) for each in frames] == [0, 1, 2, 1]

        stop = page.get_by_role("button", name="Interrupt the kernel")
        stop.click()
        expect(notice(page, "Nothing is running")).to_be_visible()
        first_cell(page).fill("print('spin' + 'ning', flush=True)\nwhile True: pass")
        first_cell(page).press("Control+Enter")
        wait_for_output(page, "spinning")
        stop.click()
        expect(notice(page, "restarts Python")).to_be_visible()
        first_cell(page).fill("print('br' in dir(), 6 * 7)")
        first_cell(page).press("Control+Enter")
        wait_for_output(page, "False 42")
        save(page)
    assert [name for name in asked if "numpy" in name]
    assert not [name for name in asked if "flint" in name]

    # The edit is kept, and deleting the file brings back the book's.
    page.reload()
    expect(first_cell(page)).to_contain_text("6 * 7")
    wait_for_output(page, "to bring back this figure")
    expect(page.get_by_text("Loading widget")).to_have_count(0)
    page.locator(".jp-DirListing-item", has_text="a lesson").click(button="right")
    page.get_by_role("menuitem", name="Delete").click()
    page.get_by_role("dialog").get_by_role("button", name="Delete").click()
    expect(page.locator(".jp-CodeCell")).to_have_count(0)
    deadline = time.monotonic() + PATIENCE / 1000
    while page.evaluate(STORED):  # The tab closes before the file has gone.
        assert time.monotonic() < deadline
        page.wait_for_timeout(100)
    page.locator(".jp-DirListing-item", has_text="a lesson").dblclick()
    expect(first_cell(page)).to_contain_text("no flint")


def test_run_all_from_the_menu_waits_for_the_cells_to_come(page, lite):
    page.add_init_script(SLOW_FILES)
    page.goto(f"{lite[1]}a%20lesson.ipynb")
    page.locator(".lm-TabBar-tab", has_text="a lesson").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_role("menuitem", name="Run All Cells", exact=True).click()
    page.evaluate("release()")
    expect(first_cell(page)).to_have_text("1")
    expect(page.locator(".jp-InputPrompt")).to_have_text("[*]:")
    expect(notice(page, "Python is starting")).to_be_visible()
    expect(notice(page, LIMITS)).to_have_count(0)


def test_limits_are_named_to_those_whom_they_concern(page, lite):
    folder, _ = lite

    # An iPad, at a name that only this test answers to: a browser trusts 127.0.0.1 like HTTPS.
    def answer(route):
        file = folder / unquote(urlsplit(route.request.url).path).lstrip("/")
        route.fulfill(path=file) if file.is_file() else route.fulfill(status=404)

    page.context.route("http://book.test/**", answer)
    page.add_init_script(IPAD)
    page.goto("http://book.test/lab/index.html?path=a%20lesson.ipynb")
    expect(notice(page, LIMITS)).to_have_count(3)
