"""Glue: choose one answer from each orbit, so that together they come from an array of integers.

That is a matter of congruences, one prime p at a time, and p links only the orbits whose waves
differ by a wave of p-power order: a block. Within a block we interpolate as Newton did. Keep one
array that fits the answers chosen so far, and the ideal of arrays that vanish on their orbits. On a
further orbit that ideal takes the multiples of some power of π = ζ − 1, so an answer there must
agree with the fitted array modulo that power.

Arrays are held by their values: for each orbit of the block a polynomial modulo x^e − 1, where e
is the largest power of p among the orders, with coefficients modulo a power of p.
"""

from __future__ import annotations

import functools
import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._optional import flint
from ...arguments import Integers
from .orbits import Orbit, prime_powers, units
from .ring import circulant, cyclotomic_ring

_LARGEST_MODULUS = 32  # Congruences beyond it rule out little more, and cost more.
_MOST_ENTRIES = 2**25  # In one table, which keeps the memory to about a gigabyte.


def glue(orbits: Sequence[Orbit], answers: Sequence[Integers]) -> Iterator[dict[int, int]]:
    """Search depth first. Yield each choice on the way: for some orbits, a row of their answers.

    Among the choices for all orbits is every one that an array of integers has, up to its shifts.

    For example, three integers with the sum b(1) = 1 have b(ζ) ≡ 1 modulo ζ − 1. Of the answers
    −1, −ζ, −ζ², 1, ζ, ζ² that leaves the last three. These differ by shifts, so one will do:

    >>> from .orbits import split
    >>> answers = [np.array([[1]]), np.vstack([-np.eye(3), np.eye(3)]).astype(int)]
    >>> for chosen in glue(split((3,)), answers):
    ...     print([answers[k][row].tolist() for k, row in chosen.items()])
    [[1]]
    [[1], [1, 0, 0]]
    """
    owner = np.repeat(np.arange(len(orbits)), [len(each) for each in answers])  # Of each answer.
    first, dead_ends = np.searchsorted(owner, np.arange(len(orbits))), np.ones(len(orbits))
    dimensions, fits = [len(units(orbit.order)) for orbit in orbits], _fits(orbits, answers, owner)
    divisor = np.ones(len(orbits))  # Answers that p divides pass its congruences too easily.
    for block, _, _ in fits:
        divisor[block.ks] *= block.p ** block.mean_valuations()
    shifts = np.argwhere(np.ones(orbits[0].shape))  # Those that change no answer chosen so far.
    pending = [({0: 0}, np.ones(len(owner), dtype=bool), fits, shifts)]
    while pending:
        chosen, allowed, fits, shifts = pending.pop()
        k = next(reversed(chosen))
        allowed = np.where(owner == k, np.arange(len(owner)) == first[k] + chosen[k], allowed)
        fits = [fit.through(k, answers[k][chosen[k]], allowed) for fit in fits]
        left = np.bincount(owner[allowed], minlength=len(orbits)).astype(float)
        if (left == 1).all():
            yield dict(enumerate(np.flatnonzero(allowed) - first))
            continue
        yield chosen
        # Next comes an orbit with few answers left for its size, many dead ends, a small divisor.
        dead_ends[[k, *np.flatnonzero(left == 0)]] += not left.all()
        left[list(chosen)] = np.inf
        doubt = np.log(left + 0.01) * np.where(left > 1, divisor**3, 1)
        k = int((doubt / dimensions / dead_ends).argmin())
        turns = shifts @ orbits[k].steps % orbits[k].order * answers[k].any()
        distinct = np.gcd.reduce(turns, initial=orbits[k].order)  # Shifts give the other ζ^j.
        for row in np.flatnonzero(allowed & (owner == k))[::-1] - first[k]:
            if row % orbits[k].order < distinct:
                pending.append((chosen | {k: row}, allowed, fits, shifts[turns == 0]))


def _fits(orbits: Sequence[Orbit], answers: Sequence[Integers], owner: Integers) -> list[_Fit]:
    """For each block, the fit to no answers at all."""
    members, fits = defaultdict(list), []
    for p, power in prime_powers(math.prod(orbits[0].shape)).items():
        for k, orbit in enumerate(orbits):
            rest = orbit.order // math.gcd(orbit.order, power)
            members[p, rest, *(step % rest for step in orbit.steps)].append(k)
    for (p, rest, *_), ks in members.items():
        block = _Block(p, rest, ks, [orbits[k] for k in ks], [answers[k] for k in ks], owner)
        one = np.tile(np.eye(1, block.e, dtype=np.int32), (1, len(ks), 1))
        fits.append(_Fit(block, _Vanishing(block, np.arange(len(ks)), one), 0 * one))
    return fits


class _Block:
    """The orbits `ks`, whose orders are `rest` times a power of p, with their answers."""

    def __init__(
        self, p: int, rest: int, ks: list[int], orbits: list[Orbit], answers: list, owner: Integers
    ) -> None:
        self.p, self.rest, self.ks = p, rest, ks
        self.q = q = p ** max(1, int(math.log(_LARGEST_MODULUS + 0.5, p)))
        self.orders = [orbit.order // rest for orbit in orbits]
        self.e = e = max(self.orders)
        self.steps = np.array([np.array(o.steps) * (e * rest // o.order) % e for o in orbits])
        powers, self.phi = cyclotomic_ring(e).powers, cyclotomic_ring(e).degree
        pascal = [[math.comb(j, i) % q for i in range(self.phi)] for j in range(self.phi)]
        self.exact = np.float32 if e * q * q < 2**24 else np.float64  # Floats multiply faster.
        self._to_digits = (powers @ pascal % q).astype(self.exact)
        factors_of_p = np.rint(np.log(np.gcd(np.arange(q), q)) / np.log(p))
        self.valuation = (self.phi * factors_of_p).astype(np.int16)  # p is a unit times π^φ(e).

        self.rows = np.flatnonzero(np.isin(owner, ks))
        self.places = np.searchsorted(ks, owner[self.rows])
        _require_room(len(self.rows) * rest * self.phi)
        self.answers = np.concatenate([self.digits(self.values(each)) for each in answers])
        self.step = functools.lru_cache(min(512, 2**23 // (len(ks) ** 2 * e)))(_Vanishing.step)

    def values(self, answers: Integers) -> Integers:
        """Polynomials in ζ, with the part of ζ whose order is prime to p on an axis of its own."""
        j, order = np.arange(answers.shape[-1]), answers.shape[-1] // self.rest
        values = np.zeros((*answers.shape[:-1], self.rest, self.e), dtype=np.int64)
        values[..., j % self.rest, j % order * (self.e // order)] = answers
        return self.reduced(cyclotomic_ring(self.rest).powers.T @ values)

    def digits(self, values: Integers) -> Integers:
        """The coefficients of 1, π, π², …"""
        return self.reduced(np.tensordot(values.astype(self.exact), self._to_digits, 1))

    def reduced(self, values: np.ndarray) -> Integers:
        whole = values.astype(np.int32)
        return whole - whole // self.q * self.q  # Several times as fast as %.

    def valuations(self, digits: Integers) -> Integers:
        """How often π divides each value."""
        return (self.valuation.take(digits) + np.arange(self.phi, dtype=np.int16)).min(axis=-1)

    def mean_valuations(self) -> np.ndarray:
        """For each orbit, the power of p that divides its typical answer. It can be a fraction."""
        each = self.valuations(self.answers).min(axis=-1) / self.phi
        return np.bincount(self.places, each) / np.bincount(self.places)


class _Vanishing:
    """The ideal of arrays that vanish on the glued orbits: its generators' values on the others."""

    def __init__(self, block: _Block, places: Integers, generators: np.ndarray) -> None:
        valuations = block.valuations(block.digits(generators))
        needed = (valuations < block.valuation[0]).any(axis=1)
        self.block, self.places = block, places
        self.generators, self.valuations = generators[needed], valuations[needed]
        self.least = np.zeros(len(block.ks), dtype=int)
        self.least[places] = self.valuations.min(axis=0, initial=block.valuation[0])

    def step(self, place: int) -> tuple[Callable[[Integers, Any], Integers], _Vanishing]:
        """A way to correct arrays on one more orbit, and the ideal that vanishes there too."""
        block, d, e, q = self.block, self.block.orders[place], self.block.e, self.block.q
        at, others = self.places.searchsorted(place), self.places != place
        q_alone = np.zeros((1, len(others), e), dtype=np.int32)  # Working modulo q adds this one.
        q_alone[0, at, 0] = q
        generators = np.concatenate([q_alone, self.generators])
        _require_room(generators.size)
        pivot = generators[np.argmin([block.valuation[0], *self.valuations[:, at]])]

        def shifted(by: Integers) -> Integers:
            return pivot[np.flatnonzero(others)[:, None], (np.arange(e) - by[..., None]) % e]

        own, steps = block.steps[place] // (e // d), block.steps[self.places[others]].T
        axis = np.gcd(own, d).argmin()  # Row j is the pivot, shifted until it gains ζ^j here.
        multiples = shifted(np.outer(np.arange(d), steps[axis] * pow(int(own[axis]), -1, d)))
        ring = cyclotomic_ring(d)
        inverse = q * ring.inverse(flint.fmpz_poly(pivot[at, :: e // d].tolist()))
        residues = [
            int(inverse.numer()[j]) * pow(int(inverse.denom()), -1, q * q) for j in range(d)
        ]
        divide = circulant([each % (q * q) for each in residues]) @ ring.powers

        def corrected(arrays: np.ndarray, value: Any) -> np.ndarray:
            quotient = (value - arrays[:, at, :: e // d]) @ divide % (q * q) // q
            change = np.tensordot(
                quotient.astype(block.exact), multiples[: ring.degree].astype(block.exact), 1
            )
            return block.reduced(arrays[:, others] + change.astype(np.int32))

        new = [corrected(generators, 0), shifted(steps) - multiples[own]]
        if d > 1:  # The p-th roots of unity add up to 0.
            new.append(multiples[:: d // block.p].sum(axis=0, keepdims=True, dtype=np.int32))
        return corrected, _Vanishing(block, self.places[others], block.reduced(np.concatenate(new)))


class _Fit(NamedTuple):
    """In one block, an array that has the answers chosen so far: its values on the other orbits."""

    block: _Block
    vanishing: _Vanishing
    array: np.ndarray

    def through(self, k: int, answer: Integers, allowed: np.ndarray) -> _Fit:
        """The fit with one more answer. Those that it rules out are struck from `allowed`."""
        if k not in (block := self.block).ks:
            return self
        place = block.ks.index(k)
        corrected, vanishing = block.step(self.vanishing, place)
        array = corrected(self.array, block.values(answer)[:, :: block.e // block.orders[place]])
        tighter = vanishing.least > self.vanishing.least
        live = np.flatnonzero(allowed[block.rows] & tighter[block.places])
        fitted = block.digits(array).swapaxes(0, 1)[
            vanishing.places.searchsorted(block.places[live])
        ]
        agreement = block.valuations(block.answers[live] - fitted).min(axis=-1)
        allowed[block.rows[live]] = agreement >= vanishing.least[block.places[live]]
        return _Fit(block, vanishing, array)


def _require_room(entries: int) -> None:
    if entries > _MOST_ENTRIES:
        raise MemoryError
