"""Excel's .xlsx, read by its own library within the limits on size."""

import csv
import io
import zipfile
from collections import Counter
from functools import partial
from itertools import zip_longest
from typing import Any

from .._optional import MissingLibraryError
from .cells import as_float, count_numbers
from .source import MAX_BYTES, MAX_CELLS, Unusable, require_small, too_long, unpacking


def sheet_rows(data: bytes) -> tuple[list[list[str]], Counter[str]]:
    """The cells of the one visible sheet of numbers, and how many numbers the other sheets hold."""
    with unpacking("the zip archive or workbook is damaged; save it again"):
        sheets = _sheets(data)
    filled = [x for x in sheets if any(as_float(c) is not None for row in sheets[x] for c in row)]
    chosen = [x for x in filled if x.sheet_state == "visible"] or filled or list(sheets)[:1]
    if len(chosen) != 1:
        raise ValueError(f"{len(chosen)} sheets hold numbers; save the right one as CSV")
    rows = sheets.pop(chosen[0])
    others = {f"on the sheet {x.title!r:.40}": count_numbers(as_csv(sheets[x])) for x in sheets}
    return rows, Counter(others)


def as_csv(rows: list[list[str]]) -> str:
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def _sheets(data: bytes) -> dict[Any, list[list[str]]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if not parts:
            raise Unusable("the zip archive is not .xlsx or .npz; save as one, or unpack it")
        require_small(sum(each.file_size for each in archive.infolist()))
        xml = b"".join(map(archive.read, parts))
    # Counting closing tags takes a moment, where parsing them takes many seconds.
    if xml.count(b"row>") > MAX_CELLS or xml.count(b"c>") > 3 * MAX_CELLS:
        raise too_long()
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise MissingLibraryError(".xlsx needs openpyxl; install it, or save as CSV") from None
    load = partial(load_workbook, read_only=True)
    stored = load(io.BytesIO(data), data_only=True).worksheets
    written = load(io.BytesIO(data)).worksheets if b"f>" in xml else ()
    return {sheet: _rows(sheet, formulas) for sheet, formulas in zip_longest(stored, written)}


def _rows(sheet: Any, formulas: Any) -> list[list[str]]:
    rows, size = [], 0
    for each in filter(None, (sheet, formulas)):
        each.reset_dimensions()  # Some programs state them wrongly.
    for row, written in zip_longest(sheet.rows, formulas.rows if formulas else (), fillvalue=()):
        if (size := size + len(row) + 4) > MAX_BYTES // 8:
            raise Unusable("the sheet has too many cells; save only the data, as CSV")
        for cell, formula in zip(row, written, strict=False):
            if (formula.data_type, cell.data_type, cell.value) == ("f", "n", None):
                cure = "open the workbook in a spreadsheet, and save it"
                raise Unusable(f"the formula in cell {cell.coordinate} has no stored value; {cure}")
        rows.append(["" if c.value is None else " ".join(str(c.value).split()) for c in row])
    return rows
