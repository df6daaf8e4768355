"""What `auto` runs on which data. A method that does not apply to the problem is passed over.

The shares are round numbers that leave the runner-up some time, and the table "auto-shares" judges
each row against the best single search. The thresholds lie between the flatness of three kinds
of sequence: 0.28 for symmetric ones, 0.56 for random ones and 1 for Hadamard's.
"""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from ..problems import PeriodicProblem
from ..projections import likeliest_power
from ..shapes import paired
from . import backtrack, multiplier, rrr
from .requirements import unmet

_LONGEST_DENOISED = 1000  # Beyond this, ±2 noise hardly moves the flatness.


class Traits(NamedTuple):
    """All that the rules look at."""

    n: int
    noisy: bool  # By ±2 at every lag.
    bias: float  # The square of the mean sign.
    flatness: float  # The hardness over the mean power, without the zeros.
    points: int  # How many there are of the rarer sign, if the lags are known.
    coverage: float  # The fraction of all differences that occur between those.
    symmetric: bool  # The data have a multiplier besides −1.
    rrr_seconds: float

    @classmethod
    def of(cls, problem: PeriodicProblem) -> "Traits":
        n, noisy, exact = problem.length, problem.lag_error > 0, problem.rounded
        power = likeliest_power(problem) if noisy and n <= _LONGEST_DENOISED else problem.power
        free = power.flat[paired(problem.shape)]
        h = math.exp(np.log(free[free > 0]).mean()) if (free > 0).any() else 0.0
        counts = backtrack.difference_counts(exact) if exact else np.ones(n)
        groups = {} if unmet(multiplier.REQUIRES, problem) else multiplier.multipliers(problem)
        return cls(
            n=n,
            noisy=noisy,
            bias=problem.bias,
            flatness=h / max(1 - problem.bias, 1e-9),
            points=int(counts.flat[0]),
            coverage=np.count_nonzero(counts) / n,
            symmetric=len(groups) > 1,
            rrr_seconds=rrr.estimated_seconds(problem),
        )


Condition = Callable[[Traits], bool]

# The searches that have no memory, by name: a method and its options.
SEARCHES: dict[str, Callable[[Traits], tuple[str, dict[str, Any]]]] = {
    "plain": lambda _: ("rrr", {}),
    "small step": lambda data: ("rrr", {"beta": rrr.sparse_step(data.n)}),
    "soft": lambda _: ("rrr", {"soft": True}),
    "half soft": lambda _: ("rrr", {"soft": rrr.HALF_SOFT, "beta": rrr.HALF_BETA}),
    "tabu": lambda _: ("tabu", {}),
    "multiplier": lambda _: ("multiplier", {}),
}

# First, each of these that holds gets one short run.
FIRST_TRIES: list[tuple[Condition, str, Callable[[Traits], dict[str, Any]]]] = [
    (lambda _: True, "parity", lambda _: {}),
    (lambda d: d.coverage < 0.45, "backtrack", lambda d: {"max_nodes": 100 + 3 * d.points}),
    (lambda d: d.bias > 1 / 2, "rrr", lambda _: {"max_iterations": rrr.TRIAL}),
]

# Then the searches take turns. The first row that holds gives their shares of the time.
SHARES: list[tuple[Condition, dict[str, float]]] = [
    (lambda d: d.bias > 1 / 2 and d.n > 300, {"small step": 1}),
    (lambda d: d.bias > 1 / 10, {"plain": 1}),  # Soft projections blur a rare sign away.
    (lambda d: d.noisy and d.flatness > 0.8, {"tabu": 1, "soft": 1 / 4}),
    (lambda d: d.noisy, {"plain": 1, "half soft": 1, "tabu": 1 / 4}),
    (lambda d: d.flatness > 0.8, {"soft": 1, "plain": 1 / 2}),
    (lambda _: True, {"soft": 1, "plain": 1 / 32}),
]

# The same for the share of "multiplier", which runs beside them.
MULTIPLIER_SHARES: list[tuple[Condition, float]] = [
    (lambda d: d.symmetric and d.rrr_seconds > 3000, 16),  # It is the only hope.
    (lambda d: d.symmetric and d.noisy, 1 / 4),  # Such data have many other solutions.
    (lambda d: d.symmetric, 2),
    (lambda d: d.flatness < (0.57 if d.noisy else 0.48), 1),  # It may be its own mirror image.
    (lambda _: True, 1 / 32),
]

GROWTH = 1.6  # Of the turns. The last overshoots by a bounded factor, and there are few of them.

# Each of these gets one long run, the cheapest first, if its estimate fits in the time left.
COMPLETE = "exhaustive", "algebraic", "backtrack", "branch-and-bound"
# The rest is policy, not a fit: it bounds what a wrong estimate can waste.
SHORT_PART = 1 / 2  # Of the time left, the most for a first try.
LATEST_START = 1 / 4  # Of the time limit. By then every long run is due.


def first_turn(data: Traits) -> float:
    """The seconds of a search whose share is 1."""
    return min(max(data.rrr_seconds / 6, 0.002), 0.03)


def wait(data: Traits, estimate: float) -> float:
    """How long the searches go before a long run: briefly if RRR is far slower, or overdue."""
    seconds = min(3 * estimate**2 / data.rrr_seconds, 30 * data.rrr_seconds)
    return min(max(seconds, estimate / 8), 2 * estimate)


def long_run(data: Traits, limit: float) -> tuple[float, float]:
    """In units of the time left: the largest estimate to accept, and the longest run.

    If RRR should finish at once, or never, a complete method is the better use of the time.
    """
    out_of_reach = data.rrr_seconds > 30 * limit and not data.symmetric
    return (5, 0.9) if out_of_reach or data.rrr_seconds < limit / 30 else (1, 1 / 2)


def shares(data: Traits) -> dict[str, float]:
    """The share of the time for each of `SEARCHES` that takes part."""
    return {"multiplier": _first(MULTIPLIER_SHARES, data), **_first(SHARES, data)}


def _first(rows: list[tuple[Condition, Any]], data: Traits) -> Any:
    return next(value for holds, value in rows if holds(data))
