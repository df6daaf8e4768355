"""`bitretrieval mark` on what course platforms deliver.

The names follow Canvas's `lib/content_zipper.rb` and Moodle's `mod/assign/classes/downloader.php`.
"""

import io
import zipfile

import pytest
from classroom import (
    answers,
    by_student,
    command,
    contents,
    marked,
    set_from_list,
    set_homework,
    zipped,
)

from bitretrieval.study.homework import uploads

pytestmark = pytest.mark.usefixtures("quick_hash")

CANVAS = "surname{k}given{k}_4021{k}_991234{k}_{file}"
MOODLE = "Given{k} Surname{k}_700{k}_assignsubmission_file_/{file}"
BLACKBOARD = "Week 3_user{k}_attempt_2026-09-20-21-04-1{k}_{file}"
PLATFORMS = [
    ("canvas.csv", CANVAS),
    ("canvas.csv", "renamed_LATE_4021{k}_991234{k}_{file}"),
    ("moodle-worksheet.csv", "Participant_700{k}_assignsubmission_file_{file}"),
    ("moodle-grades.xlsx", MOODLE),
    ("moodle-grades.xlsx", "Surname{k} Given{k}_700{k}_assignsubmission_file/{file}"),
    ("blackboard-username-only.xls", BLACKBOARD),
    ("blackboard-username-only.xls", "hw_3_2026_user{k}_attempt_2026-09-20-21-04-11_{file}"),
    ("github-classroom.csv", "week-3-submissions/week-3-user{k}-gh/{file}"),
    ("github-classroom.csv", "user{k}/week-3/{file}"),
]


def totals(rows):
    return [int(row["total"]) for row in rows]


@pytest.mark.parametrize(("class_list", "path"), PLATFORMS)
def test_a_sound_download_gets_no_remark_as_a_zip_or_a_folder(tmp_path, inbox, class_list, path):
    students, files = set_from_list(folder := tmp_path / "week-3", class_list), {}
    for k, student in enumerate(students, 1):
        files[path.format(k=k, file=f"week-3-{student} (1).ipynb")] = answers(
            folder, student, k - 1
        )
        files[path.format(k=k, file="README.md")] = "Notes"
        if "attempt" in path:
            files[path.format(k=k, file="")[:-1] + ".txt"] = "Name: a receipt"
    archive = zipped(tmp_path / "download.zip", files | {"__MACOSX/._x.ipynb": ""})
    before = contents(tmp_path)
    rows = marked(folder, archive)
    assert (totals(rows), {row["remarks"] for row in rows}) == ([0, 1, 2, 3], {""})
    assert contents(tmp_path) == before
    zipfile.ZipFile(archive).extractall(inbox)
    assert marked(folder, inbox) == rows


@pytest.mark.parametrize(
    ("class_list", "path"), [*PLATFORMS, ("one-column.csv", CANVAS), ("one-column.csv", MOODLE)]
)
def test_a_later_poorer_copy_from_a_classmate_lowers_no_mark(tmp_path, class_list, path):
    """With the last two lists, nothing connects an account to a student."""
    victim = set_from_list(folder := tmp_path / "week-3", class_list)[1]
    poorer = answers(folder, victim, right=1, time=9)
    files = {
        path.format(k=2, file="final.ipynb"): answers(folder, victim),
        path.format(k=3, file=f"{victim}.ipynb"): poorer,
        path.format(k=3, file=BLACKBOARD.format(k=2, file="x.ipynb")): poorer,
    }
    rows = marked(folder, zipped(tmp_path / "download.zip", files))
    assert totals(rows) == [0, 3, 0, 0]
    assert "would earn 1" in rows[1]["remarks"]
    assert class_list == "one-column.csv" or f"is the notebook of {victim}" in rows[2]["remarks"]


def test_a_students_last_attempt_counts_whatever_it_earns_or_is_called(tmp_path):
    set_from_list(folder := tmp_path / "week-3", "blackboard-username-only.xls")
    files = {
        "W_user1_attempt_2026-09-20-21-04-11_user1.ipynb": answers(folder, "user1", 3, time=9),
        "W_user1_attempt_2026-09-21-08-00-00_user2.ipynb": answers(folder, "user1", 2, time=5),
        "W_user2_attempt_2026-09-21-08-00-00.txt": "A receipt",
    }
    first, second, *_ = marked(folder, zipped(tmp_path / "download.zip", files))
    assert (first["total"], "would earn 3" in first["remarks"]) == ("2", True)
    assert "not a notebook" in second["remarks"]


@pytest.mark.parametrize("later", ["4 (1)", "4(2)", "4-1", "4-Copy1", "week-3-4", "week-3/4 2"])
def test_a_number_in_a_name_is_no_classmate(tmp_path, later):
    set_homework(folder := tmp_path / "week-3", "12345")
    files = {"4.ipynb": answers(folder, "4", 1), f"{later}.ipynb": answers(folder, "4", 3, time=2)}
    rows = marked(folder, zipped(tmp_path / "download.zip", files))
    assert totals(rows) == [0, 0, 0, 3, 0]
    assert {row["remarks"] for row in rows[:3]} == {"Missing: nothing was handed in."}


def test_one_students_archive_is_read_and_stops_nobody(homework, tmp_path, monkeypatch):
    monkeypatch.setattr(uploads, "MAX_MEGABYTES", 1)
    own = {
        "work.zip": {"../deep/x.ipynb": answers(homework, "ada")},
        "bob.zip": {f"{k}.ipynb": " " * 10**6 for k in range(2)},
    }
    files = {name: zipped(io.BytesIO(), inner).getvalue() for name, inner in own.items()}
    archive = zipped(tmp_path / "all.zip", files | {"cy.ipynb": "0123456789" * 9})
    data = bytearray(archive.read_bytes())
    data[data.index(b"cy.ipynb") + 12] ^= 0xFF
    archive.write_bytes(data)
    rows = by_student(homework, archive)
    assert (rows["ada"]["total"], rows["ada"]["remarks"]) == ("3", "")
    assert "limit of 1 MB" in rows["bob"]["remarks"]
    assert "cannot be read" in rows["cy"]["remarks"]


@pytest.mark.parametrize(
    ("limit", "cause"), [("MAX_FILES", "1 files"), ("MAX_TOTAL_MEGABYTES", "1 MB")]
)
def test_too_much_is_refused_before_any_is_read(
    homework, tmp_path, inbox, monkeypatch, limit, cause
):
    archive = zipped(tmp_path / "all.zip", {f"{k}.ipynb": " " * 10**6 for k in range(2)})
    zipfile.ZipFile(archive).extractall(inbox)
    monkeypatch.setattr(uploads, limit, 1)
    monkeypatch.delattr(uploads, "_read")
    for place in archive, inbox:
        code, out, err = command("mark", homework, place)
        assert (code, out, f"limit of {cause}" in err) == (2, b"", True)


@pytest.mark.parametrize("zip64_above", [5, 2**16 - 1])
def test_a_long_directory_is_not_even_parsed(homework, tmp_path, monkeypatch, zip64_above):
    monkeypatch.setattr(zipfile, "ZIP_FILECOUNT_LIMIT", zip64_above)
    monkeypatch.setattr(uploads, "MAX_FILES", 10)
    archive = zipped(tmp_path / "all.zip", {str(k): "" for k in range(100)})
    monkeypatch.delattr(zipfile, "ZipFile")
    assert "limit of 10 files" in command("mark", homework, archive)[2]


def test_if_nothing_can_be_marked_there_is_an_error_and_no_table(homework, tmp_path, inbox):
    set_homework(tmp_path / "other", ["ada"])
    cut = zipped(tmp_path / "cut.zip", {"ada.ipynb": answers(homework, "ada")})
    cut.write_bytes(cut.read_bytes()[:-30])
    for place, cause in [
        (inbox, "no files"),
        (homework / "students", "Not run"),
        (tmp_path / "other/key", "another homework"),
        (cut, "cut short"),
    ]:
        code, _, err = command("mark", homework, place, "--out", tmp_path / "marks.csv")
        assert (code, cause in err, (tmp_path / "marks.csv").exists()) == (2, True, False), err
