"""The Sphinx extension that turns plain notebooks into the book. `_config.yml` loads it."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

from .building import execution, folds, frames, glossary, left_out, numbering, search


def setup(app: Sphinx) -> dict[str, Any]:
    for name in ("lite", "presenting", "live.site", "exercises.extension"):
        app.setup_extension(f"bitretrieval.page.{name}")
    for part in (execution, folds, frames, glossary, left_out, numbering, search):
        part.connect(app)
    app.connect("config-inited", _add_static_files)
    app.connect("config-inited", _name_the_colour_mode)
    app.connect("html-page-context", _drop_thebe, priority=900)
    return {"parallel_read_safe": True, "parallel_write_safe": True}


def _add_static_files(app: Sphinx, config: Config) -> None:
    static = Path(__file__).parent / "building" / "static"
    config.html_static_path = [*config.html_static_path, str(static)]
    app.add_css_file("text.css")
    app.add_js_file("text.js", loading_method="defer")


def _name_the_colour_mode(_: Sphinx, config: Config) -> None:
    """Without one, the theme logs an error on every page."""
    config.html_context.setdefault("default_mode", "auto")


def _drop_thebe(_: Sphinx, page: str, template: str, context: dict[str, Any], tree: Any) -> None:
    """The book does not use Thebe, whose scripts the theme adds twice, which logs an error."""
    scripts = context.get("script_files", [])
    scripts[:] = [each for each in scripts if "thebe" not in repr(vars(each)).lower()]
