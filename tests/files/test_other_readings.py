"""Numbers that can be read in two ways are never read one way in silence."""

import io
import json

import numpy as np
import pandas as pd
import pytest
from file_forms import ARRAYS, GRIDS

import bitretrieval as br
from bitretrieval import instances

pytestmark = pytest.mark.filterwarnings("error")


def read(content, **choice):
    data = content if isinstance(content, bytes) else content.encode()
    return br.read_problem(io.BytesIO(data), **choice)


def rows(grid, separator=" "):
    return "\n".join(separator.join(map(str, row)) for row in np.atleast_2d(grid).tolist())


def npy(array):
    np.save(file := io.BytesIO(), array)
    return file.getvalue()


def power(signs):
    return np.abs(np.fft.fftn(signs)) ** 2 / signs.size


def lags(signs):
    return np.rint(np.fft.ifftn(power(signs)).real * signs.size).astype(int)


STATED = ["CSV", "semicolons", "pandas grid", "R matrix", "MATLAB matrix", "nested", "array npy"]
# Both this array's lags and their rows, joined, are valid: 15 is 3 × 5, and the lags are flat.
FLAT = np.array([15] + [-1] * 14).reshape(3, 5)


def same(problem, data):
    found = problem.power if isinstance(problem, br.FixedPrecisionProblem) else problem.lags
    return found.tolist() == data.tolist()


@pytest.mark.parametrize("form", STATED)
def test_a_grid_that_is_also_a_row_names_the_length(form):
    text = (GRIDS | ARRAYS)[form](FLAT.tolist())
    with pytest.warns(UserWarning, match="shape 3×5.*one long row; add --length 15"):
        assert same(read(text), FLAT)
    assert same(read(text, length=15), FLAT.ravel())
    assert same(read(text, shape=(3, 5)), FLAT)
    with pytest.raises(ValueError, match="shape 3×5"):
        read(text, shape=(5, 3))


@pytest.mark.parametrize("text", [rows(FLAT), rows(FLAT, "\t"), f"[{rows(FLAT)}]"])
def test_rows_between_blanks_are_joined_with_a_warning(text):
    with pytest.warns(UserWarning, match="joined from a 3×5 grid.*2-D autocorr.*--shape 3x5"):
        assert same(read(text), FLAT.ravel())
    assert same(read(text, length=15), FLAT.ravel())
    assert same(read(text, shape=(3, 5)), FLAT)


@pytest.mark.parametrize("separator", " ,")
def test_empty_lines_or_a_shape_give_a_third_axis(separator):
    a = lags(br.random_signs((3, 4, 5), seed=1))
    assert same(read("\n\n".join(rows(plane, separator) for plane in a)), a)
    for layout in [(12, 5), (3, 20), (1, 60), (60, 1)]:
        assert same(read(rows(a.reshape(layout), separator), shape=a.shape), a)
    with pytest.raises(ValueError, match="3×4×4 does not fit"):
        read(rows(a.reshape(12, 5), separator), shape=(3, 4, 4))


def test_a_column_that_rises_evenly_stays_in_its_array():
    p = np.array([[1.2, 0, 0], [1.2, 0.9, 1.8], [1.2, 1.8, 0.9]])
    assert same(read(npy(p), eta=0.01), p)


def test_a_damaged_grid_is_refused_as_an_array_and_as_a_row():
    a = lags(br.random_signs((4, 6), seed=1))
    a[1, 2] += 4
    with pytest.raises(ValueError, match=r"as an array, .* lag \(1, 2\) .* Joined into one row"):
        read(rows(a, ","))


def test_spectra_side_by_side_are_not_an_array_in_silence():
    table = np.transpose([power(br.random_signs(9, seed=seed)) for seed in (0, 1)])
    with pytest.warns(UserWarning, match="column 1 of 2 holds data.*column 2 of 2"):
        read(rows(table, ","), eta=0.01)


def test_a_centred_array_is_named():
    signs = br.random_signs((4, 6), seed=0)
    with pytest.warns(UserWarning, match="frequency 0 in the middle"):
        read(npy(np.fft.fftshift(power(signs))), eta=0.01)


@pytest.mark.parametrize("separator", " ,")
def test_rows_that_are_no_array_are_joined(separator):
    a = br.autocorrelation(br.random_signs(20, seed=0))
    assert read(rows(a.reshape(4, 5), separator)).lags.tolist() == a.tolist()


@pytest.mark.parametrize("n", [13, 15, 23, 31, 63, 127])
def test_half_a_flat_spectrum_is_named(n):
    a = np.array([n] + [1 if n == 13 else -1] * (n - 1))
    half = rows(np.fft.rfft(a).real / n)
    with pytest.warns(UserWarning, match=f"half a power spectrum.*--length {n}"):
        assert read(half, eta=0.15).length == n // 2 + 1
    assert read(half, eta=0.15, length=n).lags == pytest.approx(a)


@pytest.mark.parametrize("n", range(5, 25))
def test_half_a_spectrum_is_read_when_its_length_is_known(n):
    signs = br.random_signs(n, seed=n)
    half = power(signs)[: n // 2 + 1]
    table = pd.DataFrame({"freq": np.fft.rfftfreq(n).round(4), "P": half})
    assert read(rows(half), eta=1e-6, length=n).accepts(signs)
    assert read(table.to_csv(), eta=1e-6).accepts(signs)
    assert read(json.dumps({"n": n, "power": half.tolist()}), eta=1e-6).accepts(signs)
    with pytest.raises(ValueError, match=f"N = {n + 4}, which calls for"):
        read(rows(half), eta=1e-6, length=n + 4)


@pytest.mark.parametrize("n", [20, 33, 61])
@pytest.mark.parametrize("noise", [0, 0.01])
def test_magnitudes_are_told_that_their_squares_fit_better(n, noise):
    signs = br.random_signs(n, seed=1)
    magnitudes = np.sqrt(power(signs)) + np.random.default_rng(0).uniform(0, noise, n)
    with pytest.warns(UserWarning, match="squares fit better"):
        read(rows(magnitudes), eta=0.3)


NAMES = ["frequency", "freq", "Frequency (Hz)", "q", "x", None]
AXES = {
    "whole": lambda n: np.rint(np.fft.fftfreq(n) * n),
    "cycles": lambda n: np.fft.fftfreq(n).round(3),
    "radians": lambda n: np.fft.fftfreq(n) * 2 * np.pi,
    "hertz": lambda n: np.fft.fftfreq(n, 1 / 44100),
}


@pytest.mark.parametrize("turn", range(len(AXES)))
@pytest.mark.parametrize("place", range(len(NAMES)))
def test_a_column_of_frequencies_is_honoured(turn, place):
    axis, name, n = list(AXES)[turn], NAMES[place], 14 + (turn + place) % 2
    signs = br.random_signs(n, seed=3)
    table = pd.DataFrame({name or "": AXES[axis](n), "power": power(signs)})
    for order in (table, table.sort_values(name or "", ignore_index=True)):
        texts = [order.to_csv(header=bool(name), index=index) for index in (False, True)]
        for text in [*texts, json.dumps(order.to_dict("list"))]:
            assert read(text, eta=1e-6).accepts(signs)


def test_an_axis_with_both_ends_is_refused():
    p = np.fft.fftshift(power(br.random_signs(12, seed=3)))
    table = pd.DataFrame({"freq": np.linspace(-0.5, 0.5, 13), "power": [*p, p[0]]})
    with pytest.raises(ValueError, match="N = 12"):
        read(table.to_csv(), eta=0.5)


def test_a_bare_spectrum_of_even_length_may_be_centred():
    signs = br.random_signs(14, seed=3)
    with pytest.warns(UserWarning, match="frequency 0 in the middle"):
        problem = read(rows(np.fft.fftshift(power(signs))), eta=1e-6)
    assert problem.accepts(signs * (-1) ** np.arange(14))


@pytest.mark.parametrize("seed", range(20))
def test_plain_data_draw_no_warning(seed):
    signs = br.random_signs(21 + 2 * seed, seed=seed)
    assert read(rows(lags(signs))).accepts(signs)
    assert read(rows(instances.noisy_problem(signs, seed).lags), noisy=True).accepts(signs)
    assert read(rows(power(signs)), eta=0.01).accepts(signs)
