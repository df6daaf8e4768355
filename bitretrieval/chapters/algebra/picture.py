"""A picture that comes back orbit by orbit, and what noise does to the same data.

The run needs FLINT, so it is stored, and the figures replay it.
"""

from __future__ import annotations

import functools
from collections.abc import Iterator

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ... import autocorrelation
from ...arguments import Integers, Vector
from ...instances import noisy_problem
from ...page.style import COLOURS, MEASURED, PALE, SIGNS, SOLUTION, WRONG, new_figure
from ...sequences import bit_autocorrelation
from ...solvers.ideals.equation import Equation
from ...solvers.ideals.gluing import glue
from ...solvers.ideals.orbits import Orbit, split, units
from ...study import Experiment, Row, Task
from ...study.lazy import pd
from ..crystals.frames import registration

FATES = "the true answer", "only wrong ones", "none"


def _fish() -> Integers:
    y, x = np.indices((32, 32))
    body = ((x - 13) / 10.3) ** 2 + ((y - 19) / 6.7) ** 2 < 1
    tail = (abs(y - 19) < 1.1 * (x - 21)) & (x < 29)
    fin = (y > 8) & (y < 14) & (x < 18) & (x + y > 24)
    eye, *bubbles = (
        np.hypot(x - i, y - j) < r for i, j, r in [(8, 17, 1.5), (3, 10, 1.2), (6, 4, 2.3)]
    )
    return np.where((body | tail | fin | np.any(bubbles, axis=0)) & ~eye, -1, 1)


FISH = _fish()


def _answers(orbit: Orbit, product: Integers) -> Integers:
    """Every α on this orbit with α·ᾱ = `product`."""
    if np.fft.fftn(product).real[orbit.frequencies].min() < -1e-6:
        return np.empty((0, orbit.order), dtype=np.int64)
    equation = Equation(orbit, product)
    while equation.next_step:
        equation.advance()
    return equation.answers()


def answers_by_orbit(counts: Integers) -> tuple[list[Orbit], list[Integers]]:
    """Split and solve: what `glue` takes, from the autocorrelation of an array of bits."""
    orbits = split(counts.shape)
    return orbits, [_answers(orbit, counts) for orbit in orbits]


def glued_bits(orbits: list[Orbit], answers: list[Integers], chosen: dict[int, int]) -> Vector:
    """The array that has the chosen answers."""
    return (1 - _signs([(orbits[k], answers[k][row]) for k, row in chosen.items()])) / 2


def _measure(seed: int) -> Iterator[Row]:
    """A row for each orbit, in the order in which the gluing's successful branch took them."""
    lags = autocorrelation(FISH)
    orbits, answers = answers_by_orbit(bit_autocorrelation(lags))
    branch: dict[int, int] = {}
    for chosen in glue(orbits, answers):
        if len(chosen) == len(orbits):
            signs = np.where(glued_bits(orbits, answers, chosen) > 0.5, -1, 1)
            if np.array_equal(autocorrelation(signs), lags):
                break
        branch = chosen
    noisy = noisy_problem(FISH, seed).lags
    for k in {k: 0 for k in branch if branch[k] == chosen[k]} | chosen:
        # Noisy lags belong to no array of bits, so ask for the signs' own value on the orbit.
        rivals = _answers(orbits[k], noisy)
        unharmed = np.allclose(np.fft.fftn(noisy - lags)[orbits[k].frequencies], 0)
        yield {
            "order": orbits[k].order,
            "down": orbits[k].steps[0],
            "across": orbits[k].steps[1],
            "answers": len(answers[k]),
            "chosen": " ".join(map(str, answers[k][chosen[k]])),
            "with_noise": FATES[0 if unharmed else 1 if len(rivals) else 2],
        }


def _signs(glued: list[tuple[Orbit, Integers]]) -> Vector:
    """1 − 2b, where b has these answers and nothing at any other frequency."""
    spectrum = np.zeros(glued[0][0].shape, dtype=complex)
    for orbit, alpha in glued:
        spectrum[orbit.frequencies] = np.fft.fft(alpha)[units(orbit.order)]
    return 1 - 2 * np.fft.ifftn(spectrum).real


def _orbits(table: pd.DataFrame) -> list[Orbit]:
    return [Orbit(FISH.shape, row.order, (row.down, row.across)) for row in table.itertuples()]


@functools.cache
def _stored_run() -> list[tuple[Orbit, Integers]]:
    table = PICTURE.stored()
    alphas = [np.array(text.split(), dtype=np.int64) for text in table.chosen]
    return list(zip(_orbits(table), alphas, strict=True))


def _draw_spectrum(axes: Axes, orbits: list[Orbit], kinds: list[int], colours: list[str]) -> None:
    """Each orbit in the colour of its kind, with the frequency 0 in the middle."""
    grid = np.zeros(orbits[0].shape)
    for orbit, kind in zip(orbits, kinds, strict=True):
        grid[orbit.frequencies] = kind
    axes.imshow(np.fft.fftshift(grid), cmap=ListedColormap(colours), vmin=0, vmax=len(colours) - 1)
    axes.set_axis_off()


def draw_return(glued: int) -> Figure:
    """The picture from the first orbits alone. Every frame gets the move that rights the last."""
    run = _stored_run()
    upright = registration(_signs(run), FISH, signs=(1, -1))
    figure, (left, right) = new_figure(1, 2, height=2.8)
    orbits = [orbit for orbit, _ in run[:glued]]
    _draw_spectrum(left, orbits, [1] * (glued - 1) + [2], [PALE, MEASURED, COLOURS[1]])
    known = sum(len(units(orbit.order)) for orbit in orbits) / FISH.size
    left.set_title(f"phases known: {known:.0%}")
    right.imshow(upright(_signs(run[:glued])), cmap=SIGNS, vmin=-1.3, vmax=1.3)
    right.set(title=f"from {glued} of {len(run)} orbits")
    right.set_axis_off()
    return figure


def draw_noise(table: pd.DataFrame) -> Figure:
    """What each orbit's equation offers once the lags are off by ±2."""
    figure, (axes, key) = new_figure(1, 2, height=2.7)
    colours = [SOLUTION, WRONG, PALE]
    _draw_spectrum(axes, _orbits(table), [FATES.index(each) for each in table.with_noise], colours)
    counts = [f"{fate}: {(table.with_noise == fate).sum()}" for fate in FATES]
    patches = [Patch(color=colour) for colour in colours]
    key.legend(patches, counts, title="orbits with", loc="center")
    key.set_axis_off()
    return figure


def draw_orbits(side: int, which: int) -> Figure:
    """The frequencies of a square by the dimension of their orbit, and one orbit picked out."""
    orbits = split((side, side))
    dimensions = [len(units(orbit.order)) for orbit in orbits]
    figure, axes = new_figure(height=3.4)
    largest, picked = max(dimensions), len(orbits) - 1 - which % len(orbits)
    kinds = [2 if k == picked else int(each == largest) for k, each in enumerate(dimensions)]
    _draw_spectrum(axes, orbits, kinds, [PALE, MEASURED, COLOURS[1]])
    axes.set_title(f"{len(orbits)} orbits, of dimension at most {largest}")
    return figure


PICTURE = Experiment(
    "algebraic-picture",
    "A picture, orbit by orbit",
    _measure,
    lambda _: [Task({}, 4)],
    [draw_noise],
)
