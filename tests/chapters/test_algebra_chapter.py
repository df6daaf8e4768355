"""The chapter on exact data of any shape."""

import itertools
import math
from collections import Counter, defaultdict

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval.chapters import algebra as chapter
from bitretrieval.chapters.algebra import by_hand, picture, reach
from bitretrieval.solvers import algebraic
from bitretrieval.solvers.ideals import cost


def test_of_the_72_choices_for_six_bits_each_sixth_is_whole():
    found = set()
    for sign, third in itertools.product((1, -1), by_hand.AT_OMEGA):
        choices = [by_hand.six_values(sign, third, each) for each in by_hand.AT_MINUS_OMEGA]
        for b in choices:
            assert np.allclose([b @ np.roll(b, k) for k in range(6)], [3, 1, 1, 2, 1, 1])
        (whole,) = (b for b in choices if np.allclose(b, np.rint(b)))
        found.add("".join(str(round(bit)) for bit in whole))
    assert found == {(b * 2)[k : k + 6] for b in ("110100", "001011") for k in range(6)}


def test_gluing_six_bits_gives_the_sequence_and_its_mirror_image():
    orbits, answers = chapter.answers_by_orbit(np.array([3, 1, 1, 2, 1, 1]))
    whole = [each for each in chapter.glue(orbits, answers) if len(each) == len(orbits)]
    found = [np.rint(chapter.glued_bits(orbits, answers, each)).astype(int) for each in whole]
    twice = ["".join(map(str, bits)) * 2 for bits in found]
    assert sorted(("110100" in b, "001011" in b) for b in twice) == [(False, True), (True, False)]


def test_the_dimension_needed_is_below_the_largest_unless_the_length_is_prime():
    assert [chapter.dimension_needed((n,)) for n in (127, 210, 1024)] == [126, 24, 256]


def test_the_stored_answers_add_up_to_the_fish_and_noise_spares_none():
    signs = np.rint(picture._signs(picture._stored_run())).astype(int)
    assert np.array_equal(br.canonical(signs), br.canonical(chapter.FISH))
    fates = chapter.PICTURE.stored().with_noise
    assert chapter.FATES[0] not in set(fates)
    assert (fates == "none").mean() > 1 / 2


@pytest.mark.parametrize("shape", [(1,), (210,), (12, 18), (4, 6, 10), (1, 49)])
def test_the_census_counts_the_orbits_of_the_split(shape):
    listed = Counter(len(orbit.frequencies[0]) for orbit in chapter.split(shape))
    assert chapter.census(shape) == listed


def test_factoring_lists_the_point_sets_that_brute_force_does():
    sharing = defaultdict(list)
    for inner in itertools.combinations(range(1, 17), 4):
        points = [0, *inner, 17]
        sharing[tuple(sorted(y - x for x, y in itertools.combinations(points, 2)))].append(points)
    assert max(map(len, sharing.values())) == 4
    assert all(chapter.point_sets(distances) == sets for distances, sets in sharing.items())


def test_the_solvers_estimate_is_the_fit_to_the_stored_runs():
    table = chapter.REACH.stored()
    assert np.allclose(cost.WEIGHTS, reach.fitted_weights(table), rtol=0.01)
    for shape in itertools.chain(*(v for k, v in reach.FAMILIES.items() if k != reach.RRR)):
        problem = br.ExactProblem(br.autocorrelation(br.random_signs(shape, seed=0)))
        measured = chapter.typical_seconds(table, "×".join(map(str, shape)))
        start = 0.3  # Of a child process, which the stored runs did without.
        assert (
            (measured + start) / 5
            < algebraic.estimated_seconds(problem) + start
            < 5 * (measured + start)
        )
    assert chapter.typical_seconds(table, "16×16") < chapter.typical_seconds(table, "79")


@pytest.mark.parametrize("shape", [(251,), (1024,), (10**6,), (101, 101)])
def test_large_orbits_are_forecast_to_be_out_of_reach(shape):
    problem = br.ExactProblem(br.autocorrelation(br.random_signs(shape, seed=0)))
    assert 600 < algebraic.estimated_seconds(problem) <= math.inf
    with pytest.raises(ValueError, match="cannot all be listed"):
        br.all_solutions(problem)
