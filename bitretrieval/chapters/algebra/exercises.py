"""The checks of the chapter's exercises."""

import itertools
from collections.abc import Callable
from typing import Any

import numpy as np

from ...page.exercises import as_integer, as_numbers, exercise, expect, require, trials
from ...solvers.ideals.orbits import split, units


@exercise
def largest_dimension(dimension: Callable[[int], int]) -> str:
    for n in 12, 13, 30, 32, 45, 127, 210:
        right = max(len(units(orbit.order)) for orbit in split((n,)))
        expect(
            as_integer(dimension(n)),
            right,
            "The largest orbit of this length has another number of frequencies.",
            wrong={"Only at a prime length do all frequencies but 0 share an orbit.": n - 1},
            nearly={"That counts q and −q as one; count both.": right // 2},
        )
    return "It matches the library's split at seven lengths."


@exercise
def gaussian_answers(answers: Callable[[int], Any]) -> str:
    for c in 5, 9, 21, 50, 65, 325:
        pairs = [tuple(as_numbers(pair, (2,))) for pair in answers(c)]
        require(all(x * x + y * y == c for x, y in pairs), "Some pair has x² + y² ≠ c.")
        require(all(x % 1 == y % 1 == 0 for x, y in pairs), "Some pair is not of whole numbers.")
        require(len(set(pairs)) == len(pairs), "Some pair is listed twice.", nearly=True)
        # Jacobi's count of the ways to write c as a sum of two squares.
        count = 4 * sum((0, 1, 0, -1)[d % 4] for d in range(1, c + 1) if c % d == 0)
        missing = "Some answers are missing. Times i, or conjugated, an answer is still one."
        require(len(pairs) == count, missing, nearly=bool(pairs))
    return "At six values of c every pair is an answer, and there are as many as there should be."


@exercise
def glue_halves(glue: Callable[[Any, Any], Any]) -> str:
    for place, rng in enumerate(trials(8)):
        first, second = rng.integers(0, 2, (2, 8)) if place < 2 else rng.integers(-9, 10, (2, 8))
        plus, minus = first + second, first - second
        b = glue(plus, minus)
        require(b is not None, "These two do come from integers, which need not be bits.")
        expect(
            as_numbers(b, (16,)),
            np.concatenate([first, second]),
            "Folding your sequence does not give back `plus` and `minus`.",
            nearly={"The halves are exchanged.": np.concatenate([second, first])},
        )
        odd = np.arange(8) == place
        require(glue(plus, minus + odd) is None, "No whole numbers fold to these two.")
        require(
            glue(plus, minus + odd - np.roll(odd, 1)) is None,
            "No whole numbers fold to these two, though their sums agree. Test every place.",
        )
    return "It rebuilt eight sequences, and refused sixteen pairs that do not fit together."


@exercise
def homometric_pair(pair: object) -> str:
    sets = np.sort(as_numbers(pair, (2, 9)))
    require(bool((np.diff(sets) > 0).all()), "The nine points of a set must all differ.")
    one, other = (sorted(y - x for x, y in itertools.combinations(each, 2)) for each in sets)
    require(one == other, "The two sets have different distances.")
    gaps, other_gaps = np.diff(sets).tolist()
    same = other_gaps in (gaps, gaps[::-1])
    require(not same, "One set is a shift or a mirror image of the other.", nearly=True)
    return "The two sets have the same 36 distances, and neither is a copy of the other."
