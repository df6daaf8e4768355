"""Recover b from the ideal (b) and the product c = b·b̄ in polynomial time, with LLL alone.

The idea is Gentry and Szydlo's. For a prime P ≡ 1 mod N, Fermat's little theorem gives
b^(P−1) ≡ 1 mod P, whatever b is. We can raise the ideal to that power without knowing b, and LLL
keeps it small on the way: at each step it trades the hidden generator for a short one, by a known
factor. At the end the hidden generator is both short and known modulo P, hence known. That gives
b^(P−1) in a finite field, where taking the root is easy.
"""

from __future__ import annotations

import itertools
import math
from typing import NamedTuple

from ..._optional import flint
from ...paper import is_prime
from .orbits import prime_powers, units
from .reduction import Ideal
from .ring import Ring


class _UnluckyPrimesError(Exception):
    """P was too small for what LLL found, or P or Q divided something that had to be inverted."""


class _Power(NamedTuple):
    """An ideal whose hidden generator is b^k·ratio; the ratio is known modulo P·Q."""

    ideal: Ideal
    ratio: flint.fmpz_mod_poly


def applies(order: int) -> bool:
    """Whether the order is an odd prime's power, or twice one, so that some ℤ[ζ]/Q is a field."""
    return order % 4 != 0 and len(prime_powers(order).keys() - {2}) == 1


def find_generator(ideal: Ideal) -> tuple[flint.fmpz_poly | None, int]:
    """A b with (b) = ideal and b·b̄ = c, or None, which proves that there is none.

    The second value counts the lattice reductions.
    """
    # LLL's vectors are at most 2^(N/2) long, so O(N) doublings of P are enough. One try is usual.
    n = ideal.ring.n // math.gcd(ideal.ring.n, 2)
    least, reductions = max(64 * n, 2 * math.isqrt(ideal.ring.trace(ideal.c)) + 2), 0
    while True:
        p, q = _choose_primes(n, least)
        reductions += (p - 1).bit_length() + (p - 1).bit_count() - 1
        try:
            return _root(ideal, _raise(ideal, p - 1, p * q), p, q), reductions
        except _UnluckyPrimesError:
            least = 2 * p


def _choose_primes(n: int, least: int) -> tuple[int, int]:
    """Q makes ℤ[ζ]/Q a field; P ≡ 1 mod 2N loses only ±ζ^k when that field is raised to P − 1."""
    degree = len(units(n))
    q = next(
        q
        for q in itertools.count(least)
        if is_prime(q)
        and len({pow(q, k, n) for k in range(degree)}) == degree
        and math.gcd((q**degree - 1) // n, n) == 1
    )
    order = (q**degree - 1) // n
    p = next(
        p
        for p in itertools.count(2 * n * (q // (2 * n) + 1) + 1, 2 * n)
        if p != q and is_prime(p) and math.gcd((p - 1) // 2, order) == 1
    )
    return p, q


def _raise(ideal: Ideal, exponent: int, modulus: int) -> _Power:
    """Square and multiply, shrinking after every product."""
    if not _is_invertible(ideal.ring, ideal.c, modulus):
        raise _UnluckyPrimesError
    power = base = _shrink(_Power(ideal, flint.fmpz_mod_poly_ctx(modulus)(1)))
    for bit in f"{exponent:b}"[1:]:
        power = _shrink(_multiply(power, power))
        if bit == "1":
            power = _shrink(_multiply(power, base))
    return power


def _multiply(left: _Power, right: _Power) -> _Power:
    ring, basis = left.ideal.ring, right.ideal.basis
    volume = abs(left.ideal.basis.det() * basis.det())
    # Two or three elements of the left ideal nearly always generate it.
    product = flint.fmpz_mat(0, ring.degree)
    for v in left.ideal.shortest_first:
        rows = product.tolist() + (basis * ring.shifts(v)).tolist()
        product = flint.fmpz_mat([row for row in flint.fmpz_mat(rows).hnf().tolist() if any(row)])
        if product.nrows() == ring.degree and abs(product.det()) == volume:
            break
    c = ring.times(left.ideal.c, right.ideal.c)
    ratio = left.ratio * right.ratio % left.ratio.context()(ring.modulus)
    return _Power(Ideal.reduced(ring, c, product.lll()), ratio)


def _shrink(power: _Power) -> _Power:
    """If g is the hidden generator and v = g·u is short, make ū = g·v̄/c the hidden generator."""
    ideal, ring, residues = power.ideal, power.ideal.ring, power.ratio.context()
    modulus, inverse = int(residues.modulus()), ring.inverse(ideal.c)
    for v in ideal.shortest_first:
        top, bottom = ring.times(ring.mirror(v), inverse.numer()), inverse.denom()
        c = ring.times(v, top) // bottom
        if _is_invertible(ring, c, modulus):
            ratio = power.ratio * residues(top) * pow(int(bottom), -1, modulus)
            basis = ideal.basis * ring.shifts(top) / bottom
            smaller = Ideal(ring, c, basis, ideal.gram)  # The same lattice, turned.
            return _Power(smaller, ratio % residues(ring.modulus))
    raise _UnluckyPrimesError


def _root(ideal: Ideal, power: _Power, p: int, q: int) -> flint.fmpz_poly | None:
    """Get b from a short g = b^(P−1)·ratio."""
    ring, n = ideal.ring, ideal.ring.n
    if 4 * ring.trace(power.ideal.c) >= p * p:  # That is at least the sum of g's squares.
        raise _UnluckyPrimesError
    ratio = flint.fmpz_poly([int(each) for each in power.ratio.coeffs()])
    g, phi = _centred(ratio.coeffs(), p), flint.fmpz_poly.cyclotomic(n)

    modulo_q = flint.fmpz_mod_poly_ctx(q)
    field = flint.fq_default_ctx(modulus=modulo_q(phi), fq_type="FQ")
    undo = pow((p - 1) // 2, -1, (q ** phi.degree() - 1) // (n // math.gcd(n, 2)))
    square = (field(modulo_q(g)) / field(modulo_q(ratio))) ** undo  # b², up to a shift.
    if not square.is_square():
        return None

    # In the field Φ = 0, so modulo x^N − 1 the root shows the bits only up to a multiple of Φ.
    root = _centred(square.sqrt().to_list(), q)
    lifts = (root, root + phi, root - phi)
    return next((b for b in lifts if ring.times(b, ring.mirror(b)) == ideal.c), None)


def _centred(residues: list[flint.fmpz], p: int) -> flint.fmpz_poly:
    return flint.fmpz_poly([(int(each) + p // 2) % p - p // 2 for each in residues])


def _is_invertible(ring: Ring, c: flint.fmpz_poly, modulus: int) -> bool:
    return math.gcd(int(ring.modulus.resultant(c)), modulus) == 1
