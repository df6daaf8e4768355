"""Weigh the layouts of a file: one problem, with what was set aside and what else is valid."""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import accumulate
from operator import mul
from typing import NamedTuple

import numpy as np

from ..arguments import Integers, Vector, as_integers
from ..problems import Problem
from ..problems.distances import points_for
from ..problems.fixed_precision import least_error
from ..sequences import power_spectrum
from ..shapes import Shape, shape_text
from ..solvers import solve
from . import missing
from .advice import Refusal, flags, mistakes, other_readings, worded
from .guesses import more_error, sum_of_two
from .options import UNITARY, Guess, ReadOptions, as_numbers, checked, unfolded
from .patterns import CONFIRMED, UNSUPPORTED, form_text, forms
from .source import MAX_LENGTH, too_long
from .table import Join, Layout

_NODES = 2000  # A wrong set of distances seldom survives its first few points.
_MARGIN = 4  # A reading whose misfit is greater by this much is no rival.
_SAY = ". No other form fits either; --magnitudes or --intensities, --scale and --centred say which"
_NO_GRIDS = "aperiodic grids are not handled"


class Reading(NamedTuple):
    problem: Problem
    form: Guess  # The numbers, and the options that leave nothing about them open.
    description: str  # Completes "read as …".
    used: int  # How many of the file's numbers are data.
    aside: Counter[str]  # How many are not, by reason.
    remarks: tuple[str, ...] = ()  # A sentence for each other valid reading.
    rivals: tuple["Reading", ...] = ()  # Those of them that are the kind of data asked for.

    @property
    def account(self) -> str:
        aside = ", ".join(f"{count:,} {reason}" for reason, count in self.aside.items())
        return f"{self.used:,} value{'s' * (self.used != 1)} read; set aside: {aside or 'none'}"

    def largest_error(self, answer: Integers) -> float:
        """By how much the answer misses the numbers of a spectrum, in the file's own units."""
        x, options = unfolded(self.form.values, self.form.options), self.form.options
        errors = np.abs(as_numbers(power_spectrum(answer), options) - x)
        return float((errors * ~self.form.restored).max())


def choose(layouts: Iterable[Layout], options: ReadOptions, settled: bool = False) -> Reading:
    """A label beats a guess. Of two valid readings, one wins only if the other has no solution.

    A file that states its own kind is `settled`, and gets no advice to change that.
    """
    layouts = sorted(layouts, key=lambda layout: bool(layout.fault))
    valid: dict[object, tuple[Reading, bool]] = {}
    errors: list[ValueError] = []
    for layout in [each for each in layouts if each.labelled] or layouts:
        try:
            reading = _interpret(layout, options, settled)
            data = reading.problem.data
            valid.setdefault((data.shape, data.tobytes()), (reading, layout.doubtful))
        except ValueError as error:
            is_wild = (layout.doubtful and layout.counts is not None) or (layout.fault and valid)
            if not is_wild:  # The failure of a wild guess explains nothing.
                errors.append(error)
    if any(reading.form.misfit < CONFIRMED for reading, _ in valid.values()):
        valid = {key: each for key, each in valid.items() if each[0].form.misfit < CONFIRMED}
    readings = alive = [reading for reading, _ in valid.values()]
    plain = [reading for reading, doubtful in valid.values() if not doubtful]
    # Almost any numbers are valid distances, so there only a search can vouch for a guess.
    if options.distances and not len(readings) == len(plain) == 1:
        alive = [each for each in readings if _may_have_points(each.problem)]
    if len(alive) > 1:
        raise ValueError(
            f"the file is ambiguous: it reads as {' and as '.join(map(_sample, alive))}; name "
            "every column in a header, or write one value a line, as in 1200.0"
        )
    if not alive and not plain:
        seen = "".join(f"no points have the {_sample(each)}, so " for each in readings[:1])
        unclear = f"{seen}it is not clear which numbers are the data; label them 'data'"
        advised = [error for error in errors if isinstance(error, Refusal) and error.advice]
        raise [*advised, *errors, ValueError(unclear)][0]
    best = (alive or plain)[0]
    others = [each for each in readings if each is not best]
    remarks = [f"The file also reads as {_sample(each)}, which no points have." for each in others]
    return best._replace(remarks=(*best.remarks, *remarks))


def _may_have_points(problem: Problem) -> bool:
    result = solve(problem, "backtrack", max_nodes=_NODES, time_limit=None, progress=False)
    return result.status != "infeasible"


def _sample(reading: Reading) -> str:
    x = reading.problem.data
    size = f"{x.size} distances" if reading.problem.kind == "distances" else f"N = {x.size}"
    return f"{size} ({', '.join(f'{y:.10g}' for y in x.flat[:3])}{', …' * (x.size > 3)})"


def _interpret(layout: Layout, given: ReadOptions, settled: bool) -> Reading:
    if layout.fault:
        raise ValueError(layout.fault)
    if layout.values.size > MAX_LENGTH:
        raise too_long()
    if given.eta and layout.axis is not None and (n := _length(layout.axis)) and not given.shape:
        if given.length not in (None, n):
            raise ValueError(f"the file states N = {n}; leave out --length")
        given, settled = replace(given, length=n), True

    # An axis settles the order. But one that only counts may run along a centred pattern.
    if layout.axis is not None and (layout.axis.min() < 0 or not (given.bits or given.centred)):
        given = replace(given, centred=False)

    def advised(guess: Callable[..., Iterable[Guess]], shape: Guess) -> list[tuple[Guess, str]]:
        found = guess(shape.values, shape.options)
        kept = [each for each in found if not settled or _kind(each) == _kind(shape)]
        return [(each, worded(each, shape.options)) for each in kept]

    shapes = _shapes(layout, given)
    valid = [(form, shape) for shape in shapes for form in forms(shape)]
    valid.sort(key=lambda pair: pair[0].misfit)
    others = [(form, worded(_named(form), given)) for form, _ in valid]
    if not valid or (layout.join is Join.NEVER and valid[0][1] is not shapes[0]):
        for shape in shapes:
            others = others or advised(mistakes, shape)
        is_open = given.bits and given.eta and given.magnitudes is None
        raise Refusal(_causes(shapes, layout, _SAY * bool(is_open)), [text for _, text in others])
    best, shape = valid[0]
    others += advised(other_readings, shape)
    least = min(each.misfit for each, _ in others)
    if best.misfit > UNSUPPORTED or least < CONFIRMED < 2 * best.misfit:
        if lost := missing.beyond_repair(shape.values, shape.options):
            raise Refusal(lost, [])
        near = [
            x for k, x in enumerate(others) if k < min(len(valid), 3) or x[0].misfit == least < 0
        ]
        cause = "the pattern is too noisy to show what its numbers are, so say which"
        raise Refusal(cause, [text for _, text in near + advised(more_error, shape)])
    others = [(each, text) for each, text in others[1:] if each.misfit < best.misfit + _MARGIN]
    data, make = checked(best.values, best.options)
    foreign = [text for each, text in others if each.options.kind != given.kind]
    if foreign and given.eta and not given.bits and least_error(data) >= given.eta:
        raise Refusal(f"no {data.size} signs have a spectrum within η of it", foreign)
    used = layout.values.size * (1 if layout.counts is None else 2)
    description = _description(layout, shape, best, data.size)
    reading = _doubted(Reading(make(data), best, description, used, +layout.aside), given, layout)
    remarks = [f"The data are also valid as {text}." for _, text in others]
    if given.bits and (periodic := reading.problem.periodic) and not periodic.rounded:
        remarks += [f"This looks like {text}." for _, text in advised(more_error, shape)]
    rivals = [x for x, _ in others if (x.options.kind, x.options.bits) == (given.kind, given.bits)]
    return reading._replace(
        remarks=(*reading.remarks, *remarks),
        rivals=tuple(_doubted(_rival(reading, x), given, layout) for x in rivals),
    )


def _kind(guess: Guess) -> ReadOptions:
    return replace(guess.options, magnitudes=None, scale=None, centred=None)


def _named(form: Guess) -> Guess:
    return form._replace(name=(form.name or "a spectrum") + form_text(form), edit="")


def _doubted(reading: Reading, given: ReadOptions, layout: Layout) -> Reading:
    """Remark on each guess that nothing confirms, and let no guess at all end in a proof."""
    form, remarks, doubts = reading.form, [layout.doubt], []
    if form.restored.any():
        how = "from mirror images, or for the centre by Parseval's theorem"
        remarks.append(f"Restored {missing.named(form.restored, form.options)}, {how}.")
        if form.restored.flat[0] and given.bits:
            remarks.append("Without the centre, the mask's complement fits as well.")
    is_open = given.magnitudes is None or given.scale is None
    if given.eta and is_open and (given.bits or given.magnitudes is not None):
        said = f"To say what the numbers are, {next(flags(given, form))}, or other such flags."
        if form.misfit > CONFIRMED and given.bits:
            remarks.append(f"Noise hides the whole overlaps that would confirm this. {said}")
        elif form.options.magnitudes or form.options.scale != UNITARY or not given.bits:
            doubts.append(f"Their scale was inferred. {said}")
    reading.problem.doubt = " ".join(filter(None, remarks + doubts))
    return reading._replace(remarks=tuple(filter(None, remarks)))


def _rival(reading: Reading, guess: Guess) -> Reading:
    form = guess if guess.restored.any() else forms(guess)[0]
    data, make = checked(form.values, form.options)
    left = 0 if guess.options.distances else max(reading.used - guess.values.size, 0)
    aside = reading.aside + Counter({"in the rest of the table": left})
    name = _named(form._replace(edit="")).name if guess.options.bits else guess.name
    return Reading(make(data), form, name, reading.used - left, aside)


def _shapes(layout: Layout, given: ReadOptions) -> list[Guess]:
    """The values as an array and as one long row, where both are open. The likelier is first."""
    x = layout.values
    if layout.counts is not None:
        counts = as_integers(layout.counts, "the counts")
        if counts.min() < 0 or not 0 < layout.counts.sum() <= MAX_LENGTH:
            raise ValueError(f"counts cannot be negative, and must sum to 1 to {MAX_LENGTH:,}")
        x = np.repeat(x, counts.astype(np.intp))
    if given.shape:
        return [Guess("", _in_shape(layout, given.shape), given)]
    if given.aperiodic and given.bits and x.ndim > 1 and not given.length:
        padded = Guess("the periodic data of a mask padded with zeros", x, ReadOptions(bits=True))
        row = Guess("one long row", x, replace(given, length=x.size // 2 + 1))
        if forms(padded):
            raise Refusal(_NO_GRIDS, [worded(each, given) for each in (padded, row)])
    if x.ndim == 1 or given.length or not given.periodic:
        return [Guess("", x.ravel(), given)]
    name = f"a {x.ndim}-D {'power spectrum' if given.eta else 'autocorrelation'}"
    array = Guess(f"{name} of shape {shape_text(x.shape)}", x, replace(given, shape=x.shape))
    n = x.size if given.eta or given.bits or not 0 < x.flat[0] < 2**53 else round(x.flat[0])
    row = Guess("one long row", x.ravel(), replace(given, length=n))
    both = [row, array] if layout.join is Join.FIRST else [array, row]
    return [array] if x.ndim > 3 else [both[0], both[1]._replace(misfit=1.5)]


def _causes(shapes: list[Guess], layout: Layout, remedy: str) -> str:
    causes = {}
    for _, x, options, *_ in shapes[: 1 if layout.join is Join.NEVER else 2]:
        try:
            if options.eta and (lost := missing.beyond_repair(x, options)):
                return lost
            checked(x, options)
        except ValueError as error:
            causes[x.ndim > 1] = f"{error}{sum_of_two(x, options)}"
    if len(shapes) == 1:
        is_grid = shapes[0].options.aperiodic and layout.values.ndim > 1
        return f"{_NO_GRIDS}. Joined into one row, " * is_grid + causes.popitem()[1] + remedy
    joined = f". Joined into one row, {causes[False]}" if False in causes else ""
    shape = shape_text(layout.values.shape)
    return f"the data have the shape {shape}, but as an array, {causes[True]}{joined}{remedy}"


def _description(layout: Layout, shape: Guess, form: Guess, n: int) -> str:
    x, options, of_bits = shape.values, shape.options, " of 0/1 bits" if shape.options.bits else ""
    if options.distances:
        where = f"a circle of {options.circle}" if options.circle else "a line"
        counted = "" if layout.counts is None else ", each with its count"
        return f"the distances between {points_for(n)} points on {where}{counted}"
    if options.aperiodic:
        lags = f"lags {0 if x.size == n else 1 - n} to {n - 1}"
        return f"{lags} of an aperiodic autocorrelation{of_bits}"
    entries = "frequencies" if options.eta else "lags"
    text = ("a power spectrum" if options.eta else "a periodic autocorrelation") + of_bits
    text += f" of shape {shape_text(x.shape)}" if x.ndim > 1 else ""
    text = text if x.ndim > 1 else f"{entries} 0 to {x.size - 1} of {text}"
    text += form_text(form)
    if x.size < n:
        text += ", with the rest by symmetry"
    if x.ndim == 1 < layout.values.ndim:
        text += f", joined from a {shape_text(layout.values.shape)} grid"
    return text + ("" if layout.axis is None else f", in the order of the file's {entries}")


def _in_shape(layout: Layout, shape: Shape) -> Vector:
    """The values, row by row. A grid may run the axes of `shape` together, but not cut across."""
    grid, cuts = layout.values, {1, *accumulate(shape, mul)}
    fits = layout.join is Join.FIRST or cuts.issuperset(accumulate(grid.shape, mul))
    if grid.size != math.prod(shape) or not fits:
        found = f"the shape {shape_text(grid.shape)}" if grid.ndim > 1 else f"{grid.size} values"
        raise ValueError(f"the shape {shape_text(shape)} does not fit the data, which have {found}")
    return grid.reshape(shape)


def _length(axis: Vector) -> int | None:
    """N, if the steps are 1/N or 2π/N, as those of `fftfreq` and `rfftfreq` are."""
    count = len(axis)
    # An axis from −½ to ½ has one value too many, and one from 0 to ½ has half of them.
    lengths = [count, count - 1] if axis.min() < 0 else [count, 2 * count - 2, 2 * count - 1]
    turns = np.array([1, 2 * np.pi] if count > 2 and (axis % 1).any() else [])
    implied = turns * (count - 1) / np.ptp(axis)
    return next((n for n in lengths if (abs(implied - n) < 0.25).any()), None)
