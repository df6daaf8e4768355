"""The RRR loop, for `LANES` walkers at once. Every `Lanes` value holds one number a walker."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .compiling import helper, kernel
from .lanes import at_most, clamp, count_differences, push_sign, rows, shift_up, spread, with_sign
from .operations import run_stages
from .screens import WORD

Rows = NDArray[np.float32]
Table = NDArray[np.int64]


@kernel
def advance(
    steps: int, live: int, fresh: int, settings: Any, buffers: Any, screens: Any, tables: Any
) -> tuple[int, int]:
    """Take `steps` steps, or fewer if the signs of a `live` walker pass both screens.

    Sets of walkers are bit masks. The `fresh` ones are screened before the first step too.
    Returns the steps taken, and the walkers that passed.
    """
    beta, ramp, blur = settings
    x, work, words, radii, lag_test, power_test = buffers
    roots, comparisons, ends, waves = screens
    headers, row_numbers, coefficients, samples = tables
    n, step, step_size, watched = len(x), 0, 0.0, fresh
    blurs = spread(4 * blur * blur)  # The weights in the radii double what it is compared with.
    while True:
        _move(n, rows(x), rows(work), rows(words), samples, step_size, ramp)
        passed = _screen_lags(rows(words), comparisons, ends, lag_test, watched)
        if passed:
            passed = _screen_power(n, rows(x), roots, waves, power_test, passed)
        if passed or step == steps:
            return step, passed
        run_stages(len(headers), headers, row_numbers, coefficients, rows(work), rows(radii), blurs)
        step, step_size, watched = step + 1, beta, live


@helper
def _move(
    n: int, x: Any, work: Any, words: Any, samples: NDArray[np.int32], beta: float, ramp: float
) -> None:
    """x += β(p_A − p_B). The same sweep leaves 2p_B − x for the next step, and packs the signs."""
    zero, betas, low, high = spread(0.0), spread(beta), spread(-ramp), spread(ramp)
    back, twice = spread(beta / ramp), spread(2 / ramp)  # p_B is clamp(x, low, high) / ramp.
    word, last = zero, n // WORD
    for w in range(last + 1):
        for k in range(WORD * w, min(WORD * (w + 1), n)):
            row = samples[np.uint64(k)]  # Unsigned, or Numba checks for a negative index.
            moved = x[k] + betas * work[row] - back * clamp(x[k], low, high)
            x[k] = moved
            work[row] = twice * clamp(moved, low, high) - moved
            word = push_sign(word, moved)
        words[w] = word
    words[last] = shift_up(zero, word, n % WORD)  # The last signs came in at the top.


@helper
def _screen_lags(
    words: Any, comparisons: NDArray[np.int32], ends: Table, lag_test: Rows, walkers: int
) -> int:
    """Drop the walkers whose first few lags are already too far from the data.

    Row 0 of `lag_test` is a budget for the squared misses. Rows 2i + 1 and 2i + 2 bound the
    number of signs that differ from their partners at the i-th lag, which is (N − a[k])/2.
    """
    test, misses, row = rows(lag_test), spread(0.0), 0
    for i in range(len(ends)):
        differing = spread(0.0)
        while row < ends[i]:
            at = np.uint64(row)
            low, shift, mask = comparisons[at, 1], comparisons[at, 2], comparisons[at, 3]
            partners = shift_up(words[low + 1], words[low], shift)
            differing = differing + count_differences(words[comparisons[at, 0]], partners, mask)
            row += 1
        miss = differing - clamp(differing, test[2 * i + 1], test[2 * i + 2])
        misses = misses + miss * miss
        walkers &= at_most(misses, test[0])
        if not walkers:
            break
    return walkers


@helper
def _screen_power(
    n: int, x: Any, roots: NDArray[np.complex64], waves: Table, test: Rows, walkers: int
) -> int:
    """Drop the walkers whose signs have the wrong power at one of a few frequencies.

    Rows 2i and 2i + 1 of `test` bound the unnormalised power at the i-th of them.
    """
    for i in range(len(test) // 2):
        real = imaginary = spread(0.0)
        k = turn = 0
        for _ in range(waves[0, 0]):  # A whole pass along an axis leaves `turn` as it was.
            for _ in range(waves[0, 1]):
                for _ in range(waves[0, 2]):
                    sign, root = with_sign(spread(1.0), x[k]), roots[np.uint64(turn)]
                    real = real + sign * spread(root.real)
                    imaginary = imaginary + sign * spread(root.imag)
                    k, turn = k + 1, _plus(turn, waves[i + 1, 2], n)
                turn = _plus(turn, waves[i + 1, 1], n)
            turn = _plus(turn, waves[i + 1, 0], n)
        power = real * real + imaginary * imaginary
        walkers &= at_most(rows(test)[2 * i], power) & at_most(power, rows(test)[2 * i + 1])
        if not walkers:
            break
    return walkers


@helper
def _plus(turn: int, more: int, n: int) -> int:
    return turn + more - n if turn + more >= n else turn + more
