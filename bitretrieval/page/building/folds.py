"""Notes and solutions are closed until the reader opens them."""

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging

_NOTE = '<details class="note">'
_END = "</details>"


def connect(app: Sphinx) -> None:
    # Early, so that the table of contents never sees the "Solution" headings.
    app.connect("doctree-read", _fold_solutions, priority=100)
    app.connect("doctree-read", _gather_notes, priority=100)


def is_folded(node: nodes.Node) -> bool:
    """Whether it lies in a note or a solution."""
    return node.parent is not None and (node.parent.get("folded", False) or is_folded(node.parent))


def _fold_solutions(_: Sphinx, tree: nodes.document) -> None:
    """JupyterLab folds a section headed "Solution" by itself; here it becomes a <details>."""
    for section in list(tree.findall(nodes.section)):
        title, *body = section.children
        if title.astext() == "Solution":
            start = _raw('<details class="solution"><summary>Solution</summary>')
            section.replace_self(nodes.container("", start, *body, _raw(_END), folded="solution"))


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


def _raw(markup: str) -> nodes.raw:
    return nodes.raw("", markup, format="html")
