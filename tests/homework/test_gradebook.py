"""`bitretrieval mark --gradebook`: the export again, with marks and no other change."""

import csv
import io
import re
import shutil

import openpyxl
import pytest
from classroom import LISTS, answers, command, set_from_list, set_homework, zipped
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

pytestmark = pytest.mark.usefixtures("quick_hash")


def hand_in(folder, students):
    """The first three earn 1, 2 and 3."""
    files = {f"{k}.ipynb": answers(folder, each, k) for k, each in enumerate(students[:3], 1)}
    return "mark", folder, zipped(folder.with_name("download.zip"), files)


@pytest.fixture
def marking(tmp_path):
    return hand_in(tmp_path / "week-3", set_from_list(tmp_path / "week-3", "canvas.csv"))


@pytest.mark.parametrize(
    ("name", "encoding", "place", "filled"),
    [
        ("canvas.csv", "utf-8", r"(user\d,PHYS 410 A,)", r"\g<1>{}"),
        ("canvas-posting.csv", "utf-8", r"(user\d,PHYS 410 A,)", r"\g<1>{}"),
        ("moodle-worksheet.csv", "utf-8", '("No submission",)', r"\g<1>{}"),
        ("blackboard-username-only.xls", "utf-16-le", r'("user\d"\t)', r'\1"{}"'),
    ],
)
def test_only_the_marks_are_new(tmp_path, name, encoding, place, filled):
    marking = hand_in(tmp_path / "week-3", set_from_list(tmp_path / "week-3", name))
    code, out, err = command(*marking, "--gradebook", LISTS / name)
    marks, before = iter([1, 2, 3, 0]), (LISTS / name).read_bytes().decode(encoding)
    expected = re.sub(place, lambda found: found.expand(filled.format(next(marks))), before)
    assert (code, out) == (0, expected.encode(encoding))
    assert "Missing" in err
    assert "out of" not in err


def test_a_new_column_gets_its_maximum_and_its_name_stays_text(marking):
    out = command(*marking, "--gradebook", LISTS / "canvas-posting.csv", "--column", '=1,"x"')[1]
    rows = list(csv.reader(io.StringIO(out.decode())))
    assert [row.pop() for row in rows] == ['\'=1,"x"', "", "3", "1", "2", "3", "0", ""]
    assert rows == list(csv.reader((LISTS / "canvas-posting.csv").read_text("utf-8").splitlines()))


def test_a_workbook_keeps_its_text_and_its_other_sheets(tmp_path):
    students = set_from_list(tmp_path / "week-3", "moodle-grades.xlsx")
    marking = hand_in(tmp_path / "week-3", students)
    workbook = openpyxl.load_workbook(LISTS / "moodle-grades.xlsx")
    workbook.active["A2"] = "=text"
    workbook.active["A2"].data_type = "s"
    workbook.create_sheet("Notes", 0)["A1"] = "Due on Friday"
    workbook.save(export := tmp_path / "export.xlsx")
    marking = (*marking, "--gradebook", export, "--column", "=1+1", "--out")
    assert "end --out in .xlsx" in command(*marking, tmp_path / "out.csv")[2]
    assert command(*marking, tmp_path / "out.xlsx")[0] == 0
    notes, sheet = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert list(notes.values) == [("Due on Friday",)]
    assert [row[:3] for row in sheet.values] == list(workbook.worksheets[1].values)
    assert [cell.value for cell in sheet["D"]] == ["=1+1", 1, 2, 3, 0]
    assert {sheet[cell].data_type for cell in ("A2", "C2", "D1")} == {"s"}


def test_what_the_column_held_and_who_is_missing_are_reported(marking, tmp_path):
    (export := tmp_path / "export.csv").write_text(
        "Username;Week 3 [Total Pts: 10 Score] |55\nuser1;EX\nuser2;0,5\nuser4;2,5\nother;7\n"
    )
    _, out, err = command(*marking, "--gradebook", export)
    assert out.decode().split()[-4:] == ["user1;EX", "user2;2", "user4;2,5", "other;7"]
    for words in "mark of 40212 (0,5)", "40211 (EX), 40214 (2,5)", "no row for 40213", "line 5":
        assert words in err
    assert "out of 10, but the marks are out of 3" in err


def test_the_gradebook_connects_accounts_to_students_of_a_bare_list(tmp_path):
    set_homework(folder := tmp_path / "week-3", ["user1", "user2"])
    files = {
        "a_40211_91_x.ipynb": answers(folder, "user1", 1),
        "b_40212_92_user1.ipynb": answers(folder, "user1", 3),
    }
    download = zipped(tmp_path / "download.zip", files)
    out = command("mark", folder, download, "--gradebook", LISTS / "canvas.csv")[1]
    assert re.findall(rb"410 A,(\d?),", out) == [b"1", b"0", b"", b"", b""]


def test_what_would_damage_a_gradebook_is_refused(marking, tmp_path):
    export = shutil.copy(LISTS / "canvas.csv", tmp_path)
    (twice := tmp_path / "twice.csv").write_text("username,week 3\nuser1,\nUSER1,\n")
    (namesakes := tmp_path / "namesakes.csv").write_text("username,Week 3 (1),Week 3 (2)\nuser1,,")
    for options, cause in [
        ([export, "--out", tmp_path / "week-3/../canvas.csv", "--force"], "never replaced"),
        ([export, "--column", "SIS User ID"], "no column for marks"),
        ([export, "--column", "Current Score"], "no column for marks"),
        ([LISTS / "title-row.csv"], "none of the homework's students"),
        ([twice], "2 rows for the student"),
        ([namesakes], "choose one with --column"),
    ]:
        code, out, err = command(*marking, "--gradebook", *options)
        assert (code, out, cause in err) == (2, b"", True), err
    assert (tmp_path / "canvas.csv").read_bytes() == (LISTS / "canvas.csv").read_bytes()


@given(
    st.text('a,;\t"\r\né=', max_size=6),
    st.permutations(["Notes", "Username", "Week 3"]),
    st.sampled_from(",;\t"),
    st.sampled_from(["\n", "\r\n"]),
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
)
@settings(
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=40,
    suppress_health_check=[HealthCheck.function_scoped_fixture],
)
def test_any_export_comes_back_as_its_writer_would_write_it(
    marking, tmp_path, note, names, delimiter, end, encoding
):
    def export(marks):
        text = io.StringIO()
        form = {"delimiter": delimiter, "lineterminator": end, "quoting": csv.QUOTE_ALL}
        (writer := csv.DictWriter(text, names, **form)).writeheader()
        for k, mark in enumerate(marks, 1):
            writer.writerow({"Notes": note, "Username": f"user{k}", "Week 3": mark})
        return text.getvalue().encode(encoding)

    (path := tmp_path / "export.csv").write_bytes(export(["", "-", "1"]))
    assert command(*marking, "--gradebook", path)[1] == export("123")
