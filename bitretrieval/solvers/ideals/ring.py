"""Exact arithmetic on polynomials. An ideal is a matrix whose rows are a basis of it over ℤ."""

from __future__ import annotations

import functools

import numpy as np

from ..._optional import flint
from ...arguments import Integers


class Ring:
    """The polynomials modulo x^n − 1 or, if `cyclotomic`, ℤ[ζ] for a root of unity of order n."""

    def __init__(self, n: int, cyclotomic: bool = False) -> None:
        self.n, self.modulus = n, flint.fmpz_poly([-1] + [0] * (n - 1) + [1])
        self.traces = [1] + [0] * (n - 1)  # Of each x^k: its mean, or sum, over the roots.
        if cyclotomic:
            self.modulus = flint.fmpz_poly.cyclotomic(n)
            sums = np.fft.fft(np.gcd(np.arange(n), n) == 1).real
            self.traces = np.rint(sums).astype(int).tolist()
        self.degree = self.modulus.degree()

    @functools.cached_property
    def trace_form(self) -> flint.fmpz_mat:
        """The trace of u·v̄, as a matrix between the coefficients of u and of v."""
        places = range(self.degree)
        return flint.fmpz_mat([[self.traces[i - j] for j in places] for i in places])

    @functools.cached_property
    def powers(self) -> Integers:
        """The coefficients of 1, x, …, x^(n−1), a row each."""
        return np.array(self.shifts(flint.fmpz_poly([1]), self.n).tolist(), dtype=np.int64)

    def trace(self, u: flint.fmpz_poly) -> int:
        return sum(int(u[k]) * self.traces[k] for k in range(self.degree))

    def times(self, u: flint.fmpz_poly, v: flint.fmpz_poly) -> flint.fmpz_poly:
        return u * v % self.modulus

    def mirror(self, u: flint.fmpz_poly) -> flint.fmpz_poly:
        """u(1/x), which at a root of unity is the complex conjugate."""
        return flint.fmpz_poly([u[-k % self.n] for k in range(self.n)]) % self.modulus

    def inverse(self, u: flint.fmpz_poly) -> flint.fmpq_poly:
        """1/u, with rational coefficients. No Fourier coefficient of u may vanish."""
        return flint.fmpq_poly(u).xgcd(flint.fmpq_poly(self.modulus))[1]

    def shifts(self, u: flint.fmpz_poly, count: int = 0) -> flint.fmpz_mat:
        """The rows x^k·u: a basis of the ideal (u), and the matrix of multiplication by u."""
        rows = (u.left_shift(k) % self.modulus for k in range(count or self.degree))
        return flint.fmpz_mat([v.coeffs() + [0] * (self.degree - v.length()) for v in rows])


@functools.lru_cache(maxsize=64)
def cyclotomic_ring(order: int) -> Ring:
    return Ring(order, cyclotomic=True)


def circulant(coefficients: list[int]) -> Integers:
    """The rows x^k·u modulo x^n − 1."""
    k = np.arange(len(coefficients))
    return np.array(coefficients)[k - k[:, None]]


def elements(basis: flint.fmpz_mat) -> list[flint.fmpz_poly]:
    return [flint.fmpz_poly(row) for row in basis.tolist()]
