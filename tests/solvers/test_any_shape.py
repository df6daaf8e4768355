"""The method `algebraic` on composite lengths and on arrays."""

import doctest
import itertools
import math
import runpy
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval.solvers import algebraic
from bitretrieval.solvers.ideals import equation, gentry_szydlo, gluing
from bitretrieval.solvers.ideals.orbits import split
from bitretrieval.solvers.ideals.primes import candidate_ideals, factorise
from bitretrieval.solvers.ideals.reduction import Ideal
from bitretrieval.solvers.ideals.ring import cyclotomic_ring

SMALL_SHAPES = runpy.run_path(str(Path(__file__).parents[1] / "benchmarks" / "small_shapes.py"))
SHAPES = st.lists(st.integers(1, 12), min_size=1, max_size=3).map(tuple)


def exact(signs):
    return br.ExactProblem(br.autocorrelation(signs))


def difference_set(shape, k, lam):
    lags = np.full(shape, math.prod(shape) - 4 * (k - lam))
    lags.flat[0] = lags.size
    return br.ExactProblem(lags)


@given(SHAPES.filter(lambda shape: math.prod(shape) < 200))
@settings(max_examples=25)
def test_the_orbits_share_out_the_spectrum(shape):
    array, spectrum = br.random_signs(shape, seed=0), np.zeros(shape, dtype=complex)
    for orbit in split(shape):
        coprime = [u for u in range(orbit.order) if math.gcd(u, orbit.order) == 1]
        spectrum[orbit.frequencies] += np.fft.fft(orbit.fold(array))[coprime]
    assert np.allclose(spectrum, np.fft.fftn(array))


@pytest.mark.parametrize(
    "shape", [(1,), (4,), (8,), (9,), (10,), (1, 6), (2, 4), (3, 3), (2, 2, 2)]
)
def test_the_lists_are_those_of_brute_force_for_every_autocorrelation(shape):
    assert SMALL_SHAPES["disagreements"](shape)[1] == 0


@pytest.mark.parametrize("shape", [(16,), (4, 4), (2, 2, 4), (3, 6), (20,), (2, 10)])
def test_data_near_an_autocorrelation_are_judged_as_brute_force_does(shape):
    rng, verdicts = np.random.default_rng(0), []
    while verdicts.count("infeasible") < 2:
        lags = br.autocorrelation(br.random_signs(shape, seed=rng))
        for change, k in zip((4, -4), rng.integers(1, lags.size, 2), strict=True):
            k = np.array(np.unravel_index(k, shape))
            lags[tuple(k)] += change
            lags[tuple(-k)] += change
        try:
            problem = br.ExactProblem(lags)
        except ValueError:
            continue
        verdicts.append(br.solve(problem, "algebraic").status)
        assert verdicts[-1] == br.solve(problem, "exhaustive").status


@given(SHAPES.filter(lambda shape: math.prod(shape) < 80 and math.lcm(*shape) < 43), st.integers(0))
@settings(max_examples=12)
def test_the_planted_array_is_listed(shape, seed):
    signs = br.random_signs(shape, seed=seed)
    assert br.canonical(signs).tolist() in [s.tolist() for s in algebraic.solutions(exact(signs))]


@pytest.mark.parametrize("shape", [(120,), (12, 12), (5, 5, 5), (19, 19), (128,)])
def test_sizes_beyond_search(shape):
    """The last two leave orbits out, and finish by RRR."""
    assert br.solve(exact(br.random_signs(shape, seed=0)), "algebraic").status == "solved"


def test_the_worked_example_of_gluing():
    assert doctest.testmod(gluing) == (0, 3)


def test_a_length_whose_last_phases_trap_soft_rrr():
    problem = exact(br.random_signs(256, seed=0))
    *_, last = itertools.islice(algebraic.stages(problem.lags, False, ()), 2000)
    assert problem.accepts(last.signs)


def test_gluing_leaves_the_orbits_that_tell_least_for_last():
    """In an order that ignores their divisors, this takes over 2,000 nodes."""
    problem = exact(br.random_signs((6, 6, 6), seed=2))
    assert br.solve(problem, "algebraic", max_nodes=500).status == "solved"


def test_weak_congruences_end_the_search_and_prove_nothing(monkeypatch):
    problem = exact(np.outer(br.random_signs(16, seed=0), br.random_signs(16, seed=99)))
    monkeypatch.setattr(algebraic, "_most_nodes", lambda _: 50)
    result = br.solve(problem, "algebraic", time_limit=None)
    assert result.status == "gave_up"
    assert "too little in 50 nodes" in result.message
    with pytest.raises(ValueError, match="cannot all be listed"):
        br.all_solutions(problem)


@pytest.mark.parametrize(
    ("shape", "k", "lam", "status"),
    [
        ((36,), 15, 6, "infeasible"),
        ((45,), 12, 3, "infeasible"),
        ((64,), 28, 12, "infeasible"),
        ((6, 6), 15, 6, "solved"),
        ((3, 12), 15, 6, "solved"),
        ((3, 15), 12, 3, "solved"),
    ],
)
def test_difference_sets_exist_only_in_some_groups(shape, k, lam, status):
    assert br.solve(difference_set(shape, k, lam), "algebraic").status == status


@pytest.mark.parametrize("order", [23, 27, 46])
def test_enumeration_and_gentry_szydlo_agree_on_every_ideal(order):
    """ℤ[ζ] has ideals without a generator at the orders 23 and 46, and none at 27."""
    ring, verdicts = cyclotomic_ring(order), []
    alpha = fmpz_poly(np.random.default_rng(1).integers(-3, 4, ring.degree).tolist())
    c = ring.times(alpha, ring.mirror(alpha))
    for basis in itertools.islice(candidate_ideals(ring, factorise(ring, c).primes), 4):
        ideal = Ideal.reduced(ring, c, basis)
        found = ideal.enumerated_generator(), gentry_szydlo.find_generator(ideal)[0]
        assert {b and ring.times(b, ring.mirror(b)) == c for b in found} in ({True}, {None})
        verdicts.append(found[0] is not None)
    assert set(verdicts) == ({True} if order == 27 else {True, False})


def test_generators_that_reduction_misses_are_still_found(monkeypatch):
    monkeypatch.setattr(Ideal, "visible_generator", None)
    assert br.solve(exact(br.random_signs(60, seed=0)), "algebraic").status == "solved"


@pytest.mark.parametrize("module", [equation, gluing])
def test_a_search_cut_short_for_memory_proves_nothing(module, monkeypatch):
    monkeypatch.setattr(module, "_MOST_ENTRIES", 1)
    problem = difference_set((36,), 15, 6)
    result = br.solve(problem, "algebraic")
    assert (result.status, algebraic.solutions(problem)) == ("gave_up", None)
    assert "memory" in result.message


def test_a_lattice_beyond_reach_is_never_built():
    result = br.solve(exact(br.random_signs(1009, seed=0)), "algebraic")
    assert (result.status, result.work) == ("gave_up", 0)
