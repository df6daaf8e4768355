"""The data of 0/1 bits b: a mask, a pattern or a set. Solvers see those of the signs 1 − 2b."""

import contextlib
from abc import abstractmethod
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Integers, Vector, as_integers, as_signs, first
from ..sequences import power_spectrum
from .base import Problem
from .distances import DistanceProblem, pairs
from .exact import ExactProblem
from .fixed_precision import FixedPrecisionProblem

_MOST_ONES = 1414  # They have a million distances.


class BitsProblem(Problem):
    size: int  # The number of bits.

    def bits(self, signs: ArrayLike) -> Integers:
        """The 0/1 sequence or mask that a solution stands for."""
        if not self.accepts(signs):
            raise ValueError("these signs are no solution, so no bits; see the result's message")
        return self._bits(as_signs(signs)).astype(np.int64)

    @abstractmethod
    def _bits(self, s: Integers) -> np.ndarray: ...


class BitOverlaps(BitsProblem, ExactProblem):
    """Bits with the periodic autocorrelation c[k] = Σ b[l]·b[l+k]."""

    def __init__(self, overlaps: ArrayLike) -> None:
        c = as_integers(overlaps, "the autocorrelation of bits", "lag", arrays=True)
        if (ones := int(c.flat[0])) ** 2 != c.sum() or not 0 <= ones <= c.size:
            raise ValueError(
                "the autocorrelation of bits must start with the number K of ones and sum to K², "
                f"but these {c.size} lags start with {ones} and sum to {c.sum()}"
            )
        try:
            super().__init__(c.size - 4 * (ones - c))
        except ValueError as why:
            raise ValueError(f"for the signs 1 − 2b, whose lags are N − 4(K − c), {why}") from None
        self.size, self._ones = c.size, ones

    def _bits(self, s: Integers) -> np.ndarray:
        return s < 0 if (s < 0).sum() == self._ones else s > 0


class BitSpectrum(BitsProblem, FixedPrecisionProblem):
    """Bits whose power spectrum, abs(fftn(b))**2 / N, is within η of the data."""

    power_decides = False  # Signs can fit, and yet stand for the wrong number of ones.

    def __init__(self, power: Vector, eta: float) -> None:
        n, k, zero = power.size, np.arange(power.size + 1.0), power.flat[0]
        ones = k[(np.abs(k**2 / n - zero) < eta) & (np.abs(k / n - power.mean()) < eta)]
        if not len(ones):
            raise ValueError(
                "the power spectrum of bits with K ones, abs(fft(b))**2 / N, must start with "
                f"K²/N and have the mean K/N to within η, but it starts with {zero:g} and has "
                f"{power.mean():g}"
            )
        if (q := first(power >= zero + 2 * eta)) is not None:
            found = f"frequency {q} has {power[q]:g}"
            raise ValueError(f"the power of bits is greatest at 0, but {found}")
        of_signs, at_zero = 4 * power, (n - 2 * ones) ** 2 / n  # A coarse η leaves K open.
        of_signs.flat[0] = (at_zero.min() + at_zero.max()) / 2
        try:
            super().__init__(of_signs, max(4 * eta, 0.501 * np.ptp(at_zero)))
        except ValueError as why:
            raise ValueError(f"for the signs 1 − 2b, with four times the power, {why}") from None
        self.size, self.measured, self._precision = n, power, eta

    @cached_property
    def rounded(self) -> ExactProblem | None:
        overlaps = np.rint(np.fft.fftn(self.measured).real)
        with contextlib.suppress(ValueError):
            if self._is_near(np.fft.ifftn(overlaps).real):
                return BitOverlaps(overlaps)
        return None

    def _fits(self, s: Integers) -> np.bool_:
        return self._is_near(power_spectrum(self._bits(s)))

    def _bits(self, s: Integers) -> np.ndarray:
        # The two differ in power only at frequency 0, where K ones have K²/N.
        zero = self.measured.flat[0]
        return min(s < 0, s > 0, key=lambda b: abs(float(b.sum()) ** 2 / b.size - zero))

    def _is_near(self, power: Vector) -> np.bool_:
        return (np.abs(power - self.measured) < self._precision).all()


class AperiodicBits(BitsProblem, DistanceProblem):
    """Bits from numpy.correlate(b, b, "full"), whose lag k counts the ones that lie k apart."""

    def __init__(self, overlaps: ArrayLike) -> None:
        self.size = len(counts := _checked_counts(overlaps))
        super().__init__(np.repeat(np.arange(1, self.size), counts[1:].astype(np.intp)))

    def _bits(self, s: Integers) -> np.ndarray:
        points, places = self.points(s), np.arange(self.size)
        return np.isin(places, min(points.tolist(), (points[-1] - points[::-1]).tolist()))


def nearest_power(power: Vector) -> Vector | None:
    """The spectrum of the whole overlaps that these data show clearly, if they show any."""
    whole = np.rint(overlaps := np.fft.fftn(power).real) + 0.0
    if np.abs(overlaps - whole).max() < 0.25 and whole.flat[0] ** 2 == whole.sum():
        nearest = np.fft.ifftn(whole).real
        if np.abs(nearest - power).max() <= nearest.flat[0] / 4:  # Or they are merely small.
            return nearest
    return None


def fitted_unit(z: Vector, covered: bool) -> float:
    """What to divide intensities by to get the power of bits. A `covered` centre holds 0."""
    n = z.size
    if covered:  # Each K implies a unit, and the right one makes the overlaps whole.
        k = np.arange(2.0, min(n // 2, 10**5) + 1)[:, None]
        levels = np.unique((np.fft.fftn(z).real.flat[1:] / z.sum()).round(4))
        sample = levels[np.linspace(0, len(levels) - 1, 32).astype(int)] if n > 3 else np.ones(1)
        overlaps = k**2 / n + (k - k**2 / n) * sample
        miss = np.abs(overlaps - np.rint(overlaps)).max(1) + (overlaps[:, -1] < 0.75)
        ones = k[miss.argmin(), 0] if n > 3 else 1
        return float(z.sum() / (ones - ones**2 / n))
    ones = np.rint(z.flat[0] / z.mean())
    unit = best = float(z.flat[0] * n / ones**2 if 1 < ones < n else 0)
    if unit > 0 and (nearest := nearest_power(z / unit)) is not None:  # The centre has noise too.
        for step in unit / 20 / 2.0 ** np.arange(45):  # Even out the worst errors on both sides.
            errors = z / best - nearest
            if step / unit * nearest.flat[0] < np.ptp(errors) / 1e4 or np.ptp(errors) < 1e-12:
                break
            best += step * np.sign(errors.max() + errors.min())
    return float(best) if best != unit and nearest_power(z / best) is not None else unit


def _checked_counts(overlaps: ArrayLike) -> Integers:
    """Lags 0 to N − 1, from those or from all 2N − 1, with lag 0 first or in the middle."""
    c = as_integers(overlaps, "the aperiodic autocorrelation of bits")
    ones, n = int(c.max()), len(c) // 2 + 1
    if ones > _MOST_ONES:
        raise ValueError(f"aperiodic bits can have at most {_MOST_ONES:,} ones, not {ones:,}")
    is_centred = c[0] != ones
    c = np.fft.ifftshift(c) if is_centred else c
    if (is_centred or c.sum() == ones**2 > 1) and np.array_equal(c[1:n], c[n:][::-1]):
        c = c[:n]
    if c[0] != ones or c.min() < 0 or c[1:].sum() != pairs(ones) or not 0 < ones <= len(c):
        raise ValueError(
            "the aperiodic autocorrelation of bits must have the number K ≥ 1 of ones at lag 0, "
            "first or in the middle, and on each side counts that sum to K(K−1)/2"
        )
    return c
