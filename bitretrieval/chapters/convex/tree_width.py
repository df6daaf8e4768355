"""The width of the branch-and-bound tree (Figures 5 to 7)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ... import hardness
from ...arguments import Vector
from ...instances import average_case, flat_lags
from ...page.style import GREY, MEASURED, draw_estimates, new_figure, paper_point, series
from ...sequences import power_from_lags, power_spectrum
from ...solvers.relaxation import Relaxation
from ...study import Estimate, Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, claim, near
from ...study.lazy import pd
from .width import grow

# Where the paper finds the tree widest, as (y, w).
PAPER_AVERAGE_CASE = (0.5, 0.36)
PAPER_HADAMARD = (0.630, 0.564)
WIDTH_LABELS = {"xlabel": "fractional depth $y = K/N$", "ylabel": r"$w = \log_2 n(K)\,/\,N$"}


def average_case_tree(
    seed: int, n: int, instance: int, population: int, repeats: int
) -> Iterator[Row]:
    """Several populations in the tree of one instance of median hardness."""
    rng = np.random.default_rng(seed)
    s = average_case(n, rng)
    relaxation = Relaxation(power_spectrum(s))
    for repeat in range(repeats):
        for row in _levels(relaxation, population, rng):
            yield {"instance": instance, "hardness": round(hardness(s), 4), "repeat": repeat, **row}


def flat_tree(seed: int, n: int, repeat: int, population: int | None) -> Iterator[Row]:
    """One population in the tree of the flat spectrum that a_k = −1 implies."""
    relaxation = Relaxation(power_from_lags(flat_lags(n)))
    for row in _levels(relaxation, population, np.random.default_rng(seed)):
        yield {"repeat": repeat, **row}


def _levels(
    relaxation: Relaxation, population: int | None, rng: np.random.Generator
) -> Iterator[Row]:
    """A row for each depth that the population reached. Deeper down, its estimate is 0."""
    growth = grow(relaxation, population, rng)
    for depth in np.flatnonzero(growth.tested):
        width = float(f"{growth.width[depth]:.5g}")
        tests = {"tested": growth.tested[depth], "undecided": growth.undecided[depth]}
        yield {"n": relaxation.length, "depth": depth, "width": width} | tests


def _plan_figure_5(scale: Scale) -> list[Task]:
    population, repeats = (500, 8) if scale == "full" else (30, 3)
    sizes = {"n": 48, "population": population, "repeats": repeats}
    return [Task({"instance": i, **sizes}, 0.002 * population * repeats) for i in range(1, 6)]


def _plan_figure_6(scale: Scale) -> list[Task]:
    # The tree at N = 20 is small enough to count whole.
    populations = {40: 2000, 80: 1000, 160: 300} if scale == "full" else {40: 60, 80: 20}
    return [Task({"n": 20, "repeat": 0, "population": None}, 0.1)] + [
        Task({"n": n, "repeat": repeat, "population": size}, size * 0.1 * (n / 160) ** 3.4)
        for n, size in populations.items()
        for repeat in range(12 if scale == "full" else 3)
    ]


@dataclass(frozen=True)
class Tree:
    """Estimates of one tree's n(K): a row for each population, a column for K = 0 … N."""

    widths: Vector

    @classmethod
    def each(cls, table: pd.DataFrame, key: str) -> dict[int, Tree]:
        """The trees in a table, by "instance" or by "n"."""
        trees = {}
        for label, rows in table.groupby(key):
            widths = np.zeros((rows.repeat.max() + 1, rows.n.max() + 1))
            widths[rows.repeat, rows.depth] = rows.width
            widths[:, 0] = 1
            trees[int(label)] = cls(widths)
        return trees

    @property
    def length(self) -> int:
        return self.widths.shape[1] - 1

    def peak(self, coordinate: int) -> Estimate:
        """The peak's y (0) or w (1). The interval resamples whole populations; one is exact."""

        def statistic(chosen: np.ndarray) -> float:
            return peak(self.widths[chosen].mean(axis=0))[coordinate]

        everyone = np.arange(len(self.widths))
        if len(everyone) == 1:
            return Estimate.exact(statistic(everyone))
        return statistics.bootstrap(statistic, everyone)


def peak(width: Vector) -> tuple[float, float]:
    """The top (y, w) of a parabola through the depths within N/40, or 1, of the widest."""
    n, widest = len(width) - 1, int(width.argmax())
    offsets = np.arange(-(reach := max(1, n // 40)), reach + 1)
    # A population that died beside its widest level has no parabola to offer.
    if not reach <= widest <= n - reach or width[widest + offsets].min() == 0:
        return widest / n, float(np.log2(width[widest])) / n
    parabola = np.polyfit(offsets, np.log2(width[widest + offsets]), 2)
    top = np.clip(-parabola[1] / (2 * parabola[0]), -reach, reach) if parabola[0] < 0 else 0
    return float(widest + top) / n, float(np.polyval(parabola, top)) / n


def peaks(table: pd.DataFrame, key: str) -> pd.DataFrame:
    """The length `n`, and the peak's `y` and `w`, of each tree in a table."""
    trees = Tree.each(table, key)
    rows = {label: (each.length, *peak(each.widths.mean(axis=0))) for label, each in trees.items()}
    return pd.DataFrame.from_dict(rows, orient="index", columns=["n", "y", "w"])


def extrapolate(table: pd.DataFrame, column: str, power: float) -> statistics.Fit:
    """The line through the peaks' "y" or "w" against N^(−power). Its intercept is the limit."""
    points = peaks(table, "n")
    return statistics.fit_line(1 / points.n**power, points[column])


def draw_figure_5(table: pd.DataFrame) -> Figure:
    """The width of five average-case trees."""
    figure, axes = _draw_widths(table, "instance", "instance {}")
    paper_point(axes, *PAPER_AVERAGE_CASE, label="paper's peak")
    axes.set(xlim=(0, 1), ylim=(0, 0.45), **WIDTH_LABELS)
    axes.legend(loc="lower center", ncols=2, bbox_to_anchor=(0.58, 0))
    return figure


def draw_figure_6(table: pd.DataFrame) -> Figure:
    """The width of the trees of flat spectra, around their peaks."""
    figure, axes = _draw_widths(table, "n", "$N$ = {}")
    paper_point(axes, *PAPER_HADAMARD, label="paper's limit")
    axes.set(xlim=(0.45, 0.76), ylim=(0.43, 0.58), **WIDTH_LABELS)
    figure.legend(loc="outside upper center", ncols=3)
    return figure


def draw_figure_7(table: pd.DataFrame) -> Figure:
    """The depth and the height of the peak, extrapolated to infinite N."""
    figure, (top, bottom) = new_figure(rows=2, height=5.4)
    trees = Tree.each(table, "n")
    panels = [(top, "y", 1.0, "$1/N$"), (bottom, "w", 0.5, r"$1/\sqrt{N}$")]
    for index, (axes, column, power, label) in enumerate(panels):
        points = [tree.peak(index) for tree in trees.values()]
        x, fit = np.array(list(trees), dtype=float) ** -power, extrapolate(table, column, power)
        line = np.linspace(0, 1.08 * x.max(), 40)
        band = [fit.at(each) for each in line]
        lower, upper = [each.low for each in band], [each.high for each in band]
        axes.fill_between(line, lower, upper, color=MEASURED, alpha=0.15, linewidth=0)
        axes.plot(line, fit(line), color=MEASURED, linewidth=1, label="fit, 95% band")
        draw_estimates(axes, dict(zip(x, points, strict=True)), "measured", **series(0))
        for n, across, point in zip(trees, x, points, strict=True):
            place = (across, point.value)
            axes.annotate(str(n), place, xytext=(4, 6), textcoords="offset points", fontsize=10)
        paper_point(axes, 0, PAPER_HADAMARD[index], label="paper's limit")
        axes.set(xlabel=label)
    top.set(ylabel="depth of the peak $y^*$")
    bottom.set(ylabel="height of the peak $w(y^*)$")
    bottom.legend(loc="lower left")
    return figure


def _draw_widths(table: pd.DataFrame, key: str, label: str) -> tuple[Figure, Axes]:
    """Each tree's w(y) and its 95% band, as deep as every population survived."""
    figure, axes = new_figure()
    for index, (name, tree) in enumerate(Tree.each(table, key).items()):
        n, depths = tree.length, np.flatnonzero(tree.widths.all(axis=0))
        widths, look = tree.widths[:, depths], series(index)
        w = np.log2(widths.mean(axis=0)) / n
        axes.plot(depths / n, w, label=label.format(name), markersize=3.5, linewidth=1.1, **look)
        if len(widths) > 1:
            means = [statistics.mean(column) for column in widths.T]
            low, high = np.log2(np.maximum([[mean.low, mean.high] for mean in means], 1)).T / n
            axes.fill_between(depths / n, low, high, color=look["color"], alpha=0.2, linewidth=0)
    axes.plot([0, 1], [0, 1], ":", color=GREY, label="no pruning")
    return figure, axes


FIGURE_5 = Experiment(
    "figure-5", "Tree width of average cases", average_case_tree, _plan_figure_5, [draw_figure_5]
)
FIGURE_6 = Experiment(
    "figure-6",
    "Tree width of flat spectra, and its limit (Figure 7)",
    flat_tree,
    _plan_figure_6,
    [draw_figure_6, draw_figure_7],
    alias="figure-7",
)


@claim(
    "C2",
    "Average-case trees at N = 48 are widest near y = 0.5, where c ≈ 0.36.",
    checked="Five instances of median hardness; the interval is that of their mean. The "
    "feasibility test is checked against a cone solver, the estimator against exact counts.",
    figure="5",
)
def C2(tables: Tables) -> Iterator[Finding]:
    points = peaks(tables["figure-5"], "instance")
    yield near("widest depth y", statistics.mean(points.y), PAPER_AVERAGE_CASE[0])
    yield near("exponent c", statistics.mean(points.w), PAPER_AVERAGE_CASE[1])


@claim(
    "C3",
    "Hadamard trees at N = 20, 40, 80 and 160 extrapolate to y = 0.630 and c = 0.564.",
    checked="The paper's lengths and its laws, 1/N for y and 1/√N for c. The intervals come "
    "from the scatter of four points about the line, and assume that those laws hold.",
    figure="6, 7",
)
def C3(tables: Tables) -> Iterator[Finding]:
    # The paper gives three digits here and at most two for the average case: a tighter tolerance.
    table = tables["figure-6"]
    yield near("limit of y", extrapolate(table, "y", 1).intercept, PAPER_HADAMARD[0], rel=0.02)
    yield near("limit of c", extrapolate(table, "w", 0.5).intercept, PAPER_HADAMARD[1], rel=0.02)
