"""§1 Bit retrieval: find N signs s from their autocorrelation a."""

from collections.abc import Iterable, Sequence

import numpy as np

Array = np.ndarray
Size = int | tuple[int, ...]
Seed = int | np.random.Generator | None


def autocorrelation(s: Array) -> Array:
    """a[k] = Σ s[l]·s[l + k], with the indices modulo N (§1).

    >>> autocorrelation([1, 1, 1, -1, -1])
    array([ 5,  1, -3, -3,  1])
    """
    return np.correlate(np.concatenate([s, s[:-1]]), s)


def spectrum(x: Array) -> Array:
    """The transform x̂[q] = Σ exp(2πi·kq/N)·x[k] / √N (§1).

    >>> abs(spectrum([1, 1, -1, -1])) ** 2
    array([0., 2., 0., 2.])
    """
    return np.fft.ifftn(x, norm="ortho")


def power_from_lags(a: Array) -> Array:
    """|ŝ[q]|² = â[q]/√N: the lags give magnitudes, but no phases (§1).

    >>> power_from_lags([4, 0, -4, 0])
    array([0., 2., 0., 2.])
    """
    N = np.size(a)
    power = np.fft.fftn(a).real / N
    rounding = 2.0**-46 * np.linalg.norm(a) / N
    return np.where(abs(power) <= rounding, 0.0, power)


def torus_radii(a: Array) -> Array:
    """|ŝ[q]| for q = 0 … N/2: the radii of the torus A (§3).

    >>> torus_radii([4, 4, 4, 4])
    array([2., 0., 0.])
    """
    power = power_from_lags(a)[: len(a) // 2 + 1]
    return np.sqrt(power.clip(0))  # Noise can make a power negative.


def fits(s: Array, a: Array) -> bool:
    """Whether s solves the exact problem, or the noisy one (§1).

    True lags are all N mod 4, so to come within 2 of exact data is to
    match them, and noisy data can only be missed by ±2.

    >>> fits([1, 1, -1], [3, -1, -1]), fits([1, 1, 1], [3, -1, -1])
    (True, False)
    """
    return bool((abs(autocorrelation(s) - a) <= 2).all())


def fits_power(s: Array, power: Array, eta: float) -> bool:
    """Whether s solves the problem of fixed precision η (§1).

    >>> fits_power([1, 1, 1, -1], [0.9, 1.1, 1.0, 1.1], eta=0.2)
    True
    """
    return bool((abs(abs(spectrum(s)) ** 2 - power) < eta).all())


def first_fit(tries: Iterable[Array | Sequence], a: Array) -> Array | None:
    """The first of these sequences that fits a, or None (§1).

    >>> first_fit([[1, 1, 1], [1, 1, -1]], [3, -1, -1])
    array([ 1,  1, -1])
    """
    signs = (np.array(s, dtype=np.int64) for s in tries)
    return next((s for s in signs if fits(s, a)), None)


def random_signs(N: Size, delta: float = 0.5, seed: Seed = None) -> Array:
    """Independent signs, each −1 with probability δ (§3).

    >>> random_signs(5, seed=0)
    array([ 1, -1, -1, -1,  1])
    """
    return np.where(np.random.default_rng(seed).random(N) < delta, -1, 1)


def symmetric(N: int, seed: Seed = None) -> Array:
    """Random signs with s[k] = s[−k] (§2).

    >>> symmetric(7, seed=1)
    array([ 1,  1, -1,  1,  1, -1,  1])
    """
    k = np.arange(N)
    return random_signs(N // 2 + 1, seed=seed)[np.minimum(k, N - k)]


def add_noise(a: Array, seed: Seed = None) -> Array:
    """a + e, where e[k] = e[−k] = ±2 at every lag but 0 (§1).

    >>> add_noise([5, 1, 1, 1, 1], seed=1)
    array([ 5,  3, -1, -1,  3])
    """
    e = 2 * symmetric(len(a), seed)
    e[0] = 0
    return a + e


def legendre(N: int) -> Array:
    """+1 at the squares modulo a prime N: a Hadamard sequence (§9.1).

    >>> autocorrelation(legendre(7))
    array([ 7, -1, -1, -1, -1, -1, -1])
    """
    s = np.full(N, -1, dtype=np.int64)
    s[np.arange(N, dtype=np.int64) ** 2 % N] = 1
    return s
