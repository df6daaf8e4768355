"""Tabu search on the longest noisy Hadamard instances, up to the paper's N = 101.

The search is `solve(problem, "tabu")`, which knows neither symmetry nor any construction. Each
attempt is a task of its own, so a run can stop at any time, and a longer plan only adds attempts.

Release 0.2.0 made the stored tables, with a kernel for these lengths that followed a slightly
different rule. Today's search takes other paths from the same seeds.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ... import legendre, solve
from ...arguments import Integers
from ...forecast import bits_of_rivals
from ...instances import is_prime
from ...page.style import GREY, GUIDE, MEASURED, draw_estimates, new_figure, series
from ...study import Estimate, Experiment, Row, Scale, Task, statistics
from ...study.lazy import pd
from ...study.runs import hadamard_problem, orbit_name, tabu_runs
from ..rrr.growth import FIGURE_15
from ..uniqueness.recapture import RECAPTURE, decimation_class, orbits_caught

PAPER_LENGTH = 101
TENURE = 8
_FLIP_SECONDS = 2e-7
# For each length: the attempts, and the flips that each may take.
_ATTEMPTS = {
    "full": {
        **dict.fromkeys((69, 73, 77, 81), (16, 10**9)),
        85: (8, 2 * 10**9),
        89: (4, 2 * 10**9),
        93: (12, 2 * 10**9),
        97: (24, 2 * 10**9),
        101: (104, 2 * 10**9),
    },
    "quick": dict.fromkeys((53, 61, 65, 69), (3, 10**7)),
}


def _measure_tenure(seed: int, n: int, tenure: int, flips: int) -> Iterator[Row]:
    runs = tabu_runs(hadamard_problem(n), tenure, flips, flips, seed)
    yield {"n": n, "tenure": tenure, "flips": runs.flips, "solved": len(runs.solutions)}


def _plan_tenure(scale: Scale) -> list[Task]:
    budgets = {73: 3 * 10**8, 77: 6 * 10**8} if scale == "full" else {53: 10**6}
    return [
        Task({"n": n, "tenure": tenure, "flips": flips}, flips * _FLIP_SECONDS)
        for n, flips in budgets.items()
        for tenure in (4, 6, 8, 12, 20)
    ]


def _attempt(seed: int, n: int, attempt: int, tenure: int, cap: int) -> Iterator[Row]:
    limits: dict[str, Any] = {
        "time_limit": None,
        "max_iterations": cap,
        "workers": 1,
        "progress": False,
    }
    result = solve(hadamard_problem(n), "tabu", seed=seed, tenure=tenure, **limits)
    text = "" if result.signs is None else "".join("+" if s > 0 else "-" for s in result.signs)
    row = {"n": n, "attempt": attempt, "seed": seed, "tenure": tenure, "flips": result.work}
    yield row | {"solved": result.signs is not None, "signs": text}


def _plan_attempts(scale: Scale) -> list[Task]:
    return [
        Task(
            {"n": n, "attempt": attempt, "tenure": TENURE, "cap": cap},
            0.1 + _FLIP_SECONDS * min(cap, 2 ** (0.55 * n - 18)),
        )
        for n, (count, cap) in _ATTEMPTS[scale].items()
        for attempt in range(count)
    ]


def signs_of(text: str) -> Integers:
    return np.array([1 if letter == "+" else -1 for letter in text])


def is_legendre_in_disguise(signs: Integers) -> bool:
    """Whether shifting, negating and reading it in steps of u can give the Legendre sequence."""
    return is_prime(len(signs)) and orbit_name(legendre(len(signs))) in decimation_class(signs)


def flips_needed(table: pd.DataFrame) -> dict[int, Estimate]:
    """For each length, all its flips over its solutions."""
    return {n: statistics.exponential_mean(t.flips, t.solved) for n, t in table.groupby("n")}


def trend(table: pd.DataFrame) -> statistics.Fit:
    """The exponential law through the lengths that were solved."""
    solved = {n: each.value for n, each in flips_needed(table).items() if not each.at_least}
    return statistics.fit_exponent(list(solved), list(solved.values()))


def rrr_steps_a_flip(table: pd.DataFrame, n: int) -> float:
    """RRR's iterations for a solution in Figure 15, over tabu search's flips for one."""
    runs = FIGURE_15.stored().query(f"n == {n}")
    return runs.iterations.sum() / runs.solved.sum() / flips_needed(table)[n].value


def orbits_by_chance(n: int) -> float:
    """The orbits that should fit the noisy Hadamard data, by the forecast's estimate."""
    return 2 ** bits_of_rivals(hadamard_problem(n), 0.5, slice(1, None))


def decimation_class_size(n: int) -> int:
    """The orbits in a decimation class that has no symmetry."""
    return sum(math.gcd(u, n) == 1 for u in range(n)) // 2


def chance_of_no_class() -> tuple[float, float]:
    """Its range at the paper's length, if the estimate is off as far as at the counted lengths."""
    errors = [each.value / orbits_by_chance(n) for n, each in _orbits_counted().items()]
    classes = orbits_by_chance(PAPER_LENGTH) / decimation_class_size(PAPER_LENGTH)
    return math.exp(-classes * max(errors)), math.exp(-classes * min(errors))


def _orbits_counted() -> dict[int, Estimate]:
    return {n: orbits_caught(t) for n, t in RECAPTURE.stored().query("n >= 29").groupby("n")}


def draw_attempts(table: pd.DataFrame) -> Figure:
    figure, (flips, count) = new_figure(2, height=5.2, sharex=True)
    draw_estimates(flips, flips_needed(table), "tabu search", **series(0))
    flips.plot([], [], "o", color=MEASURED, mfc="white", label="none found: all that was spent")
    ends = np.array([table.n.min(), PAPER_LENGTH])
    flips.plot(ends, 2 ** trend(table)(ends), color=GREY, linewidth=1, label="trend of the solved")
    flips.set(yscale="log", ylabel="flips per solution", ylim=(1e5, 1e13))
    flips.legend(loc="upper left")
    lengths = np.arange(29, PAPER_LENGTH + 1, 4)
    draw_estimates(count, _orbits_counted(), "counted", **series(1))
    by_chance = [orbits_by_chance(int(n)) for n in lengths]
    count.plot(lengths, by_chance, color=GUIDE, label="expected by chance")
    count.plot(lengths, (lengths - 1) / 2, ":", color=GREY, label="one class, if $N$ is prime")
    count.set(yscale="log", xlabel="length $N$", ylabel="orbits of solutions", ylim=(0.3, 5000))
    count.legend(loc="lower left")
    return figure


TUNING = Experiment(
    "hadamard-tenure",
    "Tabu search's tenure on long Hadamard data",
    _measure_tenure,
    _plan_tenure,
    since="0.3.0",
)
ATTEMPTS = Experiment(
    "hadamard-101",
    "Noisy Hadamard instances up to N = 101",
    _attempt,
    _plan_attempts,
    [draw_attempts],
    since="0.3.0",
)
