"""A crystal of our own: its atoms, its photon counts, and the atoms coming back."""

import itertools
from typing import NamedTuple

import numpy as np
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure

from ...arguments import Seed, Vector, as_count, as_generator, as_number
from ...page.style import (
    GREY,
    GUIDE,
    INK,
    MEASURED,
    PATTERN,
    SOLUTION,
    needs_background,
    new_figure,
)
from ...shapes import mirror, numbered
from .counts import SIDE
from .frames import FRAMES, registration, telling_steps
from .phasing import GOAL, Density, guesses

RADIUS, SPACING = 0.6, 3  # In pixels: the width of an atom's Gaussian, and the nearest approach.
_MOST_ATOMS, _MOST_STEPS = 800, 3000


class Crystal(NamedTuple):
    """One unit cell: the row and column of each atom's centre, and the density on the pixels."""

    centres: Vector
    density: Vector


def grow(atoms: int, seed: Seed = 0) -> Crystal:
    """Scatter equal atoms at random, none too near another."""
    if as_count(atoms, "atoms") > _MOST_ATOMS:
        raise ValueError(f"the cell has room for {_MOST_ATOMS:,} atoms, not {atoms:,}")
    rng, centres = as_generator(seed), np.empty((0, 2))
    while len(centres) < atoms:
        centre = rng.uniform(0, SIDE, 2)
        if (np.hypot(*_wrapped(centres - centre).T) >= SPACING).all():
            centres = np.vstack([centres, centre])
    down, across = np.exp(-0.5 * (_wrapped(np.arange(SIDE) - centres.T[..., None]) / RADIUS) ** 2)
    return Crystal(centres, down.T @ across)


def expose(density: Vector, photons: float = 100, seed: Seed = 0) -> Vector:
    """Poisson counts, `photons` to a frequency on average. The spots q and −q share one count."""
    power = np.abs(np.fft.fft2(density)) ** 2
    power[0, 0] = 0  # This spot is lost in the beam that passes straight through.
    counts = as_generator(seed).poisson(as_number(photons, "photons") * power / power.mean())
    order = numbered(power.shape)
    return np.where(order <= mirror(order), counts, mirror(counts)).astype(float)


def atoms_found(density: Density, crystal: Crystal) -> int:
    """How many atoms lie within a pixel of one of as many highest peaks, at the best placing."""
    placed = registration(density, crystal.density)(density)
    around = [np.roll(placed, step, (0, 1)) for step in itertools.product((-1, 0, 1), repeat=2)]
    peaks = np.where(placed == np.max(around, axis=0), placed, -np.inf)
    highest = np.argsort(peaks, axis=None)[-len(crystal.centres) :]
    places = np.column_stack(np.unravel_index(highest, peaks.shape))
    misses = np.abs(_wrapped(crystal.centres[:, None] - places)).max(axis=2)
    return int(np.count_nonzero(misses.min(axis=1) <= 1))


def draw_crystal(crystal: Crystal, counts: Vector) -> Figure:
    figure, (cell, pattern) = new_figure(1, 2, height=3.3)
    image = cell.imshow(crystal.density, cmap="Greys", vmin=0, vmax=0.8, interpolation="nearest")
    figure.colorbar(image, location="bottom", label="density", ticks=[0, 0.4, 0.8])
    image = pattern.imshow(np.fft.fftshift(counts), cmap=PATTERN, norm=PowerNorm(0.5, 0, 1600))
    figure.colorbar(image, location="bottom", label="photons", ticks=[0, 100, 400, 1600])
    cell.set(title="one cell of the crystal", xticks=[], yticks=[])
    pattern.set(title="what the detector counts", xticks=[], yticks=[])
    cell.spines[:].set(visible=True, color=GREY)
    return figure


class Film:
    """Runs on a crystal's counts. The crystal serves only to place and mark the frames."""

    def __init__(self, crystal: Crystal, counts: Vector, seed: int = 0) -> None:
        self.crystal, self._counts, self._seed = crystal, counts, seed
        self._record()

    def _record(self) -> None:
        run = guesses(self._counts, len(self.crystal.centres), self._seed)
        self._densities, self._shares = [], []
        for guess in itertools.islice(run, _MOST_STEPS):
            self._densities.append(guess.density.astype(np.float16))
            self._shares.append(guess.share)
            if guess.share > GOAL and len(self._shares) >= FRAMES:
                break
        self._place = registration(self._densities[-1].astype(float), self.crystal.density)

    def draw(self, frame: int) -> Figure:
        """One of `FRAMES` frames, most of them near the end."""
        return self._draw_step(telling_steps(len(self._shares) - 1)[frame])

    def draw_atoms(self, percent: int, seed: int) -> Figure:
        """The run with this seed, so far through its iterations."""
        if seed != self._seed:
            self._seed = seed
            self._record()
        return self._draw_step(round((len(self._shares) - 1) * percent / 100))

    def _draw_step(self, step: int) -> Figure:
        density, shares = self._densities[step].astype(float), 100 * np.array(self._shares)
        figure, (cell, curve) = new_figure(2, height=5, height_ratios=[4, 1], background=self._seed)
        top = 0.5 * float(self._densities[-1].max())
        cell.imshow(self._place(density), cmap="Greys", vmin=0, vmax=top, interpolation="nearest")
        cell.plot(*self.crystal.centres.T[::-1], "o", color=SOLUTION, mfc="none", ms=10, mew=0.9)
        found = atoms_found(density, self.crystal)
        cell.set_title(f"iteration {step + 1}: {found} of {len(self.crystal.centres)} atoms found")
        curve.plot(step + 1, shares[step], "o", color=INK, markersize=7)
        if needs_background(figure):
            cell.set(xlim=(-0.5, SIDE - 0.5), ylim=(SIDE - 0.5, -0.5), xticks=[], yticks=[])
            cell.spines[:].set(visible=True, color=GREY, linewidth=1.6)
            curve.plot(np.arange(len(shares)) + 1, shares, color=MEASURED)
            curve.axhline(100 * GOAL, color=GUIDE, linestyle=":")
            curve.set(xlim=(-0.02 * len(shares), 1.03 * len(shares)), ylim=(0, 105))
            curve.set(xlabel="iteration", ylabel="share, %")
        return figure


def _wrapped(offset: Vector) -> Vector:
    return (offset + SIDE / 2) % SIDE - SIDE / 2
