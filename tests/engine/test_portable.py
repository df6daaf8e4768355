"""The plain NumPy forms, against the compiled ones and brute force."""

import itertools
import os
import subprocess
import sys
from unittest import mock

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bitretrieval as br
from bitretrieval._running import Run
from bitretrieval.chapters.convex.width import grow
from bitretrieval.engine import runner, separation
from bitretrieval.engine.portable import enumeration, rrr, tabu
from bitretrieval.engine.portable import separation as plain_separation
from bitretrieval.instances import fixed_precision_problem, flat_lags, noisy_problem, sparse
from bitretrieval.projections import SHARP, Magnitudes, rrr_trajectory
from bitretrieval.solvers import METHODS, exhaustive
from bitretrieval.solvers.relaxation import Relaxation
from bitretrieval.solvers.rrr import SOFT, SOFT_BETA

seeds = st.integers(0, 2**32)


def without_numba():
    return mock.patch("bitretrieval.engine.can_compile", return_value=False)


def three_kinds(n, seed):
    s = br.random_signs(n, seed=seed)
    exact = br.ExactProblem(br.autocorrelation(s))
    return [exact, noisy_problem(s, seed), fixed_precision_problem(s, 0.2, seed)]


@given(st.integers(1, 140), st.sampled_from([1, 50]), st.sampled_from([SHARP, SOFT]), seeds)
def test_both_transforms_give_the_projection(n, rows, softness, seed):
    torus = Magnitudes.of(three_kinds(n, seed)[0])
    x = np.random.default_rng(seed).normal(size=(rows, n))
    project = rrr.onto_tori((n,), np.tile(torus.outer, (rows, 1)), softness)
    assert np.allclose(project(x), softness.magnitudes(x, torus))


@settings(max_examples=20)
@given(st.integers(1, 20), seeds, st.integers(0, 70))
def test_a_trial_ends_where_the_plain_map_first_solves(n, seed, cap):
    problems, run = three_kinds(n, seed)[1:], Run(seed)  # No radius is zero, so there are no ties.
    with without_numba():
        iterations, solved, signs = runner.run_trials(problems, 3, 0.3, cap, run)
    for which, problem in enumerate(problems):
        for trial, start in enumerate(run.generator(which).uniform(-1, 1, (3, n))):
            expected = rrr_trajectory(problem, start, 0.3, cap).solved_at
            assert iterations[which, trial] == (cap if expected is None else expected)
            assert solved[which, trial] == (expected is not None)
            assert solved[which, trial] == problem.accepts(signs[which, trial])


@pytest.mark.parametrize("problem", [br.ExactProblem(flat_lags(19)), *three_kinds(24, 1)], ids=repr)
def test_run_times_are_those_of_the_compiled_engine(problem):
    """The plain engine is the map in double precision, so single precision changes no cost."""
    with without_numba():
        plain = runner.run_trials([problem], 1500, 0.3, 1000, Run(1))[0][0]
    compiled = runner.run_trials([problem], 6000, 0.3, 1000, Run(2))[0][0]
    assert stats.mannwhitneyu(plain, compiled).pvalue > 1e-3
    assert plain.mean() == pytest.approx(compiled.mean(), abs=4 * stats.sem(plain))


@pytest.mark.parametrize(("beta", "softness"), [(0.3, SHARP), (SOFT_BETA, SOFT)])
def test_rounds_solve_every_kind_and_keep_their_budget(beta, softness, portable):
    for problem in (p for n in (1, 2, 3, 12, 31) for p in three_kinds(n, n)):
        assert problem.accepts(runner.run_rounds(problem, beta, 10**6, Run(), softness)[0])
    for limit in (0, 1, 12_345):
        hopeless = br.ExactProblem(flat_lags(103))
        assert runner.run_rounds(hopeless, beta, limit, Run(), softness) == (None, limit)
    assert runner.run_rounds(hopeless, beta, 10**9, Run(time_limit=0), softness) == (None, 0)


def test_a_long_sparse_instance_is_solved(portable):
    problem = br.ExactProblem(br.autocorrelation(sparse(10_000, 0.3, 0)))
    assert problem.accepts(runner.run_rounds(problem, 0.3, 10**4, Run(), SHARP)[0])


@pytest.mark.parametrize("n", range(1, 12))
def test_necklaces_are_the_least_rotations_in_order(n, monkeypatch):
    monkeypatch.setattr(enumeration, "_BATCH", 8)
    words = ("".join(bits) for bits in itertools.product("01", repeat=n))
    expected = [int(w, 2) for w in words if all(w <= w[k:] + w[:k] for k in range(n))]
    assert np.concatenate(list(enumeration.necklaces(n))).tolist() == expected


@pytest.mark.parametrize("n", [*range(1, 14), 21])
def test_enumeration_agrees_with_the_compiled_one(n):
    def everything():
        problems = [*three_kinds(n, n), br.ExactProblem([16] + [0] * 15)]
        results = [br.solve(problem, "exhaustive") for problem in problems]
        lists = [np.array(exhaustive.solutions(problem)).tolist() for problem in problems]
        census = [counts.tolist() for counts in vars(exhaustive.census(n)).values()]
        return [(r.status, r.work, str(r.signs)) for r in results], lists, census

    with without_numba():
        plain = everything()
    assert plain == everything()


@pytest.mark.parametrize("problem", [br.ExactProblem(flat_lags(11)), *three_kinds(10, 0)], ids=repr)
def test_the_tree_of_facets_agrees_with_the_compiled_one(problem):
    plain, compiled = Relaxation.of(problem), Relaxation.of(problem)
    plain._decide, compiled._decide = plain_separation.decide, separation.decide
    assert np.array_equal(grow(plain).width, grow(compiled).width)


def test_a_plain_proof_separates_the_facet_from_the_filled_torus():
    relaxation = Relaxation.of(br.ExactProblem(flat_lags(23)))
    relaxation._decide = plain_separation.decide
    facet = relaxation.facet(np.ones(12, dtype=np.int64))
    g = relaxation.normal(facet)
    radii = np.sqrt(br.ExactProblem(flat_lags(23)).power)
    assert g[:12].sum() - abs(g[12:]).sum() > radii @ abs(np.fft.fft(g, norm="ortho"))


@given(st.integers(2, 30), seeds, st.booleans())
def test_a_plain_tabu_step_prices_every_flip_and_takes_the_cheapest(n, seed, noisy):
    problem = three_kinds(n, seed)[noisy]
    walkers = tabu.Walkers(problem.lags, -1, 3, 2, np.random.default_rng(seed))
    flips, before = 1 - 2 * np.eye(n, dtype=int), walkers.signs.copy()
    errors = [
        [((br.autocorrelation(t) - problem.lags) ** 2).sum() for t in s * flips] for s in before
    ]
    assert np.array_equal(tabu.errors_after_each_flip(before, problem.lags), errors)
    walkers.advance(1)
    assert np.array_equal(walkers.excess - 1, np.min(errors, axis=1))
    first, before = walkers.signs != before, walkers.signs.copy()
    walkers.advance(1)
    assert not (first & (walkers.signs != before)).any()


BARE = """
import sys, threading, subprocess
sys.modules.update(dict.fromkeys(sys.argv[1:]))
threading.Thread.start = subprocess.Popen.__init__ = None
import bitretrieval as br
from bitretrieval import _running as running, cli, sequences
from bitretrieval.solvers import METHODS, exhaustive
running._QUIET_SECONDS = 0
problem = br.ExactProblem(br.autocorrelation(br.legendre(13)))
for method in METHODS:
    try:
        print(method, br.solve(problem, method, progress="tqdm" in sys.argv).status)
    except ImportError as error:
        print(method, "python-flint" in str(error) and "missing")
assert br.rrr_trials(problem, 5).solved.all() and br.solve(problem, soft=True).status == "solved"
assert exhaustive.census(12).sequences.sum() == 2**12
assert sequences.ring_product([1, 2], [3, 4]).tolist() == [11, 10]
sys.exit(cli.main(["solve", "-", "--method", "algebraic"]))
"""


@pytest.mark.parametrize("hidden", [["numba", "llvmlite", "flint", "tqdm"], []], ids=str)
def test_every_method_without_compiled_libraries_threads_or_processes(hidden):
    done = subprocess.run(
        [sys.executable, "-c", BARE, *hidden],
        input="7 -1 -1 -1",
        env=os.environ | {"NUMBA_DISABLE_JIT": "1"},
        capture_output=True,
        text=True,
    )
    expected = dict.fromkeys(METHODS, "solved")
    expected |= dict.fromkeys(["algebraic"] if hidden else [], "missing")
    assert expected.items() <= {tuple(line.split()) for line in done.stdout.splitlines()}, (
        done.stderr
    )
    assert done.stderr.count("slower engine") == 1
    assert "Traceback" not in done.stderr
    assert (done.returncode, "python-flint" in done.stderr) == ((2, True) if hidden else (0, False))
