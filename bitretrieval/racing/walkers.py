"""Run a step on many walkers at once, in single precision, until each has found a solution."""

import inspect
import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..engine.portable.rrr import Screen, Target, onto_tori
from ..problems import PeriodicProblem
from ..projections import SHARP
from ..solvers.rrr import scaled_softness
from ..study import Row

Step = Callable[..., Any]
_FIRST_STEPS, _BLOCK_SAMPLES = 32, 2**19  # Signs are tested in blocks, which grow to this size.
_ONE = np.ones((), np.float32)
_cpu_clock = getattr(time, "thread_time", time.perf_counter)


@dataclass(frozen=True)
class Batch:
    """One step at one setting, from `runs` starts on each problem. It can be sent to a worker."""

    name: str
    step: Step
    setting: dict[str, Any]
    problems: list[PeriodicProblem]
    caps: list[int]  # The steps that a run may take, for each problem.
    runs: int
    seed: int
    deadline: float  # By the wall clock, which machines share.

    @property
    def label(self) -> str:
        return ", ".join(f"{key}={value}" for key, value in self.setting.items())

    def fault(self, what: str) -> ValueError:
        return ValueError(f"{self.name}{f' with {self.label}' if self.label else ''} {what}")

    def __call__(self, tick: Callable[[], None] = lambda: None) -> list[Row]:
        """A row for each problem. `tick` is called every few milliseconds."""
        began, rng, shape = _cpu_clock(), np.random.default_rng(self.seed), self.problems[0].shape
        owner = np.repeat(np.arange(len(self.problems)), self.runs)
        walker, caps = np.arange(len(owner)), np.array(self.caps)[owner]
        spent, solved, live = np.zeros(len(owner), np.int64), owner < 0, owner >= 0
        x = rng.uniform(-1, 1, (len(owner), *shape)).astype(np.float32)
        start, options, steps = x.copy(), dict(self.setting), 0
        wanted = inspect.signature(self.step).parameters
        extras: dict[str, Any] = {"state": {}, "rng": rng}
        softness = 0 if "softness" in wanted else options.pop("softness", 0)
        options |= {name: extras[name] for name in extras if name in wanted}
        sets = _Sets(self.problems, softness)
        sets.keep(owner)
        while live.any() and time.time() < self.deadline:
            longest = min(_BLOCK_SAMPLES // x.size + 1, caps[live].min() - steps)
            block = min(_FIRST_STEPS + steps // 8, longest)
            x, steps = self._advance(x, sets, options, block), steps + block
            if start.size and steps >= min(_FIRST_STEPS, caps.min()):
                if np.array_equal(x, start[walker]) and time.time() < self.deadline:
                    raise self.fault("never moves: it returns x as it was")
                start = start[:0]
            spent[live] = sets.spent
            for row, cost, signs in sets.candidates(x):
                if live[k := walker[row]] and self.problems[owner[k]].accepts(signs):
                    spent[k], solved[k], live[k] = cost, True, False
            live &= steps < caps
            # With N rows, an array of the state that is indexed by position would lose entries.
            if 0 < live.sum() < len(x) and live.sum() != shape[0]:
                rows = live[walker]
                extras["state"].update(_without_finished(extras["state"], rows))
                x, walker = x[rows], walker[rows]
                sets.keep(owner[walker])
            tick()
        if not sets.spent and time.time() < self.deadline:
            raise self.fault("never calls project_a, so it never sees the data")
        each = (_cpu_clock() - began) / max(spent.sum(), 1)
        return [_row(spent[owner == k], solved[owner == k], each) for k in np.unique(owner)]

    @np.errstate(all="ignore")
    def _advance(self, x: NDArray, sets: "_Sets", options: dict[str, Any], steps: int) -> NDArray:
        for _ in range(steps):
            tested = len(sets.rounded)
            try:
                moved = self.step(x, sets.project_a, sets.project_b, **options)
            except Exception as error:
                raise self.fault(f"raised {type(error).__name__}: {error}") from error
            if not isinstance(moved, np.ndarray) or moved.shape != x.shape:
                found = getattr(moved, "shape", type(moved).__name__)
                raise self.fault(f"must return an array of x's shape {x.shape}, not {found}")
            if moved.dtype.kind not in "biuf":
                raise self.fault(f"must return real numbers, not {moved.dtype}")
            x = moved.astype(np.float32, copy=False)
            if len(sets.rounded) == tested:
                sets.project_b(x)
            if time.time() > self.deadline:
                break
        if not np.isfinite(x).all():
            raise self.fault("returned NaN or infinity: it divides by zero, or diverges")
        return x


class _Sets:
    """The projections that a step is given. Those onto A are counted, and those onto B tested."""

    def __init__(self, problems: list[PeriodicProblem], softness: float) -> None:
        self._softness, self._screen = scaled_softness(softness), Screen(problems[0].shape)
        self._data = Target(*map(np.array, zip(*map(Target.of, problems), strict=True)))
        self.spent = 0
        self.rounded: list[tuple[int, NDArray]] = []

    def keep(self, owner: NDArray) -> None:
        """From now on, row k of x belongs to the problem `owner[k]`."""
        shape, radii = self._screen.shape, self._data.radii[owner].astype(np.float32)
        self._owner, self._shape = owner, (len(owner), *shape)
        self._onto = onto_tori(shape, radii, self._softness)

    def project_a(self, x: ArrayLike) -> NDArray:
        if (y := np.asarray(x, np.float32)).shape != self._shape:
            raise ValueError(f"project_a takes all the walkers, {self._shape}, not {y.shape}")
        self.spent += 1
        return self._onto(y) if y.ndim == 2 else self._onto(y.reshape(len(y), -1)).reshape(y.shape)

    def project_b(self, x: ArrayLike) -> NDArray:
        y: NDArray = np.asarray(x, np.float32)
        if y.shape == self._shape:
            self.rounded.append((self.spent, np.signbit(y)))
        return np.copysign(_ONE, y) if self._softness is SHARP else self._softness.signs(y)

    def candidates(self, x: NDArray) -> list[tuple[int, int, NDArray]]:
        """The row, cost and signs of each rounding that may be a solution, earliest first."""
        costs, roundings = zip(*self.rounded, (self.spent, np.signbit(x)), strict=True)
        negative, self.rounded = np.concatenate(roundings), []
        flat = negative.reshape(-1, math.prod(x.shape[1:]))
        passed = self._screen(flat, np.tile(self._owner, len(costs)), self._data).tolist()
        return [(k % len(x), costs[k // len(x)], 1 - 2 * negative[k]) for k in passed]


def _row(spent: NDArray, solved: NDArray, seconds_each: float) -> Row:
    cost, median = spent.sum() / max(solved.sum(), 1), np.median(np.where(solved, spent, np.inf))
    # Where cut-off runs hide the median, it is that of an exponential law.
    median = median if median < np.inf else math.log(2) * cost
    row = {"runs": len(spent), "solved": solved.sum(), "projections": spent.sum()}
    row |= {"cost": round(max(cost, 1), 1), "median": round(max(median, 1), 1)}
    return row | {"seconds": float(f"{seconds_each * spent.sum():.3g}")}


def _without_finished(value: Any, rows: NDArray) -> Any:
    """A step's state, without the rows of the walkers that have finished."""
    if isinstance(value, dict):
        return {key: _without_finished(each, rows) for key, each in value.items()}
    if type(value) in (list, tuple):
        return type(value)(_without_finished(each, rows) for each in value)
    return value[rows] if getattr(value, "shape", ())[:1] == rows.shape else value
