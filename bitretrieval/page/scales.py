"""Where a figure's axes lie and what they measure, so that the page can read off a point."""

import re
from typing import Any

import numpy as np
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.ticker import FixedLocator, LogFormatter, NullLocator, ScalarFormatter

_NUMBER = re.compile(r"([-+]?\d[\d,]*\.?\d*)( ?[%°×]?)")
_SAMPLES = 41  # Along an axis that is neither linear nor logarithmic.


def scales_of(figure: Figure) -> list[dict[str, Any]]:
    """For each of the drawn axes: its left, top, right and bottom as fractions, and its scales."""
    found = []
    for axes in (each for parent in figure.axes for each in (parent, *parent.child_axes)):
        if axes.name == "rectilinear" and axes.get_visible():
            (left, bottom), (right, top) = axes.bbox.get_points() / figure.bbox.size
            x, y = (_scale(axis) if axes.axison else None for axis in (axes.xaxis, axes.yaxis))
            box = [round(float(side), 4) for side in (left, 1 - top, right, 1 - bottom)]
            found.append({"box": box, "x": x, "y": y})
    return found


def _scale(axis: Axis) -> dict[str, Any] | None:
    """The values at even steps from the left or bottom; None unless the ticks show numbers."""
    locator, kind = axis.get_major_locator(), axis.get_scale()
    bare = isinstance(locator, NullLocator | FixedLocator) and not len(locator())
    if bare or not axis.get_visible():
        return None
    values, unit = np.array(axis.get_view_interval()), ""
    if kind not in ("linear", "log"):
        low, high = axis.get_transform().transform(values)
        values = axis.get_transform().inverted().transform(np.linspace(low, high, _SAMPLES))
    if not isinstance(formatter := axis.get_major_formatter(), ScalarFormatter | LogFormatter):
        # The labels may differ from the coordinates, as percentages do.
        ticks = [float(tick) for tick in locator()]
        labels = [_NUMBER.fullmatch(t.replace("−", "-")) for t in formatter.format_ticks(ticks)]
        read = [label for label in labels if label]
        if len(read) < max(len(ticks), 2):
            return None
        shown, unit = [float(label[1].replace(",", "")) for label in read], read[0][2]
        if not np.allclose(shown, ticks, 1e-2, 0):
            line = np.polyfit(ticks, shown, 1)
            if kind != "linear" or not np.allclose(np.polyval(line, ticks), shown, 1e-3):
                return None
            values = np.polyval(line, values)
    return {"values": [float(f"{v:.6g}") for v in values], "log": kind == "log", "unit": unit}
