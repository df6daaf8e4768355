"""The checks of the chapter's exercises."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ... import ExactProblem, autocorrelation, canonical, random_signs
from ...arguments import Vector
from ...page.exercises import as_number, as_signs, exercise, expect, require, trials
from ...sequences import power_spectrum


@exercise
def error_from_powers(error_from_powers: Callable[[Vector, Vector], float]) -> str:
    for rng in trials(6):
        n = int(rng.integers(20, 60))
        guess, hidden = random_signs(n, seed=rng), random_signs(n, seed=rng)
        error = ((autocorrelation(guess) - autocorrelation(hidden)) ** 2).sum()
        powers = power_spectrum(guess), power_spectrum(hidden)
        distance = ((np.sqrt(powers[0]) - np.sqrt(powers[1])) ** 2).sum()
        expect(
            error_from_powers(*powers),
            error,
            "Summing over the lags gives another error.",
            nearly={
                "A factor is missing: the lags do not transform to the power itself.": error / n,
                "The factor between the two transforms is squared along with them.": error / n**0.5,
            },
            wrong={"That compares magnitudes, as RRR does, and not powers.": n * distance},
        )
    return "It equals the sum over lags for six random pairs. That is evidence, not the proof."


@exercise
def apparent_speed_up(apparent_speed_up: Callable[[int, int], float]) -> str:
    for rng in trials(4):
        settings, runs = int(rng.integers(6, 20)), int(rng.integers(3, 12))
        best = rng.gamma(runs, 1 / runs, (20_000, settings)).min(axis=1).mean()
        luckiest = settings * runs
        value = as_number(apparent_speed_up(settings, runs))
        require(abs(value - 1) > 0.1, "Fresh runs show that. The tuning picks the luckiest.")
        require(value < luckiest / 2, "That is the best single run. Take the means first.")
        expect(
            value,
            1 / best,
            "A simulation gives another factor. Use a thousand repeats or more.",
            rtol=0.05,
            nearly={"That is the winner's time, and a speed-up is its inverse.": best},
        )
    return "It is within 5% of a simulation, for four sizes of experiment."


@exercise
def symmetric_solutions(symmetric_solutions: Any) -> str:
    problem = ExactProblem([31] + [-1] * 30)
    found = as_signs(symmetric_solutions)
    require(found.shape[1:] == (31,), "Give a list of sequences of length 31.")
    require(all(map(problem.accepts, found)), "One of these does not have the autocorrelation.")
    doubled = 2 * np.arange(31) % 31
    require(
        all((s[doubled] == s).all() for s in found),
        "One of these solves the problem, but is not constant on the orbits of 2. Do not shift it.",
        nearly=True,
    )
    classes = {tuple(canonical(s)) for s in found}
    require(len(classes) >= _CLASSES, "These all fit, but some solutions are missing.", nearly=True)
    require(
        len(classes) == len(found),
        "Some of these are shifts, reversals or negations of others.",
        nearly=True,
    )
    return "Each fits the data and is constant on the orbits, and no class is missing or repeated."


_CLASSES = 4  # A test holds this to an exhaustive search, which is too slow for a check.
