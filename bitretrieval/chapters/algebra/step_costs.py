"""The CPU time of factoring, and of gluing flat data. The solver orders its work by such times."""

import itertools
import math
import time
from collections.abc import Iterator

import numpy as np

from ... import ExactProblem
from ..._optional import flint
from ...instances import flat_lags
from ...shapes import Shape, shape_text
from ...solvers.algebraic import stages
from ...study import Experiment, Row, Scale, Task
from .reach import MOST_STEPS

# The sizes are the bits of the number to be sieved, and of the factors that the curves look for.
_BITS = {"sieve": [120, 140, 160, 180], "curves": [30, 36, 42, 48]}
_NORM_BITS = 300  # As at 128×128, where the sieve is out of the question.
FLAT_SHAPES: list[Shape] = [(35,), (63,), (6, 6), (4, 16), (8, 8), (3, 12), (12, 12)]


def _measure_factoring(seed: int, way: str, bits: int, instance: int) -> Iterator[Row]:
    """The number has two large prime factors, so the sieve has no luck and the curves all fail."""
    rng, size = np.random.default_rng(seed), bits if way == "sieve" else _NORM_BITS
    number = _random_prime(size // 2, rng) * _random_prime(size // 2, rng)
    began = time.process_time()
    _ = number.factor() if way == "sieve" else number.factor_smooth(bits, 0)
    seconds = round(time.process_time() - began, 4)
    yield {"way": way, "bits": bits, "instance": instance, "seconds": seconds}


def _random_prime(bits: int, rng: np.random.Generator) -> "flint.fmpz":
    least = int("1" + "".join(rng.choice(["0", "1"], bits - 1)), 2)
    return next(p for p in map(flint.fmpz, itertools.count(least)) if p.is_probable_prime())


def _plan_factoring(scale: Scale) -> list[Task]:
    return [
        Task({"way": way, "bits": bits, "instance": k}, 0.5)
        for way, sizes in _BITS.items()
        for bits in (sizes if scale == "full" else sizes[:1])
        for k in range(3 if scale == "full" else 1)
    ]


def flat_problem(shape: Shape) -> ExactProblem:
    """A Hadamard sequence's lags, or a perfect array's: 0 everywhere but at lag 0."""
    n = math.prod(shape)
    return ExactProblem(flat_lags(n) if len(shape) == 1 else np.eye(1, n).reshape(shape) * n)


def _measure_flat(seed: int, shape: list[int]) -> Iterator[Row]:
    problem, began = flat_problem(tuple(shape)), time.process_time()
    *_, last = itertools.islice(stages(problem.lags, False, (), seed), MOST_STEPS)
    row = {"shape": shape_text(problem.shape), "solved": last.signs is not None}
    yield row | {"seconds": round(time.process_time() - began, 4)}


def _plan_flat(scale: Scale) -> list[Task]:
    return [
        Task({"shape": list(shape)}, 4) for shape in FLAT_SHAPES[: None if scale == "full" else 1]
    ]


FACTORING = Experiment(
    "factoring-times", "The CPU time of factoring", _measure_factoring, _plan_factoring
)
FLAT = Experiment(
    "algebraic-flat", "Algebra on flat data", _measure_flat, _plan_flat, since="0.4.0"
)
