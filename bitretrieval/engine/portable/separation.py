"""Decide whether facets of the hypercube meet the filled torus, by projections with momentum.

A spectrum here is a real vector: the cosine parts for q = 0 … N/2, then the sine parts, scaled so
that `basis`, whose row k is the spectrum of entry k alone, preserves length. The filled torus is
then one disc a frequency, with the given `radii`.
"""

import numpy as np

from ...arguments import Vector

Discs = tuple[Vector, Vector, Vector]  # The basis, its transpose, and the radii.
FEASIBLE, INFEASIBLE, UNDECIDED = range(3)
TOLERANCE = 1e-6
# A proof must hold by this much, relative to the size of its terms: far more than their rounding.
MARGIN = 1e-10


def decide(discs: Discs, depth: int, points: Vector, normals: Vector, max_steps: int) -> list[int]:
    """Move each row of `points` inside the cube towards the discs. Its first `depth` entries stay.

    FEASIBLE: the point is within `TOLERANCE` of every disc. INFEASIBLE: its row of `normals` holds
    the spectrum of the normal to a hyperplane between the facet and the discs.
    """
    basis, transposed, radii = discs
    n, half = len(basis), len(radii)
    forward, backward = basis[depth:], transposed[:, depth:]
    reach, slack = radii + TOLERANCE, radii + MARGIN * n
    verdicts, rows = np.full(len(points), UNDECIDED), np.arange(len(points))
    fixed_part = points[:, :depth] @ basis[:depth]
    free = old_free = points[:, depth:].copy()
    old_spectrum, run_length = fixed_part, np.zeros((len(points), 1))
    for _ in range(max_steps):
        spectrum = fixed_part + free @ forward
        inside = (np.hypot(spectrum[:, :half], spectrum[:, half:]) - reach).max(axis=1) <= 0

        # Look ahead along the last step (Nesterov), and take y − P_A(y) there as the normal.
        momentum = run_length / (run_length + 3)
        y = spectrum + momentum * (spectrum - old_spectrum)
        size = np.hypot(y[:, :half], y[:, half:])
        excess = np.maximum(size - radii, 0)
        normal = (y.reshape(-1, 2, half) * (excess / (size + 1e-300))[:, None]).reshape(y.shape)
        slope = normal @ backward
        lowest_on_facet = np.vecdot(normal, fixed_part) - np.abs(slope).sum(axis=1)
        ended = inside | (lowest_on_facet > excess @ slack)

        # P_B(P_A(y)). If that turns against the last step, the momentum has overshot: drop it.
        ahead = free + momentum * (free - old_free)
        old_free, old_spectrum = free, spectrum
        free = np.minimum(np.maximum(ahead - slope, -1.0), 1.0)
        against = ((ahead - free) * (free - old_free)).sum(axis=1, keepdims=True)
        run_length = np.where(against > 0, 0, run_length + 1)

        if ended.any():
            done = rows[ended]
            verdicts[done] = np.where(inside[ended], FEASIBLE, INFEASIBLE)
            points[done, depth:], normals[done] = old_free[ended], normal[ended]
            state = rows, fixed_part, free, old_free, old_spectrum, run_length
            rows, fixed_part, free, old_free, old_spectrum, run_length = (a[~ended] for a in state)
            if not len(rows):
                break
    points[rows, depth:] = free
    return verdicts.tolist()
