"""How many solutions do the Hadamard instances have, and what does one of them cost?

Solutions are caught at random, as ecologists catch fish: the sooner a catch repeats, the smaller
the population. Multiplying every position by a number prime to N only permutes the lags, so on
flat data it turns a solution into another. One catch therefore marks a whole decimation class.
The stored table calls that its "clan".
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from statistics import NormalDist

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ... import all_solutions
from ...arguments import Integers
from ...page.style import GREY, INK, MEASURED, draw_estimates, new_figure, series
from ...solvers.tabu import TENURE
from ...study import Estimate, Experiment, Row, Scale, Task, statistics
from ...study.estimate import CONFIDENCE, number
from ...study.lazy import optimize, pd, stats
from ...study.runs import hadamard_problem, medians, noisy_factor, orbit_name, tabu_runs, trials
from ..rrr.growth import SHORTEST_FITTED

_VAST = 1e12
_SERIES = ("exact, $N \\equiv 3$", "noisy, $N \\equiv 1$")


def decimation_class(signs: Integers) -> set[str]:
    """The names of the orbits of k ↦ s[uk], for every u prime to N."""
    n = len(signs)
    units = (u for u in range(1, n // 2 + 1) if math.gcd(u, n) == 1)
    return {orbit_name(signs[u * np.arange(n) % n]) for u in units}


def population(names: ArrayLike, sizes: ArrayLike) -> Estimate:
    """The number of orbits, from catches in order, each of which marks `sizes` of them.

    With m of K equally likely orbits marked, the next catch is a repeat with probability m/K.
    This is the most likely K, with a likelihood-ratio interval (Schnabel's method). Orbits that
    are harder to catch than others make it too low.
    """
    first_catches = np.unique(np.asarray(names), return_index=True)[1]
    repeat = ~np.isin(np.arange(np.size(names)), first_catches)
    marked = np.cumsum(np.where(repeat, 0, sizes))
    seen, before_new = float(marked[-1]), marked[~repeat][:-1]
    if not repeat.any():
        return Estimate(seen, seen, math.inf, at_least=True)

    def loss(log_k: float) -> float:
        return repeat.sum() * log_k - np.log1p(-before_new / math.exp(log_k)).sum()

    ends = math.log(seen), math.log(_VAST)
    best = min(ends[0], optimize.minimize_scalar(loss, bounds=ends).x, key=loss)
    level = loss(best) + NormalDist().inv_cdf((1 + CONFIDENCE) / 2) ** 2 / 2
    low, high = (
        end if loss(end) <= level else optimize.brentq(lambda x: loss(x) - level, end, best)
        for end in ends
    )
    # Whole numbers, rounded inwards: a population of 1.3 is a population of 1.
    value, low, high = np.round(np.exp([best, low, high]), 6)
    return Estimate(round(value), min(math.ceil(low), round(value)), max(int(high), round(value)))


def measure(seed: int, n: int, method: str, count: int, batch: int = 0) -> Iterator[Row]:
    problem = hadamard_problem(n)
    if method == "rrr":
        runs = trials(problem, count, 30_000_000, seed)
        caught = list(runs.signs[runs.solved])
    elif method == "tabu":
        caught = tabu_runs(problem, TENURE, count, 10**9, seed).solutions
    else:
        caught = all_solutions(problem)
    for signs in caught:
        orbits = decimation_class(signs)
        if method != "exhaustive" or orbit_name(signs) == min(orbits):
            yield {"n": n, "method": method, "clan": min(orbits), "orbits": len(orbits)}
    # A run that was cut off caught nothing.
    yield from [{"n": n, "method": method, "clan": "", "orbits": 0}] * max(count - len(caught), 0)


def plan(scale: Scale) -> list[Task]:
    if scale == "quick":
        sizes = {(n, method): (1, 48) for n in (29, 37, 41) for method in ("rrr", "tabu")}
        sizes[29, "exhaustive"] = (1, 0)
    else:
        sizes = {(n, method): (1, 320) for n in (29, 37, 41, 53) for method in ("rrr", "tabu")}
        sizes |= {(61, "rrr"): (1, 192), (61, "tabu"): (1, 320), (73, "tabu"): (2, 50)}
        sizes |= {(n, "exhaustive"): (1, 0) for n in (13, 17, 29, 37)}
    return [
        Task(
            {"n": n, "method": method, "count": count, "batch": batch},
            2.0 ** (n - 33) if count == 0 else count * (0.005 + 2 ** (n / 2 - 37)),
        )
        for (n, method), (batches, count) in sizes.items()
        for batch in range(batches)
    ]


def orbits_caught(catches: pd.DataFrame) -> Estimate:
    """From rows of one length: the exhaustive count if they hold one, or else the estimate."""
    listed = catches[catches.method == "exhaustive"]
    if len(listed):
        return Estimate.exact(listed.orbits.sum())
    caught = catches[catches.orbits > 0]
    return population(caught.clan, caught.orbits)


def per_orbit(figure_15: pd.DataFrame, catches: pd.DataFrame) -> pd.DataFrame:
    """The medians of Figure 15 with their `orbits`, and `given`: the cost of one given orbit.

    A length with no solved run is known to have one orbit at least.
    """
    points = medians(figure_15[figure_15.n >= SHORTEST_FITTED], "n", "noisy")
    counts = []
    for n, noisy in zip(points.n, points.noisy, strict=True):
        names = figure_15.orbit[(figure_15.n == n) & figure_15.solved]
        if noisy:
            counts.append(orbits_caught(catches[catches.n == n]))
        else:
            counts.append(population(names, 1) if len(names) else Estimate(1, 1, math.inf, True))
    return points.assign(orbits=counts, given=points.cost * [count.value for count in counts])


def line(points: pd.DataFrame, column: str) -> statistics.Fit:
    """The line through `cost` or `given`."""
    return statistics.fit_exponent(points.n, points[column], _known(points, column))


def advantage(points: pd.DataFrame, column: str) -> Estimate:
    """How many times cheaper the noisy series is, if the two lines are parallel."""
    return noisy_factor(points, points[column], _known(points, column))


def scatter(points: pd.DataFrame, column: str) -> Estimate:
    """The standard deviation of one series about its line, as a factor."""
    residuals = np.log2(points[column]) - line(points, column)(points.n)
    freedom, tail = len(points) - 2, (1 - CONFIDENCE) / 2
    divisors = freedom, stats.chi2.isf(tail, freedom), stats.chi2.ppf(tail, freedom)
    return Estimate(*2 ** np.sqrt((residuals**2).sum() / np.array(divisors)))


def _known(points: pd.DataFrame, column: str) -> pd.Series:
    """A count that is only a lower bound makes `given` one too."""
    return points.known & points.orbits.map(lambda count: column == "cost" or not count.at_least)


def draw_catching(table: pd.DataFrame, n: int, catches: int, seed: int = 0) -> Figure:
    """The orbits marked by the first `catches` solutions of tabu search, and the estimate.

    The catches are independent, so any order of them is a fair run. Seed 0 keeps the true one.
    """
    figure, axes = new_figure(height=3.8)
    rows = table[(table.n == n) & (table.method == "tabu") & (table.orbits > 0)]
    rows = (rows.sample(frac=1, random_state=seed) if seed else rows).head(catches)
    repeat = rows.clan.duplicated().to_numpy()
    x, marked = np.arange(1, len(rows) + 1), np.cumsum(np.where(repeat, 0, rows.orbits))
    found = population(rows.clan, rows.orbits)
    axes.axhspan(found.low, min(found.high, 1e9), color=MEASURED, alpha=0.15, label="95% interval")
    axes.step(x, marked, where="post", color=GREY, label="orbits marked")
    axes.plot(x[repeat], marked[repeat], ls="", markersize=3, label="a repeat", **series(1))
    listed = table[(table.n == n) & (table.method == "exhaustive")]
    if len(listed):
        axes.axhline(listed.orbits.sum(), color=INK, linewidth=1, label="exhaustive count")
    title = f"About {number(found.value, 2)} orbits" if repeat.any() else "No repeat yet"
    axes.set(xscale="log", yscale="log", xlim=(1, 110), ylim=(8, 1e5), ylabel="orbits")
    axes.set(xlabel="solutions caught", title=title)
    figure.legend(loc="outside lower center", ncols=2)
    return figure


def draw_counts(table: pd.DataFrame) -> Figure:
    """The orbits of each noisy Hadamard instance, by three independent routes."""
    figure, axes = new_figure(height=3.2)
    labels = {"rrr": "caught by RRR", "tabu": "caught by tabu search", "exhaustive": "all listed"}
    for index, (method, label) in enumerate(labels.items()):
        lengths = table[table.method == method].groupby("n")
        found = {n + (-0.9, 0.9, 0)[index]: orbits_caught(rows) for n, rows in lengths}
        draw_estimates(axes, found, label, **series(index))
    axes.set(xlabel="length $N$", ylabel="orbits of solutions", yscale="log", ylim=(20, 5e3))
    axes.legend(loc="lower right")
    return figure


def draw_one_given_orbit(points: pd.DataFrame) -> Figure:
    """The medians of Figure 15, before and after multiplying by the number of orbits."""
    figure, panels = new_figure(rows=2, height=5.8, sharex=True, sharey=True)
    titles = {"cost": "To find any solution", "given": "To find one given orbit"}
    for axes, (column, title) in zip(panels, titles.items(), strict=True):
        for index, (_, rows) in enumerate(points.groupby("noisy")):
            fit, look = line(rows, column), series(index)
            bars = np.array([rows.cost, rows.low, rows.high]) * (rows[column] / rows.cost).values
            medians = dict(zip(rows.n, map(Estimate, *bars, ~rows.known), strict=True))
            draw_estimates(axes, medians, _SERIES[index], **look)
            axes.plot(rows.n, 2 ** fit(rows.n), color=look["color"], linewidth=0.9)
        axes.set(yscale="log", ylabel="median iterations", title=title)
    exact = points[~points.noisy]
    above = np.log2(exact.cost) > line(exact, "cost")(exact.n)
    for row, rise in zip(exact.itertuples(), np.where(above, 6, -14), strict=True):
        count, at = f"{'≥' * row.orbits.at_least}{row.orbits.value:g}", (row.n, row.cost)
        panels[0].annotate(count, at, (0, rise), textcoords="offset points", ha="center")
    panels[1].set(xlabel="length $N$", ylim=(points.cost.min() / 4, points.given.max() * 8))
    panels[1].legend(loc="lower right")
    return figure


RECAPTURE = Experiment(
    "recapture",
    "Solutions of the noisy Hadamard instances",
    measure,
    plan,
    [draw_counts],
    since="0.3.0",
)
