"""What the page does with no Python: stored frames, links, kept edits and print."""

import re
import zipfile

import nbformat
import pytest
from live_chapter import (
    CELLS,
    ROOT,
    cell,
    drag_to,
    expect_colour,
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
    for page in pages:
        page.context.close()
        assert page.faults == []


@pytest.mark.parametrize(
    ("where", "excuse"),
    [("disk", "opened from disk"), ("metered", "download of"), ("failed", "could not run")],
)
def test_stored_frames_are_the_fallback(without_python, book, host, where, excuse):
    metered = "Object.defineProperty(navigator, 'connection', {value: {saveData: true}})"
    address = book.as_uri() if where == "disk" else host.page
    page = without_python(address, script=metered * (where == "metered"))
    drag, run, signs = (page.locator(f"#fig-{name}") for name in ("drag", "run", "signs"))
    drag_to(drag, 90, 80)
    expect(drag).to_contain_text(excuse)
    expect(drag).to_have_attribute("data-state", "stored")
    expect(drag.locator("output")).to_have_text(["100", "100"])
    press(run, "Play")
    press(signs, "sign 1: +1")
    press(cell(page, "loop"), "Run")
    expect(cell(page, "loop")).to_contain_text(excuse)
    assert any("worker" in path for path in host.asked) == (where == "failed")
    if where != "disk":  # There a script may not read a picture.
        expect_colour(drag, 100, 100, 0)
        expect_colour(signs, 200, 0, 200)
        press(drag, "Start Python" if where == "metered" else "Try again")
        expect(drag).to_contain_text("could not run")


def test_a_link_restores_good_values_and_ignores_bad_ones(without_python, host):
    bad = "green=<img src=x onerror=alert(1)>&blue=7&__proto__=1&code=print(1)&%zz"
    page = without_python(f"{host.page}#fig-drag&red=100.0&{bad}")
    expect_colour(page.locator("#fig-drag"), 100, 0, 0)
    page.goto(f"{host.page}#fig-run&step=4&seed=-1&gain=1e99")
    expect_colour(page.locator("#fig-run"), 4, 4, 0)
    page.goto(f"{host.page}#fig-signs&s=011")
    expect_colour(page.locator("#fig-signs"), 0, 200, 200)
    expect(page.locator("#fig-signs")).to_be_in_viewport()
    press(page.locator("#fig-run"), "Link")
    expect(page).to_have_url(f"{host.page}#fig-run&gain=1&seed=0&step=4")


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
    assert 'replace("bitretrieval.projections", ["rrr_step"]' in downloaded()[-3]

    newer = book.read_text("utf-8").replace("range(60)", "range(70)")
    page.route(host.page, lambda route: route.fulfill(body=newer, content_type="text/html"))
    page.reload()
    expect(page.locator(".edits-notice")).to_contain_text("The book has changed")
    assert "range(70)" in cell(page, "loop").locator("textarea").input_value()
    assert "'mine'" in cell(page, "listing").locator("textarea").input_value()
    assert mine in downloaded()[-1]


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


def test_no_clutter_on_screen_or_on_paper(without_python):
    page = without_python()
    text = page.locator("article").first.inner_text()
    assert "Computed prose." in text
    assert not re.search(r"import |listing\(|say\(|stored", text)
    assert cell(page, "prose").locator("details").count() == 0

    page.emulate_media(media="print")
    assert page.locator("article :is(button, input, summary):visible").count() == 0
    expect(page.locator("#fig-run .picture")).to_be_hidden()
    expect(page.locator("#fig-run .printed-steps > :visible")).to_have_text(["step: 2", "step: 4"])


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
