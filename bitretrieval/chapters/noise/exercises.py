"""The checks of the chapter's exercises. None needs FLINT."""

import math
from collections.abc import Callable

import numpy as np

from ... import add_noise, autocorrelation, legendre, random_signs
from ...arguments import Integers
from ...instances import symmetric
from ...page.exercises import as_integer, as_number, exercise, expect, require, trials
from .lattice_bits import NOISY_BITS, solves_noisy
from .norms import magnitude_product, norm


@exercise
def parity_of_count(parity: Callable[[Integers, int], int]) -> str:
    for n, rng in zip((9, 15, 45, 10, 12, 44), trials(), strict=True):
        b = (1 - symmetric(n, rng)) // 2
        for k in range(n // 2):
            given = as_integer(parity(b, k))
            require(given in (0, 1), "A parity is 0 or 1: reduce modulo 2.", nearly=True)
            right = given == b @ np.roll(b, 2 * k) % 2
            require(right or n % 2 == 0, "At this odd length, a count gives the other parity.")
            missed = "It holds at odd lengths. At even ones, a second pair is its own reflection."
            require(right, missed, nearly=True)
    return "It matches the counts at three odd and three even lengths. That is not yet the reason."


@exercise
def moved_by_noise(square_moves: Callable[[int], float], root_moves: object) -> str:
    for n, rng in zip((101, 401, 1009), trials(3), strict=True):
        exact = np.array([autocorrelation(symmetric(n, rng)) for _ in range(8)])
        noisy = [add_noise(lags, rng) for lags in exact]
        before, after = np.fft.rfft(np.array([exact, noisy])).real[..., 1:]
        typical = np.sqrt(np.mean((after - before) ** 2))
        expect(
            square_moves(n),
            typical,
            "A simulation gives another root mean square. Random terms add up in their squares.",
            rtol=0.1,
            nearly={"The noise at k and at −k is one term, twice as large.": typical / 2**0.5},
            wrong={"That is the change in the power |ŝ|², which is d² over N.": typical / n},
        )
    ratio = as_number(root_moves) / np.median(np.abs(np.sqrt(after.clip(0)) - np.sqrt(before)))
    require(0.6 < ratio < 1.6, "The function is right, but in a simulation d moves otherwise.")
    return "Both match a simulation: the function within a tenth, and the number roughly."


@exercise
def twos_in_root(twos: Callable[[int], int]) -> str:
    for n, rng in zip((5, 7, 11, 13, 29, 43), trials(), strict=True):
        lags = add_noise(autocorrelation(random_signs(n, seed=rng)), rng)
        root = math.isqrt(magnitude_product(lags))
        count = (root & -root).bit_length() - 1
        expect(
            twos(n),
            count,
            "The root for a random noisy instance holds another power of 2.",
            nearly={"That is the count in the product itself, and not in its root.": 2 * count},
        )
    return "It matches the root of a noisy product at six primes. That is evidence, not the proof."


@exercise
def legendre_norm(by_hand: Callable[[int], int]) -> str:
    for n in 7, 11, 19, 23:  # The next norm needs more than the 32 bits of NumPy in a browser.
        right, given = norm(((1 - legendre(n)) // 2).tolist()), by_hand(n)
        overflow = " NumPy's integers may have overflowed: use Python's, with `**`."
        expect(
            given,
            float(right),
            "Multiplying the values b(ζ^q) gives another number."
            + (overflow if n > 7 and isinstance(given, np.generic) else ""),
            nearly={"That is its square: each |b|² serves both q and −q.": float(right) ** 2},
            wrong={"That is the norm of the signs, not of the bits.": right * 2.0 ** (n - 1)},
        )
    return "It matches the norm at four lengths. What you say of step 2 is not checked."


@exercise
def telling_bits(bits: object) -> str:
    bits = as_integer(bits)
    require(bits in NOISY_BITS, f"Look between {NOISY_BITS[0]} and {NOISY_BITS[-1]} bits.")
    require(solves_noisy(61, bits, 0.99), "There the strong LLL fails too.")
    require(not solves_noisy(61, bits, 0.75), "There both succeed.", nearly=True)
    return "At that bit length the strong LLL finds the signs, and the weak one does not."
