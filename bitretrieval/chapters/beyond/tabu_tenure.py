"""Tuning tabu search's one parameter, at lengths that the comparison of methods does not use."""

from __future__ import annotations

import functools
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ...page.style import (
    MEASURED,
    SOLUTION,
    draw_estimates,
    needs_background,
    new_figure,
    plain_ticks,
    series,
)
from ...solvers.tabu import walkers
from ...study import Estimate, Experiment, Row, Scale, Task, statistics
from ...study.lazy import pd
from ...study.runs import cost, tabu_runs
from .families import AVERAGE, FAMILIES, HADAMARD, NOISY, NOISY_HADAMARD, instance

TENURES = (3, 5, 8, 13, 21, 34)
_LENGTHS = {
    "full": {AVERAGE: 58, NOISY: 58, HADAMARD: 35, NOISY_HADAMARD: 57},
    "quick": {AVERAGE: 38, NOISY: 38, HADAMARD: 15, NOISY_HADAMARD: 33},
}
_MOST_FLIPS = 1500


def measure(seed: int, family: str, n: int, number: int) -> Iterator[Row]:
    problem = instance(family, n, seed)
    for tenure in TENURES:
        runs = tabu_runs(problem, tenure, wanted=8, budget=2_000_000, seed=seed + tenure)
        labels = {"family": family, "n": n, "number": number, "tenure": tenure}
        yield labels | {"solved": len(runs.solutions), "iterations": runs.flips}


def plan(scale: Scale) -> list[Task]:
    return [
        Task({"family": family, "n": n, "number": number}, 0.3 if scale == "full" else 0.05)
        for family, n in _LENGTHS[scale].items()
        for number in range(32 if scale == "full" else 3)
    ]


def relative_costs(table: pd.DataFrame, family: str) -> dict[int, Estimate]:
    """Flips per solution at each tenure, as a multiple of the same instance's typical cost."""
    rows = table[table.family == family]
    typical = np.exp(np.log(cost(rows)).groupby(rows.number).transform("mean"))
    return {
        tenure: statistics.geometric_mean(cost(each) / typical[each.index], each.solved > 0)
        for tenure, each in rows.groupby("tenure")
    }


@functools.lru_cache(maxsize=64)
def _errors(n: int, tenure: int, seed: int) -> list[int]:
    walker = walkers(instance(NOISY, n, seed=0), tenure, 1, np.random.default_rng(seed))
    errors = [int(walker.excess[0])]
    while errors[-1] and len(errors) <= _MOST_FLIPS:
        walker.advance(1)
        errors.append(int(walker.excess[0]))
    return errors


def draw_tabu_run(n: int, tenure: int, seed: int = 0) -> Figure:
    """One walker's error on a noisy instance, flip by flip."""
    figure, axes = new_figure(height=3.2)
    errors = _errors(n, tenure, seed)
    axes.plot(range(1, len(errors) + 1), errors, color=MEASURED, linewidth=0.8)
    title = f"Cut off after {_MOST_FLIPS:,} flips"
    if errors[-1] == 0:
        title = f"Solved after {len(errors) - 1:,} flips"
        axes.plot(len(errors), 0, "o", color=SOLUTION, clip_on=False)
    axes.set_title(title)
    if needs_background(figure):
        axes.set(xscale="log", xlim=(1, _MOST_FLIPS * 1.1), xlabel="flips")
        axes.set_yscale("symlog", linthresh=100, linscale=0.4)
        axes.set(ylim=(0, 2e4), ylabel="$E$ above a solution's")
    return figure


def draw_tuning(table: pd.DataFrame) -> Figure:
    """Flips per solution against the tenure, for each family of instances."""
    figure, axes = new_figure(height=3.4)
    for index, family in enumerate(FAMILIES):
        label = f"{family}, $N$ = {table.n[table.family == family].iloc[0]}"
        draw_estimates(axes, relative_costs(table, family), label, linestyle="-", **series(index))
    axes.set(xscale="log", yscale="log", xlabel="tenure", ylabel="relative flips", ylim=(0.2, 60))
    plain_ticks(axes.xaxis, TENURES)
    plain_ticks(axes.yaxis, [0.3, 1, 3, 10, 30])
    axes.legend(loc="upper right")
    return figure


TENURE = Experiment(
    "tabu-tenure",
    "The cost of tabu search against its tenure",
    measure,
    plan,
    [draw_tuning],
    since="0.2.0",
)
