"""One run of RRR, from its start to its solution."""

import functools
from itertools import islice

import numpy as np
from matplotlib.figure import Figure

from ... import paper
from ...arguments import Vector
from ...page.style import (
    GAP,
    INK,
    SIGNS,
    SOLUTION,
    WRONG,
    needs_background,
    new_figure,
    plain_ticks,
    stems,
)
from .stripes import Stripes

MOST_STEPS = 2000
_BEFORE, _AFTER = 120, 40
_BATCH = 100  # Testing the signs one step at a time would cost more than the steps.


@functools.lru_cache(maxsize=32)
def _run(beta: float, n: int, delta: float, seed: int) -> tuple[Vector, int | None]:
    """The iterates, and the first step whose signs are a solution."""
    a = paper.autocorrelation(paper.random_signs(n, delta, seed + 1))
    radii, start = paper.torus_radii(a), np.random.default_rng(seed).uniform(-1, 1, n)
    path = paper.rrr_path(start, functools.partial(paper.project_torus, radii=radii), beta)
    iterates: list[Vector] = []
    for first in range(0, MOST_STEPS, _BATCH):
        iterates += islice(path, _BATCH)
        signs = paper.project_signs(np.array(iterates[first:]))
        misfit = abs(abs(np.fft.rfft(signs, norm="ortho")) - radii).max(axis=1)
        for k in np.flatnonzero(misfit < 1e-4).tolist():
            if paper.fits(signs[k], a):
                iterates += islice(path, _AFTER)
                return np.array(iterates[: first + k + _AFTER + 1]), first + k
    return np.array([*iterates, next(path)]), None


def draw_whole_run(beta: float, n: int, delta: float, seed: int = 0) -> Figure:
    """One run on a random instance: its gap from start to finish, and its last iterates."""
    iterates, solved_at = _run(beta, n, delta, seed)
    end = MOST_STEPS if solved_at is None else solved_at
    gaps = np.linalg.norm(np.diff(iterates, axis=0), axis=1) / beta

    figure, (gap, entries) = new_figure(2, height=4.2, height_ratios=[2, 3])
    gap.plot(np.arange(len(gaps)) + 1, gaps / np.sqrt(n), color=GAP, linewidth=0.9)
    first, stripes = max(end - _BEFORE, 0), Stripes(_BEFORE + 1 + _AFTER)
    stripes.set_iterates(iterates[first:], first - (end - _BEFORE))
    entries.add_artist(stripes)
    if solved_at is None:
        gap.set_title(f"Not solved in {end:,} steps", color=WRONG)
    else:
        # A short run can cross a solution's cell on its way, and be carried out again.
        solution, last = paper.project_signs(iterates[[end, -1]])
        left = "" if np.array_equal(solution, last) else ", but x then moved on"
        gap.set_title(f"Solved at step {end:,}{left}", color=INK)
        gap.plot(max(end, 1), 1.1, "v", color=SOLUTION, markersize=9)
        entries.plot([0, 0], [0, 1], color=SOLUTION, zorder=3)
        edges, colours = np.linspace(0, 1, n + 1), SIGNS((solution + 1) / 2)
        stems(entries, _AFTER + 6, edges[:-1], edges[1:], colours, linewidth=12, clip_on=False)
    if needs_background(figure):
        gap.set(xscale="log", xlim=(1, 1.1 * MOST_STEPS), ylim=(0, 1.2))
        gap.set(xlabel="step", ylabel="gap ÷ √N")
        plain_ticks(gap.xaxis, [1, 10, 100, 1000])
        entries.set(xlim=(-_BEFORE - 0.5, _AFTER + 0.5), ylim=(0, 1), yticks=[])
        entries.set(xlabel="steps before and after the end of the search", ylabel="entries of x")
        entries.text(_AFTER + 10, 0.5, "solution", color=SOLUTION, rotation=90, va="center")
    return figure
