"""The chapter in one figure: signs to click, their spectrum, and what they cost RRR."""

import functools

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, random_signs
from ...arguments import Integers
from ...page.style import GREY, INK, MEASURED, new_figure, paper_level, plain_ticks
from ...paper import hardness_bound, hardness_index
from ...sequences import power_spectrum
from ..problem.beads import MOVING, Beads
from .rrr_cost import gaps_and_lengths

_RUNS, _OTHERS, _WEAKEST = 21, 60, 0.004


@functools.lru_cache(maxsize=4096)
def median_cost(signs: tuple[int, ...]) -> int:
    """The iterations of the middle one of several runs of RRR, which sees only the data."""
    starts = np.random.default_rng(0).uniform(-1, 1, (_RUNS, len(signs)))
    gaps, lengths = gaps_and_lengths(ExactProblem(autocorrelation(signs)), starts)
    return int(min(np.median(lengths), len(gaps)))


class OwnInstance:
    """The reader's sequence, its powers, and its place among random sequences."""

    def __init__(self, n: int) -> None:
        self.figure, (row, powers, costs) = new_figure(3, height=4.9, height_ratios=[1, 4, 6])
        self.beads, self.q = Beads(row, n, width=14), np.arange(1, (n + 1) // 2)
        row.set_title("Your sequence: press a sign to flip it")

        (self.stems,) = powers.plot([], [], color=GREY, animated=True)
        self.level = powers.axhline(1, color=INK, animated=True)
        (self.tips,) = powers.plot([], [], "o", color=MEASURED, **MOVING)
        self.index = powers.set_title("Its spectrum", animated=True)
        powers.set(yscale="log", ylim=(_WEAKEST, 12), ylabel="power", xlabel="frequency")
        powers.set(xlim=(0.5, self.q[-1] + 0.5), xticks=self.q)
        plain_ticks(powers.yaxis, [0.01, 0.1, 1, 10])

        others = [random_signs(n, seed=seed) for seed in range(_OTHERS)]
        cloud = [(hardness_index(power_spectrum(s)), max(median_cost(tuple(s)), 1)) for s in others]
        costs.plot(*np.transpose(cloud), ".", color=GREY, label="random sequences")
        paper_level(costs, hardness_bound(n), "the largest possible $h$", vertical=True)
        (self.own,) = costs.plot([], [], "o", color=INK, ms=11, **MOVING)
        self.cost = costs.set_title("Its cost", animated=True)
        costs.set(yscale="log", xlim=(0, 1.1), ylim=(1, 2000))
        costs.set(xlabel="hardness $h$", ylabel="iterations")
        plain_ticks(costs.yaxis, [1, 10, 100, 1000])
        costs.legend(loc="upper left")

    def __call__(self, signs: Integers) -> Figure:
        h, cost = hardness_index(power_spectrum(signs)), median_cost(tuple(signs))
        level, power = max(h, _WEAKEST), power_spectrum(signs)[self.q].clip(_WEAKEST)
        self.beads.show(signs)
        self.stems.set_data(self.q.repeat(3), np.ravel([[level, top, np.nan] for top in power]))
        self.level.set_ydata([level, level])
        self.tips.set_data(self.q, power)
        self.own.set_data([h], [max(cost, 1)])
        self.index.set_text(f"Its spectrum balances at h = {h:.2f}")
        self.cost.set_text(f"The solver needs {cost:,} iteration{'s' * (cost != 1)}")
        return self.figure
