"""Class lists, as platforms export them and as people type them."""

import csv

import pytest
from classroom import LISTS, set_from_list
from hypothesis import given, settings
from hypothesis import strategies as st

from bitretrieval.study.homework.roster import class_list


@pytest.mark.parametrize(
    ("name", "wanted", "column", "pattern", "aside"),
    [
        ("canvas.csv", None, "ID", "4021{}", [2, 7]),
        ("canvas-posting.csv", None, "ID", "4021{}", [2, 3, 8]),
        ("canvas.csv", "sis login id", "SIS Login ID", "user{}", [2, 7]),
        ("canvas.csv", "SIS User ID", "SIS User ID", "0091001{}", [2, 7]),
        ("moodle-grades.xlsx", None, "ID number", "0091001{}", []),
        ("moodle-grades-no-idnumber.csv", None, "Email address", "user{}@example.edu", []),
        ("moodle-worksheet.csv", None, "Email address", "user{}@example.edu", []),
        ("blackboard-username-only.xls", None, "Username", "user{}", []),
        ("github-classroom.csv", None, "identifier", "user{}", []),
        ("one-column.csv", None, "Email address", "user{}@example.edu", []),
        ("title-row.csv", None, "id", "100{}", [1]),
    ],
)
def test_the_platforms_lists(name, wanted, column, pattern, aside):
    students, report = class_list(LISTS / name, wanted)
    count = 2 if name == "title-row.csv" else 4
    assert list(students) == [pattern.format(k + 1) for k in range(count)]
    assert report[0].startswith(f"found {count} student(s) in the column {column!r}")
    lines = [each.partition(",")[0] for each in report if each.startswith("set aside")]
    assert lines == [f"set aside line {k}" for k in aside]


@pytest.mark.parametrize(
    "text",
    [
        "007\r\n\r\n  Zoë \r\n",
        "ID\n007\nZoë",
        "Name\n007\nZoë",
        "Class list 2026\nStudent\n007\nZoë",
        "# Exported on Monday, at 10:00\n007\nZoë",
        "# Exported by Ada\nid;name\n007;Bond, J\n# left in May\nZoë;Z",
        '\ufeffName,Id\n"Bond, J",007\nZ,Zoë\n,\n',
        "#,name,student id\n1,J,007\n2,Z,Zoë",
        "Username\tGrade\n007\t\nZoë\t\nteacher_previewuser\t",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-be"])
def test_lists_that_people_make(tmp_path, text, encoding):
    (tmp_path / "class").write_bytes(text.encode(encoding))
    assert list(class_list(tmp_path / "class")[0]) == ["007", "Zoë"]


@pytest.mark.parametrize(
    ("data", "students", "said"),
    [
        (b"Matrikelnummer\n101\n102", ["101", "102"], "set aside line 1"),
        (b"Physics 410\nada\nbob", ["ada", "bob"], "set aside line 1"),
        (b"ada\nstudent\nbob", ["ada", "student", "bob"], "no header"),
        (b"ada\nBond, J\nbob", ["ada", "Bond,J", "bob"], "all of line 2"),
        (b"Vorname;E-Mail-Adresse\nAda;a@b.de\nBo;b@b.de", ["a@b.de", "b@b.de"], "E-Mail"),
        (b"id,email\n1,a@b.c\n,b@b.c", ["a@b.c", "b@b.c"], "passed over the column 'id'"),
        (b'id,note\n1,"a\n2,b"\n3,c', ["1", "3"], "line 2 has a cell of 2 lines"),
        (b"Zo\xeb", ["Zoë"], "Windows-1252"),
    ],
)
def test_every_guess_is_reported(tmp_path, data, students, said):
    (tmp_path / "class").write_bytes(data)
    found, report = class_list(tmp_path / "class")
    assert list(found) == students
    assert said in " ".join(report)


@pytest.mark.parametrize(
    ("data", "wanted", "cause"),
    [
        (b"\n", None, "no students"),
        (b"id,name\n", None, "no students"),
        (b"ada\nbob\nAda", None, "line 3.*repeats line 1"),
        ("Zoë\nZoe\u0308".encode(), None, "repeats line 1"),
        (b"name,section\nAda,A", None, "'name', 'section'; say with --id-column"),
        (b"Class list\n1,Ada\n2,Bob", None, "line 2 has several cells"),
        (b"id,name\n1,Ada", "login", "no column 'login'; it begins with 'id', 'name'"),
        (b"id,name\n,Ada", None, "line 2: the id is empty"),
        (b"name,id\nBond, J,007", None, "more cells"),
        (b"id,id\n1,2", None, "two columns"),
        (b"a\x1bb", None, "cannot be printed"),
        (b"a" * 300, None, "too long"),
        ((LISTS / "open-quote.csv").read_bytes(), None, "quote on line 3"),
        (b'id,name\n1,"Ada\n2,Bob"\n3,Cy', None, "line 2: a quote"),
    ],
)
def test_bad_lists(tmp_path, data, wanted, cause):
    (tmp_path / "class").write_bytes(data)
    with pytest.raises(ValueError, match=cause):
        class_list(tmp_path / "class", wanted)


@given(
    st.lists(st.text("abé01-.@", min_size=1), min_size=1, unique=True),
    st.text("ab ,;\t'\"é"),
    st.permutations(["Name", "Notes", "Username"]),
    st.sampled_from(",;\t"),
    st.sampled_from(["", "Class list 2026\n", "# Exported today\n\n"]),
)
@settings(derandomize=True, database=None, deadline=None, max_examples=60)
def test_what_a_csv_writer_wrote_is_read(tmp_path_factory, ids, other, names, delimiter, title):
    path = tmp_path_factory.getbasetemp() / "class.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        file.write(title)
        rows = [[each if name == "Username" else other for name in names] for each in ids]
        csv.writer(file, delimiter=delimiter, quoting=csv.QUOTE_ALL).writerows([names, *rows])
    assert list(class_list(path)[0]) == ids


@pytest.mark.usefixtures("quick_hash")
def test_a_second_run_keeps_to_the_column_of_the_first(tmp_path):
    first = set_from_list(tmp_path, "canvas.csv", "--id-column", "SIS Login ID")
    assert set_from_list(tmp_path, "canvas-posting.csv") == first
