"""The small library alone, against definitions, and as the judge of the library's other forms."""

import ast
import doctest
import inspect
import itertools
import math
import re
import shutil
import subprocess
import sys
from functools import partial
from pathlib import Path

import numpy as np
import pytest
from flint import fmpz, fmpz_mat, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances, paper, sequences
from bitretrieval.projections import Magnitudes
from bitretrieval.solvers import METHODS, backtrack
from bitretrieval.solvers.relaxation import Relaxation

FOLDER = Path(paper.__file__).parent
FILES = sorted(FOLDER.glob("*.py"))
lengths, seeds = st.integers(1, 40), st.integers(0, 2**32)


def lags_of(n, seed, family=paper.random_signs):
    return br.autocorrelation(family(n, seed=seed))


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_each_function_is_short_and_has_its_section_and_an_example_that_runs(path):
    source = path.read_text("utf-8")
    assert max(map(len, source.splitlines())) <= 76
    for node in ast.parse(source).body:
        if isinstance(node, ast.FunctionDef) and not node.name.startswith("_"):
            assert node.end_lineno - node.lineno < 30, node.name
            assert re.search(r"§\d.*>>>", ast.get_docstring(node), re.S), node.name
    failed, attempted = doctest.testmod(inspect.getmodule(None, str(path)))
    assert attempted > 0 == failed


def test_the_folder_is_small_and_works_alone_with_only_numpy(tmp_path):
    assert sum(len(path.read_text("utf-8").splitlines()) for path in FILES) <= 1000
    shutil.copytree(FOLDER, tmp_path / "alone")
    code = """
import sys, numpy.random
before = {*sys.modules}
import alone
a = alone.autocorrelation(alone.symmetric(13, seed=0))
assert all(alone.fits(solve(a), a) for solve in alone.SOLVERS.values())
print(*{name.split(".")[0] for name in {*sys.modules} - before} - sys.stdlib_module_names)
"""
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert {"alone"} <= set(loaded.split()) <= {"alone", "numpy"}


def test_it_loads_none_of_the_rest():
    code = "import sys, bitretrieval.paper; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True)
    assert set(re.findall(r"\bbitretrieval\.(\w+)", loaded)) == {"paper"}


def test_the_index_names_every_solver_and_only_real_functions():
    page = (Path(__file__).parents[1] / "book/reference/architecture.md").read_text("utf-8")
    table = "".join(re.findall(r"^\| §.*", page, re.M))
    named = set(re.findall(r"`(\w+)`", table))
    assert {solve.__name__ for solve in paper.SOLVERS.values()} <= named <= set(dir(paper))
    assert paper.SOLVERS.keys() <= METHODS.keys()


@pytest.mark.parametrize("method", paper.SOLVERS)
def test_each_solver_solves_what_it_should_and_gives_up_on_what_it_cannot(method):
    solve = paper.SOLVERS[method]
    family = paper.symmetric if method in ("parity", "lattice") else paper.random_signs
    for n, seed in itertools.product((3, 11, 13, 17), range(3)):
        a = lags_of(n, seed, family)
        assert br.ExactProblem(a).accepts(solve(a.tolist()))
    assert br.ExactProblem([5] * 5).accepts(solve([5] * 5))
    impossible = [11, -1, -1, 3, 3, -5, -5, 3, 3, -1, -1]
    assert not [s for s in itertools.product((1, -1), repeat=11) if paper.fits(s, impossible)]
    few = {"starts": 2} if method in ("alternating", "rrr") else {}
    assert solve(impossible, **few) is None


@pytest.mark.parametrize("method", ["linear", "branch-and-bound", "alternating", "rrr"])
def test_the_general_solvers_bear_noise_and_any_length(method):
    for n in range(1, 13):
        a = lags_of(n, seed=n)
        for problem in br.ExactProblem(a), br.NoisyProblem(paper.add_noise(a, seed=0)):
            assert problem.accepts(paper.SOLVERS[method](problem.lags))


@pytest.mark.parametrize(("n", "count"), [(23, 10), (31, 3), (41, 1)])
def test_factoring_solves_random_instances(n, count):
    """`tests/benchmarks/factoring.py` measures the share on larger samples."""
    problems = [br.ExactProblem(lags_of(n, seed)) for seed in range(count)]
    found = [paper.solve_by_factoring(problem.lags) for problem in problems]
    assert sum(map(br.Problem.accepts, problems, found)) >= 0.9 * count


def test_the_three_tests_are_those_of_the_problems():
    for n in range(1, 8):
        s = paper.random_signs(n, seed=n)
        exact, noisy = br.ExactProblem(br.autocorrelation(s)), instances.noisy_problem(s, n)
        measured = instances.fixed_precision_problem(s, 0.7, n)
        for t in itertools.product((1, -1), repeat=n):
            assert paper.fits(t, exact.lags) == exact.accepts(t)
            assert paper.fits(t, noisy.lags) == noisy.accepts(t)
            assert paper.fits_power(t, measured.power, 0.7) == measured.accepts(t)


@settings(max_examples=40)
@given(lengths, seeds)
def test_the_forms_for_any_shape_agree_on_a_sequence(n, seed):
    s = paper.random_signs(n, seed=seed)
    a = paper.autocorrelation(s)
    assert a.tolist() == br.autocorrelation(s).tolist() == [s @ np.roll(s, k) for k in range(n)]
    assert np.array_equal(paper.add_noise(a, seed), br.add_noise(a, seed))
    assert np.array_equal(paper.symmetric(n, seed), instances.symmetric(n, seed))
    assert paper.hardness_index(paper.power_from_lags(a)) == pytest.approx(br.hardness(s))
    plain, general = (each.average_case(n, seed, pool=7) for each in (paper, instances))
    assert br.hardness(plain) == pytest.approx(br.hardness(general))

    x, radii = np.random.default_rng(seed).normal(size=(3, n)), paper.torus_radii(a)
    power = sequences.power_from_lags(a)
    torus = Magnitudes.between(power, power)
    assert np.allclose(paper.project_torus(x, radii), torus.project(x))
    assert np.allclose(paper.project_filled_torus(x, radii), torus.filled().project(x))


@settings(max_examples=20)
@given(st.integers(3, 14), seeds)
def test_backtracking_in_bulk_visits_the_same_nodes(n, seed):
    tree = backtrack.Tree(br.ExactProblem(lags_of(n, seed, partial(paper.sparse, mu=1.5))), False)
    plain = [points for points, _ in paper.backtrack(tree.unclaimed.copy())]
    assert [tuple(tree.points[: tree.depth]) for _ in backtrack.walk(tree)] == plain


def test_the_ellipsoid_method_prunes_only_what_the_fast_test_does():
    a = lags_of(10, seed=1)
    fast, radii = Relaxation.of(br.ExactProblem(a)), paper.torus_radii(a)
    tree = list(paper.branch_and_bound(partial(paper.point_in_facet, radii, N=10)))
    pruned = [signs for signs, x in tree if x is None]
    assert len(pruned) > 20
    assert not any(fast.facet(np.array(signs)).alive for signs in pruned)


def test_primes_and_factors_are_those_of_flint():
    liars = [561, 43**2, 43**3, 2047 * 43, 3215031751, 3825123056546413051]  # To weaker tests.
    drawn = np.random.default_rng(0).integers(1, 2**52, 40).tolist()
    for n in [*range(1, 4000), *liars, *drawn]:
        assert paper.is_prime(n) == fmpz(n).is_prime()
        assert paper.prime_factors(n) == sorted(p for p, e in fmpz(n).factor() for _ in range(e))


@settings(max_examples=30)
@given(st.sampled_from([3, 5, 7, 11, 23]), seeds)
def test_the_norm_is_a_resultant(n, seed):
    c = np.random.default_rng(seed).integers(-9, 10, n)
    assert paper.norm(c) == fmpz_poly.cyclotomic(n).resultant(fmpz_poly(c.tolist()))


def test_one_of_the_ideals_holds_the_bits():
    for seed in range(5):
        s = paper.random_signs(19, seed=seed)
        a, b = paper.autocorrelation(s), (1 - s * np.sign(s.sum())) // 2
        ideals = list(paper.ideal_bases(a))
        assert all(abs(fmpz_mat(basis.tolist()).det()) == m for m, _, basis in ideals)
        images = [fmpz_poly(each.tolist()) for each in (b, b[::-1])]
        assert any(image(r) % m == 0 for m, r, _ in ideals for image in images)
        assert math.isclose(paper.squared_lengths([b], a)[0], 1)
