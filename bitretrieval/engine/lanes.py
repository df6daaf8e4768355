"""A vector type for Numba: one float32 for each of `LANES` independent walkers.

Compilers rarely vectorise across walkers unaided, so we spell the vectors out in LLVM's
portable instructions. A `@traced` function runs once, as ordinary Python, while a kernel
compiles. Its arguments are stand-ins, and arithmetic on them writes the instructions.
"""

import operator
import typing
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numba
import numpy as np
from llvmlite import ir
from numba.core import cgutils, codegen, types
from numba.core.typing import templates
from numba.extending import lower_builtin, models, register_model
from numpy.typing import NDArray


def _native_lanes() -> int:
    chosen = numba.config.CPU_FEATURES  # type: ignore[attr-defined]
    features = (codegen.get_host_cpu_features() if chosen is None else chosen).split(",")
    return 16 if "+avx512f" in features else 8 if "+avx" in features else 4


LANES = _native_lanes()
FLOATS = ir.VectorType(ir.FloatType(), LANES)
WORDS = ir.VectorType(ir.IntType(32), LANES)


def empty_rows(count: int) -> NDArray[np.float32]:
    """Zeros, one row a vector and one column a walker, aligned as vector loads require."""
    memory = np.zeros((count + 1) * LANES, dtype=np.float32)
    skip = -memory.ctypes.data % (4 * LANES) // 4
    return memory[skip : skip + count * LANES].reshape(count, LANES)


@dataclass(frozen=True)
class Scalar:
    """Stands for one number, the same for all walkers."""

    builder: Any
    value: Any


@dataclass(frozen=True)
class Lanes:
    """Stands for one number a walker."""

    builder: Any
    value: Any

    def __add__(self, other: "Operand") -> "Lanes":
        return self._arithmetic("fadd", other)

    def __sub__(self, other: "Operand") -> "Lanes":
        return self._arithmetic("fsub", other)

    def __mul__(self, other: "Operand") -> "Lanes":
        return self._arithmetic("fmul", other)

    def __neg__(self) -> "Lanes":
        return Lanes(self.builder, self.builder.fneg(self.value))

    def _arithmetic(self, name: str, other: "Operand") -> "Lanes":
        # "contract" lets a multiply and an add fuse; "nsz" lets negations fold away.
        instruction = getattr(self.builder, name)
        flags = ["contract", "nsz"]
        return Lanes(self.builder, instruction(self.value, _floats(other), flags=flags))


Operand = Lanes | Scalar | float


@dataclass(frozen=True)
class Pointer:
    """Stands for a place in an array, of `Lanes` or of `Scalar`s."""

    builder: Any
    value: Any
    element: Any

    def __add__(self, offset: Scalar | int) -> "Pointer":
        index = offset.value if isinstance(offset, Scalar) else ir.IntType(64)(offset)
        moved = self.builder.gep(self.value, [index], inbounds=True, source_etype=self.element)
        return Pointer(self.builder, moved, self.element)

    def __getitem__(self, offset: Scalar | int) -> Any:
        kind = Lanes if self.element == FLOATS else Scalar
        return kind(self.builder, self.builder.load((self + offset).value, typ=self.element))

    def __setitem__(self, offset: Scalar | int, lanes: Operand) -> None:
        self.builder.store(_floats(lanes), (self + offset).value)


@contextmanager
def repeat(count: Scalar, *tables: tuple[Pointer, int]) -> Iterator[list[Pointer]]:
    """A run-time loop down (table, row width) pairs; it yields each table's current row."""
    builder = count.builder
    with cgutils.for_range(builder, count.value) as loop:
        yield [
            table + Scalar(builder, builder.mul(loop.index, loop.index.type(width)))
            for table, width in tables
        ]


def switch(choice: Scalar, cases: Sequence[Any]) -> Iterator[Any]:
    """A run-time choice: what the caller traces for case i runs when `choice` is i."""
    builder = choice.builder
    after = builder.append_basic_block()
    jump = builder.switch(choice.value, after)
    for number, case in enumerate(cases):
        block = builder.append_basic_block()
        jump.add_case(choice.value.type(number), block)
        builder.position_at_end(block)
        yield case
        builder.branch(after)
    builder.position_at_end(after)


class _LanesType(types.Type):
    pass


@register_model(_LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, numba_type: types.Type) -> None:
        super().__init__(manager, numba_type, FLOATS)


_LANES = _LanesType("Lanes")
_RESULT_TYPES = {
    Lanes: _LANES,
    Scalar: types.int64,
    Pointer: types.CPointer(_LANES),
    type(None): types.none,
}


def traced(function: Callable[..., Any]) -> Any:
    """Let kernels, and other traced functions, call this function."""
    _register(function, _RESULT_TYPES[typing.get_type_hints(function)["return"]])
    return function


def _register(function: Callable[..., Any], result: types.Type, *only: types.Type) -> None:
    class Template(templates.AbstractTemplate):
        key = function

        def generic(self, arguments: tuple[types.Type, ...], _: object) -> Any:
            if not only or arguments == only:
                return result(*map(types.unliteral, arguments))
            return None

    templates.infer_global(function, types.Function(Template))

    @lower_builtin(function, *(only or [types.VarArg(types.Any)]))
    def lower(context: Any, builder: Any, signature: Any, values: Sequence[Any]) -> Any:
        pairs = zip(signature.args, values, strict=True)
        answer = function(*(_stand_in(context, builder, kind, value) for kind, value in pairs))
        return context.get_dummy_value() if answer is None else answer.value


def _stand_in(context: Any, builder: Any, kind: Any, value: Any) -> Lanes | Scalar | Pointer:
    if isinstance(kind, types.Array):
        value = context.make_array(kind)(context, builder, value).data
    if isinstance(kind, types.Array | types.CPointer):
        return Pointer(builder, value, context.get_data_type(kind.dtype))
    return Lanes(builder, value) if kind == _LANES else Scalar(builder, value)


for _operator in (operator.add, operator.sub, operator.mul):
    _register(_operator, _LANES, _LANES, _LANES)


def _broadcast(scalar: Scalar, vector: Any) -> Any:
    builder, value = scalar.builder, scalar.value
    if value.type != vector.element:
        value = (builder.trunc if vector == WORDS else builder.fptrunc)(value, vector.element)
    one = builder.insert_element(vector(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(one, one, WORDS([0] * LANES))


def _floats(operand: Operand) -> Any:
    if isinstance(operand, Lanes):
        return operand.value
    if isinstance(operand, Scalar):
        return _broadcast(operand, FLOATS)
    return FLOATS([float(operand)] * LANES)


def _words(operand: Lanes | Scalar) -> Any:
    if isinstance(operand, Lanes):
        return operand.builder.bitcast(operand.value, WORDS)
    return _broadcast(operand, WORDS)


def _call(builder: Any, name: str, *values: Any, flags: Sequence[str] = ()) -> Any:
    vector = values[0].type
    name = f"llvm.{name}.v{LANES}{'i32' if vector == WORDS else 'f32'}"
    kind = ir.FunctionType(vector, [vector] * len(values))
    function = cgutils.get_or_insert_function(builder.module, kind, name)
    return builder.call(function, values, fastmath=flags)


@traced
def rows(array: Pointer) -> Pointer:
    """View an array from `empty_rows` as vectors: rows(array)[k] is its row k."""
    return Pointer(array.builder, array.builder.bitcast(array.value, FLOATS.as_pointer()), FLOATS)


@traced
def spread(number: Scalar) -> Lanes:
    """The same float in every lane."""
    return Lanes(number.builder, _floats(number))


@traced
def with_sign(size: Operand, x: Lanes) -> Lanes:
    """|size|, with the sign of x."""
    return Lanes(x.builder, _call(x.builder, "copysign", _floats(size), x.value))


@traced
def clamp(x: Operand, low: Lanes, high: Lanes) -> Lanes:
    builder = low.builder
    raised = _call(builder, "maxnum", _floats(x), low.value, flags=["nnan", "nsz"])
    return Lanes(builder, _call(builder, "minnum", raised, high.value, flags=["nnan", "nsz"]))


def reciprocal_root(x: Lanes) -> Lanes:
    """1/√x to single precision, by whichever route is fastest on this processor."""
    root = _call(x.builder, "sqrt", x.value, flags=["fast"])
    return Lanes(x.builder, x.builder.fdiv(_floats(1.0), root, flags=["fast"]))


@traced
def at_most(x: Lanes, limit: Lanes) -> Scalar:
    """An integer whose bit i says whether x ≤ limit in lane i."""
    builder = x.builder
    bits = builder.bitcast(builder.fcmp_ordered("<=", x.value, limit.value), ir.IntType(LANES))
    return Scalar(builder, builder.zext(bits, ir.IntType(64)))


# The functions below read a lane's 32 bits as a word of packed signs.


@traced
def push_sign(word: Lanes, x: Lanes) -> Lanes:
    """Shift the word down by one bit, and put the sign bit of x on top."""
    builder = x.builder
    lower = builder.lshr(_words(word), WORDS([1] * LANES))
    top = builder.and_(_words(x), WORDS([-(2**31)] * LANES))
    return Lanes(builder, builder.bitcast(builder.or_(lower, top), FLOATS))


@traced
def shift_up(high: Lanes, low: Lanes, shift: Scalar) -> Lanes:
    """Shift `high` up, and fill it from the top of `low`."""
    word = _call(high.builder, "fshl", _words(high), _words(low), _words(shift))
    return Lanes(high.builder, high.builder.bitcast(word, FLOATS))


@traced
def count_differences(a: Lanes, b: Lanes, mask: Scalar) -> Lanes:
    """How many of the bits in `mask` differ between two words."""
    builder = a.builder
    differing = builder.and_(builder.xor(_words(a), _words(b)), _words(mask))
    return Lanes(builder, builder.sitofp(_call(builder, "ctpop", differing), FLOATS))
