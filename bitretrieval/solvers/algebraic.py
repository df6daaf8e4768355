"""Exact data of any shape, by algebra: split, solve and glue.

Write c = b·b̄ for the unknown bits b. On each orbit of frequencies b becomes one algebraic integer α
with α·ᾱ known. Congruences then say which answers belong together. A prime length has one orbit
beside the frequency 0. Where there are many the dear ones are left out: with enough phases held,
RRR finds the rest.
"""

import contextlib
import itertools
import math
from collections.abc import Generator
from typing import Any

import numpy as np

from .._optional import MissingLibraryError, require_flint
from .._running import Run
from ..arguments import Integers, as_count, as_flag
from ..problems import PeriodicProblem
from ..sequences import bit_autocorrelation, canonical
from .ideals.cost import CHEAP_DIMENSION, WEIGHTS, cost_terms, step_seconds
from .ideals.equation import SMALL_DIMENSION, Equation
from .ideals.orbits import census, split
from .ideals.phases import ENOUGH, attempts
from .ideals.reduction import bkz_is_installed
from .outcome import Outcome
from .requirements import EXACT, PERIODIC
from .supervision import Stages, supervise

UNIT = "reductions"
REQUIRES = PERIODIC, EXACT

BKZ_BLOCKS = (10, 20)  # These find every generator in the table "generator".
LONGEST_LISTING = 600  # Seconds. `all_solutions` takes no time limit, so it has this one.
_FIRST_COST = 1e-3  # Seconds a frequency. Each round admits steps that cost twice as much.
_MOST_CELLS = 2**15  # Twice the largest array that has been solved.
_TOO_LARGE = "Its tables would not fit in memory."
_TOO_WEAK = "The congruences ruled out too little in {:,} nodes; use 'auto', or raise max_nodes."


def search(
    problem: PeriodicProblem, run: Run, *, gentry_szydlo: bool = False, max_nodes: int | None = None
) -> Outcome:
    """Look for generators by LLL, then BKZ if it is installed, then a way that cannot miss.

    With `gentry_szydlo`, ideals go at once to that polynomial-time step wherever it applies.
    """
    nodes = _most_nodes(problem) if max_nodes is None else as_count(max_nodes, "max_nodes")
    at_once = as_flag(gentry_szydlo, "gentry_szydlo")
    return _supervised(problem, run, stages, at_once, _blocks(), run.seed, nodes)


def solutions(problem: PeriodicProblem) -> list[Integers] | None:
    """Every solution, in canonical form and in order, or None if it cannot be sure of the list."""
    with Run(0, LONGEST_LISTING, progress=None) as run, contextlib.suppress(MissingLibraryError):
        return _supervised(problem, run, _listing, _blocks(), _most_nodes(problem)).record
    return None


def estimated_seconds(problem: PeriodicProblem, share: float = ENOUGH) -> float:
    """The time to one solution or, if `share` is 1, to all."""
    if problem.length > _MOST_CELLS:
        return math.inf
    start = 0 if _is_brief(problem) else 0.3  # Of a child process, which imports NumPy and FLINT.
    return start + float(np.dot(WEIGHTS, cost_terms(problem, share)))


def stages(
    lags: Integers,
    gentry_szydlo: bool,
    blocks: tuple[int, ...],
    seed: int = 0,
    max_nodes: float = math.inf,
) -> Generator[Outcome, None, None]:
    """What the search would report after each of its steps; the last is its verdict.

    Every allowance grows with the effort, so a poor first value delays an answer and loses none.
    """
    equations, rng = _equations(lags, gentry_szydlo, blocks), np.random.default_rng(seed)
    failures, ruled_out = 0, 0
    for effort in (2**k for k in itertools.count()):
        wanted = ENOUGH + 0.02 * (2**failures - 1)  # RRR may have failed for want of phases.
        for each in equations:
            spare = each.dimension > CHEAP_DIMENSION and _share(equations) >= wanted
            while not spare and _price(each) <= effort * _FIRST_COST:
                doing = "looking for a generator" if each.factorisation else "factoring a norm"
                yield _report(equations, f"It was {doing} in {each.dimension} dimensions.")
                each.advance()
            if each.complete and not each.generators:
                reason = f"No algebraic integer fits the frequencies of order {each.orbit.order}."
                yield _report(equations, reason, proved_infeasible=True)
                return
        failures += _share(equations) >= wanted
        solved = [each for each in equations if each.generators]
        found = sum(len(each.generators) for each in equations)
        if _share(equations) >= ENOUGH and found > ruled_out:
            decisive = solved == equations  # Then one search settles these answers for good.
            steps = max_nodes if decisive else (4 + effort) * (len(solved) + 50)
            restarts = 0 if decisive else 200 * effort // lags.size  # A large array needs none.
            for step, signs in enumerate(attempts(lags, solved, restarts, rng)):
                if signs is not None:
                    yield _report(equations, "", signs)
                    return
                if step == steps and decisive:
                    yield _report(equations, _TOO_WEAK.format(step), exhausted=True)
                    return
                if step == steps:
                    break
                yield _report(equations, "It was gluing the orbits together.")
            ruled_out = found if decisive else 0
        if not any(each.next_step for each in equations):
            proved = all(each.complete for each in equations)
            reason = "The orbits' answers do not fit together." if proved else _TOO_LARGE
            yield _report(equations, reason, proved_infeasible=proved, exhausted=True)
            return


def _listing(
    lags: Integers, blocks: tuple[int, ...], max_nodes: int
) -> Generator[Outcome, None, None]:
    """Only a search that misses nothing ends with a record: the list."""
    equations, found = _equations(lags, False, blocks), {}
    for each in equations:
        while each.next_step:
            each.advance()
            yield Outcome(None, 0)
        if not each.complete or not each.generators:
            yield Outcome(None, 0, record=[] if each.complete else None)
            return
    for node, signs in enumerate(attempts(lags, equations, 0, np.random.default_rng(0))):
        if node > max_nodes:
            return
        if signs is not None:
            found[tuple(canonical(signs).flat)] = canonical(signs)
        yield Outcome(None, node)
    yield Outcome(None, 0, record=[found[key] for key in sorted(found)])


def _equations(lags: Integers, gentry_szydlo: bool, blocks: tuple[int, ...]) -> list[Equation]:
    c = bit_autocorrelation(lags)
    return [Equation(orbit, c, gentry_szydlo, blocks) for orbit in split(lags.shape)]


def _price(equation: Equation) -> float:
    """Of its next step, in seconds a frequency."""
    if equation.next_step is None:
        return math.inf
    dimension, alone = equation.dimension, math.prod(equation.orbit.shape) - 1
    seconds = step_seconds(*equation.next_step, dimension)
    # In a large or a lone orbit the first generator is nearly always right, so the rest can wait.
    if equation.generators and dimension >= min(SMALL_DIMENSION + 1, alone):
        seconds = max(seconds, step_seconds("sure search", 0, dimension) + dimension / 20)
    return seconds / dimension


def _most_nodes(problem: PeriodicProblem) -> int:
    """Gluing that runs far past its estimate has weak congruences, as in a product of rows."""
    return 5000 + int(30 * cost_terms(problem, 1)[0])


def _blocks() -> tuple[int, ...]:
    return BKZ_BLOCKS if bkz_is_installed() else ()


def _supervised(problem: PeriodicProblem, run: Run, job: Stages, *options: Any) -> Outcome:
    require_flint()
    return supervise(_within_memory, (job, problem.lags, *options), run, brief=_is_brief(problem))


def _is_brief(problem: PeriodicProblem) -> bool:
    """Whether the lattices and norms are so small that no step needs a process of its own."""
    return problem.length <= 1024 and max(census(problem.shape)) * math.log2(problem.length) < 230


def _within_memory(job: Stages, *arguments: Any) -> Generator[Outcome, None, None]:
    try:
        yield from job(*arguments)
    except MemoryError:
        yield Outcome(None, 0, remark=_TOO_LARGE, exhausted=True)


def _share(equations: list[Equation]) -> float:
    """The share of all frequencies that lie on an orbit with some answer."""
    known = sum(each.dimension for each in equations if each.generators)
    return known / math.prod(equations[0].orbit.shape)


def _report(
    equations: list[Equation], remark: str, signs: Integers | None = None, **verdict: Any
) -> Outcome:
    work = sum(each.reductions for each in equations)
    return Outcome(signs, work, remark=remark, record=equations[-1].factorisation, **verdict)
