"""The crystals chapter: its files, projections and command, and the comparison of shapes."""

import hashlib
import itertools
import math
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import bitretrieval as br
from bitretrieval.chapters.crystals import (
    atoms_found,
    comparison,
    dimensions,
    expose,
    grow,
    phase,
    pictures,
    read_intensities,
    savings,
)
from bitretrieval.chapters.crystals.__main__ import main
from bitretrieval.chapters.crystals.frames import registration, telling_steps
from bitretrieval.chapters.crystals.phasing import NotPhasedError, project_atoms, project_counts
from bitretrieval.chapters.crystals.published import NAME, PUBLISHED, RUNS, benchmark
from bitretrieval.projections import rrr_trajectory
from bitretrieval.shapes import paired
from bitretrieval.study.experiment import StoredTables

CRYSTAL = grow(20, seed=1)
COUNTS = expose(CRYSTAL.density, seed=1)
COUNTS[:, 64] = 0
LINES = ["\t".join(f"{count:.0f}" for count in row[:64]) for row in COUNTS]


def written(path, lines=LINES):
    path.write_text("\n".join(lines) + "\n")
    return path


def test_a_file_is_completed_to_the_whole_pattern(tmp_path):
    assert np.array_equal(read_intensities(written(tmp_path / "a")), COUNTS)
    (tmp_path / "b").write_bytes("\r\n".join([*LINES, "", ""]).encode("utf-8-sig"))
    assert np.array_equal(read_intensities(str(tmp_path / "b")), COUNTS)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([], "0 row"),
        (LINES[:-1], "127 row"),
        ([*LINES[:-1], "1 2 3"], "line 128 has 3 count"),
        (["<!DOCTYPE html>", *LINES], "line 1, entry 1 is '<!DOCTYPE'"),
        *[([LINES[0], f"7 {x}", *LINES[2:]], "line 2, entry 2") for x in ("-1", "nan", ".5")],
        ([LINES[0], "99" + LINES[1], *LINES[2:]], r"q = \(1, 0\)"),
        (["0 " * 64] * 128, "all zero"),
        (LINES * 60, "too large"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(tmp_path, lines, cause):
    with pytest.raises(ValueError, match=f"data20E is not a benchmark file.*{cause}"):
        read_intensities(written(tmp_path / "data20E", lines))


@pytest.mark.parametrize(
    ("intensities", "atoms", "cause"),
    [
        (COUNTS[:, :64], 20, "read_intensities"),
        (COUNTS[0], 20, "must be a grid"),
        (COUNTS + 0j, 20, "real numbers"),
        (-COUNTS, 20, "not negative"),
        (np.ma.masked_less(COUNTS, 3), 20, "finite"),
        (np.fft.fftshift(COUNTS), 20, "ifftshift"),
        (COUNTS, 0, "atoms must be a whole number"),
        (COUNTS, 2000, "more than half"),
    ],
)
def test_bad_arguments_are_refused(intensities, atoms, cause):
    with pytest.raises(ValueError, match=cause):
        phase(intensities, atoms)


@given(arrays(float, (2, 3), elements=st.floats(-9, 9), unique=True), st.integers(1, 4))
def test_the_atoms_are_the_nearest_of_every_choice_of_pixels(x, pixels):
    flat = x.ravel()
    choices = (np.isin(range(6), kept) for kept in itertools.combinations(range(6), pixels))
    nearest = min(np.linalg.norm(flat - flat.clip(0) * kept) for kept in choices)
    projected = project_atoms(x, pixels)
    assert np.linalg.norm(x - projected) == pytest.approx(nearest)
    assert projected.min() >= 0
    assert np.count_nonzero(projected) <= pixels


@pytest.mark.parametrize("boost", [0, 9, -9])
def test_the_ranking_is_exact_even_when_its_sample_misleads(boost):
    x = np.random.default_rng(0).normal(size=(128, 128))
    x.flat[::61] += boost
    assert np.array_equal(np.flatnonzero(project_atoms(x, 800)), np.sort(x.argsort(None)[-800:]))


@pytest.mark.parametrize("offset", [1, -1])
def test_the_counts_set_the_magnitudes_and_leave_the_phases_and_a_positive_total(offset):
    rng = np.random.default_rng(0)
    x, wanted = rng.normal(offset, 1, (6, 9)), abs(np.fft.fft2(rng.normal(size=(6, 9))))
    expected = wanted * np.exp(1j * np.angle(np.fft.fft2(x)))
    expected[0, 0] = max(x.mean(), 0) * math.sqrt(x.size)
    assert np.allclose(np.fft.fft2(project_counts(x, wanted[:, :5]), norm="ortho"), expected)
    assert np.isfinite(project_counts(0 * x, wanted[:, :5])).all()


@pytest.mark.parametrize("scale", [1, 1e-60, 1e60])
def test_phase_finds_every_atom_in_any_units(scale):
    density, iterations = phase(scale * COUNTS, 20)
    power = abs(np.fft.fft2(density.astype(float), norm="ortho")) ** 2 / scale
    assert np.allclose(power.flat[1:], COUNTS.flat[1:], atol=0.1)
    assert np.sort(density.astype(float) ** 2, None)[-160:].sum() / scale > 0.95 * power.sum()
    assert atoms_found(density, CRYSTAL) == 20 > 2 * atoms_found(density, grow(20, seed=2))
    assert phase(scale * COUNTS, 20, max_iterations=iterations)[1] == iterations
    with pytest.raises(NotPhasedError, match=f"after {iterations - 1} iterations"):
        phase(scale * COUNTS, 20, max_iterations=iterations - 1)


def test_the_counts_scatter_as_poisson_says():
    power = abs(np.fft.fft2(CRYSTAL.density)).ravel()[1:] ** 2
    mean = 50 * 128**2 * power / power.sum()
    errors = (expose(CRYSTAL.density, 50).ravel()[1:] - mean)[mean > 5] / np.sqrt(mean[mean > 5])
    assert (errors.mean(), errors.var()) == pytest.approx((0, 1), abs=0.06)


def test_registration_undoes_a_shift_a_turn_and_a_sign():
    truth = np.random.default_rng(0).normal(size=(5, 8))
    found = -np.roll(truth[::-1, ::-1], (2, 3), (0, 1))
    assert np.array_equal(registration(found, truth, (1, -1))(found), truth)


@given(st.integers(9, 10**5))
def test_the_frames_differ_and_span_the_run(last):
    steps = telling_steps(last)
    assert (steps[0], steps[-1], len(steps)) == (0, last, 10)
    assert min(np.diff(steps)) > 0


def test_the_command_writes_a_table_and_refuses_to_mix_data(tmp_path, capsys):
    written(tmp_path / "data20E")
    command = [str(tmp_path), "data20E", "--out", str(tmp_path / "out"), "--workers", "1"]
    assert main(command) == 0
    table = StoredTables(tmp_path / "out")[NAME]
    assert len(table) == table.solved.sum() == RUNS
    assert table.iterations.nunique() > 1
    assert comparison(tmp_path / "out").ours[0].value == table.iterations.mean()
    capsys.readouterr()
    assert main(command) == 0
    assert "runs left" not in capsys.readouterr().err
    written(tmp_path / "data20E", [LINES[0] + "1", *LINES[1:]])
    for arguments, cause in (command, "no longer in the plan"), (command[:1], "data100E"):
        with pytest.raises(SystemExit, match="2"):
            main(arguments)
        assert cause in capsys.readouterr().err


def test_a_run_that_is_cut_off_is_counted(tmp_path):
    experiment = benchmark(written(tmp_path / "data20E").parent, ["data20E"])
    (row,) = experiment.measure(seed=0, **experiment.plan("full")[0].arguments | {"cap": 2})
    assert (row["iterations"], row["solved"]) == (2, False)


def test_the_stored_benchmark_is_unedited_and_as_the_chapter_describes_it():
    folder = Path(dimensions.__file__).parent
    text = (folder / f"{NAME}.csv").read_text("utf-8")
    assert StoredTables(folder).record(NAME)["sha256"] == hashlib.sha256(text.encode()).hexdigest()
    table = comparison()
    assert list(table.file) == list(PUBLISHED)
    assert (table.runs == RUNS).all()
    assert list(table.file[~table.geometric_ratio.between(0.75, 1.15)]) == ["data200M"]
    assert list(table.file[table.ratio > 1.5]) == ["data175E", "data200E", "data225E", "data245E"]
    assert (table.ratio / table.geometric_ratio)[table.published < 250].max() < 1.2
    assert all(row.ours.low < 2 * row.published for row in table.itertuples())


def test_the_shapes_of_a_row_have_one_size_and_no_fewer_dimensions_in_disguise():
    for row in dimensions.SHAPES:
        assert [(len(s), math.prod(s)) for s in row] == [(d, row[0][0]) for d in (1, 2, 3)]
        assert all(math.gcd(*shape) > 1 for shape in row)


@given(st.lists(st.integers(2, 7), min_size=1, max_size=3))
def test_the_real_coefficients_are_those_of_a_random_transform(shape):
    x_hat = np.fft.fftn(np.random.default_rng(0).normal(size=shape))
    assert dimensions.real_coefficients(shape) == np.count_nonzero(abs(x_hat.imag) < 1e-9)


def invented(cost):
    shapes = [shape for row in dimensions.SHAPES for shape in row]
    return pd.DataFrame(
        {"shape": "×".join(map(str, shape)), "median": spread * cost(shape), "solved": 5}
        for shape in shapes
        for spread in (0.5, 2)
    )


@pytest.mark.parametrize(("excess", "verdict"), [(0, "agrees"), (-0.05, "differs")])
def test_the_claim_sees_an_exponent_and_ignores_a_constant_factor(excess, verdict):
    table = invented(lambda s: 9 * len(s) * 2 ** ((0.2 + excess * (len(s) == 3)) * math.prod(s)))
    assert dimensions.exponents(table)[3].slope.value == pytest.approx(0.2 + excess)
    assert dimensions.D1.judge({"dimensions": table}).verdict == verdict


def test_the_predicted_saving_is_that_of_a_cost_set_by_the_free_phases():
    found = savings(invented(lambda s: 2 ** (0.424 * len(paired(s)))))
    assert [each.value for each in found.measured] == pytest.approx(list(found.predicted))


def test_the_duck_comes_back():
    titles = [pictures.draw_return(frame).axes[0].texts[1].get_text() for frame in (0, 9)]
    assert titles[0] != titles[1] == "its signs: 0 wrong"


@pytest.mark.parametrize(("seed", "cap"), [(0, 1000), (1, 1000), (2, 1000), (2, 50)])
def test_a_screened_run_is_the_plain_one(seed, cap):
    picture = br.random_signs((6, 6), seed=seed)
    run = pictures._run(picture, 0.3, cap)
    plain = rrr_trajectory(br.ExactProblem(br.autocorrelation(picture)), run.iterates[0], 0.3, cap)
    assert run.solved_at == plain.solved_at
    assert np.array_equal(run.iterates, plain.iterates)
