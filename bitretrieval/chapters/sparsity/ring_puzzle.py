"""The beltway problem as a puzzle: click points onto a ring until their distances fit the heap."""

import functools

import numpy as np
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from ...arguments import Integers
from ...page.style import GREY, INK, MEASURED, MINUS, PALE, SOLUTION, WRONG, new_figure

LENGTH = 31
_SITES = np.arange(LENGTH)
_ANGLES = 2 * np.pi * _SITES / LENGTH
_DISTANCES = np.minimum((_SITES - _SITES[:, None]) % LENGTH, (_SITES[:, None] - _SITES) % LENGTH)
_TALLEST = 7


def distance_counts(points: ArrayLike) -> Integers:
    """How many pairs of these points lie at each distance, the shorter way round; none at 0."""
    pairs = _DISTANCES[np.ix_(points, points)]  # type: ignore[arg-type]
    return np.bincount(pairs[pairs > 0], minlength=LENGTH // 2 + 1) // 2


@functools.lru_cache(maxsize=32)
def hidden_heap(size: int, seed: int) -> Integers:
    return distance_counts(np.random.default_rng(seed).permutation(LENGTH)[:size])


def places_that_fit(points: Integers, heap: Integers) -> list[int]:
    """The free places where one more point would take no more from the heap than it holds."""
    free = np.setdiff1d(_SITES, points)
    return [place for place in free if (distance_counts([*points, place]) <= heap).all()]


class RingPuzzle:
    """Above, the reader's points, which are the −1 entries of `signs`. Below, the heap."""

    places = np.column_stack([np.sin(_ANGLES), np.cos(_ANGLES)])

    def __init__(self) -> None:
        # On a phone, a finger needs the places to be 24 pixels apart.
        self.figure, (ring, heap) = new_figure(2, height=5.6, height_ratios=[3.3, 1])
        ring.set(xlim=(-1.07, 1.07), ylim=(-1.07, 1.07), aspect=1)
        ring.axis("off")
        ring.plot(*self.places.T, "o", color=PALE, markersize=7)
        for place in range(0, LENGTH - 1, 5):
            x, y = 0.85 * self.places[place]
            label = ring.text(x, y, str(place), color=GREY, size=10, ha="center", va="center")
            label.set(animated=True, bbox={"color": "white", "pad": 1})  # In front of the chords.
        heap.set(xlim=(0.3, LENGTH // 2 + 0.7), ylim=(0.3, _TALLEST + 0.7), yticks=[])
        heap.set(xticks=range(1, LENGTH // 2 + 1), xlabel="distance", ylabel="the heap")
        heap.spines["left"].set_visible(False)

        self._chords = LineCollection([], animated=True, zorder=1)
        ring.add_collection(self._chords, autolim=False)
        (self._fitting,) = ring.plot([], [], "o", mec=SOLUTION, mfc="white", mew=2, ms=11)
        (self._points,) = ring.plot([], [], "o", color=MINUS, markersize=14)
        (self._unused,) = heap.plot([], [], "s", mec=GREY, mfc="white", ms=9, label="left")
        (self._used,) = heap.plot([], [], "s", color=MEASURED, markersize=9, label="used")
        (self._lacking,) = heap.plot([], [], "X", color=WRONG, markersize=9, label="not there")
        for line in self._fitting, self._points, self._unused, self._used, self._lacking:
            line.set_animated(True)
        heap.legend(loc="lower right", bbox_to_anchor=(1, 0.85), ncols=3, handlelength=0.8)
        self._title = ring.set_title("Points", loc="center", animated=True)

    def __call__(self, signs: Integers, size: int, seed: int) -> Figure:
        points, heap = np.flatnonzero(signs < 0), hidden_heap(size, seed)
        taken, fitting = distance_counts(points), places_that_fit(points, heap)
        self._points.set_data(self.places[points].T)
        self._fitting.set_data(self.places[fitting].T)
        pairs = points[np.transpose(np.triu_indices(len(points), 1))]
        overdrawn = (taken > heap)[_DISTANCES[*pairs.T]]
        self._chords.set_segments(list(self.places[pairs]))
        self._chords.set_color(np.where(overdrawn, WRONG, GREY).tolist())

        level = np.arange(1, _TALLEST + 1)
        held, wanted = level <= heap[:, None], level <= taken[:, None]
        kinds = {self._unused: held & ~wanted, self._used: held & wanted}
        for line, squares in (kinds | {self._lacking: wanted & ~held}).items():
            distance, row = np.nonzero(squares)
            line.set_data(distance, level[row])

        title, colour = f"{len(points)} of {size} towns. Places that fit: {len(fitting)}", INK
        if overdrawn.any():
            title, colour = "The heap lacks a distance: take a town back", WRONG
        elif len(points) == size:
            title, colour = "Solved: every distance is used", SOLUTION
        self._title.set_text(title)
        self._title.set_color(colour)
        return self.figure
