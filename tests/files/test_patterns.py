"""Diffraction patterns in every promised form: each is read as itself, named, or refused.

`pytest -s` prints the shares, and PATTERNS=20000 in the environment draws more.
"""

import io
import os
import re
from collections import Counter

import numpy as np
import pandas as pd
import pytest

import bitretrieval as br
from bitretrieval.files import read

pytestmark = pytest.mark.filterwarnings("ignore:Read as")

SHAPES = [(12,), (16,), (31,), (100,), (5, 6), (8, 8), (9, 11), (16, 16), (32, 32), (4, 5, 6)]
ERRORS = ["none", "uniform", "symmetric", "clipped", "rounded", "photons"]


def power(b):
    return np.abs(np.fft.fftn(b)) ** 2 / b.size


def mask(rng):
    shape = SHAPES[rng.integers(len(SHAPES))]
    field = rng.random(shape)
    if rng.random() < 0.3:  # Blobs.
        field = sum(np.roll(field, k, axis) for axis in range(len(shape)) for k in range(4))
    ones = max(2, round(field.size * rng.choice([0.03, 0.1, 0.2, 0.35, 0.5, 0.7])))
    return (field.argsort(None).argsort() < ones).reshape(shape).astype(int)


def pattern(rng):
    """A mask, its numbers with errors below η, η, what the numbers are, and the kind of error."""
    p, eta = power(b := mask(rng)), float(f"{0.001 * 200 ** rng.random():.2g}")
    error, magnitudes, n = rng.choice(ERRORS), bool(rng.random() < 0.4), b.size
    scale = ["unitary", 1, float(10 ** rng.uniform(-2, 4))][rng.integers(3)]
    noise = rng.uniform(-0.99, 0.99, p.shape) * eta * (error in ERRORS[1:4])
    if error == "symmetric":
        noise = np.where(np.arange(n).reshape(p.shape) % 2, noise, 0)
        noise = np.fft.fftn(np.fft.ifftn(noise).real).real
    y = (p + noise).clip(0 if magnitudes or error == "clipped" else -np.inf)
    if error == "photons":  # Just enough of them.
        magnitudes, scale = False, p.max() / eta**2 / n * rng.uniform(4, 40)
        while np.abs((y := rng.poisson(p * n * scale) / n / scale) - p).max() >= eta:
            scale *= 2
    unit = 1 if scale == "unitary" else scale * (n**0.5 if magnitudes else n)
    x = (np.sqrt(y) if magnitudes else y) * unit
    if error in ("rounded", "photons"):  # As coarsely as η allows.
        for digits in range(0, 12):
            if np.abs((x.round(digits) / unit) ** (1 + magnitudes) - p).max() < eta:
                break
        x = x.round(digits)
    centred = bool(rng.random() < 0.5)
    form = {"magnitudes": magnitudes, "scale": scale, "centred": centred}
    return b, np.fft.fftshift(x) if centred else x, eta, form, error


def is_right(problem, b, eta):
    """The mask passes, and not merely because the numbers were scaled down."""
    if problem.shape != b.shape or not problem.accepts(1 - 2 * b):
        return False
    return np.abs(problem.measured - power(b)).max() < eta


def as_file(x):
    np.save(file := io.BytesIO(), x)
    text = "\n".join(",".join(map(repr, row)) for row in np.atleast_2d(x).tolist())
    return io.BytesIO(file.getvalue() if x.ndim > 2 or x.size > 300 else text.encode())


def outcome(source, **options):
    try:
        return read(source, **options)
    except ValueError as error:
        return str(error)


def test_no_pattern_is_misread_in_silence_and_flags_always_settle_it():
    rng, tally, draws = np.random.default_rng(0), Counter(), int(os.environ.get("PATTERNS", 200))
    for _ in range(draws):
        b, x, eta, form, _ = pattern(rng)
        told = read(x, bits=True, eta=eta, **form)
        assert is_right(told.problem, b, eta)
        assert "--scale" not in told.problem.doubt
        if isinstance(reading := outcome(as_file(x), bits=True, eta=eta), str):
            assert re.search("--(magnitudes|intensities)", reading), (b, eta, form)
            tally["refused"] += 1
        elif is_right(reading.problem, b, eta):
            tally["right, with a remark" if reading.remarks else "right"] += 1
        else:
            assert "--scale" in reading.problem.doubt, (b, eta, form)
            assert reading.remarks, (b, eta, form)
            tally["wrong, with a remark"] += 1
    print({outcome: f"{count / draws:.2%}" for outcome, count in tally.items()})
    assert tally["refused"] < 0.12 * draws
    assert tally["wrong, with a remark"] < 0.02 * draws


MASK = (np.random.default_rng(3).random((9, 12)) < 0.2).astype(int)
SIGNS = 1 - 2 * MASK


def test_a_proof_about_a_guessed_scale_is_not_a_proof():
    x = 49 * power(np.array([1, 1, 0, 1, 0, 0, 0])) + [0, 9, 0, -9, -9, 0, 9]
    for form, status in [({}, "gave_up"), ({"magnitudes": False, "scale": 7}, "infeasible")]:
        problem = br.read_problem(x / (1 if form else 7), bits=True, eta=0.15, length=7, **form)
        result = br.solve(problem, "exhaustive")
        assert (result.status, "--scale" in result.message) == (status, not form)


@pytest.mark.parametrize("scale", [None, 731.0])
@pytest.mark.parametrize("magnitudes", [False, True])
def test_the_spectrum_of_signs_is_converted_on_request(scale, magnitudes):
    x = 731 * np.fft.fftshift(np.abs(np.fft.fft2(SIGNS)) ** (1 if magnitudes else 2))
    reading = read(x, eta=1e-6, magnitudes=magnitudes, scale=scale, centred=True)
    assert reading.problem.accepts(SIGNS)
    assert reading.largest_error(SIGNS) < 1e-6
    assert bool(reading.problem.doubt) == (scale is None)
    assert "--scale 731 --centred" in outcome(x, eta=1e-6)


@pytest.mark.parametrize("mark", [np.nan, 0, -1, 2**16 - 1, 2**32 - 1])
@pytest.mark.parametrize("scale", [1, 37.5])
@pytest.mark.parametrize("exponent", [1, 2])
def test_a_gap_and_a_covered_centre_are_restored(mark, scale, exponent):
    for holes in ([np.s_[1]], [np.s_[4, 6]], [np.s_[1], np.s_[4, 6]]):
        x = scale * np.fft.fftshift(np.abs(np.fft.fft2(MASK)) ** exponent)
        for hole in holes:
            x[hole] = mark
        reading = read(x, bits=True, eta=0.001)
        count = np.count_nonzero(np.isnan(x) | (x == mark))
        assert is_right(reading.problem, MASK, 0.001)
        assert f"Restored {count} pixel" in reading.remarks[0]


@pytest.mark.parametrize("labels", [False, True])
@pytest.mark.parametrize("hole", [np.s_[1], np.s_[4, 6]])
def test_empty_cells_are_missing_pixels(hole, labels):
    x = np.fft.fftshift(power(MASK))
    x[hole] = np.nan
    text = pd.DataFrame(x).to_csv(header=labels, index=labels)
    assert is_right(read(io.StringIO(text), bits=True, eta=0.001).problem, MASK, 0.001)


@pytest.mark.parametrize("mark", [np.nan, 0, 2**32 - 1])
def test_pixels_that_cannot_be_restored_are_named(mark):
    x = np.fft.fftshift(power(MASK))
    x[3:6, 5:8] = mark
    for form in ({}, {"magnitudes": False, "scale": "unitary", "centred": True}):
        assert "9 pixels (counting from 0: [3, 5] [3, 6]" in outcome(x, bits=True, eta=0.1, **form)


def test_the_spectrum_of_signs_is_restored_too():
    x = np.ma.masked_array(power(SIGNS))
    x[0, 0] = x[2] = np.ma.masked
    assert br.read_problem(x, eta=1e-6).accepts(SIGNS)
