"""Notes, hints and solutions are closed until the reader opens them."""

import itertools
import json
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

from .execution import is_notebook

_LINES_A_CELL = 10_000  # MyST-NB numbers a notebook's lines so, and keeps no other trace of a cell.
_NOTE = '<details class="note">'
_END = "</details>"
_TAGS = ("solution", "hint")


def connect(app: Sphinx) -> None:
    # Early, so that the table of contents never sees the "Solution" headings.
    app.connect("doctree-read", _fold_solutions, priority=100)
    app.connect("doctree-read", _fold_tagged_cells, priority=100)
    app.connect("doctree-read", _gather_notes, priority=100)


def is_folded(node: nodes.Node) -> bool:
    """Whether it lies in a note, a hint or a solution."""
    return node.parent is not None and (node.parent.get("folded", False) or is_folded(node.parent))


def _fold_solutions(_: Sphinx, tree: nodes.document) -> None:
    """JupyterLab folds a section headed "Solution" by itself; here it becomes a <details>."""
    for section in list(tree.findall(nodes.section)):
        title, *body = section.children
        if title.astext() == "Solution":
            section.replace_self(_fold("solution", body))


def _fold_tagged_cells(app: Sphinx, tree: nodes.document) -> None:
    """Neighbouring cells with the tag `hint`, or `solution`, share a fold."""
    if not is_notebook(app.env, app.env.docname):
        return
    cells = json.loads(Path(app.env.doc2path(app.env.docname)).read_bytes())["cells"]

    def tag_of(node: nodes.Node) -> str:
        numbers = ((each.line or 0) // _LINES_A_CELL for each in node.findall(nodes.Element))
        number = next(filter(None, numbers), 0)
        tags = cells[number - 1]["metadata"].get("tags", ()) if number else ()
        return "" if node.get("folded") else next((t for t in _TAGS if t in tags), "")

    for section in reversed(list(tree.findall(nodes.section))):
        if tag_of(section):  # Its heading would stay in view, and in the table of contents.
            title, *body = section.children
            heading = nodes.rubric("", "", *title.children)
            heading.line = section.line
            section.replace_self([heading, *body])
    for section in list(tree.findall(nodes.section)):
        runs = [(tag, list(run)) for tag, run in itertools.groupby(section.children, tag_of)]
        section.clear()
        for tag, run in runs:
            section += (
                _fold(tag, run) if tag and not run[0].astext().startswith("<details") else run
            )


def _gather_notes(app: Sphinx, tree: nodes.document) -> None:
    """To Markdown the two tags of a note are unrelated. They and what is between become a node."""
    for start in [each for each in tree.findall(nodes.raw) if each.astext().startswith(_NOTE)]:
        siblings, first = start.parent, start.parent.index(start)
        ends = (k for k in range(first, len(siblings)) if _END in siblings[k].astext())
        if (last := next(ends, None)) is None:
            message = f"a note needs its {_END} before the next heading: {start.astext()}"
            logging.getLogger(__name__).warning(message, location=app.env.docname)
        else:
            note = nodes.container("", *siblings[first : last + 1], folded="note")
            siblings[first : last + 1] = [note]


def _fold(kind: str, body: list[nodes.Node]) -> nodes.container:
    start = _raw(f'<details class="{kind}"><summary>{kind.title()}</summary>')
    return nodes.container("", start, *body, _raw(_END), folded=kind)


def _raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")
