"""Textbook tools that §2 and §5 call on, in Python's exact integers."""

from collections.abc import Iterator
from itertools import count
from math import gcd

import numpy as np

from .problem import Array

_PRIMES = 2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41


def is_prime(n: int) -> bool:
    """Miller and Rabin's test, which never errs below 3·10²⁴ (for §2).

    >>> is_prime(2**61 - 1), is_prime(2**67 - 1)
    (True, False)
    """
    if n < 43 or any(n % p == 0 for p in _PRIMES):
        return n in _PRIMES
    exponents = [n - 1]
    while exponents[-1] % 2 == 0:
        exponents.append(exponents[-1] // 2)
    # Modulo a prime, w^(n − 1) = 1, and 1 has no square roots but ±1.
    chains = ([pow(w, e, n) for e in exponents] for w in _PRIMES)
    return n < 43**2 or all(c[-1] == 1 or n - 1 in c[1:] for c in chains)


def prime_factors(n: int) -> list[int]:
    """The primes of n > 0, in order, by Pollard's rho method (for §2).

    >>> prime_factors(2**67 - 1)
    [193707721, 761838257287]
    """
    if n < 2 or is_prime(n):
        return [n] * (n > 1)
    d, constants = next((p for p in _PRIMES if n % p == 0), n), count(1)
    while d == n:  # x → x² + c repeats mod a factor before it does mod n.
        c, x, y, d = next(constants), 2, 2, 1
        while d == 1:
            x, y = (x**2 + c) % n, ((y**2 + c) ** 2 + c) % n
            d = gcd(x - y, n)
    return sorted(prime_factors(d) + prime_factors(n // d))


def eliminate(matrix: Array) -> Array:
    """Bareiss's Gaussian elimination, with no fractions (for §2, §5).

    >>> eliminate([[2, 1, 5], [4, 3, 11]]).tolist()
    [[2, 1, 5], [0, 2, 2]]
    """
    rows, d = np.asarray(matrix).tolist(), 1
    done: list[list[int]] = []
    for j in range(np.shape(matrix)[1]):
        if pivot := next((row for row in rows if row[j]), None):
            rows.remove(pivot)
            for row in rows:
                p, r, pairs = pivot[j], row[j], zip(row, pivot, strict=True)
                row[:] = [(p * x - r * y) // d for x, y in pairs]
            done, d = [*done, pivot], pivot[j]
    return np.array(done + rows, dtype=object).reshape(np.shape(matrix))


def lll_in_the_plane(basis: Array) -> Iterator[tuple[str, Array, Array]]:
    """LLL on two vectors, move by move. The last u is shortest (for §2).

    >>> [move for move, u, v in lll_in_the_plane([(5, 0), (7, 1)])]
    ['start', 'subtract 1 × u', 'swap', 'subtract 2 × u']
    """
    u, v = np.array(basis, dtype=np.int64)
    yield "start", u, v
    while True:
        if m := round(u @ v / (u @ u)):  # Gram–Schmidt, rounded.
            v = v - m * u
            yield f"{'subtract' if m > 0 else 'add'} {abs(m)} × u", u, v
        if v @ v >= u @ u:
            return
        u, v = v, u
        yield "swap", u, v


def lll(basis: Array, strength: float = 0.99) -> Array:
    """Short rows with the same integer combinations as these (for §2).

    U holds Gram–Schmidt in integers: row k has U[j, k]/U[j, j] of the
    j-th direction, whose squared length is U[j, j]/U[j − 1, j − 1].

    >>> lll([[5, 0], [7, 1]]).tolist()
    [[2, 1], [1, -2]]
    """
    B = np.array([row for row in basis if any(row)], dtype=object)
    U, k = eliminate(B @ B.T), 1
    while k < len(B):
        for j in reversed(range(k)):  # Shorten row k by the earlier ones.
            if m := (2 * U[j, k] + U[j, j]) // (2 * U[j, j]):
                B[k] -= m * B[j]
                U[: j + 1, k] -= m * U[: j + 1, j]
        j, d = k - 1, U[k - 2, k - 2] if k > 1 else 1
        e, f, g = U[j, j], U[j, k], U[k, k]
        if (d * g + f**2) / e**2 < strength:  # Lovász: row k is shorter.
            B[[j, k]], U[:, [j, k]] = B[[k, j]], U[:, [k, j]]
            u, v = U[[j, k], j:]
            U[j, j:], U[k, j:] = (f * u + d * v) // e, (g * u - f * v) // e
            k = max(j, 1)
        else:
            k += 1
    return B
