"""The measurements of RRR, on made-up tables with known answers and against known solutions."""

import json
import math
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from matplotlib.path import Path as Polygon

import bitretrieval as br
from bitretrieval import paper
from bitretrieval.chapters import beyond, rrr
from bitretrieval.page.raster import rasterize
from bitretrieval.page.style import new_figure
from bitretrieval.sequences import orbit
from bitretrieval.study.runs import hadamard_problem, median_iterations, orbit_name


def exponential_runs(rng, median, count, cap=np.inf, **labels):
    times = rng.exponential(median / math.log(2), count)
    return pd.DataFrame({**labels, "iterations": np.minimum(times, cap), "solved": times < cap})


@pytest.mark.parametrize("cap", [np.inf, 3000, 300])
def test_the_median_survives_any_cut_off(cap):
    rng = np.random.default_rng(0)
    hits = [1000 in median_iterations(exponential_runs(rng, 1000, 60, cap)) for _ in range(200)]
    assert np.mean(hits) > 0.9


def test_the_growth_fits_recover_planted_laws():
    rng = np.random.default_rng(0)
    table = pd.concat(
        exponential_runs(rng, 2 ** (n / 2) / (180 if n % 4 == 1 else 1), 400, 2**29, n=n)
        for n in range(23, 62, 2)
    )
    table["noisy"], table["instance"] = table.n % 4 == 1, 0
    assert rrr.growth.hadamard_fit(table, noisy=True).slope.value == pytest.approx(0.5, abs=0.01)
    assert rrr.growth.average_case_fit(table[~table.noisy]).slope.value == pytest.approx(
        0.5, abs=0.01
    )
    assert rrr.growth.noisy_advantage(table).value == pytest.approx(180, rel=0.15)


def test_the_gain_counts_work_that_found_nothing():
    costs = {"variant": ["plain", "soft"] * 2, "seconds": [8, 4, 16, 1], "solved": [4, 4, 2, 1]}
    table = pd.DataFrame(costs).assign(family="any", n=9)
    assert beyond.rrr_variants.gain(table, "any", 9).value == pytest.approx(math.sqrt(2 * 8))


def test_the_stored_runs_found_the_legendre_and_sextic_orbits():
    sextic = np.ones(43, dtype=int)
    sextic[[pow(3, j, 43) for j in range(42) if j % 6 in (0, 1, 3)]] = -1
    known = [br.legendre(43)] + [sextic[3**j * np.arange(43) % 43] for j in range(6)]
    assert all(map(hadamard_problem(43).accepts, known))
    assert set(rrr.run_times.FIGURE_8.stored().orbit) == {orbit_name(s, 3) for s in known}
    assert {orbit_name(s) for s in orbit(sextic)} == {orbit_name(sextic)}


def test_the_stored_orbits_of_short_instances_are_all_there_are():
    table = rrr.growth.FIGURE_15.stored()
    for n in (11, 15, 19, 23):
        found = set(table.orbit[(table.n == n) & table.solved])
        assert found == {orbit_name(s) for s in br.all_solutions(hadamard_problem(n))}


@pytest.mark.parametrize("beta", [0.1, 0.5, 1.6, 2.2])
def test_the_gap_near_a_solution_follows_the_linear_theory(beta):
    gaps = rrr.stability.gaps_near_solution(beta, 6)
    assert np.allclose(gaps[1:] / gaps[:-1], abs(1 - beta), atol=0.01)


def test_the_headline_is_the_slope_of_parallel_series():
    rng = np.random.default_rng(0)
    table = pd.concat(
        exponential_runs(rng, 2 ** (0.4 * n) / (50 if n % 4 == 1 else 1), 400, n=n)
        for n in range(29, 50, 2)
    )
    table["noisy"] = table.n % 4 == 1
    assert rrr.common_exponent(table).value == pytest.approx(0.4, abs=0.01)


def test_in_the_plane_alternation_stalls_and_rrr_rests_above_the_solution():
    alternating, iterates = rrr.by_eye.paths_in_plane(0.3)
    assert alternating[-2:].tolist() == [[-1.3, 0], [-1.3, -0.8]]
    assert iterates[-1] == pytest.approx(iterates[-2], abs=1e-6)
    assert iterates[-1, 0] == pytest.approx(1.3, abs=1e-5)


def test_the_tiny_run_is_as_the_chapter_tells_it():
    problem, s = hadamard_problem(11), rrr.STALLED
    nearest = br.projections.Magnitudes.of(problem).project(s)
    assert np.array_equal(np.sign(nearest), s)
    assert np.flatnonzero(abs(nearest) < 0.5).tolist() == [7, 8]
    panels = [rrr.draw_tiny_run(step).axes[0] for step in (2, 3, 5)]
    signs = [np.sign(axes.collections[1].get_segments())[:, 1, 1] for axes in panels]
    assert [np.flatnonzero(each != s).tolist() for each in signs] == [[], [7, 8], [8]]
    assert [problem.accepts(each) for each in signs] == [False, False, True]


def test_the_radii_for_noisy_data_are_the_chapter_s_integral():
    n = 41
    problem = br.NoisyProblem(br.add_noise(br.autocorrelation(br.random_signs(n, seed=2)), seed=2))
    power = np.linspace(0, n, 40_001)[1:]
    weights = np.exp(-n * (power - problem.power[:, None]) ** 2 / 8)
    radii = weights @ np.sqrt(power) / weights.sum(axis=1)
    radii /= min(np.sqrt(np.mean(radii**2)), 1)
    found = br.projections.Magnitudes.of(problem).outer
    assert found == pytest.approx(radii[: n // 2 + 1], abs=0.005)


def test_the_fit_to_noisy_runs_counts_the_work_of_failures():
    n = np.repeat([30, 40, 50], 2)
    solved = np.array([4, 1, 4, 2, 1, 1])
    table = pd.DataFrame({"n": n, "solved": solved, "iterations": solved * 2 ** (0.3 * n)})
    both = pd.concat([table.assign(noisy=True), table.assign(noisy=False, iterations=9)])
    assert rrr.noise_fit(both.assign(beta=0.3), noisy=True).slope.value == pytest.approx(0.3)


def test_thirty_runs_finished_at_every_length_of_figure_15():
    assert rrr.growth.FIGURE_15.stored().groupby("n").solved.sum().min() >= 30


def test_each_cell_of_the_plane_rounds_to_its_own_point():
    points = rrr.by_eye._POINTS
    x = np.random.default_rng(0).uniform(-4, 4, (2000, 2))
    nearest = np.linalg.norm(x[:, None] - points, axis=2).argmin(axis=1)
    for index in range(len(points)):
        assert np.array_equal(Polygon(rrr.by_eye._cell(index)).contains_points(x), nearest == index)


SETTING = {"beta": 0.3, "n": 41, "delta": 0.5, "data": "exact", "seed": 2}


def test_the_bench_takes_a_new_step_size_in_mid_run():
    bench = rrr.Bench()
    bench(**SETTING, frame=0)
    x, torus = bench.run.x, br.projections.Magnitudes.of(bench.run.problem)
    bench(**SETTING, frame=10)
    bench(**SETTING | {"beta": 0.9}, frame=10)
    bench(**SETTING | {"beta": 0.9}, frame=11, speed=6)
    for beta in [0.3] * 10 + [0.9] * 6:
        p_b = np.sign(x)
        gap = torus.project(2 * p_b - x) - p_b
        x = x + beta * gap
    assert bench.run.x == pytest.approx(x)
    assert bench.run.recent[-1][1] == pytest.approx(np.linalg.norm(gap))


@pytest.mark.parametrize("data", ["exact", "noisy"])
def test_the_bench_stops_after_a_true_solution_and_starts_again(data):
    bench, setting = rrr.Bench(), SETTING | {"n": 21, "data": data}
    bench(**setting, frame=5000)
    run = bench.run
    assert bench.finished
    assert run.problem.accepts(np.sign(run.recent[-1 - rrr.bench.LINGER][0]))
    assert (run.recent[-1][1] < 1e-3) == (data == "exact")
    bench(**setting, frame=0)
    assert not bench.finished


def test_the_stripes_put_early_steps_on_the_left_and_entry_0_at_the_bottom():
    figure, axes = new_figure()
    axes.add_artist(stripes := rrr.stripes.Stripes(3))
    stripes.set_iterates([[1, -1], [-1, -1]], first=1)
    pixels = rasterize(figure)[::-1]
    places = axes.transAxes.transform([(0.2, 0.2), (0.5, 0.2), (0.5, 0.8), (0.8, 0.2)])
    red, _, blue, _ = np.array([pixels[y, x] for x, y in places.astype(int)], dtype=int).T
    assert np.rint((blue - red) / 200).tolist() == [0, 1, -1, -1]


def test_the_loop_after_the_listing_solves_only_with_the_reflection(monkeypatch, capsys):
    cells = json.loads((Path(__file__).parents[2] / "book/rrr.ipynb").read_text("utf-8"))["cells"]
    (loop,) = [text for cell in cells if "gap < record" in (text := "".join(cell["source"]))]
    exec(loop, names := {"np": np, "paper": paper, "partial": partial})
    assert capsys.readouterr().out.startswith("solved")
    assert np.array_equal(br.autocorrelation(np.sign(names["x"])), names["a"])
    monkeypatch.setattr(paper, "rrr_step", lambda x, a, b, beta: x + beta * (a(x) - b(x)))
    exec(loop, names)
    assert capsys.readouterr().out.startswith("not solved")


@given(st.floats(0, 1), st.floats(0.1, 1.5))
def test_the_three_parts_near_a_corner_follow_the_chapter_s_table(miss, beta):
    path = rrr.near_corner.parts_near_corner(miss, beta)
    t, (along, towards, rest) = np.arange(len(path)), path[0]
    table = [along * (1 - beta) ** t, towards + beta * miss * t, rest + 0 * t]
    assert path == pytest.approx(np.transpose(table))


@given(st.floats(-3.2, 2.6), st.floats(-2, 2.8), st.floats(0.1, 1.4))
def test_in_the_plane_rrr_rests_at_the_solution_from_any_start(x1, x2, beta):
    _, iterates = rrr.by_eye.paths_in_plane(beta, np.array([x1, x2]))
    assert rrr.by_eye._nearest_point(iterates[-1]).tolist() == [1.3, 0]
    assert iterates[-1] == pytest.approx(iterates[-2], abs=1e-6)


def test_from_the_starts_that_lead_highest_a_dragged_path_stays_in_the_picture():
    for figure in rrr.draw_paths(1.4, -3.2, 0.3), rrr.draw_one_step(2, 1.7, 1.45):
        (axes,) = figure.axes
        points = np.vstack([line.get_xydata() for line in axes.lines[:2]])
        assert all(axes.viewLim.contains(*point) for point in points)


@pytest.mark.parametrize(("beta", "n", "delta"), [(0.05, 15, 0.1), (0.3, 31, 0.2), (0.3, 41, 0.5)])
def test_a_whole_run_shows_its_first_solution_even_if_it_moves_on(beta, n, delta):
    problem = br.ExactProblem(br.autocorrelation(br.random_signs(n, delta, seed=1)))
    iterates, solved_at = rrr.whole_run._run(beta, n, delta, 0)
    fits = [problem.accepts(each) for each in np.sign(iterates)]
    assert solved_at == fits.index(True)
    gap, entries = rrr.draw_whole_run(beta, n, delta).axes
    red, _, blue, _ = entries.collections[0].get_colors().T
    assert problem.accepts(np.sign(blue - red))
    assert ("moved on" in gap.get_title("left")) == (not fits[-1])


def test_the_title_of_the_near_miss_follows_an_edited_step(monkeypatch):
    def title(miss):
        return rrr.draw_near_miss(miss, 0.3).get_suptitle()

    assert title(0).endswith("comes to rest")
    assert title(0.4).endswith("step 16")  # It has 1.9 to climb, at 0.3 × 0.4 a step.
    monkeypatch.setattr(rrr.near_corner, "rrr_step", lambda x, a, b, beta: x + beta * (a(x) - b(x)))
    assert title(0).endswith("not drawn in")
