"""The method that chooses among the others."""

import itertools

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval import _optional as optional
from bitretrieval import instances
from bitretrieval._running import Run
from bitretrieval.solvers import METHODS, algebraic, auto, backtrack, rules


def exact(signs):
    return br.ExactProblem(br.autocorrelation(signs))


def solve(problem, **settings):
    return br.solve(problem, "auto", **{"time_limit": None} | settings)


def valid_problems(kind, n):
    """All valid lags of one length, whether or not they have a solution."""
    shift = 2 if kind is br.NoisyProblem else 0
    for half in itertools.product(range(n + shift, -n - shift - 1, -4), repeat=n // 2):
        try:
            yield kind([n, *half, *half[: (n - 1) // 2][::-1]])
        except ValueError:
            continue


def agrees_with_brute_force(problem):
    sequences = itertools.product((1, -1), repeat=problem.length)
    expected = "solved" if any(map(problem.accepts, sequences)) else "infeasible"
    return solve(problem).status == expected


@pytest.mark.parametrize(
    ("kind", "n"),
    [(br.ExactProblem, n) for n in range(1, 9)] + [(br.NoisyProblem, n) for n in range(2, 7)],
)
def test_it_settles_every_small_instance(kind, n):
    problems = list(valid_problems(kind, n))
    assert problems
    assert all(map(agrees_with_brute_force, problems))


@pytest.mark.parametrize("seed", range(12))
def test_it_settles_small_spectra_whose_errors_may_exceed_eta(seed):
    power = instances.fixed_precision_problem(br.random_signs(9, seed=seed), 0.2, seed).power
    assert agrees_with_brute_force(br.FixedPrecisionProblem(power.clip(0), 0.17))


@pytest.mark.parametrize(
    ("problem", "method"),
    [
        (exact(instances.symmetric(401, 0)), "parity"),
        (exact(instances.sparse(10_000, 0.3, 0)), "backtrack"),
        (exact(instances.sparse(1000, 2, 0)), "rrr"),
        (exact(instances.hadamard(127)), "multiplier"),
        (exact(br.random_signs(60, seed=0)), "rrr"),
        (instances.noisy_problem(br.legendre(43), 0), "tabu"),
        (instances.fixed_precision_problem(br.random_signs(60, seed=0), 0.05, 0), "rrr"),
    ],
    ids=repr,
)
def test_the_result_names_the_method_that_finished(problem, method):
    result = solve(problem)
    assert (result.status, result.method, result.unit) == ("solved", method, METHODS[method].UNIT)
    assert result.message.startswith(f"Solved by {method} in {result.work:,} {result.unit}")


@pytest.mark.parametrize(
    "lags",
    [
        [16] + [0] * 15,  # A circulant Hadamard matrix.
        [43] + [43 - 4 * 6] * 42,  # A projective plane of order 6.
    ],
    ids=len,
)
def test_it_proves_that_famous_designs_do_not_exist(lags):
    result = solve(br.ExactProblem(lags))
    assert result.status == "infeasible"
    assert f"as {result.method} proved" in result.message


def test_another_method_gives_the_proof_when_a_library_is_missing(monkeypatch):
    def missing():
        raise optional.MissingLibraryError

    monkeypatch.setattr(algebraic, "require_flint", missing)
    monkeypatch.setattr(algebraic, "estimated_seconds", lambda _: 0)
    monkeypatch.setattr(backtrack, "estimated_seconds", lambda _: 1e-6)
    result = solve(br.ExactProblem([43] + [19] * 42))
    assert (result.status, result.method) == ("infeasible", "backtrack")
    assert "algebraic" not in result.message


def test_one_seed_gives_one_answer_whatever_the_threads_and_the_limit():
    problem = exact(instances.average_case(76, 0, pool=11))
    first, second = solve(problem, workers=1), solve(problem, workers=2, time_limit=1e6)
    assert np.array_equal(first.signs, second.signs)
    assert first.work == second.work
    assert not np.array_equal(first.signs, solve(problem, seed=1).signs)


def test_giving_up_lists_what_was_tried(monkeypatch):
    turns = auto.turns
    monkeypatch.setattr(auto, "turns", lambda *given: itertools.islice(turns(*given), 3))
    result = solve(exact(br.random_signs(307, seed=0)))
    assert (result.status, result.method, result.work, result.unit) == (
        "gave_up",
        "auto",
        3,
        "turns",
    )
    assert "It tried parity (154 parities), rrr (" in result.message
    assert '"auto"' not in result.message
    assert (
        "left out exhaustive (needs N ≤ 40), algebraic (estimated at over a day)" in result.message
    )


def test_giving_up_names_what_a_method_lacked(monkeypatch):
    def missing():
        raise optional.MissingLibraryError

    monkeypatch.setattr(algebraic, "require_flint", missing)
    order = [auto.Turn("algebraic", {}), auto.Turn("rrr", {"max_iterations": 1})]
    signs = br.random_signs(307, seed=0)
    monkeypatch.setattr(auto, "turns", lambda _, __, forms: (t for t in order if t.method in forms))
    assert "algebraic (needs python-flint)" in solve(exact(signs)).message
    assert "algebraic (needs exact data)" in solve(instances.noisy_problem(signs, 0)).message


def test_it_starts_nothing_after_the_deadline():
    result = solve(exact(br.legendre(13)), time_limit=0)
    assert (result.status, result.work) == ("gave_up", 0)


def test_a_turn_has_its_own_random_numbers_and_never_outlasts_its_run():
    run = Run(time_limit=1000)
    draws = {each.generator().random() for each in (run, run.turn(0, 1), run.turn(1, 1))}
    assert len(draws) == 3
    assert run.turn(0, 0).expired
    assert run.turn(0, 1e9).remaining <= 1000


@pytest.mark.parametrize(
    ("problem", "largest"),
    [
        (exact(instances.average_case(80, 0, pool=11)), "soft"),
        (instances.noisy_problem(instances.average_case(80, 0, pool=11), 0), "plain"),
        (br.NoisyProblem(instances.flat_lags(53)), "tabu"),
        (exact(instances.sparse(4000, 2, 0)), "small step"),
        (exact(br.legendre(127)), "multiplier"),
    ],
    ids=repr,
)
def test_the_rules_give_most_time_to_the_winner_of_each_race(problem, largest):
    shares = rules.shares(rules.Traits.of(problem))
    assert max(shares, key=shares.get) == largest


def test_a_precise_spectrum_opens_the_methods_for_exact_data():
    problem = instances.fixed_precision_problem(instances.symmetric(401, 0), 0.01, 0)
    assert solve(problem).method == "parity"


def test_no_solution_of_the_rounded_lags_proves_nothing_while_other_lags_fit(monkeypatch):
    monkeypatch.setattr(rules, "FIRST_TRIES", [(lambda _: True, "backtrack", lambda _: {})])
    impossible = br.ExactProblem([16] + [0] * 15)
    loose, tight = (br.FixedPrecisionProblem(impossible.power, eta) for eta in (1.2, 0.01))
    assert np.array_equal(loose.rounded.lags, impossible.lags)
    result = solve(loose)
    assert loose.accepts(result.signs)
    assert "backtrack" in result.message
    assert solve(tight).status == "infeasible"
