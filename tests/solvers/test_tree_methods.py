"""`linear` and `branch-and-bound` against exhaustive search, on soluble and insoluble data."""

import contextlib
import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval._running import Run
from bitretrieval.instances import fixed_precision_problem, flat_lags, noisy_problem
from bitretrieval.sequences import mirror
from bitretrieval.solvers.branch_and_bound import walk
from bitretrieval.solvers.linear import Split, System, misses_cube, sign_solutions
from bitretrieval.solvers.relaxation import Relaxation

METHODS = ["linear", "branch-and-bound"]
seeds = st.integers(0, 2**32)


def every_problem(kind, n):
    """All the data of one length that pass the checks, whether or not a sequence fits them."""
    noise = 2 if kind is br.NoisyProblem else 0
    k = np.arange(n)
    for half in itertools.product(range(n + noise, -n - noise - 1, -4), repeat=n // 2):
        lags = np.array([n, *half])[np.minimum(k, n - k)]
        if np.fft.rfft(lags).real.min() > -noise * n - 1e-9:  # A refusal is slow: it seeks a hint.
            with contextlib.suppress(ValueError):
                yield kind(lags)


def agreed_status(problem, method):
    result, solutions = br.solve(problem, method), br.all_solutions(problem)
    assert result.status == ("solved" if solutions else "infeasible")
    if solutions:
        assert br.canonical(result.signs).tolist() in [s.tolist() for s in solutions]
    return result.status


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize(("kind", "longest"), [(br.ExactProblem, 10), (br.NoisyProblem, 7)])
def test_every_small_problem(method, kind, longest):
    problems = (p for n in range(1, longest + 1) for p in every_problem(kind, n))
    assert {agreed_status(problem, method) for problem in problems} == {"solved", "infeasible"}


@pytest.mark.parametrize("method", METHODS)
@settings(max_examples=12)
@given(st.integers(8, 14), st.floats(0.01, 0.5), seeds)
def test_planted_problems(method, n, eta, seed):
    s = br.random_signs(n, seed=seed)
    exact = br.ExactProblem(br.autocorrelation(s))
    for problem in (exact, noisy_problem(s, seed), fixed_precision_problem(s, eta, seed)):
        assert agreed_status(problem, method) == "solved"


@pytest.mark.parametrize("method", METHODS)
def test_fixed_precision_data_that_no_sequence_produced(method):
    rng, statuses = np.random.default_rng(0), set()
    for n in range(1, 10):
        for eta in (0.1, 0.4, 0.8):
            power = rng.exponential(size=n)
            power += mirror(power)
            statuses.add(agreed_status(br.FixedPrecisionProblem(power / power.mean(), eta), method))
    assert statuses == {"solved", "infeasible"}


@pytest.mark.parametrize("method", METHODS)
def test_there_is_no_cyclic_16_6_2_difference_set(method):
    assert br.solve(br.ExactProblem([16] + [0] * 15), method).status == "infeasible"


@pytest.mark.parametrize(
    ("method", "cap"), [("linear", "max_guesses"), ("branch-and-bound", "max_nodes")]
)
def test_limits(method, cap):
    problem = br.ExactProblem(flat_lags(199))
    assert br.solve(problem, method, time_limit=0).status == "gave_up"
    assert br.solve(problem, method, time_limit=0.05).status == "gave_up"
    capped = br.solve(problem, method, **{cap: 7})
    assert (capped.status, capped.work, cap in capped.message) == ("gave_up", 7, True)
    with pytest.raises(ValueError, match=cap):
        br.solve(problem, method, **{cap: -1})
    with pytest.raises(ValueError, match=r"needs N ≤"):
        br.solve(br.ExactProblem(flat_lags(1019)), method)


@given(st.integers(1, 80), seeds)
def test_the_guess_leaves_enough_linear_equations_and_they_are_true(n, seed):
    split, s = Split(n), br.random_signs(n, seed=seed)
    assert len(split.guessed) == (2 * n // 3 if n % 3 == 0 else np.ceil(3 * n / 4))
    assert len(split.linear_lags) >= len(split.unknown)
    system = split.system(s, br.autocorrelation(s), br.autocorrelation(s))
    assert np.array_equal(system.matrix @ s[split.unknown], system.low)


@given(st.integers(1, 6), st.integers(1, 6), st.sampled_from([0, 2]), st.booleans(), seeds)
def test_a_system_loses_no_solution_even_if_singular(rows, columns, slack, planted, seed):
    rng = np.random.default_rng(seed)
    matrix = 2 * rng.integers(-1, 2, (rows, columns))
    centre = matrix @ rng.choice([-1, 1] if planted else [-2, -1, 0, 1], columns)
    corners = itertools.product((-1, 1), repeat=columns)
    expected = [list(x) for x in corners if (np.abs(matrix @ x - centre) <= slack).all()]
    system = System(matrix, centre - slack, centre + slack)
    assert sorted(sign_solutions(system, Run())) == expected


def test_linear_programming_sees_what_no_single_row_does():
    sum_and_difference, high = np.array([[2, 2], [2, -2]]), np.array([4, 4])
    assert misses_cube(System(sum_and_difference, np.array([3, 2]), high))
    assert not misses_cube(System(sum_and_difference, np.array([2, 2]), high))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", [*METHODS, "exhaustive"])
@pytest.mark.parametrize("eta", [1e18, 1e308])
def test_a_vast_eta_admits_anything_without_a_warning(method, eta):
    assert br.solve(br.FixedPrecisionProblem(np.ones(12), eta), method).status == "solved"


def test_the_walk_shows_both_children_of_each_live_facet_and_none_of_a_pruned_one():
    facets = list(walk(Relaxation.of(br.ExactProblem(flat_lags(11)))))
    parents = [tuple(facet.signs) for facet in facets if facet.alive and facet.depth < 11]
    expected = [(1,), *((*parent, sign) for parent in parents for sign in (1, -1))]
    assert sorted(tuple(facet.signs) for facet in facets) == sorted(expected)
    assert not all(facet.alive for facet in facets)
