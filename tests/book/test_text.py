"""Notes, numbers, terms and search, in the built book."""

import functools
import http.server
import re
import threading
from pathlib import Path

import pytest
from bs4 import BeautifulSoup
from count_prose import count
from playwright.sync_api import expect

PAPER = ["problem", "noise", "hardness", "sparsity", "convex", "rrr", "facets"]
NOTEBOOKS = [path.stem for path in (Path(__file__).parents[2] / "book").glob("*.ipynb")]


@functools.cache
def article(site, name):
    return BeautifulSoup((site / f"book/{name}.html").read_text("utf-8"), "html.parser").article


@pytest.mark.parametrize("name", ["tour", *PAPER])
def test_a_chapter_is_short_and_keeps_its_audit_folded(site, name):
    counted = count(site / f"book/{name}.html")
    assert 500 < counted["words"] <= (1500 if name == "tour" else 1800)
    assert counted["the paper"] <= 5
    assert counted["intervals"] == 0
    assert not article(site, name).select("details.note[open]")


def test_every_figure_of_the_paper_is_in_view_and_on_the_map(site):
    rows = [row for row in article(site, "the-paper").select("tbody tr") if "Fig." in row.td.text]
    assert [row.td.text for row in rows] == [f"Fig. {k}" for k in range(1, 16)]
    for row in rows:
        name, section = row.a["href"].split(".html#")
        captions = article(site, name).find(id=section).select("figcaption:not(details *)")
        assert any(f"{row.td.text}, redone" in each.text for each in captions), row.td.text


@pytest.mark.parametrize("name", NOTEBOOKS)
def test_figures_and_equations_are_numbered_in_order_and_a_term_is_linked_once(site, name):
    page = article(site, name)
    chapter = re.match(r"\d+|", page.h1.text)[0] or name[0].upper()
    for k, figure in enumerate(page.select("figure.book-figure"), 1):
        assert figure.figcaption.text.startswith(f"Figure {chapter}.{k}. ")
    for k, equation in enumerate(page.select("div.math"), 1):
        assert equation.text.strip().startswith(f"({chapter}.{k})")
    terms = [link["href"].partition("#")[2] for link in page.select("a.term")]
    assert len(set(terms)) == len(terms) > 0
    assert all(article(site, "notation").find(id=term) for term in terms)


def test_notes_are_open_in_print_alone(visit):
    page = visit("book/rrr")
    opened = page.locator("details.note[open]")
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    assert opened.count() == page.locator("details.note").count() > 0
    page.evaluate("dispatchEvent(new Event('afterprint'))")
    assert opened.count() == 0


@pytest.fixture(scope="module")
def search(site, browser):
    """Excerpts are fetched, so this needs a server."""
    handler = functools.partial(http.server.SimpleHTTPRequestHandler, directory=site)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        page = browser.new_page()

        def results(query):
            page.goto(f"http://127.0.0.1:{server.server_port}/search.html?q={query}")
            expect(page.locator(".search-summary")).not_to_be_empty()
            page.wait_for_load_state("networkidle")
            return page.locator("ul.search > li")

        yield results
        page.close()
        server.shutdown()


@pytest.mark.parametrize(("query", "chapter"), [("RRR", "rrr"), ("Hadamard", "problem")])
def test_search_leads_to_the_term_in_the_chapter_that_defines_it(search, query, chapter):
    results = search(query)
    assert not re.search(r"[\\{}$]|say\(", " ".join(results.locator("p").all_inner_texts()))
    results.locator("a").first.click()
    results.page.wait_for_url(f"**/{chapter}.html")
    mark = results.page.locator("article mark:not(details mark)").first
    expect(mark).to_be_in_viewport()
    assert mark.text_content() == query


def test_search_does_not_find_hidden_code(search, site):
    assert "caption=" in "".join(each.text for each in article(site, "rrr").select("details.hide"))
    assert not search("caption").locator("a[href^='book/rrr.html']").count()
