"""Plans for the Fourier transform of complex data, in place, and what they cost.

The costs count operations. The table "fft-costs" checks them against the time at every length.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np

from ..arguments import Integers
from ..paper import is_prime, prime_factors
from .operations import RADICES
from .stages import Butterflies, Mix, Stage, Twiddle, adjoint

# A slot takes up to 128 bytes, so a block of this many stays in a first-level cache of 32 KB.
_CACHED_SLOTS = 200


@dataclass(frozen=True)
class Fft:
    """Put z[j] in slot inputs[j] and zero in the others: Z[k] appears in slot outputs[k]."""

    stages: list[Stage]
    inputs: Integers
    outputs: Integers
    span: int


def plan_fft(n: int, *later_axes: int) -> Fft:
    """The cheaper plan for length n: by its factors, or as a convolution of a better length.

    An array is transformed across its blocks, and then within each. Its entries count row by row.
    """
    fft = factored_fft(n) if factored_cost(n) <= _chirp_cost(n) else _chirp_fft(n)
    if not later_axes:
        return fft
    inner = plan_fft(*later_axes)
    stride = _stride_between(inner)
    across = [stage.copied_to(np.sort(inner.inputs), stride) for stage in fft.stages]
    within = [stage.copied_to(stride * np.sort(fft.outputs)) for stage in inner.stages]
    inputs = np.add.outer(stride * fft.inputs, inner.inputs).ravel()
    outputs = np.add.outer(stride * fft.outputs, inner.outputs).ravel()
    return Fft(across + within, inputs, outputs, stride * fft.span)


def _stride_between(blocks: Fft) -> int:
    return blocks.span + (blocks.span % 16 == 0)  # Powers of two collide in the cache.


def fft_cost(n: int) -> float:
    return min(factored_cost(n), _chirp_cost(n))


def factored_cost(n: int) -> float:
    """Roughly the processor cycles of `factored_fft`; infinite if two factors are too large."""
    return n * _best_radices(n)[0]


def easy_length(least: int) -> int:
    """The cheapest length to pad to."""
    odd_parts = (1, 3, 5, 7, 9, 15, 21, 25, 27, 35, 45, 63, 75, 105)
    return min((odd << ((least - 1) // odd).bit_length() for odd in odd_parts), key=factored_cost)


def factored_fft(n: int) -> Fft:
    """Split n = radix × m: m butterflies across `radix` blocks, then a transform in each block."""
    if n == 1:
        return Fft([], np.array([0]), np.array([0]), span=1)
    radix = _best_radices(n)[1]
    if radix not in RADICES:
        return _rader_fft(n)
    m, inner = n // radix, factored_fft(n // radix)
    stride = _stride_between(inner)
    j, t, k = np.arange(m)[:, None], np.arange(radix), np.arange(n)
    blocks = stride * t
    slots = inner.inputs[:, None] + blocks

    stages: list[Stage] = [Butterflies(radix, stride, np.sort(inner.inputs))]
    inputs = np.empty(n, dtype=np.int64)
    if math.gcd(radix, m) == 1:  # The Chinese remainder theorem does away with the twiddles.
        inputs[(radix * j + m * t) % n] = slots
        outputs = blocks[k % radix] + inner.outputs[k % m]
    else:
        inputs[j + m * t] = slots
        outputs = blocks[k % radix] + inner.outputs[k // radix]
        stages.append(Twiddle(slots.ravel(), np.exp(-2j * np.pi * j * t / n).ravel()))

    # Finish as many blocks as the cache holds before touching the next.
    groups = min(radix, math.ceil(radix * stride / _CACHED_SLOTS))
    for group in np.array_split(blocks, groups if len(inner.stages) > 1 else 1):
        stages += [stage.copied_to(group) for stage in inner.stages]
    return Fft(stages, inputs, outputs, span=radix * stride)


def primitive_powers(n: int) -> Integers:
    """1, g, g², … mod n, for a g whose powers reach every non-zero residue."""
    cofactors = {(n - 1) // p for p in prime_factors(n - 1)}
    root = next(g for g in range(2, n) if all(pow(g, e, n) != 1 for e in cofactors))
    powers = np.array([1], dtype=np.int64)
    while len(powers) < n - 1:
        powers = np.append(powers, powers * pow(root, len(powers), n) % n)
    return powers[: n - 1]


def _rader_fft(n: int) -> Fft:
    """Along the powers of a primitive root, a transform of prime length is a convolution."""
    fft, powers, j = factored_fft(n - 1), primitive_powers(n), np.arange(n - 1)
    kernel = np.fft.fft(np.exp(-2j * np.pi * powers / n)) / (n - 1)
    # z[0] stands outside the convolution: it adds to every output, and Z[0] is the sum of all.
    matrix = np.kron([[kernel[0].real, 1], [1, 1]], np.eye(2))
    zeroth = Mix(np.array([[fft.outputs[0], fft.span]]), np.array([matrix]))
    inputs, outputs = np.full((2, n), fft.span)
    inputs[powers[-j]] = outputs[powers] = fft.inputs
    stages = [*fft.stages, zeroth, Twiddle(fft.outputs[1:], kernel[1:]), *adjoint(fft.stages)]
    return Fft(stages, inputs, outputs, fft.span + 1)


def _chirp_fft(n: int) -> Fft:
    """Bluestein's identity 2jk = j² + k² − (k − j)² turns any transform into a convolution."""
    length = easy_length(2 * n - 1)
    fft, j = factored_fft(length), np.arange(n)
    chirp = np.exp(-1j * np.pi * (j * j % (2 * n)) / n)
    kernel = np.zeros(length, dtype=complex)
    kernel[j] = kernel[-j] = chirp.conj()
    slots = fft.inputs[:n]
    multiply = Twiddle(fft.outputs, np.fft.fft(kernel) / length)
    convolve = [*fft.stages, multiply, *adjoint(fft.stages)]
    return Fft([Twiddle(slots, chirp), *convolve, Twiddle(slots, chirp)], slots, slots, fft.span)


def _chirp_cost(n: int) -> float:
    return 2 * factored_cost(easy_length(2 * n - 1)) + 10 * n


@functools.lru_cache(maxsize=4096)
def _best_radices(n: int) -> tuple[float, int]:
    """The least cycles a slot for length n, and the first radix of the plan that achieves it."""
    if n == 1:
        return 0.0, 1
    if n not in RADICES and is_prime(n):
        return 2 * _best_radices(n - 1)[0] + 3, n
    choices = [(_pass_cost(r, n // r) + _best_radices(n // r)[0], r) for r in RADICES if n % r == 0]
    return min(choices, default=(math.inf, n))


def _pass_cost(radix: int, m: int) -> float:
    """Loading and storing, arithmetic that grows with the prime factors, and twiddling."""
    arithmetic = sum(max(p - 1.5, 1.7) for p in prime_factors(radix))
    out_of_registers = 0.3 * max(radix - 12, 0)
    return 3 + arithmetic + out_of_registers + 1.5 * (math.gcd(radix, m) > 1)
