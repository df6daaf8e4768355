"""The ellipsoid method of `paper`, with a verdict. `Relaxation` does the job far faster."""

import math
from collections.abc import Sequence
from functools import partial
from itertools import islice

from ...arguments import Integers
from ...paper.convex import Cut as Cut
from ...paper.convex import Ellipsoid, ellipsoids, project_facet, project_filled_torus, separate
from ...projections import Magnitudes, Projection
from ...solvers.relaxation import Verdict


def shrink(
    start: Ellipsoid, projections: Sequence[Projection], thickness: float, max_cuts: int = 10**6
) -> tuple[Verdict, list[Ellipsoid]]:
    """Look for a point within `thickness` of every set, and list the ellipsoids on the way."""
    path = list(islice(ellipsoids(start, projections, thickness), max_cuts + 2))
    if len(path) > max_cuts + 1:
        return Verdict.UNDECIDED, path[:-1]
    outside = separate(path[-1].centre, projections, thickness)
    return Verdict.INFEASIBLE if outside else Verdict.FEASIBLE, path


def decide_facet(
    filled_torus: Magnitudes, signs: Integers, thickness: float = 1e-4
) -> tuple[Verdict, list[Ellipsoid]]:
    """Whether the facet that starts with `signs` meets the filled torus."""
    around_cube = Ellipsoid.ball(n := filled_torus.length, math.sqrt(n) + thickness)
    projections: list[Projection] = [
        partial(project_filled_torus, radii=filled_torus.outer),
        partial(project_facet, fixed=signs),
    ]
    return shrink(around_cube, projections, thickness)
