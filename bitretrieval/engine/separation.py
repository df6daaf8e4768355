"""`portable/separation.py`, compiled: one facet at a time, in plain loops."""

import math

import numpy as np

from ..arguments import Vector
from .compiling import helper, kernel
from .portable.separation import FEASIBLE, INFEASIBLE, MARGIN, TOLERANCE, UNDECIDED, Discs


def decide(discs: Discs, depth: int, points: Vector, normals: Vector, max_steps: int) -> list[int]:
    rows = zip(points, normals, strict=True)
    return [_decide_one(discs, depth, point, normal, max_steps) for point, normal in rows]


@kernel
def _decide_one(discs: Discs, depth: int, point: Vector, normal: Vector, max_steps: int) -> int:
    basis, transposed, radii = discs
    n, half, free = len(point), len(radii), point[depth:]
    fixed_part = np.zeros(2 * half)
    for k in range(depth):
        _add(fixed_part, point[k], basis[k])
    spectrum, old_spectrum = np.zeros(2 * half), np.zeros(2 * half)
    old_free, slope = np.zeros(n - depth), np.zeros(n - depth)
    run_length = 0
    for _ in range(max_steps):
        spectrum, old_spectrum = old_spectrum, spectrum
        for j in range(2 * half):
            spectrum[j] = fixed_part[j]
        for k in range(n - depth):
            _add(spectrum, free[k], basis[depth + k])
        if _inside(spectrum, radii):
            return FEASIBLE

        # Look ahead along the last step (Nesterov), and take y − P_A(y) there as the normal.
        momentum = run_length / (run_length + 3)
        for j in range(2 * half):
            normal[j] = spectrum[j] + momentum * (spectrum[j] - old_spectrum[j])
        highest_on_discs = normal_size = 0.0
        slope[:] = 0
        for q in range(half):
            size = math.sqrt(normal[q] ** 2 + normal[half + q] ** 2)
            excess = max(size - radii[q], 0.0)
            for j in (q, half + q):
                normal[j] = normal[j] * (excess / size) if excess > 0 else 0.0
                if excess > 0:
                    _add(slope, normal[j], transposed[j, depth:])
            highest_on_discs += radii[q] * excess
            normal_size += excess

        lowest_on_facet = 0.0
        for j in range(2 * half):
            lowest_on_facet += normal[j] * fixed_part[j]
        for k in range(n - depth):
            lowest_on_facet -= abs(slope[k])
        if lowest_on_facet - highest_on_discs > MARGIN * n * normal_size:
            return INFEASIBLE

        # P_B(P_A(y)). If that turns against the last step, the momentum has overshot: drop it.
        against = 0.0
        for k in range(n - depth):
            ahead = free[k] + momentum * (free[k] - old_free[k])
            old_free[k], free[k] = free[k], min(max(ahead - slope[k], -1.0), 1.0)
            against += (ahead - free[k]) * (free[k] - old_free[k])
        run_length = 0 if against > 0 else run_length + 1
    return UNDECIDED


@helper
def _add(total: Vector, factor: float, row: Vector) -> None:
    for j in range(len(total)):
        total[j] += factor * row[j]


@helper
def _inside(spectrum: Vector, radii: Vector) -> bool:
    half = len(radii)
    for q in range(half):
        if spectrum[q] ** 2 + spectrum[half + q] ** 2 > (radii[q] + TOLERANCE) ** 2:
            return False
    return True
