"""What the page does with no Python: its excuses, its editor and the edits that it keeps."""

import json
import re
import zipfile

import nbformat
import pytest
from live_chapter import (
    CELLS,
    ROOT,
    cell,
    press,
    rewrite,
    write_book,
)
from playwright.sync_api import expect
from served_book import new_tab


@pytest.fixture
def without_python(browser, host):
    """Open the chapter in a tab whose Python fails to download."""
    pages = []

    def visit(address=host.page, **options):
        pages.append(page := new_tab(browser, **options))
        page.goto(address)
        return page

    host.broken = "pyodide.js"
    host.asked.clear()
    yield visit
    host.broken = ""
    host.open.set()
    for page in pages:
        page.context.close()
        assert page.faults == []


@pytest.mark.parametrize(
    ("where", "excuse"),
    [("disk", "opened from disk"), ("metered", "download of"), ("failed", "could not run")],
)
def test_a_cell_says_why_it_cannot_run(without_python, book, host, where, excuse):
    metered = "Object.defineProperty(navigator, 'connection', {value: {saveData: true}})"
    address = book.as_uri() if where == "disk" else host.page
    loop = cell(without_python(address, script=metered * (where == "metered")), "loop")
    press(loop, "Run")
    expect(loop).to_contain_text(excuse)
    assert any("worker" in path for path in host.asked) == (where == "failed")
    if where != "disk":
        with loop.page.expect_worker():
            press(loop, "Start Python" if where == "metered" else "Try again")
        expect(loop).to_contain_text("could not run")


def test_a_download_that_hangs_ends_in_try_again(without_python, host):
    page = without_python()
    page.clock.install()
    host.open.clear()
    press(loop := cell(page, "loop"), "Run")
    expect(loop).to_contain_text("Starting Python")
    page.clock.fast_forward(31_000)
    expect(loop).to_contain_text("has stopped loading")
    press(loop, "Try again")
    expect(loop).to_contain_text("Starting Python")


def test_two_tabs_follow_each_other_and_neither_loses_its_work(without_python, host):
    first = without_python()
    (second := first.context.new_page()).goto(host.page)
    one, two = (cell(page, "loop").locator("textarea") for page in (first, second))
    rewrite(cell(first, "loop"), "first = 1")
    expect(two).to_have_value("first = 1")
    two.fill("first = 11")
    expect(one).to_have_value("first = 11")
    expect(first.locator(".edits-notice pre")).to_have_count(0)
    one.fill("other = 2")
    expect(two).to_have_value("other = 2")
    second.reload()
    expect(second.locator(".edits-notice")).to_contain_text("Both versions are kept")
    expect(second.locator(".edits-notice pre")).to_have_text(["first = 11"])


def test_shift_tab_unindents_where_the_caret_is_and_a_tap_only_scrolls(without_python):
    loop = cell(without_python(), "loop")
    area, code = loop.locator("textarea"), loop.locator(".cell_input pre")
    code.dispatch_event("pointerdown", {"pointerType": "touch"})
    code.dispatch_event("click")
    expect(area).to_be_hidden()
    code.click()
    for before, after in {
        "a\n|": "a\n|",
        "a\n    |": "a\n|",
        "a\n|    b": "a\n|b",
        "a\n        b|c\n": "a\n    b|c\n",
        "a\n  |  b": "a\n|b",
    }.items():
        area.fill(before.replace("|", ""))
        area.press("Home")
        area.evaluate("(area, at) => area.setSelectionRange(at, at)", before.index("|"))
        area.press("Shift+Tab")
        loop.page.keyboard.type("|")
        assert area.input_value() == after


def test_edits_survive_a_reload_download_and_never_hide_a_newer_book(without_python, host, book):
    page = without_python()
    rewrite(cell(page, "listing"), "def rrr_step(x, *_):\n    return 'mine'")
    rewrite(cell(page, "loop"), "if True:")
    page.keyboard.press("Enter")
    page.keyboard.type("print(br.projections.rrr_step(0))")
    mine = "if True:\n    print(br.projections.rrr_step(0))"
    page.reload()
    expect(cell(page, "loop").locator("textarea")).to_have_value(mine)

    def downloaded():
        with page.expect_download() as download:
            press(page, "Download my edits")
        nbformat.validate(notebook := nbformat.read(download.value.path(), as_version=4))
        return [each.source for each in notebook.cells]

    assert downloaded()[-1] == mine
    assert '", ["rrr_step"], r' in downloaded()[-4]

    newer = book.read_text("utf-8").replace("range(60)", "range(70)")
    page.route(host.page, lambda route: route.fulfill(body=newer, content_type="text/html"))
    page.reload()
    expect(page.locator(".edits-notice")).to_contain_text("The book has changed")
    assert "range(70)" in cell(page, "loop").locator("textarea").input_value()
    assert "'mine'" in cell(page, "listing").locator("textarea").input_value()
    assert mine in downloaded()[-1]


def test_every_edit_that_was_stored_with_version_0_3_0_is_in_place_or_on_offer(visit):
    with zipfile.ZipFile(ROOT / "tests/released/0.3.0.zip") as released:
        name = next(each for each in released.namelist() if each.endswith("book/rrr.ipynb"))
        cells = nbformat.reads(released.read(name), 4).cells
    code = dict.fromkeys(each.source for each in cells if each.cell_type == "code")
    edits = [{"original": c, "occurrence": 0, "source": f"mine = {k}"} for k, c in enumerate(code)]
    page, key = visit("book/rrr"), "`bitretrieval:${location.pathname}:edits`"
    record = json.dumps({"format": "bitretrieval-page/1", "value": edits})
    page.evaluate(f"record => localStorage.setItem({key}, record)", record)
    page.reload()
    page.locator(".tag_answer textarea").first.press("End")
    page.keyboard.type("# more")  # Storing a new edit must drop none.
    page.reload()
    in_place = page.locator(".edited textarea").evaluate_all("all => all.map(each => each.value)")
    offered = page.locator(".edits-notice pre").all_text_contents()
    page.evaluate("localStorage.clear()")
    assert 0 < len(offered) < len(edits)
    found = re.findall(r"mine = \d+", "\n".join(in_place + offered))
    assert sorted(found) == sorted(edit["source"] for edit in edits)


@pytest.mark.parametrize(
    "script",
    [
        """const { setItem } = Storage.prototype;
        Storage.prototype.setItem = function (key, value) {
          if (key.startsWith("bitretrieval")) throw new DOMException("", "QuotaExceededError");
          setItem.call(this, key, value) }""",
        """localStorage.setItem(`bitretrieval:${location.pathname}:edits`, '{"format": "/2"}')""",
    ],
    ids=["refused", "later format"],
)
def test_the_page_says_when_it_cannot_keep_an_edit(without_python, script):
    page = without_python(script=script)
    rewrite(cell(page, "loop"), "1")
    expect(cell(page, "loop")).to_contain_text("refuses to keep")
    expect(page.locator(".edits-notice")).to_contain_text("a reload will lose it")


def test_an_old_copy_keeps_its_sliders_beside_its_own_script(browser, build, tmp_path):
    with zipfile.ZipFile(ROOT / "tests" / "released" / "0.1.0.zip") as released:
        released.extractall(tmp_path)
    old = 'explore(swatch, red=Slider("red", [0, 50]), caption="c", alt="a")'
    write_book(
        tmp_path / "book", {name: CELLS[name] for name in ("imports", "helpers")} | {"": old}
    )
    done = build(tmp_path / "book")
    assert done.returncode == 0, done.stderr
    page = new_tab(browser)
    page.goto((tmp_path / "book/_build/html/book/page.html").as_uri())
    image = page.locator(".explorer img")
    before = image.get_attribute("src")
    page.get_by_label("red").press("ArrowRight")
    expect(image).not_to_have_attribute("src", before)
    page.context.close()
    assert page.faults == []
