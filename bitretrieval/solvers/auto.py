"""Run the methods that `rules.py` chooses from the data, in turns.

A search by RRR or its kin has no memory, so cutting it into turns costs little. Turns are counted
in work, not in seconds, which keeps the answer of a seed fixed. A complete method cannot resume,
so it has one long turn, once the others have spent about what that should cost.

The numbers here are a policy, not a fit: they bound what a wrong estimate can waste.
"""

import itertools
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from .._optional import MissingLibraryError
from .._running import Run
from ..problems import PeriodicProblem, Problem
from . import backtrack, parity, rrr, rules
from .methods import SINGLE_METHODS as METHODS
from .outcome import Outcome
from .requirements import unmet

UNIT = "turns"
REQUIRES = ()

_FIRST_SECONDS = 0.002, 0.03  # Within this range, the first turn is a sixth of RRR's estimate.
_GROWTH = 1.6  # So the last turns overshoot by a bounded factor, and there are few of them.


class Turn(NamedTuple):
    method: str
    options: dict[str, Any]
    part: float = 1  # Of the time that is left, the most that it may take.


def search(problem: Problem, run: Run) -> Outcome:
    if (data := problem.periodic) is None:
        return replace(backtrack.search(problem, run), method="backtrack")
    # A precise spectrum opens the methods for exact data, though it may allow other lags too.
    posed: dict[str, PeriodicProblem] = {}
    for form in filter(None, [data.rounded, data]):
        posed |= {name: form for name, each in METHODS.items() if not unmet(each.REQUIRES, form)}
    work, taken = Counter[str](), 0

    def tally() -> str:
        return ", ".join(f"{name} ({done:,} {METHODS[name].UNIT})" for name, done in work.items())

    for method, options, part in () if run.expired else turns(data, run, posed):
        if method not in posed:
            continue
        try:
            turn = run.turn(taken, part * run.remaining)
            outcome = METHODS[method].search(posed[method], turn, **options)
        except MissingLibraryError:
            continue
        taken, work[method] = taken + 1, work[method] + outcome.work
        if outcome.signs is not None or (
            outcome.proved_infeasible and (posed[method] is data or _pins_every_lag(data))
        ):
            done = work.pop(method)
            story = f"Auto also tried {tally()}." if work else "Auto tried nothing else."
            remark = f"{outcome.remark} {story}".strip()
            return replace(outcome, work=done, remark=remark, method=method)
        if outcome.exhausted:
            del posed[method]
        if run.expired:
            break
    return Outcome(None, taken, remark=f"It tried {tally()}." if work else "")


def turns(problem: PeriodicProblem, run: Run, posed: dict[str, PeriodicProblem]) -> Iterator[Turn]:
    """The first tries; then the searches, with a break for each complete method.

    `posed` holds the methods that still have something to try, each with the problem that it gets.
    """
    data, limit = rules.Traits.of(problem), run.remaining
    for holds, method, options_for in rules.FIRST_TRIES:
        if holds(data):
            yield Turn(method, options_for(data), 1 / 2)
    if not data.symmetric and not unmet(parity.REQUIRES, problem):
        del posed["multiplier"]  # It has only −1, which parity has settled.

    searches = [(*rules.SEARCHES[name](data), share) for name, share in rules.shares(data).items()]
    estimates = {m: METHODS[m].estimated_seconds(posed[m]) for m in rules.COMPLETE if m in posed}
    # If RRR should finish at once, or never, a complete method is the better use of the time.
    hopeless = data.rrr_seconds > 30 * limit and not data.symmetric
    overrun, part = (5, 0.9) if hopeless or data.rrr_seconds < limit / 30 else (1, 1 / 2)
    first, spent = np.clip(data.rrr_seconds / 6, *_FIRST_SECONDS), 0.0
    for number in itertools.count():
        for method, options, share in (row for row in searches if row[0] in posed):
            each = METHODS[method].iteration_seconds(problem)
            # Whole multiples of the trial keep RRR's lanes full.
            if steps := int(share * first * _GROWTH**number / each / rrr.TRIAL) * rrr.TRIAL:
                yield Turn(method, options | {"max_iterations": steps})
                spent += steps * each
        for method, seconds in sorted(estimates.items(), key=lambda item: item[1]):
            due = spent >= _wait(seconds, data.rrr_seconds) or run.remaining < limit * 3 / 4
            if due and seconds < overrun * run.remaining:
                del estimates[method]
                yield Turn(method, {}, part)


def _wait(seconds: float, rrr_seconds: float) -> float:
    """How long the searches go first: briefly if RRR is far slower, or should long be done."""
    wait = min(3 * seconds**2 / rrr_seconds, 30 * rrr_seconds)
    return min(max(wait, seconds / 8), 2 * seconds)


def _pins_every_lag(problem: PeriodicProblem) -> bool:
    low, high = problem.lag_bounds()
    return bool((low >= high).all())
