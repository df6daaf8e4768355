"""Sequences to practise on, and the noise that turns them into harder problems."""

import math

import numpy as np
from numpy.typing import ArrayLike

from . import paper
from .arguments import (
    Integers,
    Seed,
    as_count,
    as_generator,
    as_integers,
    as_number,
    as_shape,
    as_signs,
)
from .paper import is_prime as is_prime
from .problems import FixedPrecisionProblem, NoisyProblem
from .sequences import autocorrelation, hardness_of_power, power_spectrum
from .shapes import Shape, mirror_pairs, shape_text


def random_signs(n: int | Shape, delta: float = 0.5, seed: Seed = None) -> Integers:
    """A sequence of `n` independent signs, each −1 with probability `delta`, as int64.

    For an array of two or three dimensions, give its shape as `n`.
    """
    delta = as_number(delta, "delta", 0, 1, closed=True)
    return paper.random_signs(as_shape(n), delta, as_generator(seed))


def average_case(n: int | Shape, seed: Seed = None, pool: int = 1001) -> Integers:
    """The sequence of median hardness among `pool` random ones."""
    n, pool = as_shape(n), as_count(pool, "pool")
    # Keeping seeds instead of sequences holds the memory to one batch at large N.
    seeds = as_generator(seed).integers(2**63, size=pool)
    h = [hardness_of_power(power_spectrum(random_signs(n, seed=each)), n) for each in seeds]
    return random_signs(n, seed=seeds[np.argsort(h, kind="stable")[pool // 2]])


def with_hardness(
    n: int | Shape, h: float, seed: Seed = None, tolerance: float = 0.005
) -> Integers:
    """A random sequence whose hardness index is within `tolerance` of `h`.

    Far from the median, drawing until one fits would take millions of draws. A Metropolis walk
    of single flips, pulled ever harder towards `h`, gets there in thousands of steps.
    """
    h, tolerance = as_number(h, "the hardness", 0, 2), as_number(tolerance, "tolerance")
    rng = as_generator(seed)
    for step in range(90_000):
        # A walk can stick in a hollow, so one that has failed gives way to several short ones.
        if step == 0 or (step >= 60_000 and step % 6000 == 0):
            s, miss = random_signs(n, seed=rng), math.inf
        k = rng.integers(s.size)
        s.flat[k] *= -1
        new_miss = abs(float(hardness_of_power(np.abs(np.fft.fftn(s)) ** 2 / s.size, s.shape)) - h)
        temperature = 0.1 / math.sqrt(s.size) * 0.998 ** (step % 2000)
        if new_miss <= tolerance:
            return s
        if new_miss - miss < temperature * rng.exponential():
            miss = new_miss
        else:
            s.flat[k] *= -1
    raise ValueError(
        f"found no sequence of length {shape_text(s.shape)} with hardness within {tolerance:g} "
        f"of {h:g}; try a value nearer 0.56 or a wider tolerance"
    )


def sparse(n: int | Shape, mu: float, seed: Seed = None) -> Integers:
    """A random sequence with K signs −1, where K(K−1)/(N−1) is as near to `mu` as can be."""
    shape, mu = as_shape(n), as_number(mu, "mu")
    if (n := math.prod(shape)) ** 2 < mu * (n - 1) + 0.25:
        raise ValueError(f"mu = {mu:g} needs more than N = {n} signs −1")
    return paper.sparse(n, mu, as_generator(seed)).reshape(shape)


def symmetric(n: int | Shape, seed: Seed = None) -> Integers:
    """A random sequence with s[k] = s[−k]."""
    shape = as_shape(n)
    return _unfold(random_signs(len(mirror_pairs(shape)[0]), seed=seed), shape)


def legendre(n: int) -> Integers:
    """The Legendre sequence of odd prime length `n`: +1 at 0 and at the squares mod n, else −1.

    For n ≡ 3 mod 4 its autocorrelation is −1 at every lag but 0: the hardest kind of instance.
    """
    n = as_count(n, "N")
    if n == 2 or not is_prime(n):
        raise ValueError(f"a Legendre sequence needs an odd prime length, not {n}")
    return paper.legendre(n)


def hadamard(n: int) -> Integers:
    """A Hadamard sequence, with sum 1, of odd prime, twin-prime product or 2^m − 1 length."""
    n = as_count(n, "N")
    root = math.isqrt(n + 1)
    if n > 2 and is_prime(n):
        return legendre(n)
    if root**2 == n + 1 and is_prime(root - 1) and is_prime(root + 1):
        return _twin_prime(root - 1, root + 1)
    if n > 2 and n & (n + 1) == 0:
        from scipy.signal import max_len_seq

        return 2 * max_len_seq(n.bit_length())[0].astype(np.int64) - 1
    raise ValueError(
        f"no Hadamard construction for N = {n}: it must be an odd prime, "
        "a product of twin primes, or 2^m − 1"
    )


def add_noise(a: ArrayLike, seed: Seed = 0) -> Integers:
    """A copy of the autocorrelation `a` with ±2 added at every lag but 0, for a `NoisyProblem`.

    The signs of the noise are random, and the same at lags k and −k.
    """
    lags = as_integers(a, "the autocorrelation", index="lag", arrays=True)
    noise = 2 * symmetric(lags.shape, seed)
    noise.flat[0] = 0
    return lags + noise


def noisy_problem(signs: ArrayLike, seed: Seed = None) -> NoisyProblem:
    """The autocorrelation of `signs`, with random noise."""
    return NoisyProblem(add_noise(autocorrelation(signs), seed))


def fixed_precision_problem(
    signs: ArrayLike, eta: float, seed: Seed = None
) -> FixedPrecisionProblem:
    """The power spectrum of `signs`, with uniform symmetric errors smaller than `eta`."""
    power, eta = power_spectrum(as_signs(signs)), as_number(eta, "eta")
    rng, half = as_generator(seed), power.flat[mirror_pairs(power.shape)[0]]
    errors = rng.uniform(-1, 1, len(half)) * eta * (1 - 1e-6)
    return FixedPrecisionProblem(_unfold(half + errors, power.shape), eta)


def flat_lags(n: int) -> Integers:
    """The ideal Hadamard autocorrelation (N, −1, …, −1): exact data only when N ≡ 3 mod 4."""
    return np.array([n] + [-1] * (n - 1), dtype=np.int64)


def _twin_prime(p: int, q: int) -> Integers:
    k = np.arange(p * q)
    s = -legendre(p)[k % p] * legendre(q)[k % q]
    s[k % p == 0] = 1
    s[k % q == 0] = -1
    return s


def _unfold(half: np.ndarray, shape: Shape) -> np.ndarray:
    """The symmetric array with these values at each pair of k and −k."""
    whole = np.empty(shape, half.dtype)
    for k in mirror_pairs(shape):
        whole.flat[k] = half
    return whole
