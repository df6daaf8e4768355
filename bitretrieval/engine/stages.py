"""The linear steps of a transform. Each knows its adjoint, so an inverse is never written out.

Steps address the work buffer by slot: slot s is the complex number in rows 2s and 2s + 1.
`copied_to` repeats a step at each offset, with its slots `spread` times as far apart.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..arguments import Integers, Vector


@dataclass(frozen=True)
class Butterflies:
    """Small transforms, each on `radix` slots that lie `stride` apart from one of `starts`."""

    radix: int
    stride: int
    starts: Integers
    conjugate: bool = False

    @property
    def legs(self) -> Integers:
        return self.starts[:, None] + self.stride * np.arange(self.radix)

    def adjoint(self) -> "Butterflies":
        return replace(self, conjugate=not self.conjugate)

    def copied_to(self, offsets: Integers, spread: int = 1) -> "Butterflies":
        starts = np.add.outer(offsets, spread * self.starts).ravel()
        return replace(self, stride=spread * self.stride, starts=starts)


@dataclass(frozen=True)
class Twiddle:
    """Multiply each of `slots` by its factor."""

    slots: Integers
    factors: NDArray[np.complex128]

    def adjoint(self) -> "Twiddle":
        return Twiddle(self.slots, self.factors.conj())

    def copied_to(self, offsets: Integers, spread: int = 1) -> "Twiddle":
        slots = np.add.outer(offsets, spread * self.slots).ravel()
        return Twiddle(slots, np.tile(self.factors, len(offsets)))


@dataclass(frozen=True)
class Mix:
    """Multiply the four real numbers in each pair of slots by that pair's matrix."""

    pairs: Integers
    matrices: Vector

    def adjoint(self) -> "Mix":
        return Mix(self.pairs, self.matrices.transpose(0, 2, 1))

    def copied_to(self, offsets: Integers, spread: int = 1) -> "Mix":
        pairs = np.add.outer(offsets, spread * self.pairs).reshape(-1, 2)
        return Mix(pairs, np.tile(self.matrices, (len(offsets), 1, 1)))


Stage = Butterflies | Twiddle | Mix


def adjoint(stages: Sequence[Any]) -> list[Any]:
    return [stage.adjoint() for stage in reversed(stages)]


def rows_of(slots: Integers) -> Integers:
    """The two rows of each slot, along a new last axis."""
    return 2 * slots[..., None] + np.arange(2)
