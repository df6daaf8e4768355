"""Sliders and cells that compute in the page. The tests share one tab, and run in order."""

import json
import re
import shutil
import subprocess
import time

import pytest
from live_chapter import COLOUR, cell, drag_to, expect_colour, press, rewrite
from playwright.sync_api import expect
from served_book import new_tab

from bitretrieval.page.lite import runtime


@pytest.fixture(scope="module")
def page(browser, host):
    if not runtime.given_folder():
        pytest.skip(f"set PYODIDE_DIR: {runtime.HOW_TO_GET}")
    page = new_tab(browser, has_touch=True, formulas=True)
    page.goto(f"{host.page}#fig-drag&red=37")
    yield page
    page.context.close()
    assert page.faults == []


def test_stored_frames_answer_until_the_first_touch_has_started_python(page, host, book):
    figure = page.locator("#fig-drag")
    expect(figure).to_contain_text("nearest stored frame (red 50)")
    expect(figure).to_have_attribute("data-state", "stored")
    assert not [path for path in host.asked if re.search("pyodide|worker|whl", path)]

    host.open.clear()
    figure.get_by_label("green").press("ArrowRight")
    expect_colour(figure, 50, 100, 0)
    expect(figure).to_have_attribute("data-state", "starting")
    expect(figure).to_contain_text("Starting Python")
    host.open.set()
    expect_colour(figure, 37, 100, 0)
    expect(figure).to_have_attribute("data-state", "live")
    fetched = [book.parents[3] / path[1:] for path in host.asked if "/lite/" in path]
    assert 20e6 < sum(path.stat().st_size for path in fetched) < 32e6


def test_keys_mouse_and_finger_reach_the_fine_stops(page):
    figure = page.locator("#fig-drag")
    for _ in range(3):
        figure.get_by_label("green").press("ArrowLeft")
    figure.get_by_role("radio", name="200").check()
    expect_colour(figure, 37, 97, 200)
    drag_to(figure, 81, 20)
    expect_colour(figure, 81, 20, 200)
    figure.locator(".drag-area").tap()
    expect_colour(figure, 50, 50, 200)
    expect(page).to_have_url(re.compile("#fig-drag&red=50&green=50&blue=200$"))


def test_only_the_latest_value_is_computed(page):
    figure = page.locator("#fig-drag")
    expect(figure).to_have_attribute("data-state", "live")
    figure.get_by_label("red").evaluate(
        """input => { window.drawn = 0; addEventListener("figure-drawn", () => drawn++);
        for (let k = 1; k < 70; k++) input.dispatchEvent((input.value = k, new Event("input")))
        }"""
    )
    expect_colour(figure, 69, 50, 200)
    assert page.evaluate("drawn") == 2


def test_a_run_is_steered_finishes_and_starts_again(page):
    figure = page.locator("#fig-run")
    press(figure, "Restart")
    expect(figure).to_have_attribute("data-state", "live")
    press(figure, "Step")
    expect_colour(figure, 1, 1, 0)
    # Play is pressed while the frame for the new gain is on its way.
    figure.get_by_label("gain").evaluate(
        """input => { input.value = 1; input.dispatchEvent(new Event("input"));
        input.closest("figure").querySelector("[data-action=play]").click() }"""
    )
    expect(figure.get_by_role("button", name="Play")).to_be_visible()
    expect_colour(figure, 1 + 11 * 10, 12, 0)
    press(figure, "New draw")  # It was not the reader who paused, so the new run plays.
    expect_colour(figure, 120, 12, 1)


def test_signs_flip_by_click_and_by_keyboard(page):
    figure = page.locator("#fig-signs")
    press(figure, "sign 0: +1")
    expect(figure).to_have_attribute("data-state", "live")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Space")
    expect_colour(figure, 0, 200, 0)


@pytest.mark.parametrize("name", ["drag", "still"])
def test_full_screen_is_sharp_and_keeps_the_caption_back(page, name):
    figure = page.locator(f"#fig-{name}")
    press(figure, "Full screen")
    expect(figure.locator("figcaption")).to_be_hidden()
    page.wait_for_function(
        "canvas => canvas.width >= canvas.clientWidth && canvas.clientWidth > 800",
        arg=figure.locator("canvas").element_handle(),
    )
    press(figure, "Caption")
    expect(figure.locator("figcaption")).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator(".full-screen")).to_have_count(0)


def test_an_edited_listing_changes_the_cells_below_until_it_is_reset(page):
    listing, loop = cell(page, "listing"), cell(page, "loop")
    rewrite(listing, lambda source: re.sub(r"2 \* \w+ - x", "x", source))
    press(listing, "Run")
    expect(listing).to_contain_text("Your rrr_step is in place")
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("diverged")
    press(listing, "Reset")
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("converged")


def test_a_cell_shows_prose_errors_and_fetches_what_it_imports(page, host):
    loop = cell(page, "loop")
    rewrite(loop, "say('**Bold** $y$')\nimport pytz\nprint('<b>', pytz.utc)\n1 / 0")
    loop.locator("textarea").press("Shift+Enter")
    expect(loop.get_by_role("alert")).to_have_text(
        "ZeroDivisionError: division by zero\nLine 4 of this cell: 1 / 0"
    )
    expect(loop.locator(".cell-text")).to_have_text("<b> UTC")
    expect(loop.locator(".cell_output strong")).to_have_count(1)
    expect(loop.locator(".cell_output mjx-container")).to_have_count(1)
    assert not [path for path in host.asked if re.search("pandas|scipy", path)]
    uses = "from bitretrieval.study import lazy, statistics\n"
    rewrite(loop, f"{uses}print(statistics.share(lazy.pd.Series([0, 1, 1, 1])).value)")
    press(loop, "Run")
    expect(loop.locator(".cell-text, .cell-error")).to_have_text("0.75")
    press(loop, "Reset")
    expect(loop.locator(".cell_output pre")).to_have_text("converged")


def test_the_code_of_a_figure_can_be_changed(page):
    signs = cell(page, "signs")
    press(signs, "Code")
    rewrite(signs, lambda source: source.replace("100 + 100", "60 + 10"))
    press(signs, "Run")
    expect(signs.locator(".cell_output img")).to_have_attribute("src", re.compile("^data:"))
    expect(signs.locator(".explorer")).to_have_attribute("data-state", "live")
    press(signs, "sign 1: +1")
    expect_colour(signs.locator(".explorer"), 70, 50, 70)


def test_stop_ends_an_endless_loop_and_python_comes_back(page):
    loop = cell(page, "loop")
    rewrite(loop, "print('begun')\nwhile True:\n    pass")
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("begun")
    press(loop, "Stop")
    expect(loop).to_contain_text("Stopped.")
    rewrite(loop, "problem.shape")
    press(loop, "Run")
    expect(loop.locator(".cell-text")).to_have_text("(11,)")


def test_in_firefox_a_slider_computes_and_a_cell_runs(book, host, tmp_path):
    """Playwright cannot drive an ordinary Firefox, so the page drives itself, and reports."""
    firefox = shutil.which("firefox") or shutil.which("firefox-esr")
    if not (firefox and runtime.given_folder()):
        pytest.skip("needs Firefox on the PATH, and PYODIDE_DIR")
    script = f"""<script>addEventListener("load", async () => {{
      const heard = (type) => new Promise((done) => addEventListener(type, done));
      const slider = document.querySelector("#fig-drag input");
      slider.dispatchEvent(new PointerEvent("pointerdown"));
      await heard("figure-drawn");
      slider.value = 37;
      slider.dispatchEvent(new Event("input"));
      await heard("figure-drawn");
      [...document.querySelectorAll(".cell-tools > :last-child")].at(-1).click();
      const {{ outputs }} = (await heard("cell-ran")).detail;
      fetch(`/report/${{({COLOUR})(document.querySelector(".picture"))}}/${{outputs[0].stream}}`);
    }})</script>"""
    book.with_name("driven.html").write_text(book.read_text("utf-8") + script, "utf-8")
    # Its own background requests go no further than our server.
    proxy = {"type": 1, "http": "127.0.0.1", "ssl": "127.0.0.1"}
    proxy |= {"http_port": host.server_port, "ssl_port": host.server_port}
    preferences = [f'user_pref("network.proxy.{k}", {json.dumps(v)});' for k, v in proxy.items()]
    (tmp_path / "user.js").write_text("\n".join(preferences))
    address = host.page.replace("page.html", "driven.html")
    with subprocess.Popen([firefox, "--headless", "--profile", tmp_path, address]) as process:
        deadline = time.monotonic() + 600
        while time.monotonic() < deadline and not any("/report/" in path for path in host.asked):
            time.sleep(0.2)
        process.terminate()
    assert [path for path in host.asked if "/report/" in path] == ["/report/37,0,0/converged"]
