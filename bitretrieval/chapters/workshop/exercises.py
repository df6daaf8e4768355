"""The checks of the five parts of the reader's solver."""

from collections.abc import Callable, Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ... import autocorrelation
from ...page.exercises import Nearly, as_numbers, exercise, expect, require, trials
from ...projections import Magnitudes, project_signs, rrr_step

_SEQUENCES = [(7,), (12,), (31,), (50,)]
_PICTURES = [(4, 4), (5, 6)]
_ONE_AXIS = "It works for sequences, but not for pictures: treat every axis, as `np.fft.fftn` does."


@exercise
def autocorrelate(function: Callable[..., Any]) -> str:
    for rng, shape in _cases():
        signs = rng.choice([-1, 1], shape)
        right = autocorrelation(signs)
        given = _result(function, signs)
        _require_inverse_transform(given, right)
        if len(shape) > 1:
            require(given.shape == shape and np.allclose(given, right), _ONE_AXIS, nearly=True)
            continue
        if given.shape == shape:
            truncated = "Some lags are off by one: `astype(int)` truncates, so round first."
            require(np.abs(as_numbers(given) - right).max() != 1, truncated, nearly=True)
        nearly = {
            "Those are the lags divided by N. Lag 0 should be N.": right / signs.size,
            "Lags above N/2 repeat the others, but return all N.": right[: signs.size // 2 + 1],
        }
        unwrapped = np.correlate(signs, signs, "full")
        wrong = {
            "Your sums stop at the end, and these wrap round.": unwrapped[signs.size - 1 :],
            "`np.correlate` does not wrap round, and these sums do.": unwrapped,
            "That is a convolution: a conjugate or an `abs` is missing.": np.fft.ifft(
                np.fft.fft(signs) ** 2
            ),
        }
        expect(given, right, "Those are not the lags.", nearly=nearly, wrong=wrong)
    return "It gives the lags of four sequences and two pictures."


@exercise
def nearest_signs(function: Callable[..., Any]) -> str:
    for rng, shape in _cases():
        x = rng.normal(size=shape)
        wrong = {
            "`round` gives the nearest whole numbers, which need not be ±1.": np.round(x),
            "Those are bits, 0 and 1. Signs are −1 and +1.": x > 0,
            "That is the farthest corner, not the nearest.": -project_signs(x),
        }
        expect(_result(function, x), project_signs(x), "That is not the nearest.", wrong=wrong)
    tie = _result(function, np.array([0.0, 0.4, -2.0]))
    require(
        np.abs(tie) == 1, "An entry of exactly 0 needs a sign too. Either will do.", nearly=True
    )
    return "It gives the nearest corner for four sequences and two pictures, and breaks a tie."


@exercise
def nearest_on_torus(function: Callable[..., Any]) -> str:
    for rng, shape in _cases():
        x, magnitudes = rng.normal(size=shape), np.abs(np.fft.fftn(rng.normal(size=shape)))
        right = Magnitudes.torus(magnitudes**2 / x.size).project(x)
        given = _result(function, x, magnitudes)
        _require_inverse_transform(given, right)
        given = as_numbers(given, shape)
        if len(shape) > 1:
            require(np.allclose(given, right), _ONE_AXIS, nearly=True)
        require(
            not np.allclose(np.abs(np.fft.fftn(given)), magnitudes) or np.allclose(given, right),
            "Your result has the right magnitudes but not the phases of x, so it is not nearest.",
        )
        scale = "The phases are right, but the scale is off: use NumPy's transform as it comes."
        kept = np.fft.ifftn(np.fft.fftn(x) * magnitudes)
        expect(
            given,
            right,
            "Your result does not have the given Fourier magnitudes.",
            nearly={scale: right * np.linalg.norm(given) / np.linalg.norm(right)},
            wrong={
                "You multiplied by the new magnitudes, but did not remove the old.": kept,
                "`abs` loses the signs of the entries. Take the `.real`.": np.abs(right),
            },
        )
    magnitudes = np.array([2.0, 1.0, 3.0, 1.0])
    require(
        np.allclose(np.abs(np.fft.fft(_result(function, np.ones(4), magnitudes))), magnitudes),
        "A coefficient of exactly 0 has no phase to keep. Give it the phase 0.",
        nearly=True,
    )
    return "It gives the nearest point in six cases, and copes with a coefficient of 0."


@exercise
def take_step(function: Callable[..., Any]) -> str:
    for rng, shape in _cases():
        x, beta = rng.normal(size=shape), rng.uniform(0.1, 0.9)
        a, b = _some_torus(rng, shape).project, project_signs
        move = rrr_step(x, a, b, 1) - x
        nearly = {
            "That is the move alone. Add it to x.": beta * move,
            "The step size β is not used.": x + move,
            "The move goes the wrong way.": x - beta * move,
        }
        wrong = {
            "The reflection is missing: you project x itself onto A.": x + beta * (a(x) - b(x)),
            "You project the rounded point onto A, not the reflection.": x
            + beta * (a(b(x)) - b(x)),
            "The two sets have changed places: round first.": rrr_step(x, b, a, beta),
        }
        given = _result(function, x, a, b, beta)
        expect(given, x + beta * move, "That is not the step.", nearly=nearly, wrong=wrong)
    return "It matches the library's step at six points, with six values of β."


@exercise
def search(function: Callable[..., Any]) -> str:
    for first, goal, most_steps in (3, 8, 20), (10, 12, 9), (5, 5, 4), (2, 6, 4), (1, 100, 6):
        count = _Counting(goal)
        path = function(np.array([float(first)]), count.step, count.is_solution, most_steps)
        right = np.arange(first, min(goal, first + most_steps) + 1.0)[:, None]
        longer = np.vstack([right, right[-1] + 1])
        untested = "Test the start too: it may be a solution already."
        nearly = {
            "The path should begin with the starting point.": right[1:],
            "The last point is missing from the path.": right[:-1],
            untested if first == goal else "It takes one step too many.": longer,
            "That is the last point alone. Return a list of them all.": right[-1],
        }
        wrong = {
            "It does not stop at a solution.": np.arange(first, first + most_steps + 1)[:, None],
            "It does not give up after `most_steps` steps.": np.arange(first, goal + 1)[:, None],
        }
        otherwise = f"With steps of +1 from {first}, the path should end at {right[-1, 0]:g}."
        expect(path, right, otherwise, nearly=nearly, wrong=wrong)
        require(hasattr(path, "__getitem__"), "The points are right. Make a `list`.", nearly=True)
    return "It stops at a solution, even at the very start, and gives up when its steps are spent."


class _Counting:
    """A toy search that counts up to a goal, and ends a loop that would never end."""

    def __init__(self, goal: int) -> None:
        self._goal, self._calls = goal, 0

    def step(self, x: NDArray) -> NDArray:
        self._count()
        return x + 1

    def is_solution(self, x: NDArray) -> bool:
        self._count()
        return bool(x[0] >= self._goal)

    def _count(self) -> None:
        self._calls += 1
        require(self._calls < 1000, "Your loop never ends. Does x change, and do you count steps?")


class _Uncopied(np.ndarray):
    """Gets past the copy that protects a check's inputs, so that a change to it shows."""

    def __copy__(self) -> Any:
        return np.asarray(self)


def _cases() -> Iterator[tuple[np.random.Generator, tuple[int, ...]]]:
    """Sequences first, so that a mistake is named in the simplest case."""
    return zip(trials(6), _SEQUENCES + _PICTURES, strict=True)


def _some_torus(rng: np.random.Generator, shape: tuple[int, ...]) -> Magnitudes:
    return Magnitudes.torus(np.abs(np.fft.fftn(rng.normal(size=shape), norm="ortho")) ** 2)


def _require_inverse_transform(given: NDArray, right: NDArray) -> None:
    coefficients = np.fft.fftn(right)
    if given.shape == right.shape:
        require(
            not np.allclose(as_numbers(given.real), coefficients.real),
            "Those are Fourier coefficients. Transform them back, with `np.fft.ifftn`.",
            nearly=True,
        )


def _result(function: Callable[..., Any], x: NDArray, *others: Any) -> NDArray:
    """Faults that would pass here and spoil the search: a changed x, a list, a complex result."""
    lent = x.copy().view(_Uncopied)
    given = np.asarray(result := function(lent, *others))
    if x.ndim > 1 and not isinstance(result, np.ndarray):  # By now the sequences have passed.
        raise Nearly("Return a NumPy array of the input's shape, for the other parts to use.")
    require(
        np.array_equal(lent, x),
        "Your function changes its argument, which the search still needs. Make a new array.",
        nearly=True,
    )
    if np.iscomplexobj(given) and np.allclose(given.imag, 0):
        raise Nearly("Your result is complex, but only through rounding. Take its `.real`.")
    return given
