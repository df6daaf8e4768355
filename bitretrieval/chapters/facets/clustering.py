"""How tightly the projections of a facet's corners cluster (Figure 13)."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import legendre, paper
from ...arguments import Integers, Vector
from ...page.style import COLOURS, MEASURED, SOLUTION, new_figure
from ...projections import Magnitudes, project_signs
from ...sequences import power_spectrum
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, at_least, claim
from ...study.lazy import pd
from .codimension import PAPER_BETA
from .flow_limit import PAPER_LENGTH, flat_torus, flow

PAPER_CODIMENSION = 6
_BASE_POINTS = {
    "solution": ("solutions", SOLUTION, "^-"),
    "rrr": ("RRR's samples", MEASURED, "o-"),
    "random": ("random signs", COLOURS[2], "s-"),
    "rrr_own_facet": ("RRR, own facet", MEASURED, ":"),
}


def cluster_size(torus: Magnitudes, signs: Vector, indices: Integers) -> float:
    """σ_A, as `paper.cluster_size` measures it, for a torus of the library's."""
    return paper.cluster_size(torus.outer, signs, indices)


def _measure_clusters(seed: int, count: int, settle: float) -> Iterator[Row]:
    """One snapshot from each of `count` walkers, so that the rows are independent."""
    n, rng = PAPER_LENGTH, np.random.default_rng([seed, 1])
    solution, flat = legendre(n).astype(float), flat_torus(n)
    soluble = Magnitudes.torus(power_spectrum(solution))
    for x in next(flow(flat, PAPER_BETA, count, settle, seed)):
        anywhere = rng.choice(n, PAPER_CODIMENSION, replace=False)
        nearest_zero = np.argsort(np.abs(x))[:PAPER_CODIMENSION]
        guess = rng.choice([-1.0, 1.0], n)
        sizes = {
            "solution": cluster_size(soluble, solution, anywhere),
            "rrr": cluster_size(flat, project_signs(x), anywhere),
            "random": cluster_size(flat, guess, anywhere),
            "rrr_own_facet": cluster_size(flat, project_signs(x), nearest_zero),
            "random_soluble": cluster_size(soluble, guess, anywhere),
        }
        yield {name: round(size, 3) for name, size in sizes.items()}


def _plan_clusters(scale: Scale) -> list[Task]:
    count, settle = (1000, 100) if scale == "full" else (60, 15)
    return [Task({"count": count, "settle": settle}, 1.5e-4 * count * settle)]


def draw_clusters(table: pd.DataFrame) -> Figure:
    """Figure 13, and a fourth curve for the facet that RRR is really on."""
    figure, axes = new_figure()
    sizes = table[list(_BASE_POINTS)].to_numpy()
    edges = np.linspace(sizes.min(), sizes.max(), min(28, 2 + len(table) // 4))
    for column, (name, colour, line) in _BASE_POINTS.items():
        density = np.histogram(table[column], edges, density=True)[0]
        label = f"{name}: {table[column].mean():.2f}"
        axes.plot((edges[1:] + edges[:-1]) / 2, density, line, color=colour, label=label)
    axes.set(xlabel=r"cluster size $\sigma_A$", ylabel="density", ylim=0)
    figure.legend(loc="outside upper center", ncols=2)
    return figure


FIGURE_13 = Experiment(
    "figure-13",
    "How the projections of a facet cluster",
    _measure_clusters,
    _plan_clusters,
    [draw_clusters],
)


@claim(
    "F3",
    "On facets of codimension 6 at N = 41, projections cluster most tightly around solutions, "
    "less around RRR's samples, and least around random points.",
    checked="1,000 independent samples of each kind, with the six indices chosen at random. "
    "Random points were measured on both tori, since the solutions lie on a different one.",
    figure="13",
)
def F3(tables: Tables) -> Iterator[Finding]:
    table = tables[FIGURE_13.name]
    above, below = map(statistics.mean, (table.rrr - table.solution, table.random - table.rrr))
    yield at_least("σ_A of RRR's samples minus that of solutions", above, 0, "positive")
    yield at_least("σ_A of random points minus that of RRR's samples", below, 0, "positive")
