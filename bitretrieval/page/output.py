"""What a notebook puts on its page, in forms that both JupyterLab and the built book can show."""

import base64
import contextlib
import html
import inspect
import itertools
import json
import os
import re
import textwrap
from collections.abc import Iterator, Sequence
from contextvars import ContextVar
from typing import Any, NamedTuple, Protocol

from matplotlib.figure import Figure

from .pyplot_capture import release
from .raster import encode
from .scales import scales_of

BUILDING = "BITRETRIEVAL_BUILDING_BOOK"  # The book's build sets this for its kernels.
PIXELS_PER_INCH = 112

_MATHEMATICS = re.compile(r"\$([^$]+)\$")


class About(NamedTuple):
    """The words that go with a figure. They are the arguments of `show`."""

    caption: str
    alt: str
    number: int | None
    name: str
    question: str
    answer: str = ""


class LivePage(Protocol):
    """Takes the output of a cell that runs in the book's own page, where there is no IPython."""

    def add_output(self, formats: dict[str, Any]) -> None: ...
    def add_figure(self, figure: Any, about: About) -> None: ...


live_page: ContextVar[LivePage | None] = ContextVar("live_page", default=None)
_folded: ContextVar[list[dict[str, Any]] | None] = ContextVar("folded", default=None)


def say(markdown: Any) -> None:
    """Show Markdown, or a pandas table. An f-string keeps its numbers from going stale."""
    if hasattr(markdown, "_repr_html_"):
        display({"text/html": markdown._repr_html_(), "text/plain": repr(markdown)})
    else:
        text = inspect.cleandoc(markdown)
        display({"text/markdown": text, "text/plain": text})


@contextlib.contextmanager
def fold(title: str) -> Iterator[None]:
    """Gather what `say`, `show` and `listing` show into a note that the reader can open."""
    outputs: list[dict[str, Any]] = []
    token = _folded.set(outputs)
    try:
        yield
    finally:
        _folded.reset(token)
    # A blank line would end a block of HTML, and let Markdown read the rest.
    parts = [
        each.get("text/markdown") or re.sub(r"\n\s*\n", "\n", f"<div>{each['text/html']}</div>")
        for each in outputs
    ]
    start = f'<details class="note"><summary>{html.escape(one_line(title))}</summary>'
    plain = "\n\n".join([title, *(each["text/plain"] for each in outputs)])
    display({"text/markdown": "\n\n".join([start, *parts, "</details>"]), "text/plain": plain})


def listing(*functions: Any) -> None:
    """Show the source of functions, methods or classes, as it stands in their files."""
    for file, group in itertools.groupby(functions, lambda each: each.__module__):
        listed = list(group)
        source = "\n\n".join(textwrap.dedent(inspect.getsource(each)) for each in listed)
        fence = "`" * (3 + max(map(len, re.findall("`+", source)), default=0))
        text = f"{fence}python\n# From {file}\n{source}{fence}"
        if building():  # So that the page can put an edited listing in its place.
            names = html.escape(" ".join(each.__qualname__ for each in listed))
            marker = f'<div class="listing-of" data-module="{file}" data-names="{names}"></div>'
            text = f"{marker}\n\n{text}"
        display({"text/markdown": text, "text/plain": source})


def show(
    figure: Figure,
    *,
    caption: str,
    alt: str,
    number: int | None = None,
    name: str = "",
    question: str = "",
    answer: str = "",
) -> None:
    """Show a figure with its caption, and `alt` for readers who cannot see it.

    The caption is plain text, with mathematics between dollar signs. `number` is the figure's
    number in the paper, and `name` is for its link. Present puts the `question` to a class,
    and then gives the `answer`.
    """
    about = About(caption, alt, number, name, question, answer)
    release(figure)
    if page := live_page.get():
        page.add_figure(figure, about)
        return
    picture = still_picture(figure, alt)
    if building():
        show_in_book(picture, about)
    else:
        display({"text/html": picture, "text/plain": alt})
        say(caption_markdown(caption, number))


def show_in_book(content: str, about: About, kind: str = "") -> None:
    display({"text/html": figure_html(content, about, kind), "text/plain": about.alt})


def figure_html(content: str, about: About, kind: str = "") -> str:
    caption = html.escape(one_line(about.caption))
    legend = _title(about.number) + _MATHEMATICS.sub(r'<span class="math">\\(\1\\)</span>', caption)
    name = about.name or (about.alt if about.number is None else str(about.number))
    words = re.findall("[a-z0-9]+", name.lower())[: None if about.name else 4]
    texts = {"question": about.question, "answer": about.answer}
    slide = "".join(f' data-{k}="{html.escape(one_line(v))}"' for k, v in texts.items() if v)
    return (
        f'<figure class="book-figure {kind}" id="{"-".join(["fig", *words])}"{slide}'
        + (' data-state="stored"' if kind else "")
        + f">{content}<figcaption>{legend}</figcaption></figure>"
    )


def caption_markdown(caption: str, number: int | None) -> str:
    """Colab typesets mathematics in Markdown, but not in HTML. All the rest stays text."""
    parts = _MATHEMATICS.split(one_line(caption))
    parts[::2] = [re.sub(r"[!-/:-@[-`{-~]", lambda c: f"&#{ord(c[0])};", p) for p in parts[::2]]
    parts[1::2] = [f"${formula}$".replace("<", r"\lt ") for formula in parts[1::2]]
    return _title(number) + "".join(parts)


def building() -> bool:
    return bool(os.environ.get(BUILDING))


def display(formats: dict[str, Any]) -> None:
    if (outputs := _folded.get()) is not None:
        if not {"text/markdown", "text/html"} & formats.keys():
            raise ValueError("a fold holds text, tables and still figures, but no live figure")
        outputs.append(formats)
        return
    if page := live_page.get():
        page.add_output(formats)
        return
    # Imported late, because `reproduce` draws the chapters' figures without IPython.
    from IPython.display import display

    display(formats, raw=True)


def data_address(image: bytes) -> str:
    """An address that holds the image itself."""
    return f"data:image/webp;base64,{base64.b64encode(image).decode()}"


def still_picture(figure: Figure, alt: str) -> str:
    address = data_address(encode(figure))
    return picture_html(figure.get_size_inches().tolist(), address, alt, [scales_of(figure)])


def picture_html(
    inches: Sequence[float], address: str, alt: str, scales: Sequence[Any] = ()
) -> str:
    """An image whose size is known before it loads, so that the page does not jump."""
    width, height = (round(side * PIXELS_PER_INCH) for side in inches)
    size = f"--width: {width}px; --aspect: {width / height:.4f}"
    return (
        f'<div class="picture" style="{size}" data-scales="{html.escape(json.dumps(scales))}">'
        f'<img src="{address}" alt="{html.escape(one_line(alt))}" '
        f'width="{width}" height="{height}" style="max-width: 100%; height: auto"></div>'
    )


def _title(number: int | None) -> str:
    return "" if number is None else f"<strong>The paper’s Fig. {number:d}, redone.</strong> "


def one_line(text: str) -> str:
    return " ".join(text.split())
