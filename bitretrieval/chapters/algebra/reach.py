"""How far algebra reaches on random exact data, by shape, beside RRR."""

from __future__ import annotations

import itertools
import math
import time
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, random_signs, solve
from ...page.style import GREY, new_figure, plain_ticks, series
from ...shapes import Shape, shape_text
from ...solvers.algebraic import stages
from ...solvers.ideals.cost import cost_terms
from ...solvers.ideals.orbits import census
from ...solvers.ideals.phases import ENOUGH
from ...study import Experiment, Row, Scale, Task
from ...study.lazy import optimize, pd

RRR = "RRR, lengths"
FAMILIES: dict[str, list[Shape]] = {
    "squares": [(n, n) for n in (6, 8, 12, 16, 20, 24, 31, 32, 48, 64)],
    "cubes": [(n, n, n) for n in (4, 5, 6, 8)],
    "composite lengths": [(n,) for n in (60, 120, 128, 180, 240, 360)],
    "prime lengths": [(n,) for n in (31, 43, 61, 71, 79)],
    RRR: [(n,) for n in (48, 64, 80, 96, 112, 128)],
}
INSTANCES, MOST_STEPS, MOST_ITERATIONS = 3, 4000, 10**7
_TERMS = ["gluing", "reducing", "factoring"]


def _measure(seed: int, family: str, shape: list[int], instance: int) -> Iterator[Row]:
    """A step of the algebraic method is a reduction, a try at factoring or a node of the gluing."""
    problem = ExactProblem(autocorrelation(random_signs(tuple(shape), seed=seed)))
    if family == RRR:
        solve(problem, max_iterations=1, progress=False)  # Compiling is not part of the cost.
        began = time.process_time()
        limits = {"time_limit": None, "max_iterations": MOST_ITERATIONS}
        signs = solve(problem, workers=1, progress=False, soft=True, **limits).signs  # type: ignore[arg-type]
    else:
        began = time.process_time()
        # In this process, so that the clock sees it, and without the optional BKZ.
        *_, last = itertools.islice(stages(problem.lags, False, ()), MOST_STEPS)
        signs = last.signs
    seconds = round(time.process_time() - began, 4)
    terms = (float(f"{term:.3g}") for term in cost_terms(problem, ENOUGH))
    yield {
        "family": family,
        "shape": shape_text(problem.shape),
        "cells": problem.length,
        "dimension": max(census(problem.shape)),
        "instance": instance,
        "solved": signs is not None and problem.accepts(signs),
        "seconds": seconds,
    } | dict(zip(_TERMS, terms, strict=True))


def _plan(scale: Scale) -> list[Task]:
    return [
        Task({"family": family, "shape": list(shape), "instance": k}, 0.5 + math.prod(shape) / 500)
        for family, shapes in FAMILIES.items()
        for shape in (shapes if scale == "full" else shapes[:2])
        for k in range(INSTANCES if scale == "full" else 1)
    ]


def typical_seconds(table: pd.DataFrame, shape: str) -> float:
    """The median time of the algebraic method on one shape."""
    return float(table[(table["shape"] == shape) & (table.family != RRR)].seconds.median())


def dimension_needed(shape: Shape) -> int:
    """The largest orbit that must be solved, if the small ones go first and RRR does the rest."""
    dimensions, counts = np.transpose(sorted(census(shape).items()))
    return int(dimensions[np.argmax(np.cumsum(dimensions * counts) >= ENOUGH * math.prod(shape))])


def fitted_weights(table: pd.DataFrame) -> np.ndarray:
    """The weights of `cost_terms` that fit the logarithms of the finished runs' times best."""
    runs = table[(table.family != RRR) & table.solved]
    terms, logs = runs[_TERMS].to_numpy(), np.log(runs.seconds.to_numpy())
    # The last term is in seconds already, and too small in these runs to be fitted.
    fit = optimize.least_squares(lambda x: np.log(terms @ np.exp([*x, 0])) - logs, [-4, 0])
    return np.exp([*fit.x, 0])


def draw_reach(table: pd.DataFrame) -> Figure:
    """Every run, and a line through each family's medians. Hollow markers were cut off."""
    figure, axes = new_figure(height=4.4)
    for index, (family, runs) in enumerate(table.groupby("family", sort=False)):
        look = {"color": GREY, "marker": "P"} if family == RRR else series(index)
        medians = runs.groupby("cells").seconds.median()
        axes.plot(medians.index, medians, color=look["color"], linewidth=1)
        done, cut = runs[runs.solved], runs[~runs.solved]
        axes.plot(done.cells, done.seconds, ls="", ms=4, label=family, **look)
        axes.plot(cut.cells, cut.seconds, ls="", ms=7, mfc="white", **look)
    axes.set(xscale="log", yscale="log", xlabel="cells $N$", ylabel="CPU seconds")
    plain_ticks(axes.xaxis, [32, 64, 128, 256, 1024, 4096])
    axes.legend(loc="lower right")
    return figure


REACH = Experiment(
    "algebraic-reach",
    "The reach of algebra, by shape",
    _measure,
    _plan,
    [draw_reach],
    since="0.4.0",
)
