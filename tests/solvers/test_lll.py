"""Both plain forms of LLL, and the lattice method without FLINT, against FLINT's."""

import numpy as np
import pytest
from flint import fmpq_mat, fmpz_mat
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import bitretrieval as br
from bitretrieval import instances, paper
from bitretrieval.solvers import lattice
from bitretrieval.solvers.lll import lll


@pytest.fixture
def without_flint(monkeypatch):
    monkeypatch.setattr(lattice, "_has_flint", lambda: False)
    monkeypatch.setattr(lattice, "flint", None)


def assert_reduces(basis, reduced, strength):
    """The same lattice, and both of LLL's conditions, in exact arithmetic."""
    assert fmpz_mat(reduced.tolist()).hnf() == fmpz_mat(np.asarray(basis).tolist()).hnf()
    rows = fmpq_mat(reduced[reduced.any(axis=1)].tolist())
    gram = np.array((rows * rows.transpose()).tolist())
    for j in range(len(gram) - 1):  # Elimination leaves the Gram–Schmidt lengths on the diagonal.
        assert gram[j + 1, j + 1] >= gram[j, j] * int(100 * strength) / 100
        ratios = gram[j + 1 :, j] / gram[j, j]
        assert max(abs(float(ratio)) for ratio in ratios) < 0.511
        gram[j + 1 :] -= np.outer(ratios, gram[j])


@settings(max_examples=30)
@given(st.integers(1, 9), st.integers(1, 20), st.sampled_from([0.3, 0.75, 0.99]), st.integers(0))
def test_random_bases_come_out_reduced(n, bits, strength, seed):
    rng = np.random.default_rng(seed)
    dense = rng.integers(-(2**bits), 2**bits, (n, n))
    knapsack = np.column_stack([np.eye(n, dtype=int), dense[0]])
    assume(fmpz_mat(dense.tolist()).det() != 0)
    for basis in dense, knapsack:
        for reduce in lll, paper.lll:
            assert_reduces(basis, reduce(basis, strength), strength)


@pytest.mark.parametrize("bits", [0, 6, 16])
@pytest.mark.parametrize("noisy", [False, True])
def test_it_reduces_the_papers_lattice_as_well_as_flint(noisy, bits):
    lags = br.autocorrelation(instances.symmetric(43, seed=0))
    lags = br.add_noise(lags) if noisy else lags  # Some powers turn negative, and give zero rows.
    plain, precise = lattice.plain_generator(lags, bits), lattice.generator_matrix(lags, bits)
    assert plain.tolist() == precise.tolist()
    ours, flints = lll(plain), np.array(precise.lll().tolist(), dtype=float)
    assert_reduces(plain, ours, 0.99)
    assert np.linalg.norm(ours) == pytest.approx(np.linalg.norm(flints), rel=0.15)


@pytest.mark.parametrize("n", [3, 13, 41])
def test_the_lattice_method_needs_no_flint(without_flint, n):
    for s in instances.symmetric(n, seed=n), br.legendre(n) if n > 3 else np.ones(n, int):
        assert abs(br.solve(br.ExactProblem(br.autocorrelation(s)), "lattice").signs @ s) == n


def test_without_flint_it_keeps_to_the_bits_that_floats_hold(without_flint):
    noisy = instances.noisy_problem(instances.symmetric(43, seed=0), seed=0)
    assert "at P = 16 bits" in br.solve(noisy, "lattice").message
    with pytest.raises(ImportError, match="more than 16 bits need python-flint"):
        br.solve(noisy, "lattice", bits=17)


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_what_floats_cannot_hold_is_refused():
    with pytest.raises(OverflowError, match="too long"):
        lll([[2**60 + 1, 1], [2**60, 1]])
    with pytest.raises(OverflowError, match="too long"):
        lll([[1, 0], [0, 2**60 + 1]])
    with pytest.raises(ValueError, match="strength"):
        lll([[1, 0], [0, 1]], strength=1)
