"""Simulations that start near a known solution, to see whether it pulls the guess home."""

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ... import legendre, random_signs
from ..._barrier import barrier, quality_of_magnitudes, quality_of_signs
from ...arguments import Integers
from ...instances import is_prime
from ...page.style import (
    GREY,
    GUIDE,
    MEASURED,
    SOLUTION,
    WRONG,
    needs_background,
    new_figure,
    plain_ticks,
)
from ...projections import Magnitudes, project_signs, rrr_step
from ...sequences import power_spectrum
from .messages import hint, round_trip

LENGTHS = 103, 419, 1607  # Each has a Hadamard sequence.
HADAMARD_LENGTHS = [n for n in range(31, 1000, 4) if is_prime(n)]
SMOOTH_LENGTHS = sorted(odd << twos for odd in (4, 5, 6, 7) for twos in range(3, 8))  # Quick FFTs.
FAMILIES = "random", "Hadamard"
STEPS = 100
_STRENGTHS = np.geomspace(0.05, 8, 80)


def planted(family: str, n: int, seed: int = 0) -> Integers:
    return legendre(n) if family == "Hadamard" else random_signs(n, seed=seed)


def overlaps(signs: Integers, beta: float, seed: int = 0, runs: int = 24) -> np.ndarray:
    """Row t: the overlap with `signs` of each run's rounding, after t steps of RRR."""
    rng, project = np.random.default_rng([seed, 1]), Magnitudes.torus(power_spectrum(signs)).project
    x, away = np.tanh(hint(signs, np.geomspace(0.3, 6, runs), rng)), np.arange(runs)
    paths = np.ones((STEPS + 1, runs))
    for row in paths:
        row[away] = project_signs(x) @ signs / len(signs)
        x, away = x[row[away] < 1], away[row[away] < 1]
        x = rrr_step(x, project, project_signs, beta)
    return paths


def draw_head_starts(n: int, beta: float, seed: int = 0) -> Figure:
    figure, axes = new_figure(height=3.4)
    paths = overlaps(planted("random", n, seed), beta, seed)
    home = paths[-1] == 1
    lines = np.stack(np.broadcast_arrays(np.arange(1, STEPS + 2), paths.T), axis=-1)
    for which, colour, style in (~home, WRONG, "--"), (home, SOLUTION, "-"):
        axes.add_collection(LineCollection([*lines[which]], color=colour, ls=style, linewidth=0.8))
    axes.set_title(f"{home.sum()} of {len(home)} runs got home")
    if needs_background(figure):
        axes.set(xscale="log", xlim=(1, STEPS + 1), ylim=(0, 1.02), xlabel="iteration")
        plain_ticks(axes.xaxis, [1, 3, 10, 30, 100])
        axes.set(ylabel="overlap with the solution")
    return figure


def measured_pull(signs: Integers, seed: int = 0) -> tuple[np.ndarray, np.ndarray]:
    """For hints of many strengths: the quality of B's estimate, and what A's adds to it."""
    fields = hint(signs, _STRENGTHS, np.random.default_rng([seed, 1]))
    before, after = (
        each @ signs / len(signs) for each in round_trip(fields, power_spectrum(signs))
    )
    return before, after - before


def predicted_pull(signs: Integers) -> tuple[np.ndarray, np.ndarray]:
    m = quality_of_signs(_STRENGTHS)
    return m, quality_of_magnitudes(m / (1 - m) - _STRENGTHS, _free_power(signs)) - m


def draw_pull(family: str, n: int, seed: int = 0) -> Figure:
    figure, axes = new_figure(height=3.6)
    signs = planted(family, n, seed)
    axes.plot(*measured_pull(signs, seed), "o", color=MEASURED, markersize=3.5)
    axes.plot(*predicted_pull(signs), color=GUIDE, linewidth=1.6)
    m, height = barrier(_free_power(signs))
    axes.set_title(f"In theory (the line) the pull turns at {m[height.argmax()]:.2f}")
    if needs_background(figure):
        axes.axhline(0, color=GREY, linewidth=0.8)
        axes.set(xlim=(0, 1), ylim=(-0.45, 0.1), xlabel="quality", ylabel="change in quality")
    return figure


def _free_power(signs: Integers) -> np.ndarray:
    return power_spectrum(signs)[1 : len(signs) // 2 + 1]
