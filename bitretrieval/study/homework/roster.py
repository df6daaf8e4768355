"""Find the students in a class list or a gradebook, as a course platform exports it."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field
from pathlib import Path

from ...files.rows import Rows, read_rows
from .names import file_stem, folded

# What the headers of columns mean, in lower case and without blanks. The first make the best ids.
_KINDS = {
    "id": "id|studentid|idnumber|studentnumber|userid|(roster)?identifier",
    "username": "username|(sis)?login(id)?",
    "number": "sisuserid",
    "email": "email(address)?",
    "github": "githubusername",
    "name": "(full|student)?names?|students?",
    "given": "(first|given)name",
    "surname": "(last|sur|family)name",
}
_ID_KINDS = ("canvas", "id", "username", "number", "email", "github", "moodle")
_MOST_TITLES = 20
_MAX_NAME_BYTES = 200
_COMMENT = re.compile(r"#+(\s|[^\W\d].*\s)")
_FORMS = {"number": r"\d+", "email": r"\S+@\S+\.\S+", "word": r"\S+", "phrase": r"(?s).*"}
_NO_STUDENT = {
    "Canvas's test student": r"Student, Test|Test Student|Student\tTest",
    "Blackboard's preview user": r".*_previewuser",
}


@dataclass
class Roster:
    """A table with a row for each student.

    Attributes:
        header: The index of the row of names. A bare list of ids has none.
        students: The indices of the students' rows.
        maxima: The index of Canvas's row "Points Possible".
        remarks: Which rows were set aside, and other choices that were made.
    """

    path: Path
    table: Rows
    header: int | None = None
    students: list[int] = field(default_factory=list)
    maxima: int | None = None
    remarks: list[str] = field(default_factory=list)

    @property
    def names(self) -> list[str]:
        return [] if self.header is None else [x.strip() for x in self.table.rows[self.header]]

    @property
    def kinds(self) -> list[str]:
        """What each column holds. Canvas's and Moodle's own numbers appear in their downloads."""
        kinds, keys = list(map(_kind, self.names)), list(map(plain, self.names))
        if {"id", "section"} <= set(keys) and keys[0] in ("student", "lastname"):
            kinds[keys.index("id")] = "canvas"
        if {"identifier", "gradecanbechanged"} <= set(keys):
            kinds[keys.index("identifier")] = "moodle"
        return kinds

    def cell(self, row: int, column: int) -> str:
        return "".join(self.table.rows[row][column : column + 1]).strip()

    def column(self, column: int) -> list[str]:
        return [self.cell(row, column) for row in self.students]

    def where(self, row: int) -> str:
        return f"{self.path}, line {self.table.lines[row]}"

    def set_aside(self, row: int, reason: str) -> None:
        text = ", ".join(filter(None, map(str.strip, self.table.rows[row])))
        self.remarks.append(f"set aside line {self.table.lines[row]}, {reason}: {text[:50]!r}")

    def id_columns(self, wanted: str | None) -> list[int]:
        """The one that is wanted, or else those that could serve, the best first."""
        keys, kinds = list(map(plain, self.names)), self.kinds
        if wanted is not None:
            found = [k for k, key in enumerate(keys) if key == plain(wanted)]
        elif len(keys) <= 1:
            found = [0]
        else:
            found = [k for kind in _ID_KINDS for k, each in enumerate(kinds) if each == kind]
            found.sort(key=lambda k: keys[k] != "id")
            emails = (k for k in range(len(keys)) if set(map(_form, self.column(k))) == {"email"})
            found = found or list(emails)
        if not found:
            raise ValueError(
                f"{self.path} has the columns {', '.join(map(repr, self.names))}; "
                "say with --id-column which of them names the students"
            )
        if keys and keys.count(keys[found[0]]) > 1:
            raise ValueError(f"{self.path} has two columns named {self.names[found[0]]!r}")
        return found

    def known_as(self, row: int) -> dict[str, str]:
        """What a platform may call this student, by the kinds of column."""
        found = {kind: self.cell(row, k) for k, kind in enumerate(self.kinds) if kind}
        found.pop("id", None)
        parts = [found.pop("given", ""), found.pop("surname", "")]
        found["name"] = found.get("name") or " ".join(parts).strip()
        return {kind: value for kind, value in found.items() if value}


def plain(name: str) -> str:
    return re.sub(r"[\W_]", "", folded(name))


def read_roster(path: Path, id_column: str | None = None) -> Roster:
    try:
        roster = Roster(path, read_rows(path))
    except ValueError as error:
        raise ValueError(f"{path}: {error}") from None
    rows = roster.table.rows
    filled = [k for k, row in enumerate(rows) if "".join(row).strip()]
    roster.header = _header(rows, filled, id_column)
    if roster.header is None and id_column is not None:
        first = ", ".join(map(repr, rows[filled[0]])) if filled else "nothing"
        raise ValueError(f"{path} has no column {id_column!r}; it begins with {first}")
    kinds = roster.kinds
    for k in (k for k in filled if k != roster.header):
        if roster.header is not None and k < roster.header:
            roster.set_aside(k, "above the header")
        elif reason := _why_no_student(roster, kinds, k):
            roster.set_aside(k, reason)
        else:
            _require_one_row(roster, kinds, k)
            roster.students.append(k)
    if roster.header is None:
        _settle_bare_list(roster)
    if not roster.students:
        raise ValueError(f"{path} lists no students")
    return roster


def class_list(
    path: Path, id_column: str | None = None, known: Collection[str] = ()
) -> tuple[dict[str, dict[str, str]], list[str]]:
    """Each student's id and other names, and a report. A column with `known` ids is preferred."""
    roster = read_roster(path, id_column)
    columns = roster.id_columns(id_column)
    columns.sort(key=lambda k: not any(each in known for each in roster.column(k)))
    has_begun = any(each in known for each in roster.column(columns[0]))
    chosen = next((k for k in columns if has_begun or all(roster.column(k))), columns[0])
    ids, first_seen = roster.column(chosen), dict[str, int]()
    source = f"the column {roster.names[chosen]!r}" if roster.names else "a list with no header"
    for row, student in zip(roster.students, ids, strict=True):
        where = roster.where(row)
        if not student:
            raise ValueError(f"{where}: the id is empty in {source}; fill it, or see --id-column")
        if not student.isprintable():
            raise ValueError(f"{where}: the id {student!r} has a character that cannot be printed")
        if len(file_stem(student).encode()) > _MAX_NAME_BYTES:
            raise ValueError(f"{where}: the id is too long for a file name")
        if (earlier := first_seen.setdefault(folded(student), row)) != row:
            raise ValueError(
                f"{where}: the id {student!r} repeats line {roster.table.lines[earlier]}; ids "
                "must differ by more than capitals, which many disks ignore"
            )
    report = [f"found {len(ids)} student(s) in {source}, from {ids[0]!r} to {ids[-1]!r}"]
    for k in columns[: columns.index(chosen)]:
        report.append(f"passed over the column {roster.names[k]!r}, which has empty cells")
    if roster.table.encoding == "cp1252" and not "".join(ids).isascii():
        report.append("the file is not UTF-8, and was read as Windows-1252: check the accents")
    students = dict(zip(ids, map(roster.known_as, roster.students), strict=True))
    return students, report + roster.remarks


def _kind(name: str) -> str:
    return next((kind for kind, names in _KINDS.items() if re.fullmatch(names, plain(name))), "")


def _form(text: str) -> str:
    return next(form for form, pattern in _FORMS.items() if re.fullmatch(pattern, text))


def _width(row: list[str]) -> int:
    return max((k for k, cell in enumerate(row, 1) if cell.strip()), default=0)


def _header(rows: list[list[str]], filled: list[int], id_column: str | None) -> int | None:
    """The first row that names a column as we know them, or else one above e-mail addresses."""
    top = filled[:_MOST_TITLES]
    widths = [_width(rows[k]) for k in filled]
    usual = max(widths[:100], key=widths[:100].count, default=0)
    for k in top:
        if id_column is not None:
            if plain(id_column) in map(plain, rows[k]):
                return k
        elif _width(rows[k]) >= min(usual, 2) and any(map(_kind, rows[k])):
            # In a bare list, someone may be called "student".
            above = (", ".join(rows[j]).strip() for j in top if j < k)
            if _width(rows[k]) > 1 or all(_form(text) == "phrase" for text in above):
                return k
    if id_column is None and usual > 1:
        wide = [k for k in top if _width(rows[k]) > 1]
        forms = [set(map(_form, rows[k])) for k in wide[:2]]
        if len(forms) == 2 and "email" in forms[1] and not forms[0] & {"email", "number"}:
            return wide[0]
    return None


def _why_no_student(roster: Roster, kinds: list[str], row: int) -> str | None:
    cells = [cell.strip() for cell in roster.table.rows[row]]
    if _COMMENT.match(cells[0]):
        return "a comment"
    if "canvas" in kinds:
        number = kinds.index("canvas")
        if cells[0] == "Points Possible":
            roster.maxima = row
        if roster.maxima == row or not any(cells[: number + 1]):
            return "Canvas's notes on the columns"
        cells = ["\t".join(cells[:number])]
    elif "username" in kinds:
        cells = [roster.cell(row, kinds.index("username"))]
    else:
        return None
    return next((who for who, name in _NO_STUDENT.items() if re.fullmatch(name, cells[0])), None)


def _require_one_row(roster: Roster, kinds: list[str], row: int) -> None:
    """Two stray quotes make one cell of all the students between them."""
    cells = roster.table.rows[row]
    if kinds and _width(cells) > len(kinds):
        raise ValueError(f"{roster.where(row)}: more cells than the header has names")
    for kind, cell in zip(kinds or ["id"], cells, strict=False):
        if (count := len(re.split("\r\n?|\n", cell))) > 1:
            if kind:
                raise ValueError(f"{roster.where(row)}: a quote is not closed on its line")
            roster.remarks.append(f"line {roster.table.lines[row]} has a cell of {count} lines")


def _settle_bare_list(roster: Roster) -> None:
    """One id a line. A first line that is unlike all the others is a title."""
    rows = roster.table.rows
    wide = [k for k in roster.students if _width(rows[k]) > 1]
    if wide and (2 * len(wide) >= len(roster.students) or not roster.table.delimiter):
        raise ValueError(
            f"{roster.where(wide[0])} has several cells, {', '.join(map(repr, rows[wide[0]]))}; "
            "head the column of ids with `id`, or give its header with --id-column"
        )
    for k in wide:
        rows[k] = [str(roster.table.delimiter).join(rows[k])]
        roster.remarks.append(f"took all of line {roster.table.lines[k]} as an id: {rows[k][0]!r}")
    forms = list(map(_form, roster.column(0)))
    if len(forms) > 2 and len(set(forms[1:])) == 1:
        is_header = forms[0] == "word" and forms[1] in ("number", "email")
        is_header &= not re.search(r"\d", roster.column(0)[0])
        if is_header or forms[0] == "phrase" != forms[1]:
            roster.set_aside(roster.students.pop(0), "which looks like a title")
