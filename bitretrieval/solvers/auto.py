"""Run the methods that `rules.py` chooses from the data, in turns.

A search by RRR or its kin has no memory, so cutting it into turns costs little. Turns are counted
in work, not in seconds, which keeps the answer of a seed fixed. A complete method cannot resume,
so it has one long turn, once the others have spent about what that should cost.
"""

import itertools
import math
from collections import Counter
from collections.abc import Iterator, Mapping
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


class Turn(NamedTuple):
    method: str
    options: dict[str, Any]
    part: float = 1  # Of the time that is left, the most that it may take.


def search(problem: Problem, run: Run) -> Outcome:
    if (data := problem.periodic) is None:
        return replace(backtrack.search(problem, run), method="backtrack")
    # A precise spectrum opens the methods for exact data, though it may allow other lags too.
    forms: dict[str, PeriodicProblem] = {}
    for form in filter(None, [data.rounded, data]):
        forms |= {name: form for name, each in METHODS.items() if not unmet(each.REQUIRES, form)}
    work, taken, missing = Counter[str](), 0, []

    def tally() -> str:
        return ", ".join(f"{name} ({done:,} {METHODS[name].UNIT})" for name, done in work.items())

    def why_left_out(method: str) -> str:
        if method not in forms:
            need = unmet(METHODS[method].REQUIRES, data)
            return f"needs {'python-flint' if method in missing else need}"
        seconds = METHODS[method].estimated_seconds(forms[method])
        return f"estimated at {f'{math.ceil(seconds):,} s' if seconds < 86400 else 'over a day'}"

    for method, options, part in () if run.expired else turns(data, run, forms):
        try:
            turn = run.turn(taken, part * run.remaining)
            outcome = METHODS[method].search(forms[method], turn, **options)
        except MissingLibraryError:
            missing.append(method)
            del forms[method]
            continue
        taken, work[method] = taken + 1, work[method] + outcome.work
        if outcome.signs is not None or (
            outcome.proved_infeasible
            and (forms[method] is data or np.greater_equal(*data.lag_bounds()).all())
        ):
            done = work.pop(method)
            story = f"Auto also tried {tally()}." if work else "Auto tried nothing else."
            remark = f"{outcome.remark} {story}".strip()
            return replace(outcome, work=done, remark=remark, method=method)
        if outcome.exhausted:
            del forms[method]
        if run.expired:
            break
    left_out = ", ".join(f"{m} ({why_left_out(m)})" for m in rules.COMPLETE if m not in work)
    remark = f"It tried {tally()}." + (f" It left out {left_out}." if left_out else "")
    return Outcome(None, taken, remark=remark if work else "")


def turns(
    problem: PeriodicProblem, run: Run, forms: Mapping[str, PeriodicProblem]
) -> Iterator[Turn]:
    """The first tries; then the searches, with a break for each complete method.

    `forms` holds the methods that still have something to try, each with the problem that it gets.
    """
    data, limit = rules.Traits.of(problem), run.remaining
    for holds, method, options_for in rules.FIRST_TRIES:
        if holds(data) and method in forms:
            yield Turn(method, options_for(data), rules.SHORT_PART)

    shares = rules.shares(data)
    if not data.symmetric and not unmet(parity.REQUIRES, problem):
        del shares["multiplier"]  # It has only −1, which parity has settled.
    searches = [(*rules.SEARCHES[name](data), share) for name, share in shares.items()]
    estimates = {m: METHODS[m].estimated_seconds(forms[m]) for m in rules.COMPLETE if m in forms}
    (overrun, part), spent = rules.long_run(data, limit), 0.0
    for number in itertools.count():
        length = rules.first_turn(data) * rules.GROWTH**number
        for method, options, share in (row for row in searches if row[0] in forms):
            each = METHODS[method].iteration_seconds(problem)
            # Whole multiples of the trial keep RRR's lanes full.
            if steps := int(share * length / each / rrr.TRIAL) * rrr.TRIAL:
                yield Turn(method, options | {"max_iterations": steps})
                spent += steps * each
        for method, seconds in sorted(estimates.items(), key=lambda item: item[1]):
            late = run.remaining < limit * (1 - rules.LATEST_START)
            if (late or spent >= rules.wait(data, seconds)) and seconds < overrun * run.remaining:
                del estimates[method]
                yield Turn(method, {}, part)
