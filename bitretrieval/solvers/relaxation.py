"""The filled torus, and the fast test of whether a facet of the hypercube meets it."""

from collections.abc import Sequence
from enum import Enum
from typing import NamedTuple

import numpy as np

from .. import engine
from ..arguments import Integers, Vector
from ..engine.portable import separation
from ..problems import PeriodicProblem
from ..projections import Magnitudes, project_facet

# Added to each power, so that rounding in the data cannot push a solution out of the set.
_ROUNDING = 1e-11


class Verdict(Enum):
    FEASIBLE = separation.FEASIBLE
    INFEASIBLE = separation.INFEASIBLE
    UNDECIDED = separation.UNDECIDED


class Facet(NamedTuple):
    """A node of the tree: the points of the cube that share the first `depth` signs of `point`.

    If it is feasible, `point` lies in the filled torus too. If it is infeasible, `proof` is the
    spectrum of a separating direction (see `Relaxation.normal`).
    """

    depth: int
    point: Vector
    verdict: Verdict
    proof: Vector | None = None

    @property
    def signs(self) -> Integers:
        return self.point[: self.depth].astype(np.int64)

    @property
    def alive(self) -> bool:
        """Only a proof prunes: a facet in doubt stays in the tree."""
        return self.verdict is not Verdict.INFEASIBLE


class Relaxation:
    """The convex set Ā = {x : |x̂[q]|² ≤ power[q]}, with the power given at all N frequencies."""

    def __init__(self, power: Vector, max_steps: int = 3000) -> None:
        self.length = n = len(power)
        self.filled_torus = Magnitudes.torus(power + _ROUNDING).filled()
        q = np.arange(n // 2 + 1)
        weight = np.where(2 * q % n == 0, 1, np.sqrt(2))  # The other q stand for −q as well.
        waves = weight * np.exp(2j * np.pi * (np.outer(np.arange(n), q) % n) / n) / np.sqrt(n)
        self._basis = np.hstack([waves.real, waves.imag])
        self._discs = self._basis, self._basis.T.copy(), weight * self.filled_torus.outer
        self._decide, self._max_steps = engine.load("separation").decide, max_steps

    @classmethod
    def of(cls, problem: PeriodicProblem) -> "Relaxation":
        """A set that holds every solution, whatever noise the data have."""
        return cls(np.maximum(problem.power_bounds()[1], 0))

    def facet(self, signs: Integers) -> Facet:
        """Test the facet that starts with `signs`."""
        return self._test(len(signs), project_facet(np.zeros((1, self.length)), signs))[0]

    def child(self, parent: Facet, sign: int) -> Facet:
        """Fix one more sign and test that facet, starting from the parent's point."""
        return self.children([parent], [sign])[0]

    def children(self, parents: Sequence[Facet], signs: Sequence[int]) -> list[Facet]:
        """The `child` of each parent for each sign. The parents have one depth."""
        depth = parents[0].depth
        points = np.array([parent.point for parent in parents for _ in signs])
        points[:, depth] = list(signs) * len(parents)
        return self._test(depth + 1, points)

    def normal(self, facet: Facet) -> Vector:
        """For an infeasible facet, a g with g·x greater all over the facet than anywhere on Ā."""
        if facet.proof is None:
            raise ValueError("only an infeasible facet has a separating hyperplane")
        return self._basis @ facet.proof

    def _test(self, depth: int, points: Vector) -> list[Facet]:
        proofs = np.empty((len(points), self._basis.shape[1]))
        codes = self._decide(self._discs, depth, points, proofs, self._max_steps)
        return [
            Facet(depth, point, Verdict(code), proof if code == separation.INFEASIBLE else None)
            for point, proof, code in zip(points, proofs, codes, strict=True)
        ]
