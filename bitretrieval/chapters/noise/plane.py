"""LLL on a lattice in the plane, where every step can be drawn."""

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...page.style import COLOURS, GREY, INK, MEASURED, PALE, needs_background, new_figure
from ...paper import lll_in_the_plane


def draw_plane_lll(basis: ArrayLike, step: int) -> Figure:
    """The lattice, and its basis after some moves. The view is fixed by the first basis."""
    moves = list(lll_in_the_plane(np.array(basis)))
    step = min(step, len(moves) - 1)  # A reader's version may take fewer.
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
