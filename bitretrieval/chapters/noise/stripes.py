"""The chapter in one figure: signs to click, and the stripes from which the data give them back."""

import numpy as np
from matplotlib.figure import Figure

from ... import autocorrelation
from ...arguments import Integers, Vector
from ...instances import symmetric
from ...page.style import INK, SIGNS, WRONG, new_figure
from ..problem.beads import MOVING, Beads


def noisy_counts(half: Integers, noise: float) -> Vector:
    """The counts a′[2k] of the symmetric sequence with this half, from lags off by ±`noise`."""
    s = np.concatenate([half, half[:0:-1]])
    n, k = len(s), np.arange(len(half))
    errors = noise * symmetric(n, seed=3) * (np.arange(n) > 0)
    return (autocorrelation(s) + errors + n - 2 * s.sum())[2 * k % n] / 4


def read_off(counts: Vector) -> Integers:
    """+1 for an even count, −1 for an odd one, and 0 for one midway."""
    nearest = np.rint(counts).astype(np.int64)
    return np.where(np.isclose(np.abs(counts - nearest), 0.5), 0, 1 - 2 * (nearest % 2))


class Stripes:
    """Half of a symmetric sequence, its counts on stripes of even and odd, and what they say."""

    def __init__(self, size: int) -> None:
        self.figure, panels = new_figure(3, height=4.7, sharex=True, height_ratios=[1, 7, 1])
        hidden, data, found = panels
        self.hidden, self.found = Beads(hidden, size, width=21), Beads(found, size, width=21)
        hidden.set_title("The hidden signs: press one to flip it")
        self.verdict = found.set_title("Read from the data", animated=True)

        edges = np.arange(2 * size + 1) - 0.5
        stripes = (-1) ** np.arange(2 * size)[:, None]
        data.pcolormesh([-0.5, size - 0.5], edges, stripes, cmap=SIGNS, vmin=-2.6, vmax=2.6)
        data.set(title="The data", ylabel="a count of pairs", xticks=[])
        data.set_yticks(range(0, 2 * size, 2))
        data.spines[:].set_visible(False)
        (self.clear,) = data.plot([], [], "o", color=INK, ms=6, **MOVING)
        (self.torn,) = data.plot([], [], "X", color=WRONG, ms=9, **MOVING)

    def __call__(self, half: Integers, noise: float) -> Figure:
        counts = noisy_counts(half, noise)
        signs = read_off(counts)
        self.hidden.show(half)
        self.found.show(signs)
        for dots, chosen in (self.clear, signs != 0), (self.torn, signs == 0):
            dots.set_data(np.flatnonzero(chosen), counts[chosen])
        right = (signs == half).sum()
        self.verdict.set_text(f"Read from the stripes: {right} of {len(half)} signs")
        return self.figure
