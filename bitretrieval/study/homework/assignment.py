"""`assignment.json`: the seed, the tasks, and every student's data and answers."""

import hashlib
import hmac
import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ..writing import write_atomically
from .names import folded
from .rules import accepts
from .task import HomeworkTask

FILE, FORMAT = "assignment.json", "bitretrieval-assignment/1"
SHEET_CODE = "sheet-[0-9a-f]{16}"
_ROUNDS = 200_000  # Each guess at the seed then costs a student some hundredths of a second.

Assignment = dict[str, Any]


def new_assignment(seed: str, chapters: Sequence[str], tasks: Sequence[HomeworkTask]) -> Assignment:
    return {
        "format": FORMAT,
        "seed": seed,
        "chapters": list(chapters),
        "points": {task.name: 1 for task in tasks},
        "students": {},
    }


def add_students(
    assignment: Assignment, students: dict[str, dict[str, str]], tasks: Sequence[HomeworkTask]
) -> None:
    """Draw the data of those who have none yet, and note everyone's other names.

    Each draw is seeded by a keyed hash of the id and the task. So it reveals nothing of the seed
    or of any other draw, and does not depend on who else is in the class.
    """
    known = {folded(student): student for student in assignment["students"]}
    new = [student for student in students if student not in assignment["students"]]
    for student in new:
        if folded(student) in known:
            raise ValueError(
                f"{student!r} would share a file with {known[folded(student)]!r}, who has this "
                "homework already; spell the id as before"
            )
    secret = hashlib.pbkdf2_hmac("sha256", assignment["seed"].encode(), FORMAT.encode(), _ROUNDS)

    def digest(*words: str) -> bytes:
        return hmac.digest(secret, json.dumps(words).encode(), "sha256")

    for student in new:
        code = digest("sheet", student, *assignment["chapters"]).hex()[:16]
        seeds = [int.from_bytes(digest("task", student, task.name)) for task in tasks]
        assignment["students"][student] = {
            "sheet": f"sheet-{code}",
            "tasks": {
                task.name: task.draw(np.random.default_rng(seed)).stored()
                for task, seed in zip(tasks, seeds, strict=True)
            },
        }
    for student, names in students.items():
        if names:
            assignment["students"][student].setdefault("known_as", {}).update(names)


def save(assignment: Assignment, folder: Path) -> None:
    write_atomically(folder / FILE, (_readable(assignment) + "\n").encode())


def load(folder: Path) -> Assignment:
    """Read the file, and try every part of it, since a teacher may have edited it."""
    path = folder / FILE
    if not path.is_file():
        raise ValueError(f"{folder} has no {FILE}; give the folder that `homework` wrote")
    part = "its JSON"
    try:
        assignment = json.loads(path.read_bytes())
        part = '"format"'
        if (found := assignment["format"]) == FORMAT:
            part = '"seed" or "chapters"'
            "".join([assignment["seed"], *assignment["chapters"]])
            part = '"points"'
            if not all(0 <= points < math.inf for points in assignment["points"].values()):
                raise ValueError("points cannot be negative")
            part = '"students"'
            for student, sheet in assignment["students"].items():
                part = f"the sheet of {student!r}"
                "".join([sheet["sheet"], *sheet.get("known_as", {}).values()])
                for name in assignment["points"]:
                    part = f"the task {name} of {student!r}"
                    accepts(sheet["tasks"][name], sheet["tasks"][name]["answer"])
            return assignment
    except (ValueError, TypeError, LookupError, AttributeError, RecursionError) as error:
        reason = f"{error} is missing or unknown" if isinstance(error, KeyError) else error
        raise ValueError(f"{path} is damaged in {part}: {reason}") from None
    raise ValueError(f"{path} has the format {found!r}, and this release reads only {FORMAT!r}")


def _readable(value: Any, depth: int = 0) -> str:
    """JSON with a line for each task of each student, where `indent` would give one a number."""
    if not isinstance(value, dict) or not value or depth == 4:
        return json.dumps(value, ensure_ascii=False)
    margin = "  " * depth
    lines = [f"{margin}  {_readable(k)}: {_readable(v, depth + 1)}" for k, v in value.items()]
    return "{\n" + ",\n".join(lines) + f"\n{margin}}}"
