"""The one style of every figure: safe for colour-blind readers, and legible on a phone."""

import io
from collections.abc import Iterable, Mapping
from typing import Any

import matplotlib
import numpy as np
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.rcsetup import cycler
from numpy.typing import ArrayLike

from ..study import Estimate
from .figure_cache import cached_or_new
from .figure_cache import needs_background as needs_background

# Okabe and Ito's palette, with a redder red. Figures use the names below, which give the meaning.
BLUE, ORANGE, GREEN, RED = "#0072B2", "#E69F00", "#009E73", "#CC3311"
PURPLE, SKY, GREY, PALE, INK = "#CC79A7", "#56B4E9", "#767676", "#DDDDDD", "#111111"

PLUS, MINUS = BLUE, ORANGE  # The signs +1 and −1, or the bits that stand for them.
SET_A = PURPLE  # The magnitudes, the set A that has them, and p_A.
SET_B = "#7A4A12"  # Brown: the set B of all signs, and p_B.
ITERATE = INK  # The point x, and its path.
SOLUTION = GREEN  # Also whatever fits the data, or is accepted.
GAP = WRONG = RED  # The gap from p_B to p_A; whatever misses the data, or is pruned.
MEASURED = "#332288"  # Indigo: what was measured or computed here, if it is none of the above.
PAPER_VALUE = INK  # Always dashed, or an open star.
GUIDE = GREY  # A prediction, a fit or a level to compare with.

# Series that a legend names: Paul Tol's indigo, teal, olive and wine, then sky blue and grey.
COLOURS = (MEASURED, "#44AA99", "#999933", "#882255", SKY, GREY)
MARKERS = ("o", "s", "^", "D", "v", "P")
SIGNS = LinearSegmentedColormap.from_list("signs", [MINUS, "white", PLUS])
PATTERN = "magma"  # A diffraction pattern: strong beams are bright on black.

# At this width, the smallest type (10 points) is 11 pixels high on a 400-pixel screen.
WIDTH = 5.0
DPI = 160

_FAR = 1e15  # The open end of an interval runs off the axes.
_PAPER: dict[str, Any] = {"color": PAPER_VALUE, "linewidth": 1.2, "zorder": 3}
_SETTINGS: dict[Any, Any] = {
    "axes.facecolor": "white",
    "axes.prop_cycle": cycler(color=COLOURS),
    "axes.spines.right": False,
    "axes.spines.top": False,
    "axes.titlelocation": "left",
    "axes.titlesize": 11,
    "axes.titley": 1,  # Finding a place for each title takes a quarter of the time of a frame.
    "errorbar.capsize": 2,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "figure.labelsize": 11,
    "figure.titlesize": 11,
    "font.size": 11,
    "grid.color": PALE,
    "legend.columnspacing": 1.2,
    "legend.edgecolor": "none",
    "legend.fontsize": 10,
    "legend.framealpha": 0.85,
    "legend.handlelength": 1.6,
    "legend.handletextpad": 0.5,
    "legend.labelspacing": 0.3,
    "lines.linewidth": 1.6,
    "lines.markersize": 5,
    "xtick.labelsize": 10,
    "ytick.labelsize": 10,
}


class _SelfShowingFigure(Figure):
    """Without pyplot, Jupyter would print a figure's name instead of drawing it."""

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        png = io.BytesIO()
        self.savefig(png, format="png")
        return png.getvalue(), {"width": round(100 * self.get_figwidth())}


def new_figure(
    rows: int = 1, columns: int = 1, height: float = 3.6, background: object = None, **layout: Any
) -> tuple[Figure, Any]:
    """A figure and its axes, as from `pyplot.subplots`, but unknown to pyplot, so it cannot leak.

    `height` is in inches, and `layout` goes to `Figure.subplots`. In an explorer every frame
    gets the same figure, as good as new. `background` is whatever the part of the drawing under
    `needs_background` depends on.
    """

    def make() -> tuple[Figure, Any]:
        matplotlib.rcParams.update(_SETTINGS)
        figure = _SelfShowingFigure((WIDTH, height), DPI, facecolor="white", layout="constrained")
        FigureCanvasAgg(figure)
        return figure, figure.subplots(rows, columns, **layout)

    return cached_or_new((rows, columns, height, layout), background, make)


def series(index: int) -> dict[str, Any]:
    """The colour and marker of one data series, so that colour is never the only cue."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def draw_estimates(
    axes: Axes, estimates: Mapping[Any, Estimate], label: str | None = None, **style: Any
) -> None:
    """A marker and a bar at each x. The marker is hollow where the value is only a lower bound."""
    x = np.array(list(estimates), dtype=float)
    value, low, high, bound = np.array(
        [[each.value, each.low, each.high, each.at_least] for each in estimates.values()]
    ).T
    style.setdefault("linestyle", "")
    (line,) = axes.plot(x, value, label=label, **style)
    colour, hollow = line.get_color(), bound > 0
    axes.vlines(x, np.maximum(low, -_FAR), np.minimum(high, _FAR), color=colour, linewidth=1)
    axes.plot(x[hollow], value[hollow], ls="", marker=line.get_marker(), color=colour, mfc="white")


def stems(axes: Axes, x: Any, low: Any, high: Any, colour: Any, **style: Any) -> None:
    """As `vlines`, in a fraction of its time, for axes whose limits are fixed."""
    ends = np.stack(np.broadcast_arrays(x, low, x, high), axis=-1).reshape(-1, 2, 2)
    axes.add_collection(LineCollection([*ends], colors=colour, **style), autolim=False)


def plain_ticks(axis: Axis, values: Iterable[float]) -> None:
    """Label a logarithmic axis at these values alone, as ordinary numbers."""
    axis.set_ticks(ticks := list(values), [f"{tick:,g}" for tick in ticks])
    axis.set_ticks([], minor=True)


def paper_curve(axes: Axes, x: ArrayLike, y: ArrayLike, label: str | None = "paper") -> Line2D:
    """Draw a law that the paper states, as a black dashed line."""
    return axes.plot(x, y, linestyle="--", label=label, **_PAPER)[0]


def paper_level(
    axes: Axes, value: float, label: str | None = "paper", *, vertical: bool = False
) -> Line2D:
    """Draw a value that the paper states, as a black dashed line across the axes."""
    line = axes.axvline if vertical else axes.axhline
    return line(value, linestyle="--", label=label, **_PAPER)


def paper_point(axes: Axes, x: ArrayLike, y: ArrayLike, label: str | None = "paper") -> Line2D:
    """Draw points that the paper states, as open black stars."""
    return axes.plot(x, y, "*", markersize=12, markerfacecolor="none", label=label, **_PAPER)[0]
