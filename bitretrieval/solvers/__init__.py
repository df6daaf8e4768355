"""One file a method, and `solve`, which runs any of them. `methods.py` says what each has."""

import inspect
from typing import Any

from .._running import Run
from ..forecast import estimated_iterations, why_unreliable
from ..problems import PeriodicProblem, Problem
from . import auto
from .complete import searched_form
from .methods import SINGLE_METHODS
from .outcome import Result, Status
from .requirements import unmet

METHODS: dict[str, Any] = {"auto": auto, **SINGLE_METHODS}

_MOST_ITERATIONS = 1e12  # No measurement comes near, so a larger forecast would be an invention.
_SMALL_CIRCLE = 24  # Up to here backtracking settles any circle at once, even an impossible one.


def solve(
    problem: Problem,
    method: str = "rrr",
    *,
    seed: int | None = 0,
    time_limit: float | None = 60,
    workers: int | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Result:
    """Search for a ±1 sequence that the problem accepts.

    Args:
        problem: The data, as an `ExactProblem` or any other of the problems.
        method: The algorithm. "auto" chooses from the data, and is the one to start with.
        seed: One seed gives one answer on a given machine, whatever `workers` is, unless the
            time limit cuts a search short. None draws a fresh seed.
        time_limit: Seconds after which to give up; None for no limit. The step under way is
            finished first, which can take two seconds at N = 10⁶. Compiling does not count.
        workers: Threads, for the methods that use them; by default one a usable core.
        progress: Whether long runs show progress on standard error. By default they do in a
            terminal or a notebook.
        **options: The method's own, such as `beta` and `max_iterations` for "rrr".

    Raises:
        ValueError: An argument is invalid, or the method does not apply to the problem.
        ImportError: The method needs python-flint, which is not installed.
    """
    if not isinstance(method, str) or method not in METHODS:
        raise ValueError(f"unknown method {method!r}; choose from {', '.join(METHODS)}")
    form, notice = searched_form(problem), ""
    if not options and _left_to_backtracking(problem, method):
        method, notice = "backtrack", f"It took the place of {method}, which suits other data."
    module = METHODS[method]
    if need := unmet(module.REQUIRES, form):
        asked = f"method {method!r}" + (f" with {', '.join(options)}" if options else "")
        raise ValueError(f"{asked} does not apply to {problem!r}: it needs {need}; use 'auto'")
    _check_options(method, options)
    with Run(seed, time_limit, workers, progress, module.UNIT) as run:
        outcome = module.search(form, run, **options)
    seconds, method = run.seconds, outcome.method or method
    unit = METHODS[method].UNIT

    spent = f"{outcome.work:,} {unit} and {seconds:.3g} s"
    status: Status
    if outcome.signs is not None:
        if not problem.accepts(outcome.signs):
            raise RuntimeError(f"{method} returned a sequence that fails the test: this is a bug")
        status, message = "solved", f"Solved by {method} in {spent}."
    elif outcome.proved_infeasible and problem.doubt:
        status, message = "gave_up", f"{method} ruled out the data as read. {problem.doubt}"
    elif outcome.proved_infeasible:
        status, message = "infeasible", f"No solution exists, as {method} proved in {spent}."
    else:
        status, message = "gave_up", f"Gave up after {spent} of {method}."
    sentences = [message, notice, outcome.remark]
    if status == "gave_up" and problem.periodic and not outcome.proved_infeasible:
        sentences.append(expected_cost(problem.periodic))
        if method == "rrr":
            sentences.append(
                'The method "auto" may find a shortcut, or prove that there is no solution.'
            )
    message = " ".join(filter(None, sentences))
    return Result(
        status, outcome.signs, outcome.work, unit, seconds, method, message, outcome.record
    )


def expected_cost(problem: PeriodicProblem) -> str:
    """A sentence on RRR's iteration count. It has a number only where the forecast holds."""
    if (iterations := estimated_iterations(problem)) > _MOST_ITERATIONS:
        return "Data like these are usually far beyond RRR's reach."
    if reason := why_unreliable(problem, iterations):
        return f"RRR's cost cannot be forecast for {reason}."
    digit, power = f"{iterations:.0e}".split("e")
    count = f"{digit}×10^{int(power)}"
    return f"On data like these RRR needs roughly {count} iterations if a solution exists."


def _left_to_backtracking(problem: Problem, method: str) -> bool:
    """The default method must answer for every problem, and so must the one that tries it all."""
    if problem.periodic is None:
        return method in ("rrr", "exhaustive")
    # While a circle's distances leave half of its places free, backtracking hardly errs.
    easy = problem.length <= _SMALL_CIRCLE or 4 * problem.data.size <= problem.length
    return method == "rrr" and problem.periodic is not problem and easy


def _check_options(method: str, options: dict[str, Any]) -> None:
    parameters = inspect.signature(METHODS[method].search).parameters.values()
    known = [each.name for each in parameters if each.kind is each.KEYWORD_ONLY]
    for name in options:
        if name not in known:
            offer = f"it takes {', '.join(known)}" if known else "it takes none"
            raise ValueError(f"method {method!r} has no option {name!r}; {offer}")
