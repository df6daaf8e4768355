"""RRR with two signs, where the walls that catch its path can be seen."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from numpy.typing import NDArray

from ...arguments import Vector
from ...page.style import COLOURS, GAP, GREY, ITERATE, MEASURED, PALE, SET_A, SET_B, new_figure
from ...projections import project_signs, rrr_step

REACH, DURATION = 1.6, 4
_GRID = np.stack(np.meshgrid(*[np.linspace(-1.375, 1.375, 12)] * 2), axis=-1)


def step(x: Vector, radius: float, beta: float) -> Vector:
    """RRR between the corners (±1, ±1) and a circle, which passes through them at radius √2."""

    def onto_circle(y: Vector) -> Vector:
        return radius * y / np.hypot(y[..., :1], y[..., 1:])

    return rrr_step(x, onto_circle, project_signs, beta)


def path_from(start: Vector, radius: float, beta: float) -> Vector:
    """The iterates, one a row, until the time `DURATION`."""
    path = [start]
    for _ in range(round(DURATION / beta)):
        path.append(step(path[-1], radius, beta))
    return np.array(path)


def is_sticky(points: Vector, k: int, radius: float) -> NDArray[np.bool_]:
    """Whether the flow runs into the wall x[k] = 0 from both sides, at these points of it."""
    above, below = (step(points + side * np.eye(2)[k], radius, 1) for side in (1e-9, -1e-9))
    return (above[..., k] < 0) & (below[..., k] > 0)


class StickyWalls:
    """The path from a start that the reader drags, and its two components against time."""

    def __init__(self) -> None:
        self.figure, (plane, history) = new_figure(2, height=4.8, height_ratios=[7, 2])
        limits = -REACH, REACH
        plane.set(xlim=limits, ylim=limits, xticks=[-1, 0, 1], yticks=[-1, 0, 1], aspect=1)
        plane.set(xlabel="x₁", ylabel="x₂", title="Drag the black disc")
        plane.axhline(0, color=GREY, linewidth=0.6)
        plane.axvline(0, color=GREY, linewidth=0.6)
        arrows = {"color": GAP, "alpha": 0.5, "pivot": "middle", "scale": 16, "width": 0.005}
        self._field = plane.quiver(*_GRID.T, *_GRID.T, **arrows)
        self._walls = plane.plot([], [], [], [], color=COLOURS[2], linewidth=9, alpha=0.35)
        for wall in self._walls:
            wall.set_solid_capstyle("butt")
        self._circle = plane.add_patch(Circle((0, 0), 0, color=SET_A, fill=False, linewidth=2))
        plane.plot([1, 1, -1, -1], [1, -1, 1, -1], "s", color=SET_B, markersize=8)
        history.set(xlim=(0, DURATION), ylim=limits, xticks=range(DURATION + 1), yticks=[-1, 0, 1])
        history.set(xlabel="time = β × steps", ylabel="entry")
        history.axhline(0, color=PALE)

        (self._path,) = plane.plot([], [], ".-", color=ITERATE, lw=1.3, markersize=4, animated=True)
        (self._start,) = plane.plot([], [], "o", color=ITERATE, mec="white", ms=14, animated=True)
        self._components = [
            history.plot([], [], color=colour, label=name, animated=True)[0]
            for name, colour in (("x₁", MEASURED), ("x₂", COLOURS[1]))
        ]
        history.legend(loc="lower right", borderaxespad=0, ncols=2)

    def __call__(self, x1: float, x2: float, beta: float, radius: float) -> Figure:
        if radius != self._circle.radius:
            self._show_flow(radius)
        path = path_from(np.array([x1, x2], dtype=float), radius, beta)
        self._path.set_data(path.T)
        self._start.set_data([x1], [x2])
        for line, component in zip(self._components, path.T, strict=True):
            line.set_data(beta * np.arange(len(path)), component)
        return self.figure

    def _show_flow(self, radius: float) -> None:
        self._circle.set_radius(radius)
        self._field.set_UVC(*(step(_GRID, radius, 1) - _GRID).T)
        for k, line in enumerate(self._walls):
            wall = np.outer(np.linspace(-REACH, REACH, 200), np.eye(2)[1 - k])
            line.set_data(np.where(is_sticky(wall, k, radius), wall.T, np.nan))
