"""One vector of RRR walkers: the kernel's buffers, and the data that each lane carries."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arguments import Integers, Vector, as_shape
from ..problems import PeriodicProblem
from ..projections import SHARP, Softness, likeliest_power
from ..shapes import Shape
from .kernel import advance
from .lanes import LANES, empty_rows
from .pool import MEMORY_FOR_THREADS
from .program import prepare as prepare
from .program import program_for
from .rounds import Candidates
from .screens import WORD

_SAMPLES_PER_CALL = 1_000_000  # About 20 ms of work: compiled code does not notice Ctrl-C.


class Target(NamedTuple):
    """A problem as one lane sees it. The two tests are those of `Screens`."""

    squared_radii: Vector
    lag_test: Vector
    power_test: Vector

    @classmethod
    def of(cls, problem: PeriodicProblem, softness: Softness = SHARP) -> "Target":
        program = program_for(problem.shape)
        radii = np.sqrt(likeliest_power(problem).flat[program.frequencies]) * program.weights
        tests = program.screens.lag_test(problem), program.screens.power_test(problem)
        return cls((softness.stretch * radii) ** 2, *tests)


class Walkers:
    """`LANES` walkers of one shape that step together. None has any effect on another."""

    def __init__(
        self, size: int | Shape, like: Target, beta: float, softness: Softness = SHARP
    ) -> None:
        self._shape = as_shape(size)
        n, program = math.prod(self._shape), program_for(self._shape)
        self.x = empty_rows(n)
        settings = float(beta), float(softness.ramp), float(softness.blur)
        self._targets: list[Target | None] = [None] * LANES
        self._data = [empty_rows(len(column)) for column in like]
        roots = np.exp(2j * np.pi * np.arange(n) / n).astype(np.complex64)
        scratch = empty_rows(program.work_rows), empty_rows(n // WORD + 2)
        screens = roots, program.screens.comparisons, program.screens.ends, program.screens.waves
        tables = program.headers, program.row_numbers, program.coefficients, program.samples
        self._arguments = settings, (self.x, *scratch, *self._data), screens, tables
        self._steps_per_call = max(1, _SAMPLES_PER_CALL // (n + 10))
        self._live = self._fresh = 0

    def start(self, lane: int, target: Target, x: NDArray[np.floating]) -> None:
        if self._targets[lane] is not target:
            self._targets[lane] = target
            for rows, column in zip(self._data, target, strict=True):
                rows[:, lane] = column
        self.x[:, lane] = x
        self._live |= 1 << lane
        self._fresh |= 1 << lane

    def stop(self, lane: int) -> None:
        self._live &= ~(1 << lane)

    def advance(self, at_most: int) -> tuple[int, Candidates]:
        """Step for a short while. Returns the steps taken, and the signs worth testing."""
        steps = min(at_most, self._steps_per_call)
        taken, passed = advance(steps, self._live, self._fresh, *self._arguments)
        self._fresh = 0
        return taken, {k: [(0, self._signs(k))] for k in range(LANES) if passed >> k & 1}

    def _signs(self, lane: int) -> Integers:
        return np.copysign(1, self.x[:, lane]).astype(np.int64).reshape(self._shape)


def capacity(shape: Shape) -> tuple[int, int, int]:
    """The lanes for trials, the lanes for one problem, and the threads that fit in memory."""
    bytes_each = 4 * LANES * (3 * math.prod(shape) // 2 + program_for(shape).work_rows)
    return LANES, LANES, MEMORY_FOR_THREADS // bytes_each
