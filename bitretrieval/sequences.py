"""Periodic sequences and arrays: their product, autocorrelation, spectrum and symmetries."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import paper
from .arguments import Integers, Vector, as_integers, as_signs, as_vector
from .paper import bit_autocorrelation as bit_autocorrelation
from .paper import power_from_lags as power_from_lags
from .shapes import Shape, from_half_spectrum, half_spectrum, paired, shifted
from .shapes import mirror as mirror


def ring_product(p: ArrayLike, q: ArrayLike) -> Integers:
    """Multiply two polynomials modulo x^N − 1. Entry k is the coefficient of x^k."""
    left, right = as_integers(p, "the first factor"), as_integers(q, "the second factor")
    n = len(left)
    if len(right) != n:
        raise ValueError(f"the factors must have one length, not {n} and {len(right)}")
    if np.linalg.norm(left) * np.linalg.norm(right) < 2**40:  # Then the FFT is off by far below ½.
        return np.rint(convolve(left, right)).astype(np.int64)
    product = np.append(np.convolve(left.astype(object), right.astype(object)), 0)
    try:
        return np.array((product[:n] + product[n:]).tolist(), dtype=np.int64)
    except OverflowError:
        raise ValueError("the product does not fit in 64-bit integers") from None


def convolve(x: NDArray, y: NDArray) -> Vector:
    """The product modulo x^N − 1 in floating point, by FFT."""
    n, padded = len(x), _quick_length(len(x))
    product = np.fft.irfft(np.fft.rfft(x, padded) * np.fft.rfft(y, padded), padded)
    return product if padded == n else product[:n] + product[n : 2 * n]


def autocorrelation(signs: ArrayLike) -> Integers:
    """The periodic autocorrelation a[k] = Σ s[l]·s[l+k] of a ±1 sequence, at all N lags.

    The result is exact, as 64-bit integers. An array of two or three dimensions is periodic along
    each axis, and its autocorrelation has the same shape.
    """
    s = as_signs(signs)
    # The FFT is off by about N·2⁻⁵³·log N, far below ½ for any N that fits in memory.
    if (padded := _quick_length(n := len(s))) == n or s.ndim > 1:
        a = from_half_spectrum(np.abs(half_spectrum(s, s.shape)) ** 2, s.shape) * s.size**0.5
    else:
        a = np.fft.irfft(np.abs(np.fft.rfft(s, padded)) ** 2, padded)
        a = a[:n] + a[-n:]
    return np.rint(a).astype(np.int64)


def spectrum(x: ArrayLike) -> NDArray[np.complex128]:
    """The unitary transform x̂[q] = Σ exp(2πi·kq/N)·x[k] / √N."""
    return paper.spectrum(as_vector(x, "the sequence", arrays=True))


def power_spectrum(x: ArrayLike) -> Vector:
    """The squared magnitudes |x̂[q]|², at all N frequencies."""
    return np.abs(spectrum(x)) ** 2


def hardness_of_power(power: Vector, shape: Shape | None = None) -> Vector:
    """The geometric mean of the power at frequencies with a free phase.

    The last axes of `power` have this shape; by default the last one alone is a spectrum.
    """
    shape = shape or power.shape[-1:]
    free = np.maximum(power.reshape(*power.shape[: -len(shape)], -1)[..., paired(shape)], 0)
    with np.errstate(divide="ignore"):
        return np.exp(np.log(free).sum(axis=-1) / max(free.shape[-1], 1))


def orbit(signs: ArrayLike) -> Integers:
    """The distinct shifts, reversals and negations of a sequence: at most 4N rows, sorted."""
    s = as_signs(signs)
    return np.unique([shifted(t, k) for t in _reflections(s) for k in np.ndindex(s.shape)], axis=0)


def canonical(signs: ArrayLike) -> Integers:
    """One representative of all shifts, reversals and negations of a ±1 sequence.

    It is the first of them in dictionary order, with −1 before +1. Two sequences are the same
    solution exactly when their canonical forms are equal. An array is read row by row; it may be
    shifted along each axis, and is reversed along all at once.
    """
    s = as_signs(signs)
    bits = _reflections(s.astype(np.int8))
    images = (
        np.ascontiguousarray(shifted(t > 0, (0, *k))) for t in bits for k in np.ndindex(s.shape[1:])
    )
    rows = (t.reshape(len(s), -1).view(f"V{s.size // len(s)}").ravel().tolist() for t in images)
    least = b"".join(min(map(_least_rotation, rows)))
    return 2 * np.frombuffer(least, np.int8).astype(np.int64).reshape(s.shape) - 1


def _quick_length(n: int) -> int:
    """N, unless it is long and has a large prime factor: then padding to 2N or more is faster."""
    only_small_factors = n < 2**15 or pow(2 * 3 * 5 * 7 * 11 * 13, 64, n) == 0
    return n if only_small_factors else 1 << (2 * n - 1).bit_length()


def _reflections(s: NDArray) -> list[NDArray]:
    return [s, -s, np.flip(s), -np.flip(s)]


def _least_rotation(items: list[bytes]) -> list[bytes]:
    """Compare two candidate starts; a mismatch rules out every start the loser passed. O(N)."""
    n, twice = len(items), items + items
    best, rival, matched = 0, 1, 0
    while rival < n and matched < n:
        if twice[best + matched] == twice[rival + matched]:
            matched += 1
            continue
        if twice[best + matched] < twice[rival + matched]:
            rival += matched + 1
        else:
            best = max(best + matched + 1, rival)
            rival = best + 1
        matched = 0
    return twice[best : best + n]
