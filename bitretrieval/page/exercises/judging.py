"""The steps of a check. Each returns, or ends the check with a message for the reader."""

import itertools
from collections.abc import Iterator, Mapping, Set, ValuesView
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .reply import Nearly, Wrong

_MOST_ITEMS = 2000  # Of a generator, which may have no end.


def trials(count: int = 6) -> Iterator[np.random.Generator]:
    """Seeded generators for the inputs of a check, so that its reply is the same every time."""
    return (np.random.default_rng([0xC4EC, trial]) for trial in range(count))


def require(condition: object, message: str, *, nearly: bool = False) -> None:
    """The answer is wrong, or only nearly right, unless the condition holds everywhere."""
    if not np.all(np.asarray(condition)):
        raise (Nearly if nearly else Wrong)(message)


def expect(
    value: Any,
    right: ArrayLike,
    otherwise: str = "That is not the right value.",
    *,
    rtol: float = 1e-6,
    atol: float = 1e-9,
    wrong: Mapping[str, ArrayLike] | None = None,
    nearly: Mapping[str, ArrayLike] | None = None,
) -> None:
    """Compare a number or an array with the right one, and then with the usual mistakes.

    `wrong` and `nearly` map the message for a mistake to the value that the mistake gives.
    """
    given = _finite_array(value)

    def matches(other: ArrayLike) -> bool:
        return np.shape(other) == given.shape and np.allclose(given, other, rtol, atol)

    if matches(right):
        return
    for objection, mistakes in (Nearly, nearly), (Wrong, wrong):
        for message, mistaken in (mistakes or {}).items():
            if matches(mistaken):
                raise objection(message)
    _require_shape(given, np.shape(right))
    raise Wrong(otherwise)


def as_numbers(value: Any, shape: int | tuple[int, ...] | None = None) -> NDArray[np.float64]:
    """The answer as an array of finite real numbers, of the given shape if there is one."""
    given = _finite_array(value)
    if shape is not None:
        _require_shape(given, (shape,) if isinstance(shape, int | np.integer) else shape)
    require(np.abs(given.imag) < 1e-9, "The answer should be real, and yours is complex.")
    return given.real.astype(float)


def as_number(value: Any) -> float:
    """The answer as one finite real number."""
    return float(as_numbers(value, ()))


def as_integer(value: Any) -> int:
    """The answer as a whole number, of any size."""
    if isinstance(value, int | np.integer):
        return int(value)
    number = as_number(value)
    require(abs(number - round(number)) < 1e-9, "The answer should be a whole number.")
    return round(number)


def as_signs(value: Any, shape: int | tuple[int, ...] | None = None) -> NDArray[np.int64]:
    """The answer as an array of +1 and −1."""
    given = as_numbers(value, shape)
    if not np.allclose(np.abs(given), 1):
        bits = np.isin(given, (0, 1)).all()
        raise Wrong("Every entry should be +1 or −1" + (", not 0 or 1." if bits else "."))
    return np.rint(given).astype(np.int64)


def _finite_array(value: Any) -> NDArray[Any]:
    require(not callable(value), "The answer should be a value, and yours is a function.")
    value = _as_lists(value)
    try:
        given = np.asarray(value)
        if given.dtype.kind not in "biufcO":
            raise TypeError
        given = given.astype(complex if given.dtype.kind == "c" else float)
    except (TypeError, ValueError, OverflowError):
        raise Wrong("The answer should be a number, or an array of numbers.") from None
    require(np.isfinite(given), "The answer should be finite, and yours has `nan` or `inf` in it.")
    return given


def _as_lists(value: Any) -> Any:
    """NumPy takes a set, a view of a dictionary or a generator for a single object."""
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    if value is None:
        raise Wrong("There is `None` where a number belongs.")
    if isinstance(value, Mapping):
        raise Wrong("That is a dictionary. Give its `.keys()` or its `.values()`.")
    if isinstance(value, Iterator):
        value = list(itertools.islice(value, _MOST_ITEMS))
        require(len(value) < _MOST_ITEMS, "That generator goes on and on. Give a list.")
    if isinstance(value, list | tuple | Set | ValuesView):
        return [_as_lists(each) for each in (sorted(value) if isinstance(value, Set) else value)]
    return value


def _require_shape(given: NDArray[Any], shape: tuple[int, ...]) -> None:
    wanted, found = _in_words(shape), _in_words(given.shape)
    require(given.shape == shape, f"The answer should be {wanted}, and yours is {found}.")


def _in_words(shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"an array of shape {'×'.join(map(str, shape))}"
    return f"a list of length {shape[0]}" if shape else "one number"
