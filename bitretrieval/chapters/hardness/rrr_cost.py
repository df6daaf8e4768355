"""RRR's cost against hardness, beside the volume of the torus (Figure 2)."""

from __future__ import annotations

import functools
import math
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, hardness
from ...arguments import Integers, Vector
from ...instances import with_hardness
from ...page.style import (
    GAP,
    GREY,
    GUIDE,
    MEASURED,
    SOLUTION,
    WRONG,
    draw_estimates,
    needs_background,
    new_figure,
    paper_curve,
    plain_ticks,
    series,
)
from ...paper import project_signs, project_torus, rrr_step, torus_radii
from ...solvers.rrr import BETA
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Evidence, Finding, Misprint, claim, near, within_factor
from ...study.estimate import number
from ...study.lazy import pd
from ...study.runs import cost, search, trials

PAPER_COST_RATIO, PAPER_VOLUME_RATIO = 3.5e4, 1.6e9
_RUNS, _LONG_RUNS, _LONG_CAP = 16, 3, 4 * 10**9
# Behind a slider: the runs, their cap, and the steps that are tested at once.
_SHOWN, _MOST_STEPS, _STRETCH = 15, 2400, 40


def torus_log_volume(signs: Integers) -> float:
    """The log volume of the torus through `signs`, from the Gram matrix of its tangents."""
    n = len(signs)
    turns = 1j * np.eye(n // 2 + 1)[1 : (n + 1) // 2]  # Row q turns the phase of ŝ[q] alone.
    tangents = np.fft.irfft(turns * np.fft.rfft(signs), n)
    return len(turns) * math.log(2 * math.pi) + np.linalg.slogdet(tangents @ tangents.T)[1] / 2


def cost_by_hardness(table: pd.DataFrame) -> dict[float, Estimate]:
    """For each group of Figure 2, the geometric mean of the iterations per solution."""
    groups = table.groupby("target")
    return {h: statistics.geometric_mean(cost(each), each.solved > 0) for h, each in groups}


def _measure(seed: int, n: int, target: float, instance: int, cap: int) -> Iterator[Row]:
    signs, rng = with_hardness(n, target, seed), np.random.default_rng([seed, 1])
    problem = ExactProblem(autocorrelation(signs))
    if cap < _LONG_CAP:
        runs = trials(problem, _RUNS, cap, seed)
        work, solved = list(runs.iterations), list(runs.solved)
    else:  # RRR has no memory, so a long trial can be shared among all the engine's lanes.
        results = [search(problem, "rrr", cap, rng) for _ in range(_LONG_RUNS)]
        work, solved = [r.work for r in results], [r.signs is not None for r in results]
    row = {"n": n, "target": target, "instance": instance, "h": round(hardness(signs), 5)}
    row |= {"log_volume": round(torus_log_volume(signs), 4), "runs": len(work), "cap": cap}
    yield row | {"solved": int(sum(solved)), "iterations": int(sum(work))}


def _plan(scale: Scale) -> list[Task]:
    # For each h: the instances, the cap, and the CPU seconds of one instance.
    n, groups = 101, {0.3: (40, 500_000, 0.1), 0.4: (20, 2 * 10**7, 1), 0.5: (10, 10**8, 10)}
    groups |= {0.6: (10, _LONG_CAP, 20), 0.7: (10, _LONG_CAP, 300)}
    if scale == "quick":
        n, groups = 48, dict.fromkeys(groups, (4, 50_000, 0.05))
    return [
        Task({"n": n, "target": h, "instance": i, "cap": cap}, seconds)
        for h, (count, cap, seconds) in groups.items()
        for i in range(count)
    ]


def gaps_and_lengths(problem: ExactProblem, starts: Vector) -> tuple[Vector, Vector]:
    """RRR from each row of `starts`: every gap of every run, and each run's length, or infinity."""
    project_a = functools.partial(project_torus, radii=torus_radii(problem.lags))
    power = problem.power[: problem.length // 2 + 1]
    x, gaps, lengths = starts, [], np.full(len(starts), np.inf)
    for first in range(0, _MOST_STEPS, _STRETCH):
        ended, path = np.isfinite(lengths).all(), [x]  # One stretch more shows the last gap close.
        for _ in range(_STRETCH):
            path.append(x := rrr_step(x, project_a, project_signs, BETA))
        gaps.append(np.linalg.norm(np.diff(path, axis=0), axis=-1) / BETA)
        errors = np.abs(np.fft.rfft(project_signs(np.array(path)), norm="ortho")) ** 2 - power
        solved = np.abs(errors).max(axis=-1) < 1e-9
        lengths = np.minimum(lengths, np.where(solved.any(0), first + solved.argmax(0), np.inf))
        if ended:
            break
    return np.concatenate(gaps), lengths


@functools.lru_cache(maxsize=64)
def _runs_at(h: float, instance: int, n: int) -> tuple[Vector, Vector]:
    problem = ExactProblem(autocorrelation(with_hardness(n, h, instance, tolerance=0.02)))
    starts = np.random.default_rng([instance, 1]).uniform(-1, 1, (_SHOWN, n))
    return gaps_and_lengths(problem, starts)


def draw_run_at(h: float, instance: int, n: int = 47) -> Figure:
    """The lengths of several runs on an instance of chosen hardness, below the middle one's gap."""
    gaps, lengths = _runs_at(h, instance, n)
    middle, solved = np.argsort(lengths)[_SHOWN // 2], np.isfinite(lengths)
    figure, (trace, counts) = new_figure(
        2, height=4.2, sharex=True, height_ratios=[3, 1], background=n
    )
    shown = gaps[: int(min(lengths[middle] + _STRETCH, _MOST_STEPS)), middle]
    trace.plot(1 + np.arange(len(shown)), shown, color=GAP, linewidth=1)
    if solved[middle]:
        trace.set_title(f"The middle run: solved after {lengths[middle]:,.0f} iterations")
        trace.plot(1 + lengths[middle], 0, "^", color=SOLUTION, markersize=8, clip_on=False)
    else:
        trace.set_title(f"The middle run: cut off after {_MOST_STEPS:,} iterations")
    height = np.linspace(0, 1, _SHOWN)
    counts.plot(1 + lengths[solved], height[solved], "o", color=MEASURED, markersize=4)
    counts.plot(np.full(_SHOWN, _MOST_STEPS)[~solved], height[~solved], ">", color=WRONG)
    counts.set_title(f"All {_SHOWN} runs" + f", {(~solved).sum()} cut off" * (not solved.all()))
    if needs_background(figure):
        trace.set(xscale="log", xlim=(1, 1.5 * _MOST_STEPS), ylim=(0, math.sqrt(n)), ylabel="gap")
        counts.set(ylim=(-0.2, 1.2), yticks=[], xlabel="iterations")
        plain_ticks(counts.xaxis, [1, 10, 100, 1000])
    return figure


def draw_cost_against_hardness(table: pd.DataFrame) -> Figure:
    """Figure 2. The paper states only growth factors, so its lines start from our first mean."""
    figure, axes = new_figure(height=4.2)
    solved, means = table.solved > 0, cost_by_hardness(table)
    axes.plot(table.h[solved], cost(table)[solved], ".", color=GREY, label="one instance")
    if not solved.all():
        axes.plot(table.h[~solved], cost(table)[~solved], "^", c=WRONG, label="unsolved: at least")
    draw_estimates(axes, means, "geometric mean", markersize=7, **series(0))
    h, first = np.array(list(means)), next(iter(means.values())).value
    growth = [first, first * PAPER_COST_RATIO]
    paper_curve(axes, h[[0, -1]], growth, f"paper: a factor of {number(PAPER_COST_RATIO)}")
    fine = np.linspace(h[0], h[-1])
    volume = first * (fine / h[0]) ** ((table.n.iloc[0] - 1) // 2 / 2)
    axes.plot(fine, volume, color=GUIDE, label="if cost followed the volume")
    axes.set(yscale="log", xlabel="hardness $h$", ylabel="RRR iterations per solution", xticks=h)
    axes.set_title(f"$N$ = {table.n.iloc[0]}")
    axes.legend(loc="upper left")
    return figure


FIGURE_2 = Experiment(
    "figure-2", "RRR's cost against hardness", _measure, _plan, [draw_cost_against_hardness]
)


@claim(
    "H3",
    "At N = 101, raising h from 0.3 to 0.7 multiplies RRR's iterations by 3.5×10⁴, and the "
    "volume of the constraint set by 1.6×10⁹.",
    checked="Instances found by a random walk of sign flips: 40 at h = 0.3, 20 at 0.4, and ten "
    "at each of 0.5, 0.6 and 0.7. Each has 16 runs, or three from h = 0.6 on. An instance's "
    "cost is all its iterations, cut-off runs included, per solution. Volumes come from the Gram "
    "determinant of the torus's tangent vectors. At h = 0.3, instances picked from millions of "
    "random draws cost about the same as those from the walk (the table drawn-instances). The "
    "interval is wide because instances of one h differ; the paper too has ten a group.",
    figure="2",
)
def H3(tables: Tables) -> Iterator[Finding]:
    table = tables[FIGURE_2.name]
    costs = cost_by_hardness(table)
    growth = statistics.ratio(costs[0.7], costs[0.3])
    # Ten instances a group leave the paper's own ratio uncertain by a factor of two or three.
    yield within_factor("growth of the iterations", growth, PAPER_COST_RATIO, factor=3)
    exponent = statistics.fit_line(np.log(table.h), table.log_volume).slope
    yield near("growth of the volume", exponent.map(lambda p: (0.7 / 0.3) ** p), PAPER_VOLUME_RATIO)


def volume_exponent() -> Evidence:
    """Measure the tori of an easy and a hard sequence, and see which power of h relates them."""
    n, m = 101, 50
    easy, hard = (with_hardness(n, h, seed=0) for h in (0.3, 0.7))
    growth = torus_log_volume(hard) - torus_log_volume(easy)
    exponent = growth / math.log(hardness(hard) / hardness(easy))
    return Evidence("the power of h in the volume, at N = 101", exponent, m / 4, m / 2)


MISPRINT_3 = Misprint(
    3,
    where="Section 3, the volume of the constraint set",
    printed=r"$\mathrm{vol}\,A(a) \propto h^{M/4}$, with $M = \lfloor (N-1)/2 \rfloor$",
    corrected=r"$\mathrm{vol}\,A(a) \propto h^{M/2}$",
    evidence=volume_exponent,
)
