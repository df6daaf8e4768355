"""The paper's search on a small ring, one placed point at a time."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from ... import ExactProblem
from ...arguments import Integers, Vector
from ...page.style import GREY, MEASURED, MINUS, PALE, needs_background, new_figure
from ...paper import backtrack
from ...solvers.backtrack.differences import PartialSet

Points = tuple[int, ...]


class Node(NamedTuple):
    """One node of the search: the points placed, and how often each difference is still in G."""

    points: tuple[int, ...]
    unclaimed: Integers
    solved: bool


def steps(problem: ExactProblem) -> Iterator[Node]:
    """Every node of the paper's tree, in the order of the search. It goes on after a solution."""
    for points, left in backtrack(PartialSet(problem).unclaimed):
        yield Node(points, left, not left.any())


def until_solved(problem: ExactProblem) -> list[Node]:
    """The nodes that the search visits, up to its first solution."""
    visited = []
    for step in steps(problem):
        visited.append(step)
        if step.solved:
            break
    return visited


def draw_search_tree(problem: ExactProblem, node: int | None = None) -> Figure:
    """The ring, the tree and the heap at this node, counted from 1; by default at the last."""
    search = until_solved(problem)
    so_far = search[:node]
    now, before = so_far[-1], so_far[-2].points if len(so_far) > 1 else ()
    n, whole, nodes = problem.length, search[0].unclaimed, [step.points for step in search]
    figure, ((ring, tree), (heap, spare)) = new_figure(
        2, 2, height=4.2, height_ratios=[5, 2], background=(whole.tolist(), nodes)
    )
    angles = 2 * np.pi * np.arange(n) / n
    on_ring = np.column_stack([np.sin(angles), np.cos(angles)])
    depths = [len(points) for points in nodes]
    columns = np.cumsum(np.diff(depths, prepend=0) <= 0)  # Every step back starts a new column.
    _draw_ring(ring, on_ring, now.points)
    _draw_tree(tree, nodes[: len(so_far)], np.column_stack([columns, depths])[: len(so_far)])
    _draw_heap(heap, whole, now)
    lifted = " and ".join(map(str, before[len(now.points) - 1 :][::-1]))
    move = f"Take back {lifted}, and place" if lifted else "Place"
    figure.suptitle(f"{move} {now.points[-1]}{': nothing is left in the heap' * now.solved}")
    if needs_background(figure):
        ring.plot(*on_ring.T, ".", color=GREY)
        ring.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect="equal")
        ring.axis("off")
        tree.set(xlim=(-0.6, columns[-1] + 0.6), ylim=(max(depths) + 0.5, 0.5), xticks=[])
        tree.set(yticks=range(1, max(depths) + 1), ylabel="depth $k$")
        heap.set_subplotspec(heap.get_gridspec()[1, :])
        heap.set(xlim=(0.3, n - 0.3), ylim=(0.3, whole.max() + 0.7), xticks=range(1, n), yticks=[])
        heap.set(xlabel="difference $d$", ylabel="heap $G$")
        for hidden in spare, tree.spines["bottom"], heap.spines["left"]:
            hidden.set_visible(False)
    return figure


def _draw_ring(axes: Axes, places: Vector, points: Points) -> None:
    axes.add_collection(LineCollection([places[[k, points[-1]]] for k in points], color=MEASURED))
    _draw_points(axes, places[list(points)], points, [MINUS] * len(points))


def _draw_tree(axes: Axes, nodes: list[Points], places: Vector) -> None:
    current = np.array([node == nodes[-1][: len(node)] for node in nodes])
    parents = [places[nodes.index(node[:-1]), 0] for node in nodes[1:]]
    edges = [
        [(parent, y - 1), (x, y - 0.55), (x, y)]
        for parent, (x, y) in zip(parents, places[1:], strict=True)
    ]
    colours = np.where(current[1:], MINUS, GREY).tolist()
    axes.add_collection(LineCollection(edges, colors=colours, linewidths=1.5 + current[1:]))
    newest = [node[-1] for node in nodes]
    _draw_points(axes, places, newest, np.where(current, MINUS, PALE).tolist())


def _draw_heap(axes: Axes, whole: Integers, step: Node) -> None:
    """A square for each element of G."""
    n, left = len(whole), step.unclaimed
    newest = step.points[-1] - np.array(step.points[:-1], dtype=int)
    claimed = np.bincount(np.concatenate([newest, -newest]) % n, minlength=n)
    d = np.repeat(np.arange(n), whole.astype(np.intp))
    level = np.concatenate([np.arange(count) for count in whole])
    taken = np.where(level < (left + claimed)[d], MEASURED, PALE)
    colours = np.where(level < left[d], "white", taken)
    axes.scatter(d, level + 1, 130, colours.tolist(), marker="s", edgecolors=GREY, linewidths=0.8)


def _draw_points(axes: Axes, places: Vector, points: Sequence[int], colours: list[str]) -> None:
    axes.scatter(places[:, 0], places[:, 1], 17**2, colours, zorder=3)
    for (x, y), point in zip(places, points, strict=True):
        axes.text(x, y, str(point), ha="center", va="center_baseline", fontsize=10)
