"""Relaxed-reflect-reflect. The map is `projections.rrr_step`; the engine runs it fast."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .. import engine
from .._running import Run
from ..arguments import Integers, as_count, as_limit, as_number
from ..engine.runner import run_rounds, run_trials
from ..forecast import estimated_iterations
from ..problems import PeriodicProblem, as_periodic
from ..projections import SHARP, Softness
from ..shapes import shape_text
from .outcome import Outcome
from .requirements import PERIODIC

UNIT = "iterations"
REQUIRES = (PERIODIC,)
BETA = 0.3  # The paper's.
# No neighbouring setting is clearly better in the table "softness".
SOFT_BETA, SOFT = 0.85, Softness(ramp=0.15, blur=0.32, stretch=1.035)
# On noisy data that gains nothing. This wins in "tuned-race", and gains a little in "softness".
HALF_BETA, HALF_SOFT = 0.6, Softness(ramp=0.075, blur=0.16, stretch=1.017)
SECONDS = 0, 3.2e-9  # An iteration's fixed part, and its part a sign: the table "step-times".

_MOST_SIGNS = 2**31
# In "sparse-long", BETA often stalls beyond the first length, and always beyond the second.
_SAFE_LENGTH, _STALLING_LENGTH = 1024, 2**14
TRIAL = 16_000  # Iterations that it gets in between: a first round of the widest vector.


def search(
    problem: PeriodicProblem,
    run: Run,
    *,
    beta: float | None = None,
    max_iterations: int | None = None,
    soft: bool | Softness = False,
) -> Outcome:
    """Restart now and then, which costs a memoryless search little and escapes cycles."""
    softness, usual_beta = _as_softness(soft), SOFT_BETA if soft else BETA
    step = as_number(usual_beta if beta is None else beta, "beta", 0, 2)
    n, limit, spent = problem.length, as_limit(max_iterations, "max_iterations"), 0
    if beta is None and not soft and n > _SAFE_LENGTH and is_sparse(problem):
        if n <= _STALLING_LENGTH:
            signs, spent = run_rounds(problem, step, min(limit, TRIAL), run, softness)
            if signs is not None:
                return Outcome(signs, spent)
        step = sparse_step(n)
    signs, work = run_rounds(problem, step, limit - spent, run, softness)
    return Outcome(signs, spent + work)


def scaled_softness(scale: float) -> Softness:
    """From the true projections at 0, through those of `soft=True` at 1, and on."""
    t = as_number(scale, "softness", 0, 100, closed=True)
    return Softness(t * SOFT.ramp, t * SOFT.blur, SOFT.stretch**t) if t else SHARP


def _as_softness(soft: bool | Softness) -> Softness:
    if not isinstance(soft, Softness) and soft not in (False, True):
        raise ValueError(f"soft must be True or False, not {soft!r}")
    return soft if isinstance(soft, Softness) else SOFT if soft else SHARP


def is_sparse(problem: PeriodicProblem) -> bool:
    """Whether the rarer sign fills less than about a seventh of the places."""
    return problem.bias > 1 / 2


def sparse_step(n: int) -> float:
    """A step that suits sparse instances, to one digit. See the table "sparse-long"."""
    return float(f"{min(0.1, 3 / math.sqrt(n)):.1g}")


def iteration_seconds(problem: PeriodicProblem) -> float:
    return (SECONDS[0] + SECONDS[1] * problem.length) * engine.slowdown()


def estimated_seconds(problem: PeriodicProblem) -> float:
    """The mean time to a solution at the paper's settings, if there is one."""
    return min(max(estimated_iterations(problem), 100), 1e20) * iteration_seconds(problem)


@dataclass(frozen=True, eq=False, repr=False)
class Trials:
    """The answer of `rrr_trials`: one entry a trial, after one axis for a list of problems.

    Attributes:
        iterations: The steps until the rounded iterate first solved the problem. An unsolved
            trial holds what it spent.
        solved: Whether the trial found a solution.
        signs: The solutions, along the last axis (for arrays, the last two or three); zeros for
            an unsolved trial.
        seconds: The wall-clock time of all trials together.
    """

    iterations: Integers
    solved: NDArray[np.bool_]
    signs: Integers
    seconds: float

    def __repr__(self) -> str:
        solutions, spent = int(self.solved.sum()), int(self.iterations.sum())
        cost = f"{spent / solutions:,.0f} iterations each" if solutions else f"{spent:,} iterations"
        return (
            f"<Trials: {solutions:,} of {self.solved.size:,} solved, {cost}, {self.seconds:.3g} s>"
        )


def rrr_trials(
    problem: PeriodicProblem | Sequence[PeriodicProblem],
    trials: int,
    beta: float = BETA,
    *,
    seed: int | None = 0,
    max_iterations: int | None = 10**8,
    time_limit: float | None = None,
    workers: int | None = None,
    progress: bool | None = None,
    soft: bool | Softness = False,
) -> Trials:
    """Run RRR from independent random starts, without restarts, and count its iterations.

    Args:
        problem: A problem, or a list of problems of one shape. A list is faster than a loop
            when each has few trials.
        trials: The number of runs on each problem. Each starts uniformly in [−1, 1]^N.
        beta: The step size, between 0 and 2.
        seed: One seed gives one answer on a given machine, whatever `workers` is.
        max_iterations: Where each trial is cut off; None for nowhere.
        time_limit: Seconds after which all remaining trials are cut off.
        workers: Threads; all cores by default.
        progress: Whether long runs show progress on standard error. By default they do in a
            terminal or a notebook.
        soft: Whether to use soft projections, which do best at a `beta` near 0.85.

    Raises:
        ValueError: An argument is invalid.
    """
    given = problem if isinstance(problem, Sequence) else [problem]
    problems = [as_periodic(each) for each in given]
    if len(shapes := sorted({each.shape for each in problems})) != 1:
        found = ", ".join(map(shape_text, shapes)) or "none"
        raise ValueError(f"expected one or more problems of one shape, but got {found}")
    trials, beta = as_count(trials, "trials"), as_number(beta, "beta", 0, 2)
    total, limit = trials * len(problems), as_limit(max_iterations, "max_iterations")
    if total * (n := problems[0].length) > _MOST_SIGNS:
        raise ValueError(
            f"the signs of {total:,} trials at N = {n:,} would take over 16 GiB; "
            "split the trials over several calls with different seeds"
        )
    with Run(seed, time_limit, workers, progress, "trials", total) as run:
        iterations, solved, signs = run_trials(
            problems, trials, beta, limit, run, _as_softness(soft)
        )
    which = slice(None) if given is problem else 0
    return Trials(iterations[which], solved[which], signs[which], run.seconds)
