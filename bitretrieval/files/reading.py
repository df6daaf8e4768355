"""Weigh the layouts of a file: one problem, with what was set aside and what else is valid."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..arguments import Integers, Vector, as_integers
from ..problems import DistanceProblem, Problem
from ..problems.fixed_precision import least_error
from ..sequences import power_spectrum
from ..shapes import Shape, shape_text
from ..solvers import solve
from . import advice, missing
from .advice import Refusal, flags, sound, worded
from .guesses import READINGS, more_error, squares
from .options import UNITARY, Guess, ReadOptions, as_numbers, problem_of, unfolded
from .patterns import CONFIRMED, UNSUPPORTED, form_text, forms, named
from .source import MAX_LENGTH, too_long
from .table import Join, Layout

_NODES = 2000  # A wrong set of distances seldom survives its first few points.
_MARGIN = 4  # A reading whose misfit is greater by this much is no rival.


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
        advised = [error for error in errors if isinstance(error, Refusal) and error.guesses]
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

    shapes = _shapes(layout, given)
    valid = [(form, shape) for shape in shapes for form in forms(shape)]
    valid.sort(key=lambda pair: pair[0].misfit)
    others = [named(form) for form, _ in valid]
    if not valid or (layout.join is Join.NEVER and valid[0][1] is not shapes[0]):
        for shape in shapes:
            others = others or advice.mistakes(shape, settled)
        given = replace(given, shape=shapes[0].options.shape)
        raise Refusal(advice.cause(shapes, layout), others, given)
    best, shape = valid[0]
    given = replace(given, shape=shape.options.shape)  # No flag need say what the file shows.
    # Valid distances fit many patterns by chance.
    others += [x for x in sound(READINGS, shape, settled) if given.periodic or x.options == given]
    is_open = given.magnitudes is None or given.scale is None
    least = min(each.misfit for each in others) if is_open else best.misfit
    if best.misfit > UNSUPPORTED or least < CONFIRMED < 2 * best.misfit:
        near = [x for k, x in enumerate(others) if k < min(len(valid), 3) or x.misfit == least < 0]
        cause = "the pattern is too noisy to show what its numbers are, so say which"
        if lost := missing.beyond_repair(shape.values, shape.options):
            cause = f"{lost}. If they are data after all, {cause}"
        raise Refusal(cause, near + sound([more_error], shape, settled), given)
    others = [each for each in others[1:] if each.misfit < best.misfit + _MARGIN]
    foreign = [each for each in others if each.options.kind != given.kind]
    if foreign and given.eta and not given.bits and least_error(best.power()) >= given.eta:
        raise Refusal("no signs have a spectrum within η of it", foreign, given)

    reading = _reading(best, layout, given)
    remarks = [f"The data are also valid as {worded(each, given)}." for each in others]
    if given.bits and (periodic := reading.problem.periodic) and not periodic.rounded:
        errors = sound([more_error], shape, settled)
        remarks += [f"This looks like {worded(each, given)}." for each in errors]
    rivals = [x for x in others if (x.options.kind, x.options.bits) == (given.kind, given.bits)]
    known = [x.options for x in rivals]
    rivals += [x for x in sound([squares], shape, settled) if x.options not in known]
    rivals = [x if x.restored.any() else forms(x)[0] for x in rivals]
    return reading._replace(
        description=_description(layout, shape.values, best, reading.problem),
        remarks=(*reading.remarks, *remarks),
        rivals=tuple(_reading(each, layout, given) for each in rivals),
    )


def _reading(form: Guess, layout: Layout, given: ReadOptions) -> Reading:
    """With a remark on each guess that nothing confirms. No guess at all may end in a proof."""
    problem, doubt = problem_of(form.values, form.options), []
    remarks = [layout.doubt] if layout.doubt else []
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
            doubt = [f"Their scale was inferred. {said}"]
    problem.doubt = " ".join(remarks + doubt)
    held = layout.values.size * (1 if layout.counts is None else 2)
    used = held if given.distances else min(held, form.values.size)
    aside = layout.aside + Counter({"in the rest of the table": held - used})
    name = named(form._replace(edit="")).name if given.bits else form.name
    return Reading(problem, form, name, used, aside, tuple(remarks))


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
            raise Refusal(advice.NO_GRIDS, [padded, row], given)
    if x.ndim == 1 or given.length or not given.periodic:
        return [Guess("", x.ravel(), given)]
    name = f"a {x.ndim}-D {'power spectrum' if given.eta else 'autocorrelation'}"
    array = Guess(f"{name} of shape {shape_text(x.shape)}", x, replace(given, shape=x.shape))
    n = x.size if given.eta or given.bits or not 0 < x.flat[0] < 2**53 else round(x.flat[0])
    row = Guess("one long row", x.ravel(), replace(given, length=n))
    both = [row, array] if layout.join is Join.FIRST else [array, row]
    return [array] if x.ndim > 3 else [both[0], both[1]._replace(misfit=1.5)]


def _description(layout: Layout, x: Vector, form: Guess, problem: Problem) -> str:
    options, n = form.options, getattr(problem, "size", problem.length)
    of_bits = " of 0/1 bits" * options.bits
    if isinstance(problem, DistanceProblem) and options.distances:
        counted = "" if layout.counts is None else ", each with its count"
        return f"the distances between {problem.description}{counted}"
    if options.aperiodic:
        lags = f"lags {0 if x.size == n else 1 - n} to {n - 1}"
        return f"{lags} of an aperiodic autocorrelation{of_bits}"
    entries = "frequencies" if options.eta else "lags"
    text = ("a power spectrum" if options.eta else "a periodic autocorrelation") + of_bits
    text += f" of shape {shape_text(x.shape)}" if x.ndim > 1 else ""
    text = text if x.ndim > 1 else f"{entries} 0 to {x.size - 1} of {text}"
    text += form_text(form) + ", with the rest by symmetry" * (x.size < n)
    if x.ndim == 1 < layout.values.ndim:
        text += f", joined from a {shape_text(layout.values.shape)} grid"
    return text + ("" if layout.axis is None else f", in the order of the file's {entries}")


def _in_shape(layout: Layout, shape: Shape) -> Vector:
    """The values, row by row. A grid may run the axes of `shape` together, but not cut across."""
    grid, cuts = layout.values, np.cumprod([1, *shape], dtype=float)
    fits = layout.join is Join.FIRST or np.isin(np.cumprod(grid.shape), cuts).all()
    if grid.size != cuts[-1] or not fits:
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
