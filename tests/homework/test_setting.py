"""`bitretrieval homework`: the notebooks and the key."""

import json
import shutil
import threading
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import unquote

import nbformat
import pytest
from classroom import (
    SEED,
    TASKS,
    by_student,
    command,
    contents,
    marked,
    run_all,
    set_homework,
    sheet_of,
)
from hypothesis import given, settings
from hypothesis import strategies as st

from bitretrieval.cli import main
from bitretrieval.cli.homework import CHAPTERS
from bitretrieval.study.homework import assignment
from bitretrieval.study.homework.names import file_stem

pytestmark = pytest.mark.usefixtures("quick_hash")


def test_the_key_earns_everything_as_stored_and_as_run_and_a_blank_earns_nothing(tmp_path, inbox):
    folder = tmp_path / "all"
    set_homework(folder, ["ada", "bob"], "--seed", SEED, chapters=CHAPTERS)
    for row in marked(folder, folder / "key"):
        assert (row["total"], row["out_of"], row["remarks"]) == ("21", "21", "")
    run_all(folder / "key/ada.ipynb", inbox / "ada.ipynb")
    run_all(folder / "students/bob.ipynb", inbox / "bob.ipynb")
    ada, bob = marked(folder, inbox)
    assert (ada["total"], ada["remarks"], bob["total"]) == ("21", "", "0")
    assert "no answer is recorded" in bob["remarks"]


def test_a_students_notebook_holds_no_seed_answer_or_method(homework):
    text = (homework / "students/ada.ipynb").read_text("utf-8")
    packed = "".join(text.replace("\\n", "").replace('",', "").replace('"', "").split())
    assert SEED not in text
    for entry in sheet_of(homework, "ada")["tasks"].values():
        assert ",".join(map(str, entry["answer"])) not in packed
    assert ",".join(map(str, entry["data"]["lags"])) in packed  # The search can find a list.
    assert text.count("return ...") == text.count("return ") == 3
    assert "Hand in" in text
    assert "# Homework on bit retrieval: week" in text


def test_data_depend_on_seed_and_id_alone(homework, tmp_path):
    set_homework(tmp_path / "same", ["zed", "ada"], "--seed", SEED)
    assert sheet_of(tmp_path / "same", "ada") == sheet_of(homework, "ada")
    assert "guess" in set_homework(tmp_path / "short", ["ada"], "--seed", 7)[2]
    set_homework(tmp_path / "one", ["ada"])
    set_homework(tmp_path / "two", ["ada"])
    sheets = [sheet_of(tmp_path / name, "ada") for name in ("week", "short", "one", "two")]
    assert len({str(sheet["tasks"]) for sheet in sheets}) == 4


def test_reruns_keep_every_edit_and_add_latecomers(homework):
    original = contents(homework)
    (homework / "students/ada.ipynb").write_text("mine")
    (homework / "key/bob.ipynb").write_text("mine too")
    edited = assignment.load(homework) | {"note": "due on Friday"}
    edited["points"] = {TASKS[0]: 2.5, TASKS[1]: 1}
    (homework / "assignment.json").write_text(json.dumps(edited))
    before = contents(homework)
    assert set_homework(homework, ["ada", "bob", "cy"])[0] == 0
    assert by_student(homework, homework / "key")["cy"]["total"] == "3.5"
    assert contents(homework) == before

    assert "2 student(s) from an earlier list" in set_homework(homework, ["ada", "dee"])[2]
    after = assignment.load(homework)
    assert after["students"].pop("dee")
    assert after == edited
    assert by_student(homework, homework / "key")["dee"]["total"] == "3.5"
    assert (homework / "students/ada.ipynb").read_text() == "mine"
    assert contents(homework).keys() > original.keys()


def test_a_corrected_list_drops_its_mistakes_on_request_and_deletes_nothing(homework):
    cy = (homework / "students/cy.ipynb").read_bytes()
    assert "--drop-unlisted: bob, cy" in set_homework(homework, ["ada"])[2]
    assert "dropped bob, cy" in set_homework(homework, ["ada", "BOB"], "--drop-unlisted")[2]
    assert list(by_student(homework, homework / "key")) == ["ada", "BOB"]
    assert (homework / "dropped/students/cy.ipynb").read_bytes() == cy


def test_two_classes_can_be_set_at_once(tmp_path, monkeypatch):
    folder, both_have_looked = tmp_path / "week", threading.Barrier(2)

    def class_list(path, *_):
        both_have_looked.wait()
        return {path.name: {}}, []

    monkeypatch.setattr("bitretrieval.study.homework.roster.class_list", class_list)
    setting = ["homework", str(folder), "--chapters", "noise", "--students"]
    with ThreadPoolExecutor() as pool:
        assert list(pool.map(main, [[*setting, "ada"], [*setting, "bob"]])) == [0, 0]
    rows = by_student(folder, folder / "key")
    assert {student: row["total"] for student, row in rows.items()} == {"ada": "3", "bob": "3"}


def test_a_lost_notebook_is_written_again(homework):
    before = contents(homework)
    shutil.rmtree(homework / "students")
    set_homework(homework, ["ada", "bob", "cy"])
    assert contents(homework) == before


def test_what_would_mix_two_homeworks_is_refused(homework):
    before = contents(homework)
    for (code, _, err), cause in [
        (set_homework(homework, ["ada"], "--seed", "other"), "another seed"),
        (set_homework(homework, ["ada"], chapters=["rrr"]), "other chapters"),
        (set_homework(homework, ["dee", "ADA"]), "share a file"),
        (command("mark", homework, homework.parent), "own key"),
        (command("mark", homework, homework / "absent"), "absent"),
    ]:
        assert (code, cause in err) == (2, True), err
    assert contents(homework) == before
    (homework / "assignment.json").unlink()
    assert "no assignment.json" in set_homework(homework, ["ada"])[2]
    assert "no assignment.json" in command("mark", homework, homework / "key")[2]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("assignment/1", "assignment/2", "reads only"),
        ('"seed"', "seed", "its JSON"),
        ('-squares": 1', '-squares": "one"', '"points"'),
        ('"fits lags"', '"fits"', "noise-read-parities of 'ada'"),
    ],
)
def test_a_damaged_assignment_is_named_and_kept(homework, old, new, cause):
    path = homework / "assignment.json"
    path.write_text(text := path.read_text().replace(old, new))
    assert cause in command("mark", homework, homework / "key")[2]
    assert cause in set_homework(homework, ["dee"])[2]
    assert path.read_text() == text


def test_odd_ids_stay_inside_the_folder_and_stay_text(tmp_path):
    formulas = ['=HYPERLINK("x")', "+1", "-2", "@a", "a;=b"]
    ids = ["../up", "/root", "a\\b", "..", "NUL", "a%2Fb", "a/b", "x\")'#", "Zoë 李", *formulas]
    folder = tmp_path / "week"
    assert set_homework(folder, ids)[0] == 0
    written = list(tmp_path.rglob("*.ipynb"))
    assert {path.parent for path in written} == {folder / "students", folder / "key"}
    assert len(written) == 2 * len(ids)
    for student in ids:
        names = {}
        exec(nbformat.read(folder / f"key/{file_stem(student)}.ipynb", 4).cells[1].source, names)
        assert names["homework"].student == student
    (folder / "key" / "x;=1+1.ipynb").write_text("")
    *rows, stray = marked(folder, folder / "key")
    escaped = ['\'=HYPERLINK("x")', "'+1", "'-2", "'@a", "a;'=b"]
    assert [row["student"] for row in rows] == ids[:-5] + escaped
    assert {(row["total"], row["remarks"]) for row in rows} == {("3", "")}
    assert stray["remarks"].startswith("File x;'=1+1.ipynb")
    assert command("mark", folder, folder / "key")[1].startswith(b"\xef\xbb\xbfstudent,")


@given(st.text('<>:"/\\|?*%.2Fé nul', min_size=1))
@settings(derandomize=True, database=None)
def test_a_file_name_is_plain_and_gives_back_its_id(student):
    stem = file_stem(student)
    assert not set(stem) & set('<>:"/\\|?*')
    assert not stem.startswith(".")
    assert unquote(stem) == student
