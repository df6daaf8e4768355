"""A CSV, TSV or .xlsx file as rows of text, for tables that hold more than numbers."""

import csv
import io
from collections import Counter
from typing import NamedTuple

from .source import ZIP_START, Source, decode, read_bytes
from .workbook import sheet_rows


class Rows(NamedTuple):
    rows: list[list[str]]  # Empty rows too, and each cell as it was written.
    lines: list[int]  # The line on which each row starts.
    encoding: str | None = None  # A workbook has none.
    delimiter: str | None = None


def read_rows(source: Source) -> Rows:
    """The delimiter is the one that cuts the most lines alike. A stray quote is an error."""
    if (data := read_bytes(source)).startswith(ZIP_START):
        rows = sheet_rows(data)[0]
        return Rows(rows, list(range(1, len(rows) + 1)))
    text, encoding = decode(data)
    delimiter = max([x for x in "\t;," if x in text] or ",", key=lambda x: _agreement(text, x))
    stream = io.StringIO(text, newline="")
    reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=True)
    rows, lines = [], [1]
    try:
        for row in reader:
            rows.append(row)
            lines.append(reader.line_num + 1)
    except csv.Error:
        raise ValueError(f"a quote on line {lines[-1]} is not closed at its cell's end") from None
    return Rows(rows, lines[:-1], encoding, delimiter)


def _agreement(text: str, delimiter: str) -> int:
    """How many lines have the commonest number of delimiters outside quotes, other than none."""
    lines = "".join(text.split('"')[::2]).splitlines()
    return max(Counter(filter(None, (x.count(delimiter) for x in lines))).values(), default=0)
