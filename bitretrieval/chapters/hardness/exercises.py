"""The checks of the chapter's exercises."""

import math
from collections.abc import Callable
from statistics import NormalDist

import numpy as np

from ... import hardness, random_signs
from ...page.exercises import as_integer, exercise, expect, require, trials
from ...paper import typical_hardness
from ...sequences import spectrum
from .distribution import log_spread


@exercise
def one_minus_sign(by_hand: Callable[[int], float]) -> str:
    for n in 5, 11, 50, 1001:
        h = hardness([-1] + [1] * (n - 1))
        expect(
            by_hand(n),
            h,
            "The library finds another hardness for that sequence.",
            nearly={
                "That is the mean of the magnitudes. The index takes their squares.": h**0.5,
                "A −1 in place of a +1 is a spike of height 2, not 1.": h / 4,
            },
            wrong={"That is the limit for many minus signs.": typical_hardness(1 / n)},
        )
    return "It matches the hardness of that sequence at four lengths."


@exercise
def moved_frequency(moved: Callable[[int, int, int], int]) -> str:
    for (n, m), rng in zip([(43, 5), (31, 3), (20, 3), (45, 7)], trials(4), strict=True):
        s, q = random_signs(n, seed=rng), int(rng.choice([1, 7, 11]))
        before, after = spectrum(s), spectrum(s[m * np.arange(n) % n])
        given = as_integer(moved(q, m, n)) % n
        if not np.isclose(after[given], before[q]):
            backwards = "That is the other way round: where this frequency of t comes from."
            require(not np.isclose(before[given], after[q]), backwards, nearly=True)
            require(False, "At that frequency the transform of t has another value.")
    return "The coefficient turns up there at four lengths. That is evidence, not the proof."


@exercise
def share_above(share: Callable[[float], float]) -> str:
    centre, spread = typical_hardness(0.5), log_spread(101, 0.5)
    for h in 0.7, 0.62, 0.5:
        below = NormalDist(math.log(centre), spread).cdf(math.log(h))
        expect(
            share(h),
            1 - below,
            "The law gives another share.",
            rtol=0.02,
            nearly={"That is the share below h.": below, "Not in percent.": 100 * (1 - below)},
            wrong={"It is log h that has this spread.": 1 - NormalDist(centre, spread).cdf(h)},
        )
    return "It follows the log-normal law at three values of h. How the law errs is not checked."


@exercise
def weak_powers(expected: Callable[[int], float]) -> str:
    for n, rng in zip((101, 301, 1001), trials(3), strict=True):
        power = np.abs(np.fft.rfft(random_signs((200, n), seed=rng))[:, 1:]) ** 2 / n
        weak = (power < 2 / math.sqrt(n)).sum(axis=1).mean()
        expect(
            expected(n),
            weak,
            "A count on random sequences gives another number.",
            rtol=0.15,
            nearly={
                "Frequencies q and −q have one power: count only the M free ones.": 2 * weak,
                "That is the chance for one power. How many are there?": weak / (n // 2),
            },
        )
    return "It matches a count on random sequences at three lengths, within 15%."
