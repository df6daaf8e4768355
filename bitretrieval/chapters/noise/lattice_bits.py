"""The bits of precision at which LLL finds a Legendre sequence (Figure 1)."""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ... import ExactProblem, NoisyProblem, autocorrelation, legendre
from ...instances import flat_lags, is_prime
from ...page.style import (
    GREY,
    INK,
    MINUS,
    PALE,
    PLUS,
    SOLUTION,
    needs_background,
    new_figure,
    paper_point,
    series,
)
from ...problems import PeriodicProblem
from ...sequences import power_from_lags
from ...solvers.lattice import (
    Reduction,
    candidates,
    generator_matrix,
    reduce_at,
    reduce_plainly,
    sequences_in,
)
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Evidence, Finding, Misprint, always, between, claim, equals
from ...study.lazy import pd

PAPER_LONGEST, PAPER_MOST_BITS = 73, 5  # The end of LLL's success on noisy data.
FIT_FROM = 50  # Shorter sequences need only a bit or two, so P cannot show a trend there.
LEGENDRE_LENGTHS = [n for n in range(13, 90, 4) if is_prime(n)]  # Quick enough for a slider.
NOISY_BITS = range(1, 13)
_EXACT_BITS = range(1, 21)


def legendre_data(n: int, data: str) -> tuple[PeriodicProblem, NDArray]:
    """A problem that the Legendre sequence solves, and the lags from which to build the lattice.

    `data` is "exact", "noisy" (every lag −1) or "printed" (noisy, with the power of misprint 2).
    """
    lags = autocorrelation(legendre(n)) if data == "exact" else flat_lags(n)
    problem = ExactProblem(lags) if data == "exact" else NoisyProblem(lags)
    return problem, np.fft.fft([1 / n] + [1 - 1 / n] * (n - 1)).real if data == "printed" else lags


@functools.lru_cache(maxsize=256)
def legendre_trial(
    n: int, bits: int, data: str, reduce: Callable[[NDArray, int], Reduction] = reduce_at
) -> tuple[Reduction, bool, bool]:
    """One reduction; whether it passes the paper's test; whether it does with s[0] left free."""
    problem, lags = legendre_data(n, data)
    reduction = reduce(lags, bits)
    strict, lenient = (
        any(map(problem.accepts, candidates(reduction, free_centre=free))) for free in (False, True)
    )
    return reduction, strict, lenient


@functools.cache
def solves_noisy(n: int, bits: int, strength: float) -> bool:
    """Whether LLL of this strength finds the signs, but for s[0], from the noisy Legendre data."""
    problem, lags = legendre_data(n, "noisy")
    return bool(solving_rows(reduce_plainly(lags, bits, strength), problem).any())


def solving_rows(reduction: Reduction, problem: PeriodicProblem) -> NDArray[np.bool_]:
    """Which rows of the basis give a solution, with s[0] left free."""
    return np.array([any(map(problem.accepts, sequences_in(half))) for half in reduction.halves])


def measure_lattice(seed: int, n: int, data: str) -> Iterator[Row]:
    """Nothing here is random. Exact data stop at their first success, which is all we plot."""
    for bits in _EXACT_BITS if data == "exact" else NOISY_BITS:
        _, strict, lenient = legendre_trial(n, bits, data)
        yield {"n": n, "data": data, "bits": bits, "strict": strict, "lenient": lenient}
        if strict and data == "exact":
            return


def least_bits(table: pd.DataFrame) -> pd.Series:
    """For each N, the least P at which exact data pass the paper's test."""
    return table[(table.data == "exact") & table.strict].groupby("n").bits.min()


def windows(table: pd.DataFrame, data: str = "noisy", test: str = "lenient") -> pd.DataFrame:
    """For each N with any success on these data, the least and the greatest P that succeed."""
    return table[(table.data == data) & table[test]].groupby("n").bits.agg(["min", "max"])


def _plan_lattice(scale: Scale) -> list[Task]:
    longest = {"exact": 200, "noisy": 200, "printed": 120}
    return [
        Task({"n": n, "data": data}, 0.02 + 3 * (n / 100) ** 4)
        for data in longest
        for n in range(5, longest[data] if scale == "full" else 62, 4)
        if is_prime(n)
    ]


def draw_reduced_basis(n: int, bits: int, data: str) -> Figure:
    """What LLL makes of the Legendre instance: every row's length, and the most telling row."""
    # Even where FLINT is there, so that the stored frames and the live ones agree.
    reduction, strict, lenient = legendre_trial(n, bits, data, reduce_plainly)
    lengths = np.linalg.norm(reduction.basis.astype(float), axis=1)
    order = np.argsort(lengths, kind="stable")
    solving = solving_rows(reduction, legendre_data(n, data)[0])[order]
    halves = reduction.halves[order].astype(float)
    varied = np.ptp(halves[:, 1:], axis=1) > 0
    shown = int(np.argmax(solving if solving.any() else varied))

    figure, (top, bottom) = new_figure(2, height=4.4)
    place = np.linspace(0, 1, len(order))
    top.plot(place[~solving], lengths[order][~solving], ".", color=GREY, label="other vectors")
    top.plot(place[solving], lengths[order][solving], "^", color=SOLUTION, label="gives the signs")
    top.plot(place[shown], lengths[order][shown], "o", ms=12, mfc="none", color=INK)
    verdict = "solved" if strict else "solved, but for s₀" if lenient else "not solved"
    top.set_title(f"N = {n}, P = {bits}, {data} data: {verdict}")

    k, truth = np.arange(n // 2 + 1), legendre(n)[: n // 2 + 1]
    half = halves[shown] * (-1 if halves[shown] @ truth < 0 else 1)
    half /= np.abs(half[1:]).max()  # Under noise a huge centre would flatten the rest.
    for sign, colour, marker, label in ((1, PLUS, "^", "+1"), (-1, MINUS, "v", "−1")):
        here = truth == sign
        bottom.plot(k[here] / n, half[here], marker, color=colour, label=f"$s_k$ = {label}")
    if needs_background(figure):
        top.set(yscale="log", xlim=(-0.03, 1.03), ylim=(1, 10_000), xticks=[], ylabel="length")
        top.set(xlabel="vectors of the reduced basis, shortest first")
        bottom.axhline(0, color=PALE, zorder=0)
        bottom.set(title="the guess in the circled vector", xlabel="position $k/N$")
        bottom.set(xlim=(-0.015, 0.5), ylabel="guess, scaled", ylim=(-1.3, 2.2), yticks=[-1, 0, 1])
        for axes in top, bottom:
            axes.legend(loc="upper left", ncols=2)
    return figure


def draw_bits_needed(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(height=3.3)
    least = least_bits(table)
    axes.plot(least, ls="", label="least $P$ that succeeds", **series(0))
    long = least[least.index >= FIT_FROM]
    if len(long) > 2:
        line = statistics.fit_line(long.index, long)
        axes.plot(long.index, line(long.index.to_numpy()), color=GREY, label="straight-line fit")
    axes.set(title="exact data", xlabel="length $N$", ylabel="bit length $P$")
    axes.set(xlim=0, ylim=0, yticks=range(0, least.max() + 2, 2))
    axes.legend(loc="upper left")
    return figure


def draw_noise_window(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(height=3.8)
    rows = table[table.data == "noisy"]
    failed, solved = rows[~rows.lenient], rows[rows.lenient]
    axes.plot(failed.n, failed.bits, ".", color=GREY, markersize=2.5, label="fails")
    axes.plot(solved.n, solved.bits, "s", color=SOLUTION, label="solves, but for $s_0$", ms=4)
    paper_point(axes, PAPER_LONGEST, PAPER_MOST_BITS, "paper: last success")
    axes.set(title="noisy data", xlabel="length $N$", ylabel="bit length $P$")
    axes.set(xlim=(0, None), ylim=(0, rows.bits.max() + 2.5), yticks=NOISY_BITS[1::2])
    axes.legend(loc="upper center", ncols=3, columnspacing=0.8, handletextpad=0.1, borderaxespad=0)
    return figure


_FIGURES = [draw_bits_needed, draw_noise_window]
FIGURE_1 = Experiment(
    "figure-1", "The bits that LLL needs", measure_lattice, _plan_lattice, _FIGURES
)


def _measure_weaker(seed: int, n: int, strength: float) -> Iterator[Row]:
    problem, lags = legendre_data(n, "noisy")
    for bits in NOISY_BITS:
        solved = any(map(problem.accepts, candidates(reduce_at(lags, bits, strength))))
        yield {"n": n, "strength": strength, "bits": bits, "lenient": solved}


def _plan_weaker(scale: Scale) -> list[Task]:
    return [
        Task({"n": n, "strength": strength}, 0.02 + (n / 100) ** 4)
        for strength in (0.4, 0.75)
        for n in range(5, 150 if scale == "full" else 42, 4)
        if is_prime(n)
    ]


WEAKER = Experiment("weaker-lll", "A weaker LLL on noisy data", _measure_weaker, _plan_weaker)


@claim(
    "N2",
    "The bit length P that LLL needs on symmetric Hadamard instances grows linearly with N.",
    checked="Every prime N ≡ 1 mod 4 below 200, with FLINT's LLL where the paper used "
    f"Mathematica's. The power law is fitted from N = {FIT_FROM} on.",
    figure="1",
)
def N2(tables: Tables) -> Iterator[Finding]:
    table = tables["figure-1"]
    least = least_bits(table)
    yield always("lengths solved", table[table.data == "exact"].groupby("n").strict.any())
    long = least[least.index >= FIT_FROM]
    power = statistics.fit_power(long.index, long).slope
    yield between("exponent of N in P", power, 0.5, 1.5, "about 1")


@claim(
    "N3",
    "On noisy data LLL succeeds only up to N = 73, and there only up to P = 5.",
    checked="The noisy lattice's short vectors, such as the Legendre symbol, get s₀ wrong "
    "and fail the paper's test as written, so we also left s₀ free. The power of misprint 2 "
    "gives the same picture. A weaker LLL than FLINT's default fails sooner (table weaker-lll), "
    "and the paper used Mathematica's. That the window of P closes is as the paper says.",
    figure="1",
)
def N3(tables: Tables) -> Iterator[Finding]:
    table = tables["figure-1"]
    for test, name in (("strict", "the paper's test"), ("lenient", "s₀ left free")):
        longest = max(windows(table, test=test).index, default=0)
        yield equals(f"longest N solved, {name}", longest, PAPER_LONGEST)
    most = windows(table)["max"].get(PAPER_LONGEST, 0)
    yield equals(f"greatest P at N = {PAPER_LONGEST}, s₀ left free", most, PAPER_MOST_BITS)
    finest = table[(table.data == "noisy") & (table.bits == NOISY_BITS[-1]) & (table.n >= FIT_FROM)]
    yield always(f"failure at P = {NOISY_BITS[-1]}, for N ≥ {FIT_FROM}", ~finest.lenient)


def _noisy_power() -> Evidence:
    n = 13
    power = power_from_lags(flat_lags(n))[1]
    return Evidence("the noisy power at N = 13, q = 1", power, 1 - 1 / n, 1 + 1 / n)


def _column_sum() -> Evidence:
    n, m, bits = 13, 7, 8
    g = generator_matrix(autocorrelation(legendre(n)), bits)
    total = sum(int(g[m + k, 0]) for k in range(m)) / 2**bits
    return Evidence("the sum of column q = 0 of C at N = 13", total, 0, n)


MISPRINT_2 = Misprint(
    2,
    where="Section 2, the noisy Hadamard power",
    printed=r"$\hat n_q/\sqrt N = 1 - 1/N$",
    corrected=r"$\hat n_q/\sqrt N = 1 + 1/N$",
    evidence=_noisy_power,
)
MISPRINT_5 = Misprint(
    5,
    where="Section 2, the short vector v₁",
    printed="every column of $C$ sums to $0$",
    corrected="column $q = 0$ sums to $N$, so $v_1$ is short only after adding $N$ times the "
    "first row of $G$ (for a sequence with sum $\\pm 1$)",
    evidence=_column_sum,
)
