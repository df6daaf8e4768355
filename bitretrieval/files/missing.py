"""A spectrum's missing pixels: which they are, and what symmetry and Parseval's theorem restore."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from ..arguments import Vector
from ..shapes import mirror
from .options import ReadOptions, unfolded

Mask = NDArray[np.bool_]
_FULL = 2**32 - 1, 2**31 - 1, 2**16 - 1, 2**8 - 1


def repairs(x: Vector, given: ReadOptions) -> Iterator[tuple[Vector, Mask]]:
    """The spectrum with 0 first, and its gaps: the blanks, then each of a detector's marks too."""
    y, gaps = unfolded(np.where(np.isfinite(x), x, 0), given), unfolded(~np.isfinite(x), given) > 0
    marks = [y.max()] * (y.max() in _FULL) + [-1, -2, 0] if given.bits or x.ndim > 1 else []
    for mark in [None, *(each for each in marks if each in x)]:
        marked = y == mark
        # Zeros that face each other are data, unless a beamstop's shadow reaches past the centre.
        beside = [y.take(1, axis, mode="wrap").flat[0] for axis in range(y.ndim)]
        if mark == 0 and (y.flat[0] or all(beside)):
            marked.flat[1:] = (marked & ~mirror(marked)).flat[1:]
        gaps = gaps | marked
        yield np.where(gaps, mirror(np.where(gaps, 0, y)), y), gaps


def power_at_zero(rest: float, n: int, of_bits: bool) -> float:
    """The centre that best completes the sum. A mask and its complement fit alike: the sparser."""
    sums = np.arange(n // 2 + 1.0) if of_bits else np.arange(n % 2, n + 1.0, 2)
    return float(sums[np.abs(sums**2 / n + rest - (sums if of_bits else n)).argmin()] ** 2 / n)


def beyond_repair(x: Vector, given: ReadOptions) -> str:
    """Why the gaps cannot be filled, if there are any such."""
    if given.centred is None and given.bits:
        given = replace(given, centred=not 0 < np.fft.ifftshift(x).flat[0] < x.flat[0])
    for _, gaps in repairs(x, given):
        if (lost := gaps & mirror(gaps)).flat[1:].any():
            return f"{named(lost, given)} are missing or covered, and so are their mirror images"
    return ""


def named(pixels: Mask, options: ReadOptions) -> str:
    places = np.argwhere(np.fft.fftshift(pixels) if options.centred else pixels)
    listed = " ".join(map(str, places[:9].tolist())) + " …" * (len(places) > 9)
    return f"{len(places):,} pixel{'s' * (len(places) > 1)} (counting from 0: {listed})"
