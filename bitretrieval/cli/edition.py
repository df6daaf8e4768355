"""`bitretrieval book --chapters`: the contents, cover, notation and bibliography of a few chapters.

These pages are cut as they are written, so that a lecturer can edit what is left. Links to the
other chapters stay in the sources: `page/building/left_out.py` deals with them.
"""

import json
import re
from collections.abc import Callable, Collection
from pathlib import Path
from urllib.parse import unquote

CONTENTS, BIBLIOGRAPHY = Path("_toc.yml"), Path("book/bibliography.md")
_COVER, _NOTATION = Path("book/intro.md"), Path("book/notation.md")
_CLASS_PLANS = Path("book/teaching.md")  # They range over the whole book.
_LINK = re.compile(r'(?:\]\(|href=")([\w-]+)\.(?:ipynb|md|html)')
_MORE_LINES = r"(?:[ \t]+\S.*\n)*"
_ROW = re.compile(r"^\|.*\n", re.M)
_LIST_ITEM = re.compile(rf"^(?:[-*]|\d+\.) \**\[.*\n{_MORE_LINES}", re.M)
_TERM = re.compile(rf"^(\w.*)\n(?=[ \t]+\S){_MORE_LINES}\n?", re.M)
_GLOSSARY = re.compile(r"(?<=^```\{glossary\}\n).*?(?=^```)", re.M | re.S)
_EMPTY_TABLE = re.compile(r"^\|.*\n\|[-:| ]+\n(?!\|)\n?", re.M)
_EMPTY_SECTION = re.compile(r"^## .*\n+(?=## |\Z)", re.M)
_PARAGRAPH = re.compile(r"(?<=\n\n)(?:\w|\[|\*+\w)(?:.+\n)+\n?")
_NEXT_SENTENCE = re.compile(r"(?<=[.?!]\s)(?!It )(?=[A-Z[*])")
_SELECTION = """
## In this edition

These chapters were chosen from a longer book, and may mention its others.

"""

Sources = dict[Path, bytes]


def pages_in(contents: bytes) -> list[str]:
    """The pages that a table of contents lists, in order, as in "book/rrr"."""
    lines = re.sub("#.*", "", contents.decode(errors="replace"))
    return re.findall(r"\bbook/[\w/-]+", lines)


def chapters_of(sources: Sources) -> list[str]:
    """What an edition may leave out, in the book's order."""
    optional = {path.stem for path in sources if path.suffix == ".ipynb" or path == _CLASS_PLANS}
    names = (page.removeprefix("book/") for page in pages_in(sources[CONTENTS]))
    return [name for name in names if name in optional]


def titles(sources: Sources) -> dict[str, str]:
    """Of every page, and of every work in the bibliography, by what a link to it would say."""
    found = {}
    for path in (path for path in sources if path.suffix in (".md", ".ipynb")):
        if title := re.search(r"^# (.*)", _text(path, sources[path]), re.M):
            found[path.with_suffix("").as_posix()] = title[1]
    works = re.findall(r"^## (.*)", _text(BIBLIOGRAPHY, sources[BIBLIOGRAPHY]), re.M)
    return found | {f"book/bibliography#{_anchor(work)}": work for work in works}


def fitted(sources: Sources, chapters: Collection[str]) -> Sources:
    """The sources of a book that has only these chapters."""
    order = chapters_of(sources)
    if not (left_out := set(order) - set(chapters)):
        return sources
    kept = {k: v for k, v in sources.items() if k.parent != Path("book") or k.stem not in left_out}
    texts = {
        path: _text(path, data) for path, data in kept.items() if path.suffix in (".md", ".ipynb")
    }
    notebooks = {path.stem: text for path, text in texts.items() if path.suffix == ".ipynb"}

    def is_left_out(text: str) -> bool:
        linked = set(_LINK.findall(text)) & set(order)
        return bool(linked) and linked <= left_out

    def text_after(row: str) -> str:
        first = min(k for k, name in enumerate(order) if name in _LINK.findall(row))
        return "\n".join(notebooks.get(name, "") for name in order[first:])

    pages = {CONTENTS: _contents(_text(CONTENTS, sources[CONTENTS]), left_out)}
    for path in (path for path in texts if path.parent == Path("book") and path.suffix == ".md"):
        text = _LIST_ITEM.sub(lambda item: "" if is_left_out(item[0]) else item[0], texts[path])
        if path == _NOTATION:
            text = _glossary(text, is_left_out, "\n".join(notebooks.values()))
            text = _symbols(text, is_left_out, text_after)
        else:
            text = _ROW.sub(lambda row: "" if is_left_out(row[0]) else row[0], text)
        pages[path] = texts[path] = _EMPTY_SECTION.sub("", _EMPTY_TABLE.sub("", text))
    cover = _PARAGRAPH.sub(lambda each: _sentences(each[0], is_left_out), pages[_COVER])
    named = titles(kept)
    chosen = "".join(
        f"- [{named[f'book/{name}']}]({name}.{'ipynb' if name in notebooks else 'md'})\n"
        for name in order
        if name in chapters
    )
    opening, heading, rest = _EMPTY_SECTION.sub("", cover).partition("\n## ")
    pages[_COVER] = opening + _SELECTION + chosen + heading + rest
    pages[BIBLIOGRAPHY] = _cited(pages[BIBLIOGRAPHY], "\n".join(texts.values()))
    return kept | {path: text.encode() for path, text in pages.items()}


def _text(path: Path, data: bytes) -> str:
    if path.suffix == ".ipynb":
        return "\n".join("".join(cell["source"]) for cell in json.loads(data)["cells"])
    return data.decode().replace("\r\n", "\n")


def _contents(text: str, left_out: set[str]) -> str:
    for name in left_out:
        text = re.sub(rf"^( *)- file: book/{name}\n(\1  .*\n)*", "", text, flags=re.M)
    parts = re.split(r"^(?= *- caption:)", text, flags=re.M)
    return "".join(part for part in parts if "book/" in part)


def _sentences(paragraph: str, is_left_out: Callable[[str], bool]) -> str:
    """Without those that only send the reader to other chapters."""
    if paragraph.startswith("**"):  # Its bold opening says what all of it is for.
        return "" if is_left_out(paragraph) else paragraph
    kept = "".join(each for each in _NEXT_SENTENCE.split(paragraph) if not is_left_out(each))
    return kept if kept in (paragraph, "") else kept.rstrip() + "\n\n"


def _glossary(page: str, is_left_out: Callable[[str], bool], chapters: str) -> str:
    """A term stays if the chapters use it, for they no longer explain it."""

    def term(entry: re.Match[str]) -> str:
        words = r"\s".join(map(re.escape, entry[1].split()))
        is_used = re.search(rf"(?<![\w-]){words}s?(?![\w-])", chapters, re.IGNORECASE)
        return entry[0] if is_used or not is_left_out(entry[0]) else ""

    return _GLOSSARY.sub(lambda glossary: _TERM.sub(term, glossary[0]), page)


def _symbols(page: str, is_left_out: Callable[[str], bool], after: Callable[[str], str]) -> str:
    """A symbol stays if a later chapter uses it, and has no meaning of its own for it."""

    def symbols(row: str) -> set[str]:
        return set(re.findall(r"\$([^$]+)\$", row.split(" | ")[0]))

    rows = [row for row in _ROW.findall(page) if len(_LINK.findall(row)) == 1]
    explained = {symbol for row in rows if not is_left_out(row) for symbol in symbols(row)}

    def fit(row: re.Match[str]) -> str:
        links = _LINK.findall(row[0])
        if len(links) > 1 and "; " in row[0]:  # A letter with several meanings.
            letter, _, rest = row[0].rpartition(" |")[0].partition(" | ")
            meanings = [each for each in rest.split("; ") if not is_left_out(each)]
            return f"{letter} | {'; '.join(meanings)} |\n" if len(meanings) > 1 else ""
        if not is_left_out(row[0]):
            return row[0]
        formulas = " ".join(re.findall(r"\$+([^$]+)\$+", after(row[0])))
        patterns = (
            rf"(?<![A-Za-z\\]){re.escape(x)}(?![A-Za-z_])" for x in symbols(row[0]) - explained
        )
        return row[0] if any(re.search(pattern, formulas) for pattern in patterns) else ""

    return _ROW.sub(fit, page)


def _anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading.lower()).strip().replace(" ", "-")


def _cited(bibliography: str, book: str) -> str:
    cited = set(map(unquote, re.findall(r"(?:bibliography\.md|\]\()#([\w%-]+)", book)))
    opening, *works = re.split(r"^(?=## )", bibliography, flags=re.M)
    kept = (work for work in works if _anchor(work.partition("\n")[0]) in cited)
    return "".join([opening, *kept]).rstrip() + "\n"
