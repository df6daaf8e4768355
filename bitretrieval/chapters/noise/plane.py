"""LLL on a lattice in the plane, where every step can be drawn."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...arguments import Integers
from ...page.style import COLOURS, GREY, INK, MEASURED, PALE, needs_background, new_figure


def lll_in_the_plane(basis: ArrayLike) -> Iterator[tuple[str, Integers, Integers]]:
    """Each move, and the basis after it. In the last one, u is a shortest vector."""
    u, v = np.array(basis, dtype=np.int64)
    if u[0] * v[1] == u[1] * v[0]:
        raise ValueError("a basis needs two vectors that are not parallel")
    yield "start", u, v
    while True:
        if times := round(u @ v / (u @ u)):  # Gram–Schmidt, rounded to a whole number.
            v = v - times * u
            yield f"{'subtract' if times > 0 else 'add'} {abs(times)} × u", u, v
        if v @ v >= u @ u:
            return
        u, v = v, u
        yield "swap", u, v


def draw_plane_lll(basis: ArrayLike, step: int) -> Figure:
    """The lattice, and its basis after some moves. The view is fixed by the first basis."""
    moves = list(lll_in_the_plane(basis))
    move, u, v = moves[step]
    corners = np.array([corner for _, a, b in moves for corner in (a, b, 0 * a)])
    low, high = corners.min(axis=0) - 2, corners.max(axis=0) + 2
    grid = np.mgrid[low[0] : high[0] + 1, low[1] : high[1] + 1].reshape(2, -1).T
    weights = grid @ np.linalg.inv([u, v])
    figure, axes = new_figure(height=3.4, background=corners.tolist())
    axes.plot(*grid[np.isclose(weights, weights.round()).all(axis=1)].T, ".", color=GREY)
    axes.fill(*np.transpose([0 * u, u, u + v, v]), color=PALE, zorder=0)
    if step and move != "swap":
        axes.plot(*np.transpose([moves[step - 1][2], v]), ":", color=COLOURS[1])
    for name, tip, colour in ("$u$", u, MEASURED), ("$v$", v, COLOURS[1]):
        arrow = {"arrowstyle": "-|>", "color": colour, "lw": 2, "shrinkA": 0, "shrinkB": 0}
        axes.annotate("", tip, (0, 0), arrowprops=arrow)
        place = tip * (1 + 0.7 / np.linalg.norm(tip))
        axes.text(*place, name, color=colour, size=13, ha="center", va="center")
    axes.plot(0, 0, "o", color=INK, zorder=4)
    state = f"u = ({u[0]}, {u[1]}), v = ({v[0]}, {v[1]})".replace("-", "−")
    axes.set_title(f"{move}: {state}{'; done' * (step == len(moves) - 1)}")
    if needs_background(figure):
        axes.set(
            xlim=(low[0] - 0.5, high[0] + 0.5), ylim=(low[1] - 0.5, high[1] + 0.5), aspect="equal"
        )
        axes.locator_params(integer=True)
    return figure
