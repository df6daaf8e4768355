"""The races and their ratios, on data whose answer is known."""

import math

import numpy as np
import pandas as pd
import pytest

import bitretrieval as br
from bitretrieval.chapters import beyond
from bitretrieval.chapters.beyond import (
    close_ups,
    exercises,
    families,
    field_steps,
    four_methods,
    ideal_generator,
    step_times,
    tuned_race,
)
from bitretrieval.chapters.rrr import growth
from bitretrieval.projections import Magnitudes, project_signs, rrr_step
from bitretrieval.study.runs import hadamard_problem, tabu_runs


def race(budget):
    """RRR takes 2^(0.2 N) seconds on a typical instance, and tabu search 2^(0.3 N)."""
    rng, rows = np.random.default_rng(0), []
    for n in range(50, 101, 10):
        for number in range(30):
            luck = rng.normal(0, 1.5)
            for method, c in (("rrr", 0.2), ("tabu", 0.3)):
                seconds = 2 ** (c * n + luck + rng.normal(0, 0.5))
                spent = min(seconds, budget)
                labels = {
                    "family": families.AVERAGE,
                    "n": n,
                    "number": number,
                    "method": method,
                }
                rows.append(labels | {"solved": int(seconds < budget), "work": 1, "seconds": spent})
    return pd.DataFrame(rows)


@pytest.mark.parametrize("budget", [math.inf, 2**27])
def test_exponents_and_ratios_survive_runs_that_were_cut_off(budget):
    table = race(budget)
    assert table.solved.all() == math.isinf(budget)
    assert 0.2 in four_methods.growth(table, families.AVERAGE, "rrr")
    assert 0.3 in four_methods.growth(table, families.AVERAGE, "tabu")
    factor = four_methods.times_rrr(table, families.AVERAGE, "tabu", 80)
    assert 2**8 in factor
    assert factor.high < 2 * factor.low


def test_repeats_on_a_hadamard_instance_are_pooled():
    table = pd.DataFrame({"number": [0, 1], "solved": [8, 0], "work": 1, "seconds": [4.0, 12.0]})
    table = table.assign(family=families.HADAMARD, n=43, method="rrr")
    assert four_methods.typical(table, families.HADAMARD, "rrr", 43).value == 2
    assert four_methods.typical(table[1:], families.HADAMARD, "rrr", 43).at_least


def test_tabu_runs_keep_to_their_budget():
    runs = tabu_runs(hadamard_problem(31), 20, wanted=10**6, budget=50_000, seed=0)
    assert runs.flips == 50_000
    assert runs.solutions
    assert all(map(hadamard_problem(31).accepts, runs.solutions))


def test_both_ways_find_the_stored_generators_again():
    stored = ideal_generator.GENERATOR.stored()
    task = next(
        task for task in ideal_generator.GENERATOR.plan("full") if task.arguments["n"] == 47
    )
    fresh = pd.DataFrame(ideal_generator.GENERATOR.run(task))
    both = fresh.merge(stored, on=["n", "instance", "scope", "way"], suffixes=("", "_stored"))
    assert len(both) == len(fresh) >= 4
    assert both.found.all()
    assert both.reductions.equals(both.reductions_stored)
    assert ideal_generator.draw_both_ways(stored).axes[0].has_data()


def test_the_slowdown_pairs_runs_of_one_sequence():
    rows = [
        {"n": 7, "instance": k, "scope": "last step", "way": way, "seconds": factor * 10.0**k}
        for k in range(4)
        for way, factor in (("LLL", 1), ("Gentry–Szydlo", 3))
    ]
    estimate = ideal_generator.slowdown(pd.DataFrame(rows[::-1]), "last step", 7)
    assert (estimate.low, estimate.high) == pytest.approx((3, 3))


def test_the_walk_in_the_picture_is_as_the_text_tells_it():
    signs, bans, errors = zip(*close_ups.tabu_walk(), strict=True)
    lags, flips = br.autocorrelation(signs[-1]), 1 - 2 * np.eye(13, dtype=int)
    after = [[((br.autocorrelation(t) - lags) ** 2).sum() for t in s * flips] for s in signs]
    for step in range(len(signs) - 1):
        (flipped,) = np.flatnonzero(signs[step] != signs[step + 1])
        assert (
            errors[step + 1]
            == after[step][flipped]
            == min(np.compress(bans[step] <= 0, after[step]))
        )
    assert errors[0] > errors[1] > errors[2] < min(after[2])
    assert min(after[3]) == errors[2] < errors[4]


def test_softness_0_and_1_are_the_two_forms_that_solve_offers():
    problem = hadamard_problem(23)
    for softness in (0, 1):
        spent = tuned_race.effort(problem, tuned_race.Setting("any", 0.5, softness), 3, 10**6, 7)
        runs = [br.solve(problem, beta=0.5, soft=bool(softness), seed=7 + k) for k in range(3)]
        assert spent == {"solved": 3, "iterations": sum(run.work for run in runs)}


def test_each_method_races_with_the_setting_that_won_its_tuning():
    for table in (tuned_race.TUNED.stored(), tuned_race.TUNED()):
        for (family, method), rows in table[table.score.notna()].groupby(["family", "method"]):
            best = rows.sort_values("score", kind="stable").iloc[0]
            assert tuned_race.chosen(table, family, method) == (method, best.knob, best.softness)


def test_a_speed_ignores_the_tuning_and_charges_for_failed_runs():
    rows = {"method": ["tuned RRR", "tabu"] * 3, "number": [0, 0, 1, 1, 0, 0]}
    rows |= {"solved": [4, 2, 4, 1, 99, 1], "seconds": [8, 1, 16, 1, None, None]}
    table = pd.DataFrame(rows).assign(family=families.AVERAGE, n=9, score=[None] * 4 + [1, 1])
    assert tuned_race.speed(table, families.AVERAGE, 9, "tabu").value == pytest.approx(4)


def test_the_fit_recovers_known_times():
    table = step_times.STEP_TIMES.stored()
    tree = table.method == "branch-and-bound"
    table["seconds"] = np.where(tree, 2 ** (table["size"] / 2 + table.slack / 4 - 9), 3e-7)
    table.loc[table.method == "tabu", "seconds"] = 2e-8 + 5e-10 * table["size"]
    fits = step_times.fitted(table)
    assert (fits["tabu"], fits["branch-and-bound"]) == ([2e-8, 5e-10], [-9, 0.5, 0.25])


def test_the_exercise_asks_for_all_the_solutions_that_there_are():
    assert len(br.all_solutions(hadamard_problem(31))) == exercises._CLASSES


def test_only_the_squares_keep_the_legendre_sequence():
    s, k = br.legendre(19), np.arange(19)
    assert [g for g in k[2:] if (s[g * k % 19] == s).all()] == [4, 5, 6, 7, 9, 11, 16, 17]


def test_each_flip_has_one_bar_and_a_banned_one_is_not_covered():
    banned = np.flatnonzero(close_ups.tabu_walk()[3][1] > 0).tolist()
    top = close_ups.draw_tabu_step(3).axes[0]
    assert banned
    assert [round(bar.get_center()[0]) for bar in top.patches] == banned
    assert [x for (x, _), (_, y) in top.collections[0].get_segments() if y == 0] == banned


@pytest.mark.parametrize("seed", range(5))
def test_the_fields_maps_are_related_to_rrr_as_the_text_says(seed):
    rng = np.random.default_rng(seed)
    n, beta = rng.integers(10, 60), rng.uniform(0.1, 1.5)
    problem = br.ExactProblem(br.autocorrelation(br.random_signs(n, seed=rng)))
    a, b, x = Magnitudes.of(problem).project, project_signs, rng.normal(size=(3, n))
    t, swapped = x + a(2 * b(x) - x) - b(x), x + b(2 * a(x) - x) - a(x)
    for step, right in [
        (rrr_step(x, a, b, beta), beta * t + (1 - beta) * x),
        (field_steps.hio_step(x, a, b, 1), swapped),
        (field_steps.difference_step(x, a, b, 1), t),
        (field_steps.difference_step(x, a, b, -1), swapped),
        (field_steps.raar_step(x, a, b, beta), beta * t + (1 - beta) * b(x)),
        (field_steps.leaky_step(x, a, b, beta, 1 - beta), beta * t + (1 - beta) * b(x)),
        (field_steps.leaky_step(x, a, b, beta, 0), rrr_step(x, a, b, beta)),
    ]:
        assert step == pytest.approx(right)

    support = rng.random(n) < 0.5  # There Fienup keeps the output, and elsewhere feeds it back.
    fienup = np.where(support, a(x), x - beta * a(x))
    assert field_steps.hio_step(x, a, lambda y: y * support, beta) == pytest.approx(fienup)

    y, state = x, {}
    for _ in range(10):
        x, y = rrr_step(x, a, b, beta), field_steps.admm_step(y, a, b, beta, state)
        assert y == pytest.approx(x, abs=1e-6)


def test_the_stored_race_shows_what_the_text_says():
    exact, noisy = (beyond.stored_race(beyond.FIELD.stored(), noisy) for noisy in (False, True))
    lengths = 25, 35, 45, 55
    assert all(exact.ratio_of("RAAR", n).high < 1 for n in lengths)
    assert 1 in exact.ratio_of("leaky RRR", over="RAAR")
    assert (1 in exact.ratio_of("ADMM"), 1 in noisy.ratio_of("ADMM")) == (False, True)
    assert noisy.ratio_of("HIO").low > 2
    for each in exact, noisy:  # Why `auto` has no leak.
        assert each.ratio_of("leaky RRR", over="soft RRR").low > 1
        assert sum(each.ratio_of("soft and leaky", n, "soft RRR").high < 1 for n in lengths) < 2
    assert growth.average_case_fit(growth.FIGURE_14.stored()).slope.value in exact.exponent_of()
