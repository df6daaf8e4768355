"""Sphinx's search, over what a reader sees, with the chapter that defines a term first."""

import json
from pathlib import Path
from typing import Any

from docutils import nodes
from docutils.utils.math import tex2unichar
from sphinx.application import Sphinx

from .glossary import terms


def connect(app: Sphinx) -> None:
    app.connect("builder-inited", _index_what_is_shown)
    app.connect("html-page-context", _add_script)


def _index_what_is_shown(app: Sphinx) -> None:
    if index_page := getattr(app.builder, "index_page", None):

        def index_shown(page: str, tree: nodes.document, title: str) -> None:
            shown = tree.deepcopy()
            for node in list(shown.findall(_is_hidden)):
                node.clear()
            index_page(page, shown, title)

        vars(app.builder)["index_page"] = index_shown


def _is_hidden(node: nodes.Node) -> bool:
    if not isinstance(node, nodes.Element):
        return False
    return (
        isinstance(node, nodes.math | nodes.math_block)
        or node.get("folded") == "solution"
        or ("cell_input" in node["classes"] and _in_hidden_cell(node))
    )


def _in_hidden_cell(node: nodes.Element) -> bool:
    return node.parent is not None and (
        "tag_hide-input" in node.parent["classes"] or _in_hidden_cell(node.parent)
    )


def _add_script(app: Sphinx, page: str, *_: Any) -> None:
    if page == "search":
        tables = ("mathalpha", "mathbin", "mathrel", "mathop", "mathord", "mathopen", "mathclose")
        data = {
            "chapters": {term.words.lower(): term.chapter for term in terms(app.env)},
            "order": list(app.env.collect_relations()),
            "symbols": {k: v for name in tables for k, v in getattr(tex2unichar, name).items()},
        }
        script = (Path(__file__).parent / "search.js").read_text("utf-8")
        app.add_js_file(None, body=f"{script}improveSearch({json.dumps(data)});")
