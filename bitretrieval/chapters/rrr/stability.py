"""Where the iterations come to rest: stalls, the pull of a solution, and cycles."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import legendre, random_signs
from ...arguments import Vector
from ...page.style import GAP, MEASURED, SOLUTION, WRONG, needs_background, new_figure, paper_curve
from ...projections import Magnitudes, rrr_trajectory
from ...solvers.alternating import descend
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, always, at_most, claim, near
from ...study.runs import hadamard_problem, trials


def gaps_near_solution(beta: float, steps: int, n: int = 43, seed: int = 0) -> Vector:
    """‖p_A − p_B‖ at each step of RRR, started a small nudge away from a solution."""
    start = legendre(n) + 1e-3 * np.random.default_rng(seed).standard_normal(n)
    return np.abs(rrr_trajectory(hadamard_problem(n), start, beta, 0, linger=steps).gaps)


def _measure_stalls(seed: int, n: int, starts: int) -> Iterator[Row]:
    project_a, rng = Magnitudes.of(hadamard_problem(n)).project, np.random.default_rng(seed)
    for _ in range(starts):
        path = descend(random_signs(n, seed=rng).astype(float), project_a)
        yield {"n": n, "steps": len(path) - 2, "flips": (path[-1] != path[0]).sum()}


def _plan_stalls(scale: Scale) -> list[Task]:
    starts = 500 if scale == "full" else 100
    return [Task({"n": n, "starts": starts}, 0.2) for n in (43, 103, 211, 419, 1019)]


def _measure_attraction(seed: int, beta: float, starts: int) -> Iterator[Row]:
    for start in range(starts):
        gaps = gaps_near_solution(beta, 300, seed=seed + start)
        closer = {"attracted": gaps[10] < gaps[0], "settled": gaps[-1] < gaps[0]}
        yield {"beta": beta, "rate": round(gaps[3] / gaps[2], 4)} | closer


def _plan_attraction(scale: Scale) -> list[Task]:
    betas = (-0.3, -0.05, 0.05, 0.3, 0.7, 1.3, 1.7, 1.95, 2.05, 2.3)
    return [Task({"beta": beta, "starts": 40 if scale == "full" else 4}, 0.4) for beta in betas]


def _measure_cycles(seed: int, n: int, count: int, cap: int) -> Iterator[Row]:
    runs = trials(hadamard_problem(n), count, cap, seed)
    longest = runs.iterations[runs.solved].max()
    yield {"n": n, "runs": count, "cap": cap, "trapped": (~runs.solved).sum(), "longest": longest}


def _plan_cycles(scale: Scale) -> list[Task]:
    count = 50_000 if scale == "full" else 500
    return [Task({"n": 23, "count": count, "cap": 200_000}, 1e-4 * count)]


def draw_stalling(n: int = 211, starts: int = 12) -> Figure:
    """How far the signs are from the torus after each round of alternating projections."""
    project_a = Magnitudes.of(hadamard_problem(n)).project
    figure, axes = new_figure(height=3.2)
    for seed in range(starts):
        path = np.array(descend(random_signs(n, seed=seed).astype(float), project_a)[:-1])
        distances = np.linalg.norm(project_a(path) - path, axis=1)
        look = {
            "color": MEASURED,
            "linewidth": 1,
            "mfc": WRONG,
            "mec": WRONG,
            "markevery": [len(path) - 1],
        }
        label = None if seed else "stalled for good"
        axes.plot(np.pad(distances, (0, 6), "edge"), "X-", label=label, **look)
    axes.axhline(0, color=SOLUTION, label="a solution")
    axes.set(xlim=(0, 6), xlabel="round", ylabel="distance from the signs to $A$")
    axes.legend(loc="lower right", borderaxespad=1.5)
    return figure


def draw_attraction(beta: float, steps: int = 60, seed: int = 0) -> Figure:
    """The gap after a small nudge away from a solution, against the linear theory."""
    gaps, t = gaps_near_solution(beta, steps, seed=seed), np.arange(steps)
    figure, axes = new_figure(background=steps)
    axes.plot(gaps, "o", color=GAP, markersize=4, label="RRR at $N = 43$")
    paper_curve(axes, t, gaps[0] * abs(1 - beta) ** t, label=r"theory: $|1 - \beta|^t$")
    axes.set_title(f"At first, a step multiplies the gap by {gaps[2] / gaps[1]:.2f}")
    if needs_background(figure):
        axes.set(xlabel="step $t$", ylabel=r"gap $\Vert p_A - p_B \Vert$")
        axes.set(yscale="log", ylim=(1e-12, 1e2), xlim=(-1, steps))
        figure.legend(loc="outside upper center", ncols=2)
    return figure


STALLS = Experiment("stalls", "Alternating projections", _measure_stalls, _plan_stalls)
ATTRACTION = Experiment("attraction", "RRR near a solution", _measure_attraction, _plan_attraction)
CYCLES = Experiment("cycles", "RRR runs that never end", _measure_cycles, _plan_cycles)


@claim(
    "R3",
    "Alternating projections stall within a few steps, about N/30 flips from their start.",
    checked="500 random starts on each of five Hadamard instances, N = 43 to 1,019.",
)
def R3(tables: Tables) -> Iterator[Finding]:
    table = tables[STALLS.name]
    yield at_most("steps until the stall", statistics.mean(table.steps), 10, paper="a few")
    distance = statistics.mean(table.flips / table.n).map(lambda share: 1 / share)
    yield near("N over the flips made", distance, 30, rel=0.15)


@claim(
    "R4",
    "A solution attracts RRR exactly when 0 < β < 2.",
    checked="The first ten steps from 40 small nudges of the Legendre sequence of length 43, "
    "at each of ten β from −0.3 to 2.3. The claim is about iterates close to the solution, and "
    "holds only there: at β a little above 2 the iterate is driven off, but later settles "
    "farther away, where the curvature of the torus shortens its steps.",
)
def R4(tables: Tables) -> Iterator[Finding]:
    table = tables[ATTRACTION.name]
    inside = table.beta.between(0, 2)
    yield always("the gap shrinks for 0 < β < 2", table.attracted[inside])
    yield always("the gap grows for other β", ~table.attracted[~inside])
    yield always("its factor a step is |1 − β|", abs(table.rate - abs(1 - table.beta)) < 0.01)


@claim(
    "R5",
    "On the Hadamard instance of length 23, under one run in 1,000 ends in a cycle.",
    checked="50,000 runs. Any run still going after 200,000 iterations, about 100 times "
    "the mean, counts as trapped.",
)
def R5(tables: Tables) -> Iterator[Finding]:
    table = tables[CYCLES.name]
    share = statistics.proportion(table.trapped.sum(), table.runs.sum())
    yield at_most("share of runs that never end", share, 1e-3)
