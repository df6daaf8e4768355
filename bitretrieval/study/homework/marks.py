"""Match submissions to students, mark them, and write the table."""

import csv
import io
import re
from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from .assignment import Assignment
from .rules import accepts
from .senders import Directory, Origin
from .submissions import Submission

_MOST_REMARKS = 12
# Where a cell may begin: a spreadsheet that is set up for semicolons splits there too.
_FORMULA = re.compile(r'(^|;)(?=[\s"]*[=+\-@＝＋－＠])')


@dataclass
class Row:
    """The points that a student earned in each task. A file that is nobody's has no `student`."""

    student: str
    points: dict[str, float]
    remarks: list[str]
    answered: bool = False

    @property
    def total(self) -> float:
        return sum(self.points.values())

    @property
    def sentences(self) -> str:
        remarks = self.remarks[:_MOST_REMARKS]
        if hidden := len(self.remarks) - len(remarks):
            remarks.append(f"And {hidden} more")
        return as_text(" ".join(f"{remark}." for remark in remarks))


class _Candidate(NamedTuple):
    """One of a student's files, marked. `named` is the student whose id is in its own name."""

    submission: Submission
    origin: Origin
    named: str | None
    row: Row

    @property
    def is_own(self) -> bool:
        return (self.origin.sender or self.named) in (self.row.student, None)

    @property
    def rank(self) -> tuple[bool, bool, bool, bool, str, float, bool]:
        """Among the files of one account. What they earn plays no part, or more would buy guesses.

        Where nothing records the sender, a neighbour's copy must not displace a student's own.
        """
        by_name = not self.origin.account and self.named == self.row.student
        latest = max((record.time for record in self.submission.records), default=0)
        answered, sound = self.row.answered, not self.submission.faults
        is_notebook = self.submission.name.endswith(".ipynb")
        return (
            self.is_own,
            answered,
            by_name,
            answered or is_notebook,
            self.origin.time,
            latest,
            sound,
        )


def mark(
    assignment: Assignment, submissions: Iterable[Submission], directory: Directory
) -> list[Row]:
    """A row for each student, and then one for each file that belongs to none of them."""
    students, files = assignment["students"], list(submissions)
    by_code = {sheet["sheet"]: student for student, sheet in students.items()}
    candidates: dict[str, list[_Candidate]] = defaultdict(list)
    notes, strays = defaultdict(list), []
    for file, origin in zip(files, directory.origins([each.name for each in files]), strict=True):
        sheets = _whose_sheets(file, by_code)
        named = directory.named_in(origin.file, sheets[0] if sheets else None)
        # The platform's record outranks what a file holds, and that outranks its name.
        claimed = origin.sender or named
        writer = claimed if claimed in sheets or not sheets else sheets[0]
        if (owner := origin.sender or writer) is None:
            strays.append((file, origin))
            continue
        row = _mark_one(assignment, owner, file)
        if claimed is not None and writer is not None and claimed != writer:
            if file.records or not origin.sender:
                notes[claimed].append(f"{_file(file)} is the notebook of {writer}")
            if (copy := _mark_one(assignment, writer, file)).answered and origin.sender:
                notes[writer].append(
                    f"A copy of this notebook, handed in by {claimed}, would earn {copy.total:g} "
                    "and does not count"
                )
            elif not origin.sender:
                row.remarks.insert(0, f"{_file(file)} bears the id of {claimed}")
        candidates[owner].append(_Candidate(file, origin, named, row))
    rows = [_counted(student, candidates[student]) for student in students]
    for row in rows:
        row.remarks += notes[row.student]
    accounts = {each.origin.account for found in candidates.values() for each in found} - {""}
    for file, origin in strays:
        if origin.account not in accounts or file.records:  # Not a receipt, or a student's PDF.
            faults = file.faults or ["is no student's notebook of this homework"]
            rows.append(Row("", {}, [f"{_file(file)} {fault}" for fault in faults]))
    return rows


def as_csv(assignment: Assignment, rows: Iterable[Row]) -> bytes:
    """UTF-8. Excel needs a byte-order mark to see that, so there is one unless all is ASCII."""
    tasks, text = assignment["points"], io.StringIO()
    writer = csv.writer(text)
    writer.writerow(["student", *map(as_text, tasks), "total", "out_of", "remarks"])
    for row in rows:
        numbers = [*(row.points.get(task, 0) for task in tasks), row.total, sum(tasks.values())]
        writer.writerow([as_text(row.student), *(f"{x:g}" for x in numbers), row.sentences])
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")


def as_text(text: str) -> str:
    """An apostrophe keeps a spreadsheet from taking text for a formula."""
    printable = "".join(letter if letter.isprintable() else "?" for letter in text)
    return _FORMULA.sub(r"\1'", printable)


def _file(submission: Submission) -> str:
    return f"File {submission.name}"


def _whose_sheets(submission: Submission, by_code: dict[str, str]) -> list[str]:
    """The students whose answers a file holds, most first, or failing that, whose codes."""
    recorded = Counter(record.sheet for record in submission.records).most_common()
    for codes in [code for code, _ in recorded], submission.codes:
        if students := [by_code[code] for code in codes if code in by_code]:
            return students
    return []


def _mark_one(assignment: Assignment, student: str, submission: Submission) -> Row:
    sheet, tasks = assignment["students"][student], assignment["points"]
    remarks = [f"{_file(submission)} {fault}" for fault in submission.faults]
    answers: dict[str, list[float]] = {}
    changed = set()
    for record in sorted(submission.records, key=lambda record: record.time):
        if record.sheet == sheet["sheet"] and record.task in tasks:
            if answers.get(record.task, record.answer) != record.answer:
                changed.add(record.task)
            answers[record.task] = record.answer
    if any(record.sheet != sheet["sheet"] for record in submission.records):
        remarks.append("Answers from another student's notebook or another homework were ignored")
    if not answers and not remarks:
        ours = sheet["sheet"] in submission.codes
        unrun = "Not run, or saved without its outputs: no answer is recorded"
        remarks.append(unrun if ours else f"{_file(submission)} is no notebook of this homework")
    if answers and (missing := [task for task in tasks if task not in answers]):
        remarks.append(f"No answer to {', '.join(missing)}")
    if changed:
        remarks.append(f"Several answers to {', '.join(sorted(changed))}: the last counts")
    right = [task for task, answer in answers.items() if accepts(sheet["tasks"][task], answer)]
    return Row(student, {task: tasks[task] for task in right}, remarks, bool(answers))


def _counted(student: str, candidates: list[_Candidate]) -> Row:
    if not candidates:
        return Row(student, {}, ["Missing: nothing was handed in"])
    ranked = sorted(candidates, key=lambda each: each.rank, reverse=True)
    by_account: dict[str, _Candidate] = {}
    for each in ranked:
        by_account.setdefault(each.origin.sender or each.origin.account, each)
    # If nothing says which of two accounts is the student's, the other must not lower the mark.
    first = max(
        by_account.values(),
        key=lambda x: (x.is_own, x.row.answered, x.origin.sender == student, x.row.total),
    )
    others = [each for each in ranked if each is not first and _needs_attention(each, first)]
    if others:
        first.row.remarks.append(f"Duplicate: {_file(first.submission)} counts")
    for other in others:
        outcome = " and ".join([*other.submission.faults, f"would earn {other.row.total:g}"])
        first.row.remarks.append(f"{_file(other.submission)} {outcome}")
    return first.row


def _needs_attention(other: _Candidate, counted: _Candidate) -> bool:
    """Not a receipt, a PDF, a blank, or the same student's copy with the same mark."""
    if not other.row.answered:
        return bool(other.submission.faults) and other.submission.name.endswith((".ipynb", ".zip"))
    accounts = {each.origin.sender or each.origin.account for each in (other, counted)}
    return other.row.total != counted.row.total or len(accounts) > 1 or not other.is_own
