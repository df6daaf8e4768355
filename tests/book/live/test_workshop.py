"""The workshop, from its first exercise to the reader's own solver."""

import textwrap

import nbformat
from live_chapter import ROOT
from playwright.sync_api import expect


def test_in_the_page_the_readers_own_solver_recovers_the_picture_and_races(live):
    page = live("book/workshop.html")
    ends = [page.locator("div.cell", has_text=call) for call in ("chapter.recover(", "= race(")]
    expect(ends[0]).to_contain_text("Exercise 1, not yet tried")
    cells = nbformat.read(ROOT / "book/workshop.ipynb", 4).cells
    solutions = [cell.source for cell in cells if cell.source.startswith("@worked_solution")]
    for cell, solution in zip(page.locator(".tag_answer").all(), solutions, strict=True):
        cell.locator("textarea").fill(textwrap.dedent(solution.partition("def _():\n")[2]))
        cell.get_by_role("button", name="Run", exact=True).click()
        expect(cell.locator("[data-verdict=right]")).to_be_visible()
    for cell in ends:
        cell.get_by_role("button", name="Run", exact=True).click()
        expect(cell.locator("figure img")).to_be_visible()
    expect(ends[0]).to_contain_text("fits all 144 lags")
    expect(ends[1].locator(".cell_output table")).to_contain_text("my_step")
