"""Takes a figure out of pyplot's hands, which would show it again at the end of the cell."""

import sys
from collections.abc import Callable
from typing import Any

from matplotlib.figure import Figure

_PYPLOT = "matplotlib.pyplot"  # It is slow to import, so only the reader's own code does that.
_DPI = 160


def figure_from(draw: Callable[[], object]) -> Figure:
    """The figure that `draw` returns, or else the one that it has drawn on with pyplot."""
    plt = sys.modules.get(_PYPLOT)
    drawn = _with_pyplot_muted(plt, draw) if plt else draw()
    if not plt and sys.modules.get(_PYPLOT):  # The drawing itself has imported it.
        sys.modules[_PYPLOT].close("all")
        return figure_from(draw)
    if not isinstance(figure := getattr(drawn, "figure", drawn), Figure):
        raise TypeError(
            f"the drawing must return a figure, or draw with pyplot, but gave {drawn!r}"
        )
    return figure


def release(figure: Figure) -> None:
    if figure.canvas.manager and (plt := sys.modules.get(_PYPLOT)):
        plt.close(figure)
        figure.set_dpi(max(figure.dpi, _DPI))


def _with_pyplot_muted(plt: Any, draw: Callable[[], object]) -> object:
    earlier = set(plt.get_fignums())
    current = plt.gcf() if earlier else None
    if earlier:
        plt.figure()  # Or else `plt.plot` would draw on the cell's own figure.
    show, plt.show = plt.show, lambda *_, **__: None
    try:
        drawn = draw()
        if not isinstance(drawn, Figure) and plt.get_fignums() and plt.gcf().axes:
            drawn = plt.gcf()
        if isinstance(drawn, Figure):
            release(drawn)
        return drawn
    finally:
        plt.show = show
        for number in set(plt.get_fignums()) - earlier:
            plt.close(number)
        if current and plt.fignum_exists(current.number):
            plt.figure(current.number)
