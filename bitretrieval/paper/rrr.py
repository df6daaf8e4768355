"""§6 Relaxed-reflect-reflect: seek a point of both A, the torus of the
right magnitudes, and B, the signs. Each row of x is a separate point."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice, pairwise

import numpy as np

from .problem import Array, Seed, first_fit, fits, torus_radii

Projection = Callable[[Array], Array]


def project_signs(x: Array) -> Array:
    """P_B: round each entry to ±1. Zero goes to +1 (§6).

    >>> project_signs([0.2, -1.7, 0.0])
    array([ 1., -1.,  1.])
    """
    return np.where(np.less(x, 0), -1.0, 1.0)


def project_torus(x: Array, radii: Array) -> Array:
    """P_A: keep each Fourier phase, and give it its magnitude (§6).

    >>> project_torus([3, 3, 3, 3], radii=[2, 0, 0])
    array([1., 1., 1., 1.])
    """
    x_hat = np.fft.rfft(x, norm="ortho")
    x_hat[x_hat == 0] = 1  # Here every phase is as near as any other.
    phases = x_hat / abs(x_hat)
    return np.fft.irfft(phases * radii, np.shape(x)[-1], norm="ortho")


def alternating_step(
    x: Array, project_a: Projection, project_b: Projection
) -> Array:
    """One round of alternating projections: onto A, then onto B (§6).

    >>> alternating_step(np.array([2.0, 1.0]), np.negative, project_signs)
    array([-1., -1.])
    """
    return project_b(project_a(x))


def alternating_path(x: Array, project_a: Projection) -> Iterator[Array]:
    """x and its successors, up to a step that changes nothing (§6).

    >>> np.ravel([*alternating_path(np.array([-1.0]), np.abs)])
    array([-1.,  1.,  1.])
    """
    yield x
    moved = True
    while moved:
        before, x = x, alternating_step(x, project_a, project_signs)
        moved = not np.array_equal(x, before)
        yield x


def solve_by_alternating(
    a: Array, seed: Seed = 0, starts: int = 100_000
) -> Array | None:
    """Alternate from random signs, and start afresh at each stall (§6).

    >>> solve_by_alternating([7, -1, -1, -1, -1, -1, -1])
    array([ 1, -1,  1,  1,  1, -1, -1])
    """
    rng = np.random.default_rng(seed)
    project_a = partial(project_torus, radii=torus_radii(a))
    tries = (project_signs(rng.normal(size=len(a))) for _ in range(starts))
    paths = (islice(alternating_path(s, project_a), 50) for s in tries)
    return first_fit((s for path in paths for s in path), a)


def rrr_step(
    x: Array, project_a: Projection, project_b: Projection, beta: float
) -> Array:
    """Move x by β times the gap p_A − p_B between the two sets (§6).

    >>> rrr_step(np.array([0.5]), np.zeros_like, project_signs, beta=0.25)
    array([0.25])
    """
    p_b = project_b(x)
    p_a = project_a(2 * p_b - x)
    return x + beta * (p_a - p_b)


def rrr_path(
    x: Array, project_a: Projection, beta: float
) -> Iterator[Array]:
    """x and its successors under RRR, without end (§6).

    >>> np.ravel([*islice(rrr_path(np.ones(1), np.zeros_like, 0.5), 4)])
    array([ 1. ,  0.5,  0. , -0.5])
    """
    while True:
        yield x
        x = rrr_step(x, project_a, project_signs, beta)


def solve_by_rrr(
    a: Array, beta: float = 0.3, seed: Seed = 0, starts: int = 100
) -> Array | None:
    """Run RRR, and test its signs whenever the gap is a record low (§6).

    >>> solve_by_rrr([7, -1, -1, -1, -1, -1, -1])
    array([ 1, -1,  1, -1, -1,  1,  1])
    """
    rng = np.random.default_rng(seed)
    project_a = partial(project_torus, radii=torus_radii(a))
    for _ in range(starts):  # A fresh start escapes the rare cycle.
        path = rrr_path(rng.normal(0, 0.5, len(a)), project_a, beta)
        least = np.inf
        for x, after in islice(pairwise(path), 5000):
            if (gap := float(np.linalg.norm(after - x)) / beta) < least:
                least, s = gap, project_signs(x).astype(np.int64)
                if fits(s, a):
                    return s
    return None
