"""The instances of a race: at each length, some to tune on and others that decide."""

import math
from collections.abc import Iterator, Sequence

import numpy as np

from .. import instances
from .._running import Run
from ..arguments import as_count
from ..problems import ExactProblem, PeriodicProblem, as_periodic
from ..sequences import autocorrelation
from ..study.runs import hadamard_problem

Problems = list[PeriodicProblem]
_SIGNS = {
    "average": lambda n, _, rng: instances.average_case(n, rng, pool=101),
    "hadamard": lambda n, _, rng: instances.hadamard(n),
    "sparse": instances.sparse,
    "hardness": instances.with_hardness,
}
_LENGTHS = {"hadamard": (19, 23, 31, 35), "sparse": (64, 128, 256)}


def from_family(
    family: str, level: float, noisy: bool, lengths: Sequence[int] | None, count: int, run: Run
) -> Iterator[tuple[Problems, Problems]]:
    """`level` is the μ of sparse sequences, or the hardness."""
    if family not in _SIGNS:
        raise ValueError(f"family must be one of {', '.join(_SIGNS)}, not {family!r}")
    flat = family == "hadamard"
    usual = (29, 37, 41, 53) if flat and noisy else _LENGTHS.get(family, (30, 40, 50, 60))
    chosen = sorted({as_count(n, "N", 3) for n in np.ravel(usual if lengths is None else lengths)})
    if flat and len({n % 4 for n in chosen}) > 1:
        raise ValueError("Hadamard lengths must all be ≡ 3 mod 4 (exact), or all ≡ 1 (noisy)")
    for n in chosen if flat else ():
        instances.hadamard(n)  # Refuses a length that may have no solution.

    def problem(n: int, rng: np.random.Generator) -> PeriodicProblem:
        run.check()
        signs = _SIGNS[family](n, level, rng)
        noise = instances.noisy_problem
        return noise(signs, rng) if noisy else ExactProblem(autocorrelation(signs))

    for n in chosen:
        if flat and (n % 4 == 1 or not noisy):
            yield [hadamard_problem(n)], [hadamard_problem(n)]
        else:
            drawn = [problem(n, run.generator(n, k)) for k in range(2 * count)]
            yield drawn[::2], drawn[1::2]


def from_list(problems: Sequence[PeriodicProblem]) -> Iterator[tuple[Problems, Problems]]:
    """Of each shape, every third problem tunes. A lone one has to serve for both."""
    given = [as_periodic(p) for p in (problems if isinstance(problems, Sequence) else [problems])]
    shapes = sorted({each.shape for each in given}, key=math.prod)
    if len(shapes) > len(set(map(math.prod, shapes))):
        raise ValueError("problems of one size must have one shape; race each shape by itself")
    for shape in shapes:
        alike = [each for each in given if each.shape == shape]
        yield alike[::3], [each for k, each in enumerate(alike) if k % 3] or alike
