"""Every page of the built book, as a reader meets it."""

import functools
import inspect
import json
import re
from pathlib import Path
from urllib.parse import unquote, urlsplit
from urllib.request import url2pathname

import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from bitretrieval.projections import rrr_step

ROOT = Path(__file__).parents[2]
PAGES = re.findall(r"(?:root|file): (\S+)", (ROOT / "_toc.yml").read_text())
SAMPLE = ["book/problem", "book/rrr"]  # For what all chapters share.
UNRENDERED = r"\$|\\[a-z]{3,}|\*\*\w[^*\n]{0,60}\*\*|\bnan\b|np\.(?:float|int)"
LOADED = "image => image.complete && image.naturalWidth > 0"
TOO_TALL = """explorers => explorers.filter(each => {
    const boxes = [...each.querySelectorAll('.figure-panel, .picture')]
        .map(part => part.getBoundingClientRect());
    return Math.max(...boxes.map(b => b.bottom)) - Math.min(...boxes.map(b => b.top)) > 600
}).map(each => each.id)"""


@functools.cache
def parsed(path):
    return BeautifulSoup(path.read_text("utf-8"), "html.parser")


def test_every_source_is_in_the_table_of_contents():
    sources = [*ROOT.glob("book/*.ipynb"), *ROOT.glob("book/*.md"), *ROOT.glob("book/*/*.md")]
    assert sorted(p.relative_to(ROOT).with_suffix("").as_posix() for p in sources) == sorted(PAGES)


@pytest.mark.parametrize("name", PAGES)
def test_links_and_frames_lead_somewhere(site, name):
    source = site / f"{name}.html"
    addresses = [link["href"] for link in parsed(source).select("a[href]")]
    for sliders in parsed(source).select("[data-frames]"):
        addresses += json.loads(sliders["data-frames"])
    assert addresses
    for address in map(urlsplit, addresses):
        if not address.scheme:
            target = (source.parent / unquote(address.path)).resolve() if address.path else source
            assert target.is_file(), address
            name, *settings = unquote(address.fragment).split("&")
            assert not name or parsed(target).find(id=name), address
            for control, _, token in (each.partition("=") for each in settings):
                spec = json.loads(
                    parsed(target).find(id=name).find(class_="sliders")["data-controls"]
                )
                control = control.partition(".")[0]  # As in beta.150, for a steered run.
                if spec[control]["kind"] in ("slider", "steps", "switch"):
                    assert token.replace("-", "−") in spec[control]["live"] or (
                        token in spec[control]["live"]
                    ), address
    figures = [each["id"] for each in parsed(source).select(".book-figure")]
    assert len(set(figures)) == len(figures)
    for figure in parsed(source).select(".book-figure"):
        assert figure.select_one(".picture img")["alt"]
        assert figure.figcaption.text


@pytest.mark.parametrize("name", PAGES)
def test_page_is_whole_and_light_and_fits_a_phone_and_its_explorers_a_laptop(visit, name):
    page = visit(name, formulas=True)
    page.evaluate("document.querySelectorAll('details.solution').forEach(d => d.open = true)")
    page.evaluate("async () => { await window.MathJax?.startup?.promise }")

    assert page.locator("article .math:not(:has(mjx-container))").all_text_contents() == []
    # MathJax marks bad syntax as an error, and prints an unknown command in red.
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator("article .stderr, article .traceback").count() == 0
    prose = page.locator("article").first.evaluate(
        """article => { const copy = article.cloneNode(true);
        copy.querySelectorAll('pre, code, .math, script, style').forEach(each => each.remove());
        return copy.textContent }"""
    )
    assert re.findall(rf".{{0,30}}(?:{UNRENDERED}).{{0,30}}", prose) == []
    assert page.evaluate("document.documentElement.scrollWidth") <= 400

    # This fetches the frames along each slider.
    page.locator(".explorer input[type=range]").evaluate_all("all => all.map(s => s.focus())")
    page.evaluate("() => new Promise(requestAnimationFrame)")
    files = [urlsplit(url).path for url in page.requested if url.startswith("file:")]
    assert sum(Path(url2pathname(file)).stat().st_size for file in files) < 6e6

    if page.locator(".explorer").count():
        page.set_viewport_size({"width": 1366, "height": 768})
        assert page.locator(".explorer:visible").evaluate_all(TOO_TALL) == []


def test_a_listing_is_highlighted_fits_a_phone_and_is_still_the_source(visit):
    page = visit("book/rrr")
    listing = page.locator(".highlight-python pre", has_text="def rrr_step")
    assert inspect.getsource(rrr_step).strip() in listing.inner_text()
    assert listing.locator(".k").first.inner_text() == "def"
    assert listing.evaluate("code => code.scrollWidth <= code.clientWidth")
    broken = "all => all.filter(name => name.getClientRects().length > 1).map(n => n.textContent)"
    assert page.locator("pre .line > .n").evaluate_all(broken) == []


def test_on_a_phone_the_cover_shows_its_aim(visit):
    expect(visit("book/intro").locator("#puzzle-table")).to_be_in_viewport(ratio=1, timeout=5000)


def test_buttons_step_through_a_method(visit):
    explorer = visit("book/rrr").locator(".explorer:has([data-steps])").first
    image, slider = explorer.locator(".picture img"), explorer.locator("[data-steps]")
    start = image.get_attribute("src")
    explorer.get_by_role("button", name="Next").click()
    expect(image).not_to_have_attribute("src", start)
    explorer.get_by_role("button", name="Back").click()
    expect(image).to_have_attribute("src", start)
    explorer.get_by_role("button", name="Play").click()
    expect(explorer.get_by_role("button", name="Play")).to_be_visible()
    controls = json.loads(explorer.locator(".sliders").get_attribute("data-controls")).values()
    (steps,) = (each["stored"] for each in controls if each["kind"] == "steps")
    expect(slider).to_have_attribute("aria-valuetext", steps[-1])


def test_no_line_begins_with_the_punctuation_after_a_formula(visit):
    page = visit("book/noise", formulas=True)
    page.evaluate("async () => { await MathJax.startup.promise }")
    for width in range(400, 760, 30):
        page.set_viewport_size({"width": width, "height": 800})
        gaps = page.locator("span.math:visible").evaluate_all(
            """all => all.filter(each => /^[.,]/.test(each.nextSibling?.data)).map(each => {
            const mark = document.createRange();
            mark.setStart(each.nextSibling, 0);
            mark.setEnd(each.nextSibling, 1);
            return mark.getBoundingClientRect().left - each.getBoundingClientRect().right })"""
        )
        assert min(gaps) > -5


@pytest.mark.parametrize("name", SAMPLE)
def test_every_slider_changes_its_figure_by_keyboard(visit, name):
    explorers = visit(name).locator(".explorer:visible").all()
    assert explorers
    for explorer in explorers:
        image = explorer.locator(".picture img")
        controls = json.loads(explorer.locator(".sliders").get_attribute("data-controls"))
        # A run that is set back to its beginning would not return to the same frame.
        restarting = {name for each in controls.values() for name in each.get("restart", ())}
        for label in explorer.locator(".sliders > label").all():
            control = label.get_attribute("data-name")
            if len(controls[control]["stored"]) < 2 or control in restarting:
                continue
            slider, reading = label.locator("input"), label.locator("output")
            expect(slider).to_have_accessible_name(label.locator("span").inner_text())
            at_end = controls[control]["start"] == controls[control]["stored"][-1]
            there, back = ("ArrowLeft", "ArrowRight") if at_end else ("ArrowRight", "ArrowLeft")
            # A frame's file is named after its content, so a new address is a new picture.
            frame, value = image.get_attribute("src"), reading.inner_text()
            slider.press(there)
            expect(image).not_to_have_attribute("src", frame)
            expect(reading).not_to_have_text(value)
            image.evaluate("image => image.decode()")
            slider.press(back)
            expect(image).to_have_attribute("src", frame)
            expect(explorer).to_contain_text("These frames are stored")


def test_figures_and_solutions_show_without_javascript(visit):
    page = visit("book/rrr", java_script_enabled=False, color_scheme="dark")
    figures = page.locator(".book-figure:not(details *)").all()
    assert figures
    for figure in figures:
        expect(figure.locator(".picture img")).to_be_visible()
        assert figure.locator(".picture img").evaluate(LOADED)
        expect(figure.locator("figcaption")).to_be_visible()
    assert page.locator(".explorer input:enabled").count() == 0
    solution = page.locator("details.solution").first
    expect(solution.locator("p, pre").first).to_be_hidden()
    solution.locator("summary").first.press("Enter")
    expect(solution.locator("p, pre").first).to_be_visible()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_around_a_figure_stands_out(visit, scheme):
    page = visit("book/problem", color_scheme=scheme)
    expect(page.locator("html")).to_have_attribute("data-theme", scheme)
    text = page.locator(".book-figure :is(figcaption, label, .figure-tools button)")
    pairs = text.evaluate_all(
        """elements => elements.map(element => {
        let behind = element;
        while (getComputedStyle(behind).backgroundColor === 'rgba(0, 0, 0, 0)')
            behind = behind.parentElement;
        return [getComputedStyle(element).color, getComputedStyle(behind).backgroundColor] })"""
    )
    assert pairs
    for pair in pairs:
        ink, paper = (sum(map(int, re.findall(r"\d+", colour)[:3])) / 3 for colour in pair)
        assert abs(ink - paper) > 110, pair
