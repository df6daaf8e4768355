"""Sequences drawn as rings of beads."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ... import autocorrelation
from ...arguments import Integers
from ...page.style import (
    GREY,
    INK,
    MEASURED,
    MINUS,
    PALE,
    PLUS,
    SOLUTION,
    WRONG,
    needs_background,
    new_figure,
    stems,
)
from ...study.estimate import number


def draw_turned_ring(s: Integers, k: int) -> Figure:
    """A ring against its copy turned by k places, above the autocorrelation so far."""
    n, copy, a = len(s), np.roll(s, k), autocorrelation(s)
    figure, (rings, values) = new_figure(2, height=4.7, height_ratios=[5, 2], background=s.tolist())
    places = _draw_beads(rings, copy, radius=0.74, area=170, first=k)
    for which, marker, colour in (s == copy, "$=$", SOLUTION), (s != copy, r"$\neq$", WRONG):
        at = 0.97 * places[which]
        rings.plot(at.real, at.imag, ls="", marker=marker, color=colour, ms=8, mew=0.3)
    agree = (s == copy).sum()
    _write(rings, 0, f"{agree} agree\n{n - agree} differ\nsum {number(a[k])}", INK)
    stems(values, range(k + 1), 0, a[: k + 1], [PALE] * k + [MEASURED], lw=230 / n)
    for lag, value in enumerate(a[: k + 1]):
        values.text(
            lag, value, number(value), size=10, ha="center", va="top" if value < 0 else "bottom"
        )
    if needs_background(figure):
        _draw_beads(rings, s, radius=1.25, area=330)
        values.axhline(0, color=GREY, linewidth=0.6)
        values.set(
            xlim=(-0.6, n - 0.4), ylim=(a.min() - 0.5 * n, 1.4 * n), xticks=range(n), yticks=[]
        )
        values.set(xlabel="lag $k$", ylabel="$a_k$")
    return figure


def draw_necklaces(sequences: dict[str, Integers]) -> Figure:
    """Rings side by side, with a chord between every two beads of the rarer sign."""
    figure, panels = new_figure(1, len(sequences), height=2.8)
    for axes, (title, s) in zip(panels, sequences.items(), strict=True):
        places = _draw_beads(axes, s, radius=1, area=220, first=None)
        rare = places[s * s.sum() < 0]
        for ends in np.transpose(np.triu_indices(len(rare), 1)):
            axes.plot(rare[ends].real, rare[ends].imag, color=GREY, linewidth=1, zorder=0)
        for k, place in enumerate(places):
            _write(axes, 1.3 * place, str(k), GREY)
        axes.set_title(title, loc="center")
    return figure


def _draw_beads(
    axes: Axes, s: Integers, radius: float, area: int, first: int | None = 0
) -> NDArray:
    """Beads clockwise from the top, of which `first` is square. Returns their directions."""
    places = 1j * np.exp(-2j * np.pi * np.arange(len(s)) / len(s))
    square = np.arange(len(s)) == first
    for which, marker in (square, "s"), (~square, "o"):
        at = radius * places[which]
        axes.scatter(at.real, at.imag, area, np.where(s > 0, PLUS, MINUS)[which], marker=marker)
    for sign, marker, colour in (1, "+", "white"), (-1, "_", INK):
        at = radius * places[s == sign]
        axes.plot(at.real, at.imag, marker, color=colour, ms=area**0.5 / 2, mew=1.5)
    axes.set(xlim=(-1.45, 1.45), ylim=(-1.45, 1.45), aspect=1)
    axes.set_axis_off()
    return places


def _write(axes: Axes, at: complex, text: str, colour: str) -> None:
    axes.text(at.real, at.imag, text, color=colour, ha="center", va="center")
