"""What a teacher and a class do with the two commands."""

import contextlib
import csv
import io
import json
import zipfile
from pathlib import Path

import nbformat
import pytest

from bitretrieval.cli import main
from bitretrieval.page import output
from bitretrieval.study.homework import assignment
from bitretrieval.study.homework.record import Record

LISTS = Path(__file__).with_name("class-lists")
SEED = "a long and secret phrase"
TASKS = ["noise-read-parities", "noise-two-squares", "noise-norm-of-bits"]


def command(*arguments):
    out, err = io.TextIOWrapper(io.BytesIO(), "cp1252"), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        code = main([str(each) for each in arguments])
    return code, out.buffer.getvalue(), err.getvalue()


def set_homework(folder, students, *options, chapters=("noise",)):
    roster = folder.with_suffix(".txt")
    roster.write_text("\n".join(students), "utf-8")
    return command("homework", folder, "--chapters", *chapters, "--students", roster, *options)


def set_from_list(folder, class_list, *options):
    """The students' ids, in the order of the list."""
    setting = ["--chapters", "noise", "--students", LISTS / class_list, *options]
    code, _, err = command("homework", folder, *setting)
    assert code == 0, err
    return list(assignment.load(folder)["students"])


def answers(folder, student, right=3, time=1):
    """A notebook of that student's, in which so many tasks are right."""
    sheet = sheet_of(folder, student)
    values = [sheet["tasks"][task]["answer"] if k < right else [0] for k, task in enumerate(TASKS)]
    pairs = zip(TASKS, values, strict=True)
    return with_lines(*(Record(sheet["sheet"], *pair, time).line() for pair in pairs))


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(name, data)
    return path


def marked(folder, handed_in):
    code, out, err = command("mark", folder, handed_in)
    assert code == 0, err
    return list(csv.DictReader(io.StringIO(out.decode("utf-8-sig"))))


def by_student(folder, handed_in):
    return {row["student"]: row for row in marked(folder, handed_in)}


def contents(folder):
    return {p.relative_to(folder): p.read_bytes() for p in folder.rglob("*") if p.is_file()}


def run_all(source, target):
    """Run every cell, and save the notebook with its outputs as Jupyter would."""
    notebook, names = nbformat.read(source, as_version=4), {}
    nbformat.validate(notebook)
    for cell in (cell for cell in notebook.cells if cell.cell_type == "code"):
        shown = []
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(output, "display", shown.append)
            exec(cell.source, names)
        cell.outputs = [nbformat.v4.new_output("display_data", data=each) for each in shown]
    nbformat.write(notebook, target)


def with_lines(*lines):
    outputs = [{"output_type": "display_data", "data": {"text/plain": [line]}} for line in lines]
    return json.dumps({"cells": [{"cell_type": "code", "outputs": outputs}]})


def sheet_of(homework, student):
    return assignment.load(homework)["students"][student]
