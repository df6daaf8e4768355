"""Visit every sequence of a length, one shift of each, as the bits of a machine word.

Entry 0 is the highest bit, and a set bit is +1, so numerical order is dictionary order. A
*necklace* is a word that no rotation makes smaller; there are about 2^N/N of them. An array is
read row by row, and its necklaces are rotated by whole rows.
"""

import math
from collections.abc import Iterator

import numpy as np

from ...arguments import Integers, Vector
from ...shapes import Shape, coordinates, mirror_pairs, numbered, shifted

_BATCH = 2**15  # Sequences in one array: enough to spread the cost of calling NumPy.


def shifts_of(shape: Shape) -> Integers:
    """Each shift of an array, as rotations of its word and the bits to keep from each.

    The lags up to N/2 come first. A sequence needs only one rotation a shift.
    """
    n, k = math.prod(shape), numbered(shape)
    lags = list(dict.fromkeys(np.concatenate(mirror_pairs(shape)).tolist()))
    table = np.zeros((n, 2 ** (len(shape) - 1), 2), dtype=np.int64)
    for rows, lag in zip(table, coordinates(np.array(lags), shape), strict=True):
        rotations = (shifted(k, lag) - k) % n
        for i, rotation in enumerate(np.unique(rotations)):
            rows[i] = rotation, (1 << n - 1 - k[rotations == rotation]).sum()
    return table


def sifted(
    shape: Shape, lag_range: Integers, power_range: Vector, cosines: Vector, capacity: int
) -> Iterator[tuple[Integers, int, bool]]:
    """The canonical words whose lags and power are in range, up to `capacity` at a time.

    Each range has a row of lower and a row of upper bounds, for lags or frequencies to N/2;
    `cosines` turns those lags into power. With each lot come the necklaces visited so far, and
    whether those are all.
    """
    n, shifts, visited = math.prod(shape), shifts_of(shape), 0
    for batch in necklaces(n, n // shape[0]):
        power = (2.0 * np.bitwise_count(batch) - n) ** 2 / n
        words = batch[(power_range[0, 0] <= power) & (power <= power_range[1, 0])]
        for k in range(1, len(cosines)):
            lag = _lag(n, words, shifts[k])
            words = words[(lag_range[0, k] <= lag) & (lag <= lag_range[1, k])]
        if len(words):
            lags = [_lag(n, words, each) for each in shifts[: len(cosines)]]
            power = np.transpose(lags) @ cosines.T
            fits = ((power_range[0] <= power) & (power <= power_range[1])).all(axis=1)
            words, _ = _canonical(words[fits], shifts)
        for start in range(0, len(words), capacity):
            lot = words[start : start + capacity]
            yield lot, visited + int(np.searchsorted(batch, lot[-1])) + 1, False
        visited += len(batch)
        yield words[:0], visited, 2**n - 1 in batch[-1:]


def labelled_orbits(n: int) -> Iterator[Integers]:
    """Columns of an orbit's autocorrelation, four bits a lag (enough for N ≤ 31), and its size."""
    shifts = shifts_of((n,))
    for batch in necklaces(n):
        words, sizes = _canonical(batch, shifts)
        labels = np.zeros_like(words)
        for k in range(1, n // 2 + 1):
            labels = labels << 4 | (n - _lag(n, words, shifts[k])) // 4
        yield np.array([labels, sizes], dtype=np.int64)


def necklaces(n: int, row: int = 1) -> Iterator[Integers]:
    """All necklaces in order, in batches, by the rule of Fredricksen, Kessler and Maiorana.

    The start of a necklace repeats with some period. The next `row` bits either keep that up, or
    are greater, and then the period is the whole length. At the end the period must divide N.
    """
    digits = np.arange(2**row, dtype=np.int64)
    waiting = [(row, digits, np.full_like(digits, row))]
    while waiting:
        length, words, periods = waiting.pop()
        if len(words) > (_BATCH if length == n else max(2 * _BATCH >> row, 1)):
            half = len(words) // 2
            waiting.append((length, words[half:], periods[half:]))
            waiting.append((length, words[:half], periods[:half]))
        elif length == n:
            yield words[n % periods == 0]
        else:
            repeated = (words >> (periods - row) & digits[-1])[:, None]
            kept, longer = digits >= repeated, words[:, None] << row | digits
            periods = np.where(digits == repeated, periods[:, None], length + row)
            waiting.append((length + row, longer[kept], periods[kept]))


def _canonical(words: Integers, shifts: Integers) -> tuple[Integers, Integers]:
    """The words that are the least of their orbits, and the sizes of those orbits."""
    n = len(shifts)
    ones, backwards = (1 << n) - 1, np.zeros_like(words)
    for k in range(n):
        backwards = backwards << 1 | words >> k & 1
    symmetries = np.zeros_like(words)
    for mirrored, negation in ((False, ones), (True, 0), (True, ones), (False, 0)):
        image, least = (backwards if mirrored else words) ^ negation, words
        for shift in shifts:
            rotated = _shift(n, image, shift)
            least = np.minimum(least, rotated)
            symmetries += rotated == words
        words, backwards, symmetries = (a[least == words] for a in (words, backwards, symmetries))
    return words, 4 * n // symmetries


def _lag(n: int, words: Integers, shift: Integers) -> Integers:
    return n - 2 * np.bitwise_count(words ^ _shift(n, words, shift)).astype(np.int64)


def _shift(n: int, words: Integers, shift: Integers) -> Integers:
    first, *others = ((words << k | words >> (n - k)) & kept for k, kept in shift.tolist())
    return sum(others, first)
