"""Both feasibility tests against a cone solver, and the width estimator against exact counts."""

import itertools

import clarabel
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import sparse

import bitretrieval as br
from bitretrieval.chapters.convex.ellipsoid import Cut, Ellipsoid, decide_facet, separate, shrink
from bitretrieval.chapters.convex.width import estimate_width, grow
from bitretrieval.instances import average_case, fixed_precision_problem, flat_lags, noisy_problem
from bitretrieval.projections import project_facet
from bitretrieval.sequences import power_from_lags, power_spectrum
from bitretrieval.solvers.branch_and_bound import walk
from bitretrieval.solvers.relaxation import Relaxation, Verdict

seeds = st.integers(0, 2**32)


def flat(n):
    return power_from_lags(flat_lags(n))


def shortfall(power, signs):
    """By Clarabel: how much all radii must grow to meet the facet; negative if there is room."""
    n, depth = len(power), len(signs)
    free = n - depth
    transform = np.fft.rfft(np.eye(n), axis=0, norm="ortho")
    rows = [np.eye(free, free + 1), -np.eye(free, free + 1)]
    limits = [np.ones(2 * free)]
    for wave, radius in zip(transform, np.sqrt(power), strict=False):
        fixed, moving = wave[:depth] @ signs, np.append(wave[depth:], 0)
        rows.append(-np.array([np.eye(free + 1)[-1], moving.real, moving.imag]))
        limits.append([radius, fixed.real, fixed.imag])
    cones = [clarabel.NonnegativeConeT(2 * free)] + [clarabel.SecondOrderConeT(3)] * len(transform)
    options = clarabel.DefaultSettings()
    options.verbose, options.max_threads = False, 1
    no_quadratic, matrix = sparse.csc_matrix((free + 1,) * 2), sparse.csc_matrix(np.vstack(rows))
    solver = clarabel.DefaultSolver(
        no_quadratic, np.eye(free + 1)[-1], matrix, np.concatenate(limits), cones, options
    )
    return solver.solve().x[-1]


@pytest.mark.parametrize(
    ("power", "depth"),
    [(flat(20), 13), (flat(41), 24), (power_spectrum(average_case(48, 0, pool=51)), 20)],
)
def test_the_fast_test_agrees_with_a_cone_solver(power, depth):
    relaxation, seen = Relaxation(power), set()
    for seed in range(50):
        signs = br.random_signs(depth, seed=seed)
        if abs(gap := shortfall(power, signs)) > 1e-3:
            seen.add(verdict := relaxation.facet(signs).verdict)
            assert verdict is (Verdict.INFEASIBLE if gap > 0 else Verdict.FEASIBLE)
    assert len(seen) == 2


@given(st.integers(1, 100), st.floats(0.2, 1), seeds)
def test_every_verdict_carries_its_evidence(n, fraction, seed):
    power = power_spectrum(br.random_signs(n, seed=seed))
    signs = br.random_signs(max(1, round(fraction * n)), seed=seed + 1)
    relaxation = Relaxation(power)
    facet = relaxation.facet(signs)
    assert np.array_equal(project_facet(facet.point, signs), facet.point)
    if facet.verdict is Verdict.FEASIBLE:
        assert (np.sqrt(power_spectrum(facet.point)) <= np.sqrt(power) + 1e-5).all()
        with pytest.raises(ValueError, match="only an infeasible facet"):
            relaxation.normal(facet)
    elif facet.verdict is Verdict.INFEASIBLE:
        g = relaxation.normal(facet)
        lowest_on_facet = g[: len(signs)] @ signs - np.abs(g[len(signs) :]).sum()
        assert lowest_on_facet > np.sqrt(power_spectrum(g) * power).sum()


@settings(max_examples=40)
@given(st.integers(1, 48), st.sampled_from([0, 0.1, 0.5]), st.floats(1e-9, 1), seeds)
def test_a_solution_is_never_pruned(n, delta, eta, seed):
    s = br.random_signs(n, delta, seed)
    exact = br.ExactProblem(br.autocorrelation(s))
    for problem in (exact, noisy_problem(s, seed), fixed_precision_problem(s, eta, seed)):
        relaxation = Relaxation.of(problem)
        assert all(relaxation.facet(s[:depth]).alive for depth in range(n + 1))


def test_doubt_keeps_a_facet_and_is_counted():
    hasty, careful = grow(Relaxation(flat(12), max_steps=1)), grow(Relaxation(flat(12)))
    assert hasty.undecided.sum() > careful.undecided.sum()
    assert (hasty.width >= careful.width).all()
    assert (hasty.width > careful.width).any()


@pytest.mark.parametrize(("n", "depth"), [(1, 1), (2, 2), (7, 5), (10, 6), (13, 7)])
def test_the_ellipsoid_method_agrees_with_the_fast_test(n, depth):
    s = average_case(n, 1, pool=11)
    power = power_spectrum(s)
    relaxation, seen = Relaxation(power), set()
    for signs in [s[:depth], *(br.random_signs(depth, seed=seed) for seed in range(6))]:
        verdict, path = decide_facet(relaxation.filled_torus, signs)
        seen.add(verdict)
        assert (verdict is Verdict.FEASIBLE) == relaxation.facet(signs).alive
        if verdict is Verdict.FEASIBLE:
            assert np.abs(path[-1].centre[:depth] - signs).max() < 1.01e-4
            assert (np.sqrt(power_spectrum(path[-1].centre)) < np.sqrt(power) + 2e-4).all()
    assert n == 1 or seen == {Verdict.FEASIBLE, Verdict.INFEASIBLE}


@given(st.integers(1, 6), st.floats(0, 0.9), seeds)
def test_a_cut_keeps_its_side_and_shrinks_the_volume(n, depth, seed):
    rng = np.random.default_rng(seed)
    axes = np.eye(n) + 0.1 * rng.normal(size=(n, n))
    before = Ellipsoid(rng.normal(size=n), axes, np.linalg.slogdet(axes)[1])
    normal = rng.normal(size=n)
    normal /= np.linalg.norm(normal)
    cut = Cut(normal, normal @ before.centre - depth * np.linalg.norm(axes.T @ normal))
    after = before.after(cut)
    u = rng.normal(size=(300, n))
    surface = before.centre + u / np.linalg.norm(u, axis=1, keepdims=True) @ axes.T
    kept = surface[surface @ normal <= cut.offset] - after.centre
    assert (np.linalg.norm(np.linalg.solve(after.axes, kept.T), axis=0) < 1 + 1e-9).all()
    assert after.log_volume == pytest.approx(np.linalg.slogdet(after.axes)[1])
    assert after.log_volume < before.log_volume - 1 / (2 * (n + 1))


def test_the_oracle_cuts_through_the_nearest_point():
    square = [lambda x: x.clip(-1, 1)]
    assert separate(np.array([0.3, -1.0]), square) is None
    cut = separate(np.array([4.0, 5.0]), square)
    assert (*cut.normal, cut.offset) == pytest.approx((0.6, 0.8, 1.4))


def test_the_ellipsoid_method_admits_running_out_of_cuts():
    one_point = [lambda x: np.array([0.3, 0.4])]
    assert shrink(Ellipsoid.ball(2, 1), one_point, 1e-6, max_cuts=0)[0] is Verdict.UNDECIDED
    assert shrink(Ellipsoid.ball(2, 1), one_point, 1e-6)[0] is Verdict.FEASIBLE


def test_an_unlimited_population_counts_every_facet():
    power = flat(11) * 1.01  # Room to spare, so that no facet only touches.
    counts = [
        sum(shortfall(power, np.array(s)) < 0 for s in itertools.product((1, -1), repeat=depth))
        for depth in (5, 7, 8)
    ]
    width = grow(Relaxation(power)).width
    assert width[[5, 7, 8]].tolist() == pytest.approx(counts)
    assert width[[0, 11]].tolist() == pytest.approx([1, 44])  # The Legendre sequence's orbit.


@pytest.mark.parametrize("power", [flat(18), power_spectrum(average_case(22, 0, pool=51))])
def test_the_estimator_agrees_with_exact_counts(power):
    relaxation = Relaxation(power)
    exact = grow(relaxation).width
    mean, error = estimate_width(relaxation, population=20, repeats=40, seed=0)
    wide = exact > exact.max() / 10
    assert (np.abs(mean - exact) <= 4 * error + 1e-9)[wide].all()
    assert 0 < error[exact.argmax()] < 0.1 * exact.max()


def test_branch_and_bound_visits_the_tree_that_the_estimator_measures():
    problem = br.ExactProblem([16] + [0] * 15)
    facets = list(walk(Relaxation.of(problem)))
    assert br.solve(problem, "branch-and-bound").work == len(facets)
    survivors = np.bincount([each.depth for each in facets if each.alive], minlength=17)
    assert (2 * survivors[1:]).tolist() == pytest.approx(grow(Relaxation.of(problem)).width[1:])
