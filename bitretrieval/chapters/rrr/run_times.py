"""RRR on the Hadamard instance of length 43: its run times (Figure 8), and β (Figure 10)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ...page.style import MEASURED, draw_estimates, new_figure, paper_curve, paper_level, series
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, between, claim, equals, near
from ...study.lazy import pd
from ...study.runs import hadamard_problem, median_iterations, orbit_name, rows_of_runs, trials
from .growth import FIGURE_15

LENGTH, PAPER_MEAN, PAPER_BETA = 43, 1.7e5, 0.3
_CAP = 10**8


def _measure_run_times(seed: int, batch: int, count: int) -> Iterator[Row]:
    runs = trials(hadamard_problem(LENGTH), count, _CAP, seed)
    # With 200,000 rows every letter counts, so a cut-off run is just one with no orbit.
    for iterations, solved, signs in zip(runs.iterations, runs.solved, runs.signs, strict=True):
        yield {"iterations": iterations, "orbit": orbit_name(signs, 3) if solved else ""}


def _plan_run_times(scale: Scale) -> list[Task]:
    batches, count = (100, 2000) if scale == "full" else (1, 150)
    return [Task({"batch": batch, "count": count}, 0.007 * count) for batch in range(batches)]


def _measure_step_size(seed: int, n: int, beta: float, count: int) -> Iterator[Row]:
    return rows_of_runs(trials(hadamard_problem(n), count, _CAP, seed, beta), beta=beta)


def _plan_step_size(scale: Scale) -> list[Task]:
    if scale == "quick":
        return [Task({"n": 31, "beta": b, "count": 200}, 0.2) for b in (0.05, 0.1, 0.3, 0.5, 0.7)]
    betas = (0.025, 0.05, 0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7)
    return [Task({"n": LENGTH, "beta": b, "count": 1000}, 1.6 / b + 90 * b**3) for b in betas]


def mean_run_time(table: pd.DataFrame) -> Estimate:
    return statistics.exponential_mean(table.iterations, table.orbit != "")


def medians_by_beta(table: pd.DataFrame) -> dict[float, Estimate]:
    return {beta: median_iterations(runs) for beta, runs in table.groupby("beta")}


def draw_run_times(table: pd.DataFrame) -> Figure:
    """Figure 8, on a linear and a logarithmic scale."""
    figure, panels = new_figure(1, 2, height=3.3)
    unit, edges = 1e5, np.linspace(0, 20, 51)
    counts = np.histogram(table.iterations / unit, edges)[0]
    expected = -len(table) * np.diff(np.exp(-edges * unit / PAPER_MEAN))
    for axes in panels:
        axes.stairs(
            counts, edges, fill=True, color=MEASURED, alpha=0.4, label=f"{len(table):,} runs"
        )
        paper_curve(axes, edges[1:] - edges[1] / 2, expected, label="paper's law")
        axes.set_xlabel("iterations / $10^5$")
    panels[0].set(xlim=(0, 10), xticks=[0, 5, 10], ylabel="runs")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    panels[1].set(yscale="log", ylim=(0.5, None), xlim=(0, 20))
    return figure


def draw_step_sizes(table: pd.DataFrame) -> Figure:
    """Figure 10: the median, and the median with the time step divided out."""
    medians = medians_by_beta(table)
    flow_times = {beta: beta * median for beta, median in medians.items()}
    figure, axes = new_figure()
    draw_estimates(axes, medians, "median", linestyle="-", **series(0))
    draw_estimates(axes, flow_times, "β × median", linestyle="-", **series(1))
    paper_level(axes, PAPER_BETA, "paper's best β", vertical=True)
    axes.set(xlabel="step size β", ylabel="iterations", yscale="log", xlim=(0, None))
    axes.legend(loc="lower right")
    return figure


FIGURE_8 = Experiment(
    "figure-8", "RRR's run times", _measure_run_times, _plan_run_times, [draw_run_times]
)
FIGURE_10 = Experiment(
    "figure-10", "RRR's cost against β", _measure_step_size, _plan_step_size, [draw_step_sizes]
)


@claim(
    "R1",
    "RRR's run times on the Hadamard instance of length 43 are exponentially distributed, "
    "with a mean of 1.7×10⁵ iterations.",
    checked="200,000 runs at β = 0.3 without restarts, each from a start uniform in the cube.",
    figure="8",
)
def R1(tables: Tables) -> Iterator[Finding]:
    table = tables[FIGURE_8.name]
    mean = mean_run_time(table)
    yield near("mean iterations", mean, PAPER_MEAN)
    for means in (0.1, 1, 3):
        late = statistics.share(table.iterations > means * mean.value)
        yield near(f"share of runs beyond {means:g} × the mean", late, math.exp(-means), rel=0.05)


@claim(
    "R2",
    "That instance has 4 × 43 solutions: one orbit.",
    checked="Every sequence found passed the exact integer test, and orbits are told apart "
    "by their canonical forms. One orbit is the Legendre sequence's. The other three are "
    "decimations of the sextic-residue difference set, which also exists at this length.",
)
def R2(tables: Tables) -> Iterator[Finding]:
    found = set(tables[FIGURE_8.name].orbit) - {""}
    runs = tables[FIGURE_15.name].query(f"n == {LENGTH} and solved")
    yield equals("orbits found", len(found), 1)
    yield equals("solutions found", runs.groupby("orbit").orbit_size.first().sum(), 4 * LENGTH)


@claim(
    "R6",
    "At N = 43 the median run time is least near β = 0.3, and grows as 1/β when β is small.",
    checked="1,000 runs at each of ten β from 0.025 to 0.7, on the Hadamard instance. The "
    "law is not general: at N = 23 and 31 the median grows faster than 1/β (table step-sizes).",
    figure="10",
)
def R6(tables: Tables) -> Iterator[Finding]:
    table = tables[FIGURE_10.name]
    betas, samples = zip(*table.groupby("beta").iterations, strict=True)
    best = statistics.bootstrap(lambda *runs: betas[np.argmin([*map(np.median, runs)])], *samples)
    yield between("β with the least median", best, 0.2, 0.4, paper="near 0.3")
    medians = medians_by_beta(table)
    small, smaller = betas[2], betas[0]
    flatness = statistics.ratio(smaller * medians[smaller], small * medians[small])
    yield near(f"β × median, at β = {smaller:g} over β = {small:g}", flatness, 1, rel=0.2)
