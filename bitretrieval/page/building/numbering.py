"""Figure 6.2 and equation (6.3) belong to chapter 6. The paper's numbers have no dot."""

import itertools
import re

from docutils import nodes
from sphinx.application import Sphinx

from .execution import is_notebook

_CAPTION = re.compile(r'(<figure class="book-figure[^"]*" id="([^"]*)".*?<figcaption>)', re.DOTALL)


def connect(app: Sphinx) -> None:
    app.connect("config-inited", lambda _, config: setattr(config, "math_numfig", False))
    app.connect("doctree-resolved", _number, priority=510)  # By now the pictures are files.


def _number(app: Sphinx, tree: nodes.document, page: str) -> None:
    if not is_notebook(app.env, page):
        return
    # A chapter that has no number, such as the tour, goes by its initial.
    chapter = (app.env.toc_secnumbers.get(page, {}).get("") or page.split("/")[-1].upper())[0]
    for k, equation in enumerate(tree.findall(nodes.math_block), 1):
        equation["number"] = f"{chapter}.{k}"
        equation["ids"].append(f"equation-{k}")
    figures = itertools.count(1)

    def numbered(caption: re.Match[str]) -> str:
        label = f"Figure {chapter}.{next(figures)}."
        return f'{caption[1]}<a class="figure-number" href="#{caption[2]}">{label}</a> '

    for node in list(tree.findall(nodes.raw)):
        node[:] = [nodes.Text(_CAPTION.sub(numbered, node.astext()))]
