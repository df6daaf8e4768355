"""Plans for the Fourier transform of real data: one way each for even, prime and other N."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from .._running import Run
from ..arguments import Integers, Vector
from ..paper import is_prime
from ..shapes import Shape, mirror_pairs, numbered
from .complex_fft import (
    easy_length,
    factored_cost,
    factored_fft,
    fft_cost,
    plan_fft,
    primitive_powers,
)
from .stages import Butterflies, Mix, Stage, Twiddle, adjoint, rows_of


@dataclass(frozen=True)
class RealFft:
    """Put x[k] in row samples[k] and zero in the others, and run the stages.

    Then rows spectrum[i] hold the two parts of the unnormalised X[frequencies[i]], up to a fixed
    rotation or reflection, which no magnitude notices. One of each q and −q is there. The entries
    in a row of `tangled` are still mixed, by its `factors`. The kernel parts them as it rescales.
    """

    stages: list[Stage]
    samples: Integers
    spectrum: Integers
    frequencies: Integers
    span: int
    tangled: Integers = field(default_factory=lambda: np.zeros((0, 2), dtype=np.int64))
    factors: NDArray[np.complex128] = field(default_factory=lambda: np.zeros(0, dtype=complex))


def plan_real_fft(shape: Shape, run: Run) -> RealFft:
    sides = tuple(side for side in shape if side > 1) or (1,)
    if even := [axis for axis, side in enumerate(sides) if side % 2 == 0]:
        return _even(np.moveaxis(numbered(sides), even[-1], -1))
    n = sides[0]
    if len(sides) == 1 and is_prime(n) and _prime_cost(n) < _odd_cost(n):
        return _prime(n, run)
    return _odd(sides, run)


def _even(numbers: Integers) -> RealFft:
    """Read neighbours along the last axis of `numbers` as complex numbers, and transform those."""
    n = numbers.shape[-1]
    half, packed = n // 2, numbers[..., ::2].shape
    fft, samples = plan_fft(*packed), np.empty(numbers.size, dtype=np.int64)
    samples[numbers.ravel()] = rows_of(fft.inputs).ravel()
    frequencies, at_middle = numbers[..., :half].flatten(), numbers[..., half].ravel()

    # Z[k] and Z[−k] hold two frequencies between them. Where q = 0, the second is q = n/2.
    left, right = mirror_pairs(packed)
    alone, q = left == right, left % half
    second = right[~alone & (q == 0)]
    frequencies[second] = at_middle[second // half]
    # If also k = −k, both are real: the sum and the difference. The second goes to a spare slot.
    ends = left[alone & (q == 0)]
    spares = fft.span + np.arange(len(ends))
    sum_and_difference = [[1.0, 1, 0, 0], [0, 0, 0, 0], [1, -1, 0, 0], [0, 0, 0, 0]]
    split = Mix(np.c_[fft.outputs[ends], spares], np.array([sum_and_difference] * len(ends)))
    return RealFft(
        [*fft.stages, split],
        samples,
        rows_of(np.append(fft.outputs, spares)),
        np.append(frequencies, at_middle[ends // half]),
        fft.span + len(ends),
        np.c_[left, right][~alone],
        untangling_factors(q[~alone], n),
    )


def _prime(n: int, run: Run) -> RealFft:
    """Rader's reordering: along the powers of a primitive root, the transform is a convolution.

    With the Hartley kernel cos + sin it is a real one, so it too needs only half the length.
    """
    powers, half = primitive_powers(n), _convolution_half_length(n)
    angle = 2 * np.pi * powers / n
    kernel, lag = np.zeros(2 * half), np.arange(2 - n, n - 1)
    kernel[lag] = ((np.cos(angle) + np.sin(angle)) / np.sqrt(2))[lag]

    fft = factored_fft(half)
    zeroth, spare = fft.span, fft.span + 1
    k = np.arange(half // 2 + 1)
    pairs = np.stack([fft.outputs[k], fft.outputs[-k]], axis=1)
    run.check()
    matrices = _filter_matrices(kernel, k)
    run.check()
    alone = k == -k % half
    matrices[alone, :2, :2] += matrices[alone, :2, 2:]
    matrices[alone, 2:] = matrices[alone, :, 2:] = 0
    pairs[alone, 1] = spare
    # x[0] stands outside the convolution: it adds to every output, and X[0] is the sum of all.
    pairs[0, 1] = zeroth
    matrices[0, :2, 2], matrices[0, 2, :3] = 1 / np.sqrt(2), 1

    rows, j = rows_of(fft.inputs).ravel(), np.arange(n - 1)
    samples, hartley = np.full(n, 2 * zeroth), np.full(n + 1, 2 * zeroth)
    samples[powers[-j]] = hartley[powers] = rows[j]
    hartley[n] += 1
    q = np.arange(n // 2 + 1)
    stages = [*fft.stages, Mix(pairs, matrices), *adjoint(fft.stages)]
    return RealFft(stages, samples, np.stack([hartley[q], hartley[n - q]], axis=1), q, spare + 1)


def _odd(shape: Shape, run: Run) -> RealFft:
    """A complex transform, without the butterflies that only feed the mirror frequencies."""
    fft, (q, opposite) = plan_fft(*shape), mirror_pairs(shape)
    slots = np.minimum(fft.outputs[q], fft.outputs[opposite])
    needed = np.zeros(fft.span, dtype=bool)
    needed[slots] = True
    stages: list[Stage] = []
    for stage in run.in_time(reversed(fft.stages)):
        if isinstance(stage, Butterflies):
            stage = replace(stage, starts=stage.starts[needed[stage.legs].any(axis=1)])
            needed[stage.legs] = True
        elif isinstance(stage, Mix):
            kept = needed[stage.pairs].any(axis=1)
            stage = Mix(stage.pairs[kept], stage.matrices[kept])
            needed[stage.pairs] = True
        else:
            stage = Twiddle(stage.slots[needed[stage.slots]], stage.factors[needed[stage.slots]])
        stages.append(stage)
    return RealFft(stages[::-1], 2 * fft.inputs, rows_of(slots), q, fft.span)


def _filter_matrices(kernel: Vector, k: Integers) -> Vector:
    """Convolution with `kernel`, as it acts on entries k and −k of a half-length transform Z.

    The full transform is a[k]·Z[k] + b[k]·conj(Z[−k]). Forming it, multiplying by the kernel's
    and going back gives the same shape, own[k]·Z[k] + other[k]·conj(Z[−k]).
    """
    half = len(kernel) // 2
    turn = untangling_factors(np.arange(half), len(kernel))
    a, b = (1 + turn) / 2, (1 - turn) / 2
    low, high = np.fft.fft(kernel).reshape(2, half) / half
    own, other = abs(a) ** 2 * low + abs(b) ** 2 * high, a.conj() * b * low + b.conj() * a * high
    first = np.stack([own[k], 1j * own[k], other[k], -1j * other[k]], axis=1)
    second = np.stack([other[-k], -1j * other[-k], own[-k], 1j * own[-k]], axis=1)
    return np.stack([first.real, first.imag, second.real, second.imag], axis=1)


def untangling_factors(q: Integers, n: int) -> NDArray[np.complex128]:
    """The t in 2·X[q] = (Z[q] + conj(Z[−q])) + t·(Z[q] − conj(Z[−q]))."""
    return -1j * np.exp(-2j * np.pi * q / n)


def _convolution_half_length(n: int) -> int:
    """Half of n − 1, or of a zero-padded length at which nothing wraps round, if that is faster."""
    return min((n - 1) // 2, easy_length(n - 1), key=_convolution_cost)


def _convolution_cost(half: int) -> float:
    return 2 * factored_cost(half) + 8 * half  # The table "fft-costs" checks these too.


def _prime_cost(n: int) -> float:
    return _convolution_cost(_convolution_half_length(n))


def _odd_cost(n: int) -> float:
    return 0.8 * fft_cost(n)  # The rest only feeds the mirror frequencies.
