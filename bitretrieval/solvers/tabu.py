"""Tabu search: flip the sign that leaves the least squared error in the autocorrelation.

A flipped sign is banned from flipping back for a few steps, which drives the walker out of each
local minimum. A ban is lifted, if at all, only for a flip that solves the problem.
"""

from itertools import starmap
from typing import Any

import numpy as np

from .. import engine
from .._running import Run
from ..arguments import as_count, as_limit
from ..engine.rounds import Round, play_rounds, schedule
from ..problems import PeriodicProblem
from .outcome import Outcome
from .requirements import LAGS, PERIODIC, SEQUENCE, at_most

UNIT = "flips"
MAX_LENGTH = 2048  # Up to here the compiled kernel is exact in single precision.
REQUIRES = PERIODIC, SEQUENCE, LAGS, at_most(MAX_LENGTH)
TENURE = 8  # On the average case, within a tenth of the best in the table "tabu-tenure".
SECONDS = 2.9e-8, 1.6e-9  # A flip's fixed part, and its part for each sign: the table "step-times".

_FIRST_ROUND = 20_000  # Flips a walker: enough to hide the set-up. Later rounds grow.


def search(
    problem: PeriodicProblem, run: Run, *, tenure: int = TENURE, max_iterations: int | None = None
) -> Outcome:
    """Each ban lasts from 1 to `tenure` steps, at random. An iteration is one flip."""
    tenure, limit = as_count(tenure, "tenure"), as_limit(max_iterations, "max_iterations")

    def play(number: int, count: int, steps: int) -> Round:
        group = walkers(problem, tenure, count, run.generator(number))
        while steps and group.excess.all():
            taken = group.advance(steps)
            steps -= taken
            yield count * taken, None
        if not group.excess.all():
            yield 0, group.signs[group.excess.argmin()]

    most_walkers, threads = engine.load("tabu").capacity(problem.length)
    rounds = starmap(play, schedule(limit, most_walkers, _FIRST_ROUND))
    return Outcome(*play_rounds(rounds, run, threads))


def walkers(problem: PeriodicProblem, tenure: int, count: int, rng: np.random.Generator) -> Any:
    """`count` of the engine's `Walkers`, from random starts."""
    # This is the error of every solution, and of nothing else: a noisy lag misses by 2, 6, 10, …
    floor = problem.lag_error**2 * (problem.length - 1)
    return engine.load("tabu").Walkers(problem.lags, floor, tenure, count, rng)


def iteration_seconds(problem: PeriodicProblem) -> float:
    return (SECONDS[0] + SECONDS[1] * problem.length) * engine.slowdown()
