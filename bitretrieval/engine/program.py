"""Lay the projection onto A out as the tables that the kernel reads."""

import contextlib
import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._running import Run
from ..arguments import Integers, Vector
from ..shapes import Shape, coordinates
from .operations import OPERATIONS, TWIDDLED_RADICES, Header
from .real_fft import plan_real_fft
from .screens import Screens
from .stages import Butterflies, Mix, Stage, Twiddle, adjoint, rows_of


class Program(NamedTuple):
    """Transform, rescale, transform back. x[k] goes into row samples[k], and comes out there."""

    headers: Integers
    row_numbers: NDArray[np.int32]
    coefficients: NDArray[np.float32]
    samples: NDArray[np.int32]
    work_rows: int
    frequencies: Integers  # In the order that it rescales them, which is the order of the radii.
    weights: Vector  # Folded into the radii, these turn the adjoint into the inverse.
    screens: Screens


_KEPT = 8
_programs: dict[Shape, Program] = {}


def prepare(shape: Shape, run: Run) -> bool:
    """Have `program_for(shape)` ready, unless time runs out: at N = 10⁶ it takes seconds."""
    with contextlib.suppress(TimeoutError):
        program_for(shape, run)
    return not run.expired


def program_for(shape: Shape, run: Run | None = None) -> Program:
    program = _programs.get(shape)
    if program is None:
        program = _programs[shape] = _write(shape, run or Run())
        for old in list(_programs)[:-_KEPT]:
            _programs.pop(old, None)
    return program


def _write(shape: Shape, run: Run) -> Program:
    n, fft = math.prod(shape), plan_real_fft(shape, run)
    in_memory_order = np.argsort(fft.spectrum[:, 0])
    singles = in_memory_order[~np.isin(in_memory_order, fft.tangled)]
    order = np.argsort(fft.spectrum[fft.tangled[:, 0], 0])
    pairs, radius = fft.tangled[order], np.arange(len(fft.spectrum))

    tables = _Tables(fft.span, run)
    tables.add_transform(fft.stages, inputs=fft.samples)
    tables.add(
        "rescale pair",
        np.column_stack([fft.spectrum[pairs, 0], radius[: pairs.size].reshape(-1, 2)]),
        fft.factors[order].view(float),
    )
    # A coefficient counts twice where it stands for both q and −q. Tangling doubles it anyway.
    counts = np.where((2 * coordinates(fft.frequencies[singles], shape) % shape).any(axis=1), 2, 1)
    rescaled = np.column_stack([fft.spectrum[singles], radius[pairs.size :]])
    tables.add("rescale", rescaled, (counts / 2) ** 2)
    tables.add_transform(adjoint(fft.stages), inputs=fft.spectrum)
    return Program(
        np.array(tables.headers, dtype=np.int64),
        np.concatenate(tables.row_numbers),
        np.concatenate(tables.coefficients),
        fft.samples.astype(np.int32),
        work_rows=2 * fft.span,
        frequencies=fft.frequencies[np.append(pairs, singles)],
        weights=np.append(np.ones(pairs.size), counts) / np.sqrt(n),
        screens=Screens.of(shape, run),
    )


class _Tables:
    def __init__(self, span: int, run: Run) -> None:
        self._run = run
        self.headers: list[Header] = []
        self.row_numbers: list[NDArray[np.int32]] = []
        self.coefficients: list[NDArray[np.float32]] = []
        self._sizes = np.zeros(2, dtype=np.int64)
        # A twiddle costs no pass of its own: it waits here for the next butterfly on its slot.
        self._waiting = np.ones(span, dtype=complex)

    def add(
        self, name: str, rows: Integers, factors: Any = (), conjugate: bool = False, stride: int = 0
    ) -> None:
        if len(rows) == 0:
            return
        number, parts = list(OPERATIONS).index(name), (1, 0) if conjugate else (0, 1)
        first_row, first_factor = self._sizes
        self.headers.append(Header(number, len(rows), first_row, first_factor, *parts, stride))
        self.row_numbers.append(rows.astype(np.int32).ravel())
        self.coefficients.append(np.array(factors, dtype=np.float32).ravel())
        self._sizes += [self.row_numbers[-1].size, self.coefficients[-1].size]

    def add_transform(self, stages: list[Stage], inputs: Integers) -> None:
        """Add stages that expect zeros in every row but `inputs`."""
        stale = np.zeros(2 * len(self._waiting), dtype=bool)
        for stage in self._run.in_time(stages):
            if isinstance(stage, Butterflies):
                stale[rows_of(stage.legs)] = True
            elif isinstance(stage, Mix):
                stale[rows_of(stage.pairs)] = True
        stale[inputs] = False
        self.add("clear", np.flatnonzero(stale))

        for stage in self._run.in_time(stages):
            if isinstance(stage, Twiddle):
                self._waiting[stage.slots] *= stage.factors
            elif isinstance(stage, Mix):
                self._add_waiting_twiddles(stage.pairs)
                self.add("mix", rows_of(stage.pairs), stage.matrices)
            else:
                self._add_butterflies(stage)
        self._add_waiting_twiddles(np.arange(len(self._waiting)))

    def _add_butterflies(self, stage: Butterflies) -> None:
        legs = stage.legs
        if stage.radix not in TWIDDLED_RADICES:
            self._add_waiting_twiddles(legs)
        factors = self._waiting[legs].conj() if stage.conjugate else self._waiting[legs]
        self._waiting[legs] = 1
        if (factors == 1).all():
            operation, twiddles = f"dft {stage.radix}", np.empty(0)
        else:
            operation, twiddles = f"twiddled dft {stage.radix}", factors.view(float)
        self.add(operation, 2 * stage.starts, twiddles, stage.conjugate, 2 * stage.stride)

    def _add_waiting_twiddles(self, slots: Integers) -> None:
        self._add_butterflies(Butterflies(1, 0, slots[self._waiting[slots] != 1]))
