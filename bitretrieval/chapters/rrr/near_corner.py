"""What the reader drags: a point and its projections, one step, and a near miss."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import ArrayLike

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
)
from ...projections import project_signs, rrr_step

# With two signs B is four corners. A circle through one of them stands in for the torus.
_CORNERS = np.array([[-1.0, 1], [1, 1], [1, -1], [-1, -1]])
_CENTRE = np.array([0.3, 0.5])
_RADIUS = float(np.linalg.norm(_CORNERS[0] - _CENTRE))

_WALL = 1.5  # How far the corner's cell reaches towards A.
_STEPS = 30
_PARTS: dict[str, dict[str, Any]] = {
    "$x_A$": {"color": SET_A, "linestyle": "-"},
    "$x_d$": {"color": GAP, "linestyle": "--"},
    r"$x_\perp$": {"color": GREY, "linestyle": ":"},
}


def onto_circle(x: Vector) -> Vector:
    angle = np.arctan2(*(x - _CENTRE)[::-1])
    return _CENTRE + _RADIUS * np.array([np.cos(angle), np.sin(angle)])


def draw_projections(x1: float, x2: float) -> Figure:
    """A point, and the nearest point of each set."""
    x = np.array([x1, x2], dtype=float)
    figure, axes = new_figure(height=3.6)
    for nearest, name, colour in (onto_circle(x), "A", SET_A), (project_signs(x), "B", SET_B):
        draw_arrow(axes, x, nearest, colour)
        _draw_point(axes, nearest, f"$P_{name}(x)$", colour, away_from=x)
    draw_handle(axes, x, "$x$", away_from=(onto_circle(x) + project_signs(x)) / 2)
    if needs_background(figure):
        _draw_two_signs(axes)
    return figure


def draw_one_step(beta: float, x1: float = -0.2, x2: float = -1.8) -> Figure:
    """Figure 9: x is reflected through a corner, then through the circle, and moves part way."""
    x = np.array([x1, x2], dtype=float)
    p_b = project_signs(x)
    once = 2 * p_b - x
    p_a = onto_circle(once)
    twice, moved = 2 * p_a - once, rrr_step(x, onto_circle, project_signs, beta)
    middle = (x + once + twice) / 3

    figure, axes = new_figure(height=4.6)
    axes.plot(*np.transpose([x, once, twice]), color=GREY, linewidth=1)
    axes.plot(*np.transpose([x, twice]), ":", color=GREY, linewidth=1)
    draw_arrow(axes, p_b, p_a, GAP)
    draw_arrow(axes, x, moved, ITERATE)
    _draw_point(axes, once, "$R_B(x)$", GREY, away_from=middle)
    lands = np.allclose(moved, twice)
    _draw_point(axes, twice, "$x' = $" * lands + "$R_A(R_B(x))$", GREY, away_from=middle)
    _draw_point(axes, p_b, "$p_B$", SET_B, away_from=twice)
    _draw_point(axes, p_a, "$p_A$", SET_A, away_from=_CENTRE)
    beside = moved - (twice + x) / 2 + once
    _draw_point(axes, moved, "" if lands else "$x'$", ITERATE, away_from=beside)
    draw_handle(axes, x, "$x$", away_from=middle)
    if needs_background(figure):
        _draw_two_signs(axes)
        # The second reflection can land two radii from the centre.
        axes.set(xlim=(-3, 3.2), ylim=(-2.4, 3.4))
    return figure


def parts_near_corner(miss: float, beta: float) -> Vector:
    """RRR's iterates as (along A, towards A, the rest), until they leave the corner's cell.

    The corner is the origin, and A is a line that passes it at the distance `miss`.
    """

    def onto_line(x: Vector) -> Vector:
        return np.array([x[0], miss, 0])

    path = [np.array([-1.8, -0.4, 0.5])]
    while len(path) <= _STEPS and path[-1][1] <= _WALL:
        path.append(rrr_step(path[-1], onto_line, np.zeros_like, beta))
    return np.array(path)


def draw_near_miss(miss: float, beta: float) -> Figure:
    """Left, the path past a corner that lies `miss` below A. Right, its three parts."""
    path = parts_near_corner(miss, beta)
    figure, (plane, parts) = new_figure(1, 2, height=3.4, width_ratios=[5, 4])
    # The line stays where it is, and the vertical axis measures the depth below it.
    across, depth, wall = path[:, 0], miss - path[:, 1], miss - _WALL
    plane.fill_between([-3, 3], wall, -3, color=PALE, alpha=0.6, linewidth=0)
    plane.text(-2.1, wall - 0.08, "rounds to\nanother corner", color=GREY, size=10, va="bottom")
    plane.plot([0, 0], [miss, wall], ":", color=GREY, linewidth=1)
    plane.plot(across, depth, "o-", color=ITERATE, linewidth=1, markersize=3.5)
    name_point(plane, (across[0], depth[0]), "start", (0, -13))
    plane.plot(0, miss, "s", color=SET_B if miss else SOLUTION, mec="white", markersize=14)
    name_point(plane, (0, miss), "$p_B$", (18, 9))
    for part, (name, look) in zip(path.T, _PARTS.items(), strict=True):
        parts.plot(part, label=name, **look)
    figure.suptitle(_fate(path, miss), color=INK if miss else SOLUTION)
    if needs_background(figure):
        plane.axhline(0, color=SET_A, linewidth=2.5)
        name_point(plane, (-2.05, 0), "$A$", (0, 10))
        foot = np.array([0.55, 1.35])
        for tip, name, colour in ([1.2, 1.35], "$x_A$", SET_A), ([0.55, 0.7], "$x_d$", GAP):
            draw_arrow(plane, foot, np.array(tip), colour, width=0.012)
            name_point(plane, tip, name, (2, 9))
        plane.set(xlim=(-2.2, 1.4), ylim=(1.5, -2.1), aspect="equal")
        plane.set_axis_off()
        parts.axhline(0, color=PALE, zorder=0)
        parts.set(xlim=(0, _STEPS), ylim=(-2, 2), yticks=[-1, 0, 1], xlabel="step")
        parts.set_ylabel("part of $x$", labelpad=-4)
        parts.legend(loc="lower right")
    return figure


def _fate(path: Vector, miss: float) -> str:
    """Read from the path, so that it stays true when the reader has edited the step."""
    corner = "A near miss" if miss else "A solution"
    if path[-1, 1] > _WALL:
        return f"{corner}: x is thrown out at step {len(path) - 1}"
    if abs(path[-1, 0]) >= abs(path[0, 0]):
        return f"{corner}: x is not drawn in"
    climb = path[-1, 1] - path[-2, 1]
    return f"{corner}: x {f'climbs by {climb:.2g} at every step' if climb else 'comes to rest'}"


def _draw_two_signs(axes: Axes) -> None:
    axes.axhline(0, color=PALE, linewidth=1, zorder=0)
    axes.axvline(0, color=PALE, linewidth=1, zorder=0)
    axes.add_patch(Circle(tuple(_CENTRE), _RADIUS, color=SET_A, fill=False, linewidth=2.5))
    axes.plot(*_CORNERS.T, "s", color=SET_B, markersize=9)
    axes.plot(*_CORNERS[0], "o", color=SOLUTION, markersize=20, fillstyle="none", mew=1.5)
    axes.text(-2.9, 2.15, "— $A$", color=SET_A)
    axes.text(-2.9, 1.8, "■ $B$", color=SET_B)
    axes.text(-2.9, 1.45, "○ solution", color=SOLUTION)
    axes.set(xlim=(-3, 3), ylim=(-2.3, 2.4), aspect="equal")
    axes.set_axis_off()


def draw_arrow(axes: Axes, tail: Vector, tip: Vector, colour: str, width: float = 0.007) -> None:
    look: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "zorder": 3}
    axes.quiver(*tail, *(tip - tail), color=colour, width=width, **look)


def draw_handle(axes: Axes, point: Vector, name: str, away_from: Vector) -> None:
    """The large disc that the reader drags."""
    _draw_point(axes, point, name, ITERATE, away_from, size=14)


def _draw_point(
    axes: Axes, point: Vector, name: str, colour: str, away_from: Vector, size: int = 7
) -> None:
    marker, size = ("s", 10) if colour == SET_B else ("o", size)
    axes.plot(*point, marker, color=colour, mec="white", markersize=size, zorder=2.5)
    angle = np.arctan2(*(point - away_from)[::-1])
    half_width = 2.3 * len(name.strip("$").replace("_", ""))
    reach = size / 2 + 8
    name_point(axes, point, name, ((reach + half_width) * np.cos(angle), reach * np.sin(angle)))


def name_point(axes: Axes, point: ArrayLike, name: str, offset: tuple[float, float]) -> None:
    """Write `name` with its centre this many typographic points from `point`."""
    x, y = np.asarray(point)
    axes.annotate(name, (x, y), offset, textcoords="offset points", ha="center", va="center")
