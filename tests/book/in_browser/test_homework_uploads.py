"""Homework that is uploaded to JupyterLite replaces nothing."""

from lite_reader import first_cell, notice
from playwright.sync_api import expect

from bitretrieval.cli import main


def test_weeks_are_kept_apart_and_no_upload_replaces_or_loses_a_file(page, lite, tmp_path):
    (roster := tmp_path / "class.txt").write_text("2026/07")
    for week in "week-3", "week_[4]":
        main(["homework", str(tmp_path / week), "--chapters", "noise", "--students", str(roster)])
    page.goto(f"{lite[1]}a lesson.ipynb")
    first_cell(page).wait_for()
    for week, name in [
        ("week-3", "week-3-2026_07.ipynb"),
        ("week_[4]", "week_[4]-2026_07.ipynb"),
        ("week-3", "week-3-2026_07 (1).ipynb"),
    ]:
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Upload Files").click()
        chooser.value.set_files(tmp_path / week / "students/2026%2F07.ipynb")
        notice(page, name).wait_for()
    expect(page.locator(".jp-DirListing-item", has_text="2026_07")).to_have_count(3)
    page.locator(".jp-DirListing-item", has_text="week_[4]").dblclick()
    expect(page.get_by_role("heading", name="Homework on bit retrieval: week_[4]")).to_be_visible()
