"""The Sphinx extension that gives each page its scripts, and each notebook's page its cells."""

import ast
import importlib.metadata
import json
import re
import zipfile
from collections import Counter
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.util.osutil import relative_uri

from ..lite import runtime

_STATIC = Path(__file__).parent / "static"
_FOLDER = "live"  # In the site's _static.
# Modules do not load from disk, so these become one classic script, in this order.
_SCRIPTS = (
    *("elements", "storage", "transports", "python", "controls", "pointer", "links", "full-screen"),
    *("readout", "figure", "edits", "notebook", "editor", "effects", "cells", "starting", "main"),
)
_STYLES = ("figures.css", "cells.css")
_FIGURE_NAME = re.compile(r'(?<= id=")fig(-[a-z0-9]+)*(?=")')
_MARKDOWN = ("markdown-it-py", "mdurl", "mdit-py-plugins")


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("config-inited", _retire_old_script)
    app.connect("config-inited", _free_the_arrow_keys)
    app.connect("builder-inited", _add_static_files)
    app.connect("doctree-read", _mark_cells)
    app.connect("doctree-read", _number_namesakes)
    app.connect("doctree-resolved", _embed_notebook)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _retire_old_script(_: Sphinx, config: Config) -> None:
    """Copies of the book up to version 0.2.0 have their own, which would fight over the sliders."""
    names = [each if isinstance(each, str) else each[0] for each in config.html_js_files]
    files = zip(config.html_js_files, names, strict=True)
    config.html_js_files = [file for file, name in files if name != "explorer.js"]


def _free_the_arrow_keys(_: Sphinx, config: Config) -> None:
    """The theme would turn the page, and so end Python, when one just misses a slider."""
    config.html_theme_options.setdefault("navigation_with_keys", False)


def _add_static_files(app: Sphinx) -> None:
    if app.builder.format != "html":
        return
    folder = Path(app.outdir) / "_static" / _FOLDER
    folder.mkdir(parents=True, exist_ok=True)
    scripts = "\n".join((_STATIC / f"{name}.js").read_text("utf-8") for name in _SCRIPTS)
    (folder / "page.js").write_text(f'"use strict";\n(() => {{\n{scripts}}})();\n', "utf-8")
    for name in (*_STYLES, "worker.js", "sitecustomize.py"):
        (folder / name).write_bytes((_STATIC / name).read_bytes())
    _pack_markdown(folder / "markdown.zip")
    (folder / "host.js").write_text(
        "// `bitretrieval book --serve` puts its own in place of this.\n"
    )
    for name in ("host.js", "page.js"):
        app.add_js_file(f"{_FOLDER}/{name}", loading_method="defer", priority=550)
    for name in _STYLES:
        app.add_css_file(f"{_FOLDER}/{name}", priority=900)  # After those of an old copy.


def _pack_markdown(path: Path) -> None:
    """The parser that the build uses, for cells that `say` something. Pyodide has none."""
    with zipfile.ZipFile(path, "w") as archive:
        for file in (file for name in _MARKDOWN for file in importlib.metadata.files(name) or ()):
            if file.suffix == ".py" or file.name.startswith("LICEN"):
                entry = zipfile.ZipInfo(file.as_posix())
                archive.writestr(entry, file.read_binary(), zipfile.ZIP_DEFLATED)


def _cells(app: Sphinx, page: str) -> list[dict[str, Any]]:
    path = Path(app.env.doc2path(page))
    return [
        {
            "type": cell["cell_type"],
            "source": "".join(cell["source"]),
            "tags": cell["metadata"].get("tags", []),
        }
        for cell in (json.loads(path.read_bytes())["cells"] if path.suffix == ".ipynb" else [])
    ]


def _mark_cells(app: Sphinx, tree: nodes.document) -> None:
    """Number the code cells, and leave out the code that tells a reader nothing."""
    cells = _cells(app, app.env.docname)
    for node in list(tree.findall(nodes.container)) if cells else ():
        if node.get("nb_element") == "cell_code":
            node["classes"].append(f"cell-{node['cell_index']}")
            cell = cells[node["cell_index"]]
            drawn = any('class="book-figure' in raw.astext() for raw in node.findall(nodes.raw))
            prose = "hide-input" in cell["tags"] and "say(" in cell["source"] and not drawn
            if prose or _only_imports_or_lists(cell["source"]):
                node.attributes.pop("hide_mode", None)
                node[:] = [each for each in node if "cell_input" not in each["classes"]]


def _only_imports_or_lists(source: str) -> bool:
    try:
        body = ast.parse(source).body
    except SyntaxError:  # IPython's own syntax.
        return False
    return bool(body) and all(
        isinstance(each, ast.Import | ast.ImportFrom) or ast.unparse(each).startswith("listing(")
        for each in body
    )


def _number_namesakes(_: Sphinx, tree: nodes.document) -> None:
    """Two figures from one drawing need two links."""
    seen = Counter[str]()

    def numbered(name: re.Match[str]) -> str:
        seen[name[0]] += 1
        return name[0] if seen[name[0]] == 1 else f"{name[0]}-{seen[name[0]]}"

    for node in list(tree.findall(nodes.raw)):
        if "book-figure" in node.astext():
            node[:] = [nodes.Text(_FIGURE_NAME.sub(numbered, node.astext()))]


def _embed_notebook(app: Sphinx, tree: nodes.document, page: str) -> None:
    if app.builder.format == "html" and (cells := _cells(app, page)):
        here, shared = app.builder.get_target_uri(page), runtime.addresses()
        addresses = {
            "pyodide": shared["pyodide"],
            "library": shared["bitretrieval"],
            "tqdm": shared["tqdm"],
            "markdown_it": f"_static/{_FOLDER}/markdown.zip",
            "worker": f"_static/{_FOLDER}/worker.js",
        }
        for name, address in addresses.items():
            addresses[name] = address if "://" in address else relative_uri(here, address)
        data = json.dumps({"cells": cells, "addresses": addresses}).replace("<", "\\u003c")
        markup = f'<script type="application/json" id="notebook-data">{data}</script>'
        tree.append(nodes.raw("", markup, format="html"))
