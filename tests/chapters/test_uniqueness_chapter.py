"""The estimators that count solutions, on data whose answer is known."""

import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval.chapters.uniqueness import answers, recapture, rivals
from bitretrieval.study.runs import hadamard_problem, orbit_name


@pytest.mark.parametrize(("classes", "catches"), [(4, 30), (60, 100), (500, 120)])
def test_the_interval_covers_a_known_population(classes, catches):
    rng = np.random.default_rng(classes)
    sizes = rng.choice([1, 5, 15], classes)
    draws = rng.choice(classes, (100, catches), p=sizes / sizes.sum())
    estimates = [recapture.population(draw, sizes[draw]) for draw in draws]
    assert sum(sizes.sum() in each for each in estimates) >= (80 if classes == 4 else 89)
    assert np.median([each.value for each in estimates]) == pytest.approx(sizes.sum(), rel=0.08)
    assert np.median([each.high / each.low for each in estimates]) < 3


@given(st.lists(st.integers(0, 9), min_size=1, max_size=30))
def test_a_population_is_at_least_what_was_seen(names):
    found = recapture.population(names, 1)
    assert len(set(names)) <= found.low <= found.value <= found.high
    assert found.at_least == (len(set(names)) == len(names)) == math.isinf(found.high)


def test_unequal_chances_make_the_population_too_low():
    rng = np.random.default_rng(0)
    chances = rng.exponential(size=200)
    assert recapture.population(rng.choice(200, 200, p=chances / chances.sum()), 1).high < 200


@pytest.mark.parametrize("n", [13, 15, 17, 21])
def test_clans_partition_the_solutions(n):
    solutions = br.all_solutions(hadamard_problem(n))
    classes = {frozenset(recapture.decimation_class(signs)) for signs in solutions}
    assert sorted(name for each in classes for name in each) == sorted(map(orbit_name, solutions))
    listed = pd.DataFrame(recapture.measure(0, n, "exhaustive", 0))
    assert recapture.orbits_caught(listed).value == len(solutions)


def test_counting_orbits_straightens_a_series_that_they_bent():
    orbits = {19: 1, 23: 1, 31: 4, 43: 4, 47: 1, 29: 100, 37: 100, 41: 100}
    runs = pd.DataFrame(
        {"n": n, "noisy": n % 4 == 1, "iterations": 2 ** (n / 2) / k, "solved": True}
        | {"orbit": str(run % k)}
        for n, k in orbits.items()
        for run in range(60)
    )
    catches = pd.DataFrame({"n": [29, 37, 41], "method": "exhaustive", "clan": "a", "orbits": 100})
    points = recapture.per_orbit(runs, catches)
    exact = points[~points.noisy]
    assert [each.value for each in exact.orbits] == [1, 1, 4, 4, 1]
    assert recapture.line(exact, "given").slope.value == pytest.approx(0.5)
    assert recapture.scatter(exact, "given").high == pytest.approx(1)
    assert recapture.scatter(exact, "cost").low > 1.4
    assert recapture.advantage(points, "given").value == pytest.approx(1)
    assert recapture.advantage(points, "cost").low > 10


def test_the_share_of_ambiguous_sequences_matches_a_direct_count():
    n = 12
    signs = 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)
    table = pd.DataFrame(
        {"lags": str(br.autocorrelation(s)), "orbit": orbit_name(s)} for s in signs
    )
    direct = (table.groupby("lags").orbit.transform("nunique") > 1).mean()
    assert direct > 0
    assert rivals.ambiguous_share(pd.DataFrame(rivals.CENSUS.measure(0, n)))[n] == direct


def test_sampling_sees_only_rivals_that_exist():
    rows = pd.DataFrame(rivals.RIVALS.measure(seed=1, n=19, batch=0, cap=10**5))
    assert (rows.rivals_seen <= rows.rivals).all()
    assert ((rows.rivals_seen > 0) == (rows.rivals > 0)).all()
    assert rows[rows.noisy].rivals.sum() > 10 * rows[~rows.noisy].rivals.sum() > 0


def test_runs_that_are_cut_off_are_counted_in_the_figure(monkeypatch):
    monkeypatch.setattr(answers, "_CAP", 1)
    title = answers.draw_answers(53, "exact", seed=99).axes[0].get_title("left")
    assert title == "0 of 0 answers are rivals (8 cut off)"


def test_the_onset_of_a_known_curve():
    rng = np.random.default_rng(0)
    n = np.repeat(np.arange(40, 85, 6), 100)
    rival = rng.random(len(n)) < 1 / (1 + np.exp((n - 60) / 4))
    rows = pd.DataFrame({"n": n, "solved": 16, "rivals_seen": rival.astype(int)})
    found = rivals.onset(rows, 0.1)
    assert 60 + 4 * math.log(9) in found
    assert found.high - found.low < 5


def test_an_unsolved_instance_widens_only_the_upper_end():
    rows = pd.DataFrame({"solved": [16] * 20, "rivals_seen": [1] * 5 + [0] * 15})
    sure = rivals.share_with_rival(rows)
    unsure = rivals.share_with_rival(rows.assign(solved=[16] * 15 + [0] * 5))
    assert (sure.value, sure.low) == (unsure.value, unsure.low)
    assert unsure.high > 0.7 > sure.high


def test_the_rough_count_is_of_the_order_of_the_census():
    table = rivals.CENSUS.stored().query("n in (17, 19, 23, 29)")
    for n, rows in table.groupby("n"):
        mean = np.average(rows.orbits - 1, weights=rows.sequences)
        assert 1 / 10 < rivals.rough_rivals(n, noisy=False) / mean < 10


@given(st.integers(0, 2**32), st.integers(0, 30), st.sampled_from([1, -1]))
def test_alignment_undoes_the_symmetries_but_not_a_flip(seed, shift, way):
    planted = br.random_signs(31, seed=seed)
    flipped = planted * np.where(np.arange(31) == 5, -1, 1)
    assert np.array_equal(answers.aligned(-np.roll(planted, shift)[::way], planted), planted)
    found = answers.aligned(np.roll(flipped, shift)[::way], planted)
    assert np.array_equal(br.canonical(found), br.canonical(flipped))
    assert (found != planted).sum() <= 1
