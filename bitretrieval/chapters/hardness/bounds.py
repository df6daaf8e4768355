"""The largest hardness at each length, under the paper's bounds."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import hardness, instances
from ...arguments import Integers, Vector
from ...page.style import GREY, INK, MEASURED, new_figure, paper_curve, series
from ...paper import hardness_bound
from ...sequences import hardness_of_power, power_spectrum
from ...study import Experiment, Row, Scale, Tables, Task
from ...study.claim import Finding, always, claim
from ...study.lazy import pd


def hardness_of_rows(rows: Vector) -> Vector:
    power = np.abs(np.fft.fft(rows)) ** 2 / rows.shape[1]
    return hardness_of_power(np.where(power < 1e-24, 0, power))  # Rounding hides a true zero.


def _measure(seed: int, family: str, largest: int) -> Iterator[Row]:
    for n in range(3, largest + 1):
        if family == "all":
            # Negation leaves h alone, so the last sign can stay +1.
            blocks = np.array_split(np.arange(2 ** (n - 1)), 1 + 2**n // 2**15)
            rows = (1.0 - 2 * (block[:, None] >> np.arange(n) & 1) for block in blocks)
            yield {"family": family, "n": n, "h": max(hardness_of_rows(r).max() for r in rows)}
            continue
        try:
            signs = instances.hadamard(n)
        except ValueError:
            continue
        yield {"family": "perfect" if n % 4 == 3 else "symmetric", "n": n, "h": hardness(signs)}


def _plan(scale: Scale) -> list[Task]:
    largest = {"all": 22, "hadamard": 400} if scale == "full" else {"all": 14, "hadamard": 64}
    return [Task({"family": family, "largest": n}) for family, n in largest.items()]


def draw_spectra(sequences: dict[str, Integers]) -> Figure:
    """The powers that enter h, on a scale where their geometric mean is the plain average."""
    figure, panels = new_figure(1, len(sequences), height=3.0, sharey=True)
    for axes, (name, s) in zip(panels, sequences.items(), strict=True):
        q, h = np.arange(1, (len(s) + 1) // 2), hardness(s)
        power = power_spectrum(s)[q]
        axes.vlines(q, h, power, color=GREY, linewidth=1)
        axes.plot(q, power, "o", color=MEASURED, markersize=3)
        axes.axhline(h, color=INK, linewidth=1.2)
        axes.set(yscale="log", xlabel="frequency $q$", title=f"{name}\n$h$ = {h:.2f}")
    panels[0].set_ylabel(r"power $|\hat s_q|^2$")
    return figure


def draw_bounds(table: pd.DataFrame) -> Figure:
    """The hardest of all sequences of each length, under the paper's bounds."""
    figure, axes = new_figure(height=3.3)
    every = table[table.family == "all"]
    for parity, name in (0, "even"), (1, "odd"):
        rows = every[every.n % 2 == parity]
        axes.plot(rows.n, rows.h, linestyle="", label=f"hardest, {name} $N$", **series(parity))
        paper_curve(axes, rows.n, rows.n.map(hardness_bound), "paper's bounds" if parity else None)
    perfect = table[(table.family == "perfect") & table.n.isin(every.n)]
    ring = {"markersize": 12, "markerfacecolor": "none", "color": INK}
    axes.plot(perfect.n, perfect.h, "o", label="perfect Hadamard", **ring)
    axes.set(xlabel="length $N$", ylabel="hardness $h$", xticks=every.n[::2])
    axes.legend()
    return figure


BOUNDS = Experiment(
    "hardness-bounds", "The largest hardness at each length", _measure, _plan, [draw_bounds]
)


@claim(
    "H1",
    "Hardness is at most 1 + 1/N for odd N, which perfect Hadamard sequences reach, and at "
    "most 1 + 2/(N − 2) for even N. Symmetric Hadamard sequences have 1 − 1/N.",
    checked="Every sequence up to N = 22, and the Hadamard constructions up to N = 400.",
)
def H1(tables: Tables) -> Iterator[Finding]:
    families = dict(iter(tables[BOUNDS.name].groupby("family")))
    every, perfect, other = families["all"], families["perfect"], families["symmetric"]
    within, odd = every.h <= every.n.map(hardness_bound) + 1e-12, every.n % 2 == 1
    yield always("largest h ≤ 1 + 1/N, odd N", within[odd])
    yield always("largest h ≤ 1 + 2/(N − 2), even N", within[~odd])
    yield always("perfect Hadamard h = 1 + 1/N", np.isclose(perfect.h, 1 + 1 / perfect.n, 1e-9))
    yield always("symmetric Hadamard h = 1 − 1/N", np.isclose(other.h, 1 - 1 / other.n, 1e-9))
