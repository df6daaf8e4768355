"""Sparse instances, and how often each of their differences occurs."""

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, instances
from ...page.style import MEASURED, WRONG, needs_background, new_figure, paper_curve, stems
from ...solvers.backtrack import difference_counts


def sparse_problems(n: int, mu: float, count: int, seed: int = 0) -> list[ExactProblem]:
    """Random instances whose mean multiplicity is as near to `mu` as the length allows."""
    rng = np.random.default_rng(seed)
    return [ExactProblem(autocorrelation(instances.sparse(n, mu, rng))) for _ in range(count)]


def draw_multiplicities(mu: float, n: int = 1000, seed: int = 0) -> Figure:
    """How often each difference of a random set occurs, against the Poisson model."""
    counts = difference_counts(sparse_problems(n, mu, 1, seed)[0])
    size, counts, most = counts[0], counts[1:], 16
    figure, (first, shares) = new_figure(2, height=4.2)
    d = np.arange(1, 81)
    stems(first, d, 0, counts[:80], MEASURED, linewidth=3)
    gaps = d[counts[:80] == 0]
    first.plot(gaps, 0 * gaps, "x", color=WRONG, clip_on=False, in_layout=False)
    first.set_title(f"K = {size} points: {np.mean(counts == 0):.0%} of differences never occur")
    m = np.arange(most + 1)
    colours = [WRONG] + [MEASURED] * most
    stems(shares, m, 0, np.mean(counts[:, None] == m, axis=0), colours, linewidth=14, alpha=0.6)
    poisson = np.cumprod([np.exp(-counts.mean()), *(counts.mean() / m[1:])])
    paper_curve(shares, m, poisson, "paper: Poisson model")
    if needs_background(figure):
        first.set(xlim=(0, 81), ylim=(0, most), xlabel="difference $d$", ylabel="multiplicity")
        shares.set(xlim=(-0.7, most + 0.7), ylim=(0, 1))
        shares.set(xticks=m[::2], xlabel="multiplicity", ylabel="share")
        shares.legend(loc="upper right")
    return figure
