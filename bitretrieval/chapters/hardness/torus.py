"""The torus of a sequence of five signs, which has two free phases and so can be drawn."""

import functools
from typing import Any

import numpy as np
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...arguments import Vector
from ...page.style import GREY, INK, ITERATE, MINUS, PLUS, SET_A, SOLUTION, new_figure
from ...projections import project_signs

SIGNS = np.array([1, 1, 1, -1, -1])
_RADII = np.abs(np.fft.rfft(SIGNS, norm="ortho"))[1:]
_TILT = np.radians(50)  # How far we look down on the doughnut.
_EDGES = -36, 324  # The cuts pass between the solutions.
_SHADES = LinearSegmentedColormap.from_list("nearness", [SOLUTION, "white", SET_A])
_FARTHEST = 1.6


def point_on_torus(first: ArrayLike, second: ArrayLike) -> Vector:
    """`SIGNS` with the phases of ŝ[1] and ŝ[2] turned by these many degrees."""
    turns = np.radians(np.stack(np.broadcast_arrays(0, first, second), axis=-1))
    return np.fft.irfft(np.fft.rfft(SIGNS) * np.exp(-1j * turns), len(SIGNS))


def distance_to_signs(first: ArrayLike, second: ArrayLike) -> Vector:
    x = point_on_torus(first, second)
    return np.linalg.norm(x - project_signs(x), axis=-1)


def draw_torus(first: float, second: float) -> Figure:
    """One point three times: on the doughnut, as a sequence, and on the doughnut laid flat."""
    figure, on_doughnut, on_flat, bars, title = _scene()
    across, up, _, facing = _view(first, second)
    on_doughnut.set(data=([across], [up]), markerfacecolor=ITERATE if facing > 0 else "none")
    on_flat.set_data([first], [second])
    x, distance = point_on_torus(first, second), distance_to_signs(first, second)
    for bar, height in zip(bars, x, strict=True):
        bar.set(height=height, facecolor=PLUS if height > 0 else MINUS)
    title.set_text("A solution" if distance < 1e-9 else f"Off by {distance:.2f}")
    return figure


@functools.cache
def _scene() -> tuple[Figure, Any, Any, Any, Any]:
    """The figure, and the parts of it that move. The flat torus is its third axes."""
    figure, (doughnut, values) = new_figure(1, 2, height=4.6, width_ratios=[3, 2])
    grid = figure.add_gridspec(2, 5)
    doughnut.set_subplotspec(grid[0, :3])
    values.set_subplotspec(grid[0, 3:])
    flat, (rolled, unrolled) = figure.add_subplot(grid[1, :]), _pictures()
    marker: dict[str, Any] = {"marker": "o", "ms": 11, "mew": 2, "color": ITERATE, "animated": True}

    doughnut.imshow(rolled, origin="lower", extent=(-2.1, 2.1, -1.8, 1.8))
    doughnut.set_axis_off()

    bars = values.bar(range(len(SIGNS)), SIGNS, animated=True)
    values.hlines([-1, 1], -0.6, 4.6, color=INK, linewidth=0.8, animated=True)
    values.set(ylim=(-2.1, 2.1), xticks=range(5), yticks=[-1, 1])
    values.set(xlabel="position $k$", ylabel="$x_k$")

    flat.imshow(unrolled, origin="lower", extent=_EDGES * 2, aspect=_RADII[1] / _RADII[0])
    flat.set(xlabel="first phase (°)", ylabel="second phase (°)")
    flat.set(xticks=range(0, 360, 72), yticks=range(0, 360, 72))
    flat.spines[:].set(visible=True, color=GREY)
    marker |= {"clip_on": False, "in_layout": False}
    on_doughnut, on_flat = (axes.plot(0, 0, **marker)[0] for axes in (doughnut, flat))
    return figure, on_doughnut, on_flat, bars, values.set_title("Off", animated=True)


def _view(first: ArrayLike, second: ArrayLike) -> tuple[Vector, ...]:
    """A point of the doughnut: across the page, up it, towards us, and how squarely it faces us."""
    around, tube = np.radians(first) - np.pi / 2, np.radians(second)
    normal = np.array([np.cos(around) * np.cos(tube), np.sin(around) * np.cos(tube), np.sin(tube)])
    centre = np.array([np.cos(around), np.sin(around), 0 * around])
    sin, cos = np.sin(_TILT), np.cos(_TILT)
    camera = np.array([[1, 0, 0], [0, sin, cos], [0, -cos, sin]])
    return *(camera @ (_RADII[0] * centre + _RADII[1] * normal)), camera[2] @ normal


def _pictures() -> tuple[Vector, Vector]:
    """The doughnut and the rectangle as pixels, green where the torus is near a sign sequence."""
    first, second = np.meshgrid(np.linspace(*_EDGES, 1200), np.linspace(*_EDGES, 360))
    colours = _SHADES(distance_to_signs(first, second) / _FARTHEST)[..., :3]
    across, up, near, facing = _view(first.ravel(), second.ravel())
    lit = colours.reshape(-1, 3) * (0.55 + 0.45 * np.abs(facing[:, None]) ** 0.5)
    order, rolled = np.argsort(near), np.ones((288, 336, 3))  # Near points paint over far ones.
    rolled[(80 * (up[order] + 1.8)).astype(int), (80 * (across[order] + 2.1)).astype(int)] = lit[
        order
    ]
    return rolled, colours[::2, ::4]
