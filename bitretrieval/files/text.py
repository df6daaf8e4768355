"""Every way to read a text as a table of numbers.

Text does not say whether "1,200" is one number or two, or whether a first line "0" is data or the
header that pandas writes. So each way is offered, and `reading.py` weighs them.
"""

import contextlib
import io
import re
from collections import Counter
from collections.abc import Iterator

import numpy as np

from ..arguments import Vector
from . import cells, table
from .cells import GROUPED, Line, count_numbers
from .options import ReadOptions
from .table import Join, Layout, Table, faulty

_WORD = re.compile(r"(?<![\w.])[^\W\d_]|\d{4}-\d\d-\d\d")  # A date counts as one.
_NOTES = "in titles, labels or notes"
_NOTE_OR_COMMENT = re.compile(r"(?:#(?!N/A)|^[ \t]*(?:%|//))(?=.{0,999}[,;|\t][ \"]?-?\d)", re.M)
_OPENING = re.compile(r"[\[{(]\s*[-+.]*\d(?!\d* [^\W\d]|\d*\)\n)")
_TABLE = re.compile(r"^[ \t]*[-+.]?\d|[,;|\t] ?[-+.]?\d.{0,999}\Z", re.M)
_BETWEEN_ROWS = re.compile(r"[\]})][ ,\]})]{0,9}[\[{(][ \[{(]{0,9}")
_BETWEEN_PLANES = re.compile(r"[\]})] ?[\]})][ ,]{0,3}[\[{(]")
_DECIMAL_COMMA = re.compile(r"[-+]?[\d.]*(,\d+)?([eE][-+]?\d+)?")
_TOTAL = re.compile("(grand )?total|sum", re.I)
_EMPTY_CELL = re.compile(r"(?<=[,;\n])(?=[,;])|(?<=[,;])$", re.M)
_HEAD, _LONG = 20, 10_000  # Lines, and characters.


def layouts(text: str, options: ReadOptions) -> list[Layout]:
    cells.require_few_enough(text)
    with contextlib.suppress(ValueError):
        found = _long_table(text, options)
        if not all(each.fault for each in found):
            return found
    found, rivals = list(_layouts(text, options)), []
    if options.eta and options.bits and re.search(",,|;;", text):  # So pandas writes lost pixels.
        found += [x for x in _layouts(_EMPTY_CELL.sub("nan", text), options) if not x.fault]
    # What starts like a comment may be a note, if cells follow it.
    if (as_notes := _NOTE_OR_COMMENT.sub("no-", text)) == text:
        return found
    with contextlib.suppress(ValueError):
        rivals = [each for each in _layouts(as_notes, options) if not each.fault]
    for k, each in enumerate(found):
        if not any(np.array_equal(each.values, rival.values) for rival in rivals):
            found[k] = each._replace(doubt="Cells after #, % or // were set aside.")
    return found + rivals


def _long_table(text: str, options: ReadOptions) -> list[Layout]:
    """The largest files end in plain rows, which NumPy reads. Their first lines give the layout."""
    *head, rest = text.split("\n", _HEAD)
    if len(rest) < _LONG or re.search(r"[^-+.eE0-9,;\t \n]|\n\n", rest.strip()):
        return []
    delimiter = next((each for each in ";\t," if each in head[-1]), None)
    # NumPy knows no decimal commas or thousands marks, with which a line may be one number.
    has_marks, sample = cells.decimal_marks(text) != ".", rest.rsplit("\n", 10)[1:-1]
    numbers = (GROUPED.fullmatch(x) or (has_marks and _DECIMAL_COMMA.fullmatch(x)) for x in sample)
    if all(numbers) or (has_marks and delimiter != ","):
        return []
    more = np.loadtxt(io.BytesIO(rest.encode()), delimiter=delimiter, ndmin=2)
    return list(_layouts("\n".join(head), options, more))


def _layouts(text: str, options: ReadOptions, more: Vector | None = None) -> Iterator[Layout]:
    is_r_matrix = "[1,]" in text
    text, aside = cells.without_comments(text)
    if more is None and (pasted := _pasted_list(text, aside, options)):
        yield from pasted
        return
    # Cells make a grid, unless a comma at the end of each line but the last continues the row.
    continued = re.search(r",[ \t]*\n *[-+.\d]", text) and not text.rstrip().endswith(",")
    is_grid = (re.search(r"[,;|]", text) and not continued) or options.eta or options.bits
    join = Join.NEVER if is_r_matrix else Join.UNLESS_ARRAY if is_grid else Join.FIRST
    for mark in cells.decimal_marks(text):
        for lines in cells.splittings(text, mark):
            for each, left, doubtful in _variants(lines, text, mark):
                try:
                    found = _table(each, aside + Counter(left), join, options, more)
                    yield from (x._replace(doubtful=x.doubtful or doubtful) for x in found)
                except ValueError as error:
                    yield faulty(error)
            yield from _running_text(lines, aside, options) if more is None else ()


def _pasted_list(text: str, aside: Counter[str], options: ReadOptions) -> list[Layout]:
    """A list in brackets, which may be nested. There is none if the brackets are in a note."""
    text = text.rstrip().rstrip(";")
    opening = text.endswith(("]", "}", ")")) and _OPENING.search(text)
    if not opening or _TABLE.search(before := text[: opening.start()]):
        return []
    if sum(map(text.count, "[{(")) != sum(map(text.count, "]})")):
        raise ValueError("the brackets of the list do not match; was it cut short?")
    written = text[opening.start() + 1 :].rstrip("]}) \t\n,").strip()
    inside, aside = " ".join(written.split()), aside + Counter({_NOTES: count_numbers(before)})
    is_matlab = ";" in inside and re.search(r"\d[ ,]+[-+.\d]", inside)  # A semicolon ends a row.
    rows = []
    for row in inside.split(";") if is_matlab else _BETWEEN_ROWS.split(inside):
        line = Line.of(before.count("\n") + 1, re.split(" ?[,;] ?| ", row.strip(" ,")), ".")
        if None in line.numbers:
            raise _not_a_number(line, line.numbers.index(None))
        rows.append(line.numbers)
    if len(widths := sorted(set(map(len, rows)))) > 1:
        raise ValueError(f"the rows of the list hold from {widths[0]} to {widths[-1]} numbers")
    x, planes = np.array(rows, float), len(_BETWEEN_PLANES.findall(inside)) + 1
    wrapped = [len(line.replace(",", " ").split()) for line in written.split("\n")]
    if len(x) == len(set(wrapped)) == 1 < len(wrapped) < x.size and x.size % len(wrapped) == 0:
        return [Layout(x.reshape(len(wrapped), -1), aside, Join.FIRST)]
    x = x.reshape(planes, -1, widths[0]) if planes > 1 and len(x) % planes == 0 else x
    return list(table.layouts(Table(x, aside), options))


def _variants(lines: list[Line], text: str, mark: str) -> Iterator[tuple[list[Line], dict, bool]]:
    """The lines with a header 0, 1, 2, …; with thousands marks; without totals; and as they are.

    Each comes with the numbers that it sets aside, and whether it is a doubtful guess.
    """
    k = next((k for k, line in enumerate(lines) if _places(line)), len(lines))
    if k + 1 < len(lines):
        header, corner = lines[k], int(lines[k].numbers[0] is None)
        labels, width = header.cells[corner:], len(lines[k + 1].cells)
        counting = ([str(j + start) for j in range(len(labels))] for start in {0, corner})
        is_first = not k or (len(labels) > 1 and len(lines[k - 1].cells) != width)
        if is_first and labels in counting and width - len(header.cells) in (0, 1):
            names = header.cells[:corner] + [table.NUMBERED] * len(labels)
            named = header._replace(cells=names, numbers=[None] * len(names), spaced=False)
            yield [*lines[:k], named, *lines[k + 1 :]], {"as column numbers": len(labels)}, False
        raw = text.split("\n")
        whole = [(line, raw[line.number - 1].strip()) for line in lines]
        joined = [Line.of(x.number, [y], mark) if GROUPED.fullmatch(y) else x for x, y in whole]
        is_column = all(len(x.cells) == 1 and x.numbers != [None] for x in joined[-2:])
        if is_column and joined != lines:
            yield joined, {}, any(" " in line.cells[0] for line in joined[k:])
        if _TOTAL.match("".join(lines[-1].cells)):  # It may name the longest distance, too.
            yield lines[:-1], {"as totals": len(_places(lines[-1]))}, False
    yield lines, {}, False


def _table(
    lines: list[Line], aside: Counter[str], join: Join, options: ReadOptions, more: Vector | None
) -> Iterator[Layout]:
    start = _start_of_table(lines)
    places, body = _places(lines[start]), lines[start:]
    x = np.array([[line.numbers[k] for k in places] for line in body], float)
    x = x if more is None else np.concatenate([x, more])
    in_titles = sum(len(_places(line)) for line in lines[:start])
    aside = aside + Counter({_NOTES: in_titles + _numbers_in_words(lines)})

    doubt = _lost_row(lines[:start], body, options)
    header, doubtful = _header(lines[:start], body[0], options)
    for k in table.needed(header, options) if not doubtful else ():
        if k > places[0] and k not in places:
            raise ValueError(f"the column {header[k]!r:.40} holds no numbers")
    for line in body if len(body) == 1 or len(body) < len(places) else ():
        for k, cell in enumerate(line.cells):
            is_label = k < places[0] and (cell in ("", "=") or _WORD.match(cell))
            is_note = k < len(header) and not re.search(r"\d", header[k])
            if line.numbers[k] is None and not is_label and not is_note:
                raise _not_a_number(line, k)
    names = [header[k] for k in places] if header and not (doubtful and len(body) == 1) else []
    labels = [line.cells[places[0] - 1] for line in body] if places[0] else []
    for each in [names, []] if doubtful and names else [names]:
        for layout in table.layouts(Table(x, aside, join, each, labels), options):
            labelled = layout.labelled and not (doubtful and each)
            yield layout._replace(
                values=_in_planes(layout.values, body), labelled=labelled, doubt=doubt
            )


def _lost_row(titles: list[Line], body: list[Line], options: ReadOptions) -> str:
    """Just above rows that have notes, a title with numbers may be a row that its note broke."""
    last = titles[-1] if titles else Line(0, [], [])
    has_notes = any(None in line.numbers for line in body)
    may_be_row = has_notes and count_numbers(" ".join(last.cells)) >= len(_places(body[0]))
    holds_cell = _places(last) or re.search(r"[,;|\t]-?\d", " ".join(last.cells))
    headers = [x.cells for x in titles[:-1] if x.cells[1:] and table.data_labels(x.cells, options)]
    is_inside = holds_cell and options.distances and len(body[0].cells) in map(len, headers)
    if is_inside or (headers and may_be_row):
        raise ValueError(f"line {last.number} does not fit the columns; put its note in quotes")
    if may_be_row and (holds_cell or len(last.cells) != len(body[0].cells)):
        return f"Line {last.number} was taken for a title, but may be a row."
    return ""


def _header(titles: list[Line], row: Line, options: ReadOptions) -> tuple[list[str], bool]:
    """The names over the cells of a row, and whether they may be a mere title."""
    width, above = len(row.cells), titles[-1] if titles else Line(0, [], [])
    # A line of units may stand below the names.
    named = [x for x in titles[-2:] if len(x.cells) == width and table.are_labels(x.cells, options)]
    named = named or [
        x for x in titles if len(x.cells) == width > 1 and table.needed(x.cells, options)
    ]
    header = (above := named[-1] if named else above).cells
    known = table.are_labels(header, options)
    if len(header) == width - 1 > 0 and row.numbers[0] in (0, 1):  # An index may have no name.
        return ["", *header], width == 2 or not known
    fits = len(header) == width or (len(header) > width and not above.spaced)
    return header if fits else [], above.spaced and not known


def _places(line: Line) -> tuple[int, ...]:
    return tuple(k for k, number in enumerate(line.numbers) if number is not None)


def _start_of_table(lines: list[Line]) -> int:
    """The table is the lines with numbers in the same places. Above it may stand only titles."""
    shapes = list(map(_places, lines))
    if not any(counts := Counter(shapes)):
        last = " ".join(lines[-1].cells).strip() if lines else ""
        example = f"; line {lines[-1].number} is {last[:40]!r}" if lines else ""
        raise ValueError(f"found no list of numbers{example}")
    shape = max(reversed(counts), key=lambda each: counts[each] * len(each))
    start = shapes.index(shape)
    # Between a header and its table, a line with some of the numbers is a damaged row.
    widths = {len(line.cells) for line in lines[max(start - 2, 0) : start + 1]}
    headed = start > 1 and len(widths) == 1 and len(shape) > 1 and not shapes[start - 2]
    titles = start - bool(headed and shapes[start - 1])
    for k, line in enumerate(lines):
        if shapes[k] == shape or (k < titles and _is_title(line)):
            continue
        for one, other in ((k, start), (start, k)):
            for place in shapes[other]:
                if place < len(lines[one].cells) and place not in shapes[one]:
                    raise _not_a_number(lines[one], place)
        raise ValueError(
            f"line {line.number} has {len(shapes[k])} number(s), where line "
            f"{lines[start].number} has {len(shape)}; give one row or one column of data"
        )
    return start


def _is_title(line: Line) -> bool:
    places = _places(line)
    words = [cell for k, cell in enumerate(line.cells) if k not in places and cell]
    if not places and not re.search(r"\d", "".join(words)):
        return True
    # A title may give N or a date. A number first, or a label before many, is a row of data.
    return 0 not in places and any(map(_WORD.search, words)) and len(places) <= len(words) + 1


def _running_text(lines: list[Line], aside: Counter[str], options: ReadOptions) -> Iterator[Layout]:
    """All the numbers in the order of reading, where they make no table: wrapped, or a triangle."""
    if any(len(x.cells) > 1 and table.are_labels(x.cells, options) for x in lines[:9]):
        return  # A header says that these are columns.
    body = [line for line in lines if _places(line) or not _is_title(line)]
    in_titles = _numbers_in_words(lines) - _numbers_in_words(body)
    if options.distances:  # Between semicolons, "120 230" may be two.
        body = [cells.ungrouped(line) for line in body]
    rows = [[y for y in line.numbers if y is not None] for line in body]
    values, widths = np.array([y for row in rows for y in row]), list(map(len, rows))
    aside = aside + Counter({_NOTES: in_titles + _numbers_in_words(body)})
    steps = list(range(1, len(rows) + 1))
    if options.distances and len(rows) > 1 and widths in (steps, steps[::-1]):
        # A row of a triangle may name its point, and have blanks.
        filled = [[cell for cell in x.cells[bool(_WORD.match(x.cells[0])) :] if cell] for x in body]
        if list(map(len, filled)) == widths:
            zeros = len(rows) if all(row.count(0) == 1 for row in rows) else 0
            aside += Counter({"on the diagonal": zeros})
            yield Layout(values[values != 0] if zeros else values, aside)
    elif body and [len(line.cells) for line in body] == widths:
        fits = len(values) in (values[0], values[0] // 2 + 1)
        wraps = fits or max(widths) > 3 or options.shape or not options.periodic
        if (wraps and len(set(widths)) > 1) or (options.distances and len(rows) == 1):
            # Under a header or between commas, it may as well be a table with a value missing.
            yield Layout(values, aside, doubtful=body != lines or not body[0].spaced)


def _numbers_in_words(lines: list[Line]) -> int:
    words = (x.cells[k] for x in lines for k, y in enumerate(x.numbers) if y is None)
    return count_numbers("\n".join(words))


def _in_planes(grid: np.ndarray, lines: list[Line]) -> np.ndarray:
    """Empty lines that cut a grid into equal blocks of several rows give it a third axis."""
    gaps = np.diff([line.number for line in lines]) if grid.ndim == 2 else np.ones(0)
    heights = np.diff([-1, *np.flatnonzero(gaps > 1), len(lines) - 1])
    if len(heights) > 1 and len(grid) == len(lines) and heights.min() == heights.max() > 1:
        return grid.reshape(len(heights), heights[0], -1)
    return grid


def _not_a_number(line: Line, place: int) -> ValueError:
    cell = line.cells[place][:40]
    where = f"line {line.number}" + (f", entry {place + 1}" if len(line.cells) > 1 else "")
    if cell.startswith(("..", "…", "<<")):
        return ValueError(f"{where} is {cell!r}: the list was shortened when it was printed")
    if negative := re.fullmatch(r"\(([\d.,]+)\)|([\d.,]+)-", cell):
        wanted = f"-{negative[1] or negative[2]}"
        return ValueError(f"{where} is {cell!r}; if it is negative, write {wanted!r}")
    return ValueError(f"{where} is {f'{cell!r}, not a number' if cell else 'empty'}")
