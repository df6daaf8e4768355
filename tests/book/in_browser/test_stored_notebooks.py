"""Notebooks that a reader has stored in JupyterLite, beside newer versions of the book."""

import json
import re

from lite_reader import STORE, STORED, exposed, first_cell, lesson, notice, save
from playwright.sync_api import expect


def test_a_stored_chapter_never_hides_a_newer_one(page, lite):
    folder, address = lite
    publish = (folder / "files/a lesson.ipynb").write_bytes
    page.goto(f"{address}a%20lesson.ipynb")
    expect(page).to_have_url(re.compile(r"path=a\+lesson"))
    save(page)

    publish(lesson("second"))
    page.reload()
    expect(first_cell(page)).to_have_text("second")
    first_cell(page).fill("my edit")
    save(page)
    expect(notice(page, "your own copy")).to_have_count(0)

    publish(lesson("third"))
    page.reload()
    expect(first_cell(page)).to_have_text("my edit")
    notice(page, "your own copy").get_by_text("open the book’s version").click()
    expect(first_cell(page)).to_have_text("third")
    page.locator(".jp-DirListing-item", has_text="a lesson (my copy 1)").dblclick()
    expect(page.locator(".cm-content", has_text="my edit")).to_be_visible()


def test_what_readers_stored_with_version_0_2_0_still_opens(page, lite):
    """That version's site was this one without the plugins."""
    folder, address = lite
    config = folder / "jupyter-lite.json"
    today, before = config.read_text(), json.loads(config.read_text())
    before["jupyter-config-data"]["federated_extensions"].pop()
    before["jupyter-config-data"] |= {"disabledExtensions": [], "exposeAppInBrowser": True}
    config.write_text(json.dumps(before))
    page.goto(f"{address}book/uniqueness.ipynb")
    expect(first_cell(page)).to_contain_text("import")
    first_cell(page).fill("my edit")
    save(page)
    chapters = sorted(folder.glob("files/book/*.ipynb"))
    unedited = [f"book/{path.name}" for path in chapters if path.stem != "uniqueness"]
    page.evaluate(STORE, unedited)
    assert len(page.evaluate(STORED)) == len(chapters) == 12

    config.write_text(exposed(today))
    for path in chapters:
        path.write_bytes(lesson("newer"))
    page.goto(f"{address}book/uniqueness.ipynb")
    expect(first_cell(page)).to_have_text("my edit")
    expect(notice(page, "your own copy")).to_be_visible()
    assert page.evaluate(STORED) == ["book/uniqueness.ipynb"]
