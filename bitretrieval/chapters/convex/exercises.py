"""The checks of the chapter's exercises."""

import itertools
from collections.abc import Callable

import numpy as np

from ... import legendre
from ...page.exercises import as_integer, exercise, expect, require
from ...sequences import power_spectrum
from ...solvers.relaxation import Relaxation
from .tree_width import FIGURE_6, Tree


@exercise
def linear_equations(count: Callable[[int, int], int]) -> str:
    for n, m in (60, 3), (24, 2), (35, 5), (28, 4), (21, 3):
        unknown = np.arange(n) % m == 0
        linear = [not (unknown & np.roll(unknown, k)).any() for k in range(1, n)]
        right = sum(linear[: n // 2])
        expect(
            count(n, m),
            right,
            "That is not the number of lags at which no two unknowns meet.",
            nearly={
                "The lags k and N − k give the same equation, so count up to N/2.": sum(linear),
                "That is the estimate for large N. Count the lags exactly.": sum(linear) / 2,
            },
            wrong={"Those are the lags at which two unknowns do meet.": n // 2 - right},
        )
    return "It is right at five lengths and spacings. Now compare it with the number of unknowns."


@exercise
def shortest_run(length: object) -> str:
    k, relaxation = as_integer(length), Relaxation(power_spectrum(legendre(43)))
    require(1 <= k <= 43, "A run has between 1 and 43 signs.")
    require(
        not relaxation.facet(np.ones(k, dtype=np.int64)).alive,
        f"The facet with {k} plus signs is still feasible.",
        nearly=not relaxation.facet(np.ones(min(k + 1, 43), dtype=np.int64)).alive,
    )
    require(k != 23, "That is what q = 0 alone rules out. The full test does better.")
    require(
        relaxation.facet(np.ones(k - 1, dtype=np.int64)).alive,
        "That run is ruled out, but so is a shorter one.",
    )
    return "That run is ruled out, and the next shorter is not. The part by hand is not checked."


@exercise
def draws_needed(draws: object) -> str:
    width = Tree.each(FIGURE_6.stored(), "n")[160].widths.mean(axis=0)
    draws_per_hit = 2.0 ** width.argmax() / width.max()
    expect(
        draws,
        draws_per_hit / 0.1**2,
        "That many draws would not give an error near 10%. Is your share n(K) out of 2ᴷ?",
        rtol=0.3,
        nearly={"The error falls as the square root of the number of hits.": 10 * draws_per_hit},
        wrong={"That many draws give only one hit on average.": draws_per_hit},
    )
    return "That is within 30% of what the stored table implies."


@exercise
def added_power(added_power: Callable[[int, int], float]) -> str:
    for n, q in (7, 2), (11, 1), (9, 3), (13, 5), (10, 1):
        halves = np.array(list(itertools.product((-2, 2), repeat=n // 2)))
        k = np.arange(n)
        errors = np.pad(halves, [(0, 0), (1, 0)])[:, np.minimum(k, n - k)]
        most = np.fft.fft(errors)[:, q].real.max() / n
        expect(
            added_power(n, q),
            most,
            "Trying every pattern of noise gives another greatest change.",
            nearly={
                "Lag 0 has no noise.": most + 2 / n,
                "That is the limit for a large prime N. Add up the lags exactly.": 4 / np.pi,
                "That is half of it. Each error is ±2, and lags run from 1 to N − 1.": most / 2,
                "The power has a factor 1/N.": most * n,
                "At an even length, lag N/2 is its own mirror image.": most - 2 / n,
            },
            wrong={"Those errors cancel. The worst noise has the sign of each cosine.": -2 / n},
        )
    return "It matches the worst of all patterns of noise in five cases. The limit is not checked."
