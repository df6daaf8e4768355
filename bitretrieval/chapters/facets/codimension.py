"""The peak of RRR's components at zero (Figure 11), and its weight against N."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ...page.style import GUIDE, MEASURED, draw_estimates, new_figure, paper_curve, series
from ...paper import peak_weight
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, claim, near
from ...study.lazy import pd
from .flow_limit import PAPER_LENGTH, PINNED, flat_torus, flow, record

PAPER_BETA, PAPER_WEIGHT = 0.01, 0.15
_WINDOWS, _WINDOW = 200, 20


def weights(table: pd.DataFrame) -> dict[tuple[int, float], Estimate]:
    """The weight of the peak for each N and β, averaged over independent walkers."""
    return {key: statistics.mean(each.weight) for key, each in table.groupby(["n", "beta"])}


def codimension_line(table: pd.DataFrame) -> statistics.Fit:
    """The straight line through the codimension against N, at the paper's β."""
    rows = table[table.beta == PAPER_BETA]
    return statistics.fit_line(rows.n, rows.n * rows.weight)


def codimension_power(table: pd.DataFrame) -> statistics.Fit:
    """The same points, fitted by a power of N."""
    rows = table[table.beta == PAPER_BETA]
    return statistics.fit_power(rows.n, rows.n * rows.weight)


def _measure_histogram(seed: int, beta: float, walkers: int, settle: float) -> Iterator[Row]:
    size = np.abs(record(PAPER_LENGTH, beta, walkers, 2 * settle, settle, seed))
    for view, edges in ("whole", np.arange(121) / 100), ("detail", beta * np.arange(41) / 10):
        density = np.histogram(size, edges)[0] / size.size / np.diff(edges)
        for low, high, height in zip(edges[:-1], edges[1:], density, strict=True):
            span = {"low": round(low, 6), "high": round(high, 6)}
            yield {"beta": beta, "view": view} | span | {"density": round(height, 5)}


def _plan_histogram(scale: Scale) -> list[Task]:
    betas = [0.003, 0.01, 0.03] if scale == "full" else [0.01, 0.03]
    sizes = {"walkers": 16, "settle": 100} if scale == "full" else {"walkers": 4, "settle": 10}
    return [Task({"beta": beta} | sizes, 2e-4 * sizes["settle"] / beta) for beta in betas]


def _measure_peak(seed: int, n: int, beta: float, walkers: int, settle: float) -> Iterator[Row]:
    for x in record(n, beta, walkers, settle, settle, seed).swapaxes(0, 1):
        # The lowest twentieth lies inside the peak. With no peak it would not move with β.
        width = round(np.quantile(np.abs(x), 0.05), 7)
        yield {"n": n, "beta": beta, "weight": round(peak_weight(x, beta), 5), "width": width}


def _peak_tasks(cases: list[tuple[int, float]], walkers: int, settle: int) -> list[Task]:
    return [
        Task({"n": n, "beta": beta, "walkers": walkers, "settle": settle}, 2e-6 * n * settle / beta)
        for n, beta in cases
    ]


def _plan_peak(scale: Scale) -> list[Task]:
    cases = [(n, PAPER_BETA) for n in (21, 41, 61, 81, 125, 165, 245, 405)]
    cases += [(41, 0.001), (41, 0.003), (41, 0.03), (165, 0.003), (405, 0.003)]
    few = [(21, 0.01), (41, 0.01), (81, 0.01), (41, 0.03)]
    return _peak_tasks(cases, 12, 100) if scale == "full" else _peak_tasks(few, 6, 15)


def _plan_long(scale: Scale) -> list[Task]:
    """Lengths far beyond those fitted, whose Fourier transforms are quick."""
    cases = [(825, PAPER_BETA), (1625, PAPER_BETA), (1625, 0.003)]
    return _peak_tasks(cases, 4, 100) if scale == "full" else _peak_tasks(cases[:1], 2, 15)


def _measure_recount(seed: int, n: int, walkers: int, settle: float) -> Iterator[Row]:
    """A pinned component keeps changing its sign, which gives a count that needs no width."""
    iterates = flow(flat_torus(n), PAPER_BETA, walkers, settle, seed)
    runs = np.array(list(itertools.islice(iterates, _WINDOWS * _WINDOW)))
    for x in runs.swapaxes(0, 1):
        changes = np.diff(x.reshape(_WINDOWS, _WINDOW, n) < 0, axis=1).sum(axis=1)
        shares = {"weight": peak_weight(x, PAPER_BETA), "changing": np.mean(changes >= 2)}
        yield {"n": n} | {name: round(float(share), 5) for name, share in shares.items()}


def _plan_recount(scale: Scale) -> list[Task]:
    """Primes N ≡ 3 mod 4, where the flat torus holds a solution, after a longer wait."""
    lengths, settle = ((59, 163, 419), 500) if scale == "full" else ((59,), 15)
    return [Task({"n": n, "walkers": 8, "settle": settle}, 1e-4 * n * settle) for n in lengths]


def draw_magnitudes(table: pd.DataFrame) -> Figure:
    """Figure 11. The detail is drawn in units of β, where the peaks should coincide."""
    figure, (whole, detail) = new_figure(1, 2, height=3.3)
    rows = table[(table.view == "whole") & (table.beta == PAPER_BETA)]
    whole.stairs(rows.density, [0, *rows.high], fill=True, color=MEASURED)
    whole.set(xlim=(-0.03, 1.2), xlabel="$|x_k|$", ylabel="density", title=f"β = {PAPER_BETA}")
    whole.text(0.07, 0.8, f"← paper: {PAPER_WEIGHT:.0%}", transform=whole.transAxes, size=10)
    for index, (beta, rows) in enumerate(table[table.view == "detail"].groupby("beta")):
        middle = (rows.low + rows.high) / 2 / beta
        look = series(index) | {"markersize": 3, "linewidth": 1}
        detail.plot(middle, beta * rows.density, label=f"β = {beta:g}", **look)
    detail.set(xlim=(0, PINNED), ylim=0, xlabel="$|x_k|$ ÷ β", ylabel="density × β")
    detail.set_title("The spike, magnified")
    detail.legend()
    return figure


def draw_codimension(table: pd.DataFrame) -> Figure:
    """The number of pinned components against N, and their share of all."""
    figure, (count, share) = new_figure(2, height=4.8, sharex=True)
    lengths = np.array([0, table.n.max()])
    paper_curve(count, lengths, PAPER_WEIGHT * lengths, f"paper: {PAPER_WEIGHT} $N$")
    paper_curve(share, lengths, [PAPER_WEIGHT] * 2)
    count.plot(lengths, codimension_line(table)(lengths), color=GUIDE, lw=1, label="fitted line")
    for index, beta in enumerate(sorted(set(table.beta), key=lambda each: each != PAPER_BETA)):
        shares = {n: weight for (n, _), weight in weights(table[table.beta == beta]).items()}
        counts = {n: n * weight for n, weight in shares.items()}
        draw_estimates(count, counts, f"β = {beta:g}", **series(index))
        draw_estimates(share, shares, **series(index))
    count.set(ylabel="codimension", ylim=0, xlim=0)
    share.set(xlabel="length $N$", ylabel="codimension ÷ $N$", ylim=(0.1, 0.21))
    count.legend(loc="upper left", ncols=2)
    return figure


FIGURE_11 = Experiment(
    "figure-11",
    "The size of RRR's components at small β",
    _measure_histogram,
    _plan_histogram,
    [draw_magnitudes],
)
CODIMENSION = Experiment(
    "codimension",
    "The codimension of RRR's facets against N",
    _measure_peak,
    _plan_peak,
    [draw_codimension],
)
LONG_CODIMENSION = Experiment("codimension-long", "Facets at large N", _measure_peak, _plan_long)
RECOUNT = Experiment(
    "codimension-recount", "Facets, counted again", _measure_recount, _plan_recount
)


@claim(
    "F1",
    "On the flat spectrum at N = 41 and β = 0.01, about 15% of RRR's components sit at zero, "
    "in a peak whose width is proportional to β.",
    checked="Twelve independent runs at each of four β. The weight is the share of components "
    "within 3β of zero, less the share between 3β and 6β; the width is the 5% quantile of |x|.",
    figure="11",
)
def F1(tables: Tables) -> Iterator[Finding]:
    table = tables[CODIMENSION.name]
    yield near("weight of the peak", weights(table)[PAPER_LENGTH, PAPER_BETA], PAPER_WEIGHT)
    rows = table[table.n == PAPER_LENGTH]
    yield near("power of β in its width", statistics.fit_power(rows.beta, rows.width).slope, 1)


@claim(
    "F2",
    "On Hadamard instances the facets that attract RRR have a codimension of about 0.15 N.",
    checked="Twelve independent runs at β = 0.01 on each of eight flat spectra from N = 21 to "
    "405, with the weight measured as for F1. The share is near 0.15 at N = 41 to 81, but "
    "falls as N grows, and a smaller β does not raise it. Longer runs on true Hadamard instances "
    "show the same fall, as does a count of sign changes (table codimension-recount). A power "
    "below 1 is one way to describe it, but runs at N = 825 and 1,625 (table codimension-long) "
    "favour a straight line that misses the origin.",
)
def F2(tables: Tables) -> Iterator[Finding]:
    table = tables[CODIMENSION.name]
    rows = table[table.beta == PAPER_BETA]
    yield near("codimension over N, all lengths", statistics.mean(rows.weight), PAPER_WEIGHT)
    yield near("slope of the codimension against N", codimension_line(table).slope, PAPER_WEIGHT)
    yield near("power of N in the codimension", codimension_power(table).slope, 1)
