"""`Lanes` as a window on neighbouring entries of one sequence, rather than one entry a walker."""

from typing import Any

from llvmlite import ir
from numba.core import cgutils

from .lanes import FLOATS, LANES, WORDS, Lanes, Pointer, Scalar, rows, spread, traced


@traced
def window(array: Pointer, start: Scalar) -> Lanes:
    """The entries at start, start + 1, …"""
    return Lanes(array.builder, _load(array + start))


@traced
def window_backwards(array: Pointer, start: Scalar) -> Lanes:
    """The entries at start, start − 1, …"""
    entries, order = _load(array + start + (1 - LANES)), WORDS(list(range(LANES))[::-1])
    return Lanes(array.builder, array.builder.shuffle_vector(entries, entries, order))


@traced
def window_by_twos(array: Pointer, start: Scalar) -> Lanes:
    """The entries at start, start + 2, …"""
    halves, order = (array + start, array + start + LANES), WORDS(list(range(0, 2 * LANES, 2)))
    return Lanes(array.builder, array.builder.shuffle_vector(*map(_load, halves), order))


@traced
def store(array: Pointer, start: Scalar, entries: Lanes) -> None:
    array.builder.store(entries.value, rows(array + start).value, align=4)


@traced
def if_at_most(x: Lanes, limit: Lanes, then: Lanes, otherwise: Lanes) -> Lanes:
    """Choose lane by lane. A NaN is never at most anything."""
    holds = x.builder.fcmp_ordered("<=", x.value, limit.value)
    return Lanes(x.builder, x.builder.select(holds, then.value, otherwise.value))


@traced
def place_of_least(x: Lanes, starts: Lanes) -> Scalar:
    """The index of the least entry, given the start of the window that each lane came from."""
    builder, word = x.builder, ir.IntType(64)
    kind = ir.FunctionType(ir.FloatType(), [FLOATS])
    name = f"llvm.vector.reduce.fmin.v{LANES}f32"
    reduce = cgutils.get_or_insert_function(builder.module, kind, name)
    least = builder.call(reduce, [x.value], fastmath=["nnan", "nsz"])
    everywhere = spread(Scalar(builder, least)).value
    ties = builder.bitcast(builder.fcmp_ordered("==", x.value, everywhere), ir.IntType(LANES))
    lane = builder.cttz(builder.zext(ties, word), ir.IntType(1)(0))
    start = builder.fptosi(builder.extract_element(starts.value, lane), word)
    return Scalar(builder, builder.add(start, lane))


def _load(place: Pointer) -> Any:
    return place.builder.load(rows(place).value, align=4, typ=FLOATS)
