"""A row of signs as beads, for the figures in which the reader presses them."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.textpath import TextPath

from ...arguments import Integers
from ...page.style import INK, MINUS, PALE, PLUS

# An unclipped line that is still empty would upset the layout.
MOVING: dict[str, Any] = {"animated": True, "clip_on": False, "in_layout": False}
_LOOKS = {1: (PLUS, "+", "white"), -1: (MINUS, "_", INK), 0: (PALE, "?", INK)}


class Beads:
    """Bead k sits at (k, 0) in `axes`, and is `width` points wide. A 0 is an unknown sign."""

    def __init__(self, axes: Axes, count: int, width: float) -> None:
        self.lines = {}
        for sign, (colour, symbol, ink) in _LOOKS.items():
            marker = symbol if sign else TextPath((-0.27, -0.37), symbol, size=1)
            look: dict[str, Any] = {"ms": width / 2, "mew": width / 12 if sign else 0}
            self.lines[sign] = [
                *axes.plot([], [], "o", color=colour, ms=width, **MOVING),
                *axes.plot([], [], ls="", marker=marker, color=ink, **look, **MOVING),
            ]
        axes.set(xlim=(-0.5, count - 0.5), ylim=(-1, 1))
        axes.set_axis_off()

    def show(self, signs: Integers) -> None:
        for sign, lines in self.lines.items():
            places = np.flatnonzero(signs == sign)
            for line in lines:
                line.set_data(places, 0 * places)
