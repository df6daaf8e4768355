"""Cells and listings on a kernel of this computer. Most tests share one tab, and run in order."""

import re
import signal
from urllib.parse import urlsplit

import pytest
from live_chapter import cell, expect_colour, press, rewrite
from playwright.sync_api import expect
from served_book import live_tab, new_tab, serving


@pytest.fixture(scope="module")
def page(browser, short_server):
    with live_tab(browser, short_server, "book/page.html", formulas=True) as page:
        yield page


def run(page, code, name="loop"):
    rewrite(scope := cell(page, name), code)
    scope.locator("textarea").press("Shift+Enter")
    return scope


def test_a_cell_shows_prose_text_and_errors(page):
    code = "say('**Bold** $y$')\nfrom IPython.display import HTML, display\n"
    loop = run(page, code + "display(HTML('<i>x</i>')); print('<b>')\n1 / 0")
    expect(loop.get_by_role("alert")).to_have_text(
        "ZeroDivisionError: division by zero\nLine 4 of this cell: 1 / 0"
    )
    expect(loop.locator(".cell-text")).to_have_text("<b>")
    expect(loop.locator(".cell_output :is(strong, i, mjx-container)")).to_have_count(3)
    press(loop, "Reset")
    expect(loop.locator(".cell_output pre")).to_have_text("converged")


def test_an_edited_listing_is_named_wherever_it_has_an_effect_until_it_is_reset(page):
    listing = run(page, lambda source: re.sub(r"2 \* \w+ - x", "x", source), "listing")
    expect(listing).to_contain_text("Your rrr_step is in place")
    loop, unaffected, figure = cell(page, "loop"), cell(page, "problem"), page.locator("#fig-step")
    figure.scroll_into_view_if_needed()
    expect_colour(figure, 0, 0, 0)
    press(unaffected, "Run")
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("diverged")
    expect(page.locator(".edit-effects p")).to_contain_text(["your edit of rrr_step"] * 2)
    expect(unaffected.locator(".edit-effects")).to_be_empty()

    press(loop, "Reset it")
    expect(loop).to_contain_text("has been reset")
    expect(loop).to_be_in_viewport()
    expect_colour(figure, 20, 0, 0)
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("converged")
    expect(page.locator(".edit-effects p")).to_have_count(0)


def test_a_failing_or_endless_edit_above_is_named(page):
    rewrite(above := cell(page, "problem"), "y = 1\nnope")
    loop = run(page, "y")
    expect(loop.locator(".cell-text")).to_have_text("1")
    expect(loop).to_contain_text("Your edit of the cell that begins “y = 1” failed: NameError")
    rewrite(above, "while True: pass")
    press(loop, "Run")
    expect(loop).to_contain_text("Running your edit of the cell that begins “while True: pass”")
    press(loop, "Stop")
    press(above, "Reset")


def test_the_code_of_a_figure_can_be_changed(page):
    press(signs := cell(page, "signs"), "Code")
    run(page, lambda source: source.replace("100 + 100", "60 + 10"), "signs")
    expect(signs.locator(".explorer")).to_have_attribute("data-state", "live")
    press(signs, "sign 1: +1")
    expect_colour(signs.locator(".explorer"), 70, 50, 70)
    expect(page.locator("#fig-signs figcaption")).to_have_text("Figure P.3. Signs.")


@pytest.mark.parametrize(
    ("trouble", "same_process"),
    [
        ("while True: pass", True),
        ("import signal; signal.signal(2, signal.SIG_IGN)\nwhile True: pass", False),
        ("import os; os._exit(1)", False),
    ],
    ids=["interrupted", "deaf", "crashed"],
)
def test_stop_interrupts_and_python_comes_back_if_it_must(page, trouble, same_process):
    loop = run(page, "np.mark = 'kept'")
    expect(loop).to_contain_text("Done")
    *first, last = trouble.splitlines()
    run(page, "\n".join([*first, "print('begun')", last]))
    if "exit" in trouble:
        expect(loop.get_by_role("alert")).to_contain_text("Python ended")
    else:
        expect(loop.locator(".cell-text")).to_have_text("begun")
        press(loop, "Stop")
        expect(loop).to_contain_text("Stopped.")
    run(page, "hasattr(np, 'mark')")
    expect(loop.locator(".cell-text")).to_have_text(str(same_process))


def test_from_the_printed_address_to_the_servers_end_and_its_return(browser, short_book):
    page, asked = new_tab(browser), []
    page.context.on("request", lambda request: asked.append(request.url))
    notice, figure = page.locator(".python-notice"), page.locator("#fig-drag")
    with serving(short_book) as server:
        page.goto(server.printed)
        expect(notice).to_contain_text("Python on this computer")
        figure.get_by_label("red").dispatch_event("pointerdown")
        expect(figure).to_contain_text("Live on this computer")
        figure.get_by_label("red").fill("37")
        expect_colour(figure, 37, 0, 0)
        press(figure, "Link")
        expect(page).to_have_url(f"{server.address}book/page.html#fig-drag&red=37&green=0&blue=0")
        assert [url for url in asked if re.search("token|pyodide|worker", url)] == [server.printed]
        loop = run(page, "import flint, numba; 'mine'")
        expect(loop.locator(".cell-text")).to_have_text("'mine'")
        server.process.send_signal(signal.SIGINT)
        expect(notice).to_contain_text("server has stopped")
    expect(figure).to_contain_text("server has stopped")
    expect_colour(figure, 50, 0, 0)

    with serving(short_book, urlsplit(server.address).port):  # With another token.
        page.route("**/worker.js", lambda route: route.fulfill(body=""))
        for come_back in lambda: press(notice, "Try again"), page.reload:
            with page.expect_worker():
                come_back()
            expect(notice).to_contain_text("in this browser. For this computer’s, open the address")
        expect(loop.locator("textarea")).to_have_value("import flint, numba; 'mine'")
    page.context.close()
    assert page.faults == []
