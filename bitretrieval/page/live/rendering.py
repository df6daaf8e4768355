"""What a cell that has run in the page shows: its value, its Markdown and its errors."""

import base64
import functools
import html
import io
import linecache
import re
import traceback
from typing import Any

from matplotlib.figure import Figure
from PIL import Image

from ..output import picture_html

_DPI = 160
_MOST_PLACES = 3
_LONGEST_MESSAGE = 600


def formats_of(value: Any) -> dict[str, str]:
    """The forms in which the last expression of a cell can be shown."""
    formats = {"text/plain": repr(value)}
    if isinstance(value, Figure):
        return formats | {"text/html": _cropped(value)}
    for kind in () if isinstance(value, type) else ("html", "markdown"):
        if isinstance(text := getattr(value, f"_repr_{kind}_", lambda: None)(), str):
            formats[f"text/{kind}"] = text
    return formats


def _cropped(figure: Figure) -> str:
    """As Jupyter shows a figure: with whatever sticks out of it, and without its margins."""
    figure.savefig(png := io.BytesIO(), format="png", bbox_inches="tight", dpi=_DPI)
    inches = [side / _DPI for side in Image.open(png).size]
    address = f"data:image/png;base64,{base64.b64encode(png.getvalue()).decode()}"
    return picture_html(inches, address, "The figure that the cell made")


def with_html(formats: dict[str, Any]) -> dict[str, Any]:
    """The page can show HTML and plain text, so Markdown gains an HTML form."""
    if "text/markdown" in formats and "text/html" not in formats:
        return formats | {"text/html": _markdown().render(formats["text/markdown"])}
    return formats


@functools.cache
def _markdown() -> Any:
    from markdown_it import MarkdownIt
    from mdit_py_plugins.dollarmath import dollarmath_plugin

    def for_mathjax(formula: str, options: dict[str, bool]) -> str:
        return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(html.escape(formula))

    parser = MarkdownIt("commonmark").enable("table").use(dollarmath_plugin, renderer=for_mathjax)
    link = parser.normalizeLink
    vars(parser)["normalizeLink"] = lambda url: link(_page_address(url))
    return parser


def _page_address(url: str) -> str:
    return url if ":" in url else url.replace(".ipynb", ".html").replace(".md", ".html")


def short_error(error: BaseException, this_cell: str) -> str:
    """The message, and the lines of the reader's own code that led to it."""
    places = [
        (frame.filename, frame.lineno, frame.line)
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    message = "".join(traceback.format_exception_only(error)).strip()
    if isinstance(error, SyntaxError):
        places.append((error.filename or "", error.lineno, error.text))
        message = f"{type(error).__name__}: {error.msg}"
        if re.match(r"\s*[%!]", error.text or ""):
            message += ". Lines that begin with % or ! work only in a notebook"
    lines = [
        f"Line {number} of {_place(file, this_cell)}: {(text or '').strip()}"
        for file, number, text in dict.fromkeys(places)
        if file.startswith(("<cell ", "<the listing "))
    ]
    return "\n".join([message[:_LONGEST_MESSAGE], *lines[-_MOST_PLACES:]])


def cell_name(file: str) -> str:
    """A page does not number its cells."""
    first = next(filter(None, map(str.strip, linecache.getlines(file))), "")
    return f"the cell that begins “{first if len(first) <= 40 else first[:39] + '…'}”"


def _place(file: str, this_cell: str) -> str:
    if file == this_cell:
        return "this cell"
    return cell_name(file) if file.startswith("<cell ") else file[1:-1]
