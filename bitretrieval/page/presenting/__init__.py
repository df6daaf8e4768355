"""The Sphinx extension that puts a reading time and a Present button under a chapter's title."""

from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from ..building.execution import is_notebook
from .reading_time import in_words
from .slides import mark_slides

_MARKUP = """\
<p class="reading-time">{time}</p>
<button type="button" class="present" hidden
title="This chapter as slides, with questions for the class">Present</button>"""


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _add_static_files)
    app.connect("doctree-read", _mark_slides, priority=50)  # Before notes are gathered and folded.
    # Late, so that this comes to stand between the title and the button for the notebook.
    app.connect("doctree-resolved", _add_under_title, priority=600)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_static_files(app: Sphinx, config: Config) -> None:
    config.html_static_path = [*config.html_static_path, str(Path(__file__).parent / "static")]
    app.add_css_file("present.css")
    app.add_js_file("present.js", loading_method="defer", priority=600)


def _mark_slides(app: Sphinx, tree: nodes.document) -> None:
    if is_notebook(app.env, app.env.docname):
        mark_slides(tree, Path(app.env.doc2path(app.env.docname)))


def _add_under_title(app: Sphinx, tree: nodes.document, page: str) -> None:
    title = tree.next_node(nodes.title)
    if title and app.builder.format == "html" and is_notebook(app.env, page):
        markup = nodes.raw("", _MARKUP.format(time=in_words(tree)), format="html")
        title.parent.insert(title.parent.index(title) + 1, markup)
