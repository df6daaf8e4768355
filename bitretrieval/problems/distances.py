"""Points from their distances: the turnpike problem on a line, the beltway problem on a circle."""

import contextlib
import math
from collections.abc import Iterable
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Integers, as_count, as_integers, as_signs, as_vector, first
from ..shapes import mirror
from .base import Problem, pointing_to_reader
from .exact import ExactProblem

_SHORT, _LONG = 100, 2**20  # Places: too few to be worth rescaling, and the most that are listed.


class DistanceProblem(Problem):
    """Find points at whole-number positions that have exactly these distances.

    A solution has a sign for each place where a point could lie, and one of the two signs marks
    the points. Long data leave out places that cannot hold a point, so read it with `points`.

    Args:
        distances: One for each pair of points, in any order, with repeats. Each is below 2⁵³.
        circle: The circumference, if the points lie on a circle and not on a line. A distance is
            then measured the shorter way round.

    Raises:
        ValueError: A distance is not a positive whole number, or is over half the circle, or
            their count is not k(k−1)/2.
    """

    kind = "distances"

    def __init__(self, distances: ArrayLike, circle: int | None = None) -> None:
        self.circle = None if circle is None else as_count(circle, "circle")
        if (self.circle or 0) >= 2**53:
            raise ValueError(f"the circle must be shorter than 2^53, not {self.circle}")
        with pointing_to_reader(distances=True, circle=self.circle):
            self.distances = self.data = d = _checked_distances(distances, self.circle)
        self.count = points_for(len(d))
        extent = self.circle or int(d.max(initial=0)) + 1
        step = int(np.gcd.reduce(d, initial=self.circle or 0)) if extent > _SHORT else 1
        # The step between places, or None where they are too many to list. With one point at 0,
        # each other point then lies at one of the distances from it.
        self.step = step if extent <= step * _LONG else None
        if self.step:
            self.places = np.arange(0, extent, step, dtype=np.int64)
        else:
            self.places = np.unique(np.concatenate([[0], d, extent - d if self.circle else d]))
        self.length, d.flags.writeable = len(self.places), False

    def points(self, signs: ArrayLike) -> Integers:
        """The positions that a solution marks, sorted and starting at 0.

        Their mirror image fits as well, and so does any rotation on a circle.

        Raises:
            ValueError: `signs` is not a solution.
        """
        if signs is None:
            raise ValueError("there are no signs, so no points; see the result's message")
        s = as_signs(signs)
        if s.shape != (self.length,) or (points := self._marked(s)) is None:
            raise ValueError("these signs are not a solution, so they mark no points")
        return points - points[0]

    @cached_property
    def periodic(self) -> ExactProblem | None:
        """The same problem in the paper's form: for a circle of listed places, with valid lags."""
        if self.circle and self.step:
            with contextlib.suppress(ValueError):
                return ExactProblem(lags_on_circle(self.distances // self.step, self.length))
        return None

    def distinct(self, solutions: Iterable[Integers]) -> list[Integers]:
        # Where points fill half of a circle, the gaps are a second solution.
        both = (sign * s for s in solutions for sign in ((1, -1) if self.periodic else (1,)))
        found = {min(tuple(each.tolist()) for each in self._images(self.points(s))) for s in both}
        return [self.signs_at(np.array(points, dtype=np.int64)) for points in sorted(found)]

    def _images(self, points: Integers) -> list[Integers]:
        if self.circle:
            return [np.sort(way * (points - x) % self.circle) for x in points for way in (1, -1)]
        return [points, points[-1] - points[::-1]]

    def _fits(self, s: Integers) -> bool:
        return self._marked(s) is not None

    def _marked(self, s: Integers) -> Integers | None:
        for points in (self.places[s < 0], self.places[s > 0]):
            if len(points) == self.count:
                apart = self.apart(points[:, None], points)[np.triu_indices(len(points), 1)]
                if np.array_equal(np.sort(apart), self.distances):
                    return points
        return None

    def apart(self, x: Integers, y: Integers | int) -> Integers:
        gap = np.abs(x - y)
        return np.minimum(gap, self.circle - gap) if self.circle else gap

    def signs_at(self, points: Integers) -> Integers:
        signs = np.ones(self.length, dtype=np.int64)
        signs[np.searchsorted(self.places, points)] = -1
        return signs

    @property
    def description(self) -> str:
        where = f"a circle of {self.circle}" if self.circle else "a line"
        return f"{self.count} point{'s' * (self.count > 1)} on {where}"

    def __repr__(self) -> str:
        return f"DistanceProblem({self.description})"


def _checked_distances(values: ArrayLike, circle: int | None) -> Integers:
    """The distances, sorted. A single point has none."""
    if isinstance(values, list | tuple | np.ndarray) and np.asarray(values, object).shape == (0,):
        return np.zeros(0, dtype=np.int64)
    given = as_vector(values, "the distances")
    if (i := first(np.abs(given - np.rint(given)) > 1e-6)) is not None:
        raise ValueError(
            f"the distances must be whole numbers, but one is {given[i]}; if they are exact, "
            "give them in a smaller unit"
        )
    d = np.sort(as_integers(given, "a distance"))
    if d[0] < 1:
        raise ValueError(
            f"the distances must be positive, but one is {d[0]}; give each pair of points once, "
            "and no two points in one place"
        )
    if pairs(k := points_for(len(d))) != len(d):
        raise ValueError(
            f"k points have k(k−1)/2 distances, such as {pairs(k)} for {k} and {pairs(k + 1)} for "
            f"{k + 1}, but there are {len(d)}; give each pair once, and keep repeated distances"
        )
    if circle and 2 * d[-1] > circle:
        raise ValueError(
            f"on a circle of {circle} a distance is at most {circle // 2}, but one is {d[-1]}; "
            "give each pair once, the shorter way round"
        )
    return d


def pairs(points: int) -> int:
    return points * (points - 1) // 2


def points_for(distances: int) -> int:
    """The most points that have no more than this many pairs."""
    return (1 + math.isqrt(1 + 8 * distances)) // 2


def lags_on_circle(distances: Integers, n: int) -> Integers:
    """The autocorrelation of N signs that are −1 at points with these distances."""
    counts = np.bincount(distances.astype(np.intp), minlength=n)
    shared = counts + mirror(counts)  # Opposite points count twice: once each way round.
    shared[0] = points_for(len(distances))
    return n - 4 * (shared[0] - shared)
