"""The cost of a search against the number of signs, from the measurements of the RRR chapter."""

from __future__ import annotations

import numpy as np
from matplotlib.figure import Figure

from ...page.style import GUIDE, new_figure, series
from ...study import statistics
from ...study.lazy import pd
from ...study.runs import medians

_NAMES = {1: "one", 1e3: "a thousand", 1e6: "a million", 1e9: "a billion", 1e12: "a trillion"}


def draw_wall(average: pd.DataFrame, hadamard: pd.DataFrame) -> Figure:
    figure, axes = new_figure(height=3.4)
    n = np.arange(10, 60)
    axes.plot(n, 2.0**n / (4 * n), color=GUIDE, label="blind guessing")
    flat = medians(hadamard[~hadamard.noisy], "n")
    axes.plot(flat.n, flat.cost, ls="", label="RRR, flat patterns", **series(1))
    by_length = medians(average, "n", "instance").groupby("n")
    means = {n: statistics.geometric_mean(each.cost, each.known).value for n, each in by_length}
    axes.plot([*means], [*means.values()], label="RRR, random signs", **series(0))
    axes.set(xlabel="number of signs $N$", ylabel="steps", yscale="log", ylim=(1, 1e13))
    axes.set_yticks([*_NAMES], [*_NAMES.values()])
    axes.minorticks_off()
    axes.legend(loc="upper right")
    return figure
