"""Every method but `auto`, which chooses among these.

Each has a `UNIT` of work, what it `REQUIRES` of a problem, and `search(problem, run, *, options…)`.
Those that `auto` weighs also have `estimated_seconds`, or `iteration_seconds`, for one core. Those
seconds come from a stored table and never from the reader's machine, so a seed keeps its answer.
"""

from typing import Any

from . import (
    algebraic,
    alternating,
    backtrack,
    branch_and_bound,
    exhaustive,
    lattice,
    linear,
    multiplier,
    parity,
    rrr,
    tabu,
)

# None of these loads Numba, FLINT or SciPy before it runs, so `import bitretrieval` stays quick.
SINGLE_METHODS: dict[str, Any] = {
    "rrr": rrr,
    "alternating": alternating,
    "parity": parity,
    "lattice": lattice,
    "algebraic": algebraic,
    "backtrack": backtrack,
    "linear": linear,
    "branch-and-bound": branch_and_bound,
    "exhaustive": exhaustive,
    "tabu": tabu,
    "multiplier": multiplier,
}
