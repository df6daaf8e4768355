"""The paper's first problem: an exact periodic autocorrelation."""

import itertools
import math
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Vector
from ..sequences import power_from_lags
from .base import pointing_to_reader
from .periodic import PeriodicProblem, checked_lags, require_power


class ExactProblem(PeriodicProblem):
    """Find a ±1 sequence with exactly this periodic autocorrelation.

    Args:
        autocorrelation: All N lags, starting with a[0] = N.

    Raises:
        ValueError: The data break a condition that every autocorrelation meets.
    """

    kind = "exact"

    def __init__(self, autocorrelation: ArrayLike) -> None:
        with pointing_to_reader():
            a = checked_lags(autocorrelation, "the autocorrelation", noise=0)
            _require_square(int(a.sum()), "the sum of all lags")
            power = power_from_lags(a)
            require_power(power, power >= 0, "")
            for strides in itertools.product(*[(0,) if side % 2 else (0, 1) for side in a.shape]):
                if any(strides):
                    odd = sum(np.ix_(*map(np.multiply, strides, map(np.arange, a.shape)))) % 2
                    alternating = int((a * (1 - 2 * odd)).sum())
                    _require_square(alternating, "the alternating sum of the lags")
        super().__init__(a, power)

    @property
    def rounded(self) -> "ExactProblem":
        return self

    def power_bounds(self) -> tuple[Vector, Vector]:
        return self.power, self.power

    def expected_magnitude(self, at: Any = ...) -> Vector:
        return np.sqrt(self.power[at])


def _require_square(total: int, name: str) -> None:
    if total < 0 or math.isqrt(total) ** 2 != total:
        raise ValueError(f"{name} must be a perfect square, but is {total}")
