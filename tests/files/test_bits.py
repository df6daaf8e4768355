"""The data of 0/1 bits, against brute force."""

import io
import itertools
import pickle

import numpy as np
import pytest

import bitretrieval as br

pytestmark = pytest.mark.filterwarnings("ignore:Read as")


def power(b):
    return np.abs(np.fft.fftn(b)) ** 2 / b.size


def overlaps(b):
    return np.fft.fftn(power(b)).real.round()


def every(shape):
    return [np.reshape(b, shape) for b in itertools.product([0, 1], repeat=np.prod(shape))]


def answer(data, method, **options):
    problem = pickle.loads(pickle.dumps(br.read_problem(data, bits=True, **options)))
    return problem.bits(br.solve(problem, method).signs)


@pytest.mark.parametrize("shape", [(1,), (6,), (2, 3)])
def test_all_short_bits_come_back(shape):
    # Masks that are shifts of each other have the same periodic data, which are read once.
    for b in {overlaps(b).astype(int).tobytes(): b for b in every(shape)}.values():
        assert (overlaps(answer(overlaps(b), "exhaustive")) == overlaps(b)).all()
        assert power(answer(power(b), "exhaustive", eta=1e-6)) == pytest.approx(power(b), abs=1e-6)
    for b in every(shape)[1:] if len(shape) == 1 else ():
        found = answer(lags := np.correlate(b, b, "full"), "backtrack", aperiodic=True)
        assert (np.correlate(found, found, "full") == lags).all()


@pytest.mark.parametrize("eta", [0.02, 0.15, 0.6])
def test_a_spectrum_accepts_exactly_the_bits_within_eta(eta):
    rng, candidates = np.random.default_rng(0), every((8,))
    for planted in rng.choice(candidates[1:], 6):
        data = power(planted) + eta * rng.uniform(-0.99, 0.99, 8)
        problem = br.read_problem(data, bits=True, eta=eta)
        low, high = problem.power_bounds()
        for b in candidates:
            fits = any(np.abs(power(x) - data).max() < eta for x in (b, 1 - b))
            assert problem.accepts(1 - 2 * b) == fits
            signs = power(1 - 2 * b)
            assert not fits or ((low <= signs + 1e-9) & (signs <= high + 1e-9)).all()
        for method in ("rrr", "alternating", "exhaustive", "auto"):
            assert np.abs(power(answer(data, method, eta=eta)) - data).max() < eta


@pytest.mark.parametrize("order", [np.asarray, np.fft.fftshift])
@pytest.mark.parametrize(("shape", "share"), [((5, 6), 0.5), ((31,), 0.7), ((30, 30), 0.01)])
def test_a_diffraction_pattern_may_have_any_scale_and_be_centred(order, shape, share):
    b = np.random.default_rng(1).random(shape) < share
    f = np.abs(np.fft.fftn(b))
    for pattern in (f, f**2, f**2 / b.size, f / f.max(), f**2 / (f**2).sum(), 731 * f**2):
        problem = br.read_problem(order(pattern).astype(np.float32), bits=True, eta=0.01)
        assert (problem.bits(1 - 2 * b) == b).all()
        assert (problem.rounded.lags == br.autocorrelation(1 - 2 * b)).all()


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("3 1 1 1 1 1 2", {}, "sum to K², but these 7 lags start with 3 and sum to 10"),
        ("3 1 1 1", {}, "add --length 7"),
        ("7 -1 -1 -1", {}, "leave out --bits"),
        ("3 2 0 1 1 1 1", {}, "symmetric"),
        ("9 1 2 1", {"eta": 0.01}, "must start with K²/N"),
        ("3 1 1 0", {"aperiodic": True}, "counts that sum to"),
        ("2000 1", {"aperiodic": True}, "at most 1,414 ones"),
        ("3 1 1", {"noisy": True}, "not with noisy"),
        ('{"kind": "exact", "a": [3, 3, 3]}', {}, "leave out --bits"),
    ],
)
def test_bad_data_name_the_cause(text, options, cause):
    with pytest.raises(ValueError, match=cause):
        br.read_problem(io.StringIO(text), bits=True, **options)


def test_only_a_solution_has_bits():
    problem = br.read_problem([3, 1, 1, 1, 1, 1, 1], bits=True)
    for signs in (None, [1] * 7):
        with pytest.raises(ValueError, match="no solution"):
            problem.bits(signs)
