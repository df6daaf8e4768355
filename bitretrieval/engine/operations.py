"""The few operations that make up the projection onto A, and the loop that runs a list of them.

A program is a list of stages. A stage applies one operation many times, in place, to the rows
of a work buffer. Each time, it takes row numbers from one table and coefficients from another.
So the compiled code knows nothing of N: a new length needs only new tables.
"""

import functools
from collections.abc import Callable
from typing import Any, NamedTuple

from .butterflies import Complex, dft
from .lanes import Lanes, Pointer, Scalar, reciprocal_root, repeat, spread, switch, traced

RADICES = (*range(2, 17), 17, 19, 23, 29, 31)
TWIDDLED_RADICES = range(1, 17)


class Buffers(NamedTuple):
    """What an operation may touch, beside its own table entries."""

    work: Pointer
    radii: Pointer  # Squared.
    blur: Lanes  # Squared too. It is never zero, or a zero coefficient would turn into NaN.
    real: Pointer  # `work` and the row after it. Exchanging the two conjugates a transform.
    imaginary: Pointer
    stride: Scalar  # The distance between the legs of a butterfly.


def _clear(to: Buffers, row: Pointer, _: Pointer) -> None:
    to.work[row[0]] = 0.0


def _mix(to: Buffers, row: Pointer, matrix: Pointer) -> None:
    """Multiply four rows by a 4×4 matrix."""
    places = [to.work + row[i] for i in range(4)]
    old = [place[0] for place in places]
    for i, place in enumerate(places):
        terms = [old[j] * matrix[4 * i + j] for j in range(4)]
        place[0] = sum(terms[1:], terms[0])


def _rescale(to: Buffers, row: Pointer, weight: Pointer) -> None:
    """Give one Fourier coefficient, held in any two rows, its radius."""
    first, second = to.work + row[0], to.work + row[1]
    z = _with_magnitude(Complex(first[0], second[0]), to.radii[row[2]], to.blur * weight[0])
    first[0], second[0] = z.re, z.im


def _rescale_pair(to: Buffers, row: Pointer, entry: Pointer) -> None:
    """Untangle X[q] and X[N/2 − q] from a half-length transform, rescale them, and tangle."""
    left, right = to.work + row[0], to.work + row[1]
    turn = Complex(spread(entry[0]), spread(entry[1]))
    a, b = Complex(left[0], left[1]), Complex(right[0], -right[1])
    even, odd = a + b, (a - b) * turn
    a = _with_magnitude(even + odd, to.radii[row[2]], to.blur)
    b = _with_magnitude(even - odd, to.radii[row[3]], to.blur)
    even, odd = a + b, (a - b) * Complex(turn.re, -turn.im)
    a, b = even + odd, even - odd
    left[0], left[1], right[0], right[1] = a.re, a.im, b.re, -b.im


def _with_magnitude(z: Complex, radius: Lanes, blur: Lanes) -> Complex:
    """Given the squares r² and b², return z·r²/√(r²|z|² + b²), which is z·r/|z| for tiny b."""
    return z.scaled(radius * reciprocal_root(radius * (z.re * z.re + z.im * z.im) + blur))


def _butterfly(radix: int, twiddled: bool, to: Buffers, row: Pointer, twiddle: Pointer) -> None:
    """Transform `radix` complex numbers, after multiplying each by its own twiddle factor."""
    legs = [(to.real + row[0], to.imaginary + row[0])]
    for _ in range(radix - 1):
        legs.append((legs[-1][0] + to.stride, legs[-1][1] + to.stride))
    z = [Complex(real[0], imaginary[0]) for real, imaginary in legs]
    if twiddled:
        z = [z[t] * Complex(twiddle[2 * t], twiddle[2 * t + 1]) for t in range(radix)]
    for k, value in dft(z):
        legs[k][0][0], legs[k][1][0] = value.re, value.im


class Operation(NamedTuple):
    body: Callable[[Buffers, Pointer, Pointer], None]
    row_numbers: int
    coefficients: int


OPERATIONS = {
    "clear": Operation(_clear, 1, 0),
    "mix": Operation(_mix, 4, 16),
    "rescale": Operation(_rescale, 3, 1),
    "rescale pair": Operation(_rescale_pair, 4, 2),
    **{f"dft {r}": Operation(functools.partial(_butterfly, r, False), 1, 0) for r in RADICES},
    **{
        f"twiddled dft {r}": Operation(functools.partial(_butterfly, r, True), 1, 2 * r)
        for r in TWIDDLED_RADICES
    },
}


class Header(NamedTuple):
    """One row of a program's table of stages: integers, or in the kernel their stand-ins."""

    operation: Any
    repeats: Any
    first_row_number: Any
    first_coefficient: Any
    real: Any
    imaginary: Any
    stride: Any


@traced
def run_stages(
    count: Scalar,
    headers: Pointer,
    row_numbers: Pointer,
    coefficients: Pointer,
    work: Pointer,
    radii: Pointer,
    blur: Lanes,
) -> None:
    with repeat(count, (headers, len(Header._fields))) as (fields,):
        stage = Header(*(fields[i] for i in range(len(Header._fields))))
        parts = work + stage.real, work + stage.imaginary
        buffers = Buffers(work, radii, blur, *parts, stage.stride)
        for operation in switch(stage.operation, list(OPERATIONS.values())):
            with repeat(
                stage.repeats,
                (row_numbers + stage.first_row_number, operation.row_numbers),
                (coefficients + stage.first_coefficient, operation.coefficients),
            ) as entries:
                operation.body(buffers, *entries)
