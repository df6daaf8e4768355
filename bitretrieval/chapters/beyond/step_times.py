"""The CPU time of each method's steps. `auto` shares out its time by the fits to this table."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np

from ... import ExactProblem, autocorrelation, random_signs, solve
from ...engine.portable import rrr as portable
from ...instances import sparse
from ...solvers import branch_and_bound, exhaustive, multiplier
from ...solvers.relaxation import Relaxation
from ...study import Experiment, Row, Scale, Task
from ...study.lazy import optimize, pd
from .families import AVERAGE, FIXED, NOISY, instance, step_seconds

# The sizes are lengths, and for "multiplier" numbers of orbits.
_SIZES = {
    "kernels": [32, 47, 64, 79, 89, 101, 128, 256, 1024],
    "portable": [47, 64, 79, 101],
    "multiplier": [20, 32, 64, 128, 256],
    "exhaustive": [25, 28],
    "backtrack": [100, 1000, 10_000, 100_000],
    "branch-and-bound": [12, 15, 18, 22, 26, 30, 34],
}
_LONGEST_NOISY_TREE = 18


def _measure(seed: int, method: str, size: int) -> Iterator[Row]:
    def row(seconds: float, name: str = method, slack: float = 0.0) -> Row:
        return {"method": name, "size": size, "slack": slack, "seconds": float(f"{seconds:.3g}")}

    problem, rng = _exact(size, seed), np.random.default_rng(seed)
    if method == "kernels":
        yield from map(row, step_seconds(problem, 8), ["rrr", "tabu"])
    elif method == "portable":
        target, lanes = portable.Target.of(problem), portable.capacity((size,))[1]
        walkers = portable.Walkers((size,), target, 0.3)
        for lane in range(lanes):
            walkers.start(lane, target, rng.uniform(-1, 1, size))
        yield row(_least_seconds(lambda: lanes * walkers.advance(64)[0]))
    elif method == "multiplier":
        n = 2 * size - 1
        walk = partial(multiplier.walk_on_orbits, _exact(n, seed), multiplier.orbits(n, n - 1))
        yield row(_least_seconds(lambda: sum(work for work, _ in walk(100, 200, rng))))
    elif method == "exhaustive":
        yield row(_least_seconds(lambda: bool(exhaustive.solutions(problem)) * 2**size / size))
    elif method == "backtrack":
        crowded = ExactProblem(autocorrelation(sparse(size, 1, seed)))
        yield row(_least_seconds(lambda: solve(crowded, method, max_nodes=30, progress=False).work))
    else:
        for family in [AVERAGE, FIXED, NOISY][: 3 if size <= _LONGEST_NOISY_TREE else 2]:
            data = instance(family, size, seed)
            tree = partial(branch_and_bound.walk, Relaxation.of(data))
            next(tree())  # Loading the kernel is no part of the time.
            seconds = _least_seconds(lambda tree=tree: bool(list(tree())), repeats=1)  # type: ignore[misc]
            yield row(seconds, slack=round(branch_and_bound.slack(data), 2))


def _exact(n: int, seed: int) -> ExactProblem:
    return ExactProblem(autocorrelation(random_signs(n, seed=seed)))


def _least_seconds(work: Callable[[], float], repeats: int = 3) -> float:
    """For one unit of the work that the call returns. Other programs can only add to a time."""
    times = []
    for _ in range(repeats):
        began, units = time.process_time(), work()
        times.append((time.process_time() - began) / units)
    return min(times)


def _plan(scale: Scale) -> list[Task]:
    return [
        Task({"method": method, "size": size}, 0.3)
        for method, sizes in _SIZES.items()
        for size in sizes[: None if scale == "full" else 1]
    ]


def fitted(table: pd.DataFrame) -> dict[str, list[float]]:
    """The constants of each method, to two digits. The fits minimise relative errors."""
    rows = dict(list(table.groupby("method")))
    degrees = {"rrr": 1, "tabu": 1, "multiplier": 2, "exhaustive": 0, "backtrack": 1}
    fits = {}
    for method, degree in degrees.items():
        design = np.vander(rows[method]["size"], degree + 1, increasing=True)
        relative = design / rows[method].seconds.to_numpy()[:, None]
        fits[method] = optimize.nnls(relative, np.ones(len(design)))[0]
    tree = rows["branch-and-bound"].assign(one=1)
    design = tree[["one", "size", "slack"]].to_numpy(float)
    fits["branch-and-bound"] = np.linalg.lstsq(design, np.log2(tree.seconds))[0]
    both = rows["portable"].merge(rows["rrr"], on="size")
    fits["portable"] = [np.exp(np.log(both.seconds_x / both.seconds_y).mean())]
    return {method: [float(f"{x:.2g}") for x in fit] for method, fit in fits.items()}


STEP_TIMES = Experiment("step-times", "The CPU time of each method's steps", _measure, _plan)
