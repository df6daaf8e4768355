"""Pictures of a sequence: its autocorrelation, its spectrum and its phases."""

import numpy as np
from matplotlib.figure import Figure

from ... import paper, random_signs
from ...arguments import Integers
from ...instances import hadamard, is_prime
from ...page.style import (
    GREY,
    ITERATE,
    MEASURED,
    MINUS,
    PALE,
    PLUS,
    WRONG,
    needs_background,
    new_figure,
    stems,
)
from ...sequences import spectrum

HADAMARD_LENGTHS = sorted([*filter(is_prime, range(7, 200)), 3 * 5, 5 * 7, 11 * 13])


def draw_random_portrait(n: int, delta: float, seed: int = 1) -> Figure:
    """A random sequence, its autocorrelation and its power spectrum."""
    return draw_portrait(random_signs(n, delta, seed), top=6)


def draw_hadamard_portrait(n: int) -> Figure:
    return draw_portrait(paper.legendre(n) if is_prime(n) else hadamard(n), top=2)


def draw_portrait(s: Integers, top: float) -> Figure:
    """Three views of one sequence, against k/N so that the axes suit any length."""
    n, a = len(s), paper.autocorrelation(s)
    power = paper.power_from_lags(a)
    figure, (signs, lags, powers) = new_figure(
        3, height=4.4, sharex=True, height_ratios=[1, 2, 2], background=top
    )
    place = np.arange(n) / n
    for sign, colour in ((1, PLUS), (-1, MINUS)):  # Far quicker to draw than `bar`.
        spans = [(centre - 0.425 / n, 0.85 / n) for centre in place[s == sign]]
        signs.broken_barh(spans, (0, sign), facecolor=colour)
    signs.set_title(f"Sequence: {(s < 0).sum()} of {n} signs are −1")
    for axes, heights in (lags, a / n), (powers, power):
        stems(axes, place, 0, heights, MEASURED, linewidth=1)
        axes.plot(place, heights, "o", color=MEASURED, markersize=3)
    powers.plot(place, np.where(power > top, top, np.nan), "^", color=MEASURED, clip_on=False)
    off_scale = f" (▲ up to {power.max():.0f})" if power.max() > top else ""
    powers.set_title(f"Power spectrum{off_scale}")
    if needs_background(figure):
        signs.set(ylim=(-1.1, 1.1), yticks=[-1, 1], ylabel="$s_k$", xlim=(-0.04, 1))
        lags.set(ylim=(-0.8, 1.1), ylabel="$a_k / N$", title="Autocorrelation")
        powers.set(ylim=(0, top), ylabel=r"$|\hat s_q|^2$")
        powers.set(xlabel="position $k/N$, lag $k/N$ or frequency $q/N$")
        for axes in lags, powers:
            axes.axhline(0, color=GREY, linewidth=0.6)
    return figure


def draw_lost_phases(degrees: float, n: int = 41, seed: int = 1) -> Figure:
    """A sequence rebuilt from its true magnitudes and phases that are off by up to `degrees`."""
    s = random_signs(n, seed=seed)
    turns = np.radians(degrees) * np.random.default_rng(seed ^ 1).uniform(-1, 1, n // 2 + 1)
    turns[0] = 0
    x = np.fft.irfft(np.fft.rfft(s) * np.exp(1j * turns), n)
    figure, (values, sizes) = new_figure(2, height=4.2, height_ratios=[3, 2], background=(n, seed))
    values.plot(x, "o", color=ITERATE, label="rebuilt")
    wrong = np.flatnonzero(x * s < 0)
    values.plot(wrong, x[wrong], "X", color=WRONG, markersize=8, label="wrong sign")
    values.set_title(f"Rounding gets {len(wrong)} of {n} signs wrong")
    sizes.plot(np.abs(spectrum(x)), "o", color=MEASURED)
    if needs_background(figure):
        values.vlines(range(n), 0, s, PALE, lw=5, label="true signs")
        values.set(xlim=(-2, n + 1), ylim=(-3.2, 4.2), xlabel="position $k$", ylabel="$x_k$")
        values.legend(loc="upper center", ncols=3, borderpad=0)
        sizes.vlines(range(n), 0, np.abs(spectrum(s)), PALE, lw=5)
        sizes.set(
            xlabel="frequency $q$", ylabel=r"$|\hat x_q|$", title="The magnitudes never change"
        )
        sizes.set(xlim=(-2, n + 1), ylim=(0, 3.2))
    return figure
