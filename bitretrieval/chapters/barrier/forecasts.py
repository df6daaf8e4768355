"""The forecast of RRR's cost: the instances that fix its weights, and fresh ones that test it."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, hardness, random_signs
from ...arguments import Integers, Seed, Vector
from ...forecast import WEIGHTS, Terms, terms
from ...instances import fixed_precision_problem, noisy_problem, sparse, symmetric, with_hardness
from ...page.style import GREY, WRONG, new_figure, series
from ...problems import PeriodicProblem
from ...shapes import Shape
from ...study import Experiment, Row, Scale, Task
from ...study.lazy import pd
from ...study.runs import cost, trials

RUNS = 16
_SIGNS: dict[str, Callable[[Shape, Seed], Integers]] = {
    "random": lambda n, rng: random_signs(n, seed=rng),
    "flat": lambda n, rng: with_hardness(n, 0.85, rng, tolerance=0.04),
    "rough": lambda n, rng: with_hardness(n, 0.3, rng, tolerance=0.03),
    "δ = 0.25": lambda n, rng: random_signs(n, 0.25, rng),
    "δ = 0.2": lambda n, rng: random_signs(n, 0.2, rng),
    "μ = 1": lambda n, rng: sparse(n, 1, rng),
    "μ = 2": lambda n, rng: sparse(n, 2, rng),
    "μ = 4": lambda n, rng: sparse(n, 4, rng),
    "μ = 5": lambda n, rng: sparse(n, 5, rng),
    "symmetric": symmetric,
    "square": lambda n, rng: random_signs((math.isqrt(*n),) * 2, seed=rng),
}
# The signs, the data (or their η), the lengths, and the instances at each.
_FITTED = [
    ("random", "exact", (24, 35, 46, 57, 68), 24),
    ("random", "noisy", (24, 35, 46, 57, 66), 16),
    ("random", "0.1", (35, 57), 12),
    ("random", "0.2", (35, 57), 12),
    ("flat", "exact", (27, 38, 49), 12),
    ("flat", "noisy", (27, 38, 49, 58), 12),
    ("rough", "exact", (80, 120), 12),
    ("δ = 0.25", "exact", (50, 90), 12),
    ("μ = 2", "exact", (100, 400, 1000), 6),
]
_TESTED: list[tuple[str, str, tuple[int, ...], int]] = [
    ("random", "exact", (61,), 300),
    ("random", "exact", (79,), 150),
    ("random", "noisy", (61,), 60),
    ("random", "0.1", (61,), 60),
    ("flat", "exact", (47,), 30),
    ("symmetric", "exact", (101,), 30),
    ("square", "exact", (64,), 30),
    ("μ = 5", "exact", (256,), 30),
    ("random", "0.4", (53,), 30),
    ("μ = 2", "noisy", (128,), 30),
]
_UNTRUSTED = ("random", "0.4"), ("μ = 2", "noisy")  # Far outside the limits of the forecast.
_BATCH = 30


def draw_problem(family: str, data: str, shape: Shape, rng: np.random.Generator) -> PeriodicProblem:
    signs = _SIGNS[family](shape, rng)
    if data == "exact":
        return ExactProblem(autocorrelation(signs))
    if data == "noisy":
        return noisy_problem(signs, rng)
    return fixed_precision_problem(signs, float(data), rng)


def _batch(seed: int, family: str, data: str, n: int, count: int) -> list[PeriodicProblem]:
    rng = np.random.default_rng(seed)
    return [draw_problem(family, data, (n,), rng) for _ in range(count)]


def _measure(seed: int, family: str, data: str, n: int, first: int, count: int) -> Iterator[Row]:
    problems = _batch(seed, family, data, n, count)
    runs = trials(problems, RUNS, 4 * 10**6 if n < 100 else 300_000, seed)
    for i, problem in enumerate(problems):
        row = {"family": family, "data": data, "n": n, "instance": first + i}
        row |= {"h": round(hardness(problem), 4), "trusted": (family, data) not in _UNTRUSTED}
        row |= {name: round(float(bits), 3) for name, bits in terms(problem)._asdict().items()}
        yield row | {"solved": runs.solved[i].sum(), "iterations": runs.iterations[i].sum()}


def _plan(groups: list[tuple[str, str, tuple[int, ...], int]], scale: Scale) -> list[Task]:
    if scale == "quick":
        groups = [(family, data, lengths[:1], 4) for family, data, lengths, _ in groups[:4]]
    return [
        Task(
            {"family": family, "data": data, "n": n, "first": first}
            | {"count": min(_BATCH, count - first)},
            min(_BATCH, count) * (2 if n == 79 else 0.1),
        )
        for family, data, lengths, count in groups
        for n in lengths
        for first in range(0, count, _BATCH)
    ]


def fitted_weights(table: pd.DataFrame) -> Terms:
    return Terms(*np.linalg.lstsq(table[list(Terms._fields)], np.log2(cost(table)))[0])


def forecast_bits(table: pd.DataFrame) -> Vector:
    return np.maximum(table[list(Terms._fields)].to_numpy() @ WEIGHTS, 0)


def baseline(problem: PeriodicProblem) -> float:
    """A measure of flatness that needs no theory."""
    return np.sqrt(problem.power[1:]).mean() ** 2


def with_baseline(table: pd.DataFrame) -> pd.DataFrame:
    """The random exact rows of the stored `TEST`, drawn again by seed for their baselines."""
    problems = [
        problem
        for task in TEST.plan("full")
        if ((each := task.arguments)["family"], each["data"]) == ("random", "exact")
        for problem in _batch(TEST.task_seed(task, 0), "random", "exact", each["n"], each["count"])
    ]
    rows = table[(table.family == "random") & (table.data == "exact")]
    return rows.assign(baseline=[*map(baseline, problems)], forecast=2 ** forecast_bits(rows))


def explained(rows: pd.DataFrame) -> dict[str, float]:
    """Shares of the variance of log iterations. Each rival gets a line fitted to these rows."""
    measured = np.log2(cost(rows))
    missed = np.mean((measured - forecast_bits(rows)) ** 2) / np.var(measured)
    rivals = rows.rename(columns={"h": "hardness"}).filter(["hardness", "baseline"])
    return {"forecast": 1 - missed} | (rivals.corrwith(measured) ** 2).to_dict()


def random_exact(table: pd.DataFrame, n: int) -> pd.DataFrame:
    return table[(table.family == "random") & (table.data == "exact") & (table.n == n)]


def draw_forecasts(table: pd.DataFrame) -> Figure:
    """Measured cost against the baseline (or else hardness) and against the forecast."""
    rival, label = ("baseline", "baseline") if "baseline" in table else ("h", "hardness $h$")
    figure, (left, right) = new_figure(1, 2, height=3.6, sharey=True)
    for index, n in enumerate((61, 79)):
        rows, look = random_exact(table, n), series(index) | {"ls": "", "ms": 2.5, "alpha": 0.7}
        for axes, x in (left, rows[rival]), (right, 2 ** forecast_bits(rows)):
            axes.plot(x, cost(rows), label=f"$N$ = {n}", **look)
            axes.plot(x[rows.solved == 0], cost(rows)[rows.solved == 0], "^", color=WRONG)
    right.plot([1e2, 1e8], [1e2, 1e8], color=GREY, linewidth=1)
    left.set(yscale="log", xlabel=label, ylabel="iterations per solution")
    right.set(xscale="log", xlabel="forecast")
    left.legend(loc="upper left", markerscale=2, handlelength=0.8)
    return figure


def accuracy_table(table: pd.DataFrame) -> str:
    """Markdown: measured over forecast for each kind of instance."""
    lines = ["| Signs | Data | $N$ | Measured ÷ forecast |", "| :-- | :-- | --: | :-- |"]
    for (family, data, n), rows in table.groupby(["family", "data", "n"], sort=False):
        low, middle, high = np.quantile(cost(rows) / 2 ** forecast_bits(rows), [0.1, 0.5, 0.9])
        kind = data if data in ("exact", "noisy") else f"η = {data}"
        ratios = [f"{float(f'{each:.2g}'):,g}" for each in (middle, low, high)]
        star = "" if rows.trusted.all() else " †"
        lines.append("| {} | {}{} | {} | {} ({} to {}) |".format(family, kind, star, n, *ratios))
    return "\n".join(lines)


FIT = Experiment(
    "forecast-fit",
    "RRR's cost on the instances that fix the forecast's weights",
    _measure,
    lambda scale: _plan(_FITTED, scale),
)
TEST = Experiment(
    "forecast-test",
    "The forecast of RRR's cost, on fresh instances",
    _measure,
    lambda scale: _plan(_TESTED, scale),
    [draw_forecasts],
)
