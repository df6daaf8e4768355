"""The compiled kernel against the plain NumPy map."""

import functools
import os
import subprocess
import sys

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval.engine.butterflies import Complex, dft
from bitretrieval.engine.lanes import LANES
from bitretrieval.engine.operations import RADICES
from bitretrieval.engine.rrr import Target, Walkers
from bitretrieval.instances import fixed_precision_problem, noisy_problem
from bitretrieval.projections import SHARP, Magnitudes, Softness, project_signs, rrr_step


def three_problems(s, seed=0, eta=0.2):
    exact = br.ExactProblem(br.autocorrelation(s))
    return [exact, noisy_problem(s, seed), fixed_precision_problem(s, eta, seed)]


def errors_after(steps, n, beta=0.3, softness=SHARP):
    """For each lane, with the three problems in turn, how far the kernel is from NumPy."""
    problems = three_problems(br.random_signs(n, seed=n))
    targets = [Target.of(problem, softness) for problem in problems]
    walkers = Walkers(n, targets[0], beta, softness)
    x = np.random.default_rng(n).uniform(-1, 1, (LANES, n))
    for lane in range(LANES):
        walkers.start(lane, targets[lane % 3], x[lane])
        walkers.stop(lane)
    walkers.advance(0)
    assert walkers.advance(steps) == (steps, {})
    for lane in range(LANES):
        torus = Magnitudes.of(problems[lane % 3])
        soft = functools.partial(softness.magnitudes, torus=torus), softness.signs
        projections = (torus.project, project_signs) if softness is SHARP else soft
        for _ in range(steps):
            x[lane] = rrr_step(x[lane], *projections, beta)
    return np.abs(walkers.x.T - x).max(axis=1)


@pytest.mark.parametrize("radix", RADICES)
def test_butterflies_are_fourier_transforms(radix):
    z = np.random.default_rng(0).normal(size=(radix, 2)) @ [1, 1j]
    found = dict(dft([Complex(value.real, value.imag) for value in z]))
    assert np.allclose([complex(found[k].re, found[k].im) for k in range(radix)], np.fft.fft(z))


def test_one_step_agrees_at_every_small_length():
    assert [n for n in range(1, 140) if errors_after(1, n).max() > 2e-4] == []


# Primes, padded primes, odd composites, powers of two, and lengths with a large prime factor.
@pytest.mark.parametrize(
    "n", [43, 101, 167, 1019, 63, 105, 1369, 64, 100, 256, 4096, 1018, 1025, 1517, 3027]
)
def test_several_steps_agree(n):
    assert errors_after(1, n, beta=1.1).max() < 1e-3
    # The map is discontinuous, so now and then a rounding error sends one lane another way.
    assert np.median(errors_after(4, n)) < 1e-3


@pytest.mark.parametrize("n", [1, 2, 4, 43, 45, 50, 64, 167, 1018])
def test_soft_steps_agree(n):
    assert errors_after(3, n, 0.9, Softness(ramp=0.2, blur=0.3, stretch=1.1)).max() < 1e-3


@given(st.integers(1, 200), st.floats(0, 1), st.integers(0, 99), st.floats(1e-6, 50))
@example(n=3, delta=0.0, seed=0, eta=10.0)  # The errors exceed N, the greatest power.
def test_the_screens_pass_every_solution(n, delta, seed, eta):
    s = br.random_signs(n, delta, seed)
    targets = [Target.of(problem) for problem in three_problems(s, seed, eta)]
    walkers = Walkers(n, targets[0], 0.3)
    for lane, target in enumerate(targets):
        walkers.start(lane, target, 0.5 * np.roll(-s, lane))
    taken, passed = walkers.advance(5)
    assert (taken, [*passed]) == (0, [0, 1, 2])


def test_the_screens_stop_a_sequence_one_flip_away():
    s = br.random_signs(101, seed=0)
    for problem in three_problems(s, eta=0.05):
        target = Target.of(problem)
        walkers = Walkers(101, target, 0.3)
        for lane in range(LANES):
            walkers.start(lane, target, np.where(np.arange(101) == lane, -s, s))
        assert walkers.advance(0) == (0, {})


def test_a_processor_without_wide_vectors_takes_the_same_steps():
    code = (
        "from test_engine import *; assert LANES == 4\n"
        "assert max(errors_after(1, n).max() for n in (43, 63, 64, 167, 1018)) < 1e-3\n"
        "assert br.rrr_trials(three_problems(br.legendre(19)), 9).solved.all()"
    )
    generic = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    subprocess.run(
        [sys.executable, "-c", code], cwd=os.path.dirname(__file__), env=generic, check=True
    )
