"""`bitretrieval mark`."""

import argparse
import os
import re
import sys
import zipfile
from pathlib import Path

from ..study.writing import write_atomically
from .console import SUCCESS, tell

SUMMARY = "mark the notebooks that students handed in, without running them"
DESCRIPTION = """\
Read the answers that each notebook recorded, and give the marks as CSV: student,
a column a task, total, out_of and remarks. SUBMISSIONS may be the zip from Canvas,
Moodle or Blackboard, or a folder of GitHub Classroom's repositories. Nothing in it
is run, changed or unpacked to disk. What needs your attention gets a remark."""
EPILOG = """\
examples:
  bitretrieval mark week-3 submissions.zip --out marks.csv
  bitretrieval mark week-3 submissions.zip --gradebook export.csv --out import.csv
  bitretrieval mark week-3 week-3/key

exit codes: 0 marked, even if with remarks; 2 bad input, or nothing to mark"""

_ALTERED_NUMBER = re.compile(r"0\d+|\d{16,}|\d+[eE]\d+")


def describe(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="the folder that homework wrote")
    add("submissions", type=Path, metavar="SUBMISSIONS", help="a zip, a folder or one notebook")
    add("--out", type=Path, metavar="FILE", help="write to a new file, not to standard output")
    add("--force", action="store_true", help="replace that file if it exists")
    add(
        "--gradebook",
        type=Path,
        metavar="FILE",
        help="a platform's export: give it again, with the marks in one column",
    )
    add("--column", metavar="NAME", help="that column (default: the one named like DIR)")
    add("--id-column", metavar="NAME", help="the gradebook's column that names the students")


def run(options: argparse.Namespace) -> int:
    from ..study.homework.assignment import load
    from ..study.homework.gradebook import Gradebook
    from ..study.homework.marks import as_csv, as_text, mark
    from ..study.homework.senders import Directory
    from ..study.homework.submissions import read_submissions

    assignment = load(options.folder)
    _check(options)
    students, directory = assignment["students"], Directory(assignment["students"])
    gradebook = options.gradebook and Gradebook(options.gradebook, options.id_column, directory)
    rows = mark(assignment, read_submissions(options.submissions), directory)
    remarked = [row for row in rows if row.remarks]
    if not (answered := sum(row.answered for row in rows)):
        causes = [row.sentences for row in remarked if not row.sentences.startswith("Missing")]
        raise ValueError(
            f"nothing could be marked: {options.submissions} holds no answer to the homework in "
            f"{options.folder}. {' '.join(causes[:3]) or 'It has no files.'}"
        )
    if gradebook:
        name, out_of = (
            Path(os.path.abspath(options.folder)).name,
            sum(assignment["points"].values()),
        )
        data, report = gradebook.with_marks(rows, out_of, name, options.column)
        report += [f"{as_text(row.student) or 'nobody'}: {row.sentences}" for row in remarked]
    else:
        data, report = as_csv(assignment, rows), []
        if altered := next(filter(_ALTERED_NUMBER.fullmatch, students), None):
            report.append(f"import the first column as text, or {altered} will become a number")
    _write(data, options.out, options.force)
    tell(f"marked {answered} of {len(students)} student(s); {len(remarked)} row(s) have remarks")
    for line in report:
        tell(line)
    return SUCCESS


def _check(options: argparse.Namespace) -> None:
    if options.folder.resolve().is_relative_to(options.submissions.resolve()):
        raise ValueError(
            f"{options.submissions} holds the homework's own key, which would earn full marks; "
            "give a folder that holds only what was handed in"
        )
    if not options.gradebook and (options.column or options.id_column):
        raise ValueError("--column and --id-column are about a gradebook; add --gradebook FILE")
    if (out := options.out) and out.exists():
        if not out.is_file():
            raise ValueError(f"{out} is not a regular file; give --out the name of one")
        inputs = [options.gradebook, options.submissions, options.folder / "assignment.json"]
        is_input = any(each and each.exists() and out.samefile(each) for each in inputs)
        if is_input or out.suffix == ".ipynb":
            raise ValueError(f"{out} is an input, and is never replaced; choose another --out")
    if out and options.gradebook:
        is_workbook = zipfile.is_zipfile(options.gradebook)
        if is_workbook != (out.suffix.lower() == ".xlsx") and options.gradebook.exists():
            raise ValueError(
                f"the gradebook keeps its form, so end --out in {options.gradebook.suffix}"
            )
    elif out and out.suffix.lower() == ".xlsx":
        raise ValueError("without --gradebook the marks are CSV, so end --out in .csv")


def _write(data: bytes, out: Path | None, force: bool) -> None:
    if out is None:
        if data.startswith(b"PK") and sys.stdout.isatty():
            raise ValueError("a workbook cannot be shown here; add --out FILE.xlsx")
        sys.stdout.buffer.write(data)
    elif force or not out.exists():
        write_atomically(out.resolve(), data)
    elif out.read_bytes() != data:
        raise ValueError(f"{out} exists; choose another name, or add --force to replace it")
