"""Put the marks into one column of a platform's export, and leave the rest as it is."""

import codecs
import io
import re
from collections import Counter
from pathlib import Path
from typing import Any

from .marks import Row, as_text
from .names import some
from .roster import Roster, plain, read_roster
from .senders import Directory

# What Canvas, Blackboard and Moodle write round the title of an assignment.
_DECORATION = re.compile(r" \(\d+\)$| \[[^\]]*\] *\|\d+$|^Assignment: | \(Real\)$")
# An export for one assignment has its marks, and their maximum, in these.
_FOR_ONE_ASSIGNMENT = {"grade": "maximumgrade", "pointsawarded": "pointsavailable"}
_NO_MARK, _EXCUSED = ("", "-"), ("EX", "N/A")

Cells = dict[int, str | float]  # The new cells of the column, by their rows.


class Gradebook:
    """An export, with its rows matched to the students of the homework."""

    def __init__(self, path: Path, id_column: str | None, directory: Directory) -> None:
        self.roster = roster = read_roster(path, id_column)
        if roster.header is None:
            raise ValueError(f"{path} has no header; give the gradebook as the platform exports it")
        matches = {k: self._match(k, directory) for k in roster.id_columns(id_column)}
        self._id_column = max(matches, key=lambda k: len(matches[k]))
        self._students = matches[self._id_column]
        if not self._students:
            tried = ", ".join(repr(roster.names[k]) for k in matches)
            raise ValueError(
                f"{path} has none of the homework's students in {tried}; "
                "say with --id-column which column has their ids"
            )
        student, count = Counter(self._students.values()).most_common(1)[0]
        if count > 1:
            raise ValueError(f"{path} has {count} rows for the student {student!r}")
        for row, student in self._students.items():
            directory.add(student, roster.known_as(row))

    def _match(self, column: int, directory: Directory) -> dict[int, str]:
        kind, found = self.roster.kinds[column], {}
        for row, cell in zip(self.roster.students, self.roster.column(column), strict=True):
            if cell and (student := directory.find(kind, cell) or directory.find("id", cell)):
                found[row] = student
        return found

    def with_marks(
        self, marks: list[Row], out_of: float, homework: str, wanted: str | None
    ) -> tuple[bytes, list[str]]:
        """The export again, and a report. The column is the one named `wanted` or `homework`."""
        roster, title = self.roster, wanted or homework
        assert roster.header is not None
        column, cells = self._column(title, by_default=wanted is None), Cells()
        if column == len(roster.names):
            cells[roster.header] = title
            if roster.maxima is not None:
                cells[roster.maxima] = out_of
            place = f"a new column {title!r} (--column chooses one that is there)"
        else:
            place = f"the column {roster.names[column]!r}"
        by_student = {row.student: row for row in marks if row.student}
        kept, replaced = [], []
        for row, student in self._students.items():
            old, mark = roster.cell(row, column), by_student.pop(student)
            # A download of latecomers' work must not undo the marks of the others.
            if old in _EXCUSED or (old not in _NO_MARK and not mark.answered):
                kept.append(f"{student} ({old})")
            elif _number(old) != mark.total or old in _NO_MARK:
                cells[row] = mark.total
                replaced += (
                    [f"{student} ({old})"] if old not in (*_NO_MARK, "Needs Grading") else []
                )
        strangers = [str(roster.table.lines[k]) for k in roster.students if k not in self._students]
        report = [
            f"matched {len(self._students)} student(s) by the column "
            f"{roster.names[self._id_column]!r}, and put the marks in {place}"
        ]
        for names, words in [
            (replaced, "replaced an earlier mark of"),
            (kept, "kept what the column had for the excused or absent"),
            (list(by_student), f"{roster.path} has no row for"),
            (strangers, "no student of this homework is on line"),
        ]:
            report += [f"{words} {some(names)}"] if names else []
        if (most := self._maximum(column)) not in (None, out_of):
            report.append(
                f"the column is out of {most:g}, but the marks are out of {out_of:g}: change one "
                "before you import, on the platform or under `points` in assignment.json"
            )
        write = _into_text if roster.table.delimiter else _into_workbook
        return write(roster, column, cells), report

    def _column(self, title: str, by_default: bool) -> int:
        roster, keys = self.roster, list(map(plain, self.roster.names))
        titles = [plain(_DECORATION.sub("", name)) for name in roster.names]
        found = [k for k, name in enumerate(roster.names) if name == title]
        found = found or [k for k, key in enumerate(keys) if plain(title) in (key, titles[k])]
        if by_default and not found:
            found = [k for k, key in enumerate(keys) if _FOR_ONE_ASSIGNMENT.get(key) in keys]
        if len(found) > 1:
            names = " and ".join(repr(roster.names[k]) for k in found)
            raise ValueError(f"{roster.path} has the columns {names}; choose one with --column")
        for k in found:
            is_locked = roster.maxima is not None and "read only" in roster.cell(roster.maxima, k)
            if roster.kinds[k] or k == self._id_column or is_locked:
                raise ValueError(f"{roster.names[k]!r} is no column for marks; see --column")
        return found[0] if found else len(keys)

    def _maximum(self, column: int) -> float | None:
        roster, keys = self.roster, list(map(plain, self.roster.names))
        if column == len(keys):
            return None
        if roster.maxima is not None:
            return _number(roster.cell(roster.maxima, column))
        if (beside := _FOR_ONE_ASSIGNMENT.get(keys[column])) in keys:
            return _number(roster.column(keys.index(beside))[0])
        stated = re.search(r"\[Total Pts: (?:up to )?([\d.,]+)", roster.names[column])
        return _number(stated[1]) if stated else None


def _number(cell: str) -> float | None:
    return float(cell.replace(",", ".")) if re.fullmatch(r"-?\d+([.,]\d+)?", cell) else None


def _into_text(roster: Roster, column: int, cells: Cells) -> bytes:
    """Every other byte stays. A CSV writer would choose its own quotes and line ends."""
    data, table = roster.path.read_bytes(), roster.table
    wide = "utf-16-be" if data.startswith(codecs.BOM_UTF16_BE) else "utf-16-le"
    encoding = {"utf-16": wide, "utf-8-sig": "utf-8"}.get(str(table.encoding), str(table.encoding))
    lines = io.StringIO(data.decode(encoding, "surrogateescape"), newline="").readlines()
    delimiter, ends = str(table.delimiter), [*table.lines[1:], len(lines) + 1]
    cell = re.compile(rf'{delimiter}(\ufeff? *"(?:[^"]|"")*"|[^{delimiter}]*)')
    records = []
    for row, (start, end) in enumerate(zip(table.lines, ends, strict=True)):
        record = "".join(lines[start - 1 : end - 1])
        body = record.rstrip("\r\n")
        is_in_table = row >= (roster.header or 0) and len(table.rows[row]) == len(roster.names)
        if row in cells or (is_in_table and column == len(roster.names)):
            fields = cell.findall(delimiter + body)
            fields += [""] * (column + 1 - len(fields))
            if row in cells:
                fields[column] = _field(cells[row], all(x.endswith('"') for x in fields if x))
            record = delimiter.join(fields) + record[len(body) :]
        records.append(record)
    return "".join(records).encode(encoding, "surrogateescape")


def _field(value: str | float, quoted: bool) -> str:
    text = as_text(value) if isinstance(value, str) else f"{value:g}"
    if quoted or re.search('[",;]', text):
        return '"' + text.replace('"', '""') + '"'
    return text


def _into_workbook(roster: Roster, column: int, cells: Cells) -> bytes:
    from openpyxl import load_workbook

    workbook = load_workbook(io.BytesIO(roster.path.read_bytes()), rich_text=True)

    def likeness(sheet: Any) -> tuple[int, bool]:
        """To the table that was read, which was on one of the sheets."""
        rows = zip(sheet.iter_rows(values_only=True), roster.table.rows, strict=False)
        same = sum(str(a) == b for pair in rows for a, b in zip(*pair, strict=False))
        return same, sheet.sheet_state == "visible"

    sheet = max(workbook.worksheets, key=likeness)
    for row, value in cells.items():
        cell = sheet.cell(roster.table.lines[row], column + 1, value)
        cell.data_type = "s" if isinstance(value, str) else "n"
    workbook.save(packed := io.BytesIO())
    return packed.getvalue()
