"""Branch and bound by hand: the reader flips signs, and the test says where the guess fails."""

import functools

import numpy as np
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ... import random_signs
from ...arguments import Integers
from ...page.style import INK, ITERATE, PALE, SET_A, SET_B, SOLUTION, WRONG, new_figure
from ...sequences import power_spectrum
from ...solvers.relaxation import Facet, Relaxation
from .pruning import best_point, magnitudes_against_bounds

LENGTH = 17
_ROW = 1.75  # The height of the signs, above the bars of the point.


@functools.lru_cache(maxsize=8)
def hidden_relaxation(seed: int) -> Relaxation:
    return Relaxation(power_spectrum(random_signs(LENGTH, seed=seed)), max_steps=500)


@functools.lru_cache(maxsize=1024)
def last_tested(seed: int, signs: tuple[int, ...]) -> Facet:
    """Fix these signs one after another: the first facet that is pruned, or else the last."""
    if not signs:
        return hidden_relaxation(seed).facet(np.zeros(0, dtype=np.int64))
    parent = last_tested(seed, signs[:-1])
    return hidden_relaxation(seed).child(parent, signs[-1]) if parent.alive else parent


class PruneByHand:
    """Above, the guess and the best point of its first pruned facet. Below, its magnitudes."""

    places = np.column_stack([np.arange(LENGTH), np.full(LENGTH, _ROW)])

    def __init__(self) -> None:
        self.figure, (row, powers) = new_figure(2, height=4.2, height_ratios=[1, 1])
        row.set(xlim=(-0.7, LENGTH - 0.3), ylim=(-1.15, 2.25), xticks=[], yticks=[-1, 0, 1])
        row.set_ylabel("best try x", y=0.35)
        row.spines["bottom"].set(position="zero", color=PALE)
        row.spines["left"].set_bounds(-1, 1)
        powers.set(xlim=(-0.6, LENGTH // 2 + 0.6), xticks=range(LENGTH // 2 + 1))
        powers.set(xlabel="frequency q", ylabel="magnitude of x", yticks=[0, 1, 2])

        self._discs = row.scatter(*self.places.T, 260, animated=True)
        self._symbols = [row.plot([], [], mark, color=INK, ms=8, mew=1.5)[0] for mark in "+_"]
        self._entries = row.vlines([], [], [], linewidth=9, animated=True)
        self._bounds = powers.vlines([], [], [], SET_A, lw=24, alpha=0.35, zorder=1, animated=True)
        self._bounds.set_label("the data")
        (self._within,) = powers.plot([], [], "o", color=SOLUTION, label="fits")
        (self._beyond,) = powers.plot([], [], "X", color=WRONG, markersize=9, label="too large")
        for line in *self._symbols, self._within, self._beyond:
            line.set_animated(True)
        legend = powers.legend(loc="lower right", bbox_to_anchor=(1, 0.85), ncols=3)
        legend.get_lines()[0].set_linewidth(8)
        self._powers = powers
        self._title = row.set_title("Signs", animated=True)

    def __call__(self, signs: Integers, seed: int) -> Figure:
        relaxation, facet = hidden_relaxation(seed), last_tested(seed, tuple(signs))
        point, k, depth = best_point(relaxation, facet), np.arange(LENGTH), facet.depth
        pruned = [to_rgba(SOLUTION, 0.35)] * (depth - 1) + [to_rgba(WRONG)]
        pruned += [to_rgba(PALE)] * (LENGTH - depth)
        self._discs.set_color(SOLUTION if facet.alive else pruned)
        for symbols, sign in zip(self._symbols, (1, -1), strict=True):
            symbols.set_data(self.places[signs == sign].T)
        self._entries.set_segments([[(at, 0), (at, x)] for at, x in enumerate(point)])
        self._entries.set_color(np.where(k < depth, SET_B, ITERATE).tolist())

        q, bounds, sizes, over = magnitudes_against_bounds(relaxation, point)
        self._bounds.set_segments([[(at, 0), (at, bound)] for at, bound in enumerate(bounds)])
        if (top := bounds.max() + 0.8) != self._powers.get_ylim()[1]:
            self._powers.set_ylim(0, top)
        self._within.set_data(q[~over], sizes[~over])
        self._beyond.set_data(q[over], sizes[over].clip(max=top - 0.1))

        count = 2 ** (LENGTH - depth)
        title = f"Sign {depth} fails: {count:,} sequence{'s' * (count > 1)} ruled out"
        self._title.set_text("Solved: every magnitude meets its bar" if facet.alive else title)
        return self.figure
