"""Whatever a table's notes hold, its numbers are read as they are, or with a remark, or refused."""

import contextlib
import csv
import io
import itertools
import os
from collections import Counter

import numpy as np
import pytest

from bitretrieval.files import read

PIECES = [*";,|\t\"'#%()[]=:", "; ", ", ", " ", "7", "12", "3.5", "band", "A", "faint", "//"]


def note(rng):
    pieces = rng.choice(PIECES, rng.integers(1, 5)) if rng.random() < 0.5 else ["b"]
    return "".join(rng.permutation([*pieces, "a"]))


def table(rng):
    """The columns of numbers, the reader's options, and the data that they state."""
    if rng.random() < 0.3:
        s = rng.choice([-1, 1], rng.integers(4, 9))
        lags = [int(s @ np.roll(s, k)) for k in range(len(s))]
        return {"lag": range(len(s)), "acf": lags}, {}, lags
    points = rng.choice(rng.choice([7, 3000]), rng.integers(3, 6), replace=False)
    apart = sorted(abs(int(x - y)) for x, y in itertools.combinations(points, 2))
    counted = {"distance": list(Counter(apart)), "count": list(Counter(apart).values())}
    return counted if rng.random() < 0.5 else {"distance": apart}, {"distances": True}, apart


def test_no_note_changes_the_data_in_silence():
    rng, tally, draws = np.random.default_rng(0), Counter(), int(os.environ.get("TABLES", 500))
    for _ in range(draws):
        columns, options, data = table(rng)
        rows = [list(columns), *map(list, zip(*columns.values(), strict=True))]
        place, delimiter = rng.integers(len(columns) + 1), rng.choice([*",;\t"])
        for row in rows:
            row.insert(place, "note" if row is rows[0] else note(rng))
        rows = rows[int("count" not in columns and rng.random() < 0.3) :]
        csv.writer(stream := io.StringIO(), delimiter=delimiter).writerows(rows)
        by_hand = "\n".join(delimiter.join(map(str, row)) for row in rows)
        writer, text = ("csv", stream.getvalue()) if rng.random() < 0.6 else ("hand", by_hand)
        try:
            reading = read(io.StringIO(text), **options)
        except ValueError:
            tally[writer, "refused"] += 1
            continue
        is_right = reading.problem.data.tolist() == data
        assert is_right or reading.remarks, text
        tally[writer, "right" if is_right else "wrong, with a remark"] += 1
    print(tally)
    assert tally["csv", "refused"] < 0.05 * tally["csv", "right"]


@pytest.mark.parametrize(
    "text",
    [
        "note,distance,count\nba,2,1\n\ta,4,1\na:12,6,1",
        "note,distance\na,1\n, \ta,2\na#1212,3",
        "a\t7#\t1\n; a\t5\nba\t6",
    ],
)
def test_notes_that_hide_a_row_get_a_remark_or_a_refusal(text):
    with contextlib.suppress(ValueError):
        assert read(io.StringIO(text), distances=True).remarks
