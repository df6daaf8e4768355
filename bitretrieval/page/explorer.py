"""The one mechanism behind every slider in the book.

Under a kernel an explorer is made of ipywidgets. The built book holds frames that were drawn in
advance, until the reader touches it and `page/live` starts computing them in the browser.
"""

import html
from collections.abc import Callable
from typing import Any

from . import output
from .controls import Control, Drag, Slider, Steps
from .frames import Explorer
from .stored import stored_frames

__all__ = ["Explorer", "Slider", "Steps", "explore"]


def explore(
    draw: Callable[..., Any],
    /,
    *,
    caption: str,
    alt: str,
    number: int | None = None,
    name: str = "",
    question: str = "",
    answer: str = "",
    pointer: Drag | None = None,
    **controls: Control,
) -> None:
    """Show `draw(**values)` under one control for each keyword. The rest is as for `show`.

    `draw` returns a figure, or draws with pyplot. It is quickest if it begins with `new_figure`,
    or updates the animated artists of a figure of its own.
    """
    explorer = Explorer(draw, controls, alt, pointer)
    about = output.About(caption, alt, number, name or _name_of(draw), question, answer)
    if page := output.live_page.get():
        page.add_figure(explorer, about)
    elif output.building():
        output.show_in_book(stored_frames(explorer), about, "explorer")
    else:
        from IPython.display import display

        from .widgets import widget  # The page's Python has no ipywidgets.

        display(widget(explorer))
        # An image widget has no alt text, and JupyterLab cannot show one that has a tooltip.
        described = f'<span role="img" aria-label="{html.escape(explorer.alt)}"></span>'
        output.display({"text/html": described, "text/plain": explorer.alt})
        output.say(output.caption_markdown(caption, number))


def _name_of(draw: Any) -> str:
    """`draw_whole_run` gives "whole_run", also from inside a partial or a lambda."""
    draw = getattr(draw, "func", draw)
    draw = getattr(draw, "__self__", draw)
    name = getattr(draw, "__name__", type(draw).__name__)
    if name == "<lambda>":
        name = next((each for each in draw.__code__.co_names if each.startswith("draw_")), "")
    return name.removeprefix("draw_")
