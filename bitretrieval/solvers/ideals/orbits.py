"""Split: frequencies that are multiples of one another form an orbit, and share one unknown."""

import functools
import math
from collections import Counter
from typing import NamedTuple

import numpy as np

from ...arguments import Integers
from ...paper import prime_factors
from ...shapes import Shape


class Orbit(NamedTuple):
    """The multiples of one wave that have the same `order` d as the wave itself.

    A step along each axis multiplies the wave by ζ^steps, where ζ is a root of unity of order d.
    """

    shape: Shape
    order: int
    steps: tuple[int, ...]

    @property
    def frequencies(self) -> tuple[Integers, ...]:
        """Its φ(d) frequencies, as an index into a spectrum."""
        d = self.order
        return tuple(units(d) * k % d * n // d for k, n in zip(self.steps, self.shape, strict=True))

    def fold(self, array: Integers) -> Integers:
        """The array as a polynomial in ζ: add up the cells where the wave has the same value."""
        exponents = np.tensordot(self.steps, np.indices(self.shape), 1) % self.order
        return np.bincount(exponents.ravel(), array.ravel()).astype(np.int64)


def split(shape: Shape) -> list[Orbit]:
    """All the orbits, by rising order. The first is the frequency 0."""
    orbits, seen = [], np.zeros(shape, dtype=bool)
    for q in np.ndindex(shape):
        if not seen[q]:
            d = math.lcm(*(np.array(shape) // np.gcd(q, shape)))
            waves = np.outer(units(d), np.array(q) * d // shape) % d
            # Orbits with a common factor must agree on the wave that stands for it.
            moduli = prime_powers(d).values()
            steps = min(waves, key=lambda wave: [(wave % m).tolist() for m in moduli])
            orbits.append(Orbit(shape, d, tuple(steps.tolist())))
            seen[orbits[-1].frequencies] = True
    return sorted(orbits)


def census(shape: Shape) -> Counter[int]:
    """How many orbits there are of each dimension φ(d), without listing them."""
    orders = functools.reduce(np.lcm.outer, [n // np.gcd(np.arange(n), n) for n in shape])
    frequencies = Counter[int]()
    for d, count in Counter(orders.ravel().tolist()).items():
        frequencies[len(units(d))] += count
    return Counter({dimension: count // dimension for dimension, count in frequencies.items()})


def units(d: int) -> Integers:
    """The φ(d) remainders that have no factor in common with d."""
    return np.flatnonzero(np.gcd(np.arange(d), d) == 1)


def prime_powers(n: int) -> dict[int, int]:
    """Each prime that divides n, with its highest power that does."""
    return {p: math.gcd(n, p ** n.bit_length()) for p in prime_factors(n)}
