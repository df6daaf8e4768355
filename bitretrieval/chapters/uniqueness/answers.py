"""The answers that RRR gives to one instance, each laid against the planted sequence."""

import functools

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, NoisyProblem, add_noise, autocorrelation, random_signs
from ...arguments import Integers
from ...page.style import INK, SIGNS, new_figure
from ...study.runs import trials

_RUNS, _CAP = 8, 12_000


def aligned(signs: Integers, planted: Integers) -> Integers:
    """The shift, reversal or negation of `signs` that differs least from `planted`."""
    k = np.arange(len(signs))
    shifts = signs[(k[:, None] + k) % len(k)]  # `orbit` would spend half of the frame in sorting.
    forms = np.concatenate([shifts, -shifts, shifts[:, ::-1], -shifts[:, ::-1]])
    closest: Integers = forms[np.argmax(forms @ planted)]
    return closest


@functools.lru_cache(maxsize=256)
def _answers(n: int, data: str, seed: int) -> Integers:
    """The planted sequence, and the answers of the runs that finish, the nearest first."""
    planted = random_signs(n, seed=seed)
    a = autocorrelation(planted)
    problem = NoisyProblem(add_noise(a, seed + 100)) if data == "noisy" else ExactProblem(a)
    runs = trials(problem, _RUNS, _CAP, seed=0)
    answers = [aligned(signs, planted) for signs in runs.signs[runs.solved]]
    return np.array([planted, *sorted(answers, key=lambda signs: -signs @ planted)])


def draw_answers(n: int, data: str, seed: int = 1) -> Figure:
    """The planted sequence, and below it the answer of each run, with a dot where they differ."""
    rows = _answers(n, data, seed)
    planted, *answers = rows
    differs = rows != planted
    figure, axes = new_figure(height=3)
    axes.imshow(rows, cmap=SIGNS, vmin=-1.6, vmax=1.6, aspect="auto")
    axes.hlines(np.arange(len(rows)) + 0.5, -0.5, n - 0.5, "white", lw=[7] + [2] * len(answers))
    axes.plot(*np.nonzero(differs.T), "o", color=INK, markersize=3)
    axes.set_yticks(range(len(rows)), ["planted", *(f"{k} differ" for k in differs.sum(1)[1:])])
    title = f"{differs.any(axis=1).sum()} of {len(answers)} answers are rivals"
    if len(answers) < _RUNS:
        title += f" ({_RUNS - len(answers)} cut off)"
    axes.set(xlabel="position $k$", title=title, xticks=range(0, n, 10), ylim=(_RUNS + 0.5, -0.5))
    return figure
