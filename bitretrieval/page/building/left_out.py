"""In a copy, a link to a page that is left out becomes text, or leads to the full book."""

import html
import posixpath
import re
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms.post_transforms import SphinxPostTransform

from ..edition import Edition

_NUMBER = re.compile(r"([Cc]hapter\s)?\d+")
_HREF = re.compile(r' href="([\w./-]+\.html[^"]*)"')
_MARKDOWN_LINK = re.compile(r"\[([^][]*)\]\(([\w./-]+\.(?:ipynb|md)[^()\s]*)\)")


def connect(app: Sphinx) -> None:
    app.connect("env-get-updated", _note_what_is_left_out, priority=900)  # Chapters have numbers.
    app.add_post_transform(_Links)
    app.connect("build-finished", _remove_earlier_pages)


def without_dead_links(env: BuildEnvironment, name: str, source: bytes) -> bytes:
    """A page's source, for JupyterLite to show."""
    if not name.endswith((".ipynb", ".md")) or not _left_out(env):
        return source

    def replace(link: re.Match[str]) -> str:
        if not (found := _look_up(env, name, link[2])):
            return link[0]
        title, address = found
        words = _instead_of_number(link[1], title) or link[1]
        return f"[{words}]({address})" if address else words

    return _MARKDOWN_LINK.sub(replace, source.decode()).encode()


def _left_out(env: BuildEnvironment) -> dict[str, str]:
    return vars(env).get("edition", {}).get("left_out", {})


def _note_what_is_left_out(app: Sphinx, env: BuildEnvironment) -> list[str]:
    """Returns the pages that have to be written again."""
    state: dict[str, Any] = {}
    if edition := Edition.of(Path(app.srcdir)):
        here = set(env.found_docs)
        for page in env.found_docs:
            here |= {f"{page}#{anchor}" for anchor in env.metadata[page].get("myst_slugs", ())}
        state = {
            "left_out": {name: title for name, title in edition.titles.items() if name not in here},
            "full_book": edition.full_book,
            "numbers": {
                page: each[""][0] for page, each in env.toc_secnumbers.items() if each.get("")
            },
        }
    changed, vars(env)["edition"] = state != vars(env).get("edition", {}), state
    return list(env.found_docs) if changed else []


def _target(page: str, link: str) -> tuple[str, str]:
    """The page and the anchor to which a link on this page leads."""
    path, _, anchor = link.partition("#")
    path = posixpath.normpath(posixpath.join("/", posixpath.dirname(page), path))
    return re.sub(r"\.(ipynb|md|html)$", "", path[1:]), unquote(anchor)


def _look_up(env: BuildEnvironment, page: str, link: str) -> tuple[str, str] | None:
    """If the link's target is left out: its title, and its address in the full book if any."""
    target, anchor = _target(page, link)
    if not (title := _left_out(env).get(f"{target}#{anchor}") or _left_out(env).get(target)):
        return None
    if not (full_book := vars(env)["edition"]["full_book"]):
        return title, ""
    fragment = link.partition("#")[2] if ".html" in link else nodes.make_id(anchor)
    return title, f"{full_book}{target}.html" + (f"#{fragment}" if fragment else "")


def _instead_of_number(words: str, title: str) -> str | None:
    """The number of a chapter that is left out may now be another's."""
    return f"“{title}”" if not words or _NUMBER.fullmatch(words) else None


class _Links(SphinxPostTransform):
    default_priority = 5  # Before MyST looks for the targets, and warns.

    def run(self, **_: Any) -> None:
        if not _left_out(self.env):
            return
        for link in list(self.document.findall(addnodes.pending_xref)):
            if link["reftype"] in ("myst", "doc"):
                self._mend(link)
        for node in list(self.document.findall(nodes.raw)):
            node[:] = [nodes.Text(_HREF.sub(self._mend_html, node.astext()))]

    def _mend(self, link: addnodes.pending_xref) -> None:
        page, address = link.get("refdoc", self.env.docname), link["reftarget"]
        if link["refdomain"] == "doc":  # MyST has found the file.
            address = f"/{address}#{link['reftargetid'] or ''}"
        words, content = link.astext() if link["refexplicit"] else "", link[0].children
        numbers = vars(self.env)["edition"]["numbers"]
        if found := _look_up(self.env, page, address):
            title = _instead_of_number(words, found[0])
            text = nodes.inline("", "", *([nodes.Text(title)] if title else content))
            link.replace_self(nodes.reference("", "", text, refuri=found[1]) if found[1] else text)
        elif _NUMBER.fullmatch(words) and (number := numbers.get(_target(page, address)[0])):
            link[0][:] = [nodes.Text(re.sub(r"\d+", str(number), words))]

    def _mend_html(self, href: re.Match[str]) -> str:
        if not (found := _look_up(self.env, self.env.docname, html.unescape(href[1]))):
            return href[0]
        return f' href="{html.escape(found[1])}"' if found[1] else ""


def _remove_earlier_pages(app: Sphinx, _: Exception | None) -> None:
    """Sphinx would leave them in the site."""
    for page in (page for page in _left_out(app.env) if re.fullmatch(r"book/[\w/-]+", page)):
        for name in f"{page}.html", f"_sources/{page}.ipynb", f"_sources/{page}.md":
            Path(app.outdir, name).unlink(missing_ok=True)
