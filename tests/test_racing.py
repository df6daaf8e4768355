"""A race is fair, its statistics hold, and it stops and fails cleanly."""

import re
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import bitretrieval as br
from bitretrieval.instances import fixed_precision_problem, noisy_problem
from bitretrieval.projections import Magnitudes, project_signs, rrr_step
from bitretrieval.racing import Race, families, race
from bitretrieval.racing.result import BASELINE
from bitretrieval.racing.walkers import Batch
from bitretrieval.solvers.rrr import SOFT

BETA = {"beta": [0.4]}
SMALL = {"baseline": BETA, "instances": 4, "runs": 4, "workers": 1, "progress": False}


def exact(shape, seed=0):
    return br.ExactProblem(br.autocorrelation(br.random_signs(shape, seed=seed)))


def twice(x, project_a, project_b, beta):
    project_a(x)
    return rrr_step(x, project_a, project_b, beta)


def walk(step, problems, runs=1, cap=400, seed=0, **setting):
    batch = Batch("it", step, setting, problems, [cap] * len(problems), runs, seed, np.inf)
    return pd.DataFrame(batch())


@pytest.mark.parametrize("shape", [(20,), (31,), (300,), (4, 5), (3, 3, 4), (17, 18)], ids=str)
@pytest.mark.parametrize("softness", [0, 1])
def test_each_walker_gets_the_librarys_projections_for_its_own_problem(shape, softness):
    problems = [exact(shape), noisy_problem(br.random_signs(shape, seed=1), 0)]

    def step(x, project_a, project_b):
        for row, nearest, problem in zip(x, project_a(x), problems, strict=True):
            torus = Magnitudes.of(problem)
            right = SOFT.magnitudes(row, torus) if softness else torus.project(row)
            assert nearest == pytest.approx(right, abs=1e-4)
        assert project_b(x) == pytest.approx(SOFT.signs(x) if softness else project_signs(x))
        return -x

    assert walk(step, problems, cap=1, softness=softness).projections.tolist() == [1, 1]


@pytest.mark.parametrize("shape", [(14,), (15,), (3, 4)], ids=str)
@pytest.mark.parametrize("kind", ["exact", "noisy", "precision"])
def test_a_run_ends_at_the_first_rounding_that_the_exact_test_accepts(shape, kind):
    for seed in range(4):
        signs, seen = br.random_signs(shape, seed=seed), []
        problem = {
            "exact": exact(shape, seed),
            "noisy": noisy_problem(signs, seed),
            "precision": fixed_precision_problem(signs, 0.2, seed),
        }[kind]

        def step(x, project_a, project_b, seen=seen):
            seen.append(np.sign(x[0]))
            return rrr_step(x, project_a, project_b, 0.4)

        ((spent, solved),) = walk(step, [problem], seed=seed)[["projections", "solved"]].values
        first = next((k for k, s in enumerate(seen) if problem.accepts(s)), 400)
        assert (spent, solved) == (first, first < 400)


@pytest.mark.parametrize("soft", [False, True])
def test_rrr_costs_what_it_costs_in_the_engine(soft):
    problem, beta = exact(31), 0.85 if soft else 0.3
    ours = walk(rrr_step, [problem], 400, 5000, beta=beta, softness=int(soft))["median"].item()
    engine = br.rrr_trials(problem, 1000, beta, max_iterations=5000, soft=soft, workers=1)
    assert ours == pytest.approx(np.median(engine.iterations), rel=0.25)


def test_the_state_follows_its_walkers_and_the_generator_is_seeded():
    def step(x, project_a, project_b, state, rng):
        if state:
            assert np.array_equal(state["history"][0], x)
            assert state["by position"].shape == (21,)
        x = rrr_step(x, project_a, project_b, 0.4) + rng.normal(0, 0.01, x.shape)
        state.update({"history": [x.astype(np.float32)], "by position": np.ones(21)})
        return x

    first, again = (walk(step, [exact(21, k) for k in range(4)], 15) for _ in range(2))
    assert first.solved.sum() > 40
    assert first.projections.equals(again.projections)


def test_a_copy_of_rrr_is_no_different_about_19_times_in_20_and_twice_the_cost_is_found():
    problems = [exact(17, seed) for seed in range(15)]
    copies = dict.fromkeys(map(str, range(20)), rrr_step) | {"twice": twice}
    results = [
        race(
            copies,
            BETA,
            problems=problems,
            **SMALL | {"runs": 12, "max_iterations": 128, "seed": seed},
        )
        for seed in range(5)
    ]
    alarms = sum(1 not in each.ratio_of(name) for each in results for name in list(copies)[:-1])
    assert 1 <= alarms <= 12
    assert all(each.ratio_of("twice").low > 1 for each in results)
    assert np.mean([each.ratio_of("twice").value for each in results]) == pytest.approx(2, rel=0.15)
    assert "twice is dearer" in results[0].sentence
    assert "no clear difference" in results[0].sentence


def synthetic(rng, factor, cap=np.inf):
    """Exponential runs with a mean of 2^(N/5) or so, and a rival that is dearer by a factor."""
    n = np.repeat([30, 40, 50], 10)
    mean, rows = 2 ** (n / 5 + rng.normal(size=30)), []
    for method, scale in ("rival", factor), (BASELINE, 1):
        runs = rng.exponential(scale * mean, (20, 30))
        solved, spent = (runs < cap * mean).sum(0), np.minimum(runs, cap * mean).sum(0)
        row = {"n": n, "instance": np.arange(30), "solved": solved, "median": np.median(runs, 0)}
        row |= {"cost": spent / solved.clip(1), "method": method, "stage": "race"}
        rows.append(pd.DataFrame(row))
    return Race(pd.concat(rows), ["rival", BASELINE])


@pytest.mark.parametrize(("factor", "cap"), [(1, np.inf), (1, 0.2), (2, 6)])
def test_the_interval_covers_the_true_ratio_19_times_in_20(factor, cap):
    rng = np.random.default_rng(0)
    assert 182 <= sum(factor in synthetic(rng, factor, cap).ratio for _ in range(200)) <= 198


def test_a_rival_that_seldom_finishes_never_looks_good():
    rng = np.random.default_rng(0)
    assert synthetic(rng, 1000, cap=6).ratio is None
    assert "too few runs finished" in synthetic(rng, 1000, cap=6).sentence
    assert synthetic(rng, 100, cap=6).ratio.at_least
    assert 0.2 in synthetic(rng, 1).exponent


def test_the_best_setting_races_on_other_instances_and_an_edge_is_pointed_out(monkeypatch):
    met, call = {}, Batch.__call__

    def spy(batch, tick):
        met.setdefault(batch.runs, set()).add(tuple(each.data.tobytes() for each in batch.problems))
        return call(batch, tick)

    monkeypatch.setattr(Batch, "__call__", spy)
    result = race(rrr_step, {"beta": np.array([0.001, 0.4])}, lengths=[25], **SMALL)
    (tuning,), (deciding,) = met[1], met[4]
    assert not set(tuning) & set(deciding)
    assert result.table.setting.tolist() == ["beta=0.4"] * 2
    assert result.notes == ["For rrr_step, the best beta lies at the edge of its grid at N = 25."]
    assert result.exponent is None


@pytest.mark.parametrize(
    "options",
    [
        {"noisy": True, "baseline": "soft"},
        {"family": "hadamard", "lengths": [7, 11]},
        {"family": "hadamard", "lengths": [7, 11], "noisy": True},
        {"family": "hadamard", "lengths": [13, 17]},
        {"family": "sparse", "mu": 0.5},
        {"family": "hardness", "hardness": 0.56, "lengths": [24, 26]},
        {"problems": [exact((4, 4)), exact(12), exact(12, 1)], "lengths": None},
    ],
    ids=str,
)
def test_each_family_gives_a_ratio_exponents_a_table_and_a_figure(options):
    result = race(rrr_step, BETA, **SMALL | {"lengths": [16, 19]} | options)
    assert result.ratio.low < result.ratio.value < result.ratio.high
    assert (result.table.solved + result.table.cut_off).tolist() == [16] * 4
    assert repr(result.exponent) in repr(result)
    assert all(axes.has_data() for axes in result.plot().axes)


def test_a_family_is_what_it_says():
    def drawn(*family):
        ((_, problems),) = families.from_family(*family, [61], 3, br._running.Run())
        return problems

    hardness = [br.hardness(each) for each in drawn("hardness", 0.7, False)]
    assert hardness == pytest.approx([0.7] * 3, abs=0.005)
    assert {each.lags.sum() for each in drawn("sparse", 1.5, False)} == {(61 - 2 * 10) ** 2}
    assert {each.kind for each in drawn("average", 1, True)} == {"noisy"}


@pytest.mark.parametrize(
    ("step", "message"),
    [
        (lambda x, a, b, beta: 1 / 0, "your step with beta=0.4 raised ZeroDivisionError"),
        (lambda x, a, b: x, "unexpected keyword argument 'beta'"),
        (lambda x, a, b, beta: None, "x's shape (4, 25), not NoneType"),
        (lambda x, a, b, beta: x[0], "x's shape (4, 25), not (25,)"),
        (lambda x, a, b, beta: a(x[0]), "project_a takes all the walkers"),
        (lambda x, a, b, beta: a(x) * 1j, "must return real numbers"),
        (lambda x, a, b, beta: np.log(a(x)), "returned NaN"),
        (lambda x, a, b, beta: x + 0 * a(x), "never moves"),
        (lambda x, a, b, beta: x + beta, "never calls project_a"),
    ],
)
def test_a_faulty_step_is_named_with_its_fault(step, message):
    with pytest.raises(ValueError, match=re.escape(message)):
        race(step, BETA, lengths=[25], **SMALL)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"family": "typical"}, "family must be one of"),
        ({"family": "hadamard", "lengths": [31, 41]}, "must all be"),
        ({"family": "hadamard", "lengths": [31, 51]}, "no Hadamard construction for N = 51"),
        ({"hardness": 0.7}, "go together"),
        ({"problems": [exact(9)], "noisy": True}, "not both"),
        ({"problems": [[3, -1, -1]]}, "expected an ExactProblem"),
        ({"lengths": []}, "at least one length"),
        ({"settings": {"beta": []}}, "no values"),
        ({"settings": {"other": BETA}}, "no step of that name"),
        ({"baseline": "hio"}, "baseline must be"),
    ],
)
def test_bad_arguments_are_refused(options, message):
    with pytest.raises(ValueError, match=message):
        race(rrr_step, **SMALL | {"settings": BETA} | options)


@pytest.mark.parametrize("cause", ["Ctrl-C", "The time limit"])
def test_a_race_that_is_stopped_keeps_its_finished_lengths(cause, monkeypatch):
    def step(x, project_a, project_b, beta):
        if x.shape[1] > 100:
            if cause == "Ctrl-C":
                raise KeyboardInterrupt
            monkeypatch.setattr(time, "time", lambda: 4e9)
        return rrr_step(x, project_a, project_b, beta)

    result = race(step, BETA, lengths=[19, 101], time_limit=1000, **SMALL)
    assert result.ratio == race(step, BETA, lengths=[19], **SMALL).ratio
    assert result.notes[0].startswith(cause)
    assert result.table.query("n == 101").cut_off.sum() == 4 * (cause != "Ctrl-C")


def test_a_race_with_no_time_is_empty():
    result = race(rrr_step, BETA, time_limit=0, **SMALL)
    assert (result.ratio, result.exponent, len(result.table)) == (None, None, 0)
    assert "too few runs finished" in repr(result)
    assert result.plot().axes


def test_a_script_without_a_guard_gets_the_same_result_from_workers(tmp_path):
    (script := tmp_path / "idea.py").write_text(
        "from bitretrieval.racing import race\n"
        "step = lambda x, a, b, beta: x + beta * (a(2 * b(x) - x) - b(x))\n"
        "for workers in 1, 2:\n"
        f"    print(race(step, {BETA}, lengths=[19, 23], **{SMALL} | dict(workers=workers)).ratio)"
    )
    alone, shared = subprocess.check_output([sys.executable, script], text=True).splitlines()
    assert alone == shared != "None"


def test_a_cluster_gives_the_same_result():
    distributed = pytest.importorskip("distributed")
    options = {"n_workers": 1, "processes": False, "dashboard_address": None, "protocol": "inproc"}
    with distributed.LocalCluster(**options) as cluster:
        there = race(rrr_step, BETA, lengths=[19], scheduler=cluster.scheduler_address, **SMALL)
    assert there.ratio == race(rrr_step, BETA, lengths=[19], **SMALL).ratio


def test_the_manuals_example_runs(tmp_path, monkeypatch, capsys):
    page = (Path(__file__).parents[1] / "book/reference/racing.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(br._running, "usable_cores", lambda: 1)
    exec("".join(re.findall(r"```python\n(.*?)```", page, re.S)), {})
    assert "Against tuned RRR, momentum" in capsys.readouterr().out
    assert (tmp_path / "race.pdf").stat().st_size > 1000
