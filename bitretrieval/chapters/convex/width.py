"""How many facets are feasible at each depth: the width n(K) of the branch-and-bound tree."""

from dataclasses import dataclass

import numpy as np

from ...arguments import Integers, Seed, Vector, as_count, as_generator
from ...solvers.relaxation import Relaxation, Verdict


@dataclass(frozen=True)
class Growth:
    """One population's passage down the tree. Each array has an entry for K = 0 … N.

    Attributes:
        width: The estimate of n(K).
        tested: How many facets were tested at that depth.
        undecided: How many of those were kept without a verdict.
    """

    width: Vector
    tested: Integers
    undecided: Integers


def grow(relaxation: Relaxation, population: int | None = None, seed: Seed = None) -> Growth:
    """Follow a random sample of at most `population` feasible facets down the tree.

    Both children of each are tested. The survivors per parent estimate n(K+1)/n(K), and they are
    thinned at random to make the next sample. Every facet is equally likely to be kept, so the
    product of the ratios is unbiased. With no limit on the population, it is the exact count.
    """
    n, rng = relaxation.length, as_generator(seed)
    limit = 2**n if population is None else as_count(population, "population")
    width = np.zeros(n + 1)
    tested, undecided = np.zeros((2, n + 1), dtype=np.int64)
    sample, width[0] = [relaxation.facet(np.zeros(0, dtype=np.int64))], 1
    for depth in range(1, n + 1):
        # Negation swaps the two halves of the tree, so one half stands for both.
        signs, copies = ((1,), 2) if depth == 1 else ((1, -1), 1)
        children = relaxation.children(sample, signs)
        alive = [child for child in children if child.alive]
        width[depth] = width[depth - 1] / len(sample) * len(alive) * copies
        tested[depth] = len(children)
        undecided[depth] = sum(child.verdict is Verdict.UNDECIDED for child in alive)
        if not alive:
            break
        sample = [alive[i] for i in rng.permutation(len(alive))[: min(limit, len(alive))]]
    return Growth(width, tested, undecided)


def estimate_width(
    relaxation: Relaxation, population: int, repeats: int = 8, seed: Seed = None
) -> tuple[Vector, Vector]:
    """The mean n(K) of independent populations, and its standard error.

    Members of one population share ancestors, so only the scatter between populations gives an
    honest error.
    """
    rng, repeats = as_generator(seed), as_count(repeats, "repeats", least=2)
    widths = np.array([grow(relaxation, population, rng).width for _ in range(repeats)])
    return widths.mean(axis=0), widths.std(axis=0, ddof=1) / np.sqrt(repeats)
