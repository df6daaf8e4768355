"""Six bits, whose four orbits can be solved and glued by eye."""

import numpy as np
from matplotlib.figure import Figure

from ...arguments import Vector
from ...page.style import GREY, MEASURED, PALE, SOLUTION, WRONG, needs_background, new_figure

_SIXTH = np.exp(2j * np.pi / 6)
_TURNS = _SIXTH ** np.arange(6)
AT_OMEGA, AT_MINUS_OMEGA = (1 + _SIXTH) * _TURNS, _TURNS  # Of squared length 3, and 1.


def six_values(at_minus_one: float, at_omega: complex, at_minus_omega: complex) -> Vector:
    """The real b with these values and b(1) = 3. Here ω is a third of a turn."""
    # The transform's entry q is b at −q sixths of a turn: at 1, −ω, ω̄ and −1.
    return np.fft.irfft([3, at_minus_omega, np.conj(at_omega), at_minus_one])


def draw_six_bits(sign: str, third: int, sixth: int) -> Figure:
    """The answers on the two complex orbits, and the sequence that one choice gives."""
    figure, (left, middle, right) = new_figure(1, 3, height=2.3, width_ratios=(1, 1, 1.25))
    panels = (left, AT_OMEGA, third, "b(ω)"), (middle, AT_MINUS_OMEGA, sixth, "b(−ω)")
    for axes, answers, chosen, _ in panels:
        tip = answers[chosen]
        axes.plot([0, tip.real], [0, tip.imag], "-o", color=MEASURED, markevery=[1])
    b = six_values(1 if sign == "+1" else -1, AT_OMEGA[third], AT_MINUS_OMEGA[sixth])
    whole = np.allclose(b, np.rint(b))
    right.plot(b, "s" if whole else "X", color=SOLUTION if whole else WRONG, ms=7)
    right.set_title("b: all whole" if whole else "b: fractions")
    if needs_background(figure):
        integers = np.add.outer(np.arange(-4, 5), _SIXTH * np.arange(-4, 5)).ravel()
        integers, circle = integers[abs(integers) < 2.1], np.exp(np.linspace(0, 2j * np.pi))
        for axes, answers, _, title in panels:
            ring = abs(answers[0]) * circle
            axes.plot(ring.real, ring.imag, color=PALE)
            axes.plot(integers.real, integers.imag, ".", color=GREY, ms=3)
            axes.plot(answers.real, answers.imag, "o", color=MEASURED, mfc="white")
            axes.set(xlim=(-2.4, 2.4), ylim=(-2.4, 2.4), aspect=1, title=title)
            axes.set_axis_off()
        right.hlines([0, 1], -0.5, 5.5, color=PALE)
        right.set(xlim=(-0.8, 5.8), ylim=(-0.6, 1.6))
        right.set(xticks=range(6), yticks=[0, 1], xlabel="position")
    return figure
