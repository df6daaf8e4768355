"""What is Pyodide's own: its start, its packages and its Stop. The tests share a tab, in order."""

import json
import re
import shutil
import subprocess
import time

import pytest
from lite_reader import IPAD
from live_chapter import COLOUR, cell, expect_colour, press, rewrite
from playwright.sync_api import expect
from served_book import new_tab

from bitretrieval.page.lite import runtime


@pytest.fixture(scope="module")
def page(browser, host):
    if not runtime.given_folder():
        pytest.skip(f"set PYODIDE_DIR: {runtime.HOW_TO_GET}")
    host.asked.clear()
    page = new_tab(browser, IPAD)
    page.goto(host.page)
    yield page
    page.context.close()
    assert page.faults == []


def output_of(page, code):
    rewrite(loop := cell(page, "loop"), code)
    press(loop, "Run")
    expect(loop.get_by_role("button", name="Run", exact=True)).to_be_visible()
    return loop.locator(".cell_output")


def test_pointing_starts_python_and_stored_frames_answer_meanwhile(page, host, book):
    figure, notice = page.locator("#fig-drag"), page.locator(".python-notice")
    expect(notice).to_have_text(
        "Figures and cells run in Python in this browser.", use_inner_text=True
    )
    expect(notice).to_have_attribute("data-state", "off")
    assert not [path for path in host.asked if re.search("pyodide|worker|whl", path)]

    host.open.clear()
    figure.hover()
    expect(notice).to_have_attribute("data-state", "starting")
    figure.get_by_label("red").fill("99")
    expect_colour(figure, 100, 0, 0)
    expect(figure).to_contain_text("Starting Python")
    host.open.set()
    expect(figure).to_contain_text("Live in this browser")
    figure.get_by_label("red").fill("37")
    expect_colour(figure, 37, 0, 0)
    fetched = [book.parents[3] / path[1:] for path in host.asked if "/lite/" in path]
    assert 20e6 < sum(path.stat().st_size for path in fetched) < 32e6


def test_an_ipad_takes_the_safe_path(page):
    """Pyodide reads the platform in the worker, where an iPad would pass for a Mac."""
    assert page.workers[0].evaluate("navigator.platform") == "iPad"


def test_pyplot_draws(page):
    shown = output_of(
        page, "import matplotlib.pyplot as plt\nplt.plot([1]); plt.show()\nplt.subplots();"
    )
    expect(shown.locator("img, pre")).to_have_text(["", ""])


def test_packages_come_when_a_cell_or_an_edit_above_imports_them(page, host):
    rewrite(cell(page, "problem"), "import pygments")
    shown = output_of(page, "say(f'**{pygments.__name__}**')")
    expect(shown).to_have_text("pygments")
    expect(page.locator(".edit-effects p")).to_have_count(0)
    press(cell(page, "problem"), "Reset")
    expect(output_of(page, "import nowhere")).to_contain_text("No module named 'nowhere'")
    assert not [path for path in host.asked if re.search("pandas|scipy", path)]
    uses = "from bitretrieval.study import lazy, statistics\n"
    shown = output_of(page, f"{uses}statistics.share(lazy.pd.Series([0, 1, 1, 1])).value")
    expect(shown).to_contain_text("0.75")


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


def test_from_then_on_python_starts_with_the_page(page):
    page.mouse.move(0, 0)
    with page.expect_worker():
        page.goto(page.url.partition("#")[0] + "?again")
    expect(page.locator(".python-notice")).to_have_attribute("data-state", "starting")
    page.goto("about:blank")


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
