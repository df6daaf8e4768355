"""A search with restarts is a series of rounds, each with new walkers."""

import itertools
from collections.abc import Iterator

from .._running import Run
from ..arguments import Integers
from .pool import WorkerPool

# One attempt at a problem. Every few milliseconds it yields its new work, and a solution or None.
Round = Iterator[tuple[int, Integers | None]]
# For each lane with signs worth testing, how many steps ago it had them, and they: earliest first.
Candidates = dict[int, list[tuple[int, Integers]]]


def schedule(limit: int, most_walkers: int, first_steps: int) -> Iterator[tuple[int, int, int]]:
    """The number, walkers and steps of ever longer rounds, which add up to `limit` iterations."""
    for number in itertools.count():
        # A small budget is better spent on a few walkers than spread over all of them.
        walkers = min(most_walkers, -(-limit // first_steps))
        if walkers == 0:
            return
        steps = min(first_steps * (number + 1), limit // walkers)
        limit -= walkers * steps
        yield number, walkers, steps


def play_rounds(
    rounds: Iterator[Round], run: Run, most_threads: int = 1
) -> tuple[Integers | None, int]:
    """A solution, if any round finds one, and the work spent.

    The earliest round with a solution wins, and later ones do not count, so the answer does not
    depend on the number of threads.
    """
    spent: list[int] = []
    found: dict[int, Integers] = {}
    pool = WorkerPool(run, most_threads, done=lambda: sum(spent))

    def job() -> None:
        while pool.working:
            with pool.lock:
                if found or (attempt := next(rounds, None)) is None:
                    return
                number = len(spent)
                spent.append(0)
            for work, signs in attempt:
                spent[number] += work
                if signs is not None:
                    found[number] = signs
                if (found and min(found.copy()) <= number) or not pool.working:
                    return

    pool.work(job)
    winner = min(found, default=len(spent))
    return found.get(winner), sum(spent[: winner + 1])
