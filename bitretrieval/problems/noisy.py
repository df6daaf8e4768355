"""The paper's second problem: an autocorrelation with the least noise that whole numbers allow."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Vector
from ..sequences import power_from_lags
from ..shapes import cosine_sums
from .base import pointing_to_reader
from .periodic import PeriodicProblem, checked_lags, mean_magnitude, require_power


class NoisyProblem(PeriodicProblem):
    """Find a ±1 sequence whose autocorrelation is off by exactly ±2 at every lag but 0.

    Args:
        autocorrelation: All N noisy lags, starting with n[0] = N.

    Raises:
        ValueError: The data break a condition that every noisy autocorrelation meets.
    """

    kind, is_exact, lag_error = "noisy", False, 2

    def __init__(self, autocorrelation: ArrayLike) -> None:
        with pointing_to_reader(noisy=True):
            a = checked_lags(autocorrelation, "the noisy autocorrelation", noise=2)
            power = power_from_lags(a)
            # The worst noise has the sign of the cosine at each lag.
            self._reach = reach = 2 * (cosine_sums(a.shape) - 1) / a.size + 1e-12
            require_power(power, power + reach >= 0, ", more than ±2 noise explains")
        super().__init__(a, power)

    def power_bounds(self) -> tuple[Vector, Vector]:
        return np.maximum(self.power - self._reach, 0), self.power + self._reach

    def expected_magnitude(self, at: Any = ...) -> Vector:
        width = 2 / np.sqrt(self.length)  # Many ±2 errors add up to a Gaussian blur.
        centre = np.maximum(self.power[at], -4 * width)
        low, high = np.maximum(centre - 5 * width, 0), np.maximum(centre, 0) + 5 * width
        return mean_magnitude(low, high, centre, width)
