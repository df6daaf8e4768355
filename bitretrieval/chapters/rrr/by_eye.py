"""RRR on cases small enough to follow by eye: in the plane, and on eleven signs."""

import functools

import numpy as np
from matplotlib.collections import PolyCollection
from matplotlib.figure import Figure

from ... import autocorrelation
from ...arguments import Vector
from ...page.style import (
    GAP,
    GREY,
    INK,
    ITERATE,
    PALE,
    SET_A,
    SET_B,
    SOLUTION,
    needs_background,
    new_figure,
    stems,
)
from ...projections import Magnitudes, alternating_step, project_signs, rrr_step, rrr_trajectory
from ...study.runs import hadamard_problem
from .near_corner import draw_handle, name_point

# Signs on which alternating projections stall, for the Hadamard instance of their length.
STALLED = np.array([1, 1, -1, 1, -1, -1, 1, -1, 1, -1, 1])
# The plane's B. Its A is the horizontal axis, so only the last point is a solution.
_POINTS = np.array([[-2.3, -1.7], [-1.3, -0.8], [0, -0.4], [1.9, -1.5], [1.3, 0]])
_START = np.array([-2.9, -1.1])


def _nearest_point(x: Vector) -> Vector:
    return _POINTS[np.linalg.norm(_POINTS - x, axis=1).argmin()]


def _onto_axis(x: Vector) -> Vector:
    return x * [1, 0]


@functools.cache
def _cell(index: int) -> Vector:
    """The polygon that rounds to one point of B: a large square, cut along each bisector."""
    own, corners = _POINTS[index], 9.0 * np.array([[1, 1], [-1, 1], [-1, -1], [1, -1]])
    for other in np.delete(_POINTS, index, axis=0):
        beyond, kept = (corners - (own + other) / 2) @ (other - own), []
        for k in range(len(corners)):
            if (beyond[k - 1] > 0) != (beyond[k] > 0):
                share = beyond[k] / (beyond[k] - beyond[k - 1])
                kept.append(corners[k] + share * (corners[k - 1] - corners[k]))
            if beyond[k] <= 0:
                kept.append(corners[k])
        corners = np.array(kept)
    return corners


def paths_in_plane(beta: float, start: Vector = _START, steps: int = 600) -> tuple[Vector, Vector]:
    """From one start: each point that alternating projections visit, and each iterate of RRR."""
    alternating, rrr = [start, _nearest_point(start)], [start]
    for _ in _POINTS:
        s = alternating[-1]
        alternating += [_onto_axis(s), alternating_step(s, _onto_axis, _nearest_point)]
    for _ in range(steps):
        rrr.append(rrr_step(rrr[-1], _onto_axis, _nearest_point, beta))
        if abs(rrr[-1] - rrr[-2]).max() < 1e-7:
            break
    return np.array(alternating), np.array(rrr)


def draw_paths(beta: float, x1: float = _START[0], x2: float = _START[1]) -> Figure:
    """Both methods, over the cells into which rounding to the nearest point cuts the plane."""
    start = np.array([x1, x2], dtype=float)
    alternating, rrr = paths_in_plane(beta, start)
    figure, axes = new_figure(height=4.8)
    axes.plot(*alternating.T, color=GREY, linewidth=3, alpha=0.6)
    axes.plot(*rrr.T, "o-", color=ITERATE, linewidth=1, markersize=3.5)
    axes.plot(*_POINTS.T, "s", color=SET_B, markersize=9)
    axes.plot(*np.transpose([rrr[-1], _nearest_point(rrr[-1])]), ":", color=ITERATE, linewidth=1)
    name_point(axes, rrr[-1], "at rest", (26, 8))
    draw_handle(axes, start, "start", away_from=np.add(start, (0.5, 1)))
    stalled = alternating[-1, 1] != 0
    name_point(axes, alternating[-1], "stalled" * int(stalled), (0, -15))
    axes.set_title(f"Alternating projections {'stall' if stalled else 'succeed'}", color=GREY)
    verdict = "fails" if _nearest_point(rrr[-1])[1] else "succeeds"
    axes.set_title(f"RRR {verdict}", color=ITERATE, loc="right")
    if needs_background(figure):
        cells = [_cell(index) for index in range(len(_POINTS))]
        axes.add_collection(PolyCollection(cells, facecolor="none", edgecolor=PALE))
        axes.fill(*cells[-1].T, color=SOLUTION, alpha=0.12, linewidth=0)
        axes.axhline(0, color=SET_A, linewidth=2.5)
        name_point(axes, _POINTS[-1], "solution", (32, -11))
        name_point(axes, (-3.3, 0), "$A$", (0, 10))
        name_point(axes, _POINTS[3], "$B$", (14, 0))
        axes.set(xlim=(-3.5, 2.9), ylim=(-2.3, 4.7), aspect="equal")
        axes.set_axis_off()
    return figure


def draw_tiny_run(step: int, beta: float = 0.3) -> Figure:
    """Above, x with its two candidates. Below, the autocorrelation of the guess p_B."""
    problem, k = hadamard_problem(len(STALLED)), np.arange(len(STALLED))
    x = rrr_trajectory(problem, 0.4 * STALLED, beta, step, linger=step).iterates[step]
    p_b = project_signs(x)
    p_a = Magnitudes.of(problem).project(2 * p_b - x)

    figure, (tally, lags) = new_figure(2, height=4.2, height_ratios=[3, 1])
    stems(tally, k[p_b != STALLED], -2, 2, PALE, alpha=0.6, linewidth=27)
    stems(tally, k, 0, x, ITERATE, linewidth=16, alpha=0.75, zorder=1)
    stems(tally, k, p_b, p_a, GAP, linewidth=2.5)
    tally.plot(p_b, "s", color=SET_B, markersize=9)
    tally.plot(p_a, "o", color=SET_A, markersize=5)
    verdict = "the signs are a solution" if problem.accepts(p_b) else "the signs are wrong"
    tally.set_title(f"Gap {np.linalg.norm(p_a - p_b):.2f}: {verdict}")
    lags.plot(k[1:], autocorrelation(p_b)[1:], "s", color=SET_B)
    if needs_background(figure):
        tally.axhline(0, color=INK, linewidth=0.8)
        tally.set(xlim=(-0.6, k[-1] + 0.6), ylim=(-1.9, 1.9), xticks=k, yticks=[-1, 0, 1])
        tally.set(xlabel="position $k$", ylabel="entry")
        key = {"▮ $x$": ITERATE, "■ $p_B$": SET_B, "● $p_A$": SET_A}
        for place, (name, colour) in enumerate(key.items()):
            tally.text(1.5 * place + 2, -1.75, name, color=colour)
        lags.axhline(-1, color=SET_A, linewidth=1)
        lags.set(xlim=tally.get_xlim(), ylim=(-7, 5), xticks=k[1:], yticks=[-5, -1, 3])
        lags.set(xlabel="lag $k$", ylabel="$a_k$ of $p_B$")
    return figure
