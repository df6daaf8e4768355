"""`bitretrieval homework`."""

import argparse
import copy
import importlib.util
import itertools
import os
import secrets
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ..study.homework.names import file_stem, some
from ..study.writing import write_atomically
from .console import SUCCESS, tell

if TYPE_CHECKING:
    from ..study.homework.task import HomeworkTask

CHAPTERS = ("problem", "noise", "hardness", "sparsity", "convex", "rrr", "facets")

SUMMARY = "write homework notebooks, with data drawn for each student"
DESCRIPTION = """\
Write DIR/students/ID.ipynb to hand out, DIR/key/ID.ipynb (the same, solved), and
DIR/assignment.json, which mark reads. Keep the last two from the students.

The name of DIR is the homework's name. Run it again to add latecomers. It never
replaces a notebook, and keeps what you have changed in assignment.json."""
EPILOG = """\
examples:
  bitretrieval homework week-3 --chapters rrr noise --students class.csv
  bitretrieval mark week-3 submissions.zip --out marks.csv

exit codes: 0 written, 2 bad input"""

_SAFE_SEED_LENGTH = 12
_FOLDERS = {"students": False, "key": True}  # Whether the notebooks in it are solved.
_DROPPED = "dropped"


def describe(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("folder", type=Path, metavar="DIR", help="where the homework lives")
    add(
        "--chapters",
        nargs="+",
        required=True,
        choices=CHAPTERS,
        metavar="NAME",
        help=f"any of {', '.join(CHAPTERS)}",
    )
    add(
        "--students",
        type=Path,
        required=True,
        metavar="FILE",
        help="one id a line, or a course platform's class list: CSV, tab-separated or .xlsx",
    )
    add("--id-column", metavar="NAME", help="the column of FILE that names the students")
    add("--drop-unlisted", action="store_true", help="drop the students whom FILE no longer lists")
    add(
        "--seed",
        metavar="S",
        help="a secret number or phrase, to draw the same data again (default: a random one)",
    )


def run(options: argparse.Namespace) -> int:
    from filelock import FileLock

    from ..study.homework import assignment as stored
    from ..study.homework.roster import class_list

    folder, chapters = options.folder, list(dict.fromkeys(options.chapters))
    known = _open(folder, chapters, options.seed)[0]["students"]
    students, report = class_list(
        options.students, options.id_column, () if options.drop_unlisted else known
    )
    for line in report:
        tell(line)
    folder.mkdir(parents=True, exist_ok=True)
    with FileLock(folder / ".lock"):  # A run for another class may have written meanwhile.
        assignment, tasks = _open(folder, chapters, options.seed)
        before = copy.deepcopy(assignment)
        unlisted = [student for student in assignment["students"] if student not in students]
        dropped = unlisted if options.drop_unlisted else []
        for student in dropped:
            del assignment["students"][student]
        stored.add_students(assignment, students, tasks)
        _move_aside(folder, dropped)
        # This file comes first, so that a run which is cut short can be finished by another.
        if assignment != before:
            stored.save(assignment, folder)
        written = _write_notebooks(
            folder, {each: assignment["students"][each] for each in students}, tasks
        )
    kept = len(_FOLDERS) * len(students) - written
    tell(f"{len(tasks)} tasks, {len(students)} student(s): wrote {written} notebooks, kept {kept}")
    if dropped:
        tell(f"dropped {some(dropped)}; their notebooks are now in {folder / _DROPPED}")
    elif unlisted:
        tell(
            f"{len(unlisted)} student(s) from an earlier list keep their homework, and will be "
            f"marked unless you add --drop-unlisted: {some(unlisted)}"
        )
    if options.seed is not None and len(options.seed) < _SAFE_SEED_LENGTH:
        tell("a student could guess so short a seed; for real marks, leave out --seed")
    tell(f"hand out {folder / 'students'}; keep the rest of {folder} to yourself")
    return SUCCESS


def tasks_of(chapters: list[str]) -> list["HomeworkTask"]:
    modules = [f"bitretrieval.chapters.{chapter}.homework" for chapter in chapters]
    if not all(map(importlib.util.find_spec, modules)):
        raise ValueError("the library in a copy of the book has no homework; install the full one")
    return [task for name in modules for task in importlib.import_module(name).TASKS]


def _write_notebooks(folder: Path, sheets: dict[str, Any], tasks: list["HomeworkTask"]) -> int:
    from ..study.homework.notebooks import notebook

    homework, written = Path(os.path.abspath(folder)).name, 0
    for name, solved in _FOLDERS.items():
        (folder / name).mkdir(exist_ok=True)
        for student, sheet in sheets.items():
            if not os.path.lexists(path := folder / name / f"{file_stem(student)}.ipynb"):
                write_atomically(path, notebook(homework, student, sheet, tasks, solved=solved))
                written += 1
    return written


def _move_aside(folder: Path, students: list[str]) -> None:
    for name, stem in itertools.product(_FOLDERS, map(file_stem, students)):
        if os.path.lexists(path := folder / name / f"{stem}.ipynb"):
            (aside := folder / _DROPPED / name).mkdir(parents=True, exist_ok=True)
            places = (aside / f"{stem}{f' ({k})' if k else ''}.ipynb" for k in itertools.count())
            path.rename(next(place for place in places if not os.path.lexists(place)))


def _open(
    folder: Path, chapters: list[str], seed: str | None
) -> tuple[dict[str, Any], list["HomeworkTask"]]:
    """The homework that the folder holds, or else a new one."""
    from ..study.homework import assignment as stored

    if folder.exists() and not folder.is_dir():
        raise ValueError(f"{folder} is not a folder")
    has_notebooks = any(any((folder / name).glob("*.ipynb")) for name in _FOLDERS)
    if not os.path.lexists(folder / stored.FILE):
        if has_notebooks:
            raise ValueError(f"{folder} has notebooks but no {stored.FILE}; choose a new folder")
        tasks, seed = tasks_of(chapters), secrets.token_hex(16) if seed is None else seed
        return stored.new_assignment(seed, chapters, tasks), tasks
    assignment = stored.load(folder)
    if set(chapters) != set(assignment["chapters"]):
        names = " ".join(assignment["chapters"])
        raise ValueError(
            f"{folder} holds homework on other chapters ({names}); choose a new folder"
        )
    if seed not in (None, assignment["seed"]):
        raise ValueError(f"{folder} was drawn with another seed; leave out --seed to add to it")
    known = {task.name: task for task in tasks_of(chapters)}
    if unknown := [name for name in assignment["points"] if name not in known]:
        raise ValueError(f"this release cannot write the task {unknown[0]}; it can still mark it")
    return assignment, [known[name] for name in assignment["points"]]
