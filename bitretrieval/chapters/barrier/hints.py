"""Pictures of what each constraint set makes of a hint, and of how strong a hint each needs."""

import functools

import numpy as np
from matplotlib.figure import Figure

from ... import random_signs
from ..._barrier import quality_of_magnitudes, quality_of_signs
from ...arguments import Vector
from ...page.style import (
    GREY,
    INK,
    ITERATE,
    MEASURED,
    MINUS,
    PLUS,
    SET_A,
    SET_B,
    SOLUTION,
    needs_background,
    new_figure,
)
from .hill import RANDOM, spectrum

_STRENGTHS = np.geomspace(1e-3, 13, 200)
_CIRCLE = np.exp(2j * np.pi * np.arange(40) / 40)


def draw_hint(strength: float, seed: int = 0) -> Figure:
    """The estimates of 60 signs, and of one Fourier coefficient of power 1. The noise is kept."""
    rng, root = np.random.default_rng([seed, 1]), np.sqrt(strength)
    figure, (line, circle) = new_figure(1, 2, height=3, width_ratios=[6, 5])
    s, seen = random_signs(60, seed=seed), np.linspace(-5, 5, 200)
    y = root * s + rng.standard_normal(len(s))
    line.plot(seen, np.tanh(root * seen), color=GREY, linewidth=0.8)
    for sign, marker, colour in (1, "^", PLUS), (-1, "v", MINUS):
        line.plot(y[s == sign], np.tanh(root * y[s == sign]), marker, color=colour, alpha=0.8)
    line.set_title(f"Signs: quality {np.tanh(root * y) @ s / len(s):.2f}")

    truth = _CIRCLE[5]
    z = root * truth + rng.standard_normal(2) @ [1, 1j] / np.sqrt(2)
    weights = np.exp(-(abs(z - root * _CIRCLE) ** 2))
    weights /= weights.sum()
    mean = weights @ _CIRCLE
    circle.scatter(_CIRCLE.real, _CIRCLE.imag, 1 + 900 * weights, color=SET_A, linewidth=0)
    circle.plot(truth.real, truth.imag, "*", color=SOLUTION, markersize=13)
    circle.plot([0, mean.real], [0, mean.imag], "o-", color=ITERATE, markevery=[1], markersize=8)
    if needs_background(figure):
        line.set(
            xlim=(-5, 5), ylim=(-1.1, 1.1), yticks=[-1, 0, 1], xlabel="hint", ylabel="estimate"
        )
        circle.set(xlim=(-1.2, 1.2), ylim=(-1.2, 1.2), aspect=1, title="One coefficient")
        circle.set_axis_off()
    return figure


@functools.cache
def _qualities() -> dict[str, Vector]:
    """What a Gaussian, the signs and the torus of random signs reach at each of `_STRENGTHS`."""
    return {
        "G": _STRENGTHS / (1 + _STRENGTHS),
        "B": quality_of_signs(_STRENGTHS),
        "A": quality_of_magnitudes(_STRENGTHS, spectrum(RANDOM)),
    }


def draw_needs(quality: float) -> Figure:
    """The three curves, and the balance of their strengths at one quality."""
    figure, (curves, balance) = new_figure(2, height=4.6, height_ratios=[5, 3])
    colours = {"G": GREY, "B": SET_B, "A": SET_A}
    g, b, a = (np.interp(quality, reached, _STRENGTHS) for reached in _qualities().values())
    curves.scatter([quality] * 3, [g, b, a], color=[*colours.values()], zorder=3)

    starts, widths = np.array([[0, 0, b, b], [g, b, g - b, a]]) / g
    rows = ["a Gaussian needs", "B needs", "B's news", "A needs"]
    balance.barh(range(len(rows)), widths, 0.7, starts, color=[GREY, SET_B, MEASURED, SET_A])
    balance.axvline(1, color=INK, linewidth=1)
    lack = a + b - g
    balance.set_title(f"A strength of {abs(lack):.2f} is {'lacking' if lack > 0 else 'to spare'}")
    if needs_background(figure):
        for (name, reached), style in zip(_qualities().items(), ("-", "--", ":"), strict=True):
            curves.plot(reached, _STRENGTHS, style, color=colours[name])
        curves.text(0.87, 9, "Gaussian", color=GREY, ha="right")
        curves.text(0.1, 3.2, "- - signs", color=SET_B)
        curves.text(0.1, 1.8, "····· torus", color=SET_A)
        curves.set(xlim=(0, 1), ylim=(0, 12), xlabel="quality", ylabel="strength needed")
        balance.set(xlim=(0, 2), ylim=(3.6, -0.6), xlabel="strength, as a share of the Gaussian's")
        balance.set_yticks(range(len(rows)), rows)
    return figure
