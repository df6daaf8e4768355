"""A student's notebook, and its key: the same notebook, solved."""

import functools
import inspect
import json
import re
import textwrap
from collections.abc import Sequence
from typing import Any

from .record import Record
from .task import HomeworkTask

_INSTRUCTIONS = """\
# Homework on bit retrieval: {name}

The data in this notebook were drawn for you, so nobody else's answers will fit them.

1. Open it in Jupyter with `bitretrieval` installed. Or open any chapter of the book as a notebook
   in your browser, and upload this file there with the arrow above the list of files.
2. Run the cells from the top. For each task, replace `...` by your method, and run the cell.
   It answers **Recorded**. That says nothing about whether you are right.
3. Save the notebook, with its outputs. If you work in the book's site, the file is only in your
   browser so far: choose **Download** in the **File** menu.

**Hand in this one `.ipynb` file.** Your code will not be run: only the answers that stand under
the cells as **Recorded** are marked. Each task is right or wrong as a whole."""

_KEY = """\
# Key to the homework: {name}

**For the teacher only.** This is the student's notebook, solved. The stored answers are those of
`assignment.json`. Running a cell may give another that is just as right."""

_LAST = "## Before you hand in\n\nRun this cell, then save the notebook."

_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}
_LOCKED = {"editable": False, "deletable": False}

Cell = dict[str, Any]


def notebook(
    name: str, student: str, sheet: dict[str, Any], tasks: Sequence[HomeworkTask], *, solved: bool
) -> bytes:
    """`name` is the homework's, and `sheet` is the student's part of `assignment.json`."""
    sizes = "".join(
        f'        "{t.name}": {len(sheet["tasks"][t.name]["answer"])},\n' for t in tasks
    )
    setup = (
        "import numpy as np\n\nimport bitretrieval as br\n"
        "from bitretrieval.page.homework import Sheet\n\n"
        f'homework = Sheet(\n    student={student!r},\n    code="{sheet["sheet"]}",\n'
        f"    numbers_wanted={{\n{sizes}    }},\n)"
    )
    as_text = re.sub(r"[^\w .,-]|_", lambda letter: f"&#{ord(letter[0])};", name)
    cells = [
        _markdown((_KEY if solved else _INSTRUCTIONS).format(name=as_text)),
        _code(setup, _LOCKED),
    ]
    for number, task in enumerate(tasks, 1):
        entry, function = sheet["tasks"][task.name], task.solve.__name__
        method = _source(task) if solved else _blank(task)
        call = f'homework.record("{task.name}", {function}(**{function}_data))'
        answer = _code(f"{method}\n\n\n{call}", {"tags": ["answer"], "deletable": False})
        if solved:
            line = Record(sheet["sheet"], task.name, entry["answer"]).line()
            shown = {"text/plain": line, "text/markdown": f"**Answer:** `{entry['answer']}`"}
            answer["outputs"] = [{"output_type": "display_data", "data": shown, "metadata": {}}]
        cells += [
            _markdown(f"## Task {number}: {task.title}\n\n{inspect.cleandoc(task.statement)}"),
            _code(_data(f"{function}_data", entry["data"]), _LOCKED),
            answer,
        ]
    cells += [_markdown(_LAST), _code("homework.summary()", _LOCKED)]
    cells = [{"id": f"cell-{k}", **cell} for k, cell in enumerate(cells)]
    # The book's JupyterLite puts this before the name of an upload, which keeps the weeks apart.
    metadata = _METADATA | {"bitretrieval_homework": name}
    whole = {"cells": cells, "metadata": metadata, "nbformat": 4, "nbformat_minor": 5}
    return (json.dumps(whole, indent=1, ensure_ascii=False) + "\n").encode()


@functools.cache
def _source(task: HomeworkTask) -> str:
    return inspect.getsource(task.solve).rstrip()


def _blank(task: HomeworkTask) -> str:
    return f"def {task.solve.__name__}({', '.join(task.parameters)}):\n    return ..."


def _data(name: str, data: dict[str, Any]) -> str:
    """The data themselves, and not a seed, from which the hidden answer could be drawn again."""
    lines = []
    for key, value in data.items():
        text = f"np.array({value})" if isinstance(value, list) else repr(value)
        lines += textwrap.wrap(f'"{key}": {text},', 84, subsequent_indent="    ")
    return f"{name} = {{\n" + textwrap.indent("\n".join(lines), "    ") + "\n}"


def _markdown(source: str) -> Cell:
    return {"cell_type": "markdown", "metadata": {}, "source": source.splitlines(keepends=True)}


def _code(source: str, metadata: dict[str, Any]) -> Cell:
    rest: Cell = {"cell_type": "code", "metadata": metadata, "execution_count": None, "outputs": []}
    return _markdown(source) | rest
