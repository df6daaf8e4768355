"""§3 Hardness: one number, read from the data, that predicts the cost."""

import numpy as np

from .problem import Array, Seed, random_signs, spectrum


def hardness_index(power: Array) -> float:
    """h: the geometric mean of |ŝ[q]|² where the phase is free (§3).

    >>> hardness_index([0.5, 4.0, 1.0, 1.0, 4.0])
    2.0
    """
    free = np.array(power[1 : (len(power) + 1) // 2])  # Those with q ≠ −q.
    if (free <= 0).any():
        return 0.0
    return float(np.exp(np.log(free).sum() / max(len(free), 1)))


def hardness_bound(N: int) -> float:
    """The arithmetic mean bounds h, for every sequence with N ≥ 3 (§3).

    >>> hardness_bound(5), hardness_bound(6)
    (1.2, 1.5)
    """
    return 1 + 1 / N if N % 2 else 1 + 2 / (N - 2)


def typical_hardness(delta: float) -> float:
    """Where h settles in long sequences with a density δ of −1 (§3).

    >>> round(typical_hardness(0.5), 3)
    0.561
    """
    return 4 * delta * (1 - delta) * float(np.exp(-np.euler_gamma))


def average_case(N: int, seed: Seed = None, pool: int = 1001) -> Array:
    """The sequence of median hardness among many random ones (§3).

    >>> round(hardness_index(abs(spectrum(average_case(101, 0))) ** 2), 1)
    0.6
    """
    seeds = np.random.default_rng(seed).integers(2**63, size=pool)
    drawn = (random_signs(N, seed=each) for each in seeds)
    h = [hardness_index(abs(spectrum(s)) ** 2) for s in drawn]
    median = np.argsort(h, kind="stable")[pool // 2]
    return random_signs(N, seed=seeds[median])
