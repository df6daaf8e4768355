"""Diagnosis: why numbers were refused, what else they could be, and the steps that lead there."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from ..sequences import mirror
from ..shapes import shape_text
from .guesses import MISTAKES, READINGS
from .missing import beyond_repair
from .options import Guess, ReadOptions, problem_of
from .patterns import UNSUPPORTED, forms
from .table import Join, Layout

NO_GRIDS = "aperiodic grids are not handled"
_SAY = ". No other form fits either; --magnitudes or --intensities, --scale and --centred say which"


@dataclass(eq=False)
class Refusal(ValueError):
    """The condition that the numbers failed under `given`, and what else they could be."""

    cause: str
    guesses: list[Guess]
    given: ReadOptions

    def __str__(self) -> str:
        advice = ". Or it is ".join(worded(guess, self.given) for guess in self.guesses)
        return f"{self.cause}. This looks like {advice}" if advice else self.cause


@np.errstate(all="ignore")
def sound(guessers: list[Any], read: Guess, settled: bool) -> list[Guess]:
    """The guesses that lead to valid data. If the kind is `settled`, only the form may change."""
    x, given = read.values, read.options
    if x.size < 2 or x.ndim > 3 or not np.isfinite(x).all():
        return []
    tried = (guess for each in guessers for guess in each(x, given))
    form: dict[str, Any] = {k: getattr(given, k) for k in ("magnitudes", "scale", "centred")}
    found = ((g, forms(g)) for g in tried if not settled or vars(g.options) | form == vars(given))
    return [g._replace(misfit=f[0].misfit) for g, f in found if f and f[0].misfit < UNSUPPORTED]


def mistakes(read: Guess, settled: bool) -> list[Guess]:
    """What refused numbers could be."""
    found, given = sound(MISTAKES + READINGS, read, settled), read.options
    # Noisy data meet weak conditions, so a second mistake is assumed only if one does not do.
    if found or settled or given.eta or given.bits or not given.periodic:
        return found
    return sound(MISTAKES, read._replace(options=replace(given, noisy=not given.noisy)), settled)


def cause(shapes: list[Guess], layout: Layout) -> str:
    """The condition that the numbers fail as an array, and as one long row."""
    causes = {}
    for _, x, options, *_ in shapes[: 1 if layout.join is Join.NEVER else 2]:
        try:
            if options.eta and (lost := beyond_repair(x, options)):
                return lost
            problem_of(x, options)
        except ValueError as error:
            causes[x.ndim] = f"{error}{_sum_of_two(x, options)}"
    texts, grid = [causes[ndim] for ndim in sorted(causes, reverse=True)], layout.values
    if len(shapes) > 1:
        texts[0] = f"the data have the shape {shape_text(grid.shape)}, but as an array, {texts[0]}"
    elif options.aperiodic and grid.ndim > 1:
        texts.insert(0, NO_GRIDS)
    is_open = options.bits and options.eta and options.magnitudes is None
    return ". Joined into one row, ".join(texts) + _SAY * bool(is_open)


def worded(guess: Guess, given: ReadOptions) -> str:
    """The name of the guess, and the steps that lead from `given` to valid data."""
    return f"{guess.name}; {', then '.join(filter(None, [guess.edit, *flags(given, guess)]))}"


def flags(given: ReadOptions, guess: Guess) -> Iterator[str]:
    before, after = vars(given), vars(guess.options)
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


def _spelled(name: str, value: Any) -> tuple[str, str]:
    """An option as a flag, and as a keyword."""
    text = f"{value:.9g}" if isinstance(value, float) else repr(value)
    if isinstance(value, bool):
        flag = name if value else "intensities" if name == "magnitudes" else f"no-{name}"
    else:
        flag = f"{name} " + ("x".join(map(str, value)) if name == "shape" else text.strip("'"))
    return f"--{flag}", f"{name}={text}"


def _sum_of_two(x: np.ndarray, given: ReadOptions) -> str:
    """No step makes these valid, so they get a sentence and no guess."""
    if not (any(given.kind) or given.bits) and x.size > 2 and x.flat[0] == 2 * x.size:
        sums = f"the sum of two autocorrelations with N = {x.size}, as of a Legendre pair"
        if np.array_equal(x, mirror(x)) and not ((x - x.flat[0]) % 4).any():
            return f". These look like {sums}, which is not handled"
    return ""
