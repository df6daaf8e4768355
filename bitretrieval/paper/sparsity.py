"""§4 Sparsity: rebuild D, the places of the −1s, from their differences.

G[d] counts the pairs of points at distance d ≠ 0 round the ring.
"""

from collections.abc import Iterator

import numpy as np

from .noise import bit_autocorrelation
from .problem import Array, Seed, first_fit

Points = tuple[int, ...]


def sparse(N: int, mu: float, seed: Seed = None) -> Array:
    """K signs −1 at random, with K(K − 1)/(N − 1) nearest to μ (§4).

    >>> sparse(7, mu=1, seed=0)
    array([ 1,  1,  1, -1, -1,  1, -1])
    """
    K = round(0.5 + (0.25 + mu * (N - 1)) ** 0.5)
    s = np.ones(N, dtype=np.int64)
    s[np.random.default_rng(seed).choice(N, K, replace=False)] = -1
    return s


def claim(G: Array, D: Points, point: int) -> Array | None:
    """G less a new point's differences with D; None if it lacks one (§4).

    >>> claim(np.array([0, 1, 1, 1, 1, 1, 1]), (0, 1), 3)
    array([0, 1, 0, 0, 0, 0, 1])
    """
    left, d = G.copy(), point - np.array(D)
    left[d] -= 1
    left[-d] -= 1
    return left if left.min() >= 0 else None


def backtrack(G: Array, D: Points = (0,)) -> Iterator[tuple[Points, Array]]:
    """Each set of points that fits, with what it leaves of G (§4).

    >>> [D for D, left in backtrack(np.array([0, 1, 0, 0, 1]))]
    [(0,), (0, 1), (0, 4)]
    """
    yield D, G
    for point in np.flatnonzero(G).tolist():  # Its difference with 0.
        if point > D[-1] and (left := claim(G, D, point)) is not None:
            yield from backtrack(left, (*D, point))


def solve_by_backtracking(a: Array) -> Array | None:
    """Search until K points have claimed every difference (§4).

    >>> solve_by_backtracking([7, -1, -1, -1, -1, -1, -1])
    array([-1, -1,  1, -1,  1,  1,  1])
    """
    G = bit_autocorrelation(a)
    K, G[0] = G[0], 0
    whole = (D[:K] for D, left in backtrack(G) if not left.any())
    return first_fit((1 - 2 * np.isin(range(len(a)), D) for D in whole), a)
