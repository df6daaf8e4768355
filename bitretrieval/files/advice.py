"""Diagnosis: the guesses that lead to valid data, and the steps that carry each out."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from ..arguments import Vector
from .guesses import MISTAKES, READINGS
from .options import Guess, ReadOptions
from .patterns import UNSUPPORTED, forms


class Refusal(ValueError):
    """The condition that the numbers failed, and what else they could be."""

    def __init__(self, cause: str, advice: list[str]) -> None:
        super().__init__(cause, advice)
        self.cause, self.advice = cause, advice

    def __str__(self) -> str:
        return (
            self.cause + ". This looks like " * bool(self.advice) + ". Or it is ".join(self.advice)
        )


def other_readings(x: Vector, given: ReadOptions) -> list[Guess]:
    """What accepted numbers could also be. Valid distances fit many patterns by chance."""
    found = _sound(READINGS, x, given)
    return [each for each in found if given.periodic or each.options == given]


def mistakes(x: Vector, given: ReadOptions) -> list[Guess]:
    """What refused numbers could be."""
    # Noisy data meet weak conditions, so a second mistake is assumed only if one does not do.
    if (found := _sound(MISTAKES + READINGS, x, given)) or given.kind not in ("exact", "noisy"):
        return found
    return [] if given.bits else _sound(MISTAKES, x, replace(given, noisy=not given.noisy))


def _spelled(name: str, value: Any) -> tuple[str, str]:
    """An option as a flag, and as a keyword."""
    text = f"{value:.9g}" if isinstance(value, float) else repr(value)
    if isinstance(value, bool):
        flag = name if value else "intensities" if name == "magnitudes" else f"no-{name}"
    else:
        flag = f"{name} " + ("x".join(map(str, value)) if name == "shape" else text.strip("'"))
    return f"--{flag}", f"{name}={text}"


def flags(given: ReadOptions, guess: Guess) -> Iterator[str]:
    before, after = asdict(given), asdict(guess.options)
    for name, value in before.items():  # Data state their own shape, so no step need undo one.
        stated = value or (name == "magnitudes" and value is False)
        if stated and name != "shape" and after[name] in (None, not value):
            yield f"leave out {_spelled(name, value)[0].split()[0]}"
    # An option that is off by default needs no flag to turn it off.
    new = {k: x for k, x in after.items() if x not in (before[k], getattr(ReadOptions, k))}
    if spelled := [_spelled(*each) for each in new.items()]:
        typed, keywords = zip(*spelled, strict=True)
        lead = "its precision with --eta, such as " * ("eta" in new and not given.eta)
        yield f"add {lead}{' '.join(typed)} (in Python, {', '.join(keywords)})"


def worded(guess: Guess, given: ReadOptions) -> str:
    """The name of the guess, and the steps that lead from `given` to valid data."""
    return f"{guess.name}; {', then '.join(filter(None, [guess.edit, *flags(given, guess)]))}"


@np.errstate(all="ignore")
def _sound(guessers: list[Any], x: Vector, given: ReadOptions) -> list[Guess]:
    if x.size < 2 or x.ndim > 3 or not np.isfinite(x).all():
        return []
    found = [(guess, forms(guess)) for each in guessers for guess in each(x, given)]
    return [g._replace(misfit=f[0].misfit) for g, f in found if f and f[0].misfit < UNSUPPORTED]
