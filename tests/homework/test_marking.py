"""`bitretrieval mark`, and the answers that a notebook records for it."""

import json
import os
import shutil
from pathlib import Path

import nbformat
import pytest
from classroom import (
    TASKS,
    by_student,
    command,
    contents,
    marked,
    run_all,
    set_homework,
    sheet_of,
    with_lines,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from bitretrieval.page import output
from bitretrieval.page.homework import Sheet
from bitretrieval.study.homework import assignment, marks, submissions, uploads
from bitretrieval.study.homework.record import Record
from bitretrieval.study.homework.senders import Directory

pytestmark = pytest.mark.usefixtures("quick_hash")


def test_every_mishap_gets_a_remark_and_stops_nobody(tmp_path, inbox, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_MEGABYTES", 1)
    expected = {
        "fine": ("3", ""),
        "renamed": ("3", ""),
        "twice": ("3", ""),
        "redone": ("3", "File redone.ipynb is damaged, or is not a notebook and would earn 0."),
        "unrun": ("0", "Not run"),
        "cut": ("0", "File lost.ipynb is damaged"),
        "deep": ("0", "damaged"),
        "huge": ("0", "too large"),
        "missing": ("0", "Missing"),
        "copier": ("0", "File copier.ipynb is the notebook of victim"),
        "victim": ("0", "File victim.ipynb counts. File copier.ipynb would earn 3"),
        "old": ("0", "another homework"),
        "zipped": ("0", "archive"),
    }
    folder = tmp_path / "week"
    set_homework(folder, list(expected))
    set_homework(tmp_path / "earlier", ["old"])
    key = {student: (folder / f"key/{student}.ipynb").read_text("utf-8") for student in expected}
    files = {
        "fine.ipynb": key["fine"],
        ".ipynb_checkpoints/fine-checkpoint.ipynb": key["fine"],
        "upload/Untitled.txt": key["renamed"],
        "twice.ipynb": key["twice"],
        "twice (1).ipynb": key["twice"],
        "redone.ipynb": key["redone"][:-9],
        "draft.ipynb": key["redone"],
        "unrun.ipynb": (folder / "students/unrun.ipynb").read_text("utf-8"),
        "lost.ipynb": key["cut"][:3000],
        "deep.ipynb": "[" * 100_000,
        "huge.ipynb": key["huge"] + " " * 10**6,
        "copier.ipynb": key["victim"],
        "victim.ipynb": (folder / "students/victim.ipynb").read_text("utf-8"),
        "old.ipynb": (tmp_path / "earlier/key/old.ipynb").read_text("utf-8"),
        "zipped_homework.zip": "PK",
        "stranger.ipynb": with_lines(),
    }
    for name, text in files.items():
        (inbox / name).parent.mkdir(exist_ok=True)
        (inbox / name).write_text(text, "utf-8")
    *rows, stranger = marked(folder, inbox)
    assert list(stranger) == ["student", *TASKS, "total", "out_of", "remarks"]
    assert (stranger["student"], "stranger.ipynb" in stranger["remarks"]) == ("", True)
    for row, (student, (total, remark)) in zip(rows, expected.items(), strict=True):
        assert (row["student"], row["total"]) == (student, total)
        assert remark in row["remarks"]
        assert bool(remark) == bool(row["remarks"])


@pytest.mark.skipif(os.name == "nt", reason="needs links and pipes")
def test_nothing_is_run_followed_or_waited_for(homework, inbox, tmp_path):
    notebook = nbformat.read(homework / "key/ada.ipynb", 4)
    notebook.cells[1].source = f"open({str(tmp_path / 'ran')!r}, 'w')"
    nbformat.write(notebook, inbox / "ada.ipynb")
    (inbox / "bob.ipynb").symlink_to(homework / "key/bob.ipynb")
    os.mkfifo(inbox / "cy.ipynb")
    assert [row["total"] for row in marked(homework, inbox)] == ["3", "0", "0"]
    assert not (tmp_path / "ran").exists()


def test_only_the_last_answer_and_the_latest_file_count(homework, inbox):
    sheet = sheet_of(homework, "ada")
    right = sheet["tasks"][TASKS[2]]["answer"]
    early, late = (Record(sheet["sheet"], TASKS[2], *each) for each in [(right, 1), ([0], 2)])
    (inbox / "ada.ipynb").write_text(with_lines(late.line(), early.line()))
    row = by_student(homework, inbox)["ada"]
    assert (row["total"], "the last counts" in row["remarks"]) == ("0", True)
    assert f"No answer to {TASKS[0]}, {TASKS[1]}" in row["remarks"]
    (inbox / "ada.ipynb").write_text(with_lines(early.line()))
    assert by_student(homework, inbox)["ada"]["total"] == "1"
    (inbox / "ada-2.ipynb").write_text(with_lines(late.line()))
    assert by_student(homework, inbox)["ada"]["total"] == "0"


def test_the_first_formats_still_mark(tmp_path, inbox):
    task = {"data": {}, "rule": "close", "answer": [1.5], "tolerance": 0.1}
    students = {"ada": {"sheet": "sheet-0123456789abcdef", "tasks": {"t": task}}}
    stored = {"seed": "", "chapters": [], "points": {"t": 1}, "students": students}
    (tmp_path / "assignment.json").write_text(
        json.dumps(stored | {"format": "bitretrieval-assignment/1"})
    )
    body = '{"sheet": "sheet-0123456789abcdef", "task": "t", "answer": [1.59], "time": 5}'
    (inbox / "ada.ipynb").write_text(with_lines(f"bitretrieval-answer/1 {body}"))
    assert command("mark", tmp_path, inbox)[1].endswith(b"ada,1,1,1,\r\n")
    for line, cause in [
        (f"bitretrieval-answer/2 {body}", "needs a newer release of bitretrieval"),
        (f"bitretrieval-answer/1 {body.replace('1.59', 'NaN')}", "is damaged"),
    ]:
        (inbox / "ada.ipynb").write_text(with_lines(line))
        assert cause in command("mark", tmp_path, inbox)[2]


def test_homework_from_release_0_3_0_is_marked_and_takes_latecomers(tmp_path):
    shutil.unpack_archive(Path(__file__).parents[1] / "released/0.3.0.zip", tmp_path)
    folder, inbox = tmp_path / "homework", tmp_path / "handed-in"
    before = contents(folder)
    run_all(folder / "students/bo.ipynb", inbox / "bo.ipynb")
    ada, bo = marked(folder, inbox)
    assert (ada["total"], ada["out_of"], ada["remarks"]) == ("21", "21", "")
    assert (bo["total"], bo["remarks"][:7]) == ("0", "Not run")
    chapters = assignment.load(folder)["chapters"]
    assert set_homework(folder, ["ada", "bo", "cy"], chapters=chapters)[0] == 0
    assert [row["total"] for row in marked(folder, folder / "key")] == ["21"] * 3
    assert [name.name for name in before if contents(folder)[name] != before[name]] == [
        "assignment.json"
    ]


def test_out_writes_what_is_printed_and_replaces_a_file_only_on_request(homework, tmp_path):
    out, marking = tmp_path / "marks.csv", ("mark", homework, homework / "key")
    for _ in range(2):
        assert command(*marking, "--out", out)[:2] == (0, b"")
        assert out.read_bytes() == command(*marking)[1]
    out.write_text("my notes")
    assert "--force" in command(*marking, "--out", out)[2]
    assert out.read_text() == "my notes"
    assert command(*marking, "--out", out, "--force")[0] == 0
    before = contents(homework)
    for path in homework / "assignment.json", homework / "key/ada.ipynb", homework:
        assert command(*marking, "--out", path, "--force")[0] == 2
    assert contents(homework) == before


def test_no_json_stops_the_marking(homework, inbox):
    stored, code = assignment.load(homework), sheet_of(homework, "ada")["sheet"]
    keys = st.sampled_from(["cells", "outputs", "data", "text/plain"])
    leaves = st.none() | st.booleans() | st.floats() | st.integers() | st.text("a=\n", max_size=3)
    values = st.recursive(leaves, lambda inner: st.lists(inner) | st.dictionaries(keys, inner))

    @given(values, st.sampled_from(["sheet", "task", "answer", "time"]))
    @settings(derandomize=True, database=None, deadline=None, max_examples=60)
    def survives(value, field):
        record = {"sheet": code, "task": TASKS[2], "answer": [1]} | {field: value}
        line = f"bitretrieval-answer/1 {json.dumps(record)}"
        for text in with_lines(line), with_lines(value), json.dumps({"cells": value}):
            (inbox / "ada.ipynb").write_text(text)
            rows = marks.mark(
                stored, submissions.read_submissions(inbox), Directory(stored["students"])
            )
            assert (rows[0].total, bool(rows[0].remarks)) == (0, True)
            assert marks.as_csv(stored, rows).count(b"\n") == 4

    survives()


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (..., "Not yet tried"),
        (None, "`return`"),
        ([1, 2, 3], "length 2"),
        ("12", "should be a number"),
        ([1, float("nan")], "finite"),
        ([1j, 2], "complex"),
    ],
)
def test_an_answer_of_the_wrong_form_is_explained_and_not_recorded(monkeypatch, answer, words):
    shown = []
    monkeypatch.setattr(output, "display", lambda formats: shown.append(formats["text/plain"]))
    sheet = Sheet("ada", "sheet-0", {"t": 2})
    sheet.record("t", [1 + 0j, 2])
    sheet.summary()
    sheet.record("t", answer)
    sheet.summary()
    assert Record.parse(shown[0]).answer == [1, 2]
    assert words in shown[2]
    assert [shown[1][:6], shown[3][:6]] == ["1 of 1", "0 of 1"]
