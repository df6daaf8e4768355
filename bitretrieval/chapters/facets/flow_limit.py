"""RRR in the flow limit β → 0: long runs, and the flow round one facet (Figure 12)."""

import functools
import itertools
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from matplotlib.figure import Figure

from ...arguments import Integers, Vector
from ...instances import flat_lags
from ...page.style import (
    COLOURS,
    GAP,
    GREY,
    INK,
    ITERATE,
    MEASURED,
    PALE,
    SET_A,
    SET_B,
    needs_background,
    new_figure,
)
from ...paper import rrr_path
from ...projections import Magnitudes, project_signs, rrr_step
from ...sequences import power_from_lags

# A pinned component stays within this many β of zero: a step or two.
PINNED = 3
PAPER_LENGTH = 41
_DURATION = 12


def flat_torus(n: int) -> Magnitudes:
    """The torus of a[k] = −1. Unless N ≡ 3 mod 4 it holds no solution, so RRR runs for ever."""
    return Magnitudes.torus(power_from_lags(flat_lags(n)))


def flow(
    torus: Magnitudes, beta: float, walkers: int, settle: float, seed: int
) -> Iterator[Vector]:
    """The iterates of independent walkers, one a row, from the time `settle` = β × steps on."""
    x = np.random.default_rng(seed).uniform(-1, 1, (walkers, torus.length))
    path = rrr_path(x, torus.project, beta)
    return (x for step, x in enumerate(path) if step * beta >= settle)


def record(
    n: int, beta: float, walkers: int, duration: float, settle: float = 20, seed: int = 0
) -> Vector:
    """Runs on the flat torus, indexed by time, walker and component; at most 2,000 snapshots."""
    steps = round(duration / beta)
    iterates = flow(flat_torus(n), beta, walkers, settle, seed)
    return np.array(list(itertools.islice(iterates, 0, steps, -(-steps // 2000))))


@dataclass(frozen=True)
class Facet:
    """A facet on which a real run was caught. Its `point` is zero at the two indices `pair`."""

    torus: Magnitudes
    point: Vector
    pair: Integers

    def velocity(self, offsets: Vector) -> Vector:
        """The pair's part of p_A − p_B, at points moved off the facet by `offsets` (last axis)."""
        x = np.tile(self.point, (*offsets.shape[:-1], 1))
        x[..., self.pair] = offsets
        return (rrr_step(x, self.torus.project, project_signs, 1) - x)[..., self.pair]

    def paths(self, offsets: Vector, beta: float, duration: float) -> Vector:
        """RRR's steps from `offsets` in the plane of the pair, with all else held still."""
        points = [offsets]
        for _ in range(round(duration / beta)):
            points.append(points[-1] + beta * self.velocity(points[-1]))
        return np.array(points)


@functools.lru_cache(maxsize=8)
def find_facet(n: int = 13, beta: float = 0.002, seed: int = 0) -> Facet:
    """The codimension-2 facet on which a run on the flat torus stays longest."""
    torus = flat_torus(n)
    run = np.array([x[0] for x in itertools.islice(flow(torus, beta, 1, 0, seed), 8000)])
    # Each component is +, − or pinned. While that pattern lasts, the run is on one facet.
    pattern = np.where(np.abs(run) < PINNED * beta, 0, np.sign(run))
    changes = 1 + np.flatnonzero(np.diff(pattern, axis=0).any(axis=1))
    stays = [stay for stay in itertools.pairwise(changes) if (pattern[stay[0]] == 0).sum() == 2]
    if not stays:
        raise ValueError(f"this run at N = {n} met no facet of codimension 2; try a smaller N")
    arrival, departure = max(stays, key=lambda stay: stay[1] - stay[0])
    pair, middle = np.flatnonzero(pattern[arrival] == 0), (arrival + departure) // 2
    return Facet(torus, run[middle] * np.abs(pattern[middle]), pair)


def draw_shrinking_steps(n: int = PAPER_LENGTH, duration: float = 9) -> Figure:
    """Runs from one start with three step sizes, seen through two components."""
    figure, axes = new_figure(height=3.2)
    for beta, colour, marker in (0.3, COLOURS[2], "s"), (0.03, COLOURS[1], ""), (0.003, INK, ""):
        run = record(n, beta, 1, duration, settle=0)[:, 0, [0, 2]]
        look = {"color": colour, "marker": marker, "markersize": 3, "linewidth": 1.2}
        axes.plot(np.arange(len(run)) * duration / len(run), run, label=[f"β = {beta}", ""], **look)
    axes.axhline(0, color=PALE, zorder=0)
    axes.set(xlabel="time $t$ = β × iterations", ylabel="two components of $x$")
    figure.legend(loc="outside upper center", ncols=3)
    return figure


@functools.lru_cache(maxsize=32)
def _stretch(beta: float, n: int, seed: int) -> Vector:
    """A run on the flat torus. Coarse steps forget the start, in a fraction of the time."""
    torus, run = flat_torus(n), []
    x = next(flow(torus, 0.2, 1, 12, seed))[0]
    for _ in range(round((2 + _DURATION) / beta)):
        run.append(x := rrr_step(x, torus.project, project_signs, beta))
    return np.array(run[-1 - round(_DURATION / beta) :])


def draw_pinning(beta: float, n: int, seed: int = 0) -> Figure:
    """A stretch of one run: the four components nearest zero halfway, and the spread of all."""
    run = _stretch(beta, n, seed)
    time = beta * np.arange(len(run))
    figure, (paths, sizes) = new_figure(1, 2, height=3.4, sharey=True, width_ratios=[3, 1])
    doubtful = np.argsort(np.abs(run[len(run) // 2]))[:4]
    paths.plot(time, run[:, doubtful], linewidth=1)
    edges = np.linspace(-1.22, 1.22, 62)
    share = 100 * np.histogram(run, edges)[0] / run.size
    sizes.stairs(share, edges, orientation="horizontal", fill=True, color=MEASURED)
    sizes.set_title(f"All {n}")
    if needs_background(figure):
        paths.axhline(0, color=PALE)
        paths.set(xlim=(0, _DURATION), ylim=(-1.2, 1.2), ylabel="$x_k$")
        paths.set(xlabel="time $t$ = β × iterations", title="Four of the components")
        sizes.set(xlim=(0, 30), xlabel="share (%)")
    return figure


def draw_flow_field(facet: Facet, beta: float, reach: float = 0.08) -> Figure:
    """Figure 12: the velocity of two pinned components, and RRR's steps along it."""
    figure, (field, corners) = new_figure(
        1, 2, height=3, width_ratios=[2, 1], background=(facet.point.tolist(), reach)
    )
    starts = reach * np.array([[0.25, 0.9], [-0.25, 0.9], [-0.9, -0.3], [0.5, -0.9]])
    x, y = np.moveaxis(facet.paths(starts, beta, duration=2), -1, 0)
    field.plot(x, y, ".-", color=ITERATE, linewidth=0.7, markersize=3)

    if needs_background(figure):
        grid = np.stack(np.meshgrid(*[np.linspace(-0.9, 0.9, 10) * reach] * 2), axis=-1)
        field.quiver(*grid.T, *facet.velocity(grid).T, color=GAP, pivot="middle", angles="xy")
        field.set(xlim=(-reach, reach), ylim=(-reach, reach), title="The flow near the facet")
        field.locator_params(nbins=4)
        p_b = np.array([[1.0, 1], [-1, 1], [-1, -1], [1, -1]])
        gaps = facet.velocity(1e-9 * p_b)
        corners.fill(*p_b.T, color=PALE, alpha=0.5)
        corners.quiver(
            *p_b.T, *gaps.T, color=GAP, angles="xy", scale_units="xy", scale=1, width=0.018
        )
        corners.plot(*p_b.T, "s", color=SET_B)
        corners.plot(*(p_b + gaps).T, "o", color=SET_A)
        corners.set(xlim=(-1.4, 1.4), ylim=(-1.4, 1.4), title="Velocities")
        corners.set(xticks=[-1, 0, 1], yticks=[-1, 0, 1])
        corners.text(-1.3, -3.3, "■ $p_B$", color=SET_B)
        corners.text(0.2, -3.3, "● $p_A$", color=SET_A)
        for axes in field, corners:
            axes.axhline(0, color=GREY, linewidth=0.6, zorder=0)
            axes.axvline(0, color=GREY, linewidth=0.6, zorder=0)
            axes.set(xlabel=f"$x_{{{facet.pair[0]}}}$", ylabel=f"$x_{{{facet.pair[1]}}}$", aspect=1)
    return figure
