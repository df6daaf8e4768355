"""`portable/enumeration.py`, compiled: one necklace at a time."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np
from numba.extending import intrinsic

from ..arguments import Integers, Vector
from ..shapes import Shape
from .compiling import helper, kernel
from .portable.enumeration import shifts_of

Shifts = Integers | None  # None for a sequence, which compiles to a plain rotation.

FINISHED = -1
_BATCH = 2**21  # Necklaces between two returns to Python: a few hundredths of a second.


def sifted(
    shape: Shape, lag_range: Integers, power_range: Vector, cosines: Vector, capacity: int
) -> Iterator[tuple[Integers, int, bool]]:
    word, work, found = 0, 0, np.empty(capacity, dtype=np.int64)
    n, shifts = math.prod(shape), shifts_of(shape) if len(shape) > 1 else None
    tables = n, shifts, n // shape[0], lag_range, power_range, cosines
    while word != FINISHED:
        word, visited, stored = sift(word, _BATCH, *tables, found)
        work += visited
        yield found[:stored].copy(), work, word == FINISHED


def labelled_orbits(n: int) -> Iterator[Integers]:
    word = 0
    while word != FINISHED:
        batch = np.empty((2, 2**17), dtype=np.int64)
        word, stored = label_orbits(n, word, batch[0], batch[1])
        yield batch[:, :stored]


@kernel
def sift(
    word: int,
    steps: int,
    n: int,
    shifts: Shifts,
    row: int,
    lag_range: Integers,
    power_range: Vector,
    cosines: Vector,
    found: Integers,
) -> tuple[int, int, int]:
    """From `word` on, store in `found` the canonical words whose lags and power are in range.

    Stops after `steps` necklaces or when `found` is full, and returns the next word, the
    necklaces visited and the words stored.
    """
    lags = np.full(len(cosines), n)
    visited = stored = 0
    while word != FINISHED and visited < steps and stored < len(found):
        total = 2 * _count_ones(word) - n
        if (
            n * power_range[0, 0] <= total * total <= n * power_range[1, 0]
            and _lags_fit(n, shifts, word, lag_range, lags)
            and _power_fits(lags, power_range, cosines)
            and _orbit_size(n, shifts, word) > 0
        ):
            found[stored] = word
            stored += 1
        word = _next_necklace(n, row, word)
        visited += 1
    return word, visited, stored


@kernel
def label_orbits(n: int, word: int, labels: Integers, sizes: Integers) -> tuple[int, int]:
    """From `word` on, store each orbit's autocorrelation, packed four bits a lag, and its size.

    The packing is exact for N ≤ 31. Returns the next word and the number of orbits stored.
    """
    stored = 0
    while word != FINISHED and stored < len(labels):
        size = _orbit_size(n, None, word)
        if size > 0:
            label = 0
            for k in range(1, n // 2 + 1):
                label = label << 4 | (n - _lag(n, None, word, k)) // 4
            labels[stored], sizes[stored] = label, size
            stored += 1
        word = _next_necklace(n, 1, word)
    return word, stored


@helper
def _next_necklace(n: int, row: int, word: int) -> int:
    """The rule of Fredricksen, Kessler and Maiorana: count up, and repeat the rows before.

    The result is a necklace if the repeated part fits a whole number of times.
    """
    while True:
        tail = _count_ones(word & ~(word + 1))
        if row > 1:
            tail -= tail % row
        period = n - tail
        if period == 0:
            return FINISHED
        word += 1
        filled = period
        while filled < n:
            word |= word >> filled
            filled *= 2
        if tail == 0 or (period <= tail and n % period == 0):
            return word


@helper
def _lags_fit(n: int, shifts: Shifts, word: int, lag_range: Integers, lags: Integers) -> bool:
    for k in range(1, len(lags)):
        lags[k] = _lag(n, shifts, word, k)
        if not lag_range[0, k] <= lags[k] <= lag_range[1, k]:
            return False
    return True


@helper
def _power_fits(lags: Integers, power_range: Vector, cosines: Vector) -> bool:
    for q in range(1, len(lags)):
        power = 0.0
        for k in range(len(lags)):
            power += cosines[q, k] * lags[k]
        if not power_range[0, q] <= power <= power_range[1, q]:
            return False
    return True


@helper
def _orbit_size(n: int, shifts: Shifts, word: int) -> int:
    """The number of sequences in the orbit if `word` is the least of them, and 0 if it is not."""
    ones, backwards = (1 << n) - 1, 0
    for k in range(n):
        backwards = backwards << 1 | word >> k & 1
    symmetries = 0
    for image in (word ^ ones, backwards, backwards ^ ones, word):
        for k in range(n):
            rotated = _shift(n, shifts, image, k)
            if rotated < word:
                return 0
            symmetries += rotated == word
    return 4 * n // symmetries


@helper
def _lag(n: int, shifts: Shifts, word: int, k: int) -> int:
    return n - 2 * _count_ones(word ^ _shift(n, shifts, word, k))


@helper
def _shift(n: int, shifts: Shifts, word: int, k: int) -> int:
    if shifts is None:
        return (word << k | word >> (n - k)) & ((1 << n) - 1)
    moved = 0
    for i in range(shifts.shape[1]):
        moved |= (word << shifts[k, i, 0] | word >> (n - shifts[k, i, 0])) & shifts[k, i, 1]
    return moved


def _population_count(typing_context: Any, word: Any) -> Any:
    return word(word), lambda context, builder, signature, values: builder.ctpop(values[0])


_count_ones: Any = intrinsic(_population_count)
