import contextlib
import itertools
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances
from bitretrieval.chapters.sparsity import one_search
from bitretrieval.solvers import backtrack


def exact(signs):
    return br.ExactProblem(br.autocorrelation(signs))


def from_points(points, n):
    return [-1 if k in points else 1 for k in range(n)]


def differences(points, n):
    return Counter((p - q) % n for p, q in itertools.permutations(points, 2))


def valid_problems(n):
    """Every symmetric list of lags that passes the simple tests, soluble or not."""
    for half in itertools.product(range(n, -n - 1, -4), repeat=n // 2):
        total = n + 2 * sum(half) - (half[-1] if n % 2 == 0 else 0)
        if total >= 0 and round(total**0.5) ** 2 == total:
            lags = [n, *half, *half[: (n - 1) // 2][::-1]]
            if np.fft.rfft(lags).real.min() > -1e-9:  # A refusal is slow, as it looks for a hint.
                with contextlib.suppress(ValueError):
                    yield br.ExactProblem(lags)


def paper_search(points, n):
    """The paper's words, one proposal at a time. Returns nodes by depth and proposals."""
    nodes, proposals = Counter(), 0

    def extend(chosen, unclaimed):
        nonlocal proposals
        nodes[len(chosen)] += 1
        if len(chosen) == len(points):
            return True
        for point in sorted(g for g in unclaimed if g > chosen[-1]):
            proposals += 1
            claim = Counter(sign * (point - old) % n for old in chosen for sign in (1, -1))
            if claim <= unclaimed and extend([*chosen, point], unclaimed - claim):
                return True
        return False

    extend([0], differences(points, n))
    return [nodes[k] for k in range(len(points) + 1)], proposals


@pytest.mark.parametrize("n", range(1, 13))
def test_agrees_with_brute_force_on_all_data(n):
    signs = np.array(list(itertools.product((1, -1), repeat=n)))
    lags = np.stack([(signs * np.roll(signs, k, axis=1)).sum(axis=1) for k in range(n)], axis=1)
    soluble, solved = set(map(tuple, lags)), set()
    for problem in valid_problems(n):
        expected = "solved" if tuple(problem.lags) in soluble else "infeasible"
        for look_ahead in (True, False):
            assert br.solve(problem, "backtrack", look_ahead=look_ahead).status == expected
        solved.add(tuple(problem.lags))
    assert soluble <= solved


@pytest.mark.parametrize("look_ahead", [True, False])
def test_there_is_no_cyclic_16_6_2_difference_set(look_ahead):
    result = br.solve(br.ExactProblem([16] + [0] * 15), "backtrack", look_ahead=look_ahead)
    assert result.status == "infeasible"


@pytest.mark.parametrize("look_ahead", [True, False])
def test_the_whole_tree_holds_both_all_interval_tetrachords(look_ahead):
    tree = backtrack.Tree(exact(from_points({0, 1, 4, 6}, 12)), look_ahead)
    found = {tuple(br.canonical(s)) for s in backtrack.walk(tree) if s is not None}
    assert found == {tuple(br.canonical(from_points(d, 12))) for d in ({0, 1, 4, 6}, {0, 1, 3, 7})}


def test_difference_counts_are_the_papers_example():
    # {0, 1, 2} mod 5 is the majority sign, so the counts are those of its complement {3, 4}.
    assert backtrack.difference_counts(exact(from_points({0, 1, 2}, 5))).tolist() == [2, 1, 0, 0, 1]
    assert backtrack.difference_counts(exact(from_points({0, 1, 2}, 7))).tolist() == [
        *(3, 2, 1, 0, 0, 1, 2)
    ]


@given(
    st.integers(14, 40).flatmap(
        lambda n: st.tuples(st.just(n), st.sets(st.integers(0, n - 1), min_size=1, max_size=7))
    )
)
def test_plain_search_counts_what_the_paper_counts(case):
    n, points = case
    result = br.solve(exact(from_points(points, n)), "backtrack", look_ahead=False)
    nodes, proposals = paper_search(points, n)
    assert result._record.nodes.tolist() == nodes
    assert result._record.proposals == proposals
    assert result.work == sum(nodes)


def test_whole_tree_counts_the_subsets_that_fit():
    n, points = 18, {0, 1, 3, 7, 9, 12}
    tree = backtrack.Tree(exact(from_points(points, n)), look_ahead=False)
    before = tree.unclaimed.copy()
    list(backtrack.walk(tree))
    g = differences(points, n)
    for k in range(1, 7):
        subsets = itertools.combinations(range(1, n), k - 1)
        assert tree.nodes[k] == sum(differences((0, *rest), n) <= g for rest in subsets)
    assert np.array_equal(tree.unclaimed, before)


@given(st.lists(st.sampled_from([-1, 1]), min_size=13, max_size=18))
def test_look_ahead_loses_no_solution(signs):
    assert br.solve(exact(signs), "backtrack").status == "solved"


@pytest.mark.parametrize("seed", range(3))
def test_large_sparse_instances_give_the_planted_sequence(seed):
    signs = instances.sparse(10_000, 0.5, seed)
    result = br.solve(exact(signs), "backtrack", max_nodes=5_000)
    assert np.array_equal(br.canonical(result.signs), br.canonical(signs))


def test_limits_end_in_giving_up(monkeypatch):
    problem = exact(br.random_signs(200, seed=0))
    capped = br.solve(problem, "backtrack", max_nodes=50)
    assert (capped.status, capped.work) == ("gave_up", 50)
    assert br.solve(problem, "backtrack", time_limit=0).status == "gave_up"
    monkeypatch.setattr(backtrack, "_MOST_WAITING", 1000)
    crowded = br.solve(problem, "backtrack")
    assert crowded.status == "gave_up"
    assert "memory" in crowded.message


def test_refusals_name_the_cause():
    signs = instances.sparse(31, 0.5, seed=0)
    for problem in (
        instances.noisy_problem(signs, 0),
        instances.fixed_precision_problem(signs, 0.1, 0),
    ):
        with pytest.raises(ValueError, match=r"exact data"):
            br.solve(problem, "backtrack")
    with pytest.raises(ValueError, match="look_ahead"):
        br.solve(exact(signs), "backtrack", look_ahead="no")
    with pytest.raises(ValueError, match="max_nodes"):
        br.solve(exact(signs), "backtrack", max_nodes=0)


def test_the_recorded_steps_are_the_subsets_that_fit_in_dictionary_order():
    n, points = 13, {0, 1, 4, 6, 8}
    g, steps = (
        differences(points, n),
        list(one_search.steps(exact(from_points(points, n)))),
    )
    subsets = ((0, *rest) for k in range(5) for rest in itertools.combinations(range(1, n), k))
    assert [step.points for step in steps] == sorted(d for d in subsets if differences(d, n) <= g)
    for step in steps:
        left = g - differences(step.points, n)
        assert step.unclaimed.tolist() == [left[k] for k in range(n)]
        assert step.solved == (not left)
