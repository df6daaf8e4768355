"""Checks on what callers pass in. Each returns a clean copy or raises a ValueError."""

import math
import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

Vector = NDArray[np.float64]
Integers = NDArray[np.int64]
Seed = int | np.random.Generator | None

_MOST_AXES = 3


def as_vector(
    values: ArrayLike, name: str, index: str = "position", arrays: bool = False
) -> Vector:
    """A non-empty row of finite real numbers; `index` is what errors call a place in it.

    With `arrays`, it may have two or three dimensions too.
    """
    try:
        array = np.asarray(values)
        if array.dtype.kind not in "biufcO":
            raise TypeError(f"found {array.dtype.name}")
        if array.dtype.kind == "c":
            array = _drop_rounding_in_imaginary_part(array)
        vector = array.astype(np.float64)
    except (TypeError, ValueError, OverflowError) as error:
        raise ValueError(f"{name} must be a list of real numbers ({error})") from None
    if not 1 <= vector.ndim <= (_MOST_AXES if arrays else 1) or vector.size == 0:
        kind = "non-empty list, or an array of 2 or 3 axes" if arrays else "flat, non-empty list"
        raise ValueError(f"{name} must be a {kind}, but has shape {vector.shape}")
    if (k := first(~np.isfinite(vector) | np.ma.getmask(values))) is not None:
        found = "NaN" if np.isnan(vector[k]) else "infinite" if np.isinf(vector[k]) else "masked"
        raise ValueError(f"{name} must be finite, but {index} {k} is {found}")
    return vector


def as_integers(
    values: ArrayLike, name: str, index: str = "position", arrays: bool = False
) -> Integers:
    """Whole numbers, allowing for the rounding that a floating-point FFT leaves behind."""
    vector = as_vector(values, name, index, arrays)
    if (k := first(np.abs(vector) >= 2**53)) is not None:
        raise ValueError(f"{name} is too large to be exact: {index} {k} is {vector[k]:g}")
    whole = np.rint(vector)
    tolerance = min(1e-6 * max(1.0, np.abs(vector).max()), 0.01)
    if (k := first(np.abs(vector - whole) > tolerance)) is not None:
        raise ValueError(f"{name} must hold integers, but {index} {k} is {vector[k]}")
    return whole.astype(np.int64)


def as_signs(values: ArrayLike) -> Integers:
    """A sequence or an array of ±1."""
    # Solvers test candidates by the thousand, so a clean array takes a short cut.
    clean = (
        type(values) is np.ndarray and values.dtype == np.int64 and 0 < values.ndim <= _MOST_AXES
    )
    if clean and 0 < np.count_nonzero(np.abs(values) == 1) == np.size(values):
        return np.array(values)
    vector = as_vector(values, "the sequence", arrays=True)
    if (k := first(np.abs(vector) != 1)) is not None:
        hint = "; for 0/1 bits b, pass 1 - 2*b" if np.isin(vector, (0, 1)).all() else ""
        raise ValueError(f"the sequence must hold only ±1, but position {k} is {vector[k]:g}{hint}")
    return vector.astype(np.int64)


def as_count(value: object, name: str, least: int = 1) -> int:
    """A whole number of at least `least`; 1e8 counts as whole."""
    number = _as_real(value)
    if not (math.isfinite(number) and number == int(number) and number >= least):
        raise ValueError(f"{name} must be a whole number of at least {least}, not {value!r}")
    return int(value) if isinstance(value, numbers.Integral) else int(number)


def as_shape(value: object) -> tuple[int, ...]:
    """A length N, or the sides of an array."""
    if not isinstance(value, tuple | list):
        return (as_count(value, "N"),)
    if not 1 <= len(value) <= _MOST_AXES:
        raise ValueError(f"a shape must have one, two or three sides, not {value!r}")
    return tuple(as_count(side, "each side of the shape") for side in value)


def as_limit(value: object, name: str, least: int = 0) -> int:
    """A cap on work that fits a kernel's integers; None is as good as no cap."""
    most = 2**62
    return most if value is None else min(as_count(value, name, least), most)


def as_flag(value: object, name: str) -> bool:
    """True or False, and nothing that merely behaves like one."""
    if not isinstance(value, bool | np.bool_):
        raise ValueError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def as_number(
    value: object, name: str, low: float = 0, high: float = math.inf, *, closed: bool = False
) -> float:
    """A real number between `low` and `high`, which are allowed only if `closed`."""
    number = _as_real(value)
    if not (low <= number <= high if closed else low < number < high):
        ends = "" if closed else "strictly "
        raise ValueError(f"{name} must lie {ends}between {low:g} and {high:g}, not {value!r}")
    return number


def as_generator(seed: Seed) -> np.random.Generator:
    """The random generator that a seed stands for; None draws fresh entropy."""
    if seed is None or isinstance(seed, np.random.Generator):
        return np.random.default_rng(seed)
    return np.random.default_rng(as_count(seed, "seed", least=0))


def first(mask: NDArray[np.bool_]) -> Any:
    """The first index at which `mask` holds, if any: a number for a row, a tuple for an array."""
    if not mask.any():
        return None
    place = tuple(map(int, np.unravel_index(mask.argmax(), mask.shape)))
    return place[0] if mask.ndim == 1 else place


def _as_real(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, numbers.Real):
        return math.nan
    try:
        return float(value)
    except OverflowError:
        return math.nan


def _drop_rounding_in_imaginary_part(array: NDArray[np.complex128]) -> Vector:
    if (np.abs(array.imag) > 1e-6 * np.abs(array).max(initial=1)).any():
        raise TypeError("found complex values")
    return np.where(np.isfinite(array.imag), array.real, array.imag)
