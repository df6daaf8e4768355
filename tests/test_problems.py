import copy
import itertools
import pickle

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval.instances import fixed_precision_problem, noisy_problem
from bitretrieval.problems.fixed_precision import least_error
from bitretrieval.sequences import power_spectrum

sequences = st.lists(st.sampled_from([-1, 1]), min_size=1, max_size=60)


@given(sequences, st.integers(0, 99), st.floats(1e-6, 3))
def test_true_data_are_never_refused_and_their_bounds_hold(s, seed, eta):
    exact = br.ExactProblem(br.autocorrelation(s))
    for problem in (exact, noisy_problem(s, seed), fixed_precision_problem(s, eta, seed)):
        low, high = problem.power_bounds()
        assert problem.accepts(s)
        assert (low - 1e-9 <= power_spectrum(s)).all()
        assert (power_spectrum(s) <= high + 1e-9).all()


@pytest.mark.parametrize("n", [7, 8])
def test_acceptance_is_the_definition(n):
    s = br.random_signs(n, seed=2)
    exact = br.ExactProblem(br.autocorrelation(s))
    noisy, fixed = noisy_problem(s, 0), fixed_precision_problem(s, 0.7, 0)
    for t in map(np.array, itertools.product([-1, 1], repeat=n)):
        a = np.array([t @ np.roll(t, k) for k in range(n)])
        assert exact.accepts(t) == (a == exact.lags).all()
        assert noisy.accepts(t) == (abs(a - noisy.lags)[1:] == 2).all()
        assert fixed.accepts(t) == (abs(np.fft.fft(a).real / n - fixed.power) < 0.7).all()


def test_the_precision_is_strict():
    assert br.FixedPrecisionProblem([2.25, 0], 0.5).accepts([1, 1])
    assert not br.FixedPrecisionProblem([2.5, 0], 0.5).accepts([1, 1])


@pytest.mark.parametrize(
    "wrong", [[1, 1], [1, 1, 0], [1, 1, -1.5], [], None, "++-", [[1], [1, -1]]]
)
def test_only_signs_of_the_right_length_are_accepted(wrong):
    problem = br.ExactProblem([3, -1, -1])
    assert problem.accepts([1, 1, -1])
    assert problem.accepts(wrong) is False


@pytest.mark.parametrize(
    ("lags", "cause"),
    [
        ([4, -1, -1], "lag 0 .* must equal the length N = 3"),
        ([5, 1, 1, -3, 1], "symmetric, but lag 2 is 1 and lag 3 is -3"),
        ([5, 1, -1, -1, 1], "1 mod 4 .* lag 2 is -1"),
        ([7, 3, 3, -1, -1, 3, 3], "sum of all lags must be a perfect square, but is 17"),
        ([7, 7, -5, -1, -1, -5, 7], "cannot be negative, but frequency"),
        ([3, np.nan, np.nan], "lag 1 is NaN"),
        ([3, -1.5, -1.5], "integers, but lag 1"),
        ([3, 7, 7], "cannot exceed 3 in size, but lag 1"),
    ],
)
def test_impossible_exact_data_name_the_condition(lags, cause):
    with pytest.raises(ValueError, match=cause):
        br.ExactProblem(lags)


def test_impossible_uncertain_data_name_the_condition():
    with pytest.raises(ValueError, match=r"1 mod 4 .* lag 1 is -1"):
        br.NoisyProblem([3, -1, -1])
    with pytest.raises(ValueError, match="unitary transform"):
        br.FixedPrecisionProblem([1, 4, 4], 0.1)
    with pytest.raises(ValueError, match="frequency 1 is -1"):
        br.FixedPrecisionProblem([5, -1, -1], 0.1)
    with pytest.raises(ValueError, match="eta"):
        br.FixedPrecisionProblem([1], 0)


def test_a_problem_keeps_its_own_copy_of_the_data():
    lags = br.autocorrelation(br.legendre(7))
    problem = br.ExactProblem(lags)
    lags[1] = 3
    assert problem.accepts(br.legendre(7))
    assert repr(problem) == "ExactProblem(N=7, hardness=1.143)"


@pytest.mark.parametrize(
    "duplicate", [copy.copy, copy.deepcopy, lambda each: pickle.loads(pickle.dumps(each))]
)
def test_a_copy_of_a_problem_is_read_only_too(duplicate):
    s = br.legendre(7)
    exact = br.ExactProblem(br.autocorrelation(s))
    for problem in map(duplicate, (exact, noisy_problem(s, 0), fixed_precision_problem(s, 0.1, 0))):
        assert problem.accepts(s)
        for array in (problem.lags, problem.power):
            with pytest.raises(ValueError, match="read-only"):
                array[0] = 0


@pytest.mark.parametrize("n", [5, 6, 9, 10])
def test_the_least_error_is_a_lower_bound(n):
    spectra = np.array([power_spectrum(s) for s in itertools.product([-1, 1], repeat=n)])
    rng = np.random.default_rng(n)
    for scale in np.repeat([0.01, 0.1, 1], 50):
        power = rng.choice(spectra) + scale * rng.uniform(-1, 1, n)
        assert 0 < least_error(power) <= np.abs(spectra - power).max(axis=1).min() + 1e-12


@pytest.mark.parametrize("shape", [(7,), (2, 3), (2, 2, 3)])
def test_a_batch_of_candidates_is_refused_and_not_called_wrong(shape):
    signs = br.random_signs(shape, seed=0)
    problem = br.ExactProblem(br.autocorrelation(signs))
    for batch in (np.array([signs, -signs]), [signs.tolist()]):
        with pytest.raises(ValueError, match="for a batch"):
            problem.accepts(batch)
        assert all(map(problem.accepts, batch))
