"""The full-scale tables that ship: they are whole, and today's code gives them again."""

import json
import os
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
from scipy import special

from bitretrieval.chapters import catalogue
from bitretrieval.study.experiment import STORED_RESULTS, StoredTables
from bitretrieval.study.store import RELEASES, Settings, Store

EXPERIMENTS = catalogue().experiments
# Made by an earlier release, as the chapter says, and too long to run again with today's code.
OUTDATED = {"hadamard-101"}

# Too dear to sample. For each: a short seeded task, its column of costs, and the sum of that column
# when the table was made. If a change is meant, raise the experiment's `since` and store it again.
PINNED = {
    "backtrack-and-rrr": ({"mu": 2, "lengths": [16], "count": 4, "cap": 60}, "work", 164),
    "cycles": ({"n": 11, "count": 4, "cap": 60}, "longest", 23),
    "figure-3": ({"n": 32, "mu": 2, "count": 6, "cap": 60}, "iterations", 214),
    "hadamard-tenure": ({"n": 41, "tenure": 4, "flips": 20_000}, "solved", 233),
    "held-phases": ({"side": 7, "share": 0.5, "instance": 0}, "iterations", 160),
    "message-passing": (
        {"rounds": 0, "tuning": [19, 1, 9], "races": [[19, 1, 2000]]},
        "iterations",
        8259,
    ),
    "sparse-small-step": (
        {"n": 32, "mu": 2, "count": 6, "cap": 99, "beta": 0.1},
        "iterations",
        367,
    ),
    "step-sizes": ({"family": "Hadamard", "n": 11, "count": 2, "time": 4}, "value", 370.5),
    "tuned-race": ({"family": "Hadamard", "stages": [[11, 1, 2, 200]]}, "iterations", 867),
}

# A difference in the last bit sends these runs another way, so each processor draws a sample of its
# own. The column that is named must agree statistically. All other tables must agree exactly.
CHAOTIC = {
    **dict.fromkeys(["codimension", "codimension-long", "codimension-recount"], "weight"),
    **dict.fromkeys(["comparison", "improvements"], "work"),
    **dict.fromkeys(["dimensions", "real-coefficients"], "median"),
    **dict.fromkeys(["figure-5", "figure-6"], "width"),
    "field-race": "cost",
    "figure-11": "density",
    "figure-13": "rrr",
}
CHAOTIC |= {
    name: "iterations"
    for name in EXPERIMENTS.keys() - CHAOTIC.keys()
    if "iterations" in StoredTables().record(name)["columns"]
}
# Where even the cheapest task is long: smaller arguments, and which rows are then comparable.
SMALLER = {
    "codimension-long": ({"walkers": 1}, "n > 0"),
    "codimension-recount": ({"walkers": 2, "settle": 100}, "n > 0"),
    "field-race": ({"instances": 8}, "stage == 'race' and instance < 8"),
    "figure-10": ({"count": 200}, "beta > 0"),
    "figure-13": ({"count": 20}, "rrr > 0"),
    "figure-5": ({"population": 100, "repeats": 1}, "depth <= 24"),
    "figure-8": ({"count": 200}, "iterations >= 0"),
}


@pytest.mark.parametrize("name", EXPERIMENTS)
def test_each_table_is_unedited_holds_its_whole_plan_and_is_of_todays_algorithm(name):
    assert Store(STORED_RESULTS, EXPERIMENTS[name], Settings("full", 0)).finished
    made = RELEASES.index(StoredTables().record(name)["bitretrieval"])
    assert (made < RELEASES.index(EXPERIMENTS[name].since)) == (name in OUTDATED)


def test_nothing_else_is_stored_and_all_of_it_is_under_5_megabytes():
    files = [path for path in STORED_RESULTS.iterdir() if path.suffix in (".csv", ".json")]
    assert {path.stem for path in files} == set(EXPERIMENTS)
    assert sum(path.stat().st_size for path in files) < 5e6


def stored_tasks(name):
    """Each task that has rows, with its seconds and its rows."""
    experiment, end = EXPERIMENTS[name], 0
    table, record = experiment.stored(), StoredTables().record(name)
    for task, (count, seconds) in zip(
        experiment.plan("full"), record["tasks"].values(), strict=True
    ):
        if count:
            yield task, seconds, table.iloc[end : end + count].reset_index(drop=True)
        end += count


def measured_again(name, task):
    smaller, _ = SMALLER.get(name, ({}, ""))
    seed = EXPERIMENTS[name].task_seed(task, 0)
    return pd.DataFrame(EXPERIMENTS[name].measure(seed=seed, **task.arguments | smaller))


def same(stored, fresh):
    columns = fresh.columns.drop("seconds", errors="ignore")
    pd.testing.assert_frame_equal(fresh[columns], stored[columns], check_dtype=False, rtol=1e-4)


@pytest.mark.parametrize(
    "name", sorted(EXPERIMENTS.keys() - CHAOTIC.keys() - OUTDATED - PINNED.keys())
)
def test_a_cheap_task_gives_the_stored_rows_again(name):
    """The longest task that took under a tenth of a second, or else the shortest."""
    task, _, stored = min(stored_tasks(name), key=lambda t: -t[1] if t[1] < 0.1 else t[1])
    same(stored, fresh := measured_again(name, task))
    for column in fresh.select_dtypes("number").columns.drop("seconds", errors="ignore"):
        if fresh[column].abs().max() > 1e-6:
            with pytest.raises(AssertionError):
                same(stored, fresh.assign(**{column: 2 * fresh[column]}))


def log_cost(rows, column):
    """The mean logarithm of a solution's cost, and a row's variance for exponential run times."""
    solved = rows.get("solved", pd.Series(1, rows.index)).astype(int).clip(lower=1)
    cost = rows[column] / (solved if column in ("work", "iterations") else 1)
    if column in ("work", "iterations"):  # The logarithm of a mean of few runs falls short.
        variance = special.polygamma(1, solved).mean()
        return (np.log(cost + 0.1) + np.log(solved) - special.digamma(solved)).mean(), variance
    variance = (2.1 / solved).mean() if column == "median" else 0
    return np.log(cost[cost > 0]).mean(), variance


def agrees(stored, fresh, column):
    """Within √2, so that no table agrees both with a measurement and with its double."""
    return abs(log_cost(stored, column)[0] - log_cost(fresh, column)[0]) < np.log(2) / 2


def standard_error(stored, fresh, column):
    return np.sqrt(sum(log_cost(rows, column)[1] / len(rows) for rows in (stored, fresh)))


@pytest.mark.parametrize("name", sorted(CHAOTIC.keys() - OUTDATED - PINNED.keys()))
def test_pooled_tasks_give_the_stored_cost_again_and_not_its_double(name):
    column, comparable = CHAOTIC[name], SMALLER.get(name, ({}, "index >= 0"))[1]
    tasks = [(task, s, rows.query(comparable)) for task, s, rows in stored_tasks(name)]
    tasks = [each for each in tasks if len(each[2])]
    # Those first that tell most in a second.
    tasks.sort(key=lambda t: (t[1] + 0.02) * (standard_error(t[2], t[2], column) ** 2 or 1))
    stored = fresh = pd.DataFrame()
    for task, _, rows in tasks:
        stored = pd.concat([stored, rows], ignore_index=True)
        fresh = pd.concat([fresh, measured_again(name, task).query(comparable)], ignore_index=True)
        if standard_error(stored, fresh, column) < 0.1:  # Then √2 is 3.5 of them.
            break
    else:
        pytest.fail("too few runs to tell a cost from its double")
    assert set(fresh) <= set(stored)
    assert agrees(stored, fresh, column)
    for factor in 2, 0.5:
        assert not agrees(stored, fresh.assign(**{column: factor * fresh[column]}), column)


# Four lanes are the same on every processor. Tabu search is exact in them, and RRR's runs are too
# short for its rounding to tell.
RUNS = """
import json, sys, bitretrieval as br
from bitretrieval.chapters import catalogue
easy = br.ExactProblem(br.autocorrelation(br.random_signs(29, seed=1)))
noisy = br.NoisyProblem([41] + [-1] * 40)
print(json.dumps({
    "trials": br.rrr_trials(easy, 6, 0.5, max_iterations=40).iterations.tolist(),
    "rrr": [br.solve(easy, seed=seed).work for seed in range(3)],
    "soft": [br.solve(easy, seed=seed, soft=True).work for seed in range(3)],
    "tabu": [br.solve(noisy, "tabu", seed=seed).work for seed in range(3)],
} | {
    name: float(sum(row[column] for row in catalogue().experiments[name].measure(seed=0, **task)))
    for name, (task, column, _) in json.load(sys.stdin).items()
}))
"""
PATHS = {
    "trials": [4, 40, 23, 40, 40, 38],
    "rrr": [20, 364, 52],
    "soft": [12, 20, 36],
    "tabu": [52, 56, 112],
}


def test_each_search_takes_the_path_that_made_the_stored_tables():
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    found = subprocess.check_output(
        [sys.executable, "-c", RUNS], input=json.dumps(PINNED), env=generic, text=True
    )
    totals = {name: total for name, (*_, total) in PINNED.items()}
    assert json.loads(found) == PATHS | totals
    assert min(totals.values()) > 0  # So the double of each would differ.
