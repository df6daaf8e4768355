"""What backtracking costs: alone at small μ, and in a race with RRR."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, solve
from ...arguments import Integers, Vector
from ...page.style import COLOURS, MEASURED, new_figure, paper_curve, paper_level
from ...solvers.backtrack.differences import Tree
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Evidence, Finding, Misprint, claim, near, within_factor
from ...study.lazy import pd
from ...study.runs import trials
from .differences import sparse_problems
from .one_search import steps
from .rrr_cost import draw_cap, plot_means, power_of_length
from .tree_width import WIDTH, model_log_width, sampled_log_width, widest_levels

_MAX_NODES = 20_000
_METHODS = {"plain": "backtracking", "look-ahead": "with look-ahead", "rrr": "RRR"}


def _measure_race(seed: int, mu: float, lengths: list[int], count: int, cap: int) -> Iterator[Row]:
    """A tree search drops out after the first length at which most of its runs are cut off."""
    racing = {"plain": False, "look-ahead": True}
    for n in lengths:
        problems = sparse_problems(n, mu, count, seed + n)
        runs = trials(problems, 1, cap, seed)
        outcomes = {"rrr": list(zip(runs.iterations[:, 0], runs.solved[:, 0], strict=True))}
        for name, look_ahead in list(racing.items()):
            outcomes[name] = [backtrack(each, look_ahead, cap)[:2] for each in problems]
            if 2 * sum(solved for _, solved in outcomes[name]) < count:
                del racing[name]
        for method, each in outcomes.items():
            for work, solved in each:
                yield {"mu": mu, "n": n, "method": method, "work": work, "solved": solved}


def _plan_race(scale: Scale) -> list[Task]:
    lengths, count, cap = [24, 48, 100, 216, 480, 1024], 20, 10_000
    if scale == "quick":
        lengths, count, cap = [24, 48], 5, 1000
    settings = {"lengths": lengths, "count": count, "cap": cap}
    return [Task({"mu": mu} | settings, 8e-5 * count * cap) for mu in (0.5, 1, 2)]


def _measure_cost(seed: int, n: int, mu: float, count: int) -> Iterator[Row]:
    for problem in sparse_problems(n, mu, count, seed):
        nodes, solved, tree = backtrack(problem, False, _MAX_NODES)
        found = {"nodes": nodes, "proposals": tree.proposals, "solved": solved}
        yield {"mu": mu, "n": n, "points": tree.size} | found


def _plan_cost(scale: Scale) -> list[Task]:
    lengths = [1000, 3000, 10_000, 30_000, 100_000] if scale == "full" else [1000, 3000, 10_000]
    count = 20 if scale == "full" else 5
    return [
        Task({"n": n, "mu": mu, "count": count}, 0.1 + 3e-5 * n * count * mu**2)
        for mu in (0.01, 0.03, 0.1)
        for n in lengths
    ]


def backtrack(problem: ExactProblem, look_ahead: bool, cap: int) -> tuple[int, bool, Tree]:
    result = solve(
        problem, "backtrack", time_limit=None, progress=False, look_ahead=look_ahead, max_nodes=cap
    )
    return result.work, result.status == "solved", result._record


@functools.lru_cache(maxsize=64)
def _three_searches(
    n: int, mu: float, seed: int, runs: int, cap: int
) -> tuple[Integers, Vector, list[tuple[int, bool, str]]]:
    """The nodes visited at each depth, the sampled widths, and each method's work and success."""
    (problem,) = sparse_problems(n, mu, 1, seed)
    nodes, solved, tree = backtrack(problem, False, cap)
    rrr = trials(problem, runs, cap, seed)
    spent = [
        (nodes, solved, "nodes"),
        (*backtrack(problem, True, cap)[:2], "nodes"),
        (round(np.median(rrr.iterations.clip(1))), bool(rrr.solved.mean() > 0.5), "iterations"),
    ]
    return tree.nodes[1:], np.exp(sampled_log_width(problem, descents=8)), spent


def draw_tree_beside_rrr(
    n: int, delta: float, seed: int = 0, runs: int = 16, cap: int = 1500
) -> Figure:
    """One instance with δN points: the width of its tree, and what three methods spend on it."""
    size = max(round(delta * n), 3)
    mu, depth = size * (size - 1) / (n - 1), np.arange(1, size + 1)
    visited, sampled, spent = _three_searches(n, mu, seed, runs, cap)

    figure, (widths, costs) = new_figure(2, height=4.8, height_ratios=[8, 3])
    widths.vlines(
        depth, 0.3, visited.clip(0.3), MEASURED, lw=9, alpha=0.4, label="visited by backtracking"
    )
    widths.plot(depth[: len(sampled)], sampled, ".-", color=MEASURED, label="whole tree, sampled")
    paper_curve(widths, depth, np.exp(model_log_width(n, mu, depth)), "paper: $n(k)$")
    widths.set(yscale="log", xlabel="depth $k$", ylabel="nodes", xticks=range(0, 31, 5))
    widths.set(xlim=(0, max(size, 20) + 1), ylim=(0.3, max(sampled.max(), 1e16)))
    widths.set_title(f"K = {size} points, so μ = {mu:.2f}")
    figure.legend(loc="outside upper center", ncols=2)
    bars = costs.barh(list(_METHODS.values()), [each[0] for each in spent], color=COLOURS[:3])
    labels = [f"{'' if done else 'cut off at '}{work:,} {unit}" for work, done, unit in spent]
    costs.bar_label(bars, labels, padding=3, fontsize=10)
    costs.set(xscale="log", xlim=(1, 3e8), xticks=[], ylim=(2.6, -0.6))
    costs.minorticks_off()
    costs.spines["bottom"].set_visible(False)
    return figure


def draw_proposals(table: pd.DataFrame) -> Figure:
    """The cost of the paper's search at small μ, against N and against μ³N."""
    figure, panels = new_figure(1, 2, sharey=True)
    per_element = table.assign(cost=table.proposals / (table.points * (table.points - 1)))
    for axes, power, label in zip(panels, (0, 3), ("length $N$", "μ³$N$"), strict=True):
        for index, (mu, rows) in enumerate(per_element.groupby("mu")):
            plot_means(axes, rows.assign(n=mu**power * rows.n), "cost", index, f"μ = {mu:g}")
        paper_level(axes, 1, "paper: one pass")
        axes.set_xlabel(label)
    panels[0].set_ylabel("proposals ÷ size of $G$")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
    return figure


def draw_race(table: pd.DataFrame) -> Figure:
    """Both tree searches and RRR on the same instances."""
    figure, panels = new_figure(1, table.mu.nunique(), height=3.4, sharex=True, sharey=True)
    for axes, (mu, runs) in zip(panels, table.groupby("mu"), strict=True):
        for index, (method, name) in enumerate(_METHODS.items()):
            plot_means(axes, runs[runs.method == method], "work", index, name)
        draw_cap(axes, table, "work")
        axes.set(xlabel="length $N$", title=f"μ = {mu:g}", ylim=(1, 10 * table.work.max()))
    panels[0].set_ylabel("nodes or iterations")
    figure.legend(*panels[0].get_legend_handles_labels(), loc="outside upper center", ncols=3)
    return figure


PROPOSALS = Experiment(
    "backtrack-cost", "Backtracking at small μ", _measure_cost, _plan_cost, [draw_proposals]
)
RACE = Experiment(
    "backtrack-and-rrr", "Backtracking beside RRR", _measure_race, _plan_race, [draw_race]
)


@claim(
    "S1",
    "Backtracking costs O(μN) when μ ≪ 1. When μ ≫ 1 its tree has the width n(k) of a Poisson "
    "model, greatest near the depth e^μ log N.",
    checked="The paper's search, without look-ahead, on 20 instances a point from N = 10³ to "
    "10⁵; its counts equal those of a literal transcription on small instances. Widths are "
    "from random descents of four trees at N = 10⁶, a method tested against exact counts. "
    "The cost is linear only while μ³N is below about 1, as the paper's own n(k) implies: "
    "against μ³N, the costs at all three μ fall on one curve.",
)
def S1(tables: Tables) -> Iterator[Finding]:
    for mu, power in power_of_length(tables[PROPOSALS.name], "proposals").items():
        yield near(f"power of N in the proposals at μ = {mu:g}", power, 1, margin=0.2)
    peaks = widest_levels(tables[WIDTH.name])
    for mu, each in peaks[peaks.n == peaks.n.max()].groupby("mu"):
        width = statistics.mean(each.log_width / each.model_log_width)
        yield near(f"log of the greatest width over the model's, μ = {mu:g}", width, 1)
        depth = statistics.mean(each.depth / each.asymptotic_depth)
        yield within_factor(f"widest depth over e^μ log N, μ = {mu:g}", depth, 1)


def elements_claimed() -> Evidence:
    """What the last point of a difference set takes from G."""
    _, before, after = itertools.islice(steps(ExactProblem([7] + [-1] * 6)), 3)
    k, claimed = len(after.points), int((before.unclaimed - after.unclaimed).sum())
    return Evidence("elements of G that the third point claims", claimed, k - 1, 2 * (k - 1))


MISPRINT_6 = Misprint(
    6,
    where="Section 4, the backtracking search",
    printed="the $k$th element of $D$ claims $k-1$ elements of $G$",
    corrected="it claims $2(k-1)$, since $G$ holds each difference with both signs",
    evidence=elements_claimed,
)
