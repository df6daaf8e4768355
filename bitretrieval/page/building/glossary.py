"""The first use in a chapter of each term of the glossary links to its definition."""

import re
from typing import NamedTuple

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .execution import is_notebook
from .folds import is_folded

_PROSE = (nodes.paragraph, nodes.emphasis, nodes.strong)


class Term(NamedTuple):
    words: str
    page: str
    anchor: str
    meaning: str
    chapter: str  # The first link of the definition: where the term is explained.


def connect(app: Sphinx) -> None:
    app.connect("env-updated", _collect_terms)
    app.connect("doctree-resolved", _link_first_uses)


def terms(env: BuildEnvironment) -> list[Term]:
    return vars(env).get("glossary_terms", [])


def _collect_terms(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Returns the pages that have to be written again."""
    found = []
    for page in sorted(
        {each[3] for each in env.get_domain("std").get_objects() if each[2] == "term"}
    ):
        for term in env.get_doctree(page).findall(nodes.term):
            if term["ids"]:
                meaning = term.parent[-1]
                link = meaning.next_node(addnodes.pending_xref)
                chapter = link["reftarget"] if link else ""
                sentence = " ".join(meaning.astext().split()).partition(". ")[0]
                found.append(Term(term.astext(), page, term["ids"][0], sentence, chapter))
    found.sort(key=lambda term: -len(term.words))  # "Soft projection" before "projection".
    changed, vars(env)["glossary_terms"] = found != terms(env), found
    return [page for page in env.found_docs if changed and is_notebook(env, page)]


def _link_first_uses(app: Sphinx, tree: nodes.document, page: str) -> None:
    if not is_notebook(app.env, page):
        return
    prose = [
        text
        for text in tree.findall(nodes.Text)
        if isinstance(text.parent, _PROSE)
        and not isinstance(text.parent.parent, nodes.reference | nodes.title)
        and not is_folded(text)
    ]
    for term in terms(app.env):
        words = r"\s".join(map(re.escape, term.words.split()))
        pattern = re.compile(rf"(?<![\w-]){words}s?(?![\w-])", re.IGNORECASE)
        for k, text in enumerate(prose):
            if use := pattern.search(text):
                address = f"{app.builder.get_relative_uri(page, term.page)}#{term.anchor}"
                link = nodes.reference("", use[0], refuri=address, internal=True, classes=["term"])
                link["reftitle"] = term.meaning
                before, after = nodes.Text(text[: use.start()]), nodes.Text(text[use.end() :])
                # By identity: two equal texts may share a paragraph.
                place = next(i for i, each in enumerate(text.parent) if each is text)
                text.parent[place : place + 1] = [before, link, after]
                prose[k : k + 1] = [before, after]
                break
