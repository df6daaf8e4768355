"""Read the files that students handed in, as data. Nothing in them is ever run."""

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .assignment import SHEET_CODE
from .record import PREFIX, Record
from .uploads import uploads


@dataclass
class Submission:
    """One file.

    Attributes:
        name: Its path within the folder or the archive.
        codes: The codes of sheets that stand anywhere in it, even if it is damaged.
        faults: What is wrong with it, each as the rest of a sentence that begins with its name.
    """

    name: str
    records: list[Record] = field(default_factory=list)
    codes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)


def read_submissions(place: Path) -> Iterator[Submission]:
    """One file, or every file in a folder or a zip archive."""
    for name, data, fault in uploads(place):
        codes = (found[0].decode() for found in re.finditer(SHEET_CODE.encode(), data))
        submission = Submission(name, codes=list(dict.fromkeys(codes)))
        if fault:
            submission.faults.append(fault)
        else:
            _read_notebook(data, submission)
        yield submission


def _read_notebook(data: bytes, submission: Submission) -> None:
    try:
        cells = json.loads(data)["cells"]
        if not isinstance(cells, list):
            raise TypeError
    except (ValueError, TypeError, KeyError, RecursionError):
        submission.faults.append("is damaged, or is not a notebook")
        return
    faults = set()
    for cell in _objects(cells):
        for output in _objects(cell.get("outputs")):
            if (text := _plain_text(output)).startswith(PREFIX):
                try:
                    submission.records.append(Record.parse(text))
                except ValueError as error:
                    faults.add(f"has an answer that {error}")
    submission.faults += sorted(faults)


def _objects(value: Any) -> list[dict[str, Any]]:
    return [each for each in value if isinstance(each, dict)] if isinstance(value, list) else []


def _plain_text(output: dict[str, Any]) -> str:
    """A notebook may keep text whole, or as a list of lines."""
    try:
        return "".join(output["data"]["text/plain"])
    except (TypeError, KeyError):
        return ""
