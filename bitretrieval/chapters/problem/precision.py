"""How many solutions fit a power spectrum that is known to within η."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ... import FixedPrecisionProblem, all_solutions, random_signs
from ...arguments import Integers, Vector
from ...instances import fixed_precision_problem
from ...page.style import (
    GREY,
    MEASURED,
    SET_A,
    draw_estimates,
    needs_background,
    new_figure,
    series,
)
from ...sequences import power_spectrum
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, at_least, at_most, claim
from ...study.lazy import pd

# Fixed precisions, and one that tightens so that Nη² = 1.
PRECISIONS = {"η = 1": 1.0, "η = 0.5": 0.5, "η = 0.25": 0.25, "η = 1/√N": None}
# "none" puts the true power at the centre of each window; "uniform" anywhere in it.
ERRORS = {"none": "True power at the window's centre", "uniform": "Errors fill the window"}
FIT_FROM = 20
_FLIPS_TRIED, _SPECTRA_SHOWN = 256, 40


def flips_apart(signs: Integers, others: NDArray) -> Integers:
    """For each row of `others`, the fewest flips that take `signs` into that row's orbit."""
    n, transform = len(signs), np.fft.rfft(others)
    overlaps = [np.fft.irfft(transform * np.fft.rfft(s), n) for s in (signs, signs[::-1])]
    return np.rint((n - np.abs(overlaps).max(axis=(0, 2))) / 2).astype(np.int64)


def _instances(
    n: int, precision: str, errors: str, count: int, seed: int
) -> Iterator[tuple[Row, Integers, FixedPrecisionProblem]]:
    eta = PRECISIONS[precision] or n**-0.5
    for sign_seed, error_seed in np.random.default_rng(seed).integers(2**62, size=(count, 2)):
        s = random_signs(n, seed=sign_seed)
        problem = FixedPrecisionProblem(power_spectrum(s), eta)
        if errors == "uniform":
            problem = fixed_precision_problem(s, eta, error_seed)
        yield {"n": n, "precision": precision, "errors": errors}, s, problem


def _counts(n: int, precision: str, errors: str, count: int, seed: int) -> Iterator[Row]:
    for row, _, problem in _instances(n, precision, errors, count, seed):
        yield row | {"orbits": len(all_solutions(problem))}


def _flips(n: int, precision: str, errors: str, count: int, seed: int) -> Iterator[Row]:
    tried = min(n, _FLIPS_TRIED)
    for row, s, problem in _instances(n, precision, errors, count, seed):
        neighbours = (np.where(np.arange(n) == k, -s, s) for k in range(tried))
        yield row | {"tried": tried, "fits": sum(map(problem.accepts, neighbours))}


def _plan_counts(scale: Scale) -> list[Task]:
    lengths, count = (range(12, 29, 2), 100) if scale == "full" else (range(12, 25, 2), 3)
    return [
        Task({"n": n, "precision": p, "errors": e, "count": count}, seconds=count * 2.0 ** (n - 31))
        for n, p, e in itertools.product(lengths, PRECISIONS, ERRORS)
    ]


def _plan_flips(scale: Scale) -> list[Task]:
    powers, count = (range(4, 14), 20) if scale == "full" else (range(4, 9), 2)
    return [
        Task({"n": 2**m, "precision": p, "errors": e, "count": count}, count * 2**m / 1e5)
        for m, p, e in itertools.product(powers, ("η = 0.25", "η = 1/√N"), ERRORS)
    ]


def select(table: pd.DataFrame, precision: str, errors: str = "none") -> pd.DataFrame:
    return table[(table.precision == precision) & (table.errors == errors)]


def growth(counts: pd.DataFrame, precision: str, errors: str = "none") -> Estimate:
    """The c in (number of orbits) ∝ 2^(cN), from the lengths of at least `FIT_FROM`."""
    rows = select(counts[counts.n >= FIT_FROM], precision, errors)
    return statistics.fit_exponent(rows.n, rows.orbits).slope


@functools.cache
def _orbits(n: int) -> tuple[NDArray[np.int8], Vector]:
    """One sequence from each orbit, and its power up to N/2. A sequence is coded by its bits."""
    codes, ones = np.arange(2 ** (n - 1), dtype=np.int32), 2**n - 1
    for mirrored in False, True:
        images: Any = sum((codes >> k & 1) << n - 1 - k for k in range(n)) if mirrored else codes
        for _ in range(n):
            images = images >> 1 | (images & 1) << n - 1
            least = (codes <= images) & (codes <= images ^ ones)
            codes, images = codes[least], images[least]
    signs = (1 - 2 * (codes[:, None] >> np.arange(n) & 1)).astype(np.int8)
    return signs, np.abs(np.fft.rfft(signs)) ** 2 / n


def orbits_within(problem: FixedPrecisionProblem) -> tuple[NDArray[np.int8], Vector]:
    """What `all_solutions` finds, with the powers; but quick for many problems of one length."""
    signs, powers = _orbits(problem.length)
    misses = np.abs(powers - problem.power[: powers.shape[1]])
    fits = misses.max(axis=1) < problem.eta - 1e-9  # A power on a window's edge is outside.
    return signs[fits], powers[fits]


def draw_solutions_within(n: int, eta: float, seed: int = 1) -> Figure:
    """Every solution of one fixed-precision problem: their spectra, and how far off they are."""
    s, q = random_signs(n, seed=seed), np.arange(n // 2 + 1)
    power = power_spectrum(s)
    found, powers = orbits_within(FixedPrecisionProblem(power, eta))
    top = max(7, power.max() + 2)
    figure, (spectra, distances) = new_figure(2, height=4.4, background=top)
    spectra.vlines(q / n, power[q] - eta, power[q] + eta, SET_A, lw=360 / n, alpha=0.5)
    shown = [np.column_stack([q / n, p]) for p in powers[:: -(-len(found) // _SPECTRA_SHOWN)]]
    spectra.add_collection(LineCollection(shown, color=GREY, linewidth=0.6, alpha=0.6))
    spectra.plot(q / n, power[q], "o", color=MEASURED)
    spectra.set_title("One orbit fits" if len(found) == 1 else f"{len(found):,} orbits fit")
    apart, counts = np.unique(flips_apart(s, found), return_counts=True)
    distances.vlines(apart, 0.5, counts, MEASURED, lw=22)
    for flips, count in zip(apart, counts, strict=True):
        distances.text(flips, 1.1 * count, count, size=10, ha="center", va="bottom")
    if needs_background(figure):
        spectra.set(xlim=(-0.04, 0.54), ylim=(0, top))
        spectra.set(xlabel="frequency $q/N$", ylabel=r"$|\hat s_q|^2$")
        distances.set(xlim=(-0.6, 9.6), xticks=range(10), yscale="log", ylim=(0.5, 2e4))
        distances.set(xlabel="flips from the true sequence", ylabel="orbits")
        distances.minorticks_off()
    return figure


def draw_solution_counts(table: pd.DataFrame) -> Figure:
    """The number of orbits against N, at each precision."""
    figure, panels = new_figure(2, height=5.4, sharex=True, sharey=True)
    for axes, errors in zip(panels, ERRORS, strict=True):
        for index, precision in enumerate(PRECISIONS):
            orbits = select(table, precision, errors).groupby("n").orbits
            means = orbits.agg(statistics.geometric_mean)
            draw_estimates(axes, dict(means), precision, linestyle="-", **series(index))
        axes.set(yscale="log", ylabel="orbits of solutions", title=ERRORS[errors])
    panels[0].legend(ncols=2, loc="upper left")
    panels[1].set(xlabel="length $N$", xticks=table.n.unique())
    return figure


def draw_near_solutions(table: pd.DataFrame) -> Figure:
    """The share of single flips that stay within η of the data, out to large N."""
    figure, axes = new_figure(height=3.3)
    cases = [("η = 0.25", "none"), ("η = 0.25", "uniform"), ("η = 1/√N", "none")]
    for index, (precision, errors) in enumerate(cases):
        totals = select(table, precision, errors).groupby("n")[["fits", "tried"]].sum()
        label = f"{precision}, {'centred' if errors == 'none' else 'errors fill the window'}"
        look = series(index) | {"markersize": 8 if index == 1 else 5}
        axes.plot(totals.fits / totals.tried, label=label, **look)
    axes.set(xscale="log", ylim=(-0.05, 1.05), xlabel="length $N$")
    axes.set_ylabel("share of single flips that fit")
    axes.legend(loc="upper left")
    return figure


SOLUTION_COUNTS = Experiment(
    "solution-counts", "Solutions at fixed precision", _counts, _plan_counts, [draw_solution_counts]
)
NEAR_SOLUTIONS = Experiment(
    "near-solutions", "One flip against fixed precision", _flips, _plan_flips, [draw_near_solutions]
)


@claim(
    "P4",
    "At fixed precision η the number of solutions grows exponentially with N, while "
    "Nη² = O(1) keeps the solution unique.",
    checked="All solutions up to N = 28, and single flips up to N = 8,192, with the true power "
    "at the centre of each window, as the paper's argument takes it. Errors that fill the "
    "window are measured too. The paper's argument from random flips fails in the limit, "
    "as the chapter on the problem shows, although its conclusion survives these counts.",
)
def P4(tables: Tables) -> Iterator[Finding]:
    counts, neighbours = tables["solution-counts"], tables["near-solutions"]
    for precision in ("η = 1", "η = 0.5"):
        yield at_least(f"growth c at {precision}", growth(counts, precision), 0.05, "positive")
    yield at_most("growth c at η = 1/√N", growth(counts, "η = 1/√N"), 0.05, "zero")
    tight = select(counts[counts.n >= FIT_FROM], "η = 1/√N")
    unique = statistics.share(tight.orbits == 1)
    yield at_least("share with one orbit at η = 1/√N", unique, 0.5, "unique")
    longest = select(neighbours[neighbours.n == neighbours.n.max()], "η = 0.25")
    fitting = statistics.mean(longest.fits / longest.tried)
    yield at_least("share of single flips that fit at η = 0.25, largest N", fitting, 0.9, "→ 1")
