"""Cut text into lines of cells, and say which cells are numbers."""

import contextlib
import csv
import functools
import math
import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from .source import MAX_CELLS, too_long

# A spreadsheet's #N/A or #DIV/0! is a missing value, and must not pass for a comment.
_COMMENT = re.compile(r'(?:(?<![^\s\])};])#(?!N/A|[A-Z/0]+[!?])|^"#(?= )|^[ \t]*(?:%|//)).*', re.M)
_MISSING = re.compile(r"[-+]?(nan|inf|infinity)|#?n/?a|none|null|#[A-Z/0]+[!?]", re.I)
_PLAIN = re.compile(r"[-+]?(\d+(\.\d*)?|\.\d+)([eE][-+]?\d+)?")
GROUPED = re.compile(r"[-+]?[1-9]\d{0,2}([,'’ ]\d{3})+(\.\d+)?")
_NUMBER = re.compile(r"(?<![\w.])(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?")
_QUOTED = re.compile(r'(?<![^,;|\t ])"(?:[^"]|"")*"')
_SWAP_MARKS = str.maketrans(".,", ",.")

# What Python, NumPy, pandas, R and Mathematica print around the numbers.
_SCALAR = re.compile(r"\b(?:np|numpy)\.(?:u?int|float)\d+\(([^()]*)\)")
_DECORATION = re.compile(
    r"\b(?:In|Out) ?\[\d+\]:?=?|, ?shape=\([\d, ]*\)|,\s{0,99}dtype=[\w.'\"]+|`[\d.]*(?=[,}*])"
    r"|\\\n|^ *\[\d+,?\](?= +[-\d])|\[,\d+\]|^(?:Name: .*)?dtype: \w+$"
    r"|^>>>[^\[\n]*$|^>>? *$|^[A-Za-z_]\w* ?[=:] ?(?=[-+.\deE]+[,;\t] ?[-+.\d])",
    re.M,
)
# R starts each line of a long vector with an index. MATLAB and Octave print blocks of columns.
_R_LINE_BREAK = re.compile(r"\n *\[(?!1\])\d+\](?= +[-\d])")
_MATLAB_BLOCK = re.compile(r"^ *Columns? \d+(?: (?:through|to|and) \d+)?:? *$", re.M)
_MATLAB_FACTOR = re.compile(r"^ *1\.0+(e[-+]\d+) +\* *$", re.M)


class Line(NamedTuple):
    number: int
    cells: list[str]
    numbers: list[float | None]  # None for a cell that holds no number.
    spaced: bool = False  # Only blanks divide the cells.

    @classmethod
    def of(cls, number: int, cells: list[str], mark: str, spaced: bool = False) -> "Line":
        return cls(number, cells, [as_float(cell, mark) for cell in cells], spaced)


def require_few_enough(text: str) -> None:
    """Refuse a column or a row that is too long, by counting, before anything is built."""
    rows = sum(text.count(f"{end}\n") for end in "0123456789.")
    separators = (sum(text.count(f"{digit}{each}") for digit in range(10)) for each in " ,;\t")
    # Beside the data a table may have its lags and its row numbers.
    if rows > MAX_CELLS or max(separators) > (MAX_CELLS if rows <= 1 else 3 * MAX_CELLS):
        raise too_long()


def count_numbers(text: str) -> int:
    return sum(1 for _ in _NUMBER.finditer(text))


def without_comments(text: str) -> tuple[str, Counter[str]]:
    """The text, and how many numbers went with the comments and with what a console adds."""
    aside = Counter({"in comments": count_numbers("\n".join(_COMMENT.findall(text)))})
    text = _SCALAR.sub(r"\1", _COMMENT.sub("", text))
    bare = _from_matlab(_DECORATION.sub("", _R_LINE_BREAK.sub(" ", text)))
    if bare != text:
        aside["as a console's labels"] = count_numbers(text) - count_numbers(bare)
    return bare, aside


def decimal_marks(text: str) -> str:
    """The marks that the text could be using, the likelier first."""
    if re.search(r"[;\t] ?-?\d+,\d", text):
        return ",."
    # Under a header such as "x,y", a bare comma separates.
    if re.search(r"^[^\d;\t\n]*[^\W\d],[^\W\d][^;\t\n]*\n[^\";\t\n]+\n", text[:9999], re.M):
        return "."
    return ".," if re.search(r"\d,\d|\d\.\d{3}(?!\d)", text) else "."


def _from_matlab(text: str) -> str:
    """Put blocks of columns side by side, and apply the factor that stands above them."""
    head, *blocks = _MATLAB_BLOCK.split(text)
    rows = [block.strip().split("\n") for block in blocks]
    if len({len(block) for block in rows}) == 1:
        text = head + "\n".join(map(" ".join, zip(*rows, strict=True)))
    if factor := _MATLAB_FACTOR.search(text):
        below = re.sub(r"(?<=\d)(?=\s|$)", factor[1], text[factor.end() :])
        return text[: factor.start()] + below
    return text


@functools.lru_cache(maxsize=4096)  # Lags repeat a great deal.
def as_float(cell: str, mark: str = ".") -> float | None:
    """The number in a cell, if `mark` is the decimal mark; NaN for a missing value."""
    text = (cell.translate(_SWAP_MARKS) if mark == "," else cell).replace("*^", "e")
    if _PLAIN.fullmatch(text):
        return float(text)
    if GROUPED.fullmatch(text):
        return float(re.sub("[,'’ ]", "", text))
    if text.endswith("j"):  # An inverse FFT leaves imaginary parts that are only rounding.
        with contextlib.suppress(ValueError):
            return z.real if abs((z := complex(text)).imag) < 1e-6 else None
    return math.nan if _MISSING.fullmatch(text) else None


def splittings(text: str, mark: str) -> Iterator[list[Line]]:
    """The lines that are not empty, once for each delimiter that the lines disagree about."""
    raw = [(k, x.rstrip().rstrip(";")) for k, x in enumerate(text.split("\n"), 1) if x]
    found = {_delimiter(line, mark) for _, line in raw}
    if mark == "." and all("," in x for _, x in raw) and re.search(r"[^\W\d],|,[^\W\d]", text):
        found.add(",")  # Every line may have a note with a semicolon.
    for first in [each for each in ";|\t," if each in found] or [""]:
        lines = (_split(k, line, mark, _delimiter(line, mark, first)) for k, line in raw)
        yield [line for line in lines if line.cells]


def ungrouped(line: Line) -> Line:
    """The line with each thousands mark or blank taken for a separator."""
    parts = [y for x in line.cells for y in re.split("[, ]" if GROUPED.fullmatch(x) else " ", x)]
    return line if parts == line.cells else Line.of(line.number, parts, ".")


def _split(number: int, line: str, mark: str, delimiter: str | None) -> Line:
    if delimiter and '"' in line and line.count(delimiter) <= MAX_CELLS:
        try:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        except csv.Error:
            cells = [line]
    else:
        cells = line.split(delimiter, MAX_CELLS)
    if len(cells) > MAX_CELLS:
        raise too_long()
    cells = [cell.strip().strip("\"'").strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    # "43 lags" is a phrase, where "43,lags" is a number and a note.
    if not delimiter and [as_float(cell, mark) is None for cell in cells[:2]] == [False, True]:
        cells = [" ".join(cells)]
    return Line.of(number, cells, mark, spaced=not delimiter)


def _delimiter(line: str, mark: str, first: str = "") -> str | None:
    """None stands for runs of spaces."""
    # Between commas, a number with a decimal comma is in quotes.
    separates = mark == "." or '"' in line or not _NUMBER.search(line)
    bare = _QUOTED.sub("", line) if '"' in line else line
    for each in f"{first};|\t,":
        if each in bare and (separates if each == "," else each == first or ",\t" not in line):
            return each
    return "," if "," in line and separates else None
