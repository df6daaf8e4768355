"""`read_problem`: every form gives the clean file's problem, or a message that names the cause."""

import contextlib
import datetime
import functools
import io
import json
import pickle
import re
import tracemalloc
import zipfile

import numpy as np
import pandas as pd
import pytest
from file_forms import FORMS, joined, saved, workbook
from hypothesis import given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import files
from bitretrieval.files.cells import _split as split
from bitretrieval.files.source import MAX_BYTES, MAX_LENGTH

pytestmark = pytest.mark.filterwarnings("error", "ignore:Read as")

SIGNS = np.array([1, 1, 1, -1, 1, -1, -1, -1, 1, 1, 1, 1, -1])
LAGS = np.array([SIGNS @ np.roll(SIGNS, k) for k in range(13)])


def read(content, **kind):
    data = content if isinstance(content, bytes) else content.encode()
    return br.read_problem(io.BytesIO(data), **kind)


@pytest.mark.parametrize(
    ("content", "lags"),
    [
        ("1", [1]),
        ("lag,a\n0,1", [1]),
        ("2 -2", [2, -2]),
        ("Лаги\n2 -2".encode("utf-16-le"), [2, -2]),
        (",lag,a\n0,0,3\n1,1,-1", [3, -1, -1]),
        ("0 1\n3 -1", [3, -1, -1]),
        ("```csv\nk,a\n-,-\n0,4\n1,0\n2,0\n```", [4, 0, 0, 0]),
        ('// noisy\n{"kind": "noisy", "a": [4, 2, 2]}', [4, 2, 2, 2]),
        ("7 -1 -1\n-1 -1 -1\n-1", [7] + [-1] * 6),
        (" [1]  7 -1\n [3] -1 -1", [7] + [-1] * 6),
        ("a =\n\n  1.0e+03 *\n\n  1.0190" + "  -0.0010" * 509, [1019] + [-1] * 1018),
        ("7, -1, -1, -1,\n-1, -1, -1", [7] + [-1] * 6),
        ("lag,a\n-2,-3\n-1,1\n0,5\n1,1\n2,-3", [5, 1, -3, -3, 1]),
        ("8,0\n4,1\n0,2\n-4,3\n-8,4", [8, 4, 0, -4, -8, -4, 0, 4]),
        (",V1,V2,V3,note\n1.0,3,-1,-1,good", [3, -1, -1]),
        ("７．０，－１，－１，－１", [7] + [-1] * 6),
        ('"","x"\n"1",4\n"2",0\n"3",0', [4, 0, 0, 0]),
        (str(pd.Series([4, 0, 0], name="a")), [4, 0, 0, 0]),
        ("| k | a |\n| 0 | 4 |\n| 1 | 0 |\n| 2 | 0 |", [4, 0, 0, 0]),
        *[(f"1{mark}019" + "\n-1" * 509, [1019] + [-1] * 1018) for mark in ",.'\u202f"],
    ],
    ids=lambda value: str(value)[:20],
)
def test_particular_files(content, lags):
    assert read(content).lags.tolist() == lags


@pytest.mark.parametrize(
    "form",
    ["column", "pandas", "pandas series, no index", "pandas, shuffled", "savetxt table", "title"],
)
def test_a_long_table_is_read_as_a_short_one_is(form, monkeypatch):
    monkeypatch.setattr(files.text, "_LONG", 100)
    lags = br.autocorrelation(br.random_signs(100, seed=0)).tolist()
    text = as_bytes(FORMS[form](lags))
    assert read(text).lags.tolist() == lags
    with pytest.raises(ValueError, match=r"line \d+"):
        read(text.rstrip() + b"-")


@pytest.mark.parametrize("header", ["", "lag,acf\n"])
def test_a_long_table_is_not_cut_into_cells_though_a_row_looks_like_thousands(header, monkeypatch):
    lags = br.autocorrelation(br.random_signs(4000, seed=0)).tolist()
    lags[18:21] = lags[-20:-17] = [100] * 3  # As in "19,100".
    lines = []
    monkeypatch.setattr(files.cells, "_split", lambda *x: lines.append(x[0]) or split(*x))
    text = header + "".join(f"{k},{x}\n" for k, x in enumerate(lags))
    found = files.text.layouts(text, files.ReadOptions())
    assert any(layout.values.tolist() == lags for layout in found)
    assert max(lines) < 100


def test_paths_and_text_streams(tmp_path):
    (path := tmp_path / "data.npy").write_text(text := joined(" ", LAGS))
    for source in (path, str(path), io.StringIO(text)):
        assert br.read_problem(source).accepts(SIGNS)
    assert br.read_problem(LAGS).accepts(SIGNS)
    with pytest.raises(ValueError, match="an open file or an array, not int"):
        br.read_problem(7)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "no list of numbers"),
        ("0110101", "a sequence itself"),
        ("7 -1 -1", "all 7 lags or the first 4, but the file has 3"),
        ("7\n-1\n-l\n-1\n-1", "line 3 is '-l', not a number"),
        ("7\n-1\n#N/A\n-1\n-1\n-1\n-1", "lag 2 is NaN"),
        ("k,a\n0,about 7\n1,-1\n2,-1\n3,-1", "line 2, entry 2 is 'about 7'"),
        ("4 0 0+1j", "not a number"),
        ("7,-1,x,-1,-1", "entry 3 is 'x'"),
        ("7,-1,,-1,-1", "entry 3 is empty"),
        ("7 -1 -1 -1 oops", "entry 5 is 'oops'"),
        ("7,-1,-1,-3", "lag 3 is -3"),
        ("k;a\n0;7\n1;-1,5\n2;-1\n3;-1", "lag 1 is -1.5"),
        ("0,7\n1,\n2,-1\n3,-1\n4,-1", "line 2 has 1 number"),
        ("lag,a\n0,7\n1,-1\n2,-1\n4,-1", "4 stands where 3 should"),
        ("lag,a\n0,7\n1,-1\n1,-1\n2,-1", "1 stands where 2 should"),
        ("x,y\n4,4\n0,4\n0,4\n0,4", "column 2 of 2 holds data"),
        ("7 -1 -1 -1\n7 3 -1 -1", "row 1 of 2 holds data"),
        ("x,4,4,4,4\n4,0,0,0", "line"),
        ("a = [4, 0, 0, 0]\nb = [4, 4, 4, 4]", "not a number"),
        ("array([7, -1, ..., -1, -1])", "shortened"),
        ("[7, -1, -1, -1", "'[7', not a number"),
        ('{"a": [4, 0, 0], "a": [4, 4, 4]}', "key 'a' twice"),
        ('{"a": [4, 0, 0], "power": [1, 1, 1, 1]}', "several lists"),
        ('{"a": [4, false, 0]}', "entry 2 of the list is false"),
        ('{"n": 5, "a": [4, 0, 0]}', "states N = 5"),
        ('{"a": [4, 0, 0]', "damaged at line 1"),
        ('{"a":' * 200_000 + "1" + "}" * 200_000, "nested too deeply"),
        ('{"format": "bitretrieval-instance/3"}', "this version reads"),
        ('{"kind": "fixed-precision", "power": [1]}', "must state eta"),
        (pickle.dumps([4, 0, 0]), "pickle"),
        (saved(np.save, np.array([4, 0, 0], dtype=object)), "pickled objects"),
        (b"PK\x03\x04", "damaged"),
        (workbook([[4, 0, 0]], [[4, 4, 4]]), "2 sheets hold numbers"),
        (workbook([[4, 0, 0]])[:-30], "damaged"),
        (workbook([[4, "=B2", 0]]), "cell C1 has no stored value"),
        (workbook([[4], [True], [0]]), "'True', not a number"),
        ("lag,a\nNaN,7\n1,-1\n2,-1\n3,-1", "entry 1 is missing"),
        ("lag,a\nabout 0,7\n1,-1\n2,-1\n3,-1", "line 2, entry 1 is 'about 0'"),
        ("lag,a\n0,\n1,\n2,\n3,", "the column 'lag', but no data"),
        ("lag,a\n0,7\n1,(1)\n2,(1)\n3,(1)", "write '-1'"),
        ("[[7, -1, -1], [-1]]", "from 1 to 3 numbers"),
        ('{"a": [4, 0, 0]}\n{"a": [4, 4, 4]}', "2 JSON documents"),
        ('{"k": 0, "a": 4}\n{"k": 1, "a": }', "damaged at line 2"),
        ("k,a\n-2,0\n0,4\n1,0\n2,0", "0 stands where -1 should"),
        (saved(np.save, LAGS)[:-8], "cut short"),
        (saved(np.save, LAGS).replace(b"(13,), }" + b" " * 9, b"(13000000000,), }"), "cut short"),
        ("2000000 0 0", "at most 1,000,000"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_bad_files_name_the_cause(content, cause):
    with pytest.raises(ValueError, match=re.escape(cause)):
        read(content)


def test_two_valid_readings_are_refused():
    with pytest.raises(ValueError, match=r"ambiguous.*N = 4.*N = 5"):
        read("0\n1\n1\n1\n1", eta=0.5)
    with pytest.raises(ValueError, match=r"ambiguous.*N = 6.*N = 2"):
        read("x,0,6\ny,1,2\na,2,-2\nz,3,-2\nu,4,-2\nv,5,2")
    assert read("0.0\n1\n1\n1\n1", eta=0.5).length == 5


@pytest.mark.parametrize(
    ("unit", "times"), [(b"1\n", 1.1), (b"1 ", 1.1), (b"1,", 1.1), (b",", 8.1), (b"\n", 8.1)]
)
def test_too_much_data_is_refused_before_it_is_parsed(unit, times):
    data = unit * int(times * MAX_LENGTH)
    tracemalloc.start()
    with pytest.raises(ValueError, match="at most 1,000,000"):
        read(data)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 5 * len(data)


def test_a_huge_file_and_an_endless_stream_are_refused(tmp_path):
    class Endless:
        def read(self, size):
            return b" " * size

    with (path := tmp_path / "huge").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    for source in (path, Endless()):
        with pytest.raises(ValueError, match="64 MiB"):
            br.read_problem(source)


def as_bytes(content):
    return content if isinstance(content, bytes) else content.encode()


@functools.cache
def written(form):
    return as_bytes(FORMS[form](LAGS.tolist()))


@settings(max_examples=300)
@given(st.sampled_from(list(FORMS)), st.integers(0, 999), st.integers(0, 4), st.binary(max_size=2))
def test_damage_never_changes_full_lags_in_silence(form, place, removed, added):
    data = written(form)
    place %= len(data)
    with contextlib.suppress(ValueError):
        assert read(data[:place] + added + data[place + removed :]).lags.tolist() == LAGS.tolist()


PIECES = [*'0123-.,;\t\n []{}()"#:ea', "1e999", "nan", "4 0 0", '"a":', "1e308"]
json_values = st.recursive(
    st.none() | st.booleans() | st.integers(-1, 4) | st.floats() | st.sampled_from(["1", "noisy"]),
    lambda inner: (
        st.lists(inner, max_size=3)
        | st.dictionaries(st.sampled_from(["a", "0", "1", "lag", "eta", "kind", "n"]), inner)
    ),
    max_leaves=8,
)


@settings(max_examples=400)
@given(
    st.binary()
    | st.binary().map(b"\x93NUMPY\x01\x00".__add__)
    | st.lists(st.sampled_from(PIECES)).map("".join)
    | json_values.map(json.dumps),
    st.sampled_from([{}, {"noisy": True}, {"eta": 2}]),
)
def test_arbitrary_bytes_give_a_problem_or_a_value_error(content, kind):
    with contextlib.suppress(ValueError):
        assert read(content, **kind).length >= 1


def test_a_hidden_sheet_or_a_date_is_set_aside():
    content = workbook([[4, 0, 0]], [[4, 4, 4]], [[datetime.date(2024, 5, 1)]], hidden=[1])
    reading = files.read(io.BytesIO(content))
    assert reading.problem.lags.tolist() == [4, 0, 0, 0]
    assert reading.aside["on the sheet 'Sheet1'"] == 3


def test_a_sheet_of_too_many_rows_is_refused_before_it_is_parsed():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:  # No parser could open this.
        archive.writestr("xl/worksheets/sheet1.xml", "<row><c><v>1</v></c></row>" * 1_100_000)
    with pytest.raises(ValueError, match="at most 1,000,000"):
        read(file.getvalue())
