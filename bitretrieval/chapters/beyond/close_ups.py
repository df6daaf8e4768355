"""Each challenger on a case small enough to follow by eye."""

import functools
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ... import autocorrelation, legendre, random_signs
from ...arguments import Integers, Vector
from ...engine.portable import tabu
from ...page.style import (
    GUIDE,
    INK,
    MEASURED,
    MINUS,
    PALE,
    PLUS,
    SET_A,
    SET_B,
    WRONG,
    needs_background,
    new_figure,
    stems,
)
from ...projections import SHARP, Magnitudes
from ...solvers import multiplier
from ...solvers.rrr import SOFT

# A start from which the walker must climb out of a local minimum, and a ban changes its course.
_LAGS, _TENURE, _SEED = autocorrelation(random_signs(13, seed=2)), 3, 13
_BANNED: dict[str, Any] = {"facecolor": "white", "edgecolor": WRONG, "hatch": "///", "linewidth": 0}


@functools.cache
def tabu_walk() -> list[tuple[Integers, Integers, int]]:
    """The signs, bans and error at each step of one short search."""
    rng = np.random.default_rng(_SEED)
    s, bans = random_signs(len(_LAGS), seed=rng), np.zeros_like(_LAGS)
    states = [(s.copy(), bans.copy(), int(((autocorrelation(s) - _LAGS) ** 2).sum()))]
    while states[-1][2]:
        error = tabu.step(s[None], bans[None], _LAGS, 0, _TENURE, rng)
        states.append((s.copy(), bans.copy(), int(error[0])))
    return states


def draw_tabu_step(step: int) -> Figure:
    """Above each sign, the error that flipping it would leave."""
    states = tabu_walk()
    (s, bans, error), following = states[step], states[min(step + 1, len(states) - 1)]
    k, after = np.arange(len(s)), tabu.errors_after_each_flip(s, _LAGS)
    chosen, banned = s != following[0], bans > 0
    figure, (top, bottom) = new_figure(2, height=3.4, height_ratios=(7, 1), sharex=True)
    bar = 240 / len(s)
    stems(top, k, 0, after * ~banned, np.where(chosen, MEASURED, PALE).tolist(), linewidth=bar)
    top.bar(k[banned], after[banned], **_BANNED)
    top.plot(k[chosen], after[chosen], "o", color=MEASURED, clip_on=False)
    now = top.axhline(error, color=INK, linewidth=1, label="$E$ now")
    way = {-1: "downhill", 0: "level", 1: "uphill"}[np.sign(following[2] - error)]
    top.set_title(f"E = {error}. " + (f"The best free flip is {way}." if error else "Solved."))
    stems(bottom, k, 0, 1, np.where(s > 0, PLUS, MINUS).tolist(), linewidth=bar)
    for places, marker in (k[s > 0], "+"), (k[s < 0], "_"):
        bottom.plot(places, [0.5] * len(places), marker, color="white", markersize=7)
    if needs_background(figure):
        tallest = max(tabu.errors_after_each_flip(each, _LAGS).max() for each, _, _ in states)
        top.set(xlim=(-0.7, len(s) - 0.3), ylabel="$E$ after the flip", ylim=(0, 1.03 * tallest))
        bottom.set_ylim(0, 1)
        bottom.set_axis_off()
        top.set_xticks([])
        figure.legend(
            handles=[
                now,
                Patch(label="banned", **_BANNED),
                Patch(color=MEASURED, label="next flip"),
            ],
            loc="outside lower center",
            ncols=3,
        )
    return figure


def draw_softness() -> Figure:
    """What each projection does to one number: a sign, and a Fourier coefficient of radius 1."""
    figure, (left, right) = new_figure(1, 2, height=2.7, sharey=True)
    x: Vector = np.linspace(-1.5, 1.5, 300)
    for softness, label, dash in (SHARP, "sharp", ":"), (SOFT, "soft", "-"):
        left.plot(x, softness.signs(x), dash, color=SET_B, label=label)
        right.plot(x, softness.magnitudes(x[:, None], Magnitudes.torus([1])), dash, color=SET_A)
    left.set(title="$P_B$", xlabel="entry $x_k$", ylabel="result")
    right.set(title="$P_A$", xlabel=r"coefficient $\hat x_q$")
    left.legend(loc="upper left")
    return figure


def draw_orbits(g: int, n: int = 19) -> Figure:
    """The Legendre sequence, with each orbit k → gk → g²k → … drawn as a loop."""
    figure, axes = new_figure(height=3.6)
    s, k, orbit = legendre(n), np.arange(n), multiplier.orbits(n, g)
    loops, places = orbit.max(), np.full(n, -2.5 + 1.55j)  # Position 0 stays in the corner.
    size, columns = (n - 1) // loops, min(loops, 3)
    rows, radius = -(-loops // columns), max(0.085 * size, 0.35)
    for loop in range(loops):
        row, column = divmod(loop, columns)
        centre = 4.6 * ((column + 0.5) / columns - 0.5) - 3.4j * ((row + 0.5) / rows - 0.5)
        members = [int(np.argmax(orbit == loop + 1)) * pow(g, j, n) % n for j in range(size)]
        places[members] = centre - radius * np.exp(-2j * np.pi * np.arange(size) / size)
    axes.scatter(places.real, places.imag, 330, np.where(s > 0, PLUS, MINUS), clip_on=False)
    for position, z in enumerate(places):
        ink = "white" if s[position] > 0 else INK
        axes.text(z.real, z.imag, position, ha="center", va="center_baseline", color=ink, size=10)
    chords = (places[g * k % n] - places)[1:]
    gap = 0.16 * chords / abs(chords)  # An arrow stops at the rim of its disc.
    tails, arrows = places[1:] + gap, chords - 2 * gap
    ends = tails.real, tails.imag, arrows.real, arrows.imag
    axes.quiver(*ends, color=GUIDE, scale_units="xy", scale=1, width=0.004, headwidth=5)
    verdict = "which mix the signs" if (s[g * k % n] != s).any() else "each of one sign"
    axes.set(title=f"{loops + 1} orbits, {verdict}", xlim=(-2.7, 2.3), ylim=(-1.7, 1.8))
    axes.set_aspect("equal")
    axes.set_axis_off()
    return figure
