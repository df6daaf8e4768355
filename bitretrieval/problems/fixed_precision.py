"""The paper's third problem: a power spectrum, measured to a fixed precision."""

import contextlib
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Integers, Vector, as_number, as_vector, first
from ..sequences import mirror, power_spectrum
from ..shapes import cosine_sums, mirror_index
from .base import pointing_to_reader
from .exact import ExactProblem
from .periodic import PeriodicProblem, mean_magnitude, require_power


class FixedPrecisionProblem(PeriodicProblem):
    """Find a ±1 sequence whose power spectrum is within η of the data at every frequency.

    Args:
        power: Measurements of ``|ŝ[q]|²`` at all N frequencies, for the unitary transform,
            so that they sum to about N.
        eta: The precision η > 0. The test is strict: each error must be less than η.

    Raises:
        ValueError: The data break a condition that every such measurement meets.
    """

    kind, is_exact = "fixed-precision", False

    def __init__(self, power: ArrayLike, eta: float) -> None:
        self.eta = self.power_error = as_number(eta, "eta")
        with pointing_to_reader(eta=self.eta):
            p = _checked_power(power, self.eta)
        super().__init__(np.fft.fftn(p).real, p)

    @cached_property
    def rounded(self) -> ExactProblem | None:
        """The nearest lags that N signs could have, if they are valid and their power fits."""
        with contextlib.suppress(ValueError):
            exact = ExactProblem(self.length - 4 * np.rint((self.length - self.lags) / 4))
            if (np.abs(exact.power - self.power) < self.eta * (1 - 1e-9)).all():
                return exact
        return None

    def power_bounds(self) -> tuple[Vector, Vector]:
        p, opposite = self.power, mirror(self.power)
        return np.maximum(np.maximum(p, opposite) - self.eta, 0), np.minimum(p, opposite) + self.eta

    def expected_magnitude(self, at: Any = ...) -> Vector:
        low, high = (bound[at].clip(0, self.length) for bound in self.power_bounds())
        return mean_magnitude(low, high, self.power[at], np.inf)  # All errors are equally likely.

    @np.errstate(over="ignore")
    def _lag_reach(self) -> Vector:
        # a[k] = Σ |ŝ[q]|²·cos(2πkq/N), and each power is off by less than η. Rounding needs room.
        return self.eta * cosine_sums(self.shape) * (1 + 1e-9) + 1e-6

    def _fits(self, s: Integers) -> np.bool_:
        return (np.abs(power_spectrum(s) - self.power) < self.eta).all()

    def __repr__(self) -> str:
        return f"{super().__repr__()[:-1]}, eta={self.eta:g})"


def _checked_power(values: ArrayLike, eta: float) -> Vector:
    p = as_vector(values, "the power spectrum", "frequency", arrays=True)
    n = p.size
    if (q := first(np.abs(p / 2 - mirror(p) / 2) >= eta)) is not None:
        raise ValueError(
            f"the power spectrum must be symmetric to within 2η, but frequency {q} is "
            f"{p[q]:g} and frequency {mirror_index(q, p.shape)} is {mirror(p)[q]:g}"
        )
    require_power(p, p > -eta, f", more than η = {eta:g} explains")
    if not abs((p / n).sum() - 1) < eta:
        raise ValueError(
            f"the power spectrum of the unitary transform, abs(fft(s))**2 / N, must sum to N = {n} "
            f"to within Nη, but its mean is {(p / n).sum():g}, not 1"
        )
    return p


def least_error(power: Vector) -> float:
    """No ±1 sequence or array has a spectrum nearer than this to `power` at every frequency."""
    n = power.size
    # True lags are ≡ N mod 4, and by Parseval their errors add up as those of the power do.
    miss = np.fft.fftn(power).real.ravel() - n
    miss[1:] = (miss[1:] + 2) % 4 - 2
    # N times the power at 0, and halfway along an even side, is the square of a sum of N signs.
    real = power[np.ix_(*([0] if side % 2 else [0, side // 2] for side in power.shape))]
    sums = 2 * np.floor((np.sqrt(n * real.clip(0)) - n % 2) / 2) + n % 2
    gaps = np.minimum(np.abs(sums**2 / n - real), np.abs((sums + 2) ** 2 / n - real))
    return float(max(np.linalg.norm(miss) / n, gaps.max()))
