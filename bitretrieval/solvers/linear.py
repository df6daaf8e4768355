"""`paper.solve_by_guessing` for any bounds on the lags, with linear programming and a deadline."""

from collections.abc import Iterator

import numpy as np

from .._running import Run
from ..arguments import Integers, as_limit
from ..paper.convex import System, guesses, linear_part, linear_system, substitute
from ..problems import PeriodicProblem
from .outcome import Outcome
from .requirements import PERIODIC, SEQUENCE, at_most

UNIT = "guesses"
REQUIRES = PERIODIC, SEQUENCE, at_most(256)  # Beyond that, an elimination can overrun a time limit.


class Split:
    """Which positions of a sequence are guessed, and which lags that makes linear."""

    system = staticmethod(linear_system)

    def __init__(self, n: int) -> None:
        self.unknown, self.linear_lags = linear_part(n)
        self.guessed = np.delete(np.arange(n), self.unknown)


def search(problem: PeriodicProblem, run: Run, *, max_guesses: int | None = None) -> Outcome:
    limit, work = as_limit(max_guesses, "max_guesses"), 0
    for work, (signs, _) in enumerate(guess_and_solve(problem, run), start=1):
        if work > limit:
            return Outcome(None, limit, remark="It reached max_guesses.")
        if signs is not None or run.expired:  # A guess that was cut short proves nothing.
            return Outcome(signs, work)
        run.report(work)
    return Outcome(None, work, proved_infeasible=True)


def guess_and_solve(problem: PeriodicProblem, run: Run) -> Iterator[tuple[Integers | None, System]]:
    """For each guess, the solution that it leads to or None, and its linear system."""
    for signs, system in guesses(*problem.lag_bounds()):
        for rest in sign_solutions(system, run):
            signs[linear_part(problem.length)[0]] = rest
            if problem.accepts(signs):  # The quadratic lags must fit as well.
                yield signs, system
                break
        else:
            yield None, system


def sign_solutions(system: System, run: Run) -> Iterator[list[int]]:
    """Every ±1 solution of a system, even a singular one, until the run expires."""
    for x in substitute(system):
        if run.expired or (not x and (system.low != system.high).any() and misses_cube(system)):
            return
        if len(x) == system.matrix.shape[1]:
            yield list(x)


def misses_cube(system: System) -> bool:
    """Whether linear programming proves that no real x with all |x[k]| ≤ 1 meets the conditions."""
    from scipy.optimize import linprog  # Slow to import, and exact data never need it.

    rows = np.vstack([system.matrix, -system.matrix])
    limits = np.concatenate([system.high, -system.low])
    count = rows.shape[1]
    least_violation = linprog(
        c=[0] * count + [1],
        A_ub=np.column_stack([rows, -np.ones(len(rows))]),
        b_ub=limits,
        bounds=[(-1, 1)] * count + [(0, None)],
    )
    if not least_violation.success:
        return False
    # The dual weights sum the rows to one impossible inequality. Check that in integers.
    weights = np.rint(np.clip(-least_violation.ineqlin.marginals, 0, 1) * 2**30).astype(np.int64)
    return bool(-np.abs(weights @ rows).sum() > weights @ limits)
