"""What a race shows: ratios and exponents with 95% intervals, a table, a figure and a sentence."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ..study import Estimate, statistics
from ..study.lazy import pd

if TYPE_CHECKING:
    from matplotlib.figure import Figure

BASELINE = "tuned RRR"
COLUMNS = ["stage", "n", "method", "setting", "edge", "instance", "runs", "solved", "projections"]
COLUMNS += ["cost", "median", "seconds"]


@dataclass(frozen=True, eq=False, repr=False)
class Race:
    """The result of `race`. A cost is the projections onto A, failures included, per solution.

    Attributes:
        rows: A row for each setting in the tuning, and for each instance in the race.
        methods: Their names, with "tuned RRR" last.
        stopped: What ended the race early, if anything did.
    """

    rows: pd.DataFrame
    methods: list[str]
    stopped: str = ""

    @property
    def ratio(self) -> Estimate | None:
        """The (first) rival's cost over tuned RRR's; None if too few runs finished."""
        return self.ratio_of(self.methods[0])

    @property
    def exponent(self) -> Estimate | None:
        """The c of the (first) rival's 2^(cN); None with fewer than two lengths."""
        return self.exponent_of(self.methods[0])

    def ratio_of(self, method: str, n: int | None = None, over: str = BASELINE) -> Estimate | None:
        """One method's cost over another's: the geometric mean over instances, of length n or all.

        An instance that neither solved says nothing. One that a side never solved counts as solved
        once, and as no cheaper than for the other side, which draws the ratio towards 1.
        """
        ours, theirs = (self._raced(each, n) for each in (method, over))
        a, b = (each.solved.to_numpy() > 0 for each in (ours, theirs))
        if min(a.sum(), b.sum()) < max(len(a) / 2, 2):
            return None
        ratios = ours.cost.to_numpy() / theirs.cost.to_numpy()
        ratios = ratios.clip(np.where(a, 0, 1), np.where(b, np.inf, 1))[a | b]
        return replace(statistics.geometric_mean(ratios), at_least=bool(b.all() and not a.all()))

    def exponent_of(self, method: str = BASELINE) -> Estimate | None:
        """The slope of log₂ of each instance's median run against N, as the book fits it."""
        groups = self._raced(method).groupby(["n", "instance"], as_index=False)
        points = groups.agg(middle=("median", _typical), solved=("solved", "sum"))
        if points.n[points.solved > 0].nunique() < 2:
            return None
        return statistics.fit_exponent(points.n, points.middle, points.solved > 0).slope

    @cached_property
    def table(self) -> pd.DataFrame:
        """A row for each length and method. `cost` and `seconds` are per solution."""
        lines = []
        shown = self.rows[self.rows.stage != "tuning"]
        for (n, method, stage), rows in shown.groupby(["n", "method", "stage"], sort=False):
            solved, raced = int(rows.solved.sum()), stage == "race"
            lines.append(
                {"n": n, "method": method, "setting": rows.setting.iloc[0] if raced else stage}
                | {"solved": solved, "cut_off": int(rows.runs.sum()) - solved}
                | {"cost": round(_typical(rows.cost)), "seconds": np.nan}
                | ({"seconds": _typical(rows.seconds / rows.solved.clip(1))} if solved else {})
                | {"ratio": (raced and method != BASELINE and self.ratio_of(method, n)) or ""}
            )
        return pd.DataFrame(lines)

    @property
    def sentence(self) -> str:
        """What the ratios show, and no more."""
        return f"Against {BASELINE}, {'; '.join(map(self._verdict, self.methods[:-1]))}."

    @property
    def notes(self) -> list[str]:
        """What should make a reader cautious."""
        notes = [f"{self.stopped} stopped the race. Unfinished lengths do not count."]
        notes = notes if self.stopped else []
        for method in self.methods:
            rows = self._raced(method)
            edges = rows.assign(edge=[each.split(" and ") for each in rows.edge]).explode("edge")
            for edge, at in edges[edges.edge != ""].groupby("edge"):
                where = f"the edge of its grid at N = {', '.join(map(str, at.n.unique()))}"
                notes.append(f"For {method}, the best {edge} lies at {where}.")
        if (rows.groupby("n").instance.max() == 0).any():
            notes.append("Where a length has a lone instance, only the starts are fresh.")
        return notes

    def plot(self) -> Figure:
        """Each method's cost against N, and below it the ratio to RRR's."""
        from ..page.style import GUIDE, draw_estimates, new_figure, series

        figure, (top, bottom) = new_figure(2, height=5, sharex=True, height_ratios=(3, 2))
        lengths = self._raced(BASELINE).n.unique()
        for k, method in enumerate([BASELINE, *self.methods[:-1]] if len(lengths) else []):
            # Side by side, so that one bar does not hide another.
            shift = (k - len(self.methods) / 2 + 0.5) * np.ptp(lengths) / 90
            groups, c = self._raced(method).groupby("n"), self.exponent_of(method)
            costs = {n + shift: statistics.geometric_mean(g.cost, g.solved > 0) for n, g in groups}
            label = f"{method}, c = {c.value:.2f}" if c else method
            draw_estimates(top, costs, label, linestyle="-", linewidth=1, **series(k))
            ratios = {n + shift: r for n in lengths if k and (r := self.ratio_of(method, n))}
            if ratios:
                draw_estimates(bottom, ratios, linestyle="-", linewidth=1, **series(k))
        bottom.axhline(1, color=GUIDE, linewidth=1, zorder=0)
        top.set(yscale="log", ylabel="projections per solution")
        bottom.set(xlabel="length $N$", ylabel="cost ÷ RRR's", xticks=lengths)
        bottom.set_yscale("log", base=2)
        bottom.set_ylim(min(bottom.get_ylim()[0], 0.45), max(bottom.get_ylim()[1], 2.2))
        bottom.yaxis.set_major_formatter("{x:g}")
        if len(lengths):
            figure.legend(loc="outside upper center", ncols=2)
        return figure

    def __repr__(self) -> str:
        slopes = [f"{k} {c}" for k in self.methods if (c := self.exponent_of(k))]
        table = self.table.to_string(index=False, float_format="{:.2g}".format)
        lines = [self.sentence, f"Exponents c: {'; '.join(slopes)}." if slopes else ""]
        return "\n".join(filter(None, [*lines, table if len(self.table) else "", *self.notes]))

    def _raced(self, method: str, n: int | None = None) -> pd.DataFrame:
        if method not in self.methods:
            raise ValueError(f"no method is called {method!r}; choose from {self.methods}")
        rows = self.rows[(self.rows.stage == "race") & (self.rows.method == method)]
        return rows if n is None else rows[rows.n == n]

    def _verdict(self, method: str) -> str:
        if (ratio := self.ratio_of(method)) is None:
            return f"too few runs finished to judge {method}"
        word = "is cheaper" if ratio.high < 1 else "is dearer"
        word = "shows no clear difference" if 1 in ratio else word
        return f"{method} {word}, at {ratio} times the cost"


def _typical(values: pd.Series) -> float:
    return float(np.exp(np.log(values.clip(1e-12)).mean()))
