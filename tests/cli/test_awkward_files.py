"""Files that are easy to misread, each with its right outcome."""

import json
from pathlib import Path

import numpy as np
import pytest

import bitretrieval as br

INPUTS = Path(__file__).parent / "inputs"


def solved(shell, command, stdin=""):
    code, out, err = shell(f"solve {command} --json", stdin)
    assert code == 0, out + err
    return json.loads(out)


def path(command):
    name, *flags = command.split()
    return " ".join([f"'{INPUTS / name}'", *flags])


def overlaps(b):
    return np.fft.ifftn(np.abs(np.fft.fftn(b)) ** 2).real.round()


@pytest.mark.parametrize(
    ("name", "points", "used", "aside"),
    [
        ("triangle-a.txt", [0, 120, 350, 760], 6, {}),
        ("triangle-b.txt", [0, 7, 16, 136], 6, {}),
        ("labelled-column.csv", [0, 1, 3], 3, {"in the column 'id'": 3}),
        ("histogram.csv", [0, 2, 4, 6], 6, {}),
        ("semicolon-in-a-note.csv", [0, 1, 2, 3, 4], 8, {}),
        ("semicolon-in-the-first-name.csv", [0, 650, 1850], 3, {}),
        ("two-rows.csv", [0, 1, 4, 6], 6, {}),
        (
            "distance-matrix.csv",
            [0, 2, 7, 8, 11],
            10,
            {"on the diagonal": 5, "in the other triangle": 10},
        ),
    ],
)
def test_distances(shell, name, points, used, aside):
    report = solved(shell, path(f"{name} --distances"))
    assert report["points"] in (points, [points[-1] - x for x in points[::-1]])
    assert (report["values_read"], report["set_aside"]) == (used, aside)


@pytest.mark.parametrize(
    ("command", "lags"),
    [
        ("distance-axis.csv", [7, -1, -1, -1, -1, -1, -1]),
        ("numbered-grid.csv", [[6, -2, -2], [-2, 2, 2]]),
        *[
            (
                f"wrapped-row.csv --method {method}",
                [16, 0, 0, 0, -8, 0, 0, 0, 4, 0, 0, 0, -8, 0, 0, 0],
            )
            for method in ("rrr", "exhaustive", "backtrack")
        ],
    ],
)
def test_lags(shell, command, lags):
    assert overlaps(solved(shell, path(command))["signs"]).tolist() == lags


def test_an_axis_may_be_called_distance_in_json_too(shell):
    text = '{"distance": [0, 0.5, 1, 1.5], "autocorrelation": [7, -1, -1, -1]}'
    assert solved(shell, "-", text)["n"] == 7


@pytest.mark.parametrize(
    ("command", "said", "unsaid"),
    [
        ("thousands.csv --distances", "(1200, 2300, 3500) and as 3 distances (200, 300, 500)", "?"),
        ("two-point-statistics.csv", "divided by N, with 0 in the middle; add --bits", "keep"),
        ("mask-diffraction.csv --eta 0.01", "abs(fft(b)); add --bits", "keep"),
        ("correlate-of-bits.txt --aperiodic", "0/1 bits; add --bits", "interval"),
        ("aperiodic-normalised.txt --aperiodic", "multiply it by 9", "bits"),
        ("aperiodic-without-lag-0.txt --aperiodic", "put N = 13 first", "interval"),
        ("zero-padded-spectrum.txt --eta 0.01", "(6 -1 0 1 -2 -1)", "No solution"),
        ("ternary-weighing.txt", "the file has 7", "looks like"),
        ("mura-full.csv --bits --aperiodic", "padded with zeros; leave out --aperiodic", "?"),
        ("mura-signs-full.csv --aperiodic", "aperiodic grids are not handled", "looks like"),
        ("legendre-pair.txt", "the sum of two autocorrelations with N = 21", "--"),
        ("photon-counts.txt --bits --eta 0.005", "η is too small; add --eta 0.01", "large"),
        ("four-axes.npy", "2 or 3 axes", "--length"),
    ],
)
def test_refusals(shell, command, said, unsaid):
    code, _, err = shell(f"solve {path(command)}")
    assert (code, said in err, unsaid in err) == (2, True, False), err


def test_the_advice_to_add_bits_leads_to_the_mask(shell):
    def data(name):
        return np.loadtxt(INPUTS / name, delimiter=",")

    mask = solved(shell, path("two-point-statistics.csv --bits"))["bits"]
    assert np.fft.fftshift(overlaps(mask)) / 25 == pytest.approx(data("two-point-statistics.csv"))
    mask = solved(shell, path("mask-diffraction.csv --eta 0.01 --bits --method auto"))["bits"]
    assert np.abs(np.fft.fft2(mask)) == pytest.approx(data("mask-diffraction.csv"))
    code, out, err = shell(f"solve {path('correlate-of-bits.txt --aperiodic --bits')}")
    assert (code, out) == (0, "1 0 1 1 0 0 0 1\n")
    assert "N = 8, aperiodic data" in err
    assert "(15 values read; set aside: none)" in err


def test_no_solution_is_claimed_only_when_every_reading_has_none(shell):
    """Sixteen lags may be a 4×4 array, which has solutions, or a row, which has none."""
    grid = "16 0 0 0\n" + "0 0 0 0\n" * 3
    report = solved(shell, "- --method exhaustive", grid)
    assert report["shape"] == [4, 4]
    assert "have no solution" in report["remarks"][0]
    code, _, err = shell("solve - --method backtrack", grid)  # It takes no array.
    assert (code, "not searched" in err, "No solution exists" in err) == (1, True, False)
    code, _, err = shell("solve - --method exhaustive --length 16", grid)
    assert (code, "No solution exists" in err) == (1, True)


def test_an_interval_vector_has_as_many_values_as_it_shows(shell):
    code, _, err = shell("solve - --distances --circle 12", "<0,0,0,3,0,0>")
    assert (code, "(6 values read; set aside: none)" in err) == (0, True), err


@pytest.mark.parametrize(
    ("command", "ones", "error"),
    [
        ("standard-row.txt --eta 0.1", 8, 0.1),
        ("rounded-magnitudes.csv --eta 0.1", 20, 0.5),
        ("rounded-magnitudes.csv --eta 0.1 --magnitudes --scale 1 --no-centred", 20, 0.5),
        ("photon-counts.txt --eta 0.01", 21, 256),
    ],
)
def test_a_noisy_pattern_is_read_at_its_own_scale(shell, command, ones, error):
    report = solved(shell, path(f"{command} --bits --method auto"))
    assert np.sum(report["bits"]) == ones
    assert 0 < report["largest_error"] <= error


def test_a_centred_pattern_on_the_standard_scale_is_not_scaled_down():
    with pytest.warns(UserWarning, match="--intensities --scale unitary --centred"):
        problem = br.read_problem(INPUTS / "standard-centred.csv", bits=True, eta=0.05)
    assert problem.power[0, 0] == (256 - 2 * 57) ** 2 / 256


def test_the_command_proves_nothing_about_a_scale_that_it_guessed(shell):
    data = "9 3.3 2 0.7 0.7 2 3.3"
    code, _, err = shell("solve - --bits --eta 0.15 --length 7 --scale 1 --method auto", data)
    assert (code, "No solution exists" in err, "--intensities" in err) == (1, False, True)
    code, _, err = shell(
        "solve - --bits --eta 0.15 --length 7 --intensities --scale 1 --method auto", data
    )
    assert (code, "No solution exists" in err) == (1, True)


def test_magnitudes_that_fit_no_better_than_intensities_stand_against_a_proof(shell):
    data = [0.57, 0.49, 1.38, 1.08, 0.95, 1.32, 1.06, 1.1, 1.37, 0.24]
    signs = solved(shell, "- --eta 0.2 --method exhaustive", str(data))["signs"]
    assert np.abs(np.fft.fft(signs)) ** 2 / 10 == pytest.approx(np.square(data), abs=0.2)
    for form, status in [
        ({}, "gave_up"),
        ({"magnitudes": False, "scale": "unitary"}, "infeasible"),
    ]:
        assert br.solve(br.read_problem(data, eta=0.2, **form), "exhaustive").status == status
