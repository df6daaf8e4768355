"""Solve: on one orbit, find every α in ℤ[ζ] with α·ᾱ = c, by Howgrave-Graham and Szydlo's route.

Factor the norm of c, an integer; lift its prime factors to prime ideals; share each mirror pair of
them between α and ᾱ; and look for a generator of the ideal that each choice gives.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from ..._optional import flint
from ...arguments import Integers
from .cost import Step
from .gentry_szydlo import applies, find_generator
from .orbits import Orbit, units
from .primes import Factorisation, candidate_ideals, factor_in_steps, factorise, generator_norm
from .reduction import Ideal
from .ring import circulant, cyclotomic_ring

LARGEST_DIMENSION = 1000  # Far beyond reach already, and larger lattices would fill the memory.
SMALL_DIMENSION = 48  # Up to here wrong ideals often have generators, and enumeration is quick.
_MOST_ENTRIES = 2**24  # In all the lattices that one orbit keeps.


class Equation:
    """α·ᾱ = c on one orbit, worked on a step at a time, so that cheap orbits can go first."""

    def __init__(
        self, orbit: Orbit, c: Integers, gentry_szydlo: bool = False, blocks: tuple[int, ...] = ()
    ) -> None:
        self.orbit, self.dimension = orbit, len(units(orbit.order))
        self.generators: list[flint.fmpz_poly] = []  # Up to conjugates and factors ±ζ^j.
        self.complete = False  # Whether no generator can have been missed.
        self.reductions = 0
        self.factorisation: Factorisation | None = None
        self._sure_at_once = gentry_szydlo and applies(orbit.order)
        self._blocks = blocks if self.dimension > SMALL_DIMENSION else ()
        self._steps = self._start(flint.fmpz_poly(orbit.fold(c).tolist()))
        self.advance()

    def advance(self) -> None:
        self.next_step = next(self._steps, None)

    def solve(self, c: flint.fmpz_poly) -> Iterator[Step]:
        """Collect the generators. Each `yield` names the step that comes next."""
        ring, undecided = self.ring, list[Ideal]()
        factors = yield from factor_in_steps(generator_norm(ring, c))
        self.factorisation = factorise(ring, c, factors)
        yield "LLL", 0
        for basis in candidate_ideals(ring, self.factorisation.primes):
            self._examine(Ideal.reduced(ring, c, basis), undecided)
            yield "LLL", 0
            if len(undecided + self.generators) * self.dimension**2 > _MOST_ENTRIES:
                return
        for block in self._blocks:  # Most ideals are wrong, so a cheap tool visits all of them.
            ideals, undecided = undecided, []
            for ideal in ideals:
                yield "BKZ", block
                self._examine(ideal.after_bkz(block), undecided)
        for ideal in undecided:  # Reduction can miss a generator. This cannot.
            yield "sure search", 0
            self._decide(ideal)
        self.complete = True

    def answers(self) -> Integers:
        """Every α found, as d coefficients a row. Row k holds some generator times ζ^k."""
        d, ring, rows = self.orbit.order, self.ring, dict[bytes, Integers]()
        for alpha in self.generators:
            images = alpha, -alpha, ring.mirror(alpha), -ring.mirror(alpha)
            for image in images if d > 1 else [alpha]:  # The ones of b have a positive sum.
                turned = circulant([int(image[k]) for k in range(d)])
                rows |= zip(map(bytes, turned @ ring.powers), turned, strict=True)
        return np.array(list(rows.values()))

    def _start(self, c: flint.fmpz_poly) -> Iterator[Step]:
        if self.dimension > LARGEST_DIMENSION:
            return
        self.ring = cyclotomic_ring(self.orbit.order)
        c %= self.ring.modulus
        if c != 0 and self.dimension > 1:
            yield from self.solve(c)
            return
        root = flint.fmpz_poly([math.isqrt(max(int(c[0]), 0))])
        self.generators, self.complete = [root] if root * root == c else [], True

    def _examine(self, ideal: Ideal, undecided: list[Ideal]) -> None:
        self.reductions += 1
        if self._sure_at_once:
            self._decide(ideal)
        elif (alpha := ideal.visible_generator) is not None:
            self.generators.append(alpha)
        else:
            undecided.append(ideal)

    def _decide(self, ideal: Ideal) -> None:
        if self._sure_at_once or (self.dimension > SMALL_DIMENSION and applies(self.orbit.order)):
            alpha, reductions = find_generator(ideal)
            self.reductions += reductions
        else:
            alpha = ideal.enumerated_generator()
        self.generators += [] if alpha is None else [alpha]
