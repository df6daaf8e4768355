"""Drawings in the plane: the separating hyperplane (Figure 4) and the ellipsoid method."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Circle, Polygon, Rectangle

from ...arguments import Vector
from ...page.style import GREY, INK, MEASURED, SET_A, SET_B, WRONG, needs_background, new_figure
from ...projections import Projection
from ...solvers.relaxation import Verdict
from .ellipsoid import Cut, Ellipsoid, separate, shrink

_CENTRE = np.array([1.2, 0.8])
_GRAZING = {"meet": np.array([1.9, 0.8]), "miss": np.array([2.1, 0.8])}


def draw_separating_hyperplane(x1: float, x2: float) -> Figure:
    """The oracle's answer for the point (x1, x2), with a disc for Ā and a square for the facet."""
    figure, axes = new_figure(height=4.1)
    x, projections = np.array([x1, x2]), _projections(_CENTRE)
    for project, colour in zip(projections, (SET_A, SET_B), strict=True):
        axes.plot(*np.array([x, project(x)]).T, ":", marker="o", color=colour)
    if (cut := separate(x, projections)) is None:
        axes.set(title="Both projections leave $x$ where it is: it is in both sets")
    else:
        nearest = x - (cut.normal @ x - cut.offset) * cut.normal
        _draw_cut(axes, cut)
        axes.plot(*np.array([x, nearest]).T, color=INK)
        _name_point(axes, nearest, "$p$", -cut.normal)
        axes.set(title="The cut goes through $p$; the grey side is ruled out")
    axes.plot(*x, "o", color=INK, markersize=7)
    _name_point(axes, x, "$x$", np.array([0.0, 1.0]) if cut is None else cut.normal)
    if needs_background(figure):
        _draw_sets(axes, _CENTRE, (-2.7, 3.3), (-2.0, 2.6))
    return figure


def draw_ellipsoids(sets: str, cuts: int) -> Figure:
    """The ellipsoid method after some cuts, on a disc and a square that barely meet or miss."""
    centre, thickness = _GRAZING[sets], 1e-4
    figure, axes = new_figure(height=4.1, background=sets)
    verdict, path = shrink(Ellipsoid.ball(2, 3), _projections(centre), thickness)
    done = min(cuts, len(path) - 1)
    angles = np.linspace(0, 2 * np.pi, 200)
    circle = np.array([np.cos(angles), np.sin(angles)])
    for each in path[: done + 1]:
        colour, width = (MEASURED, 2) if each is path[done] else (GREY, 0.6)
        axes.plot(*(each.centre[:, None] + each.axes @ circle), color=colour, linewidth=width)
    axes.plot(*path[done].centre, "+", color=INK, markersize=8, zorder=4)
    if (cut := separate(path[done].centre, _projections(centre), thickness)) is not None:
        _draw_cut(axes, cut)
    title = f"area {np.exp(path[done].log_volume - path[0].log_volume):.1%} of the first"
    if done == len(path) - 1:
        found = verdict is Verdict.FEASIBLE
        title = "the centre is in both sets" if found else "the next cut leaves nothing"
    axes.set(title=f"After {done} cut{'' if done == 1 else 's'}: {title}")
    if needs_background(figure):
        _draw_sets(axes, centre, (-4.3, 4.9), (-3.2, 4.1))
    return figure


def _projections(centre: Vector) -> list[Projection]:
    def onto_disc(x: Vector) -> Vector:
        return centre + (x - centre) / max(float(np.linalg.norm(x - centre)), 1)

    return [onto_disc, lambda x: x.clip(-1, 1)]


def _draw_sets(
    axes: Axes, centre: Vector, across: tuple[float, float], up: tuple[float, float]
) -> None:
    axes.add_patch(Rectangle((-1, -1), 2, 2, color=SET_B, alpha=0.3))
    axes.add_patch(Circle((centre[0], centre[1]), 1, color=SET_A, alpha=0.45))
    axes.text(-0.9, 0.45, "facet", fontsize=11)
    axes.text(centre[0] + 0.45, centre[1], r"$\overline{A}$", fontsize=14, ha="center")
    axes.set(xlim=across, ylim=up, aspect="equal", xlabel="$x_1$", ylabel="$x_2$")


def _draw_cut(axes: Axes, cut: Cut) -> None:
    foot, along = cut.offset * cut.normal, 20 * np.array([-cut.normal[1], cut.normal[0]])
    ends = np.array([foot - along, foot + along])
    beyond = np.vstack([ends, ends[::-1] + 20 * cut.normal])
    axes.add_patch(Polygon(beyond, color=GREY, alpha=0.18, linewidth=0))
    axes.plot(*ends.T, color=WRONG, linewidth=1.2)


def _name_point(axes: Axes, point: Vector, name: str, direction: Vector) -> None:
    x, y = point + 0.24 * direction
    axes.text(x, y, name, fontsize=13, ha="center", va="center")
