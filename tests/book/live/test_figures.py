"""The short chapter's figures: computed by a kernel, while Python starts, and with no Python."""

import io
import re

import pytest
from live_chapter import cell, drag_to, expect_colour, press, rewrite
from PIL import Image
from playwright.sync_api import expect
from served_book import live_tab, new_tab

PHONE = {"viewport": {"width": 360, "height": 420}, "has_touch": True}


@pytest.fixture(scope="module")
def page(browser, short_server):
    """One tab for all the tests with a kernel. Each sets its figure by a link."""
    with live_tab(browser, short_server, "book/page.html", has_touch=True) as page:
        yield page


@pytest.fixture
def without_python(browser, short_server):
    """Open the chapter in a tab whose Python fails to download, or else never arrives."""
    pages = []

    def visit(fragment="", hanging=False, **options):
        pages.append(page := new_tab(browser, **options))
        page.context.route("**/worker.js*", lambda route: hanging or route.abort())
        page.goto(f"{short_server.address}book/page.html{fragment}")
        return page

    yield visit
    for page in pages:
        page.context.close()
        assert page.faults == []


def follow(page, link, state="live"):
    """The note of an earlier move overwrites the address at the worst moment."""
    page.evaluate(
        """link => { location.hash = ''; location.hash = link;
        history.replaceState(null, '', '#fig-still') }""",
        link,
    )
    figure = page.locator(link.partition("&")[0])
    expect(figure).to_be_in_viewport()
    expect(figure).to_have_attribute("data-state", state)
    return figure


def link_of(figure):
    press(figure, "Link")
    return figure.page.evaluate("location.hash")


def point_at(figure, x, y):
    """The place on the screen of a point of the dragged figure."""
    figure.scroll_into_view_if_needed()
    box = figure.locator(".drag-area").bounding_box()
    return box["x"] + box["width"] * x / 100, box["y"] + box["height"] * (1 - y / 100)


def readings(figure):
    expect(figure.locator(".readout span")).to_have_count(2)
    return list(map(float, figure.locator(".readout span").all_text_contents()))


def test_a_link_between_stored_frames_is_computed_and_all_inputs_reach_the_fine_stops(page):
    figure = follow(page, "#fig-drag&red=37&green=100")
    expect_colour(figure, 37, 100, 0)
    for _ in range(3):
        figure.get_by_label("green").press("ArrowLeft")
    figure.get_by_role("radio", name="200").check()
    expect_colour(figure, 37, 97, 200)
    drag_to(figure, 81, 20)
    expect_colour(figure, 81, 20, 200)
    assert readings(figure) == pytest.approx([81, 20], abs=1)
    figure.locator(".drag-area").tap()
    expect_colour(figure, 50, 50, 200)
    expect(page).to_have_url(re.compile("#fig-drag&red=50&green=50&blue=200$"))


def test_only_the_latest_value_is_computed(page):
    expect_colour(figure := follow(page, "#fig-drag&red=99"), 99, 0, 0)
    figure.get_by_label("red").evaluate(
        """input => { window.drawn = 0; addEventListener("figure-drawn", () => drawn++);
        for (let k = 1; k < 70; k++) input.dispatchEvent((input.value = k, new Event("input")))
        }"""
    )
    expect_colour(figure, 69, 0, 0)
    assert page.evaluate("drawn") == 2


def test_a_run_is_steered_finishes_is_replayed_by_its_link_and_starts_again(page):
    press(figure := follow(page, "#fig-run"), "Step")
    expect_colour(figure, 1, 1, 0)
    # Play is pressed while the frame for the new gain is on its way.
    figure.get_by_label("gain").evaluate(
        """input => { input.value = 1; input.dispatchEvent(new Event("input"));
        input.closest("figure").querySelector("[data-action=play]").click() }"""
    )
    expect(figure.get_by_role("button", name="Play")).to_be_visible()
    expect_colour(figure, 1 + 11 * 10, 12, 0)
    steered = link_of(figure)
    press(figure, "New draw")  # It was not the reader who paused, so the new run plays.
    expect_colour(figure, 120, 12, 1)
    expect_colour(follow(page, steered), 111, 12, 0)
    # Until a run has been played, a change applies to all of it.
    expect_colour(follow(page, "#fig-run&gain=10&step=5"), 50, 5, 0)
    figure.get_by_label("gain").press("ArrowLeft")
    expect_colour(figure, 5, 5, 0)


def test_signs_flip_by_click_keyboard_and_stroke(page):
    press(figure := follow(page, "#fig-signs"), "sign 0: +1")
    page.keyboard.press("ArrowLeft")
    page.keyboard.press("Space")
    expect_colour(figure, 0, 200, 0)
    figure.locator(".sign").first.hover()
    page.mouse.down()
    for k in 1, 2:
        figure.locator(".sign").nth(k).hover()
    page.mouse.up()
    expect_colour(figure, 200, 200, 200)


@pytest.mark.parametrize("name", ["drag", "still"])
def test_full_screen_is_sharp_and_keeps_the_caption_back(page, name):
    press(figure := page.locator(f"#fig-{name}"), "Full screen")
    expect(figure.locator("figcaption")).to_be_hidden()
    page.wait_for_function(
        "canvas => canvas.width >= canvas.clientWidth && canvas.clientWidth > 800",
        arg=figure.locator("canvas").element_handle(),
    )
    press(figure, "Caption")
    expect(figure.locator("figcaption")).to_be_in_viewport()
    page.keyboard.press("Escape")
    expect(page.locator(".full-screen, [inert]")).to_have_count(0)


def test_a_readers_run_drawn_with_pyplot_adds_up_quick_steps_and_never_opens_blank(page):
    source = """import matplotlib.pyplot as plt
def draw(n, step):
    plt.axes(facecolor=(step / 255, n / 255, 0))
    plt.show()
clock = Clock("step", [0, 9], start=9, stride="speed", restart=["n"])
n, speed = Slider("length", [1, 2]), Slider("speed", [1, 40])
explore(draw, n=n, speed=speed, step=clock, caption="", alt="")"""
    rewrite(loop := cell(page, "loop"), source)
    press(loop, "Run")
    expect(figure := loop.locator(".explorer")).to_have_attribute("data-state", "live")
    expect(loop.locator(".cell_output img")).to_have_count(1)
    figure.get_by_label("length").press("ArrowRight")
    expect_colour(figure, 9, 2, 0)
    figure.get_by_label("speed").press("ArrowRight")
    step = figure.get_by_role("button", name="Step")
    step.evaluate("button => { for (let k = 0; k < 6; k++) button.click() }")
    expect_colour(figure, 9 + 6 * 40, 2, 0)
    press(loop, "Reset")


def test_while_python_starts_presses_add_up_and_sliders_keep_their_scale(without_python):
    page = without_python(hanging=True)
    drag, run, signs = (page.locator(f"#fig-{name}") for name in ("drag", "run", "signs"))
    drag.get_by_label("green").press("ArrowRight")
    expect(drag).to_have_attribute("data-state", "starting")
    expect_colour(drag, 50, 100, 0)
    expect(drag.get_by_label("green")).to_have_attribute("max", "100")
    for name in ["New draw"] * 2 + ["Step"] * 3:
        press(run, name)
    assert link_of(run) == "#fig-run&gain=1&seed=2&step=3"
    for k in 0, 2:
        press(signs, f"sign {k}: +1")
    assert link_of(signs) == "#fig-signs&s=010"
    expect(signs).to_contain_text("nearest stored frame")
    expect(signs.locator("[data-undrawn='−1']")).to_have_count(1)


def test_without_python_stored_frames_answer_and_other_controls_are_disabled(without_python):
    page = without_python()
    drag, run, signs = (page.locator(f"#fig-{name}") for name in ("drag", "run", "signs"))
    drag_to(drag, 90, 80)
    expect(drag).to_contain_text("could not run")
    expect_colour(drag, 100, 100, 0)
    expect(drag.locator("output")).to_have_text(["100", "100"])
    expect(run).to_contain_text(re.compile("could not run.*need Python"))
    expect(run.locator(":disabled")).to_have_count(2)
    expect(run.get_by_label("gain")).to_be_disabled()
    expect(run.get_by_role("button", name="New draw")).to_be_disabled()
    press(run, "Play")
    expect_colour(run, 4, 4, 0)
    for k in range(3):
        press(signs, f"sign {k}: +1")
    assert link_of(signs) == "#fig-signs&s=000"


def test_offline_the_last_picture_stays_and_the_right_one_comes_with_the_network(without_python):
    figure = without_python("#fig-drag").locator("#fig-drag")
    expect(figure).to_contain_text("could not run")
    figure.page.context.set_offline(True)
    figure.get_by_role("radio", name="200").check()
    expect(figure).to_contain_text("did not load")
    expect_colour(figure, 50, 0, 0)
    figure.page.context.set_offline(False)
    expect_colour(figure, 50, 0, 200)
    expect(figure).not_to_contain_text("did not load")


def test_a_link_restores_good_values_and_ignores_bad_ones(without_python):
    bad = "green=<img src=x onerror=alert(1)>&blue=7&__proto__=1&code=print(1)&%zz"
    page = without_python(f"#fig-drag&red=100.0&{bad}")
    expect_colour(page.locator("#fig-drag"), 100, 0, 0)
    bad = "seed=-1&gain=1e99&gain.2=7&gain.9=10&gain.x=10&seed.1=1&step.1=1&.=1"
    expect_colour(run := follow(page, f"#fig-run&step=4&{bad}", "stored"), 4, 4, 0)
    assert link_of(run) == "#fig-run&gain=1&seed=0&step=4"
    expect(follow(page, "#fig-run&step=4&gain.2=10", "stored")).to_contain_text("(not steered)")
    expect_colour(follow(page, "#fig-signs&s=011", "stored"), 0, 200, 200)


def test_a_hover_or_a_tap_reads_a_stored_picture_and_the_dark_leaves_it_alone(without_python):
    page = without_python(color_scheme="dark", has_touch=True)
    drag, still = page.locator("#fig-drag"), page.locator("#fig-still")
    page.mouse.move(*point_at(drag, 30, 70))
    assert readings(drag) == pytest.approx([30, 70], abs=1)
    page.mouse.move(0, 0)
    expect(drag.locator(".readout span")).to_have_count(0)
    shot = Image.open(io.BytesIO(drag.locator(".drag-area").screenshot())).convert("RGB")
    assert shot.getpixel((50, 50)) == (50, 0, 0)
    still.locator(".picture").tap()
    assert readings(still) == pytest.approx([50, 50], abs=12)


def test_on_a_phone_a_link_clears_the_header_and_full_screen_keeps_the_keys(without_python):
    page = without_python("#fig-run", **PHONE)
    figure, header = page.locator("#fig-run"), page.locator(".bd-header-article").bounding_box()
    assert figure.bounding_box()["y"] >= header["y"] + header["height"]
    press(figure, "Full screen")
    press(figure, "Caption")
    expect(figure.get_by_role("button", name="Close")).to_be_in_viewport(ratio=1)
    for key in ["Tab"] * 9 + ["Shift+Tab"] * 9:
        page.keyboard.press(key)
        assert figure.evaluate("figure => figure.contains(document.activeElement)")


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
