"""§6, continued: as β → 0, RRR slides on facets where some x[k] = 0."""

from collections.abc import Iterator
from functools import partial
from itertools import product

import numpy as np

from .problem import Array, Seed, torus_radii
from .rrr import project_torus, rrr_path


def flow(
    a: Array, beta: float, walkers: int, settle: float, seed: Seed
) -> Iterator[Array]:
    """Runs of RRR, one a row, from time β·steps = `settle` on (§6).

    >>> next(flow([5, -1, -1, -1, -1], 0.1, 2, settle=5, seed=0)).shape
    (2, 5)
    """
    x = np.random.default_rng(seed).uniform(-1, 1, (walkers, len(a)))
    path = rrr_path(x, partial(project_torus, radii=torus_radii(a)), beta)
    return (x for step, x in enumerate(path) if step * beta >= settle)


def peak_weight(x: Array, beta: float) -> float:
    """The share of x pinned within 3β of 0, less the background (§6).

    >>> peak_weight([0.01, -0.02, 0.04, 0.9], beta=0.01)
    0.25
    """
    size, edge = np.abs(x), 3 * beta
    beside = (edge <= size) & (size < 2 * edge)
    return float(np.mean(size < edge) - np.mean(beside))


def cluster_size(radii: Array, signs: Array, indices: Array) -> float:
    """σ_A: put ±2 at `indices` in every way, and see P_A scatter (§6).

    >>> round(cluster_size([1, 1, 1], [1, 1, 1, -1], indices=[0]), 2)
    1.7
    """
    corners = np.tile(np.array(signs, float), (2 ** len(indices), 1))
    corners[:, indices] = list(product((-2, 2), repeat=len(indices)))
    return float(np.sqrt(project_torus(corners, radii).var(axis=0).sum()))
