"""Two and three dimensions, against definitions written out and against brute force."""

import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances
from bitretrieval.projections import SHARP, Magnitudes, Softness, project_signs, rrr_step
from bitretrieval.solvers import METHODS

shapes = st.lists(st.integers(1, 6), min_size=2, max_size=3).map(tuple)
seeds = st.integers(0, 999)


def roll(s, k):
    return np.roll(s, k, tuple(range(s.ndim)))


def lags_by_definition(s):
    return np.reshape([(s * roll(s, k)).sum() for k in np.ndindex(s.shape)], s.shape)


def least_image(s):
    images = (roll(t, k) for t in (s, -s, np.flip(s), -np.flip(s)) for k in np.ndindex(s.shape))
    return min(tuple(t.ravel().tolist()) for t in images)


def three_problems(s, eta=0.2):
    a = br.autocorrelation(s)
    noisy = br.NoisyProblem(br.add_noise(a))
    return [br.ExactProblem(a), noisy, instances.fixed_precision_problem(s, eta, seed=0)]


@pytest.fixture(params=["compiled", "portable"])
def engine(request):
    if request.param == "portable":
        request.getfixturevalue("portable")


@given(shapes, seeds)
def test_the_mathematics_follows_its_definitions(shape, seed):
    s = br.random_signs(shape, seed=seed)
    assert s.shape == shape
    assert np.array_equal(br.autocorrelation(s), lags_by_definition(s))
    assert br.canonical(s).shape == shape
    assert tuple(br.canonical(s).ravel()) == least_image(s)
    power = np.abs(np.fft.fftn(s)) ** 2 / s.size
    free = [power[q] for q in np.ndindex(shape) if (2 * np.array(q) % shape).any()]
    expected = 0 if min(free, default=1) < 1e-12 else math.prod(free) ** (1 / max(len(free), 1))
    assert br.hardness(s) == pytest.approx(expected)
    for problem in three_problems(s):
        assert problem.accepts(roll(-np.flip(s), (1,) * s.ndim))
        assert not problem.accepts(s.ravel())


def test_coprime_sides_are_a_sequence_in_disguise():
    s, k = br.random_signs(35, seed=0), np.arange(35)
    folded = np.empty((5, 7), dtype=int)
    folded[k % 5, k % 7] = s
    assert np.array_equal(br.autocorrelation(folded)[k % 5, k % 7], br.autocorrelation(s))
    assert br.hardness(folded) == pytest.approx(br.hardness(s))


@pytest.mark.parametrize("shape", [(3, 3), (2, 4), (4, 3), (2, 2, 3), (1, 7), (2, 3, 2), (6, 2)])
def test_all_solutions_agrees_with_brute_force(shape, engine):
    everything = np.reshape([*itertools.product((-1, 1), repeat=math.prod(shape))], (-1, *shape))
    axes = tuple(range(1, everything.ndim))
    power = np.abs(np.fft.fftn(everything, axes=axes, norm="ortho")) ** 2
    lags = np.rint(np.fft.fftn(power, axes=axes).real)
    for seed in range(2):
        exact, noisy, blurred = three_problems(br.random_signs(shape, seed=seed), eta=0.9)
        for problem, fits in [
            (exact, (lags == exact.lags).all(axes)),
            (noisy, (np.abs(lags - noisy.lags) == 2).sum(axes) == exact.length - 1),
            (blurred, (np.abs(power - blurred.power) < 0.9).all(axes)),
        ]:
            found = [tuple(s.ravel()) for s in br.all_solutions(problem)]
            assert found == sorted(set(map(least_image, everything[fits])))


def test_a_perfect_array_exists_where_no_perfect_sequence_does():
    flat = np.array([16] + [0] * 15)
    assert br.solve(br.ExactProblem(flat), "exhaustive").status == "infeasible"
    for method in "exhaustive", "rrr", "auto":
        signs = br.solve(br.ExactProblem(flat.reshape(4, 4)), method).signs
        assert np.array_equal(lags_by_definition(signs).ravel(), flat)


@pytest.mark.parametrize("shape", [(6, 6), (5, 7), (3, 3, 4), (5, 1, 5)])
def test_rrr_solves_all_three_problems(shape, engine):
    problems = three_problems(br.random_signs(shape, seed=1))
    runs = br.rrr_trials(problems, 2, max_iterations=50_000)
    assert runs.signs.shape == (3, 2, *shape)
    for problem, signs, solved in zip(problems, runs.signs, runs.solved, strict=True):
        assert [problem.accepts(s) for s in signs] == solved.tolist()
        assert problem.accepts(br.solve(problem).signs)
    assert runs.solved.mean() > 0.5


@pytest.mark.parametrize("method", METHODS)
def test_every_method_solves_an_array_or_says_that_it_does_not(method):
    problem = three_problems(br.random_signs((3, 5), seed=0))[0]
    if method in ("rrr", "auto", "exhaustive", "alternating", "algebraic"):
        assert problem.accepts(br.solve(problem, method).signs)
    else:
        with pytest.raises(ValueError, match=r"3×5.*needs a sequence, not an array"):
            br.solve(problem, method)


@pytest.mark.parametrize("method", ["rrr", "auto", "alternating"])
def test_giving_up_on_an_array_gives_a_message(method):
    for problem in three_problems(br.random_signs((20, 30), seed=0)):
        assert br.solve(problem, method, time_limit=0.05).status == "gave_up"


@pytest.mark.parametrize("softness", [SHARP, Softness(0.2, 0.3, 1.1)], ids=["sharp", "soft"])
def test_the_kernel_takes_the_plain_step_at_every_small_shape(softness):
    from bitretrieval.engine.rrr import Target, Walkers

    small = itertools.product(range(1, 10), repeat=2), itertools.product((2, 3, 4, 5), repeat=3)
    # Sides of 37 and 47 take Rader's and Bluestein's routes, across blocks and within them.
    for shape in itertools.chain(*small, [(37, 3), (3, 37), (47, 6), (4, 94), (32, 32), (167, 3)]):
        problem = three_problems(br.random_signs(shape, seed=0))[0]
        target, torus = Target.of(problem, softness), Magnitudes.of(problem)
        walkers = Walkers(shape, target, 0.3, softness)
        x = np.random.default_rng(0).uniform(-1, 1, shape)
        walkers.start(0, target, x.ravel())
        walkers.stop(0)
        walkers.advance(0)
        walkers.advance(1)
        soft = lambda y, torus=torus: softness.magnitudes(y, torus), softness.signs
        expected = rrr_step(
            x, *((torus.project, project_signs) if softness is SHARP else soft), 0.3
        )
        assert np.abs(walkers.x[:, 0] - expected.ravel()).max() < 1e-3, shape


@given(st.lists(st.integers(1, 11), min_size=2, max_size=3).map(tuple), seeds)
def test_the_screens_pass_a_solution_and_stop_its_neighbour(shape, seed):
    from bitretrieval.engine.rrr import Target, Walkers

    s = br.random_signs(shape, seed=seed)
    for problem in three_problems(s, eta=0.01):
        walkers = Walkers(shape, target := Target.of(problem), 0.3)
        walkers.start(0, target, roll(s, (1,) * s.ndim).ravel())
        walkers.start(1, target, np.append(-s.flat[0], s.flat[1:]))
        passed = walkers.advance(0)[1]
        assert 0 in passed
        if s.size > 60 and isinstance(problem, br.ExactProblem):
            assert [*passed] == [0]


def test_errors_name_the_place_in_the_array():
    a = br.autocorrelation(br.random_signs((3, 4), seed=0))
    a[1, 1] += 4
    with pytest.raises(ValueError, match=r"lag \(1, 1\) is -?\d+ and lag \(2, 3\) is"):
        br.ExactProblem(a)
    with pytest.raises(ValueError, match="one, two or three sides"):
        br.random_signs((2, 2, 2, 2))
    with pytest.raises(ValueError, match="one shape"):
        br.rrr_trials([three_problems(br.random_signs(n, seed=0))[0] for n in ((3, 4), 12)], 1)
