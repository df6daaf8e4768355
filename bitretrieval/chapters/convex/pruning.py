"""Drawings of branch and bound at work: the test of one facet, and small trees."""

import functools
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ... import random_signs
from ...arguments import Integers, Vector
from ...instances import average_case
from ...page.style import (
    GREY,
    GUIDE,
    INK,
    ITERATE,
    MEASURED,
    PALE,
    SET_A,
    SET_B,
    SOLUTION,
    WRONG,
    needs_background,
    new_figure,
    stems,
)
from ...problems import PeriodicProblem
from ...projections import project_facet
from ...sequences import power_spectrum
from ...solvers.branch_and_bound import walk
from ...solvers.relaxation import Facet, Relaxation, Verdict
from ...study.estimate import number
from .width import estimate_width, grow

# A legend would take longer to draw than all the rest of its panel.
_KEY = {"▮ allowed": SET_A, "● fits": SOLUTION, "× too large": WRONG}


@functools.lru_cache(maxsize=4)
def until_solved(relaxation: Relaxation) -> list[Facet]:
    """The facets that the search tests, up to the first corner that survives."""
    tested = []
    for facet in walk(relaxation):
        tested.append(facet)
        if facet.alive and facet.depth == relaxation.length:
            break
    return tested


def draw_growing_tree(relaxation: Relaxation, node: int) -> Figure:
    """The tree after this many tests, and the magnitudes at the newest node."""
    search, n = until_solved(relaxation), relaxation.length
    paths, now = [tuple(facet.signs) for facet in search], search[node - 1]
    depths = [facet.depth for facet in search]
    rows = np.cumsum(np.diff(depths, prepend=0) <= 0)  # Every step back starts a new row.
    figure, (tree, powers) = new_figure(2, height=4.2, height_ratios=[4, 3], background=paths)
    places = np.column_stack([depths, rows])[:node]
    current = np.array([path == paths[node - 1][: len(path)] for path in paths[:node]])
    alive = np.array([facet.alive for facet in search[:node]])
    for chosen, look in (
        (~current, {"color": GREY}),
        (current, {"color": SOLUTION, "linewidth": 2.5}),
    ):
        edges = [
            [(x - 1, rows[paths.index(paths[k][:-1])]), (x - 1, y), (x, y)]
            for k, (x, y) in enumerate(places)
            if x > 1 and chosen[k]
        ]
        tree.add_collection(LineCollection(edges, zorder=1, **look))
    kinds = [(alive & current, "o", SOLUTION), (alive & ~current, "o", PALE), (~alive, "s", WRONG)]
    for chosen, marker, colour in kinds:
        tree.plot(*places[chosen].T, marker, markersize=14, color=colour)
    for sign, marker in (1, "+"), (-1, "_"):
        tree.plot(*places[[path[-1] == sign for path in paths[:node]]].T, marker, color=INK, ms=7)
    verdict = "a solution" if now.depth == n else "feasible, so go deeper"
    tree.set_title(f"{now.depth} of {n} signs fixed: {verdict if now.alive else 'pruned'}")
    _draw_magnitudes(powers, relaxation, best_point(relaxation, now))
    if needs_background(figure):
        tree.set(xlim=(0.4, n + 0.6), ylim=(rows[-1] + 0.6, -0.6), yticks=[])
        tree.set(xticks=range(1, n + 1), xlabel="depth $K$")
        tree.spines["left"].set_visible(False)
        _draw_bounds(powers, relaxation)
    return figure


def draw_whole_tree(problem: PeriodicProblem) -> Figure:
    """Every node of a small problem's tree that starts with +1."""
    relaxation, n = Relaxation.of(problem), problem.length
    edges: dict[bool, list[Any]] = {False: [], True: []}
    leaves: list[Facet] = []

    def lay_out(facet: Facet) -> tuple[float, bool]:
        """The node's place along the row of leaves, and whether it leads to a solution."""
        if not facet.alive or facet.depth == n:
            leaves.append(facet)
            return len(leaves), facet.alive and problem.accepts(facet.signs)
        children = [lay_out(relaxation.child(facet, sign)) for sign in (1, -1)]
        place = (children[0][0] + children[1][0]) / 2
        for end, fruitful in children:
            edges[fruitful].append([(place, facet.depth), (end, facet.depth + 1)])
        return place, children[0][1] or children[1][1]

    lay_out(relaxation.facet(np.array([1])))
    figure, axes = new_figure()
    axes.add_collection(LineCollection(edges[False], color=GREY, linewidth=0.6))
    axes.add_collection(LineCollection(edges[True], color=SOLUTION, label="path to a solution"))
    pruned = [(place, leaf.depth) for place, leaf in enumerate(leaves, 1) if not leaf.alive]
    axes.plot(*np.transpose(pruned), "x", color=WRONG, markersize=3.5, label="pruned")
    axes.set(ylim=(n + 0.4, 0), xticks=[], yticks=range(1, n + 1, 2), ylabel="depth $K$")
    axes.spines["bottom"].set_visible(False)
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 0.96), ncols=2)
    return figure


def draw_one_facet(n: int, y: float, guess: str, seed: int = 0) -> Figure:
    """The test of a "random" or a "right" guess at depth yN, and how many guesses pass it."""
    truth, relaxation, width, error = _average_case_tree(n)
    depth = round(y * n)
    guesses = {"right": np.roll(truth, seed), "random": random_signs(n, seed=seed)}
    facet = relaxation.facet(guesses[guess][:depth])
    point = best_point(relaxation, facet)
    figure, (signs, powers, tree) = new_figure(
        rows=3, height=5, height_ratios=[2, 4, 2], background=n
    )
    verdict = {
        Verdict.FEASIBLE: "this point of the facet fits",
        Verdict.INFEASIBLE: "proved that no point of the facet fits",
        Verdict.UNDECIDED: "no verdict, so the facet is kept",
    }[facet.verdict]
    k = np.arange(n)
    stems(signs, k, 0, point, np.where(k < depth, SET_B, ITERATE), linewidth=200 / n)
    signs.set(title=f"{depth} sign{'s' * (depth != 1)} fixed: {verdict}")

    _draw_magnitudes(powers, relaxation, point)

    seen = np.flatnonzero(np.cumprod(width > 2.5 * error))  # Deeper down, the sample is too thin.
    tree.axvline(depth, color=GUIDE)
    title = "Too few guesses pass here for our sample to count"
    if depth in seen:
        title = f"About {number(100 * width[depth] / 2**depth, 2)}% of guesses pass at this depth"
    tree.set_title(title)
    if needs_background(figure):
        signs.set(xlim=(-1, n), ylim=(-1.1, 1.1), xlabel="position $k$", ylabel="$x_k$")
        tree.plot(seen, 100 * width[seen] / 2.0**seen, color=MEASURED)
        tree.set(xlim=(-1, n), ylim=(-5, 105), xlabel="depth $K$", ylabel="pass (%)")
        _draw_bounds(powers, relaxation)
    return figure


def magnitudes_against_bounds(
    relaxation: Relaxation, point: Vector
) -> tuple[Integers, Vector, Vector, Any]:
    """The frequencies, their bounds, the point's magnitudes, and which of those are too large."""
    bounds = relaxation.filled_torus.outer
    sizes = np.sqrt(power_spectrum(point)[: len(bounds)])
    return np.arange(len(bounds)), bounds, sizes, sizes > bounds + 1e-5


def _draw_magnitudes(axes: Axes, relaxation: Relaxation, point: Vector) -> None:
    q, bounds, sizes, over = magnitudes_against_bounds(relaxation, point)
    axes.plot(q[~over], sizes[~over], "o", color=SOLUTION, markersize=4)
    axes.plot(q[over], sizes[over].clip(max=bounds.max() + 0.4), "x", color=WRONG)


def _draw_bounds(axes: Axes, relaxation: Relaxation) -> None:
    q, bounds, _, _ = magnitudes_against_bounds(relaxation, np.zeros(relaxation.length))
    stems(axes, q, 0, bounds, SET_A, alpha=0.35, linewidth=230 / len(q))
    axes.set(
        xlim=(-0.6, q[-1] + 0.6),
        ylim=(0, 1.15 * bounds.max() + 0.9),
        xlabel="frequency $q$",
        ylabel=r"$|\hat x_q|$",
        xticks=q[:: 1 + len(q) // 8],
    )
    for place, (name, colour) in enumerate(_KEY.items()):
        axes.text(0.1 + 0.3 * place, 0.9, name, color=colour, size=10, transform=axes.transAxes)


def best_point(relaxation: Relaxation, facet: Facet) -> Vector:
    """A point in Ā, or else the nearest miss, which the test does not wait for."""
    point = facet.point
    for _ in range(0 if facet.alive else 20):
        point = project_facet(relaxation.filled_torus.project(point), facet.signs)
    return point


@functools.lru_cache(maxsize=64)
def _average_case_tree(n: int) -> tuple[Integers, Relaxation, Vector, Vector]:
    truth = average_case(n, seed=0, pool=101)
    relaxation = Relaxation(power_spectrum(truth))
    if n <= 28:  # Small enough to count, so that the curve reaches every depth.
        return truth, relaxation, grow(relaxation).width, np.zeros(n + 1)
    return truth, relaxation, *estimate_width(relaxation, population=25, repeats=4, seed=0)
