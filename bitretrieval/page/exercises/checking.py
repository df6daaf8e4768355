"""Run a check on a reader's answer, whatever that answer does."""

import copy
import inspect
import textwrap
import traceback
from collections.abc import Callable
from contextvars import ContextVar
from typing import Any

import numpy as np

from ..live.listings import unedited
from ..output import one_line
from .reply import Objection, Reply, Untried, Wrong, show_notice

_IN_SOLUTION = ContextVar("in_solution", default=False)


class Exercise:
    """A check. Call it with an answer to show the reply."""

    def __init__(self, check: Callable[..., str]) -> None:
        self._check = check
        self.__doc__ = check.__doc__
        self.__signature__ = inspect.signature(check)
        self.name = check.__name__

    def __call__(self, *answers: Any) -> None:
        reply = self.judge(*answers)
        if not _IN_SOLUTION.get():
            reply.show(self.name)
        elif reply.verdict == "right":
            show_notice("", "The check accepts this solution.", "note")
        else:
            raise AssertionError(f"the check {self.name} refuses the book's solution: {reply}")

    def judge(self, *answers: Any) -> Reply:
        """The reply to an answer. Only an interrupt gets past this.

        The library is its own meanwhile, whichever of its listings the reader has edited.
        """
        calls: list[str] = []
        try:
            if unfilled(answers):
                raise Untried
            self._require_kinds(answers)
            guarded = [_guard(each, calls) if callable(each) else each for each in answers]
            with unedited(), np.errstate(all="ignore"):
                return Reply("right", one_line(self._check(*guarded)))
        except Untried as objection:
            return Reply("untried", str(objection))
        except Objection as objection:
            verdict, message = objection.verdict, one_line(str(objection))
        except Exception as error:
            verdict, message = "wrong", f"The check cannot use this answer: {_describe(error)}."
        return Reply(verdict, " ".join([message, *calls]))

    def _require_kinds(self, answers: tuple[Any, ...]) -> None:
        wanted = self.__signature__.parameters
        if len(answers) != len(wanted):
            raise Wrong(f"Call the check as `{self.name}({', '.join(wanted)})`.")
        for answer, parameter in zip(answers, wanted.values(), strict=True):
            if "Callable" in str(parameter.annotation) and not callable(answer):
                raise Wrong("Give the check the function itself: its name, without brackets.")


def exercise(check: Callable[..., str]) -> Exercise:
    """Make a check from a function that raises `Wrong` or `Nearly`, or returns what it tested."""
    return Exercise(check)


def worked_solution(solution: Callable[[], object]) -> None:
    """Run a solution at once. It is a function so that its names stay out of the reader's cells.

    A check inside it marks no exercise as done, and raises an error if it refuses the solution.
    """
    token = _IN_SOLUTION.set(True)
    try:
        with unedited():
            solution()
    finally:
        _IN_SOLUTION.reset(token)


def unfilled(value: Any) -> bool:
    """Whether a `...` still stands in an answer."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, np.ndarray) and value.dtype == object:
        value = value.tolist()
    return value is ... or (isinstance(value, list | tuple | set) and any(map(unfilled, value)))


def _guard(function: Callable[..., Any], calls: list[str]) -> Callable[..., Any]:
    """The reader's function, working on copies. `calls` keeps a sentence on the latest call."""
    name = getattr(function, "__name__", "f").replace("<lambda>", "f")

    def guarded(*arguments: Any, **options: Any) -> Any:
        listed = [*map(_brief, arguments), *(f"{k}={_brief(v)}" for k, v in options.items())]
        call = f"`{name}({', '.join(listed)})`"
        calls.clear()
        try:
            result = function(*map(_copied, arguments), **options)
        except Objection:  # It called another of the reader's functions.
            raise
        except (Exception, SystemExit) as error:
            # Arithmetic on a `...` that is still there. NumPy names it for any bad index, too.
            if "ellipsis" in str(error).lower() and not isinstance(error, IndexError):
                raise Untried from None
            raise Wrong(f"{call} raised {_describe(error)}{_place(error, function)}.") from None
        if unfilled(result):
            raise Untried
        ending = ": is a `return` missing?" if result is None else "."
        calls[:] = [f"Your {call} gave `{_brief(result)}`{ending}"]
        return result

    return guarded


def _copied(value: Any) -> Any:
    return copy.copy(value) if isinstance(value, np.ndarray | list | dict | set) else value


def _brief(value: Any) -> str:
    """A value in a few characters."""
    if isinstance(value, np.ndarray | np.generic):
        if value.ndim > 1:
            return f"<{'×'.join(map(str, value.shape))} array>"
        value = value.tolist()
    if isinstance(value, list | tuple):
        shown = value if len(value) <= 8 else value[:4]
        rest = f", … {len(value)} in all" if len(value) > 8 else ""
        return f"[{', '.join(map(_brief, shown))}{rest}]"
    if isinstance(value, float | complex):
        return f"{value:.4g}"
    if isinstance(value, int | str | set | dict | None):
        return textwrap.shorten(repr(value), 60, placeholder="…")
    return getattr(value, "__name__", f"<{type(value).__name__}>")


def _describe(error: BaseException) -> str:
    text = textwrap.shorten(f"{type(error).__name__}: {error}", 200, placeholder="…")
    return f"`{text.replace('`', '').removesuffix(':')}`"


def _place(error: BaseException, function: Callable[..., Any]) -> str:
    """The last line of the reader's own cell that the error passed through."""
    cell = getattr(getattr(function, "__code__", None), "co_filename", None)
    frames = traceback.walk_tb(error.__traceback__)
    lines = [line for frame, line in frames if frame.f_code.co_filename == cell]
    return f" in line {lines[-1]}" if lines else ""
