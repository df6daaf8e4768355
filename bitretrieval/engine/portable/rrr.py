"""RRR with one walker a row. Rows share the cost of each call, and are tested in blocks."""

import functools
import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..._running import EDITED_MODULES, Run
from ...arguments import Vector
from ...paper import prime_factors, project_signs, project_torus
from ...problems import PeriodicProblem
from ...projections import SHARP, Magnitudes, Projection, Softness, rrr_step
from ...shapes import (
    Shape,
    coordinates,
    from_half_spectrum,
    half_spectrum,
    numbered,
    paired,
    shifted,
)
from ..rounds import Candidates

_SAMPLES = 2**13  # Numbers in one array: enough to spread the cost of calling NumPy.
_BLOCK_SAMPLES, _BLOCK_STEPS = 2**17, 64  # Iterates are tested in blocks of at most this size.
_SCREENED_LAGS = 24  # A limit on the work: whatever passes is tested in full.
_ROUNDING = 1e-6


def prepare(shape: Shape, run: Run) -> bool:
    return not run.expired


def capacity(shape: Shape) -> tuple[int, int, int]:
    """The lanes for trials; fewer for one problem, where all but one are wasted; one thread."""
    lanes = _SAMPLES // math.prod(shape)
    return max(lanes, 1), min(max(lanes // 4, 1), 32), 1


class Target(NamedTuple):
    """The radii; bounds on the power; and how many signs differ at each lag, with its slack."""

    radii: Vector
    low: Vector
    high: Vector
    differing: Vector
    slack: Vector

    @classmethod
    def of(cls, problem: PeriodicProblem, softness: Softness = SHARP) -> "Target":
        half, lags = problem.shape[-1] // 2 + 1, paired(problem.shape)[:_SCREENED_LAGS]
        low, high = (bound[..., :half].ravel() for bound in problem.power_bounds())
        differing = (problem.length - problem.lags.flat[lags]) / 2
        slack = np.array([np.inf if problem.power_error else problem.lag_error / 2])
        radii = Magnitudes.of(problem).outer.ravel()
        return cls(radii, low - _ROUNDING, high + _ROUNDING, differing, slack)


class Screen:
    """Finds the signs that may be solutions, by their sum, a few lags, and then their power."""

    def __init__(self, shape: Shape) -> None:
        self.shape, lags = shape, coordinates(paired(shape)[:_SCREENED_LAGS], shape)
        self._partners = [shifted(numbered(shape), lag).ravel().astype(np.intp) for lag in lags]

    def __call__(self, negative: NDArray, lane_of: NDArray, data: Target) -> NDArray[np.intp]:
        """Row k of `negative` marks the signs −1, and is judged by row `lane_of[k]` of `data`."""
        n, (_, low, high, wanted, slack) = negative.shape[1], data
        power = (n - 2.0 * _count(negative)) ** 2 / n
        kept = np.flatnonzero((low[lane_of, 0] <= power) & (power <= high[lane_of, 0]))
        for lag, partners in enumerate(self._partners if slack.min() < np.inf else ()):
            if not len(kept):
                return kept
            rows, lanes = negative[kept], lane_of[kept]
            differing = _count(rows != rows.take(partners, axis=1))
            kept = kept[abs(differing - wanted[lanes, lag]) <= slack[lanes, 0]]
        if n > _SAMPLES or not len(kept):  # A long transform costs as much as it might save.
            return kept
        power, lanes = abs(_forward(1.0 - 2.0 * negative[kept], self.shape)) ** 2, lane_of[kept]
        return kept[((low[lanes] <= power) & (power <= high[lanes])).all(axis=1)]


class Walkers:
    """As the compiled `Walkers`, but only the lanes in use cost time."""

    def __init__(self, shape: Shape, like: Target, beta: float, softness: Softness = SHARP) -> None:
        self._shape, self._beta, self._softness = shape, beta, softness
        lanes, self._screen = capacity(shape)[0], Screen(shape)
        self.x, self._live = np.zeros((lanes, math.prod(shape))), np.zeros(lanes, dtype=bool)
        self._data = Target(*(np.zeros((lanes, len(column))) for column in like))

    def start(self, lane: int, target: Target, x: Vector) -> None:
        for rows, column in zip(self._data, target, strict=True):
            rows[lane] = column
        self.x[lane], self._live[lane] = x, True

    def stop(self, lane: int) -> None:
        self._live[lane] = False

    def advance(self, at_most: int) -> tuple[int, Candidates]:
        """Step for a short while. Returns the steps taken, and the signs worth testing."""
        lanes = np.flatnonzero(self._live)
        x = self.x[lanes]
        steps = min(at_most, _BLOCK_STEPS, max(_BLOCK_SAMPLES // x.size, 1))
        project_a = onto_tori(self._shape, self._data.radii[lanes], self._softness)
        project_b = _round if self._softness is SHARP else self._softness.signs
        if EDITED_MODULES and self._softness is SHARP and len(self._shape) == 1:
            project_a = functools.partial(project_torus, radii=self._data.radii[lanes])
            project_b = project_signs
        path = [x < 0]
        for _ in range(steps):
            x = rrr_step(x, project_a, project_b, self._beta)
            path.append(x < 0)
        self.x[lanes] = x
        negative, lane_of = np.concatenate(path), np.tile(lanes, steps + 1)
        passed: Candidates = {}
        for row in self._screen(negative, lane_of, self._data).tolist():
            signs = 1 - 2 * negative[row].astype(np.int64).reshape(self._shape)
            passed.setdefault(int(lane_of[row]), []).append((steps - row // len(lanes), signs))
        return steps, passed


def _count(rows: NDArray[np.bool_]) -> NDArray:
    """`rows.sum(axis=1)`, which for short rows is several times quicker in bytes."""
    if rows.shape[1] > 255:
        return rows.sum(axis=1)
    return np.einsum("ij->i", rows.view(np.uint8)).astype(np.int64)


def _round(x: Vector) -> Vector:
    """`project_signs`, in one call instead of two."""
    return np.copysign(1.0, x)


def onto_tori(shape: Shape, radii: Vector, softness: Softness) -> Projection:
    """`Softness.magnitudes`, with one torus a row and as few calls as can be.

    It computes in the precision of `radii`.
    """
    n, radii = math.prod(shape), softness.stretch * radii
    blur = (softness.blur / np.maximum(radii, 1e-15)) ** (1 if softness is SHARP else 2)
    real, pair = radii.dtype, np.result_type(radii, 1j)
    # An FFT saves nothing at a short prime length, and for few rows less than its call costs.
    by_matrix = n <= 128 and len(radii) * n * (n - sum(prime_factors(n))) < 20_000
    by_matrix |= n <= 256 and real == np.float32
    forward, backward = _matrices(shape, real) if by_matrix else (radii, radii)

    def project(x: Vector) -> Vector:
        x_hat = x.dot(forward).view(pair) if by_matrix else _forward(x, shape)
        size = abs(x_hat)
        x_hat *= radii / (size + blur if softness is SHARP else np.sqrt(size * size + blur))
        return x_hat.view(real).dot(backward) if by_matrix else _backward(x_hat, shape)

    return project


@functools.lru_cache(maxsize=8)
def _matrices(shape: Shape, real: np.dtype) -> tuple[Vector, Vector]:
    """The real transform and its inverse, with real and imaginary parts side by side."""
    forward = _forward(np.eye(math.prod(shape)), shape).view(float)
    backward = _backward(np.eye(forward.shape[1]).view(complex), shape)
    return forward.astype(real), backward.astype(real)


def _forward(rows: Vector, shape: Shape) -> NDArray[np.complex128]:
    return half_spectrum(rows.reshape(-1, *shape), shape).reshape(len(rows), -1)


def _backward(rows: NDArray[np.complex128], shape: Shape) -> Vector:
    spectra = rows.reshape(len(rows), *shape[:-1], -1)
    return from_half_spectrum(spectra, shape).reshape(len(rows), -1)
