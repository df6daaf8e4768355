import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval.sequences import orbit, power_spectrum, ring_product, spectrum

sequences = st.lists(st.sampled_from([-1, 1]), min_size=1, max_size=40)
A000011 = [1, 2, 2, 4, 4, 8, 9, 18, 23, 44, 63]  # The census's test goes on to N = 13.


def test_the_papers_ring_product():
    assert ring_product([1, 0, 1, 1, 0], [1, 1, 0, 0, 1])[::-1].tolist() == [2, 2, 2, 2, 1]


@given(st.lists(st.tuples(st.integers(-(10**8), 10**8), st.integers(-99, 99)), min_size=1))
def test_ring_product_is_the_cyclic_convolution(pairs):
    p, q = zip(*pairs, strict=True)
    expected = [sum(p[j] * q[k - j] for j in range(len(p))) for k in range(len(p))]
    assert ring_product(p, q).tolist() == expected


@given(sequences)
def test_autocorrelation_is_the_sum_that_defines_it(s):
    expected = [sum(s[j] * s[j - k] for j in range(len(s))) for k in range(len(s))]
    assert br.autocorrelation(s).tolist() == expected


@pytest.mark.parametrize("delta", [0.5, 1e-4])
def test_autocorrelation_is_exact_at_a_million(delta):
    s = br.random_signs(10**6, delta, seed=0)
    a = br.autocorrelation(s)
    assert a.dtype == np.int64
    assert (a % 4 == 0).all()
    assert a.sum() == s.sum() ** 2
    assert all(a[k] == s @ np.roll(s, k) for k in (0, 1, 77, 499_999, 500_000))


@given(sequences)
def test_spectrum_is_the_unitary_transform(s):
    k = np.arange(len(s))
    matrix = np.exp(2j * np.pi * np.outer(k, k) / len(s)) / np.sqrt(len(s))
    assert np.allclose(spectrum(s), matrix @ s)
    assert power_spectrum(s).sum() == pytest.approx(len(s))


@given(sequences)
def test_an_orbit_shares_its_autocorrelation_and_canonical_form(s):
    members = orbit(s)
    assert 4 * len(s) % len(members) == 0
    assert br.canonical(s).tolist() == min(members.tolist())
    for member in members[:: 1 + len(members) // 5]:
        assert np.array_equal(br.autocorrelation(member), br.autocorrelation(s))
        assert np.array_equal(br.canonical(member), br.canonical(s))


@pytest.mark.parametrize(("n", "count"), list(enumerate(A000011, start=1)))
def test_orbits_are_counted_as_in_the_oeis(n, count):
    assert len({br.canonical(s).tobytes() for s in itertools.product([-1, 1], repeat=n)}) == count


def test_hardness_has_its_closed_forms():
    assert br.hardness(br.legendre(43)) == pytest.approx(1 + 1 / 43)
    assert br.hardness(br.legendre(41)) == pytest.approx(1 - 1 / 41)
    assert br.hardness([-1] + [1] * 19) == pytest.approx(4 / 20)
    assert br.hardness([1, 1, -1] * 7) == 0


@given(sequences)
def test_hardness_is_the_same_from_the_data(s):
    assert br.hardness(br.ExactProblem(br.autocorrelation(s))) == br.hardness(s)


@pytest.mark.parametrize("kind", [np.int8, np.int64, np.float16, np.float32, complex, object])
def test_any_numeric_type_is_taken_and_left_alone(kind):
    s = br.random_signs(300, 0.1, seed=0)
    given = s.astype(kind)
    assert np.array_equal(br.autocorrelation(given), br.autocorrelation(tuple(s)))
    assert np.array_equal(br.canonical(given), br.canonical(list(s)))
    assert np.array_equal(given, s)


@pytest.mark.parametrize(
    ("bad", "cause"),
    [
        ([], "non-empty"),
        ([[[[1, -1]]]], "2 or 3 axes"),
        ([1, 0, 1], "0/1 bits"),
        ([1, 2], "position 1 is 2"),
        ([1, np.nan], "position 1 is NaN"),
        ("+-+", "real numbers"),
        ([1j, 1], "complex"),
    ],
)
def test_what_is_no_sequence_is_refused(bad, cause):
    with pytest.raises(ValueError, match=cause):
        br.autocorrelation(bad)


def test_padding_a_long_prime_length_changes_nothing():
    s, t = (br.random_signs(32_771, seed=seed) for seed in (0, 1))
    lags, product = br.autocorrelation(s), ring_product(s, t)
    for k in (0, 1, 12_345, 32_770):
        assert lags[k] == s @ np.roll(s, k)
        assert product[k] == s @ np.roll(t[::-1], k + 1)
