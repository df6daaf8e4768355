"""What the method should cost, in seconds: a step at a time, and as a whole.

The table "algebraic-reach" checks the whole estimate, and "algebraic-flat" its part for flat data.
"""

import math
from typing import Literal

import numpy as np

from ...problems import PeriodicProblem
from .orbits import census

Tool = Literal["sieve", "curves", "LLL", "BKZ", "sure search"]
Step = tuple[Tool, int]  # With the bits to be sieved, those of the factors sought, or BKZ's block.

# Seconds for each of `cost_terms`: the fit to "algebraic-reach".
WEIGHTS = 0.0022, 0.515, 1.0
CHEAP_DIMENSION = 16  # Such orbits take about a millisecond, so they are never left out.


def step_seconds(tool: Tool, size: float, dimension: int = 0) -> float:
    """The table "factoring-times" has the first two. The others put the reductions in order."""
    if tool == "sieve":
        return 2 ** min(size / 10 - 17, 100)
    if tool == "curves":  # For ten tries.
        return 10 ** (size / 10 - 3.6)
    return 2e-8 * dimension**4 * {"LLL": 1, "BKZ": size / 4, "sure search": 30}[tool]


def cost_terms(problem: PeriodicProblem, share: float) -> tuple[float, float, float]:
    """The gluing, the reduction and the factoring that it takes to know this share of phases."""
    n, counts = problem.length, census(problem.shape)
    power = problem.power.ravel()[1:]
    log_size = np.log2(n * power[power > 0] / 4).mean() if power.any() else 0.0  # Of |b̂|².
    missing, orbits, reducing, factoring = share * n, 0, 0.0, 0.0
    for dimension, count in sorted(counts.items()):
        enough = max(math.ceil(missing / dimension), 0)
        needed = count if dimension <= CHEAP_DIMENSION else min(count, enough)
        missing, orbits = missing - needed * dimension, orbits + needed
        misses = 2 ** np.clip(dimension / 8 - 9, 0, 99)  # Large lattices defeat LLL.
        reducing += needed * step_seconds("LLL", 0, dimension) * misses
        # Small factors come off cheaply. With four orbits to choose from, one leaves a prime.
        each = step_seconds("sieve", dimension / 2 * log_size - 20)
        factoring += needed * (min(each, 3) if count >= 4 * needed else each)
    # Flat data have very many answers on each orbit, and they pass most congruences. This can
    # be a hundred times too high. It serves to keep `auto` away from the slow ones.
    if orbits > 2 and n > 30 and power.std() < power.mean() / 3:
        return orbits * 2 ** min(orbits / 2 + n / 8 - 6, 99), reducing, factoring
    return orbits, reducing, factoring
