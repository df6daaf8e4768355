"""Signs from an autocorrelation that does not wrap round."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Integers, as_integers, first
from ..shapes import mirror
from .base import Problem, pointing_to_reader


class AperiodicProblem(Problem):
    """Find a ±1 sequence with exactly these lags c[k] = Σ s[l]·s[l+k], where l + k < N.

    Reversing or negating a solution gives another. Shifting it does not.

    Args:
        autocorrelation: The output of ``numpy.correlate(s, s, "full")``, or lags 0 to N − 1.

    Attributes:
        length: The length N of the sequence.
        lags: Lags 0 to N − 1.

    Raises:
        ValueError: The data break a condition that every aperiodic autocorrelation meets.
    """

    kind = "aperiodic"

    def __init__(self, autocorrelation: ArrayLike) -> None:
        with pointing_to_reader(aperiodic=True):
            self.lags = self.data = _checked_lags(autocorrelation)
        self.length = self.size = len(self.lags)
        self.lags.flags.writeable = False

    def distinct(self, solutions: Iterable[Integers]) -> list[Integers]:
        found = {min(tuple(t.tolist()) for t in (s, -s, s[::-1], -s[::-1])) for s in solutions}
        return [np.array(signs, dtype=np.int64) for signs in sorted(found)]

    def _fits(self, s: Integers) -> bool:
        padded = 1 << (2 * self.length).bit_length()  # Long enough for nothing to wrap round.
        lags = np.fft.irfft(np.abs(np.fft.rfft(s, padded)) ** 2)[: self.length]
        return np.array_equal(np.rint(lags), self.lags)

    def __repr__(self) -> str:
        return f"AperiodicProblem(N={self.length})"


def _checked_lags(values: ArrayLike) -> Integers:
    """Lags 0 to N − 1, from those or from all 2N − 1, with lag 0 first or in the middle."""
    name = "the aperiodic autocorrelation"
    c = as_integers(values, name)
    if c[0] != len(c):
        n = len(c) // 2 + 1
        if len(c) % 2 == 0 or n not in (c[0], c[n - 1]):
            raise ValueError(
                f"{name} must be N values that start with N, or 2N − 1 with N in the middle, but "
                f"these {len(c)} start with {c[0]} and have {c[n - 1]} in the middle"
            )
        c = c if c[0] == n else np.fft.ifftshift(c)
        if (k := first(c != mirror(c))) is not None:
            raise ValueError(
                f"{name} must be symmetric, but lag {k} is {c[k]} and lag −{k} is {c[-k]}"
            )
        c = c[:n]
    terms = np.arange(len(c), 0, -1)
    if (k := first((np.abs(c) > terms) | ((c - terms) % 2 == 1))) is not None:
        raise ValueError(f"lag {k} of {name} is a sum of {terms[k]} sign(s), so cannot be {c[k]}")
    return c
