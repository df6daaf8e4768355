"""The parity formula, on exact data and on noisy data."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, NoisyProblem, autocorrelation, solve
from ...arguments import Integers
from ...instances import noisy_problem, symmetric
from ...page.style import (
    COLOURS,
    GREY,
    INK,
    MINUS,
    PALE,
    SIGNS,
    needs_background,
    new_figure,
    series,
)
from ...sequences import bit_autocorrelation
from ...solvers.parity import signs_from_parities
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Evidence, Finding, Misprint, always, claim, near
from ...study.lazy import pd


def parity_guess(problem: NoisyProblem, total: int) -> Integers:
    """The parity formula on noisy lags, all rounded up, and with the true sum as a gift."""
    lags = problem.lags + 2
    lags[0] = problem.length
    return signs_from_parities((lags + problem.length - 2 * total) // 4)


def measure_parity(seed: int, n: int, instances: int) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    for _ in range(instances):
        s = symmetric(n, rng)
        result = solve(ExactProblem(autocorrelation(s)), "parity", time_limit=None)
        guess = parity_guess(noisy_problem(s, rng), int(s.sum()))
        right = (guess == s)[1 : n // 2 + 1].mean()
        yield {"n": n, "exact_solved": result.status == "solved", "noisy_right": round(right, 5)}


def _plan_parity(scale: Scale) -> list[Task]:
    lengths = (11, 101, 1009, 10_007, 100_003) if scale == "full" else (11, 101, 1009)
    return [Task({"n": n, "instances": 20}, 0.05 + n / 50_000) for n in lengths]


def draw_parity_step(bits: Integers, k: int) -> Figure:
    """The pairs of ones that lie 2k apart, and the bits that the counts have given so far."""
    n, ones = len(bits), np.flatnonzero(bits)
    counts = bit_autocorrelation(autocorrelation(1 - 2 * bits))[2 * np.arange(k + 1) % n]
    angles = 2 * np.pi * np.arange(n) / n
    ring = np.column_stack([np.sin(angles), np.cos(angles)])
    figure, (top, bottom) = new_figure(
        2, height=4.4, height_ratios=[3.4, 1], background=bits.tolist()
    )
    for first in ones[bits[(ones + 2 * k) % n] == 1]:
        pair = ring[[first, (first + 2 * k) % n]]
        look = {"color": COLOURS[1] if (first + k) % n else INK, "linewidth": 2.5}
        top.plot(*pair.T, "o", markersize=23, fillstyle="none", markeredgewidth=3.5, **look)
        if k:  # The chord stops at the rims of the beads.
            along = 0.13 * (pair[1] - pair[0]) / np.linalg.norm(pair[1] - pair[0])
            top.plot(*np.transpose([pair[0] + along, pair[1] - along]), **look)
    parity = "odd" if counts[k] % 2 else "even"
    figure.suptitle(
        f"Pairs {2 * k} apart: {counts[k]}, which is {parity}. So bit {k} = {counts[k] % 2}"
    )
    for x, count in enumerate(counts):
        for y, entry in (1, count), (2, count % 2):
            weight = "bold" if x == k else "normal"
            bottom.text(x, y, entry, ha="center", va="center", weight=weight)
    bottom.axvspan(k - 0.4, k + 0.4, color=GREY, alpha=0.25, linewidth=0)
    if needs_background(figure):
        top.plot([0, 0], [-1.1, 1.1], "--", color=GREY, linewidth=1)
        top.scatter(*ring.T, 400, np.where(bits, MINUS, PALE).tolist(), zorder=3)
        for position, place in enumerate(ring):
            name = f"{position - n * (position > n // 2)}".replace("-", "−")
            top.text(*place, name, ha="center", va="center_baseline", size=10)
        for x in range(n // 2 + 1):
            bottom.text(x, 0, x, ha="center", va="center")
        top.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
        for y, name in enumerate(["$k$", "count $a'_{2k}$", "bit $b_k$"]):
            bottom.text(-0.8, y, name, ha="right", va="center")
        bottom.set(xlim=(-3, n // 2 + 1), ylim=(2.6, -0.6))
        top.axis("off")
        bottom.axis("off")
    return figure


def draw_sign_strips(rows: dict[str, Integers]) -> Figure:
    """Sequences as coloured strips. A cross marks each sign that differs from the first strip."""
    figure, panels = new_figure(len(rows), height=0.62 * len(rows) + 0.55, sharex=True)
    truth = next(iter(rows.values()))
    for axes, (title, signs) in zip(panels, rows.items(), strict=True):
        edges = np.arange(len(signs) + 1) - 0.5
        axes.pcolormesh(edges, [0, 1], [signs], cmap=SIGNS, vmin=-1, vmax=1, ec="white", lw=0.4)
        wrong = np.flatnonzero(signs != truth)
        axes.plot(wrong, np.full(len(wrong), 0.5), "x", color="white", markersize=4.5, mew=1.3)
        axes.set(title=title, yticks=[])
        axes.spines[:].set_visible(False)
        axes.tick_params(length=0)
    panels[-1].set_xlabel("position $k$")
    return figure


def draw_parity(table: pd.DataFrame) -> Figure:
    figure, axes = new_figure(height=3)
    solved = table.groupby("n").exact_solved.mean()
    axes.plot(solved, label="exact data: instances solved", **series(0))
    axes.plot(table.n, table.noisy_right, ls="", label="noisy data: signs right", **series(1))
    axes.set(xscale="log", ylim=(-0.05, 1.05), xlabel="length $N$", ylabel="share")
    axes.legend(loc="lower right")
    return figure


PARITY = Experiment(
    "parity", "Parities of exact and noisy data", measure_parity, _plan_parity, [draw_parity]
)


@claim(
    "N1",
    "Parities solve a symmetric instance of prime length, and ±2 noise destroys them.",
    checked="Random symmetric sequences, with the index corrected as in misprint 1. Under "
    "noise the formula was even told the true sum of the signs.",
)
def N1(tables: Tables) -> Iterator[Finding]:
    table = tables["parity"]
    yield always("exact symmetric instances solved", table.exact_solved)
    right = statistics.mean(table.noisy_right)
    yield near("share of signs right under noise", right, 0.5, margin=0.05)


def _parity_index() -> Evidence:
    s = symmetric(101, seed=0)
    s *= np.sign(s.sum())
    parities, k = bit_autocorrelation(autocorrelation(s)) % 2, np.arange(101)
    printed, corrected = parities[k * pow(2, -1, 101) % 101], parities[2 * k % 101]
    right = [int((1 - 2 * bits == s).sum()) for bits in (printed, corrected)]
    return Evidence("signs recovered, of a symmetric sequence with N = 101", len(s), *right)


MISPRINT_1 = Misprint(
    1,
    where="Section 2, the parity formula",
    printed=r"$b_k = a'_{2^{-1}k} \bmod 2$",
    corrected=r"$b_k = a'_{2k} \bmod 2$",
    evidence=_parity_index,
)
