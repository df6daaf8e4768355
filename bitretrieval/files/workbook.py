"""Excel's .xlsx, read by its own library within the limits on size."""

import csv
import io
import zipfile
from collections import Counter
from typing import Any

from .._optional import MissingLibraryError
from .cells import as_float, count_numbers
from .source import MAX_BYTES, MAX_LENGTH, Unusable, too_long, unpacking

ZIP_START = b"PK\x03\x04"


def sheet_rows(data: bytes) -> tuple[list[list[str]], Counter[str]]:
    """The cells of the one visible sheet of numbers, and how many numbers the other sheets hold."""
    with unpacking("the zip archive or workbook is damaged; save it again"):
        sheets = _sheets(data)
    filled = [
        each for each in sheets if any(as_float(c) is not None for row in each[1] for c in row)
    ]
    chosen = [each for each in filled if each[0].sheet_state == "visible"] or filled or sheets[:1]
    if len(chosen) != 1:
        raise ValueError(f"{len(chosen)} sheets hold numbers; save the right one as CSV")
    others = [(sheet.title, as_csv(rows)) for sheet, rows in sheets if sheet is not chosen[0][0]]
    return chosen[0][1], Counter({f"on the sheet {k!r:.40}": count_numbers(x) for k, x in others})


def as_csv(rows: list[list[str]]) -> str:
    csv.writer(text := io.StringIO()).writerows(rows)
    return text.getvalue()


def _sheets(data: bytes) -> list[tuple[Any, list[list[str]]]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if not parts:
            raise Unusable("the zip archive is not .xlsx or .npz; save as one, or unpack it")
        if sum(each.file_size for each in archive.infolist()) > MAX_BYTES:
            raise Unusable(f"the workbook unpacks to over {MAX_BYTES // 2**20} MiB; save it as CSV")
        xml = b"".join(map(archive.read, parts))
    # Counting closing tags takes a moment, where parsing them takes many seconds.
    if xml.count(b"row>") > MAX_LENGTH + 1000 or xml.count(b"c>") > 3 * MAX_LENGTH + 1000:
        raise too_long()
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise MissingLibraryError(".xlsx needs openpyxl; install it, or save as CSV") from None
    stored, written = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only).worksheets
        for only in (True, False)
    )
    return [
        (a, _rows(a, b if b"f>" in xml else None)) for a, b in zip(stored, written, strict=True)
    ]


def _rows(sheet: Any, with_formulas: Any) -> list[list[str]]:
    rows, empty, size = [], set(), 0
    sheet.reset_dimensions()  # Some programs state them wrongly.
    for row in sheet.iter_rows():
        if (size := size + len(row) + 4) > MAX_BYTES // 8:
            raise Unusable("the sheet has too many cells; save only the data, as CSV")
        rows.append(
            ["" if cell.value is None else " ".join(str(cell.value).split()) for cell in row]
        )
        empty |= {
            getattr(c, "coordinate", "") for c in row if c.value is None and c.data_type == "n"
        }
    for row in with_formulas.iter_rows(max_row=len(rows)) if with_formulas and empty else ():
        for cell in row:
            if cell.data_type == "f" and cell.coordinate in empty:
                raise Unusable(
                    f"the formula in cell {cell.coordinate} has no stored value; "
                    "open the workbook in a spreadsheet, and save it"
                )
    return rows
