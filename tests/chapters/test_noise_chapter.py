"""The measurements behind claims N1 to N4."""

import math

import numpy as np
import pandas as pd
import pytest
from flint import fmpz_poly
from hypothesis import assume, given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances, paper
from bitretrieval._optional import MissingLibraryError
from bitretrieval.chapters import noise
from bitretrieval.page.style import INK
from bitretrieval.solvers import lattice

seeds = st.integers(0, 10**6)
CLAIMS = {
    claim.id: claim
    for claim in [noise.parities.N1, noise.lattice_bits.N2, noise.lattice_bits.N3, noise.norms.N4]
}


@given(st.sampled_from([5, 7, 11, 13, 17]), seeds)
def test_the_exact_product_is_the_one_that_the_fft_gives(n, seed):
    lags = instances.noisy_problem(br.random_signs(n, seed=seed), seed + 1).lags
    assert noise.norms.magnitude_product(lags) == pytest.approx(np.fft.fft(lags).real[1:].prod())


@given(st.sampled_from([5, 7, 11, 13]), st.lists(st.integers(-3, 3), min_size=1, max_size=4))
def test_no_prime_of_a_true_norm_is_misplaced(n, coefficients):
    norm = int(fmpz_poly.cyclotomic(n).resultant(fmpz_poly([1, *coefficients])))
    assume(norm != 0)
    assert noise.norms.misplaced_primes(norm, n) == []
    assert noise.norms.misplaced_primes(2 * norm, n) == [2]


@given(st.sampled_from([7, 11, 101]), seeds)
def test_the_parity_guess_is_right_exactly_where_the_noise_rounded_down(n, seed):
    s = instances.symmetric(n, seed)
    problem = instances.noisy_problem(s, seed + 1)
    lowered = (problem.lags <= br.autocorrelation(s))[2 * np.arange(n) % n]
    assert np.array_equal(noise.parities.parity_guess(problem, s.sum()) == s, lowered)


@given(st.lists(st.sampled_from([-1, 1]), min_size=9, max_size=9), st.floats(0, 1.95))
def test_the_stripes_spell_the_signs_until_the_noise_reaches_2(half, size):
    half = np.array(half)
    bits = (1 - np.concatenate([half, half[:0:-1]])) // 2
    pairs = [bits @ np.roll(bits, 2 * k) for k in range(9)]
    counts = noise.stripes.noisy_counts(half, size)
    assert np.abs(counts - pairs) == pytest.approx([0] + [size / 4] * 8)
    assert noise.stripes.read_off(counts).tolist() == half.tolist()
    assert (
        noise.stripes.read_off(noise.stripes.noisy_counts(half, 2)).tolist() == [half[0]] + [0] * 8
    )


@given(st.sampled_from([3, 7, 41]), seeds)
def test_the_norm_in_plain_integers_is_flints_resultant(n, seed):
    coefficients = np.random.default_rng(seed).integers(-50, 50, n).tolist()
    assert noise.norm(coefficients) == fmpz_poly.cyclotomic(n).resultant(fmpz_poly(coefficients))


def test_what_the_text_says_of_the_first_basis_and_of_the_noisy_slider():
    rows = paper.lll(paper.lattice_generator(br.autocorrelation([1, 1, -1, -1, 1]), bits=6))
    assert rows[:2, 3:].tolist() == [[1, 1, 1], [-1, -1, 1]]
    five, nine = (noise.draw_reduced_basis(53, bits, "noisy").axes for bits in (5, 9))
    assert five[1].lines[0].get_ydata()[0] == 0  # The Legendre symbol.
    assert nine[0].get_title("left").endswith("not solved")


def test_the_papers_test_needs_the_centre_and_a_multiple_of_the_signs():
    def found(half, free):
        rows = lattice.sequences_in(np.array(half, dtype=object), free_centre=free)
        return [row.tolist() for row in rows]

    assert found([5, -1, 5], False) == [[1, -1, 1, 1, -1]]
    assert found([3, 3, 3], False) == found([0, -1, 1], False) == []
    assert found([0, -1, 1], True) == [[1, -1, 1, 1, -1], [-1, -1, 1, 1, -1]]


def test_the_legendre_symbol_is_a_short_vector_of_the_noisy_lattice():
    reduction, strict, lenient = noise.lattice_bits.legendre_trial(53, 5, "noisy")
    symbol = np.array([(pow(k, 26, 53) + 1) % 53 - 1 for k in range(27)])  # Euler's criterion.
    rows = reduction.halves[
        noise.lattice_bits.solving_rows(reduction, noise.lattice_bits.legendre_data(53, "noisy")[0])
    ]
    assert (strict, lenient) == (False, True)
    assert any(np.ptp(row - sign * symbol) == 0 for row in rows for sign in (1, -1))


def test_the_printed_data_have_the_printed_power():
    power = np.fft.fft(noise.lattice_bits.legendre_data(13, "printed")[1]).real / 13
    assert power[1:] == pytest.approx(1 - 1 / 13)


def test_figure_1_covers_every_length():
    lengths = {n for n in range(5, 200, 4) if all(n % d for d in range(2, n))}
    table = noise.lattice_bits.FIGURE_1.stored()
    assert set(table[table.data == "exact"].n) == set(table[table.data == "noisy"].n) == lengths


def made_up_lattice_table(needed, last_noisy):
    lengths = range(13, 200, 4)
    exact = [(n, "exact", needed(n), True, True) for n in lengths]
    noisy = [
        (n, "noisy", bits, works, works)
        for n in lengths
        for bits in noise.lattice_bits.NOISY_BITS
        for works in [n <= last_noisy and bits <= 5]
    ]
    table = pd.DataFrame(exact + noisy, columns=["n", "data", "bits", "strict", "lenient"])
    return {"figure-1": table}


@pytest.mark.parametrize(
    ("needed", "last_noisy", "verdict"),
    [
        (lambda n: math.ceil(n / 10), 73, "agrees"),
        (lambda n: math.ceil(n * n / 1000), 101, "differs"),
        (lambda n: 4, 61, "differs"),
    ],
)
def test_the_lattice_claims_follow_the_data(needed, last_noisy, verdict):
    tables = made_up_lattice_table(needed, last_noisy)
    assert [CLAIMS[name].judge(tables).verdict for name in ("N2", "N3")] == [verdict] * 2


def test_the_other_claims_follow_the_data():
    parity, norms = noise.parities.PARITY.stored(), noise.norms.NORMS.stored()
    assert CLAIMS["N1"].judge({"parity": parity}).verdict == "agrees"
    assert CLAIMS["N1"].judge({"parity": parity.assign(noisy_right=0.9)}).verdict == "differs"
    assert CLAIMS["N4"].judge({"norms": norms}).verdict == "differs"
    as_stated = norms.assign(square=norms.data == "exact")
    assert CLAIMS["N4"].judge({"norms": as_stated}).verdict == "agrees"


@pytest.mark.parametrize(
    "misprint",
    [noise.parities.MISPRINT_1, noise.lattice_bits.MISPRINT_2, noise.lattice_bits.MISPRINT_5],
    ids=lambda each: each.number,
)
def test_the_misprints_are_confirmed(misprint):
    assert misprint.evidence().confirms


vectors = st.tuples(st.integers(-12, 12), st.integers(-12, 12))


@given(vectors, vectors)
def test_the_plane_reduction_keeps_the_lattice_and_ends_at_a_shortest_vector(a, b):
    area = a[0] * b[1] - a[1] * b[0]
    assume(area != 0)
    points = np.mgrid[-17:18, -17:18].reshape(2, -1).T
    in_lattice = (points @ [[b[1], -a[1]], [-b[0], a[0]]] % area == 0).all(axis=1)
    lattice_points = points[in_lattice & points.any(axis=1)]
    for _, u, v in noise.lll_in_the_plane([a, b]):
        assert abs(u[0] * v[1] - u[1] * v[0]) == abs(area)
    assert u.tolist() in lattice_points.tolist()
    assert u @ u == (lattice_points**2).sum(axis=1).min()


@pytest.mark.parametrize("seed", [1, 2, 3, 4])
def test_the_plain_method_shows_the_choices_that_the_general_one_finds(seed):
    lags = br.autocorrelation(br.random_signs(23, seed=seed))
    plain = [np.isclose(each, 1).any() for each in noise.norms.lengths_in_plain_bases(lags)]
    general = [1 in each for each in noise.lengths_by_choice(br.ExactProblem(lags))]
    assert sorted(plain) == sorted(general)
    assert sum(plain) == 1


def test_the_ideal_worked_by_hand_is_the_one_that_the_library_finds():
    signs = np.array([-1, -1, -1, 1, -1, 1, 1, 1, 1, 1, 1])
    problem = br.ExactProblem(br.autocorrelation(signs))
    assert noise.bit_autocorrelation(problem.lags).tolist() == [4, 2, 2, 1, 1, 0, 0, 1, 1, 2, 2]
    found = noise.factorisation(problem)
    (prime,) = [each for each in found.primes if each.p == 23]
    assert found.norm == 23
    assert {-prime.g[0] % 23, -prime.mirror.g[0] % 23} == {2, 12}


@pytest.mark.parametrize("k", range(7))
def test_the_ring_has_a_chord_for_each_pair_and_a_black_one_for_a_one(k):
    bits = np.array([1, 1, 0, 1, 0, 0, 0, 0, 0, 0, 1, 0, 1])
    figure = noise.draw_parity_step(bits, k)
    chords = [line for line in figure.axes[0].lines if line.get_marker() == "o"]  # By their ends.
    assert len(chords) == bits @ np.roll(bits, 2 * k)
    assert sum(chord.get_color() == INK for chord in chords) == bits[k]
    assert figure.get_suptitle().endswith(f"= {bits[k]}")


def test_a_norm_can_hold_a_prime_that_is_not_1_modulo_n_to_an_even_power():
    found = noise.factorisation(br.ExactProblem(br.autocorrelation(br.random_signs(41, seed=866))))
    assert found.factors[163] == 2


def test_only_a_missing_library_becomes_a_notice(capsys):
    with noise.needs_flint():
        raise MissingLibraryError("no flint")
    assert "needs python-flint" in capsys.readouterr().out
    with pytest.raises(ZeroDivisionError), noise.needs_flint():
        raise ZeroDivisionError


def test_a_weaker_lll_fails_sooner():
    weaker = noise.lattice_bits.WEAKER.stored().query("lenient").groupby("strength").n.max()
    default = noise.lattice_bits.windows(noise.lattice_bits.FIGURE_1.stored()).index.max()
    assert weaker[0.4] < weaker[0.75] < default
