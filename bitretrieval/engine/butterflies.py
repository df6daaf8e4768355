"""Fourier transforms of a small fixed length, as straight-line arithmetic.

Nothing here knows about vectors. On floats it computes a transform; on `Lanes` it writes the
instructions that do.
"""

import cmath
import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..paper import prime_factors


@dataclass(frozen=True)
class Complex:
    re: Any
    im: Any

    def __add__(self, other: "Complex") -> "Complex":
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: "Complex") -> "Complex":
        return Complex(self.re - other.re, self.im - other.im)

    def __mul__(self, other: "Complex") -> "Complex":
        re, im = self.re, self.im
        return Complex(re * other.re - im * other.im, re * other.im + im * other.re)

    def scaled(self, factor: Any) -> "Complex":
        return Complex(self.re * factor, self.im * factor)

    def turned(self, k: int, n: int) -> "Complex":
        """This times exp(−2πi·k/n). Quarter turns cost nothing."""
        if k % n == 0:
            return self
        if 4 * k % n == 0:
            return Complex(self.im, -self.re).turned(4 * k // n - 1, 4)
        root = cmath.exp(-2j * math.pi * k / n)
        return self * Complex(root.real, root.imag)


def dft(z: list[Complex]) -> Iterator[tuple[int, Complex]]:
    """Yield each (k, Σ z[j]·exp(−2πi·jk/n)) once it is ready, so that few stay in registers."""
    n = len(z)
    radix = prime_factors(n)[0] if n > 1 else 1
    if n == 1:
        yield 0, z[0]
    elif n == 2:
        yield from enumerate([z[0] + z[1], z[0] - z[1]])
    elif n == radix:
        yield from _odd_dft(z)
    else:
        yield from _composite_dft(z, 4 if n % 4 == 0 and n > 4 else radix)


def _odd_dft(z: list[Complex]) -> Iterator[tuple[int, Complex]]:
    """Cosines see only z[j] + z[−j] and sines only z[j] − z[−j], which saves three quarters."""
    n, half = len(z), range(1, len(z) // 2 + 1)
    even, odd = [z[j] + z[-j] for j in half], [z[j] - z[-j] for j in half]
    yield 0, sum(even, z[0])
    for k in half:
        angles = [2 * math.pi * (j * k % n) / n for j in half]
        cosines = [e.scaled(math.cos(angle)) for e, angle in zip(even, angles, strict=True)]
        sines = [o.scaled(math.sin(angle)) for o, angle in zip(odd, angles, strict=True)]
        real, imaginary = sum(cosines, z[0]), sum(sines[1:], sines[0]).turned(1, 4)
        yield from [(k, real + imaginary), (n - k, real - imaginary)]


def _composite_dft(z: list[Complex], radix: int) -> Iterator[tuple[int, Complex]]:
    """Columns, then rows. Coprime sides need no turns between the two (Good and Thomas)."""
    n, m = len(z), len(z) // radix
    coprime = math.gcd(radix, m) == 1
    step = radix if coprime else 1
    columns = [dict(dft([z[(step * j + m * t) % n] for t in range(radix)])) for j in range(m)]
    for u in range(radix):
        row = [column[u].turned(0 if coprime else j * u, n) for j, column in enumerate(columns)]
        frequency = {k % m if coprime else k // radix: k for k in range(u, n, radix)}
        for v, value in dft(row):
            yield frequency[v], value
