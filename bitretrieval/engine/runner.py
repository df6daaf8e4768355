"""Keep RRR's lanes busy on every core: with independent trials, or with restarts on one problem."""

from collections.abc import Iterator, Sequence
from itertools import chain, starmap
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._running import Run
from ..arguments import Integers, Vector
from ..problems import PeriodicProblem, hardness
from ..projections import SHARP, Softness
from . import load
from .pool import WorkerPool
from .rounds import Round, play_rounds, schedule

_FIRST_ROUND = 1000  # Steps a walker: enough to hide the set-up. Later rounds grow.
_Trial = tuple[int, int]  # Which problem, and which of its trials.


def run_trials(
    problems: Sequence[PeriodicProblem],
    trials: int,
    beta: float,
    limit: int,
    run: Run,
    softness: Softness = SHARP,
) -> tuple[Integers, NDArray[np.bool_], Integers]:
    """The iterations, success and signs of each trial of each problem.

    A lane that finishes takes the next trial from the queue, whichever problem that is for.
    """
    engine, shape = load("rrr"), problems[0].shape
    iterations = np.zeros((len(problems), trials), dtype=np.int64)
    solved, signs = iterations > 0, np.zeros(iterations.shape + shape, dtype=np.int64)
    if not engine.prepare(shape, run):
        return iterations, solved, signs
    lanes, _, threads = engine.capacity(shape)
    queue = _trial_queue(engine, problems, trials, run, softness)
    like = engine.Target.of(problems[0])
    ended: list[_Trial] = []
    pool = WorkerPool(run, min(threads, -(-iterations.size // lanes)), done=ended.__len__)

    def job() -> None:
        walkers, clock = engine.Walkers(shape, like, beta, softness), 0
        running: dict[int, tuple[_Trial, int]] = {}  # Each lane's trial and start time.

        def begin(lane: int) -> None:
            with pool.lock:
                trial, *start = next(queue, [None]) if pool.working else [None]
            if trial is not None:
                walkers.start(lane, *start)
                running[lane] = trial, clock

        for lane in range(lanes):
            begin(lane)
        while running and pool.working:
            _, oldest = next(iter(running.values()))
            taken, passed = walkers.advance(oldest + limit - clock)
            clock += taken
            for lane, (trial, began) in list(running.items()):
                for steps_ago, found in passed.get(lane, ()):
                    if pool.working and problems[trial[0]].accepts(found):
                        solved[trial], signs[trial], began = True, found, began + steps_ago
                        break
                else:
                    if clock - began < limit:
                        continue
                iterations[trial] = clock - began
                ended.append(running.pop(lane)[0])
                walkers.stop(lane)
                begin(lane)
        for trial, began in running.values():
            iterations[trial] = clock - began

    pool.work(job)
    return iterations, solved, signs


def _trial_queue(
    engine: Any, problems: Sequence[PeriodicProblem], trials: int, run: Run, softness: Softness
) -> Iterator[tuple[_Trial, Any, Vector]]:
    """Each trial with its target and start. The hardest come first, so short ones fill the gaps."""
    ease = [0 if run.expired else -hardness(problem) for problem in problems]
    for which in sorted(range(len(problems)), key=ease.__getitem__):
        target, rng = engine.Target.of(problems[which], softness), run.generator(which)
        for number in range(trials):
            yield (which, number), target, rng.uniform(-1, 1, problems[which].length)


def run_rounds(
    problem: PeriodicProblem, beta: float, limit: int, run: Run, softness: Softness
) -> tuple[Integers | None, int]:
    """A solution, if one is found, and the iterations spent. Each round has new walkers."""
    engine, n, shape = load("rrr"), problem.length, problem.shape
    if not engine.prepare(shape, run):
        return None, 0
    target, (_, most_lanes, threads) = engine.Target.of(problem, softness), engine.capacity(shape)
    # Sparse data move x too slowly to forget a large start.
    reach = np.sqrt(np.clip(1 - problem.bias, 1 / n, 1))

    def play(number: int, lanes: int, steps: int) -> Round:
        walkers, rng = engine.Walkers(shape, target, beta, softness), run.generator(number)
        for lane in range(lanes):
            walkers.start(lane, target, rng.uniform(-reach, reach, n))
        while steps:
            taken, passed = walkers.advance(steps)
            steps -= taken
            yield lanes * taken, None
            for _, signs in chain(*passed.values()):
                yield 0, signs if problem.accepts(signs) else None

    return play_rounds(starmap(play, schedule(limit, most_lanes, _FIRST_ROUND)), run, threads)
