"""A crystal of one flat molecule, its pattern, and the waves that add up to it."""

import functools

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Rectangle

from ...arguments import Vector
from ...page.style import COLOURS, GREY, MEASURED, PALE, new_figure
from ..crystals.pictures import draw_spots

_SIDE, _RADIUS = 64, 0.04  # The pixels along a cell, and an atom's width as a share of the cell.
_REACH = 8  # The highest frequency in view.
_RING = 0.39 + 0.58j + 0.19 * np.exp(2j * np.pi * np.arange(6) / 6)
_ATOMS = np.array([*_RING, 0.77 + 0.58j, 0.86 + 0.41j, 0.2 + 0.25j])


@functools.cache
def molecule() -> Vector:
    """One cell of the crystal: a ring of six atoms, with two tails."""
    y, x = np.indices((_SIDE, _SIDE)) / _SIDE
    return np.exp(-0.5 * (abs((x + 1j * y)[..., None] - _ATOMS) / _RADIUS) ** 2).sum(axis=-1)


@functools.cache
def _strongest_first() -> Vector:
    """The frequencies in view, one from each pair q and −q, since the two make one wave."""
    span = range(-_REACH, _REACH + 1)
    q = np.array([(down, across) for down in span for across in span if (down, across) > (0, 0)])
    return q[np.argsort(-abs(np.fft.fft2(molecule())[*q.T]), kind="stable")]


def waves(count: int, scrambled: bool) -> Vector:
    """The strongest waves of the molecule, with their own phases or with random ones."""
    q = _strongest_first()[:count]
    coefficients = np.fft.fft2(molecule())[*q.T] / _SIDE**2
    if scrambled:
        coefficients *= np.exp(2j * np.pi * np.random.default_rng(0).random(count))
    down, across = np.exp(2j * np.pi * q.T[..., None] * np.arange(_SIDE) / _SIDE)
    return 2 * (coefficients[:, None, None] * down[:, :, None] * across[:, None, :]).real


def draw_crystal() -> Figure:
    figure, (left, right) = new_figure(1, 2, height=2.75)
    _draw_density(left, np.tile(molecule(), (4, 4)), "a crystal", 0, 1)
    left.add_patch(
        Rectangle((_SIDE, _SIDE), _SIDE, _SIDE, fill=False, color=COLOURS[1], linewidth=1.5)
    )
    draw_spots(right, _power_in_view(), "its diffraction pattern")
    return figure


def draw_waves(count: int, phases: str) -> Figure:
    """The spots used so far, the wave of the latest, and the sum of them all."""
    figure, (spots, latest, total) = new_figure(1, 3, height=1.95)
    added, used = waves(count, phases == "lost"), _strongest_first()[:count]
    colours = np.full((2 * _REACH + 1,) * 2, PALE)
    colours[*(_REACH + used).T] = colours[*(_REACH - used).T] = MEASURED
    draw_spots(spots, _power_in_view(), "the spots used", colours.ravel())
    spots.plot(
        *(_REACH + np.outer(used[-1, ::-1], [1, -1])), "o", color=COLOURS[1], mfc="none", ms=10
    )
    _draw_density(latest, added[-1], "the latest wave", -added[-1].max(), 1.5 * added[-1].max())
    summed = added.sum(axis=0)
    _draw_density(total, summed, f"the sum of {count}", summed.min(), summed.max())
    return figure


def _power_in_view() -> Vector:
    span = np.fft.ifftshift(np.arange(-_REACH, _REACH + 1))
    return np.abs(np.fft.fft2(molecule())[np.ix_(span, span)]) ** 2


def _draw_density(axes: Axes, density: Vector, title: str, low: float, high: float) -> None:
    axes.imshow(density, cmap="Greys", vmin=low, vmax=high)
    axes.set(title=title, xticks=[], yticks=[])
    axes.spines[:].set(visible=True, color=GREY)
