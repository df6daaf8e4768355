"""The arguments of a drawing that a reader can change, and the values that each may take.

The page and its links know a value only by its token, a short text.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

MOST_TICKS = 100_000
MOST_SEEDS = 1_000_000


class Control:
    """One argument of a drawing.

    Attributes:
        values: Those for which the book stores frames.
        live: Those on offer while Python runs. For a control with no end, a sample of them.
    """

    kind = ""

    def __init__(self, label: str, values: Iterable[Any], start: Any, live: Iterable[Any]) -> None:
        self.label, self.values, self.start, self.live = label, list(values), start, list(live)
        for stops in (self.values, self.live):
            if self.token(start) not in map(self.token, stops):
                raise ValueError(f"{self.kind} {label!r} starts at {start}, not one of {stops}")

    def token(self, value: Any) -> str:
        """Values are compared by token, since a computed 0.30000000000000004 means 0.3."""
        return f"{value:g}".replace("-", "−") if isinstance(value, float) else str(value)

    def value(self, token: str) -> Any:
        for each in self.live:
            if self.token(each) == token:
                return each
        raise ValueError(f"{self.kind} {self.label!r} has no value {token!r}")

    def start_among(self, stops: list[Any]) -> int:
        return [self.token(value) for value in stops].index(self.token(self.start))

    def describe(self) -> dict[str, Any]:
        """What the page's script needs to know."""
        return {
            "kind": self.kind,
            "label": self.label,
            "start": self.token(self.start),
            "stored": [self.token(value) for value in self.values],
            "live": [self.token(value) for value in self.live],
        }


class Slider(Control):
    """A row of stops.

    Args:
        label: What the reader sees, as plain text.
        values: The stops, in order: numbers, or words for a choice.
        start: The value at first; by default the middle one.
        live: Further stops, usually finer, for when Python is running.
    """

    kind = "slider"

    def __init__(
        self, label: str, values: Iterable[Any], start: Any = None, live: Iterable[Any] = ()
    ) -> None:
        stored = list(values)
        fine = list(live) or stored
        if not stored or len(fine) < 2:
            raise ValueError(f"{self.kind} {label!r} needs at least two values")
        start = stored[(len(stored) - 1) // 2] if start is None else start
        super().__init__(label, stored, start, fine)
        # A slider must be able to stay where it is when Python takes over.
        self.live = list({self.token(each): each for each in fine + stored}.values())
        if len(self.live) > len(fine) and all(isinstance(each, Real) for each in self.live):
            self.live.sort(reverse=bool(fine[0] > fine[-1]))


class Steps(Slider):
    """A slider through the steps of a method. It starts at the first, and has buttons as well.

    `printed` are the steps that a printed page shows; by default the last.
    """

    kind = "steps"

    def __init__(
        self,
        label: str,
        values: Iterable[Any],
        start: Any = None,
        live: Iterable[Any] = (),
        printed: Iterable[Any] = (),
    ) -> None:
        stops = list(values)
        super().__init__(label, stops, stops[0] if start is None and stops else start, live)
        self.printed = _printed(self, printed)


class Switch(Slider):
    """A choice among a few words, all in view. It starts at the first.

    `stored` are those for which the book stores frames; by default all.
    """

    kind = "switch"

    def __init__(
        self, label: str, values: Iterable[Any], start: Any = None, stored: Iterable[Any] = ()
    ) -> None:
        words = list(values)
        start = words[0] if start is None and words else start
        super().__init__(label, list(stored) or words, start, words)


class _Counter(Control):
    """A whole number from 0 to `most`."""

    most = 0

    def value(self, token: str) -> int:
        if not (token.isdecimal() and int(token) <= self.most):
            raise ValueError(f"{self.kind} {self.label!r} has no value {token!r}")
        return int(token)

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"most": self.most}


class Seed(_Counter):
    """A button for a new random draw: each press adds 1. The book stores the first `stored`."""

    kind, most = "seed", MOST_SEEDS

    def __init__(self, label: str = "New draw", start: int = 0, stored: int = 1) -> None:
        super().__init__(label, range(start, start + stored), start, [start, start + stored])


class Clock(_Counter):
    """The number of steps that a run has made, with buttons to play, pause and restart it.

    The drawing keeps the run's state: it catches up with the count, and begins again if the count
    has fallen. The clock pauses while the drawing has a true attribute `finished`.

    Args:
        label: What is counted.
        stored: The counts for which the book stores frames.
        start: The count at first; by default the first of `stored`.
        stride: How many steps one frame adds, or the name of a slider that says so. The drawing
            does not receive that slider.
        restart: The names of the controls that begin the run again. The others change in mid-run.
        printed: The counts that a printed page shows; by default the last of `stored`.
    """

    kind, most = "clock", MOST_TICKS

    def __init__(
        self,
        label: str = "step",
        stored: Iterable[int] = range(0, 201, 40),
        start: int | None = None,
        stride: int | str = 1,
        restart: Iterable[str] = (),
        printed: Iterable[int] = (),
    ) -> None:
        counts = list(stored)
        if len(counts) < 2 or (isinstance(stride, int) and stride < 1):
            raise ValueError(f"clock {label!r} needs two stored counts, and a stride of 1 or more")
        super().__init__(label, counts, counts[0] if start is None else start, counts)
        self.stride, self.restart, self.printed = stride, list(restart), _printed(self, printed)

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"stride": self.stride, "restart": self.restart}


class Signs(Control):
    """A sequence whose signs the reader flips by clicking them in the figure.

    Args:
        label: What one of them is called.
        start: The sequence at first.
        at: The (x, y) of each sign, in the data coordinates of `figure.axes[axes]`. By default
            sign k is at (k, 0).
        axes: Which of the figure's axes shows them.
        stored: The sequences with stored frames, beside `start`. By default, all one click away.
        states: The values through which a click takes a sign, in turn.
    """

    kind = "signs"

    def __init__(
        self,
        label: str,
        start: ArrayLike,
        at: ArrayLike | None = None,
        axes: int = 0,
        stored: Iterable[ArrayLike] | None = None,
        states: Sequence[int] = (-1, 1),
    ) -> None:
        first = np.array(start, dtype=int)
        self.states, self.axes = list(states), axes
        self.at = np.array([(k, 0) for k in range(len(first))] if at is None else at, dtype=float)
        if self.at.shape != (len(first), 2) or not set(first) <= set(states):
            raise ValueError(f"signs {label!r} need values among {states}, and one (x, y) each")
        others = [self.clicked(first, k) for k in range(len(first))] if stored is None else stored
        values = [self.value(token) for token in dict.fromkeys(map(self.token, [first, *others]))]
        super().__init__(label, values, first, [first, self.clicked(first, 0)])

    def clicked(self, signs: ArrayLike, k: int) -> Any:
        """The sequence after a click on sign k."""
        after = np.array(signs)
        after[k] = self.states[(self.states.index(after[k]) + 1) % len(self.states)]
        return after

    def token(self, value: Any) -> str:
        return "".join(str(self.states.index(sign)) for sign in value)

    def value(self, token: str) -> Any:
        digits = {str(k): state for k, state in enumerate(self.states)}
        if len(token) != len(self.at) or not set(token) <= set(digits):
            raise ValueError(f"signs {self.label!r} have no value {token!r}")
        return np.array([digits[digit] for digit in token])

    def describe(self) -> dict[str, Any]:
        names = [f"{state:+}".replace("-", "−") if state else "0" for state in self.states]
        return super().describe() | {"states": names}


@dataclass(frozen=True)
class Drag:
    """Dragging in `figure.axes[axes]` moves the sliders named `x` and `y` to the pointer."""

    x: str | None = None
    y: str | None = None
    axes: int = 0


def _printed(control: Control, asked: Iterable[Any]) -> list[Any]:
    printed = list(asked) or control.values[-1:]
    if not set(map(control.token, printed)) <= set(map(control.token, control.values)):
        raise ValueError(f"{control.kind} {control.label!r} can print only its stored values")
    return printed
