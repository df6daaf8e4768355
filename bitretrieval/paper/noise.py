"""§2 Symmetry and noise: three fast methods for exact data of odd prime
length. Parity and the lattice also need a symmetric sequence."""

from collections.abc import Iterator
from itertools import chain, product
from math import isqrt, prod

import numpy as np

from .integers import lll, prime_factors
from .problem import Array, first_fit


def bit_autocorrelation(a: Array) -> Array:
    """The autocorrelation c of the bits b = (1 − s)/2, if Σs ≥ 0 (§2).

    >>> bit_autocorrelation([5, 1, -3, -3, 1])
    array([2, 1, 0, 0, 1])
    """
    total = isqrt(abs(int(np.sum(a))))  # Σa = (Σs)².
    return (np.add(a, np.size(a)) - 2 * total) // 4


def signs_from_parities(c: Array) -> Array:
    """If b is symmetric, c(x) = b(x)² ≡ b(x²) modulo 2 (§2).

    >>> signs_from_parities(np.array([2, 1, 0, 0, 1]))
    array([ 1,  1, -1, -1,  1])
    """
    N = len(c)
    return 1 - 2 * (c[2 * np.arange(N) % N] % 2)


def solve_by_parity(a: Array) -> Array | None:
    """Read a symmetric sequence off the parities of its lags (§2).

    >>> solve_by_parity([5, 1, -3, -3, 1])
    array([ 1,  1, -1, -1,  1])
    """
    return first_fit([signs_from_parities(bit_autocorrelation(a))], a)


def lattice_generator(a: Array, bits: int) -> Array:
    """G = [[K·D, 0], [K·C, I]] with K = 2^bits, rounded (§2).

    >>> lattice_generator([3, -1, -1], bits=3).tolist()
    [[-8, 0, 0, 0], [0, -16, 0, 0], [8, 8, 1, 0], [16, -8, 0, 1]]
    """
    N, M, K = len(a), len(a) // 2 + 1, 2.0**bits
    k, q = np.ogrid[:M, :M]
    C = np.where(k == 0, 1, 2 * np.cos(2 * np.pi * k * q / N))
    D = -np.diag(np.sqrt(np.maximum(a[:M] @ C, 0)))  # −√N·|ŝ[q]|
    G = np.block([[K * D, np.zeros((M, M))], [K * C, np.eye(M)]])
    return np.rint(G).astype(np.int64)


def solve_by_lattice(a: Array) -> Array | None:
    """A short vector ends in half of s, scaled, plus a constant (§2).

    >>> solve_by_lattice([5, 1, -3, -3, 1])
    array([-1, -1,  1,  1, -1])
    """
    M = len(a) // 2 + 1
    bases = (lll(lattice_generator(a, bits)) for bits in (4, 8, 16, 32))
    rows = (row for basis in bases for row in basis)
    halves = (np.where(row[M + 1 :] == row[-1], 1, -1) for row in rows)
    tries = ([s0, *h, *h[::-1]] for h in halves for s0 in (1, -1))
    return first_fit(tries, a)


def norm(c: Array) -> int:
    """The product of c(ζ) over the N-th roots of unity ζ ≠ 1 (§2).

    Any r acts as ζ modulo m = 1 + r + … + r^(N − 1), and a large r
    leaves room for the whole product.

    >>> norm([4, 2, 2, 1, 1, 0, 0, 1, 1, 2, 2]) == 23**2
    True
    """
    N, r = len(c), 2 * int(np.abs(c).sum()) + 2
    m = (r**N - 1) // (r - 1)
    total = prod(_evaluate(c, pow(r, q, m), m) for q in range(1, N)) % m
    return total - m if 2 * total > m else total


def roots_modulo(c: Array, p: int) -> list[int]:
    """The r ≠ 1 with r^N ≡ 1 and c(r) ≡ 0, for a prime p ≡ 1 mod N (§2).

    >>> roots_modulo([4, 2, 2, 1, 1, 0, 0, 1, 1, 2, 2], 23)
    [2, 12]
    """
    N = len(c)
    z = next(z for w in range(2, p) if (z := pow(w, (p - 1) // N, p)) > 1)
    roots = (pow(z, q, p) for q in range(1, N))
    return sorted(r for r in roots if _evaluate(c, r, p) == 0)


def ideal_bases(a: Array) -> Iterator[tuple[int, int, Array]]:
    """Lattices {u : u(r) ≡ 0 mod m}, reduced. One holds the bits (§2).

    Where c(r) = b(r)·b(1/r) vanishes modulo p, so does b(r) or b(1/r).
    Each way to choose, at every prime p ≡ 1 mod N, is one lattice.

    >>> next(ideal_bases([11, 3, 3, -1, -1, -5, -5, -1, -1, 3, 3]))[:2]
    (23, 12)
    """
    N, c = len(a), bit_autocorrelation(a)
    primes = {p for p in prime_factors(isqrt(abs(norm(c)))) if p % N == 1}
    roots = {p: r for p in sorted(primes) for r in roots_modulo(c, p)}
    m = prod(roots)
    # The opposite choices would find b(1/x), so keep the first r.
    for ways in product((1, -1), repeat=max(len(roots) - 1, 0)):
        r = sum(  # The Chinese remainder theorem.
            pow(roots[p], way, p) * (m // p) * pow(m // p, -1, p)
            for p, way in zip(roots, (1, *ways), strict=False)
        )
        B = np.eye(N, dtype=int).astype(object)
        B[:, 0] = [m, *(-pow(r, k, m) for k in range(1, N))]  # x^k − r^k
        B = lll(B)  # Then again, by a length that makes b the shortest.
        scaled = np.rint(1000 * _divided(B, c)).astype(np.int64)
        yield m, r % m, lll(np.hstack([scaled, B]))[:, N:]


def squared_lengths(basis: Array, a: Array) -> Array:
    """Σ |û[q]|²/ĉ[q] for each row u. It is 1 for the bits b (§2).

    >>> squared_lengths([[1, 1, 0, 0, 0]], [5, 1, -3, -3, 1]).round(9)
    array([1.])
    """
    return (_divided(basis, bit_autocorrelation(a)) ** 2).sum(axis=1)


def solve_by_factoring(a: Array) -> Array | None:
    """Howgrave-Graham and Szydlo's method: factor the norm, then LLL (§2).

    It uses each prime p ≡ 1 mod N once, and no others. That is enough
    for most random sequences, but not for Hadamard's.

    >>> solve_by_factoring([11, 3, 3, -1, -1, -5, -5, -1, -1, 3, 3])
    array([ 1,  1,  1,  1,  1, -1,  1, -1, -1, -1,  1])
    """
    rows = (u for m, r, basis in ideal_bases(a) for u in basis)
    tries = (np.where(u == u[0], 1, -1) for u in rows)
    return first_fit(chain([np.ones(len(a))], tries), a)  # b = 0 first.


def _evaluate(c: Array, r: int, m: int) -> int:
    """c(r) modulo m, by Horner's rule."""
    value = 0
    for coefficient in reversed(c):
        value = (value * r + int(coefficient)) % m
    return value


def _divided(rows: Array, c: Array) -> Array:
    """Each row with its magnitudes divided by those of b."""
    sizes = np.sqrt(np.fft.fft(c).real.clip(1e-6))
    return np.fft.ifft(np.fft.fft(np.array(rows, float)) / sizes).real
