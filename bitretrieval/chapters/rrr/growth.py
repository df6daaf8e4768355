"""How RRR's cost grows with N: on average-case (Figure 14) and Hadamard instances (Figure 15)."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, hardness
from ...instances import average_case
from ...page.style import GREY, MEASURED, draw_estimates, new_figure, paper_curve, series
from ...sequences import orbit
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Evidence, Finding, Misprint, claim, near, within_factor
from ...study.lazy import pd
from ...study.runs import hadamard_problem, medians, noisy_factor, orbit_name, rows_of_runs, trials

PAPER_AVERAGE_CASE, PAPER_EXACT, PAPER_NOISY = 0.212, 0.513, 0.494
PAPER_HEADLINE, PAPER_EASIER, PAPER_COST_AT_101 = 0.504, 180, 2e11
SHORTEST_FITTED = 19  # Below this a run is over in a few dozen steps.


def _measure_average_case(seed: int, n: int, instances: int, cap: int) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    problems = [ExactProblem(autocorrelation(average_case(n, rng))) for _ in range(instances)]
    runs = trials(problems, 20, cap, seed)
    for (i, run), iterations in np.ndenumerate(runs.iterations):
        labels = {"n": n, "instance": i, "h": round(hardness(problems[i]), 3)}
        yield labels | {"iterations": iterations, "solved": runs.solved[i, run]}


def _plan_average_case(scale: Scale) -> list[Task]:
    end, instances = (111, 10) if scale == "full" else (61, 4)
    # The cap is for the rare run that falls into a cycle, and for the hardest instances.
    caps = {n: min(round(50 * 2 ** (0.2 * n)) + 100_000, 4 * 10**7) for n in range(30, end, 10)}
    return [
        Task({"n": n, "instances": instances, "cap": cap}, 0.5 + 1e-6 * n * 2 ** (0.2 * n))
        for n, cap in caps.items()
    ]


def _measure_hadamard(seed: int, n: int, batch: int, count: int, cap: int) -> Iterator[Row]:
    runs = trials(hadamard_problem(n), count, cap, seed)
    for row, signs in zip(rows_of_runs(runs, n=n, noisy=n % 4 == 1), runs.signs, strict=True):
        name, size = (orbit_name(signs), len(orbit(signs))) if row["solved"] else ("", 0)
        yield row | {"orbit": name, "orbit_size": size}


def _plan_hadamard(scale: Scale) -> list[Task]:
    """Long lengths get many short runs: a memoryless search loses nothing, and lanes stay full."""
    sizes = dict.fromkeys((11, 13, 15, 17, 19, 23, 29, 31, 35, 37, 41), (1, 200, 10**7))
    if scale == "quick":
        sizes = dict.fromkeys((*sizes, 43), (1, 32, 10**6))
    else:
        sizes |= {43: (1, 200, 10**7), 53: (1, 200, 10**7), 61: (1, 200, 10**8)}
        sizes |= {47: (1, 64, 2 * 10**7), 73: (1, 64, 4 * 10**7)}
        sizes |= {59: (24, 16, 4 * 10**7), 63: (8, 16, 4 * 10**7)}
    return [
        Task(
            {"n": n, "batch": batch, "count": count, "cap": cap},
            0.2 + 1.1e-9 * n * count * min(cap, 2 ** (n / 2 - (12 if n % 4 == 1 else 1))),
        )
        for n, (batches, count, cap) in sizes.items()
        for batch in range(batches)
    ]


def average_case_fit(table: pd.DataFrame) -> statistics.Fit:
    points = medians(table, "n", "instance")
    return statistics.fit_exponent(points.n, points.cost, points.known)


def hadamard_fit(table: pd.DataFrame, noisy: bool) -> statistics.Fit:
    points = medians(table[(table.noisy == noisy) & (table.n >= SHORTEST_FITTED)], "n")
    return statistics.fit_exponent(points.n, points.cost, points.known)


def noisy_advantage(table: pd.DataFrame) -> Estimate:
    """The factor between two parallel lines, one through each series."""
    points = medians(table[table.n >= SHORTEST_FITTED], "n", "noisy")
    return noisy_factor(points, points.cost, points.known)


def common_exponent(table: pd.DataFrame) -> Estimate:
    """The slope that those parallel lines share."""
    points = medians(table[table.n >= SHORTEST_FITTED], "n", "noisy")
    fit = statistics.fit_log_cost([points.n, 1.0 * points.noisy], points.cost, points.known)
    return fit.combination([0, 1, 0])


def _draw_law(axes: Axes, fit: statistics.Fit, n: pd.Series, colour: str, paper: float) -> None:
    """The paper gives only a slope, so its line is put through the middle of ours."""
    ends = np.array([n.min(), n.max()])
    axes.plot(ends, 2 ** fit(ends), color=colour, linewidth=1, label=f"c = {fit.slope.value:.3f}")
    paper_curve(axes, ends, 2 ** (fit(n.mean()) + paper * (ends - n.mean())), f"paper: {paper}")
    axes.set(xlabel="length $N$", ylabel="median iterations", yscale="log")
    axes.legend(loc="upper left")


def draw_average_case(table: pd.DataFrame) -> Figure:
    """Figure 14."""
    points = medians(table, "n", "instance")
    figure, axes = new_figure(height=4)
    for known, each in points.groupby("known"):
        marker, label = ("o", "one instance") if known else ("^", "lower bound")
        axes.plot(each.n, each.cost, marker, color=GREY, mfc="none", mew=0.7, label=label)
    means = {n: statistics.geometric_mean(each.cost, each.known) for n, each in points.groupby("n")}
    draw_estimates(axes, means, "geometric mean", markersize=7, **series(0))
    _draw_law(axes, average_case_fit(table), points.n, MEASURED, PAPER_AVERAGE_CASE)
    return figure


def draw_hadamard(table: pd.DataFrame) -> Figure:
    """Figure 15."""
    figure, axes = new_figure(height=4.2)
    for noisy, name, paper in (False, "exact", PAPER_EXACT), (True, "noisy", PAPER_NOISY):
        points, look = medians(table[table.noisy == noisy], "n"), series(noisy)
        estimates = {p.n: Estimate(p.cost, p.low, p.high, not p.known) for p in points.itertuples()}
        draw_estimates(axes, estimates, name, **look)
        fitted = points.n[points.n >= SHORTEST_FITTED]
        _draw_law(axes, hadamard_fit(table, noisy), fitted, look["color"], paper)
    return figure


FIGURE_14 = Experiment(
    "figure-14",
    "RRR on average-case instances",
    _measure_average_case,
    _plan_average_case,
    [draw_average_case],
)
FIGURE_15 = Experiment(
    "figure-15", "RRR on Hadamard instances", _measure_hadamard, _plan_hadamard, [draw_hadamard]
)


@claim(
    "R7",
    "On average-case instances RRR's median run time grows as 2^(cN), with c ≈ 0.212.",
    checked="Ten instances with 20 runs each, at N = 30, 40, …, 110. The line is fitted "
    "to the medians of all 90 instances.",
    figure="14",
)
def R7(tables: Tables) -> Iterator[Finding]:
    yield near("c", average_case_fit(tables[FIGURE_14.name]).slope, PAPER_AVERAGE_CASE)


@claim(
    "R8",
    "On Hadamard instances c ≈ 0.513 for exact data and 0.494 for noisy data, or 0.504 in "
    "all. The noisy series is 180 times easier, and reaches about 2×10¹¹ iterations at N = 101.",
    checked="Every length with a Hadamard construction from 19 to 63 (exact) and every "
    "prime N ≡ 1 mod 4 from 29 to 73 (noisy). The intervals are wide because the lengths "
    "scatter about their lines, which more runs would not change: 31, 43 and 63 have several "
    "orbits of solutions, and lie low. At least 30 runs finished at every length. Where most "
    "were cut off, at N = 59 and 63, the median is that of a fitted exponential law. The "
    "figure for N = 101 is an extrapolation, and is not judged: our line gives about the same, "
    "but tabu search, which needs a tenth of RRR's steps at N = 73, found nothing there in as "
    "many flips.",
    figure="15",
)
def R8(tables: Tables) -> Iterator[Finding]:
    table = tables[FIGURE_15.name]
    exact, noisy = hadamard_fit(table, noisy=False), hadamard_fit(table, noisy=True)
    yield near("c for N ≡ 3, exact", exact.slope, PAPER_EXACT)
    yield near("c for N ≡ 1, noisy", noisy.slope, PAPER_NOISY)
    yield near("c for both series", common_exponent(table), PAPER_HEADLINE)
    yield within_factor("factor between the series", noisy_advantage(table), PAPER_EASIER, 3)


def growth_base() -> Evidence:
    """Set the measured growth over ten more signs beside both readings of the paper's c."""
    slope, c = average_case_fit(FIGURE_14.stored()).slope.value, PAPER_AVERAGE_CASE
    quantity = "the growth of the average-case median when N rises by 10"
    return Evidence(quantity, 2 ** (10 * slope), math.exp(10 * c), 2 ** (10 * c))


MISPRINT_4 = Misprint(
    4,
    where="Section 6, the growth law of RRR",
    printed="$e^{cN}$",
    corrected="$2^{cN}$",
    evidence=growth_base,
)
