"""`expected_iterations` against runs of RRR, and on every kind of data that it takes."""

import math
import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import bitretrieval as br
from bitretrieval import forecast
from bitretrieval.instances import (
    fixed_precision_problem,
    flat_lags,
    noisy_problem,
    sparse,
    symmetric,
)

KINDS = {
    "exact": lambda signs, seed: br.ExactProblem(br.autocorrelation(signs)),
    "noisy": noisy_problem,
    "fixed": lambda signs, seed: fixed_precision_problem(signs, 0.1, seed),
}
shapes = st.one_of(st.integers(1, 40), st.sampled_from([700, (2, 2), (4, 6), (2, 2, 2), (3, 3, 5)]))


@pytest.mark.parametrize("kind", KINDS)
def test_it_follows_fresh_runs(kind):
    problems = [KINDS[kind](br.random_signs(47, seed=seed), seed) for seed in range(60)]
    runs = br.rrr_trials(problems, 16, max_iterations=200_000)
    measured = np.log2(runs.iterations.sum(axis=1) / runs.solved.sum(axis=1))
    expected = np.log2([forecast.estimated_iterations(each) for each in problems])
    assert abs(np.mean(measured - expected)) < 1
    assert np.corrcoef(measured, expected)[0, 1] > (0.25 if kind == "noisy" else 0.6)
    if kind == "exact":  # Within a factor of three for four in five, less the sampling error.
        assert abs(np.median(measured - expected)) < np.log2(1.5)
        assert np.mean(abs(measured - expected) < np.log2(3)) > 0.7


@settings(max_examples=150)
@given(
    shapes,
    st.sampled_from([0, 0.03, 0.3, 0.5, 1]),
    st.sampled_from(list(KINDS)),
    st.integers(0, 99),
)
def test_any_valid_data_get_a_float_of_at_least_one_and_no_stray_warning(shape, delta, kind, seed):
    problem = KINDS[kind](br.random_signs(shape, delta, seed), seed)
    with warnings.catch_warnings(record=True, action="always") as caught:
        iterations = br.expected_iterations(problem)
        assert forecast.estimated_iterations(problem) == iterations
    assert type(iterations) is float
    assert 1 <= iterations < math.inf
    warned = [UserWarning] if forecast.why_unreliable(problem) else []
    assert [each.category for each in caught] == warned


@pytest.mark.parametrize(
    ("kind", "signs", "cause"),
    [
        ("exact", br.random_signs(12, seed=0), "this short"),
        ("exact", br.random_signs(151, seed=0), "this hard"),
        ("fixed", br.random_signs(61, 0.1, seed=0), "large an η"),
        ("noisy", br.random_signs(61, 0.25, seed=0), "unequal numbers"),
        ("exact", sparse(1000, 4, seed=0), "sparse"),
        ("exact", sparse(200, 6, seed=0), "sparse"),
        ("exact", symmetric(101, seed=0), "rough"),
        ("exact", br.legendre(59), "flat"),
        ("exact", br.random_signs((6, 9), seed=0), "even side"),
    ],
)
def test_it_warns_at_the_callers_line_and_names_the_cause(kind, signs, cause):
    with pytest.warns(UserWarning, match=cause) as caught:
        br.expected_iterations(KINDS[kind](signs, 0))
    assert caught[0].filename == __file__


@given(st.integers(0, 2**32), st.integers(2, 60))
def test_reading_the_ring_in_other_steps_changes_nothing(seed, step):
    signs = br.random_signs(61, seed=seed)
    one, other = (KINDS["exact"](s, 0) for s in (signs, -signs[step * np.arange(61) % 61]))
    assert forecast.estimated_iterations(one) == pytest.approx(forecast.estimated_iterations(other))
    assert forecast.why_unreliable(one) == forecast.why_unreliable(other)


def test_quantiles_stand_in_for_a_long_spectrum(monkeypatch):
    problem = KINDS["exact"](br.random_signs(2001, seed=0), 0)
    sampled = forecast.terms(problem).barrier
    monkeypatch.setattr(forecast, "_MOST_FREQUENCIES", 1000)
    assert sampled == pytest.approx(forecast.terms(problem).barrier, rel=0.01)


def test_it_is_infinite_where_a_float_ends():
    problem = KINDS["exact"](br.random_signs(10_000, seed=0), 0)
    assert forecast.estimated_iterations(problem) == math.inf


def test_the_slope_of_the_tanh_is_the_best_fit_to_the_error_function():
    """A power p blurred by noise of width 2/√N stays positive with the chance Φ(p√N/2)."""
    z, slopes = np.linspace(0, 10, 200), np.arange(300, 600) / 1000
    misses = abs(np.tanh(slopes[:, None] * z) - (2 * stats.norm.cdf(z / 2) - 1)).max(axis=1)
    assert slopes[misses.argmin()] == pytest.approx(forecast._ERF_SLOPE, abs=0.0051)


@pytest.mark.parametrize("n", [17, 21, 25])
def test_the_rivals_expected_are_near_an_exhaustive_count(n):
    problem = br.NoisyProblem(flat_lags(n))
    expected = 2 ** forecast.terms(problem).rivals
    assert 0.5 < len(br.all_solutions(problem)) / expected < 2


@pytest.mark.parametrize("data", [[7, -1, -1, -1, -1, -1, -1], br.DistanceProblem([1, 2, 3])])
def test_it_names_what_it_takes(data):
    with pytest.raises(ValueError, match="expected an ExactProblem"):
        br.expected_iterations(data)
