"""The linear system that is left after guessing most of the signs."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, random_signs
from ..._running import Run
from ...instances import noisy_problem
from ...page.style import (
    COLOURS,
    GREY,
    MEASURED,
    PALE,
    SET_B,
    SOLUTION,
    draw_estimates,
    needs_background,
    new_figure,
    series,
    stems,
)
from ...solvers.linear import Split, System, guess_and_solve, sign_solutions
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, always, claim
from ...study.lazy import pd


def _measure(seed: int, n: int, noisy: bool, trials: int) -> Iterator[Row]:
    """Give the linear step a right guess, which it must complete, and a random one."""
    rng, split, run = np.random.default_rng(seed), Split(n), Run()
    recovered = singular = candidates = 0
    for _ in range(trials):
        s = random_signs(n, seed=rng)
        problem = noisy_problem(s, rng) if noisy else ExactProblem(autocorrelation(s))
        bounds = problem.lag_bounds()
        right, random = (split.system(guess, *bounds) for guess in (s, random_signs(n, seed=rng)))
        recovered += s[split.unknown].tolist() in sign_solutions(right, run)
        singular += int(np.linalg.matrix_rank(right.matrix) < len(split.unknown))
        candidates += len(list(sign_solutions(random, run)))
    sizes = {"guessed": len(split.guessed), "equations": len(split.linear_lags), "trials": trials}
    counts = {"recovered": recovered, "singular": singular, "candidates": candidates}
    yield {"n": n, "noisy": noisy} | sizes | counts


def _plan(scale: Scale) -> list[Task]:
    lengths, trials = (range(8, 49), 200) if scale == "full" else (range(11, 31, 3), 12)
    return [
        Task({"n": n, "noisy": noisy, "trials": trials}, trials * (0.005 if noisy else 0.001))
        for n in lengths
        for noisy in (False, True)
    ]


def draw_after_the_guess(table: pd.DataFrame) -> Figure:
    """How often the linear system is singular, and how many candidates a guess leaves."""
    figure, (top, bottom) = new_figure(rows=2, height=4.8, sharex=True)
    totals = table.groupby("n")[["singular", "trials"]].sum()
    for index, (thirds, name) in enumerate([(False, "guess ¾"), (True, "guess ⅔")]):
        rows = totals[(totals.index % 3 == 0) == thirds]
        shares = {n: statistics.proportion(*counts) for n, *counts in rows.itertuples()}
        draw_estimates(top, shares, name, **series(index))
    for index, (noisy, name) in enumerate([(False, "exact data"), (True, "noisy data")]):
        rows = table[table.noisy == noisy]
        look = series(index + 2)
        bottom.plot(rows.n, rows.candidates / rows.trials, ls="", label=name, **look)
    top.set(ylim=(0, 1), ylabel="share singular", title="The system left by a right guess")
    bottom.set(xlabel="length $N$", ylabel="±1 solutions, mean")
    bottom.set(title="The system left by a random guess")
    top.legend(loc="upper right", ncols=2, borderaxespad=0)
    bottom.legend(loc="upper right", ncols=2)
    return figure


def draw_guess(problem: ExactProblem, guess: int) -> Figure:
    """One guess, counted from 1, at a length that leaves two unknowns: lines in their plane."""
    split = Split(problem.length)
    solution, system = next(itertools.islice(guess_and_solve(problem, Run()), guess - 1, None))
    # The solver counts in binary, with the first sign changing fastest.
    signs = ["+−"[(guess - 1) >> k & 1] for k in split.guessed]
    figure, (row, plane) = new_figure(
        2, height=3.7, height_ratios=[1, 7], background=problem.length
    )
    for k, entry in enumerate([*signs, "$x$", "$y$"]):
        box = {"boxstyle": "square", "color": PALE, "fill": k in split.guessed}
        row.text(k, 0.5, entry, ha="center", va="center", size=13, bbox=box)
    for index, (k, (a, b), c) in enumerate(
        zip(split.linear_lags, system.matrix, system.low, strict=True)
    ):
        # Thick under thin, so that lines which coincide both show.
        look = {"color": COLOURS[index], "lw": 6 - 2.2 * index}
        ends = (c + np.array([-20j, 20j])) / complex(a, -b) if a or b else np.zeros(0)
        plane.plot(ends.real, ends.imag, **look)
        # A legend would take as long as all the rest.
        plane.plot([3.7, 4.4], [1.2 * (1 - index)] * 2, clip_on=False, **look)
        plane.text(4.8, 1.2 * (1 - index), _equation(k, a, b, c), size=10, va="center")
    plane.plot([1, 1, -1, -1], [1, -1, 1, -1], "s", color=SET_B, markersize=7)
    if solution is not None:
        plane.plot(
            *solution[split.unknown], "o", color=SOLUTION, mew=2, markersize=18, fillstyle="none"
        )
    figure.suptitle(_verdict(system, solution is not None))
    if needs_background(figure):
        row.set(xlim=(-0.6, problem.length - 0.4))
        row.axis("off")
        plane.set(
            xlim=(-3.3, 3.3), ylim=(-3.3, 3.3), xticks=[-1, 1], yticks=[-1, 1], aspect="equal"
        )
        plane.set(xlabel="$x$", ylabel="$y$", anchor="W")
    return figure


def _equation(k: int, a: int, b: int, c: int) -> str:
    terms = " + ".join(f"{factor}{name}" for factor, name in ((a, "x"), (b, "y")) if factor)
    return f"lag {k}:  {terms or 0} = {c}".replace("+ -", "- ").replace("-", "−")


def _verdict(system: System, solved: bool) -> str:
    if next(sign_solutions(system, Run()), None):
        return f"A corner fits, {'and so does lag 1: solved' if solved else 'but lag 1 does not'}"
    nearest = np.linalg.lstsq(system.matrix, system.low)[0]
    consistent = np.allclose(system.matrix @ nearest, system.low)
    return (
        "Real numbers fit, but no corner does" if consistent else "No point fits all the equations"
    )


def draw_linear_lags(n: int) -> Figure:
    """Which signs are guessed, and how many terms of each lag hold 0, 1 or 2 unknowns."""
    split = Split(n)
    unknown = np.isin(np.arange(n), split.unknown).astype(int)
    figure, (top, bottom) = new_figure(rows=2, height=3.9, height_ratios=[1, 7])
    stems(top, np.arange(n), 0, 1, np.where(unknown, MEASURED, PALE).tolist(), linewidth=240 / n)
    top.set(ylim=(0, 1), yticks=[], xticks=[0, n - 1], xlim=(-0.6, n - 0.4))
    top.set(title=f"{len(split.guessed)} signs guessed (grey), {unknown.sum()} unknown (dark)")
    top.spines[:].set_visible(False)
    lags, below = np.arange(1, n // 2 + 1), np.zeros(n // 2)
    terms = np.array([unknown + np.roll(unknown, k) for k in lags])
    kinds = [(2, COLOURS[2], "quadratic"), (1, MEASURED, "linear"), (0, PALE, "known")]
    for degree, colour, name in kinds:
        share = (terms == degree).mean(axis=1)
        stems(bottom, lags, below, below + share, colour, linewidth=240 / len(lags))
        key = {"color": colour if degree else GREY, "transform": bottom.transAxes}
        bottom.text(0.72 - 0.31 * degree, 0.9, f"■ {name}", size=10, **key)
        below = below + share
    bottom.set(xlabel="lag $k$", ylabel="share of the terms", ylim=(0, 1.18))
    bottom.set(xticks=lags[:: 1 + n // 32], xlim=(0.4, n // 2 + 0.6))
    bottom.set(title=f"{len(split.linear_lags)} lags have no quadratic term")
    return figure


GUESS_AND_SOLVE = Experiment(
    "guess-and-solve", "What is left after guessing ¾", _measure, _plan, [draw_after_the_guess]
)


@claim(
    "C1",
    "Guessing ¾ of the signs, or ⅔ when 3 divides N, leaves a linear problem for the rest.",
    checked="Counted the linear lags at every N from 8 to 48, and solved the system left by a "
    "right guess for random sequences, singular systems included.",
)
def C1(tables: Tables) -> Iterator[Finding]:
    table = tables["guess-and-solve"]
    share = np.where(table.n % 3 == 0, 2 * table.n / 3, np.ceil(3 * table.n / 4))
    enough = (table.guessed <= share) & (table.equations >= table.n - table.guessed)
    yield always("lengths with as many linear equations as unknowns", enough[~table.noisy])
    for name, rows in (("exact", table[~table.noisy]), ("noisy", table[table.noisy])):
        completed = np.arange(rows.trials.sum()) < rows.recovered.sum()
        yield always(f"a right guess is completed, {name} data", completed)
