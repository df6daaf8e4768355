"""NumPy's .npy and Excel's .xlsx, each read by its own library within the limits on size."""

import csv
import io
import warnings
import zipfile
from collections import Counter
from typing import Any

import numpy as np

from .._optional import MissingLibraryError
from ..arguments import Vector, as_vector
from .cells import as_float, count_numbers
from .source import MAX_BYTES, MAX_LENGTH, too_long

NPY_START, ZIP_START = b"\x93NUMPY", b"PK\x03\x04"


def npy_array(data: bytes) -> Vector:
    try:
        with warnings.catch_warnings(action="ignore"):
            array = np.load(file := io.BytesIO(data), allow_pickle=False)
    except Exception as error:  # NumPy lets through whatever Python's parser raises.
        if "allow_pickle" in str(error):
            raise ValueError("the .npy file holds pickled objects, which could run code") from None
        raise ValueError("the .npy file is damaged or cut short") from None
    if file.read(1):
        raise ValueError("the .npy file holds more than one array")
    if array.size > 3 * MAX_LENGTH:
        raise too_long()
    return as_vector(array.ravel(), "the array").reshape(array.shape)


def sheet_rows(data: bytes) -> tuple[list[list[str]], Counter[str]]:
    """The cells of the one visible sheet of numbers, and how many numbers the other sheets hold."""
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = _sheets(data)
    except (_Refusal, MissingLibraryError):
        raise
    except Exception:  # openpyxl lets through the errors of zipfile, zlib and the XML parser.
        raise ValueError("the zip archive or workbook is damaged; save it again") from None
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


class _Refusal(ValueError):
    """The workbook is sound, but cannot be used."""


def _sheets(data: bytes) -> list[tuple[Any, list[list[str]]]]:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [name for name in archive.namelist() if name.startswith("xl/worksheets/")]
        if not parts:
            raise _Refusal(
                "the file is a zip archive but not .xlsx; save a spreadsheet as .xlsx or CSV, "
                "save one array of an .npz with numpy.save, or unpack the archive"
            )
        if sum(each.file_size for each in archive.infolist()) > MAX_BYTES:
            raise _Refusal(f"the workbook unpacks to over {MAX_BYTES // 2**20} MiB; save it as CSV")
        xml = b"".join(map(archive.read, parts))
    # Counting closing tags takes a moment, where parsing them takes many seconds.
    if xml.count(b"row>") > MAX_LENGTH + 1000 or xml.count(b"c>") > 3 * MAX_LENGTH + 1000:
        raise _Refusal(too_long())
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
            raise _Refusal("the sheet has too many cells; save only the data, as CSV")
        rows.append(
            ["" if cell.value is None else " ".join(str(cell.value).split()) for cell in row]
        )
        empty |= {
            getattr(c, "coordinate", "") for c in row if c.value is None and c.data_type == "n"
        }
    for row in with_formulas.iter_rows(max_row=len(rows)) if with_formulas and empty else ():
        for cell in row:
            if cell.data_type == "f" and cell.coordinate in empty:
                raise _Refusal(
                    f"the formula in cell {cell.coordinate} has no stored value; "
                    "open the workbook in a spreadsheet, and save it"
                )
    return rows
