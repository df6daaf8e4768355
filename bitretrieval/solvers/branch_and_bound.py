"""`paper.branch_and_bound` with a fast test of a facet, which prunes only on a proof."""

from collections.abc import Iterator

import numpy as np

from .. import engine
from .._running import Run
from ..arguments import Vector, as_limit
from ..paper import branch_and_bound
from ..problems import PeriodicProblem
from .outcome import Outcome
from .relaxation import Facet, Relaxation
from .requirements import PERIODIC, SEQUENCE, at_most

UNIT = "nodes"
REQUIRES = PERIODIC, SEQUENCE, at_most(512)  # Beyond that, one test can overrun a time limit.
# log₂ of a whole tree's seconds: a constant, and parts for N and the slack. The table "step-times".
LOG_SECONDS = -12, 0.39, 0.17


def search(problem: PeriodicProblem, run: Run, *, max_nodes: int | None = None) -> Outcome:
    limit, work = as_limit(max_nodes, "max_nodes"), 0
    for facet in walk(Relaxation.of(problem)):
        if work >= limit or run.expired:
            return Outcome(None, work, remark="It reached max_nodes." if work >= limit else "")
        work += 1
        run.report(work)
        if facet.alive and facet.depth == problem.length and problem.accepts(facet.signs):
            return Outcome(facet.signs, work)
    return Outcome(None, work, proved_infeasible=True)


def estimated_seconds(problem: PeriodicProblem) -> float:
    bits = float(np.dot(LOG_SECONDS, [1, problem.length, slack(problem)]))
    return 2 ** min(bits, 100) * engine.slowdown()


def slack(problem: PeriodicProblem) -> float:
    """How loose the bounds on the power are. The looser, the less can be pruned."""
    low, high = problem.power_bounds()
    return float(np.minimum(high - low, 3).sum())


def walk(relaxation: Relaxation) -> Iterator[Facet]:
    """Every facet that branch and bound tests, depth first. Those not `alive` are pruned."""
    path = [relaxation.facet(np.zeros(0, dtype=np.int64))]

    def point_in(signs: tuple[int, ...]) -> Vector | None:  # Each test starts from its parent's.
        path[len(signs) :] = [relaxation.child(path[len(signs) - 1], signs[-1])]
        return path[-1].point if path[-1].alive else None

    return (path[-1] for _ in branch_and_bound(point_in))
