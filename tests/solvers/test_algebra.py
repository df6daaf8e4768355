"""The methods `parity`, `lattice` and `algebraic`, against brute force and known answers."""

import contextlib
import itertools
import math

import numpy as np
import pytest
from flint import fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances
from bitretrieval.sequences import bit_autocorrelation
from bitretrieval.solvers import algebraic, lattice
from bitretrieval.solvers.ideals import gentry_szydlo
from bitretrieval.solvers.ideals.primes import candidate_ideals, factorise
from bitretrieval.solvers.ideals.reduction import Ideal, bkz_is_installed
from bitretrieval.solvers.ideals.ring import Ring

BOTH_WAYS = pytest.mark.parametrize("by_gentry_szydlo", [False, True])


def exact(signs):
    return br.ExactProblem(br.autocorrelation(signs))


def all_signs(n):
    return 1 - 2 * (np.arange(2**n)[:, None] >> np.arange(n) & 1)


def unfold(half, n):
    k = np.arange(n)
    return np.asarray(half)[..., np.minimum(k, n - k)]


def autocorrelations(rows):
    lags = [(rows * np.roll(rows, k, axis=1)).sum(axis=1) for k in range(rows.shape[1])]
    return set(map(tuple, np.transpose(lags).tolist()))


def valid_problems(n):
    """All data that pass the checks of ExactProblem, with or without a solution."""
    for half in itertools.product(range(n, -n - 1, -4), repeat=n // 2):
        total = n + 2 * sum(half)
        if n == 2 or (total >= 0 and math.isqrt(total) ** 2 == total):
            lags = unfold([n, *half], n)
            if np.fft.rfft(lags).real.min() > -1e-9:  # A refusal is slow, as it looks for a hint.
                with contextlib.suppress(ValueError):
                    yield br.ExactProblem(lags)


def principal_ideal(signs):
    ring, b = Ring(len(signs)), fmpz_poly(((1 - signs) // 2).tolist())
    return Ideal.reduced(ring, ring.times(b, ring.mirror(b)), ring.shifts(b).hnf().lll())


@pytest.mark.parametrize("method", ["parity", "lattice"])
@pytest.mark.parametrize("n", [3, 5, 7, 11, 13, 17])
def test_every_small_symmetric_instance_is_solved(method, n):
    for lags in autocorrelations(unfold(all_signs(n // 2 + 1), n)):
        assert br.solve(br.ExactProblem(lags), method).status == "solved"


@pytest.mark.parametrize("method", ["parity", "lattice"])
def test_without_a_symmetric_solution_they_give_up_and_claim_nothing(method):
    symmetric = autocorrelations(unfold(all_signs(4), 7))
    for problem in valid_problems(7):
        result = br.solve(problem, method)
        expected = "solved" if tuple(problem.lags) in symmetric else "gave_up"
        assert result.status == expected
        assert expected == "solved" or "'rrr'" in result.message


@given(st.sampled_from([19, 101, 1009, 100_003]), st.integers(0, 2**32))
@settings(max_examples=12)
def test_parity_returns_the_planted_sequence(n, seed):
    s = instances.symmetric(n, seed)
    assert abs(br.solve(exact(s), "parity").signs @ s) == n


@given(st.sampled_from([19, 23, 29, 37]), st.integers(0, 2**32))
@settings(max_examples=15)
def test_lattice_returns_the_planted_sequence(n, seed):
    s = instances.symmetric(n, seed)
    assert abs(br.solve(exact(s), "lattice").signs @ s) == n


@pytest.mark.parametrize("bits", [0, 5, 200])
def test_the_solution_is_a_short_vector_of_the_generator_matrix(bits):
    s = instances.symmetric(13, seed=1)
    g = np.array(lattice.generator_matrix(br.autocorrelation(s), bits).tolist(), dtype=object)
    phases = np.sign(np.fft.rfft(s).real).astype(int)
    vector = np.concatenate([phases, s[:7]]).astype(object) @ g
    assert max(map(abs, vector[:7])) <= 4  # Eight roundings, of at most ½ each.
    assert list(vector[7:]) == list(s[:7])
    assert g[7, 0] == 2**bits


def test_lattice_keeps_to_the_chosen_bit_length():
    problem = exact(instances.symmetric(53, seed=0))
    coarse, fine = (br.solve(problem, "lattice", bits=bits) for bits in (0, 12))
    assert (coarse.status, coarse.work, coarse._record.bits) == ("gave_up", 1, 0)
    assert (fine.status, fine.work, fine._record.basis.shape) == ("solved", 1, (54, 54))


def test_lattice_takes_imprecise_data():
    s = instances.symmetric(29, seed=0)
    precise = instances.fixed_precision_problem(s, eta=1e-6, seed=0)
    assert br.solve(precise, "lattice").status == "solved"
    noisy = instances.noisy_problem(instances.symmetric(43, seed=0), seed=0)
    assert noisy.power.min() < 0
    assert br.solve(noisy, "lattice", bits=8).status == "gave_up"


@BOTH_WAYS
@pytest.mark.parametrize("n", [2, 3, 5, 7, 11, 13])
def test_algebraic_decides_all_small_data_as_brute_force_does(n, by_gentry_szydlo):
    solvable = autocorrelations(all_signs(n))
    verdicts = {
        tuple(problem.lags): br.solve(problem, "algebraic", gentry_szydlo=by_gentry_szydlo).status
        for problem in valid_problems(n)
    }
    assert {lags for lags, status in verdicts.items() if status == "solved"} == solvable
    assert "gave_up" not in verdicts.values()


def test_an_ideal_without_a_generator_is_proved_infeasible():
    """At N = 23 unique factorisation first fails, so the data can split and still be insoluble."""
    rng, statuses = np.random.default_rng(0), []
    while statuses.count("infeasible") < 3:
        half = 4 * rng.integers(-2, 2, size=11) + 3
        try:
            problem = br.ExactProblem(unfold([23, *half], 23))
        except ValueError:
            continue
        result = br.solve(problem, "algebraic")
        if all(prime.shares for prime in result._record.primes):
            statuses.append(result.status)
            assert (result.status == "solved") == bool(len(br.all_solutions(problem)))


@BOTH_WAYS
@given(st.sampled_from([17, 23, 29, 31]), st.floats(0, 1), st.integers(0, 2**32))
@settings(max_examples=12)
def test_algebraic_solves_random_instances(by_gentry_szydlo, n, delta, seed):
    problem = exact(br.random_signs(n, delta, seed))
    assert br.solve(problem, "algebraic", gentry_szydlo=by_gentry_szydlo).status == "solved"


def test_the_ideals_of_hadamard_31_hold_all_four_orbits():
    """The prime 2 splits into three mirror pairs, each cubed."""
    ring, c = Ring(31), fmpz_poly(bit_autocorrelation(instances.flat_lags(31)).tolist())
    record = factorise(ring, c)
    assert record.factors == {2: 45}
    assert math.prod(len(prime.shares) for prime in record.primes) == 4**3
    ideals = [Ideal.reduced(ring, c, basis) for basis in candidate_ideals(ring, record.primes)]
    assert len(ideals) == 32
    assert all(ideal.gram.det() == 1 for ideal in ideals)
    found = [b for ideal in ideals if (b := ideal.visible_generator) is not None]
    orbits = {tuple(br.canonical([-1 if b[k] else 1 for k in range(31)])) for b in found}
    assert len(orbits) == len(found) == 4


def test_gentry_szydlo_needs_no_short_vector(monkeypatch):
    """Make it shrink by the longest basis vector instead, so that LLL hands it no answer."""
    s = br.random_signs(13, seed=3)
    ideal = principal_ideal(s)
    stretch = fmpz_poly([2, 0, 1, -1, 0, 0, 0, 1])
    honest = Ideal.shortest_first.fget
    monkeypatch.setattr(
        Ideal,
        "shortest_first",
        property(lambda self: [self.ring.times(honest(self)[0], stretch), *honest(self)]),
    )
    b, _ = gentry_szydlo.find_generator(ideal)
    assert np.array_equal(br.canonical([-1 if b[k] else 1 for k in range(13)]), br.canonical(s))


def test_gentry_szydlo_replaces_a_prime_that_divides_the_norm():
    p, _ = gentry_szydlo._choose_primes(17, 64 * 17)
    ring = Ring(17)
    rows = (br.random_signs(17, seed=seed) for seed in itertools.count())
    s = next(s for s in rows if ring.modulus.resultant(fmpz_poly(s.tolist())) % p == 0)
    b, reductions = gentry_szydlo.find_generator(principal_ideal(s))
    assert exact(s).accepts([-1 if b[k] else 1 for k in range(17)])
    assert reductions > 2 * p.bit_length()


@pytest.mark.skipif(not bkz_is_installed(), reason="the bkz extra is not installed")
def test_bkz_finds_a_generator_that_lll_misses():
    ideal = principal_ideal(br.random_signs(101, seed=2))
    assert ideal.visible_generator is None
    b = ideal.after_bkz(20).visible_generator
    assert ideal.ring.times(b, ideal.ring.mirror(b)) == ideal.c


@pytest.mark.parametrize("with_bkz", [True, False])
def test_a_length_that_needs_a_child_process(with_bkz, monkeypatch):
    if not with_bkz:
        monkeypatch.setattr(algebraic, "bkz_is_installed", lambda: False)
    result = br.solve(exact(br.random_signs(61, seed=1)), "algebraic")
    assert result.status == "solved"
    assert math.prod(p**e for p, e in result._record.factors.items()) == result._record.norm


@pytest.mark.parametrize(
    ("method", "problem", "options", "cause"),
    [
        ("parity", exact([1] * 9), {}, "N=9.*odd prime length"),
        ("parity", exact([1, -1]), {}, "odd prime"),
        ("parity", br.NoisyProblem(instances.flat_lags(13)), {}, "exact data"),
        ("lattice", exact([1]), {}, "odd prime"),
        ("lattice", exact([1] * 1009), {}, "N ≤ 1,000"),
        ("lattice", exact([1] * 5), {"bits": -1}, "bits must be a whole number"),
        ("lattice", exact([1] * 5), {"bits": 10**9}, "at most"),
        ("algebraic", br.FixedPrecisionProblem([1] * 7, 0.5), {}, "exact data"),
        ("algebraic", exact([1] * 5), {"gentry_szydlo": "no"}, "True or False"),
    ],
)
def test_refusals_name_the_cause(method, problem, options, cause):
    with pytest.raises(ValueError, match=cause):
        br.solve(problem, method, **options)


@pytest.mark.parametrize("method", ["parity", "lattice", "algebraic"])
def test_no_time_means_no_work(method):
    result = br.solve(exact(br.legendre(13)), method, time_limit=0)
    assert (result.status, result.work) == ("gave_up", 0)


def test_bkz_gives_mpfr_more_bits_than_a_double(monkeypatch):
    fpylll = pytest.importorskip("fpylll")
    precisions, matrix = [], fpylll.GSO.Mat

    class Spy:
        @staticmethod
        def Mat(*arguments, float_type, **options):
            precisions.append((float_type, fpylll.FPLLL.get_precision()))
            return matrix(*arguments, float_type=float_type, **options)

    monkeypatch.setattr(fpylll, "GSO", Spy)
    monkeypatch.setattr("bitretrieval.solvers.ideals.reduction._MOST_FOR_DOUBLES", 0)
    ring, one = Ring(59), fmpz_poly([1])
    assert Ideal.reduced(ring, one, ring.shifts(one)).after_bkz(10).visible_generator
    assert precisions == [("mpfr", 59)]
