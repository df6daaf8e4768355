"""The reading time, and the presenting view."""

import json
import re
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from docutils.core import publish_doctree
from playwright.sync_api import expect

from bitretrieval.page.presenting import reading_time

NOTEBOOKS = sorted((Path(__file__).parents[2] / "book").glob("*.ipynb"))
# Press Page Down to the end, and note what each press shows.
LECTURE = """async () => {
  const seen = [], find = (selector) => document.querySelector(selector);
  const words = (selector) => find(selector).innerText;
  while (find(".full-screen")) {
    await new Promise(setTimeout);
    await document.fonts.ready;
    const slide = find(".full-screen");
    const top = find(".present-header").getBoundingClientRect().bottom - 1;
    const bottom = find(".present-bar").getBoundingClientRect().top + 1;
    const cut = [...slide.querySelectorAll("img, button, input, figcaption, p, td, mjx-math")]
      .map((each) => each.getBoundingClientRect())
      .some((box) => box.width && (box.top < top || box.bottom > bottom || box.right > innerWidth));
    const squeezed = [...slide.querySelectorAll("div.math")].some(
      (each) => each.offsetHeight < each.querySelector("mjx-math").offsetHeight,
    );
    const size = parseFloat(getComputedStyle(slide).fontSize);
    seen.push({
      fits: !cut && !squeezed && size >= (slide.id ? 16 : 20),
      id: slide.id,
      text: slide.innerText,
      equations: [...slide.querySelectorAll(".eqno")].map((each) => each.innerText),
      heading: words(".present-header .heading"),
      question: words(".present-header .question"),
      answer: words(".present-bar .answer"),
    });
    document.dispatchEvent(new KeyboardEvent("keydown", { key: "PageDown" }));
  }
  return seen;
}"""


def test_reading_time_counts_words_code_and_figures_but_not_exercises():
    figures = '<figure class="book-figure explorer"></figure><figure class="book-figure "></figure>'
    parts = ["word " * 1500, "::", "  code\n" * 36, ".. raw:: html", f"  {figures}"]
    chapter = "\n\n".join(parts)
    assert reading_time.minutes(publish_doctree(chapter)) == pytest.approx(10 + 3 + 1.5 + 0.5)
    assert reading_time.in_words(publish_doctree(chapter)) == "About 15 minutes to read"
    longer = publish_doctree(f"{chapter}\n\nExercise 1\n----------\n\n{chapter}")
    assert reading_time.in_words(longer) == "About 15 minutes to read, without the exercises"


@pytest.mark.parametrize("notebook", NOTEBOOKS, ids=lambda path: path.stem)
def test_each_chapter_has_its_time_its_slides_and_an_answer_to_each_question(site, notebook):
    page = (site / "book" / f"{notebook.stem}.html").read_text("utf-8")
    (minutes,) = re.findall(r'class="reading-time">About (\d+) minutes', page)
    assert 5 <= int(minutes) <= 60
    cells = json.loads(notebook.read_text("utf-8"))["cells"]
    tagged = [each["cell_type"] for each in cells if "slide" in each["metadata"].get("tags", [])]
    assert page.count("new-slide") == tagged.count("markdown")
    for figure in re.findall('<figure class="book-figure[^>]*>', page):
        if "book-figure explorer" in figure or "data-question" in figure:
            assert re.search(r'data-question="[^"]*\?" data-answer="[^"]{20,220}"', figure)


@pytest.mark.parametrize(("name", "width", "height"), [("rrr", 1280, 720), ("beyond", 1024, 768)])
def test_a_lecture_covers_its_chapter_and_fits_the_screen(visit, site, name, width, height):
    page = visit(f"book/{name}", formulas=True)
    page.set_viewport_size({"width": width, "height": height})
    page.evaluate("async () => { await MathJax.startup.promise }")
    page.get_by_role("button", name="Present", exact=True).click()
    seen = page.evaluate(LECTURE)
    assert [each for each in seen if not each["fits"]] == []

    source = (site / "book" / f"{name}.html").read_text("utf-8")
    article = BeautifulSoup(source, "html.parser").select_one("article")
    for each in article.select("#exercises, details, .headerlink"):
        each.extract()

    def shown(key):
        return list(dict.fromkeys(each[key] for each in seen if each[key]))

    assert shown("heading") == [each.text for each in article.select("h1, h2, h3")]
    assert shown("id") == [each["id"] for each in article.select(".book-figure")]
    equations = [number for each in seen for number in each["equations"]]
    assert equations == [each.text for each in article.select(".slide .eqno")] != []
    assert seen[-1]["text"].count("\n") >= len(article.select("#summary li")) - 1 > 0
    for figure in article.select("[data-question]"):
        asked, answered = (each for each in seen if each["id"] == figure["id"])
        assert asked["question"].endswith("?")
        assert asked["answer"] == asked["heading"] == ""
        assert answered["answer"].startswith(figure["data-answer"].partition("$")[0])
        assert "Figure" not in asked["text"] + answered["text"]  # As every caption begins.


def test_on_a_phone_from_the_middle_and_by_keyboard(visit):
    page = visit("book/rrr")
    bar, shown = page.locator(".present-bar"), page.locator(".full-screen")
    page.locator("#fig-projections").get_by_role("button", name="Full screen").click()
    shown.get_by_role("button", name="Present").click()
    shown.locator("input[type=range]").first.press("ArrowLeft")  # A slider keeps its arrow keys.
    expect(shown).to_have_id("fig-projections")
    for slide in ("a figure", "text"):
        for key in ["Tab"] * 9 + ["Shift+Tab"] * 9:
            page.keyboard.press(key)
            inside = "document.activeElement.matches('.full-screen *, .present-bar *')"
            assert page.evaluate(inside), slide
        expect(page.get_by_role("button", name="Close")).to_be_in_viewport(ratio=1)
        expect(shown).to_have_class(re.compile("text-slide" if slide == "text" else "explorer"))
        page.keyboard.press("PageUp")
    page.keyboard.press("PageUp")
    expect(bar.get_by_role("button", name="Previous")).to_be_disabled()
    page.get_by_role("button", name="Close").click()
    expect(bar).to_be_hidden()
    expect(page.locator(".full-screen, [inert]")).to_have_count(0)
    expect(page.locator(".text-slide")).to_be_hidden()
