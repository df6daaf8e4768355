"""Every way to divide a table's numbers into data and numbers that are set aside for a reason."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from enum import Enum, auto
from typing import NamedTuple

import numpy as np

from ..arguments import Integers, Vector, first
from .options import ReadOptions, is_whole
from .source import MAX_LENGTH

_DATA = r"(a|acf|power|values?|data)(_?k|_?q|\W[kq]\W)?|.*(auto[-_ ]?[ck]orr|power.?spec).*"
_DISTANCE = r"distances?", r"(.*[\W_])?dist(ances?)?([\W_].*)?", _DATA + r"|d|(.* )?(length|size).*"
_LAG = r"(lag|shift|frequency)s?( \W?[kq]\W?)?|k|q|key"
_FREQUENCY = r"\W*(\w*freq|fr[ée]quen|omega|wave ?number|ω).*|f|nu|ν|hz|bin"
_INDEX = r"(.*[\W_])?(id|index|idx)|row|no\.?|nr\.?|pair|unnamed: \d+"
_COUNT = r"(.*[\W_])?(counts?|multiplicit(y|ies)|freq(uency)?|occurrences|times)"
NUMBERED = "unnamed"  # Stands for a column's name that is only its number.


class Join(Enum):
    """When the rows of a grid are read as one long row. A stated length always joins them."""

    NEVER = auto()  # Nested lists and arrays state their shape.
    UNLESS_ARRAY = auto()  # Cells of a spreadsheet.
    FIRST = auto()  # Numbers between blanks, which is how a long row is printed.


class Layout(NamedTuple):
    """One account of all the numbers in a file."""

    values: Vector  # The data, in the shape that the file gives them.
    aside: Counter[str]  # How many numbers are not data, by reason.
    join: Join = Join.NEVER
    labelled: bool = False  # A label chose the data, so no guess is needed.
    doubtful: bool = False  # As distances, it counts only if some points have them.
    counts: Vector | None = None  # How often each distance occurs.
    axis: Vector | None = None  # The lags or frequencies that gave the data their order.
    doubt: str = ""  # A remark on a guess that went into it.
    fault: str = ""  # Why this account fails.


class Table(NamedTuple):
    numbers: Vector
    aside: Counter[str]
    join: Join = Join.NEVER
    header: Sequence[str] = ()
    row_labels: Sequence[str] = ()


def faulty(cause: object, labelled: bool = False) -> Layout:
    return Layout(np.zeros(0), Counter(), labelled=labelled, fault=str(cause))


def layouts(table: Table, options: ReadOptions) -> Iterator[Layout]:
    """The likeliest first: one column or row of data, and then the whole grid."""
    x = table.numbers
    if x.ndim != 2 or not x.size:
        yield Layout(x.squeeze() if x.size > 1 else x.ravel(), table.aside, table.join)
        return
    # Beside a labelled column, or a single one, the words in front of the rows are only notes.
    are_notes = data_labels(table.header, options) or x.shape[1] == 1 < len(x)
    row_labels = () if are_notes and len(x) > 1 else table.row_labels
    for columns, names, word in ((x.T, table.header, "column"), (x, row_labels, "row")):
        # Without labels, only a tiny table can lie either way.
        if any(names) or (len(x) > 1 < len(columns.T) and len(columns) <= max(len(columns.T), 3)):
            yield from _series(columns, names or [""] * len(columns), word, table.aside, options)
    if min(x.shape) > 1 or (len(x) == 1 and not any(table.row_labels)):
        yield from _grids(table, options)


def data_labels(names: Sequence[str], options: ReadOptions) -> list[int]:
    """The places of the names that say most plainly that they hold the data."""
    patterns = _DISTANCE if options.distances else [_DATA, _DISTANCE[0]]
    free = {k: name for k, name in enumerate(names) if not _is(f"{_INDEX}|{_COUNT}", name)}
    found = ([k for k, name in free.items() if _is(each, name)] for each in patterns)
    return next(filter(None, found), [])


def are_labels(names: Sequence[str], options: ReadOptions) -> bool:
    known = rf"{_LAG}|{_FREQUENCY}|{_INDEX}|{_COUNT}|[VX]\d+"
    return all(_is(known, name) or data_labels([name], options) for name in names)


def needed(names: Sequence[str], options: ReadOptions) -> list[int]:
    """Other numbers would pass for distances, so a column of those or their counts must be read."""
    counts = [k for k, name in enumerate(names) if _is(_COUNT, name)]
    return data_labels(names, options)[:1] + counts if options.distances else []


def _series(
    columns: Vector, names: Sequence[str], word: str, aside: Counter[str], options: ReadOptions
) -> Iterator[Layout]:
    """One column as the data. Each other one has a label, or numbers the entries."""
    places = range(len(columns))
    looks = [k for k in places if _is_index(columns[k], names[k], options)]
    # Beside lags, "distance" may name their axis. Beside distances, so may "frequency".
    axes = [k for k in looks if _is(_FREQUENCY if options.distances else _DISTANCE[0], names[k])]
    named = [k for k in data_labels(names, options) if k not in axes]
    counted = [k for k in places if options.distances and _is(_COUNT, names[k]) and k not in axes]
    counted = counted[: len(places) - 1]
    index = [k for k in _labelled_index(names) if k not in counted]
    if len(places) == 1:
        if index and len(columns[0]) > 3 and (np.diff(columns[0]) > 0).all():
            yield faulty(f"the file has the {word} {names[0]!r:.40}, but no data beside it")
        else:
            yield Layout(columns[0], aside)
        return
    free = [k for k in places if k not in index + counted]
    guessed = [k for k in free if k in looks and k not in named]
    if len(guessed + index) > len(columns[0]):  # Short ones fit by chance.
        guessed = []
    data = named if len(named) == 1 else [k for k in free if k not in guessed] or free[-1:]
    has_axis = not options.distances and any(_is(_FREQUENCY, names[k]) for k in guessed)
    labelled = bool(named or counted or has_axis or len(free) == 1)
    labelled &= "b" not in map(str.lower, names)  # In "a, b, c" the first is only a letter.
    labelled &= word == "column" or len(columns) <= len(columns[0])  # Many short rows have notes.

    def layout(k: int, counts: int | None = None) -> Layout:
        others = Counter[str]()
        for j in set(places) - {k, counts}:
            reason = "as an index" if j in index + guessed else f"in a {word} without a label"
            label = f"in the {word} {names[j]!r:.40}"
            others[reason if names[j] in ("", NUMBERED) else label] += len(columns[j])
        found = Layout(columns[k], aside + others, labelled=labelled)
        if options.distances:
            return found if counts is None else found._replace(counts=columns[counts])
        try:
            return _in_order(found, [(columns[j], names[j]) for j in index + guessed if j != k])
        except ValueError as error:
            return faulty(error, labelled)

    if len(data) == 1:
        yield layout(data[0], *counted[:1])
    if options.distances and len(free) == 2 and not counted and free[1] not in named:
        values, counts = columns[free]  # A histogram needs no label.
        if counts.min() >= 1 and counts.sum() <= MAX_LENGTH and len(set(values)) == len(values) > 1:
            yield layout(*free)._replace(doubtful=True)


def _grids(table: Table, options: ReadOptions) -> Iterator[Layout]:
    """All the numbers but those labelled as an index; and so, without a first column or row."""
    x = np.delete(table.numbers, _labelled_index(table.header), axis=1)
    x = np.delete(x, _labelled_index(table.row_labels), axis=0)
    if not x.size or (min(x.shape) == 1 < len(table.numbers)):
        return
    is_open = table.header[:1] != [NUMBERED]  # Under a header 0, 1, 2, an index would be blank.
    grids = [x[:, 1:]] if is_open and len(x) > 1 and _is_index(x[:, 0], "", options) else []
    grids += [x[1:]] if 1 < len(x) <= len(x.T) and _is_index(x[0], "", options) else []
    # The first column of a spectrum is symmetric, which no index of over two entries is.
    whole = [] if grids and options.eta and max(x.shape) > 2 and min(x.shape) == 2 else [x]
    for grid in [each for each in grids if min(each.shape) > 1] + whole:
        aside = table.aside + Counter({"as an index": table.numbers.size - grid.size})
        if options.distances and len(grid) == len(grid.T) > 1 and not grid.diagonal().any():
            yield _distance_matrix(grid, aside)
        else:
            doubtful = len(grid) > 1 and table.join is not Join.FIRST
            yield Layout(grid if len(grid) > 1 else grid[0], aside, table.join, doubtful=doubtful)


def _distance_matrix(matrix: Vector, aside: Counter[str]) -> Layout:
    above = np.triu_indices(len(matrix), 1)
    upper, lower = matrix[above], matrix.T[above]
    if upper.any() and lower.any() and (k := first(upper != lower)) is not None:
        return faulty(f"a distance matrix must be symmetric, but {upper[k]:g} faces {lower[k]:g}")
    aside += Counter({"on the diagonal": len(matrix), "in the other triangle": len(upper)})
    return Layout(upper if upper.any() else lower, aside)


def _is(pattern: str, name: str) -> bool:
    return bool(re.fullmatch(pattern, name[:99], re.I))


def _labelled_index(names: Sequence[str]) -> list[int]:
    """R and pandas leave only their row numbers without a name."""
    blank = [0] if len(names) > 1 and not names[0] and all(names[1:]) else []
    return blank + [k for k, name in enumerate(names) if _is(f"{_LAG}|{_INDEX}", name)]


def _is_index(column: Vector, name: str, options: ReadOptions) -> bool:
    """Whether it numbers the entries, or rises in even steps as lags and frequencies do."""
    if options.distances or len(column) < 2:
        steps = set(np.diff(column))  # No distance is 0, so from there any step will do.
        is_even = steps == {1} or (len(steps) == 1 and column[0] == 0)
        return _counts(column) or (len(column) > 2 and is_even)
    if _is(_FREQUENCY, name):  # A "frequency response" may be the data, but is not negative.
        return _counts(column) or _steps(column) is not None or column.min() < -column.max() / 2
    # Data can fall in even steps, as 8 4 0 −4 −8 does. An axis rises, but for one jump.
    rises = len(column) > 2 and np.count_nonzero(np.diff(column) < 0) <= (column.min() < 0)
    return _counts(column) or (rises and _steps(column) is not None)


def _counts(column: Vector) -> bool:
    """Whether it counts, in any order, from 0 as Python does or from 1 as R does."""
    starts = (0, 1) if len(column) > 1 else (0,)
    return any(np.array_equal(np.sort(column), np.arange(len(column)) + k) for k in starts)


def _steps(column: Vector) -> Vector | None:
    """The column in units of its step, if it has 0 and no gap. Printed decimals may be rounded."""
    steps = column / (np.ptp(column) / (len(column) - 1) or 1)
    even = is_whole(steps, 0.2) and (np.diff(np.sort(np.rint(steps))) == 1).all()
    return np.rint(steps) if even and 0 in np.rint(steps) else None


def _in_order(layout: Layout, indices: list[tuple[Vector, str]]) -> Layout:
    """Lags or frequencies set the order of the data. Row numbers do so only in their absence."""
    named = [x for x, name in indices if _is(_LAG, name)]
    axes = named or [x for x, name in indices if _is(_FREQUENCY, name) or x.min() < 0]
    even = [x for x, _ in indices if len(x) > 1 and not _counts(x) and _steps(x) is not None]
    orders = [_order(x) for x in axes or even or [x for x, _ in indices if _counts(x)]]
    if any((order != orders[0]).any() for order in orders):
        raise ValueError("two columns number the entries differently; label the right one 'lag'")
    axis = axes[0] if axes and indices[0][1] != "key" else None  # Keys may be mere row numbers.
    return layout._replace(values=layout.values[orders[0]], axis=axis) if orders else layout


def _order(column: Vector) -> Integers:
    if (k := first(~np.isfinite(column))) is not None:
        raise ValueError(f"the lag or frequency of entry {k + 1} is missing or not finite")
    if _counts(column) or column.tolist() == [1]:
        return np.argsort(column)
    if len(column) > 1 and (steps := _steps(column)) is not None:
        return np.argsort(steps % len(column))
    found = np.sort(column)
    step = float(np.median(np.diff(found))) if len(found) > 1 else 1
    start = min(np.rint(found[0] / step), 0) if step > 0 else 0
    wanted = (np.arange(len(found)) + start) * (step or 1)
    row = first(np.abs(found - wanted) > 0.2 * step) or 0
    raise ValueError(
        "the lags or frequencies must include 0 and have even steps, with no gap or repeat, "
        f"but {found[row]:g} stands where {wanted[row]:g} should"
    )
