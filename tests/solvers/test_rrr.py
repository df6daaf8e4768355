"""`solve` and `rrr_trials`, as a user calls them."""

import itertools
import signal
import subprocess
import sys

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval import _running as running
from bitretrieval.instances import fixed_precision_problem, flat_lags, noisy_problem, sparse

HOPELESS = br.ExactProblem(flat_lags(103))


def exact(s):
    return br.ExactProblem(br.autocorrelation(s))


@pytest.mark.parametrize("n", range(1, 13))
def test_every_small_autocorrelation_is_solved(n):
    for lags in {tuple(br.autocorrelation(s)) for s in itertools.product([-1, 1], repeat=n)}:
        s = br.solve(br.ExactProblem(lags), max_iterations=10**6, workers=1).signs
        assert tuple(s @ np.roll(s, k) for k in range(n)) == lags


def test_uncertain_instances_are_solved_to_length_61():
    negative = 0
    for n in range(1, 62):
        s = br.random_signs(n, seed=n)
        noisy = noisy_problem(s, n)
        negative += noisy.power.min() < 0
        for problem in (noisy, fixed_precision_problem(s, 0.1, n)):
            assert problem.accepts(br.solve(problem, max_iterations=10**8).signs), problem
    assert negative > 20


@pytest.mark.parametrize("s", [np.tile(br.legendre(11), 6), np.ones(50), sparse(10_000, 1, 0)])
def test_zero_magnitudes_and_long_sequences_are_solved(s):
    assert exact(s).accepts(br.solve(exact(s), max_iterations=10**6).signs)


def test_soft_projections_solve_every_kind_of_problem():
    for n in (1, 2, 3, 4, 9, 12, 30, 47):
        s = br.random_signs(n, seed=n)
        for problem in (exact(s), noisy_problem(s, n), fixed_precision_problem(s, 0.1, n)):
            assert problem.accepts(br.solve(problem, soft=True, max_iterations=10**7).signs), (
                problem
            )


def test_the_papers_mean_at_length_43():
    runs = br.rrr_trials(br.ExactProblem(flat_lags(43)), 200)
    assert runs.solved.all()
    assert runs.iterations.mean() == pytest.approx(1.7e5, rel=4 / np.sqrt(200))


def test_one_seed_gives_one_answer_whatever_the_workers():
    problem = exact(br.legendre(43))
    results = [br.solve(problem, seed=5, workers=workers) for workers in (1, 2, 5)]
    assert len({(result.work, *result.signs) for result in results}) == 1
    assert results[0].work != br.solve(problem, seed=6).work
    problems = [exact(br.random_signs(40, seed=seed)) for seed in range(3)]
    one, three = (br.rrr_trials(problems, 30, max_iterations=9999, workers=k) for k in (1, 3))
    assert np.array_equal(one.iterations, three.iterations)
    assert np.array_equal(one.signs, three.signs)


def test_cut_off_trials_hold_what_they_spent():
    problem = exact(br.legendre(23))
    whole, cut = (br.rrr_trials(problem, 100, max_iterations=cap) for cap in (10**5, 1000))
    assert np.array_equal(cut.iterations, np.minimum(whole.iterations, 1000))
    assert np.array_equal(cut.solved, whole.iterations <= 1000)
    assert 10 < cut.solved.sum() < 90
    assert all(map(problem.accepts, cut.signs[cut.solved]))
    assert not cut.signs[~cut.solved].any()
    assert repr(cut).startswith(f"<Trials: {cut.solved.sum()} of 100 solved")


@pytest.mark.parametrize("limit", [0, 1, 17, 12_345, 100_001])
def test_solve_spends_its_iteration_limit_and_no_more(limit):
    result = br.solve(HOPELESS, max_iterations=limit)
    assert (result.status, result.signs, result.work) == ("gave_up", None, limit)


def test_the_time_limit_ends_a_hopeless_search_with_a_forecast():
    result = br.solve(HOPELESS, time_limit=0.2)
    assert result.status == "gave_up"
    assert f"{result.work:,} iterations" in result.message
    assert "far beyond RRR's reach" in result.message
    assert '"auto"' in result.message
    assert not br.rrr_trials(HOPELESS, 100, max_iterations=None, time_limit=0.2).solved.any()


@pytest.mark.parametrize(("n", "mu"), [(2048, 4), (2**15, 1)])
def test_the_default_step_does_not_stall_on_long_sparse_data(n, mu):
    assert br.solve(exact(sparse(n, mu, seed=20)), max_iterations=64_000).status == "solved"


@pytest.mark.parametrize(
    "signs",
    [br.random_signs(41, seed=0), sparse(1024, 2, seed=0), sparse(4096, 0.5, seed=0)],
    ids=len,
)
def test_the_default_step_is_the_papers_wherever_that_works(signs):
    default, papers = br.solve(exact(signs)), br.solve(exact(signs), beta=0.3)
    assert default.work == papers.work
    assert np.array_equal(default.signs, papers.signs)


@pytest.mark.parametrize("limit", [100, 16_100])
def test_both_steps_on_sparse_data_share_the_iteration_limit(limit):
    assert br.solve(exact(sparse(2048, 20, seed=0)), max_iterations=limit).work == limit


def test_an_insoluble_instance_is_never_called_infeasible_without_proof():
    assert br.solve(br.ExactProblem([16] + [0] * 15), max_iterations=10**5).status == "gave_up"


def test_only_long_runs_show_progress(capsys, monkeypatch):
    br.solve(exact(br.legendre(7)), progress=False)
    capsys.readouterr()
    br.solve(HOPELESS, max_iterations=100, progress=True)
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(running, "_QUIET_SECONDS", 0)
    br.solve(HOPELESS, max_iterations=100, progress=True)
    assert "iterations" in capsys.readouterr().err


@pytest.mark.skipif(sys.platform == "win32", reason="sends a POSIX signal")
@pytest.mark.parametrize("call", ["solve(p, time_limit=None", "rrr_trials(p, 999"])
def test_ctrl_c_ends_an_endless_run(call):
    code = (
        "import bitretrieval as br\n"
        "p = br.ExactProblem([103] + [-1] * 102); br.solve(p, max_iterations=1, progress=False)\n"
        f"br._running._QUIET_SECONDS = 0; br.{call}, progress=True)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stderr=subprocess.PIPE) as child:
        try:
            while child.stderr.read(1) not in (b"\r", b""):  # The progress bar has appeared.
                pass
            child.send_signal(signal.SIGINT)
            assert b"KeyboardInterrupt" in child.communicate(timeout=30)[1]
        finally:
            child.kill()


def test_importing_loads_nothing_heavy():
    code = "import sys; from bitretrieval import *; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numba", "matplotlib", "scipy", "pandas", "flint"} & set(loaded)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: br.solve([3, -1, -1]), "ExactProblem"),
        (lambda: br.solve(HOPELESS, "magic"), "unknown method 'magic'"),
        (lambda: br.solve(HOPELESS, gamma=1), "no option 'gamma'; it takes beta"),
        (lambda: br.solve(HOPELESS, beta=2), "beta"),
        (lambda: br.solve(HOPELESS, soft="no"), "soft must be True or False"),
        (lambda: br.solve(HOPELESS, time_limit=float("nan")), "time_limit"),
        (lambda: br.solve(HOPELESS, workers=0), "workers"),
        (lambda: br.solve(HOPELESS, seed=-1), "seed"),
        (lambda: br.rrr_trials(HOPELESS, 0), "trials"),
        (lambda: br.rrr_trials(HOPELESS, 10**12), "split the trials"),
        (lambda: br.rrr_trials([HOPELESS, exact([1])], 1), "one shape"),
    ],
)
def test_bad_arguments_are_named(call, cause):
    with pytest.raises(ValueError, match=cause):
        call()
