import itertools
import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

import bitretrieval as br
from bitretrieval.chapters import hardness
from bitretrieval.chapters.hardness.drawn_instances import DRAWN
from bitretrieval.projections import rrr_trajectory
from bitretrieval.sequences import spectrum
from bitretrieval.study import statistics
from bitretrieval.study.experiment import Task
from bitretrieval.study.runs import cost

CLAIMS = {
    claim.id: claim
    for claim in [hardness.bounds.H1, hardness.distribution.H2, hardness.rrr_cost.H3]
}
signs = st.lists(st.sampled_from([-1, 1]), min_size=3, max_size=60)


def made_up_costs(growth, volume_power):
    h = np.repeat([0.3, 0.4, 0.5, 0.6, 0.7], 10)
    scatter = np.random.default_rng(0).lognormal(0, 0.3, len(h))
    iterations = 16e3 * growth ** ((h - 0.3) / 0.4) * scatter
    columns = {"target": h, "h": h, "log_volume": volume_power * np.log(h), "n": 101}
    return pd.DataFrame(columns | {"iterations": iterations, "solved": 16})


@given(signs)
def test_no_sequence_breaks_the_bound(s):
    assert br.hardness(s) <= hardness.upper_bound(len(s)) + 1e-12


@given(signs.filter(lambda s: br.hardness(s) > 0))
def test_the_measured_volume_is_the_product_of_the_circles(s):
    m = (len(s) - 1) // 2
    expected = m / 2 * math.log(8 * math.pi**2 * br.hardness(s))
    assert hardness.rrr_cost.torus_log_volume(np.array(s)) == pytest.approx(expected, abs=1e-6)


def test_the_largest_hardness_is_that_of_a_plain_enumeration():
    rows = hardness.bounds.BOUNDS.run(Task({"family": "all", "largest": 9}))
    assert [row["n"] for row in rows] == list(range(3, 10))
    for row in rows:
        largest = max(map(br.hardness, itertools.product((1, -1), repeat=row["n"])))
        assert row["h"] == pytest.approx(largest)


@pytest.mark.parametrize("delta", [0.15, 0.5])
def test_centre_and_spread_match_sequences_drawn_one_by_one(delta):
    h = np.array([br.hardness(br.random_signs(499, delta, seed)) for seed in range(600)])
    assert np.median(h) == pytest.approx(hardness.distribution.typical_hardness(delta), rel=0.02)
    assert np.log(h).std() == pytest.approx(hardness.distribution.log_spread(499, delta), rel=0.1)
    in_bulk = hardness.distribution.sample_hardness(499, delta, 600)
    assert len(in_bulk) == 600
    assert in_bulk.mean() == pytest.approx(h.mean(), rel=0.02)


def test_cut_off_runs_raise_the_cost():
    table = pd.DataFrame({"iterations": [800, 800, 800], "solved": [16, 4, 0]})
    assert cost(table).tolist() == [50, 200, 800]


@pytest.mark.parametrize(
    ("growth", "volume_power", "verdict"),
    [(3.5e4, 25, "agrees"), (1e3, 25, "differs"), (3.5e4, 12.5, "differs")],
)
def test_the_verdict_on_figure_2_follows_the_data(growth, volume_power, verdict):
    tables = {"figure-2": made_up_costs(growth, volume_power)}
    assert CLAIMS["H3"].judge(tables).verdict == verdict


def test_one_sequence_over_the_bound_would_be_noticed():
    table = hardness.bounds.BOUNDS("quick")
    assert CLAIMS["H1"].judge({"hardness-bounds": table}).verdict == "agrees"
    table.loc[table.n == 9, "h"] = 1.12
    assert CLAIMS["H1"].judge({"hardness-bounds": table}).verdict == "differs"


def test_the_volume_goes_as_half_of_m():
    evidence = hardness.rrr_cost.volume_exponent()
    assert evidence.actual == pytest.approx(25)
    assert evidence.confirms


def test_the_stored_figure_2_is_no_smaller_than_the_papers_and_its_runs_finished():
    table = hardness.rrr_cost.FIGURE_2.stored()
    groups = table.groupby("target")
    assert set(table.n) == {101}
    assert list(groups.groups) == [0.3, 0.4, 0.5, 0.6, 0.7]
    assert groups.size().min() >= 10
    assert (groups.solved.sum() >= 0.8 * groups.runs.sum()).all()
    assert (table.h - table.target).abs().max() <= 0.005


def test_easy_instances_cost_the_same_whether_drawn_or_walked_to():
    table = DRAWN.stored()
    drawn = statistics.geometric_mean(cost(table), table.solved > 0)
    walked = hardness.rrr_cost.cost_by_hardness(hardness.rrr_cost.FIGURE_2.stored())[0.3]
    ratio = statistics.ratio(drawn, walked)
    assert 1 / 3 < ratio.low < 1 < ratio.high < 3


def test_an_instance_without_a_solution_is_drawn_as_a_bound():
    table = made_up_costs(3.5e4, 25)
    table.loc[49, "solved"] = 0
    lines = {
        line.get_label(): line
        for line in hardness.rrr_cost.draw_cost_against_hardness(table).axes[0].lines
    }
    assert lines["unsolved: at least"].get_ydata().tolist() == [table.iterations[49]]
    assert len(lines["one instance"].get_ydata()) == 49


@given(st.floats(0, 360), st.floats(0, 360))
def test_the_drawn_torus_turns_the_phases_and_keeps_the_magnitudes(first, second):
    turns = np.exp(1j * np.radians([0, first, second, -second, -first]))
    x = hardness.torus.point_on_torus(first, second)
    np.testing.assert_allclose(spectrum(x), turns * spectrum(hardness.torus.SIGNS), atol=1e-9)


def test_the_drawn_torus_has_five_solutions_and_traps_between_them():
    grid = np.meshgrid(*[np.arange(0, 360, 3)] * 2)
    distance = hardness.torus.distance_to_signs(*grid)
    found = np.rint(hardness.torus.point_on_torus(*grid)[distance < 1e-9])
    assert sorted(found.tolist()) == sorted(
        np.roll(hardness.torus.SIGNS, k).tolist() for k in range(5)
    )
    hollows = distance == ndimage.minimum_filter(distance, 7, mode="wrap")
    assert (distance[hollows] > 0.3).sum() >= 5


def test_a_vanishing_power_is_not_hidden_by_rounding():
    rows = np.array([br.random_signs(60, seed=seed) for seed in range(200)])
    expected = [br.hardness(s) for s in rows]
    assert 0 in expected
    np.testing.assert_allclose(hardness.bounds.hardness_of_rows(rows), expected)


def test_runs_in_a_batch_have_the_gaps_and_lengths_of_single_runs():
    problem = br.ExactProblem(br.autocorrelation(br.legendre(11)))
    starts = np.random.default_rng(0).uniform(-1, 1, (7, 11))
    gaps, lengths = hardness.rrr_cost.gaps_and_lengths(problem, starts)
    runs = [rrr_trajectory(problem, x, 0.3, 2400, linger=40) for x in starts]
    assert lengths.tolist() == [run.solved_at for run in runs]
    for column, run in zip(gaps.T, runs, strict=True):
        assert column[: len(run.gaps)] == pytest.approx(run.gaps, abs=1e-6)


def test_the_readers_instance_is_drawn_where_it_belongs_in_a_rising_cloud():
    drawing, s = hardness.OwnInstance(19), br.legendre(19)
    h, costs = drawing.figure.axes[2].lines[0].get_data()
    assert np.corrcoef(h, np.log(costs))[0, 1] > 0.7
    drawing(s)
    assert drawing.tips.get_ydata() == pytest.approx([1 + 1 / 19] * 9)
    assert drawing.own.get_xdata() == pytest.approx([1 + 1 / 19])
    assert drawing.own.get_ydata()[0] > 100  # The chapter dares the reader to pass this.
    assert drawing(np.ones(19, dtype=int)).axes[1].get_title("left").endswith("h = 0.00")
