"""`paper.backtrack` in place and in bulk, for long sequences.

By default it also looks ahead, which loses no solution and avoids most dead ends.
"""

import numpy as np

from ...arguments import Integers, Vector
from ...problems import PeriodicProblem
from ...sequences import bit_autocorrelation, convolve
from .depth_first import Branch

_CHECKS_PER_NODE = 2**16  # A limit on the look-ahead, so that no node overruns a deadline.


def difference_counts(problem: PeriodicProblem) -> Integers:
    """How often each difference occurs in G; entry 0 is K, the number of points.

    Negating a solution gives another, so we may take −1 to be the rarer sign.
    """
    return bit_autocorrelation(problem.lags)


class PartialSet:
    """The first `depth` points of a candidate for D, and the differences left unclaimed."""

    def __init__(self, problem: PeriodicProblem) -> None:
        self.unclaimed = difference_counts(problem)
        self.size, self.unclaimed[0] = int(self.unclaimed[0]), 0
        self.points = np.zeros(self.size, dtype=np.int64)
        self.depth = min(self.size, 1)  # Shifting a solution puts its first point at 0.

    def place(self, point: int) -> bool:
        """Add a point, if G still holds its differences with all the earlier points."""
        differences = point - self.points[: self.depth]  # As indices, negative ones wrap mod N.
        self.unclaimed[differences] -= 1
        self.unclaimed[-differences] -= 1
        self.points[self.depth] = point
        self.depth += 1
        if self.unclaimed[differences].min() < 0:
            self.lift()
            return False
        return True

    def lift(self) -> None:
        """Take back the newest point, and return its differences to G."""
        self.depth -= 1
        differences = self.points[self.depth] - self.points[: self.depth]
        self.unclaimed[differences] += 1
        self.unclaimed[-differences] += 1

    def sift(self, candidates: Integers, newest: int) -> Integers:
        """The candidates whose differences with the `newest` points are all unclaimed."""
        points = self.points[max(self.depth - newest, 0) : self.depth, None]
        return candidates[self.unclaimed[candidates - points].all(axis=0)]


class Tree(PartialSet):
    """A depth-first search, and its tally.

    Attributes:
        nodes: Entry k counts the sets of k points visited so far.
        proposals: Without look-ahead, the elements of G proposed so far, as the paper counts
            them: one at a time, although `sift` refuses them in bulk.
    """

    def __init__(self, problem: PeriodicProblem, look_ahead: bool) -> None:
        super().__init__(problem)
        self.look_ahead = look_ahead
        self.nodes = np.zeros(self.size + 1, dtype=np.int64)
        self.proposals = self.waiting = 0
        self._held = np.zeros(self.size + 1, dtype=np.int64)  # The candidates down to each depth.

    def extend(self, candidates: Integers) -> Branch:
        """The paper's search: propose each candidate as the next point, in increasing order."""
        candidates = self._shortlist(candidates)  # Refuse in bulk those that cannot fit.
        later = self.points[self.depth - 1] + 1  # Where the elements not yet proposed begin.
        for i, point in enumerate(candidates):
            self.proposals += int(np.count_nonzero(self.unclaimed[later : point + 1]))
            later = point + 1
            if self.place(point):
                yield self.extend(candidates[i + 1 :])  # Go deeper, with the later candidates.
                self.lift()  # Backtrack.
        self.proposals += int(np.count_nonzero(self.unclaimed[later:]))

    def extend_looking_ahead(self, candidates: Integers) -> Branch:
        """The same, but with the best candidates first, and only while enough of them are left."""
        candidates, tries = self._most_promising(self._shortlist(candidates))
        self._hold(candidates)
        for i in range(tries):
            if self.place(candidates[i]):
                yield self.extend_looking_ahead(candidates[i + 1 :])
                self.lift()

    def start(self) -> Branch:
        if self.unclaimed.min() >= 0:
            extend = self.extend_looking_ahead if self.look_ahead else self.extend
            yield extend(np.flatnonzero(self.unclaimed))

    def visit(self) -> Integers | None:
        self.nodes[self.depth] += 1
        self.waiting = int(self._held[self.depth - 1])
        if self.depth < self.size:
            return None
        signs = np.ones(len(self.unclaimed), dtype=np.int64)
        signs[self.points] = -1
        return signs

    def _shortlist(self, candidates: Integers) -> Integers:
        # Sifting only saves time, since `place` has the last word, so its effort can be capped.
        return self._hold(self.sift(candidates, 1 + _CHECKS_PER_NODE // (len(candidates) + 1)))

    def _hold(self, candidates: Integers) -> Integers:
        self._held[self.depth] = self._held[self.depth - 1] + len(candidates)
        return candidates

    def _most_promising(self, candidates: Integers) -> tuple[Integers, int]:
        """The candidates, best first, and how many of them need a turn as the next point."""
        missing = self.size - self.depth
        if len(candidates) < missing:
            return candidates, 0
        if self.depth == 1:
            # Some pair of D has any given difference of G, and a shift moves that pair to 0.
            return candidates[np.argsort(-self.unclaimed[candidates], kind="stable")], 1
        # A true point is a partner of all the other missing points; a false one only by luck.
        if len(candidates) ** 2 < 8 * len(self.unclaimed) + 4096:
            partners = np.count_nonzero(self.unclaimed[candidates - candidates[:, None]], axis=0)
            promise: np.ndarray = partners
        else:
            present = np.bincount(candidates, minlength=len(self.unclaimed))
            partners = np.rint(convolve(present, self.unclaimed > 0)[candidates])
            promise = self._surplus_overlap()[candidates]
        order = np.argsort(-promise, kind="stable")
        viable = candidates[order[partners[order] >= missing - 1]]
        return viable, len(viable) - missing + 1

    def _surplus_overlap(self) -> Vector:
        """How well G, shifted to each position, overlaps its copies shifted to the newest points.

        Copies shifted to true points all cover D. Any two copies also overlap wherever their
        distance is common in G. That says nothing about D and would drown the signal, so the
        linear terms are taken out of the product.
        """
        relative = self.unclaimed / self.unclaimed.mean()
        copies = [np.roll(relative, point) for point in self.points[: self.depth][-6:]]
        return convolve(np.prod(copies, axis=0) - np.sum(copies, axis=0), relative - 1)
