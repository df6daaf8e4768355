"""The constraint sets, their projections, and the maps built from them, in plain NumPy.

Each works along the last axis, so the rows of an array are independent points. For a problem in
two or three dimensions, a point takes up as many last axes.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from .arguments import Vector, as_vector, first
from .paper import alternating_step, project_facet, project_signs, project_torus, rrr_path, rrr_step
from .paper.rrr import Projection as Projection
from .problems import PeriodicProblem, as_periodic
from .shapes import Shape, from_half_spectrum, half_spectrum

__all__ = ["Magnitudes", "alternating_step", "project_facet", "project_signs", "rrr_step"]


@dataclass(frozen=True)
class Magnitudes:
    """A = ``{x : inner[q] ≤ |x̂[q]| ≤ outer[q]}``, for q from 0 to N/2.

    Equal radii make a torus, unequal ones thicken it, and inner radii of zero fill it in to a
    convex set. Make one with `of`, `torus` or `between`.
    """

    shape: Shape
    inner: Vector
    outer: Vector

    @property
    def length(self) -> int:
        return math.prod(self.shape)

    @classmethod
    def torus(cls, power: ArrayLike) -> "Magnitudes":
        """The sequences with exactly this power spectrum (given at all N frequencies)."""
        thin = cls.between(power, power)
        return cls(thin.shape, thin.outer, thin.outer)

    @classmethod
    def between(cls, low: ArrayLike, high: ArrayLike) -> "Magnitudes":
        """The sequences whose power lies between two bounds (given at all N frequencies)."""
        low, high = (as_vector(each, "the power", "frequency", arrays=True) for each in (low, high))
        if low.shape != high.shape:
            raise ValueError(f"the bounds must have one shape, not {low.shape} and {high.shape}")
        if (q := first((low < 0) | (high < low))) is not None:
            raise ValueError(
                f"the power needs 0 ≤ low ≤ high, but frequency {q} has {low[q]:g} and {high[q]:g}"
            )
        half = low.shape[-1] // 2 + 1
        return cls(low.shape, np.sqrt(low[..., :half]), np.sqrt(high[..., :half]))

    @classmethod
    def of(cls, problem: PeriodicProblem) -> "Magnitudes":
        """The torus that iterative methods project on: the best guess at each magnitude.

        Uncertain data also allow a thick set, made by `between`, but it pulls so weakly that RRR
        takes far longer to find a solution.
        """
        return cls.torus(likeliest_power(as_periodic(problem)))

    def filled(self) -> "Magnitudes":
        """The convex hull: the same outer radii, and no inner ones."""
        return Magnitudes(self.shape, np.zeros_like(self.inner), self.outer)

    def project(self, x: ArrayLike) -> Vector:
        """Keep each Fourier phase, and move each magnitude into its range."""
        x = np.asarray(x)
        if x.shape[-len(self.shape) :] != self.shape:
            raise ValueError(f"x must have shape {self.shape}, but has shape {x.shape}")
        if len(self.shape) == 1 and self.inner is self.outer:
            return project_torus(x, self.outer)
        x_hat = half_spectrum(x, self.shape)
        size = np.abs(x_hat)
        phase = np.divide(x_hat, size, out=np.ones_like(x_hat), where=size > 0)
        return from_half_spectrum(phase * size.clip(self.inner, self.outer), self.shape)


@dataclass(frozen=True)
class Softness:
    """Projections that hedge where their input gives little to go on.

    A projection picks the nearest point of its set, however close the contest. A soft one returns
    roughly the average of the plausible points, so that a near tie makes no jump. With the
    defaults, both maps are the true projections.

    Attributes:
        ramp: Rounding rises linearly from −1 to +1 as x goes from −ramp to +ramp.
        blur: A Fourier coefficient keeps its radius only if radius × |x̂[q]| is well above this.
        stretch: A factor on every radius, which makes up for what the blur takes away.
    """

    ramp: float = 2.0**-60
    blur: float = 2.0**-50
    stretch: float = 1.0

    def signs(self, x: Vector) -> Vector:
        return np.clip(x / self.ramp, -1, 1)

    def magnitudes(self, x: Vector, torus: Magnitudes) -> Vector:
        radius = self.stretch * torus.outer
        pull = radius * half_spectrum(x, torus.shape)
        x_hat = radius * pull / np.hypot(abs(pull), self.blur)
        return from_half_spectrum(x_hat, torus.shape)


SHARP = Softness()


@dataclass(frozen=True)
class Trajectory:
    """A recorded RRR run. Row t of `iterates` is x after t steps."""

    iterates: Vector
    beta: float
    solved_at: int | None

    @property
    def gaps(self) -> Vector:
        """The distance ‖p_A − p_B‖ at each step."""
        rows = self.iterates.reshape(len(self.iterates), -1)
        return np.linalg.norm(np.diff(rows, axis=0), axis=1) / self.beta


def rrr_trajectory(
    problem: PeriodicProblem, start: Vector, beta: float, max_steps: int, linger: int = 0
) -> Trajectory:
    """Record RRR until `linger` steps after its rounding first solves the problem."""
    path = rrr_path(np.array(start, dtype=float), Magnitudes.of(problem).project, beta)
    iterates, solved_at = [], None
    for step, x in enumerate(path):
        iterates.append(x)
        if solved_at is None and problem.accepts(project_signs(x)):
            solved_at = step
        if step == (max_steps if solved_at is None else solved_at + linger):
            break
    return Trajectory(np.array(iterates), beta, solved_at)


def likeliest_power(problem: PeriodicProblem) -> Vector:
    """The squared radii of `Magnitudes.of`, at all N frequencies."""
    power = problem.expected_magnitude() ** 2
    # Signs have a mean power of 1. A torus even 1% smaller slows RRR several times over.
    return power / min(power.mean(), 1)
