"""What `bitretrieval book --chapters` writes. `tests/install/check_wheel.py` builds an edition."""

import json
import re
import shutil
from pathlib import Path

import pytest

from bitretrieval.cli import book_copy, edition, main

ROOT = Path(__file__).parents[2]
SMALL = {
    "_toc.yml": "root: book/intro\nparts:\n  - caption: One\n    chapters:\n      - file: book/a\n"
    "        title: A\n  - caption: Two\n    chapters:\n      - file: book/b\n"
    "      - file: book/c\n",
    "book/intro.md": "# Cover\n\n**New? [Start](a.ipynb).** Do.\n\nSee [C](c.ipynb). It is\nlong. "
    "Stay.\n\n## Map\n\n| Chapter |\n| -- |\n| [A](a.ipynb) |\n",
    "book/notation.md": "# N\n\n```{glossary}\nlag\n  A shift. [](a.ipynb)\n\ntorus\n  A set.\n"
    "  [](c.ipynb)\n```\n\n| S | C |\n| -- | -- |\n| $N$ | [1](a.ipynb) |\n| $e$ | [1](a.ipynb) |\n"
    "| $x$ | [1](a.ipynb) |\n| $x$ | [2](b.ipynb) |\n| $y$ | [3](c.ipynb) |\n",
    "book/bibliography.md": "# B\n\n## Lovász, L. 1982\n\nOne.\n\n## Other 2000\n\nTwo.\n",
    "book/a.ipynb": "# A\n[O](bibliography.md#other-2000)",
    "book/b.ipynb": "# B\nTwo lags: $N \\beta x y$. [L](bibliography.md#lovász-l-1982)",
    "book/c.ipynb": "# C",
}


def write(folder, *options):
    return main(["book", str(folder), "--no-build", *options])


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


@pytest.fixture(autouse=True)
def no_wheel(monkeypatch):
    monkeypatch.setattr(book_copy, "_to_publish", dict)


def test_what_is_cut_and_what_a_chapter_still_needs():
    sources = {
        Path(name): (
            json.dumps({"cells": [{"source": text}]}) if ".ipynb" in name else text
        ).encode()
        for name, text in SMALL.items()
    }
    pages = {path.stem: data.decode() for path, data in edition.fitted(sources, ["b"]).items()}
    assert pages.keys() == {"_toc", "intro", "notation", "bibliography", "b"}
    assert pages["_toc"].endswith("parts:\n  - caption: Two\n    chapters:\n      - file: book/b\n")
    assert re.fullmatch(
        r"# Cover\s+Stay\.\s+## In this edition\s+.*\s+- \[B\]\(b.ipynb\)\s+", pages["intro"]
    )
    assert ("lag" in pages["notation"], "torus" in pages["notation"]) == (True, False)
    assert re.findall(r"\$(.)\$ \| \[(\d)", pages["notation"]) == [("N", "1"), ("x", "2")]
    assert pages["bibliography"] == "# B\n\n## Lovász, L. 1982\n\nOne.\n"


def test_each_chapter_alone_has_the_works_that_it_cites_and_a_cover_that_fits():
    whole = book_copy._sources()
    for name in (chapters := edition.chapters_of(whole)):
        sources = edition.fitted(whole, [name])
        pages = [data for path, data in sources.items() if path.suffix in (".md", ".ipynb")]
        cited = set(re.findall(r"bibliography\.md#([\w-]+)", b"".join(pages).decode()))
        assert {each.partition("#")[2] for each in edition.titles(sources)} == cited | {""}
        assert edition.chapters_of(sources) == [name]
        cover = sources[Path("book/intro.md")].decode()
        assert set(re.findall(r"\((\w+)\.(?:ipynb|md)", cover)) & set(chapters) == {name}
        assert cover.count("**") % 2 == 0


def test_a_second_run_keeps_every_edit_and_refits_the_rest(tmp_path, capsys):
    folder, fresh = tmp_path / "mine", tmp_path / "fresh"
    assert write(folder, "--chapters", "rrr", "problem", "--student") == 0
    edits = {Path("book/rrr.ipynb"): b'{"cells": []}', Path("book/intro.md"): b"# Physics 410"}
    for name, data in edits.items():
        (folder / name).write_bytes(data)
    before = contents(folder)
    for options in [], ["--chapters", "problem", "rrr", "--student"]:
        assert (write(folder, *options), contents(folder)) == (0, before)
    for each in folder, fresh:
        assert write(each, "--chapters", "problem", "rrr", "facets", "--student") == 0
    assert contents(folder) == contents(fresh) | edits
    assert "intro.md; delete it" in capsys.readouterr().err


def test_an_edited_table_of_contents_decides(tmp_path, capsys):
    write(tmp_path, "--chapters", "rrr")
    toc = tmp_path / "_toc.yml"
    toc.write_text(edited := toc.read_text().replace("book/rrr", "book/noise # Not book/rrr."))
    assert write(tmp_path, "--chapters", "rrr") == 0
    assert (tmp_path / "book/noise.ipynb").exists()
    assert "(noise.ipynb)" in (tmp_path / "book/intro.md").read_text("utf-8")
    assert write(tmp_path, "--chapters", "facets") == 2
    assert ("has been edited" in capsys.readouterr().err, toc.read_text()) == (True, edited)


@pytest.mark.parametrize("page", ["", "/", "/index.html", "/book/rrr.html#fig-bench"])
def test_any_address_within_the_full_book_will_do(page):
    assert book_copy._site_address(f"https://example.org/book{page}") == "https://example.org/book/"


def test_what_cannot_be_done_is_refused_and_writes_nothing(tmp_path, capsys):
    shutil.unpack_archive(ROOT / "tests/released/0.3.0.zip", tmp_path)
    write(tmp_path / "later", "--chapters", "rrr")
    (record := tmp_path / "later/edition.json").write_bytes(
        record.read_bytes().replace(b"/1", b"/2")
    )
    before = contents(tmp_path)
    for folder, options, cause in [
        (tmp_path / "new", ["--chapters", "rr"], "choose from"),
        (tmp_path / "new", ["--full-book", "example.org"], "https://"),
        (tmp_path / "book", ["--chapters", "rrr"], "earlier release"),
        (tmp_path / "later", [], "reads only"),
        (ROOT, ["--chapters", "rrr"], "new folder"),
    ]:
        assert (write(folder, *options), cause in capsys.readouterr().err) == (2, True)
    assert contents(tmp_path) == before
