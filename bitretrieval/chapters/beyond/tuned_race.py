"""Tuned against tuned: each method takes its best setting, and then meets fresh instances.

A Hadamard family has one instance of each length, so there it is the runs that are fresh.
A row of the tuning has a `score`, the geometric mean over instances of the steps per solution.
A row of the race has `seconds`, its steps times the CPU time of a step.
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from matplotlib.figure import Figure

from ..._running import Run
from ...page.style import new_figure, plain_ticks, series
from ...problems import PeriodicProblem
from ...solvers.rrr import BETA, scaled_softness
from ...study import Estimate, Experiment, Row, Scale, Task
from ...study.lazy import pd
from ...study.runs import cost, tabu_runs
from .families import AVERAGE, HADAMARD, NOISY, NOISY_HADAMARD, instance, step_seconds
from .four_methods import times_rrr
from .rrr_variants import draw_speeds

PAPER, RRR, SOFT_RRR, TABU = "paper's RRR", "tuned RRR", "soft RRR", "tabu"


class Setting(NamedTuple):
    """`knob` is β or the tenure. `softness` scales the library's: 0 is sharp, 1 is `soft=True`."""

    method: str
    knob: float
    softness: float = 0


SETTINGS = [
    *(Setting(RRR, beta) for beta in (0.1, 0.15, 0.2, 0.3, 0.45)),
    *(Setting(SOFT_RRR, b, soft) for soft in (0.5, 1, 1.25) for b in (0.4, 0.6, 0.85, 1.1)),
    *(Setting(TABU, tenure) for tenure in (4, 6, 8, 13, 21, 34, 55)),
]
# A stage is a length, its instances, the solutions wanted of each, and the steps allowed for them.
# The first stage tunes, and the others race.
_STAGES = {
    "full": {
        AVERAGE: [[71, 24, 4, 2 * 10**6], [71, 32, 8, 2 * 10**7], [89, 20, 4, 4 * 10**7]],
        NOISY: [[65, 32, 4, 10**6], [65, 32, 8, 2 * 10**7], [79, 20, 4, 2 * 10**7]],
        HADAMARD: [[43, 1, 100, 3 * 10**7], [43, 1, 300, 10**8], [47, 1, 30, 7 * 10**8]],
        NOISY_HADAMARD: [[61, 1, 100, 5 * 10**7], [53, 1, 400, 10**8], [61, 1, 200, 3 * 10**8]],
    },
    "quick": {
        AVERAGE: [[41, 3, 2, 10**5], [41, 4, 2, 10**6]],
        NOISY_HADAMARD: [[41, 1, 6, 10**5], [41, 1, 10, 10**6]],
    },
}


def effort(problem: PeriodicProblem, setting: Setting, wanted: int, budget: int, seed: int) -> Row:
    """Solve afresh, as `solve` does, until there are `wanted` solutions or the budget is spent."""
    if setting.method == TABU:
        solutions, flips = tabu_runs(problem, int(setting.knob), wanted, budget, seed)
        return {"solved": len(solutions), "iterations": flips}
    from ...engine.runner import run_rounds  # `solve` offers only one softness.

    softness, solved, spent = scaled_softness(setting.softness), 0, 0
    while solved < wanted and spent < budget:
        with Run(seed + solved, None, 1, False) as run:
            signs, work = run_rounds(problem, setting.knob, budget - spent, run, softness)
        solved, spent = solved + (signs is not None), spent + work
    return {"solved": solved, "iterations": spent}


def measure(seed: int, family: str, stages: list[list[int]]) -> Iterator[Row]:
    rng = np.random.default_rng(seed)

    def stage(settings: list[Setting], n: int, count: int, wanted: int, most: int) -> Iterator[Row]:
        for number in range(count):
            problem = instance(family, n, int(rng.integers(2**48)))
            iteration, flip = step_seconds(problem, 8)
            for setting in settings:
                spent = effort(problem, setting, wanted, most, int(rng.integers(2**48)))
                seconds = spent["iterations"] * (flip if setting.method == TABU else iteration)
                labels = {"family": family, "n": n, "number": number, **setting._asdict()}
                yield labels | spent | {"seconds": float(f"{seconds:.3g}")}

    tuning = pd.DataFrame(stage(SETTINGS, *stages[0]))
    scores = (
        tuning.assign(score=np.log(cost(tuning)))
        .groupby(["family", "n", *Setting._fields], as_index=False)
        .agg({"solved": "sum", "iterations": "sum", "score": "mean"})
    )
    yield from scores.assign(score=np.exp(scores.score).round()).to_dict("records")
    best = scores.loc[scores.groupby("method").score.idxmin(), list(Setting._fields)]
    for later in stages[1:]:
        yield from stage([Setting(PAPER, BETA), *map(Setting._make, best.values)], *later)


def plan(scale: Scale) -> list[Task]:
    return [
        Task({"family": family, "stages": stages}, 100 if scale == "full" else 1)
        for family, stages in _STAGES[scale].items()
    ]


def chosen(table: pd.DataFrame, family: str, method: str) -> Setting:
    """The setting with which a method raced."""
    rows = table[table.score.isna() & (table.family == family) & (table.method == method)]
    return Setting(method, rows.knob.iloc[0], rows.softness.iloc[0])


def speed(table: pd.DataFrame, family: str, n: int, method: str, against: str = RRR) -> Estimate:
    """How many times as fast one method was as another, in the race."""
    slowness = times_rrr(table[table.score.isna()], family, method, n, against)
    return slowness.map(lambda ratio: 1 / ratio if ratio else np.inf)


def draw_settings(table: pd.DataFrame, family: str) -> Figure:
    """The tuning: the steps per solution at each setting. Rings mark the settings chosen."""
    figure, (left, right) = new_figure(1, 2, height=3.8, sharey=True, width_ratios=(3, 2))
    tried = table[table.score.notna() & (table.family == family)]
    curves = tried.groupby([tried.method == TABU, "softness"])
    for index, ((is_tabu, softness), rows) in enumerate(curves):
        axes, label = (right, TABU) if is_tabu else (left, f"softness {softness:g}")
        axes.plot(rows.knob, rows.score, label=label, **series(index))
    for method, rows in tried.groupby("method"):
        best, axes = rows.loc[rows.score.idxmin()], right if method == TABU else left
        axes.plot(best.knob, best.score, "ko", markersize=13, fillstyle="none")
    left.set(xscale="log", yscale="log", xlabel=r"step $\beta$", ylabel="steps per solution")
    # One scale for all families, so that the labels keep their width.
    limits = table.score.min() / 1.5, table.score.max() * 1.5
    left.set(title=f"{family}, N = {tried.n.max()}", ylim=limits)
    right.set(xscale="log", xlabel="tenure")
    plain_ticks(left.xaxis, [0.1, 0.3, 1])
    plain_ticks(right.xaxis, [4, 8, 21, 55])
    figure.legend(loc="outside lower center", ncols=3)
    return figure


def draw_tuned_race(table: pd.DataFrame) -> Figure:
    return draw_speeds(table[table.score.isna()], RRR, partial(speed, table))


TUNED = Experiment(
    "tuned-race", "RRR, soft RRR and tabu search, each tuned", measure, plan, [draw_tuned_race]
)
