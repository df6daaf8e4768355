"""The barrier for model spectra, and its predictions beside Figures 2, 14 and 15."""

import functools
import math

import numpy as np
from matplotlib.figure import Figure

from ..._barrier import barrier
from ...arguments import Vector
from ...page.style import (
    GREY,
    GUIDE,
    INK,
    MEASURED,
    SOLUTION,
    WRONG,
    draw_estimates,
    needs_background,
    new_figure,
    series,
)
from ...study import Estimate, statistics
from ...study.estimate import number
from ...study.runs import medians
from ..hardness.rrr_cost import FIGURE_2, PAPER_COST_RATIO, cost_by_hardness
from ..rrr.growth import (
    FIGURE_14,
    FIGURE_15,
    PAPER_AVERAGE_CASE,
    PAPER_EXACT,
    SHORTEST_FITTED,
    average_case_fit,
    hadamard_fit,
)

RANDOM = math.exp(-np.euler_gamma)  # The hardness of random signs, whose power is exponential.
_QUANTILES = (np.arange(400) + 0.5) / 400


@functools.cache
def spectrum(h: float) -> Vector:
    """Quantiles of the gamma distribution whose geometric mean is h times its mean."""
    if h >= 1:
        return np.ones(1)
    # SciPy has all this, but a browser would have to fetch 20 MB for it.
    shapes, log_power = np.geomspace(0.1, 1000, 400), np.linspace(-70, 6, 20_000)
    digamma = [(math.lgamma(k + 1e-5) - math.lgamma(k - 1e-5)) / 2e-5 for k in shapes]
    shape = np.interp(math.log(h), digamma - np.log(shapes), shapes)
    mass = np.exp(shape * (1 + log_power - np.exp(log_power)))
    return np.exp(np.interp(_QUANTILES, (mass.cumsum() - mass / 2) / mass.sum(), log_power))


def exponent(h: float, delta: float = 0.5) -> float:
    return barrier(spectrum(h), delta).exponent


def draw_coins(mean: float = 0.6) -> Figure:
    """The bias that would make a lucky mean typical, and the area under it as the price of luck."""
    figure, (biases, prices) = new_figure(2, height=4.4, sharex=True)
    means = np.linspace(0, 0.99, 100)
    bias, lucky = np.arctanh(means), means <= mean + 1e-9
    biases.plot(means, bias, color=INK)
    biases.fill_between(means[lucky], bias[lucky], color=WRONG, linewidth=0)
    biases.set(ylabel="bias needed", xlim=(0, 1), ylim=(0, 2))
    area = means * bias + np.log(1 - means**2) / 2
    prices.plot(means, area / math.log(2), color=GUIDE, label="area ÷ ln 2")
    for index, n in enumerate((20, 200)):
        heads = np.linspace(n // 2, n, 11, dtype=int).tolist()
        ways = [sum(math.comb(n, more) for more in range(k, n + 1)) for k in heads]
        bits = [1 - math.log2(each) / n for each in ways]
        look = series(index) | {"ls": "", "clip_on": False}
        prices.plot(2 * np.array(heads) / n - 1, bits, label=f"{n} coins, counted", **look)
    prices.set(xlabel="mean of the coins", ylabel="price, bits a coin", ylim=(0, 1))
    prices.legend(loc="upper left")
    return figure


def draw_barrier(delta: float, h: float) -> Figure:
    m, height = hill = barrier(spectrum(h), delta)
    lacking, top = 2 * math.log(2) * np.gradient(height, m), height.argmax()
    figure, (slope, level) = new_figure(2, height=4.2, sharex=True)
    slope.fill_between(m, lacking.clip(0), color=WRONG, linewidth=0)
    slope.fill_between(m, lacking.clip(None, 0), color=SOLUTION, linewidth=0)
    level.plot(m, height, color=MEASURED)
    level.plot(m[top], height[top], "o", color=MEASURED)
    level.set_title(f"The top: c = {hill.exponent:.3f}, at a quality of {m[top]:.2f}")
    if needs_background(figure):
        slope.text(0.02, 1.05, "lacking")
        slope.text(0.02, -1.15, "to spare")
        slope.set(ylim=(-1.3, 1.3), ylabel=r"$\lambda_A + \lambda_B - \lambda_G$")
        level.axhline(0, color=GREY, linewidth=0.8)
        level.set(xlim=(0, 1), ylim=(-0.1, 0.4), xlabel="quality", ylabel="$V$, bits a sign")
    return figure


def draw_predictions() -> Figure:
    """The measured costs, and 2^(cN) as it stands: the lines have not been moved up or down."""
    figure, (average, hardness, flat) = new_figure(3, height=7.4)
    theory = {"color": GUIDE, "label": "$2^{cN}$"}
    points = medians(FIGURE_14.stored(), "n", "instance")
    means = {n: statistics.geometric_mean(each.cost, each.known) for n, each in points.groupby("n")}
    draw_estimates(average, means, "RRR", **series(0))
    average.plot(list(means), 2 ** (exponent(RANDOM) * np.array(list(means))), **theory)
    average.set(title="Average case", xlabel="length $N$")

    table = FIGURE_2.stored()
    costs, n = cost_by_hardness(table), table.n.iloc[0]
    draw_estimates(hardness, costs, "RRR", **series(0))
    hardness.plot(list(costs), [2 ** (n * exponent(h)) for h in costs], **theory)
    hardness.set(title=f"$N$ = {n}", xlabel="hardness $h$", xticks=list(costs))

    points = medians(FIGURE_15.stored().query(f"n >= {SHORTEST_FITTED}"), "noisy", "n")
    for noisy, rows in points.groupby("noisy"):
        each = {p.n: Estimate(p.cost, p.low, p.high, not p.known) for p in rows.itertuples()}
        draw_estimates(flat, each, "noisy" if noisy else "exact", **series(noisy))
    lengths = np.array([points.n.min(), points.n.max()])
    flat.plot(lengths, 2 ** (exponent(1) * lengths), **theory)
    flat.set(title="Hadamard", xlabel="length $N$")
    for axes in average, hardness, flat:
        axes.set(yscale="log", ylabel="iterations")
        axes.legend(loc="upper left")
    return figure


def prediction_table() -> str:
    """Markdown: the barrier, our measurement and the paper's, for each of the three figures."""
    costs = cost_by_hardness(FIGURE_2.stored())
    growth = 2 ** (101 * (exponent(0.7) - exponent(0.3))), costs[0.7].value / costs[0.3].value
    average = average_case_fit(FIGURE_14.stored()).slope.value
    flat = hadamard_fit(FIGURE_15.stored(), noisy=False).slope.value
    ours, measured, paper = (number(each, 2) for each in (*growth, PAPER_COST_RATIO))
    return f"""
| | Barrier | Measured | Paper |
| :-- | --: | --: | --: |
| $c$, average case | {exponent(RANDOM):.3f} | {average:.3f} | {PAPER_AVERAGE_CASE} |
| Growth from $h$ = 0.3 to 0.7 | {ours} | {measured} | {paper} |
| $c$, exact Hadamard | {exponent(1):.3f} | {flat:.3f} | {PAPER_EXACT} |
"""
