"""Files of distances and of aperiodic lags."""

import io
import json

import numpy as np
import pandas as pd
import pytest

import bitretrieval as br
from bitretrieval import files

pytestmark = pytest.mark.filterwarnings("error")


def read(text, **choice):
    return br.read_problem(io.StringIO(text), **choice)


@pytest.mark.parametrize("data", [[7], [1, 2, 3], [100, 200, 300], [3 * 10**9]])
def test_distances_are_read_in_each_form(data):
    table = pd.DataFrame({"distance": data})
    joined = [separator.join(map(str, data)) for separator in (" ", ",", ", ", "\n")]
    stated = [str(data), json.dumps({"n": 5, "distances": data}), table.to_csv(index=False)]
    for text in [*joined, *stated, table.to_csv(), table.to_json()]:
        assert read(text, distances=True).distances.tolist() == data, text


@pytest.mark.parametrize("last", ["c,1850,1\nTotal,3700,3", "total,1850,1"])
def test_a_total_may_be_a_sum_or_the_longest_distance(last):
    text = io.StringIO(f"name,distance,count\na,650,1\nb,1200,1\n{last}")
    assert files.read(text, distances=True).problem.data.tolist() == [650, 1200, 1850]


@pytest.mark.parametrize(
    "text",
    [
        "Run 7 of sample\n54,239,185",
        "0 54\n10 239\n20 185",
        "freq,value\n0,54\n1,239\n2,185",
    ],
)
def test_a_title_or_an_axis_leaves_the_distances_alone(text):
    assert read(text, distances=True).distances.tolist() == [54, 185, 239]


def test_a_first_row_may_be_distances_or_their_numbers():
    with pytest.warns(UserWarning, match="3 as an index.*also reads as 6 distances"):
        assert read("1 2 3\n4 5 9", distances=True).distances.tolist() == [4, 5, 9]
    with pytest.raises(ValueError, match=r"ambiguous.*3 distances.*6 distances"):
        read("1 2 3\n1 1 2", distances=True)


@pytest.mark.parametrize("text", ["<1,1,1,1,1,1>", "⟨111111⟩", "<1 1 1 1 1 1>\n"])
def test_angle_brackets_hold_an_interval_vector(text):
    assert read(text, distances=True, circle=12).distances.tolist() == [1, 2, 3, 4, 5, 6]
    for choice in ({}, {"distances": True}, {"distances": True, "circle": 10}):
        with pytest.raises(ValueError, match="give --distances --circle 12"):
            read(text, **choice)


def test_a_bare_interval_vector_is_not_taken_for_distances_in_silence():
    with pytest.warns(UserWarning, match="also valid as an interval vector"):
        read("1 1 1 1 1 1", distances=True, circle=12)
    with pytest.raises(ValueError, match="looks like an interval vector"):
        read("0 0 1 1 1 0", distances=True, circle=12)


def test_json_may_state_the_circle():
    text = '{"distances": [3, 4, 5], "circle": 12}'
    assert read(text, distances=True).circle == 12
    with pytest.raises(ValueError, match="states a circle of 12"):
        read(text, distances=True, circle=13)


@pytest.mark.parametrize("n", [2, 3, 8, 13])
def test_aperiodic_lags_are_read_in_each_form(n):
    s = br.random_signs(n, seed=n)
    lags = np.correlate(s, s, "full")
    table = pd.DataFrame({"lag": np.arange(1 - n, n), "c": lags})
    for text in (
        repr(lags),
        str(lags[n - 1 :]),
        table.to_csv(),
        table[n - 1 :].to_csv(index=False),
    ):
        assert read(text, aperiodic=True).accepts(s), text


@pytest.mark.parametrize(
    ("text", "choice", "cause"),
    [
        ("1 2 3", {"circle": 7}, "add --distances"),
        ("1 2 3", {"distances": True, "length": 4}, "take no length"),
        ("1 2 3", {"distances": True, "noisy": True}, "only one of"),
        ("1 2 3", {"distances": 1}, "True or False"),
        ("1 2 3.5", {"distances": True}, "whole numbers"),
        ("5,2,9\n4,7,7", {"distances": True}, "not clear which numbers are the data"),
        ("120 230\n350 640\n760", {"distances": True}, "there are 5"),
        ("id,distance\n1,5\n2,", {"distances": True}, "line 3 has 1 number"),
        ("distance,count\n2,\n4,\n6,", {"distances": True}, "'count' holds no numbers"),
        ("x,distance\n1,2 m\n2,4 m\n3,6 m", {"distances": True}, "'distance' holds no numbers"),
        ("3 0 -1", {"aperiodic": True, "length": 4}, "N = 3, not 4"),
        ('{"kind": "exact", "a": [3, 3, 3]}', {"distances": True}, "leave out --distances"),
        ("2000000 3000000 5000000", {}, "points on a line; add --distances"),
    ],
)
def test_a_contradiction_is_named(text, choice, cause):
    with pytest.raises(ValueError, match=cause):
        read(text, **choice)


@pytest.mark.parametrize("row", ["0,1.08", "1,1.08"])
@pytest.mark.parametrize("eta", [0.1, 2])
def test_a_table_of_one_row_has_one_value(row, eta):
    assert read(f"frequency,value\n{row}\n", eta=eta).power.tolist() == [1.08]
