"""Two searches for the duck: taking turns, which stalls, and RRR, which goes on from there."""

import functools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ... import ExactProblem, autocorrelation, random_signs
from ...arguments import Vector
from ...instances import noisy_problem
from ...page.style import GAP, GREY, INK, needs_background, new_figure
from ...projections import Magnitudes, Trajectory, alternating_step, project_signs, rrr_trajectory
from ..crystals.frames import registration
from ..crystals.pictures import DUCK, draw_pixels, draw_spots

BETA, _MOST_STEPS, _LINGER = 0.3, 5000, 45
_PROBLEM = ExactProblem(autocorrelation(DUCK))
_project_a = Magnitudes.of(_PROBLEM).project


def after_turns(rounds: int, seed: int = 0) -> Vector:
    """Random signs, after so many rounds of alternating projections."""
    guess = random_signs(DUCK.shape, seed=seed).astype(float)
    for _ in range(rounds):
        guess = alternating_step(guess, _project_a, project_signs)
    return guess


@functools.cache
def escape() -> Trajectory:
    """RRR, from the signs at which taking turns has stalled."""
    return rrr_trajectory(_PROBLEM, after_turns(10), BETA, _MOST_STEPS, _LINGER)


def _upright(picture: Vector) -> Vector:
    """Every frame gets the shift, half turn and sign that set the end of the escape upright."""
    return registration(project_signs(escape().iterates[-1]), DUCK, signs=(1, -1))(picture)


def draw_taking_turns(rounds: int, seed: int = 0) -> Figure:
    guess = _upright(after_turns(rounds, seed))
    nearest = _project_a(guess)
    flips = project_signs(nearest) != guess
    figure, (left, right) = new_figure(1, 2, height=3.05)
    draw_pixels(left, guess, "our guess, in $B$")
    draw_pixels(right, nearest, "the nearest picture in $A$")
    _mark(right, flips)
    count = f"{flips.sum()} pixel{'s' * int(flips.sum() != 1)}"
    stuck = "Solved" if _PROBLEM.accepts(guess) else "Stalled: rounding gives the same guess back"
    figure.supxlabel(f"Rounding will flip {count}" if flips.any() else stuck)
    return figure


def draw_tally(step: int) -> Figure:
    run = escape()
    step = min(step, len(run.gaps) - 1)
    x, before = _upright(run.iterates[step]), _upright(run.iterates[max(step - 1, 0)])
    figure, ((tally, guess), (gap, spare)) = new_figure(2, 2, height=4.2, height_ratios=[5, 2])
    solved = _PROBLEM.accepts(project_signs(x))
    draw_pixels(tally, x, "the tally")
    draw_pixels(guess, project_signs(x), "its signs: solved" if solved else "its signs")
    _mark(guess, project_signs(x) != project_signs(before))
    gap.plot(step, run.gaps[step], "o", color=INK)
    if needs_background(figure):
        gap.plot(run.gaps, color=GAP, linewidth=1.2)
        gap.axhline(run.gaps[0], color=GREY, linestyle=":")
        gap.set(xlabel="step", xlim=(-2, len(run.gaps) + 1))
        gap.set(ylabel="gap", ylim=(-0.3, 1.1 * run.gaps.max()))
        gap.set_subplotspec(spare.get_gridspec()[1, :])
        spare.set_visible(False)
    return figure


def draw_noisy_duck() -> Figure:
    """The duck's pattern without and with ±2 noise, and what RRR makes of the second."""
    noisy = noisy_problem(DUCK, seed=0)
    run = rrr_trajectory(noisy, after_turns(0), BETA, _MOST_STEPS)
    found = project_signs(run.iterates[-1])
    figure, (exact, blurred, answer) = new_figure(1, 3, height=1.95)
    draw_spots(exact, _PROBLEM.power, "exact data")
    draw_spots(blurred, noisy.power, "noisy data")
    title = "RRR gave up" if run.solved_at is None else f"RRR, {run.solved_at:,} steps"
    draw_pixels(answer, registration(found, DUCK, signs=(1, -1))(found), title)
    return figure


def _mark(axes: Axes, pixels: NDArray) -> None:
    rows, columns = np.nonzero(pixels)
    axes.plot(columns, rows, "o", color=INK, markersize=3.5, scalex=False, scaley=False)
