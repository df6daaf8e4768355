"""The hardness of random sequences, and the value at which it concentrates."""

from __future__ import annotations

import functools
import itertools
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...arguments import Vector
from ...instances import is_prime
from ...page import style
from ...page.style import (
    GREY,
    GUIDE,
    MEASURED,
    draw_estimates,
    needs_background,
    new_figure,
    paper_level,
    series,
)
from ...paper import typical_hardness
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, claim, near
from ...study.lazy import pd
from .bounds import hardness_of_rows

# Primes, about evenly spaced on a logarithmic scale.
PRIME_LENGTHS = sorted(
    {next(filter(is_prime, itertools.count(round(23 * 1.12**k)))) for k in range(34)}
)


def log_spread(n: int, delta: float) -> float:
    """The standard deviation of log h for large n.

    M independent exponential powers would give the variance π²/6M. Parseval's identity ties
    their sum to the number of −1 signs, which takes away 1/M and adds that number's own scatter.
    """
    shape = (math.pi**2 / 6 - 1) / ((n - 1) // 2)
    return math.sqrt(shape + (1 - 2 * delta) ** 2 / (delta * (1 - delta) * n))


def sample_hardness(n: int, delta: float, count: int, seed: int = 0) -> Vector:
    """The hardness of `count` random sequences."""
    rng, batch = np.random.default_rng(seed), 1 + 2**18 // n
    sizes = (min(batch, count - done) for done in range(0, count, batch))
    rows = (np.where(rng.random((size, n)) < delta, -1.0, 1.0) for size in sizes)
    return np.concatenate([hardness_of_rows(each) for each in rows])


_remembered_sample = functools.lru_cache(maxsize=256)(sample_hardness)


def _measure(seed: int, n: int, delta: float, count: int) -> Iterator[Row]:
    h = sample_hardness(n, delta, count, seed)
    middle = statistics.median(h)
    # Quantiles one deviation either side of the middle, since log h can be −∞.
    below, above = np.log(np.quantile(h, [0.1587, 0.8413]))
    found = {"median": middle.value, "low": middle.low, "high": middle.high}
    found["log_spread"] = (above - below) / 2
    yield {"n": n, "delta": delta, "count": count} | {k: round(v, 6) for k, v in found.items()}


def _plan(scale: Scale) -> list[Task]:
    lengths, count = ((101, 307, 1009, 3001), 4000) if scale == "full" else ((101, 307), 300)
    cases = itertools.product((0.1, 0.25, 0.5), lengths)
    return [Task({"n": n, "delta": delta, "count": count}, 1e-7 * n * count) for delta, n in cases]


def _median(row: Any) -> Estimate:
    return Estimate(row.median, row.low, row.high)


def draw_distribution(n: int, delta: float, seed: int = 0) -> Figure:
    """The hardness of 1,000 random sequences, against the limit for large N."""
    h = _remembered_sample(n, delta, 1000, seed)
    figure, axes = new_figure(height=3.2)
    edges = np.linspace(0, 1.1, 166)
    density = np.histogram(h, edges)[0] / len(h) / np.diff(edges)
    fine = np.linspace(0.001, 1.1, 800)
    spread = log_spread(n, delta)
    scores = np.log(fine / typical_hardness(delta)) / spread
    theory = np.exp(-(scores**2) / 2) / (fine * spread * math.sqrt(2 * math.pi))
    top = max(density.max(), theory.max())
    axes.stairs(density / top, edges, fill=True, color=MEASURED, alpha=0.4, label="sample")
    axes.plot(fine, theory / top, color=GUIDE, label="log-normal law")
    paper_level(axes, typical_hardness(delta), "paper's limit", vertical=True)
    axes.set_title(f"Median {np.median(h):.3f}, predicted {typical_hardness(delta):.3f}")
    if needs_background(figure):
        axes.set(xlim=(0, 1.1), ylim=(0, 1.05), xlabel="hardness $h$", ylabel="relative frequency")
        figure.legend(loc="outside upper right", ncols=3)
    return figure


def draw_concentration(table: pd.DataFrame) -> Figure:
    """The median of h closing in on its limit, and the spread shrinking."""
    figure, (middle, spread) = new_figure(1, 2, height=3.3, sharex=True)
    for index, (delta, rows) in enumerate(table.groupby("delta")):
        medians = {r.n: _median(r) / typical_hardness(delta) for r in rows.itertuples()}
        draw_estimates(middle, medians, linestyle="-", linewidth=1, **series(index))
        spread.plot(rows.n, rows.log_spread, linestyle="", label=f"δ = {delta:g}", **series(index))
        spread.plot(rows.n, [log_spread(n, delta) for n in rows.n], color=GREY, lw=1, zorder=0)
    paper_level(middle, 1)
    middle.set(xscale="log", xlabel="length $N$", title="Median $h$ ÷ its limit")
    spread.set(yscale="log", xlabel="length $N$", title=r"Spread of $\log h$")
    style.plain_ticks(spread.yaxis, [0.02, 0.05, 0.1, 0.2])
    middle.legend(loc="upper right")
    spread.legend(loc="lower left", borderpad=0, handletextpad=0, frameon=False)
    return figure


DISTRIBUTION = Experiment(
    "hardness-distribution",
    "The hardness of random sequences",
    _measure,
    _plan,
    [draw_concentration],
)


@claim(
    "H2",
    "The hardness of long random sequences concentrates at 4δ(1 − δ)e^(−γ).",
    checked="4,000 sequences at each of three densities and four prime lengths. The medians "
    "are those at the longest, N = 3,001.",
)
def H2(tables: Tables) -> Iterator[Finding]:
    table = tables[DISTRIBUTION.name]
    for row in table[table.n == table.n.max()].itertuples():
        middle = _median(row)
        yield near(f"median h at δ = {row.delta:g}", middle, typical_hardness(row.delta), rel=0.01)
    fair = table[table.delta == 0.5]
    power = statistics.fit_power(fair.n, fair.log_spread).slope
    yield near("power of N in the spread of log h", power, -0.5, margin=0.1)
