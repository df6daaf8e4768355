"""From a served page into JupyterLab, where the sliders compute live."""

import nbformat
from lite_reader import BUTTON, PIXELS, STILL
from live_chapter import ROOT, cell, rewrite
from playwright.sync_api import expect


def test_the_button_opens_a_copy_with_the_edits_and_its_sliders_compute(live, short_book):
    chapter = live(script=STILL, viewport={"width": 1100, "height": 3000})
    button = chapter.get_by_role("link", name=BUTTON)
    expect(button).to_have_attribute("href", "/jupyter/lab/tree/book/page.ipynb")
    rewrite(cell(chapter, "listing"), "def rrr_step(*_):\n    return 42")
    rewrite(cell(chapter, "loop"), "print('my', br.projections.rrr_step())")
    with chapter.expect_popup() as opened:
        button.click()
    page = opened.value
    page.locator(".jp-CodeCell").first.click()
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    expect(page.locator(".jp-OutputArea-output", has_text="my 42")).to_be_attached()

    explorer = page.locator(".widget-vbox").first
    image = explorer.locator("img")
    image.scroll_into_view_if_needed()
    before, address = image.evaluate(PIXELS), image.get_attribute("src")
    explorer.locator(".noUi-handle").first.press("ArrowRight")
    expect(image).not_to_have_attribute("src", address)
    assert image.evaluate(PIXELS) != before
    expect(page.locator(".jp-RenderedHTML img").first).to_be_attached()
    expect(page.locator(".jp-OutputArea .jp-RenderedMarkdown mjx-container")).to_be_attached()
    expect(page.get_by_text("Jupyter news")).to_have_count(0)
    assert [path.name for path in short_book.glob("book/*.ipynb")] == ["page.ipynb"]

    notebook = nbformat.read(ROOT / "book/problem.ipynb", 4)
    starts = [k for k, each in enumerate(notebook.cells) if each.source.startswith("### Exercise")]
    notebook.cells = notebook.cells[starts[0] : starts[1]]
    nbformat.write(notebook, short_book / "my-notebooks/book/exercise.ipynb")
    page.get_by_role("button", name="Refresh the file browser").click()
    page.locator(".jp-DirListing-item", has_text="exercise.ipynb").dblclick()
    solution = page.locator(".jp-CodeCell", has_text="@worked_solution")
    unfold = page.get_by_role("button", name="cells hidden")
    expect(unfold).to_be_visible()
    expect(solution).to_be_hidden()
    unfold.click()
    expect(solution).to_be_visible()
