"""Alternating projections, restarted from random signs each time they stall."""

from itertools import islice

import numpy as np

from .._running import Run
from ..arguments import Vector, as_limit
from ..instances import random_signs
from ..paper import alternating_path
from ..problems import PeriodicProblem
from ..projections import Magnitudes, Projection
from .outcome import Outcome
from .requirements import PERIODIC

UNIT = "iterations"
REQUIRES = (PERIODIC,)


def search(problem: PeriodicProblem, run: Run, *, max_iterations: int | None = None) -> Outcome:
    limit = as_limit(max_iterations, "max_iterations")
    project_a, rng = Magnitudes.of(problem).project, run.generator(0)
    work = 0
    while work < limit and not run.expired:
        start = random_signs(problem.shape, seed=rng).astype(float)
        path = descend(start, project_a, int(min(limit - work, 50)), run)
        work += len(path) - 1
        run.report(work)
        for x in path:
            if not run.expired and problem.accepts(x):
                return Outcome(x.astype(np.int64), work)
    return Outcome(None, work)


def descend(
    start: Vector, project_a: Projection, max_steps: int = 50, run: Run | None = None
) -> list[Vector]:
    """The sign sequences visited from `start`, up to the first step that changes nothing."""
    visited = [start]
    for x in islice(alternating_path(start, project_a), 1, max_steps + 1):
        visited.append(x)
        if run and run.expired:
            break
    return visited
