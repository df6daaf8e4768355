"""Split c = b·b̄ into prime ideals, and list the ways to share them between b and b̄.

In ℤ[ζ] every ideal factors uniquely. So does c modulo x^N − 1, if N is prime and does not divide
the number of ones in b.
"""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Generator, Iterator, Sequence
from typing import NamedTuple

from ..._optional import flint
from .cost import Step, step_seconds
from .ring import Ring


class Prime(NamedTuple):
    """The prime ideal (p, g) and its mirror image, each of which divides c `exponent` times."""

    p: int
    g: tuple[int, ...]  # The coefficients of an irreducible factor of the modulus, modulo p.
    exponent: int

    @property
    def degree(self) -> int:
        return len(self.g) - 1

    @property
    def mirror(self) -> Prime:
        scale = pow(self.g[0], -1, self.p)
        return Prime(self.p, tuple(each * scale % self.p for each in self.g[::-1]), self.exponent)

    @property
    def shares(self) -> range:
        """How often it may divide b; the mirror image then makes up the rest of the exponent."""
        if self != self.mirror:
            return range(self.exponent + 1)
        # Its own mirror image divides b and b̄ equally, which an odd exponent rules out.
        return range((self.exponent + 1) // 2, self.exponent // 2 + 1)


class Factorisation(NamedTuple):
    """The norm of b, its prime factors with their exponents, and the prime ideals of b·b̄."""

    norm: int
    factors: dict[int, int]
    primes: list[Prime]


def generator_norm(ring: Ring, c: flint.fmpz_poly) -> int:
    """Frequencies q and −q have the same ĉ, so the norm of c is a square: that of b's norm."""
    return math.isqrt(int(flint.fmpz_poly.cyclotomic(ring.n).resultant(c)))


def factorise(
    ring: Ring, c: flint.fmpz_poly, factors: dict[int, int] | None = None
) -> Factorisation:
    """The prime ideals of c. The `factors` of the norm are found here, unless they are given."""
    norm = generator_norm(ring, c)
    factors = factors or factor(norm)
    at_one = factor(math.isqrt(int(c(1)))) if ring.modulus(1) == 0 else {}
    primes = [each for p in sorted(factors | at_one) for each in primes_above(ring, c, p)]
    return Factorisation(norm, factors, primes)


def factor(number: int) -> dict[int, int]:
    """Prime factors and their exponents: the subexponential step."""
    exponents = Counter[int]()
    for p, exponent in flint.fmpz(number).factor():  # FLINT may list one prime twice.
        exponents[int(p)] += exponent
    return dict(sorted(exponents.items()))


def factor_in_steps(number: int) -> Generator[Step, None, dict[int, int]]:
    """Like `factor`, but name each step before taking it.

    Elliptic curves find small factors, and about one try in ten leaves a prime. The quadratic sieve
    always finishes, at a cost that depends on the size of what is left.
    """
    exponents, rest, bits = Counter[int](), flint.fmpz(number), 18
    while rest > 1:
        sieve = step_seconds("sieve", rest.bit_length()) < step_seconds("curves", bits)
        yield ("sieve", rest.bit_length()) if sieve else ("curves", bits)
        for p, exponent in rest.factor() if sieve else rest.factor_smooth(bits, 0):
            if p.is_prime():
                exponents[int(p)] += exponent
                rest //= p**exponent
        bits += 6
    return dict(sorted(exponents.items()))


def primes_above(ring: Ring, c: flint.fmpz_poly, p: int) -> list[Prime]:
    """The prime ideals that contain both p and c: one of each mirror pair."""
    modulo_p = flint.fmpz_mod_poly_ctx(p)
    primes = []
    for g, _ in modulo_p(ring.modulus).gcd(modulo_p(c)).factor()[1]:
        cofactor = _lift(modulo_p(ring.modulus) // g)
        rest, exponent = c, 0
        while (product := ring.times(rest, cofactor)).content() % p == 0:
            rest, exponent = product // p, exponent + 1
        primes.append(Prime(p, tuple(map(int, g.coeffs())), exponent))
    return sorted((each for each in primes if each.g <= each.mirror.g), key=lambda each: each.g)


def candidate_ideals(ring: Ring, primes: Sequence[Prime]) -> Iterator[flint.fmpz_mat]:
    """Bases of the ideals I with I·Ī = (c), leaving out most mirror images."""
    # The largest prime costs the most to reduce, so it goes first, where all choices share it.
    ordered = sorted(primes, key=lambda each: -(each.p**each.degree))
    return _extend(ring, ring.shifts(flint.fmpz_poly([1])), ordered, lopsided=False)


def _extend(
    ring: Ring, basis: flint.fmpz_mat, primes: Sequence[Prime], lopsided: bool
) -> Iterator[flint.fmpz_mat]:
    if not primes:
        yield basis
        return
    prime, *later = primes
    for share in prime.shares:
        rest = prime.exponent - share
        # b̄ is as good an answer as b, so the first uneven split need be tried only one way.
        if lopsided or share >= rest:
            smaller = _times_power(ring, basis, prime, share)
            if prime != prime.mirror:
                smaller = _times_power(ring, smaller, prime.mirror, rest)
            yield from _extend(ring, smaller, later, lopsided or share != rest)


def _times_power(ring: Ring, basis: flint.fmpz_mat, prime: Prime, power: int) -> flint.fmpz_mat:
    """Multiply an ideal by a power of a prime that does not divide it yet."""
    if power == 0:
        return basis
    p, modulo_p = prime.p, flint.fmpz_mod_poly_ctx(prime.p)
    g = modulo_p(list(prime.g))
    # Multiplying by cofactor/p removes one factor of this prime, and of no other.
    cofactor, stripper = _lift(modulo_p(ring.modulus) // g), flint.fmpz_poly([1])
    remainders = (modulo_p([1]).left_shift(k) % g for k in range(ring.degree))
    modulo_g = flint.fmpz_mat([[int(each[k]) for k in range(prime.degree)] for each in remainders])
    for done in range(power):
        stripped = basis * ring.shifts(stripper) / p**done if done else basis
        conditions = flint.fmpz_mod_mat((stripped * modulo_g).transpose(), flint.fmpz_mod_ctx(p))
        basis = (_solutions(conditions, p) * basis).lll()
        stripper = ring.times(stripper, cofactor)
    return basis


def _solutions(conditions: flint.fmpz_mod_mat, p: int) -> flint.fmpz_mat:
    """A basis of the integer vectors z with conditions·z ≡ 0 modulo p."""
    echelon, rank = conditions.rref()
    n = conditions.ncols()
    basis = flint.fmpz_mat(n, n) ** 0
    for row in echelon.tolist()[:rank]:
        pivot = next(j for j in range(n) if row[j] != 0)
        for j in range(n):
            basis[j, pivot] = p if j == pivot else -int(row[j])
    return basis


def _lift(u: flint.fmpz_mod_poly) -> flint.fmpz_poly:
    return flint.fmpz_poly([int(each) for each in u.coeffs()])
