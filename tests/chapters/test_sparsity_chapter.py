import itertools
import math
from collections import Counter

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.colors import to_hex

import bitretrieval as br
from bitretrieval.chapters import sparsity
from bitretrieval.page.style import MEASURED
from bitretrieval.solvers.backtrack import Tree, walk

CLAIMS = {claim.id: claim for claim in [sparsity.backtracking.S1, sparsity.rrr_cost.S2]}


def made_up_runs(per_mu, power, cap=math.inf):
    mu, n = np.repeat([[m, n] for m in (2, 4, 6, 8) for n in (100, 300, 1000)], 20, axis=0).T
    needed = per_mu**mu * n**power * np.random.default_rng(0).lognormal(0, 1, len(n))
    columns = {"iterations": np.minimum(needed, cap), "solved": needed <= cap}
    return pd.DataFrame({"mu": mu, "n": n} | columns)


@given(st.integers(5, 200), st.floats(0.1, 8), st.integers(1, 5))
def test_the_model_is_the_formula_of_the_paper(n, mu, k):
    expected = math.comb(n - 1, k - 1) * (1 - math.exp(-mu)) ** math.comb(k, 2)
    assert np.exp(sparsity.tree_width.model_log_width(n, mu, np.array(k))) == pytest.approx(
        expected
    )


@pytest.mark.parametrize("mu", [3, 4])
def test_the_widest_level_solves_the_equation_with_its_second_logarithm(mu):
    k = sparsity.tree_width.model_widest(10**5, mu)
    assert k == pytest.approx(math.exp(mu) * math.log(10**5 / k), rel=0.04)


def test_random_descents_estimate_the_exact_widths():
    (problem,) = sparsity.differences.sparse_problems(60, 1.0, 1)
    tree = Tree(problem, look_ahead=False)
    list(walk(tree))
    widest = tree.nodes.argmax()
    sampled = np.exp(sparsity.tree_width.sampled_log_width(problem, descents=2000))
    assert widest >= 4
    assert sampled[:widest] == pytest.approx(tree.nodes[1 : widest + 1], rel=0.15)


@given(st.integers(100, 2000), st.floats(0.5, 8))
def test_instances_have_the_multiplicity_asked_for(n, mu):
    (problem,) = sparsity.differences.sparse_problems(n, mu, 1)
    one_point_more = 2 * math.sqrt(mu / n)
    assert abs(sparsity.difference_counts(problem)[1:].mean() - mu) <= 0.6 * one_point_more


def test_the_fits_see_through_cut_off_runs():
    table = made_up_runs(per_mu=5, power=0.5, cap=1e7)
    assert 0.2 < table[table.mu == 8].solved.mean() < 0.8
    for power in sparsity.rrr_cost.power_of_length(table).values():
        assert power.value == pytest.approx(0.5, abs=0.3)
    for factor in sparsity.rrr_cost.growth_with_mu(table).values():
        assert factor.value == pytest.approx(25, rel=0.35)


@pytest.mark.parametrize(
    ("per_mu", "power", "verdict"), [(5, 0.2, "agrees"), (5, 2, "differs"), (1.2, 0.2, "differs")]
)
def test_the_verdict_on_figure_3_follows_the_data(per_mu, power, verdict):
    tables = {"figure-3": made_up_runs(per_mu, power), "sparse-small-step": made_up_runs(5, 0)}
    assert CLAIMS["S2"].judge(tables).verdict == verdict


def test_a_point_claims_its_differences_with_both_signs():
    evidence = sparsity.backtracking.elements_claimed()
    assert evidence.actual == 4
    assert evidence.confirms


def test_the_stored_figure_3_has_the_sizes_of_the_paper():
    table = sparsity.rrr_cost.FIGURE_3.stored()
    assert set(table.mu) == {2, 4, 6, 8}
    assert set(table.groupby(["mu", "n"]).size()) == {20}
    assert table.n.max() >= 10 * table.n.min()


def test_the_drawn_tree_has_every_node_of_the_search():
    (problem,) = sparsity.differences.sparse_problems(29, 1, 1, seed=2)
    nodes, _, tree = sparsity.backtracking.backtrack(problem, False, 1000)
    labels = [text.get_text() for text in sparsity.draw_search_tree(problem).axes[1].texts]
    assert len(labels) == nodes
    assert labels[-1] == str(tree.points[-1])


def test_the_drawn_heap_loses_the_differences_of_the_points_placed():
    (problem,) = sparsity.differences.sparse_problems(19, 1, 1, seed=3)
    for node, step in enumerate(sparsity.until_solved(problem)[:5], start=1):
        (squares,) = sparsity.draw_search_tree(problem, node).axes[2].collections
        colours = np.array([to_hex(each).upper() for each in squares.get_facecolors()])
        d = squares.get_offsets()[:, 0]
        pairs = list(itertools.permutations(step.points, 2))
        newest = [pair for pair in pairs if step.points[-1] in pair]
        assert d[colours != "#FFFFFF"].tolist() == sorted((a - b) % 19 for a, b in pairs)
        assert d[colours == MEASURED].tolist() == sorted((a - b) % 19 for a, b in newest)


def test_the_stored_long_runs_bear_out_the_chapter():
    table = sparsity.LONG.stored()
    finished = table[table.n == table.n.max()].groupby("step").solved.mean()
    assert finished.to_dict() == {"0.1": 0, "0.3": 0, "3/√N": 1}
    assert table[table.step == "3/√N"].solved.all()


def test_the_explorer_says_which_searches_were_cut_off():
    def cut_off(n, delta):
        labels = sparsity.draw_tree_beside_rrr(n, delta).axes[1].texts
        return ["cut off at 1,500" in label.get_text() for label in labels]

    assert cut_off(50, 0.06) == [False, False, False]
    assert cut_off(300, 0.1) == [True, True, False]


@pytest.mark.parametrize("size", [3, 5, 10])
def test_the_ring_puzzle_is_solved_by_following_the_places_that_fit(size):
    puzzle, heap = sparsity.RingPuzzle(), sparsity.ring_puzzle.hidden_heap(size, seed=1)
    distances = np.repeat(np.arange(16), heap)
    problem = br.DistanceProblem(distances, circle=31)
    points = problem.points(br.solve(problem, "backtrack").signs)

    def title(points):
        signs = np.where(np.isin(np.arange(31), points), -1, 1)
        return puzzle(signs, size, seed=1).axes[0].get_title()

    for count in range(size):
        placed = np.array(points[:count], dtype=int)
        fitting = sparsity.ring_puzzle.places_that_fit(placed, heap)
        assert set(points[count:]) <= set(fitting)
        for place in set(range(31)) - set(placed):
            pairs = itertools.combinations([*placed, place], 2)
            needed = Counter(min((a - b) % 31, (b - a) % 31) for a, b in pairs)
            assert (place in fitting) == (needed <= Counter(distances))
    assert title([]) == f"0 of {size} towns. Places that fit: 31"
    assert title(points).startswith("Solved")
    assert "lacks" in title(range(31))
