"""Pictures of signs, hidden in their diffraction patterns and brought back."""

import functools
import math
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ... import ExactProblem, autocorrelation, canonical, random_signs
from ...arguments import Integers
from ...page.style import (
    GAP,
    GREY,
    INK,
    MEASURED,
    SIGNS,
    SOLUTION,
    WRONG,
    needs_background,
    new_figure,
    plain_ticks,
)
from ...projections import Magnitudes, Trajectory, project_signs, rrr_step
from ...sequences import power_spectrum
from .frames import FRAMES, registration

MOST_STEPS = 500  # For a random picture, whose run must keep up with a slider.
_STRETCH = 50
_DUCK = """
    ..........
    ..###.....
    .##.#.....
    #####.....
    ..###....#
    ..########
    .########.
    .########.
    ..######..
    ..........
"""
DUCK: Integers = np.array([[-1 if dot == "#" else 1 for dot in row] for row in _DUCK.split()])


def draw_hidden(picture: Integers) -> Figure:
    figure, (left, right) = new_figure(1, 2, height=2.75)
    draw_pixels(left, picture, "the picture")
    draw_spots(right, power_spectrum(picture), "its diffraction pattern")
    return figure


def draw_pixels(axes: Axes, values: NDArray, title: str) -> None:
    """Blue for +1 and orange for −1, fading towards 0."""
    axes.imshow(values, cmap=SIGNS, vmin=-1, vmax=1, interpolation="nearest")
    axes.set(title=title, xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=GREY)


def draw_spots(axes: Axes, power: NDArray, title: str, colour: Any = MEASURED) -> None:
    """A disc at each frequency, with 0 in the middle and left out. Its area is the power."""
    centred, side = np.fft.fftshift(power).clip(0), len(power)
    centred[side // 2, side // 2] = 0
    widths = np.sqrt(centred.ravel() / max(centred.max(), 1e-9))
    places = np.indices(power.shape)[::-1].reshape(2, -1).T
    look = {"offsets": places, "offset_transform": axes.transData, "facecolors": colour}
    axes.add_collection(EllipseCollection(widths, widths, 0, units="xy", **look))
    axes.set(xlim=(-0.5, side - 0.5), ylim=(side - 0.5, -0.5), aspect=1)
    axes.set(title=title, xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=GREY)


def draw_return(frame: int) -> Figure:
    """One of `FRAMES` evenly spaced frames of `draw_duck`."""
    return draw_duck(100 * frame / (FRAMES - 1))


def draw_duck(percent: float, seed: int = 0) -> Figure:
    """One run on the duck's autocorrelation. Every frame gets the move that rights the last."""
    run = _duck_run(seed)
    step = round((len(run.iterates) - 1) * percent / 100)
    upright = registration(project_signs(run.iterates[-1]), DUCK, signs=(1, -1))
    x, p_b = upright(run.iterates[step]), upright(project_signs(run.iterates[step]))
    wrong = np.count_nonzero(p_b != DUCK)
    figure, (grids, gap) = new_figure(2, height=4.2, height_ratios=[2, 1], background=seed)
    _draw_grids(grids, {f"x at step {step:,}": x, f"its signs: {wrong} wrong": p_b})
    gap.axvline(step, color=INK)
    if needs_background(figure):
        gap.plot(run.gaps / math.sqrt(DUCK.size), color=GAP, linewidth=0.9)
        gap.set(xlim=np.array([-0.02, 1.02]) * len(run.gaps))
        _fix_axes(grids, gap)
    return figure


def draw_random_picture(beta: float, n: int, delta: float, seed: int = 1) -> Figure:
    """One run on a random square of `n` signs, and its answer as it came."""
    picture = random_signs((math.isqrt(n),) * 2, delta, seed)
    run = _run(picture, beta, MOST_STEPS)
    answer = project_signs(run.iterates[-1])
    same = np.array_equal(canonical(answer), canonical(picture))
    found = "found: the same orbit" if same else "found: another orbit"
    title = "the last guess" if run.solved_at is None else found
    figure, (grids, gap) = new_figure(2, height=4.2, height_ratios=[2, 1])
    _draw_grids(grids, {"hidden": picture, title: answer})
    gap.plot(np.arange(len(run.gaps)) + 1, run.gaps / math.sqrt(n), color=GAP, linewidth=0.9)
    if run.solved_at is None:
        gap.set_title(f"not solved at the cap of {MOST_STEPS:,} steps", color=WRONG)
    else:
        gap.set_title(f"solved at step {run.solved_at:,}", color=INK)
        gap.plot(max(run.solved_at, 1), 1.1, "v", color=SOLUTION, markersize=9)
    if needs_background(figure):
        gap.set(xscale="log", xlim=(1, 1.1 * MOST_STEPS))
        plain_ticks(gap.xaxis, [1, 10, 100, MOST_STEPS])
        _fix_axes(grids, gap)
    return figure


@functools.lru_cache(maxsize=1)
def _duck_run(seed: int) -> Trajectory:
    return _run(DUCK, 0.3, 10 * MOST_STEPS, seed)


def _run(picture: Integers, beta: float, cap: int, seed: int = 0) -> Trajectory:
    """As `rrr_trajectory`, but it screens many steps at once, since the test is the dear part."""
    problem = ExactProblem(autocorrelation(picture))
    project_a = Magnitudes.of(problem).project
    path = [np.random.default_rng(seed).uniform(-1, 1, picture.shape)]
    for first in range(0, cap, _STRETCH):
        for _ in range(_STRETCH):
            path.append(rrr_step(path[-1], project_a, project_signs, beta))
        signs = project_signs(np.array(path[first:]))
        errors = np.abs(np.abs(np.fft.fft2(signs, norm="ortho")) ** 2 - problem.power)
        for k in np.flatnonzero(errors.max(axis=(1, 2)) < 1e-6).tolist():
            if problem.accepts(signs[k]):
                return Trajectory(np.array(path[: first + k + 1]), beta, first + k)
    return Trajectory(np.array(path), beta, None)


def _draw_grids(axes: Axes, titled: dict[str, NDArray]) -> None:
    for x, (title, grid) in zip((0, 1.1), titled.items(), strict=True):
        axes.imshow(grid, cmap=SIGNS, vmin=-1, vmax=1, extent=(x, x + 1, 0, 1))
        axes.text(x, 1.04, title)


def _fix_axes(grids: Axes, gap: Axes) -> None:
    grids.set(xlim=(0, 2.1), ylim=(0, 1.13))
    grids.set_axis_off()
    gap.set(xlabel="step", ylabel=r"gap / $\sqrt{N}$", ylim=(0, 1.2))
