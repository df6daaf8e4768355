"""A whole solver against the library's, for copies of the workshop from version 0.3.0."""

import time

import numpy as np

from ... import ExactProblem, autocorrelation, random_signs
from ...page import say, show
from ...page.style import new_figure
from ...projections import project_signs
from ...study.runs import trials
from .pictures import Solver


def race(solver: Solver, n: int = 31, runs: int = 40, seed: int = 0) -> None:
    """Both solve one random instance of length `n`, from `runs` random starts each."""
    problem = ExactProblem(autocorrelation(random_signs(n, seed=seed)))
    trials(problem, runs, 1, seed)  # Compiling is no part of the race.
    ours, began = trials(problem, runs, 10**6, seed), time.perf_counter()
    starts = np.random.default_rng([seed, 1]).uniform(-1, 1, (runs, n))
    paths = (solver(np.array(problem.data), start) for start in starts)
    ends = np.array([(len(p) - 1, problem.accepts(project_signs(p[-1]))) for p in paths])
    figure, axes = new_figure(height=2.8)
    for name, steps, solved, seconds in (
        ("Yours", ends[:, 0], ends[:, 1] > 0, time.perf_counter() - began),
        ("The library", ours.iterations, ours.solved, ours.seconds),
    ):
        each = 1e6 * seconds / max(steps.sum(), 1)
        say(
            f"**{name}** solved {solved.sum()} of {runs} in {steps.sum():,} steps of {each:.1f} µs."
        )
        shares = np.arange(solved.sum() + 1) / runs
        axes.step(np.append(0, np.sort(steps[solved])), shares, where="post", label=name)
    axes.set(xlabel="steps", ylabel="share of runs solved", xlim=(0, None), ylim=(0, 1.03))
    axes.legend(loc="lower right")
    show(figure, caption=f"{runs} runs each, at N = {n}.", alt="Two rising staircases.")
