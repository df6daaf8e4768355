"""The Sphinx extension that lets a reader open each chapter as a notebook.

It builds a JupyterLite site in `lite/`, beside the pages, and puts a button under each title.
"""

import html
import shutil
from pathlib import Path
from typing import Any
from urllib.parse import quote

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config
from sphinx.environment import BuildEnvironment
from sphinx.util import logging
from sphinx.util.osutil import relative_uri

from ..building.left_out import without_dead_links
from . import launch, runtime, site

_BUTTON = """\
<div class="run-in-browser">
<a href="{address}" target="_blank" title="JupyterLite, in your browser: nothing to install"
>Open as a notebook</a>
<p role="alert" hidden>A browser will not start Python for a page that was opened from disk.
Read the book from a web server instead. To start one on this computer, run <code>make serve</code>
in the project’s folder, or <code>bitretrieval book DIR --serve</code> for a copy of the book, or
<code>python -m http.server -b 127.0.0.1</code> in the folder that holds
<code>index.html</code>.</p>
</div>"""

_log = logging.getLogger(__name__)


def setup(app: Sphinx) -> dict[str, Any]:
    # Changing this rewrites every page, with or without its button.
    app.add_config_value("run_in_browser", site.can_be_built(), "html")
    app.connect("config-inited", _add_static_files)
    app.connect("config-inited", launch.offer_what_can_work)
    app.connect("doctree-resolved", _add_button)
    app.connect("html-page-context", launch.explain_colab, priority=900)
    app.connect("build-finished", _build_site)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_static_files(app: Sphinx, config: Config) -> None:
    runtime.given_folder()  # A wrong one should fail now, not after every notebook has run.
    config.html_static_path = [*config.html_static_path, str(Path(__file__).parent / "static")]
    app.add_css_file("run-in-browser.css")
    app.add_js_file("run-in-browser.js")


def _source(env: BuildEnvironment, page: str) -> str:
    return Path(env.doc2path(page, base=False)).as_posix()


def _add_button(app: Sphinx, tree: nodes.document, page: str) -> None:
    source = _source(app.env, page)
    if app.config.run_in_browser and app.builder.format == "html" and source.endswith(".ipynb"):
        opener = relative_uri(app.builder.get_target_uri(page), f"{runtime.FOLDER}/lab/index.html")
        markup = _BUTTON.format(address=html.escape(f"{opener}?path={quote(source)}"))
        title = tree.next_node(nodes.title)
        parent, place = (title.parent, title.parent.index(title) + 1) if title else (tree, 0)
        parent.insert(place, nodes.raw("", markup, format="html"))


def _build_site(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    folder, pyodide = Path(app.outdir) / runtime.FOLDER, runtime.given_folder()
    if app.config.run_in_browser:
        site.build(folder, _shown_files(app), pyodide)
    else:
        shutil.rmtree(folder, ignore_errors=True)
        runtime.publish(folder, pyodide)
        if not site.can_be_built():
            _log.info("To open the chapters as notebooks, install the extra `book` again.")
    _log.info("In a browser, Pyodide will come from %s", "the site" if pyodide else runtime.ONLINE)


def _shown_files(app: Sphinx) -> dict[str, bytes]:
    """Only what the book shows: a lecturer's folder may also hold the answers to an exam."""
    names = [*(_source(app.env, page) for page in app.env.found_docs), *app.env.images]
    root = Path(app.srcdir)
    inside = [name for name in names if not name.startswith(("_build", "..", "/"))]
    files = {name: (root / name).read_bytes() for name in inside if (root / name).is_file()}
    return {name: without_dead_links(app.env, name, data) for name, data in files.items()}
