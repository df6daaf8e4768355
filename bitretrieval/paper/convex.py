"""§5 Convex relaxation: guess some signs, and let a convex problem judge.

Guess and solve costs 2^(3N/4). Branch and bound prunes far earlier.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import product
from math import log, sqrt
from typing import NamedTuple

import numpy as np

from .integers import eliminate
from .problem import Array, first_fit, fits, torus_radii
from .rrr import Projection

Signs = tuple[int, ...]


class System(NamedTuple):
    """The conditions low ≤ matrix @ x ≤ high on unknown signs x."""

    matrix: Array
    low: Array
    high: Array


@cache
def linear_part(N: int) -> tuple[Array, Array]:
    """The places left unknown, and the lags that join no two of them (§5).

    >>> linear_part(8)
    (array([6, 7]), array([2, 3, 4]))
    """
    k = np.arange(N)
    unknown = k[::3] if N % 3 == 0 else k[N - N // 4 :]
    quadratic = (unknown[:, None] - unknown) % N
    return unknown, np.setdiff1d(k[1 : N // 2 + 1], quadratic)


def linear_system(s: Array, low: Array, high: Array) -> System:
    """What low ≤ a ≤ high asks of the unknowns, given the rest of s (§5).

    >>> a = np.array([4, 0, 0, 0])
    >>> linear_system([1, 1, 1, 1], a, a).low  # 2x = −2, twice.
    array([-2, -2])
    """
    N, known = len(s), np.array(s)
    unknown, k = linear_part(N)
    known[unknown] = 0
    behind = known[np.arange(N) - k[:, None]]  # s[l − k]: a row a lag.
    constant = behind @ known  # The terms of a[k] with two guessed signs.
    matrix = behind[:, unknown] + known[(unknown + k[:, None]) % N]
    return System(matrix, low[k] - constant, high[k] - constant)


def guesses(low: Array, high: Array) -> Iterator[tuple[Array, System]]:
    """Each guess, and its system. The last sign may as well be +1 (§5).

    >>> len([*guesses(np.zeros(8), np.zeros(8))])
    32
    """
    N = len(low)
    guessed = np.delete(np.arange(N), linear_part(N)[0])[:-1]
    for guess in product((1, -1), repeat=len(guessed)):
        s = np.ones(N, dtype=np.int64)
        s[guessed] = guess[::-1]
        yield s, linear_system(s, low, high)


def in_reach(system: System) -> bool:
    """Whether each row alone could be met by an x in the cube (§5).

    >>> in_reach(System(np.array([[2, -2]]), low=6, high=6))
    False
    """
    matrix, low, high = system
    reach = abs(matrix).sum(axis=1)
    return not np.count_nonzero((low > reach) | (high < -reach))


def substitute(system: System, x: Signs = ()) -> Iterator[Signs]:
    """Set the unknowns from the last backwards, while in reach (§5).

    After elimination an equation refuses one of two signs at once.

    >>> [*substitute(System(np.array([[2, -2]]), low=4, high=4))]
    [(), (-1,), (1, -1)]
    """
    if not in_reach(system):
        return
    matrix, low, high = system
    if not x and not np.count_nonzero(high - low):  # Exact equations.
        U = eliminate(np.column_stack([matrix, low]))
        matrix, low, high = system = System(U[:, :-1], U[:, -1], U[:, -1])
        if not in_reach(system):
            return
    yield x
    for sign in (1, -1) if matrix.shape[1] else ():
        term = sign * matrix[:, -1]
        rest = System(matrix[:, :-1], low - term, high - term)
        yield from substitute(rest, (sign, *x))


def sign_solutions(system: System) -> Iterator[Signs]:
    """Every solution in signs, even of a singular system (§5).

    >>> [*sign_solutions(System(np.array([[2, 2]]), low=0, high=0))]
    [(-1, 1), (1, -1)]
    """
    unknowns = system.matrix.shape[1]
    return (x for x in substitute(system) if len(x) == unknowns)


def solve_by_guessing(a: Array) -> Array | None:
    """Guess three signs in four, and solve for the others (§5).

    >>> solve_by_guessing([7, -1, -1, -1, -1, -1, -1])
    array([-1,  1, -1,  1,  1,  1, -1])
    """
    e = np.subtract(a, len(a)) % 4  # The size of the noise: 0 or 2.
    for s, system in guesses(a - e, a + e):
        for x in sign_solutions(system):
            s[linear_part(len(a))[0]] = x
            if fits(s, a):  # The quadratic lags too.
                return s
    return None


def project_facet(x: Array, fixed: Array | Signs) -> Array:
    """Set the first entries to `fixed`, and clip the others to ±1 (§5).

    >>> project_facet([0.3, 0.5, -4.0], fixed=[-1])
    array([-1. ,  0.5, -1. ])
    """
    nearest = np.clip(np.asarray(x, dtype=float), -1, 1)
    nearest[..., : np.shape(fixed)[-1]] = fixed
    return nearest


def project_filled_torus(x: Array, radii: Array) -> Array:
    """Keep each phase, and shrink the magnitudes that are too large (§5).

    >>> project_filled_torus([3, 3, 3, 3], radii=[2, 1, 1])
    array([1., 1., 1., 1.])
    """
    x_hat = np.fft.rfft(x, norm="ortho")
    x_hat *= np.minimum(radii / (abs(x_hat) + 1e-300), 1)
    return np.fft.irfft(x_hat, np.shape(x)[-1], norm="ortho")


class Cut(NamedTuple):
    """The half-space normal·x ≤ offset, whose normal has length 1."""

    normal: Array
    offset: float


def separate(
    x: Array, projections: Sequence[Projection], thickness: float = 0
) -> Cut | None:
    """A cut between x and the farthest convex set; None if in all (§5).

    >>> separate(np.array([3.0, 0.0]), [lambda x: x.clip(-1, 1)])
    Cut(normal=array([1., 0.]), offset=1.0)
    """
    points = [project(x) for project in projections]
    p = max(points, key=lambda p: (x - p) @ (x - p))
    if (distance := np.linalg.norm(x - p)) <= thickness + 1e-12:
        return None
    normal = (x - p) / distance
    return Cut(normal, float(normal @ p) + thickness)


class Ellipsoid(NamedTuple):
    """{centre + axes @ u : ‖u‖ ≤ 1}. The unit ball has log_volume 0."""

    centre: Array
    axes: Array
    log_volume: float

    @classmethod
    def ball(cls, N: int, radius: float) -> "Ellipsoid":
        return cls(np.zeros(N), radius * np.eye(N), N * log(radius))

    def after(self, cut: Cut) -> "Ellipsoid | None":
        """The least ellipsoid round what a cut leaves, if anything (§5).

        >>> Ellipsoid.ball(1, 2).after(Cut(np.ones(1), 0)).centre
        array([-1.])
        """
        N, tilt = len(self.centre), self.axes.T @ cut.normal
        reach = float(np.linalg.norm(tilt))
        depth = (float(cut.normal @ self.centre) - cut.offset) / reach
        if depth >= 1:
            return None
        along = N * (1 - depth) / (N + 1)
        across = N * sqrt((1 - depth**2) / (N**2 - 1)) if N > 1 else along
        stride = self.axes @ tilt / reach
        squeeze = (along - across) * np.outer(stride, tilt / reach)
        return Ellipsoid(
            self.centre - (1 + N * depth) / (N + 1) * stride,
            across * self.axes + squeeze,
            self.log_volume + log(along) + (N - 1) * log(across),
        )


def ellipsoids(
    start: Ellipsoid, projections: Sequence[Projection], thickness: float
) -> Iterator[Ellipsoid]:
    """Cut until the centre is in all the thickened sets, or none is (§5).

    A common point has a ball of radius `thickness` that is never cut.

    >>> *_, last = ellipsoids(Ellipsoid.ball(1, 4), [np.ones_like], 0.25)
    >>> last.centre
    array([1.])
    """
    least = len(start.centre) * log(thickness) - 1e-6
    E: Ellipsoid | None = start
    while E and E.log_volume >= least:
        yield E
        cut = separate(E.centre, projections, thickness)
        E = E.after(cut) if cut else None


def point_in_facet(
    radii: Array, signs: Array | Signs, N: int, thickness: float = 0.05
) -> Array | None:
    """A point of the filled torus on the facet that begins so (§5).

    >>> point_in_facet(np.ones(3), (1, 1, 1), N=4).round()
    array([ 1.,  1.,  1., -1.])
    """
    sets: list[Projection] = [
        partial(project_filled_torus, radii=radii),
        partial(project_facet, fixed=signs),
    ]
    ball = Ellipsoid.ball(N, sqrt(N) + thickness)
    *_, last = ellipsoids(ball, sets, thickness)
    return None if separate(last.centre, sets, thickness) else last.centre


def branch_and_bound(
    point_in: Callable[[Signs], Array | None],
) -> Iterator[tuple[Signs, Array | None]]:
    """Each facet tested, depth first, with its point or None (§5).

    >>> [signs for signs, x in branch_and_bound(lambda signs: -np.ones(2))]
    [(1,), (1, -1), (1, 1)]
    """
    untried: list[Signs] = [(1,)]  # If s is a solution, so is −s.
    while untried:
        signs = untried.pop()
        x = point_in(signs)  # Bound: does the facet meet the filled torus?
        yield signs, x
        if x is not None and len(signs) < len(x):  # Branch.
            likelier = 1 if x[len(signs)] >= 0 else -1
            untried += [(*signs, -likelier), (*signs, likelier)]


def solve_by_branch_and_bound(a: Array) -> Array | None:
    """Branch on the signs, and bound by the ellipsoid method (§5).

    >>> solve_by_branch_and_bound([4, -4, 4, -4])
    array([ 1, -1,  1, -1])
    """
    N = len(a)
    noise = np.mean(np.subtract(a, N) % 4)  # The most it moves a power.
    radii = np.sqrt(torus_radii(a) ** 2 + noise)
    tree = branch_and_bound(partial(point_in_facet, radii, N=N))
    return first_fit((signs for signs, x in tree if len(signs) == N), a)
