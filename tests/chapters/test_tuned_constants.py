"""Each tuned constant of the library, against the stored table that it names."""

import numpy as np
import pytest

from bitretrieval import engine
from bitretrieval.chapters.algebra import held_phases, step_costs
from bitretrieval.chapters.beyond import (
    auto_shares,
    families,
    fft_costs,
    four_methods,
    handed_settings,
    ideal_generator,
    step_times,
    tabu_tenure,
    tuned_race,
)
from bitretrieval.chapters.sparsity import long_sequences
from bitretrieval.engine import complex_fft, real_fft
from bitretrieval.instances import is_prime
from bitretrieval.solvers import METHODS, algebraic, multiplier, rrr, rules
from bitretrieval.solvers.ideals import cost, phases
from bitretrieval.solvers.tabu import TENURE


def within(factor, ratios):
    return (np.abs(np.log(ratios)) < np.log(factor)).all()


def test_the_tenures_in_use_are_within_a_tenth_of_the_best_and_were_tuned_elsewhere():
    tuning = tabu_tenure.TENURE.stored()
    costs = {family: tabu_tenure.relative_costs(tuning, family) for family in families.FAMILIES}
    for family, tenure in four_methods.TUNED_TENURES.items():
        assert costs[family][tenure].value < 1.1 * min(c.value for c in costs[family].values())
    assert four_methods.TUNED_TENURES[families.AVERAGE] == TENURE
    assert not set(tuning.n) & {task.arguments["n"] for task in four_methods.plan("full")}


def test_the_seconds_in_the_library_are_the_fits_to_their_table():
    fits = step_times.fitted(step_times.STEP_TIMES.stored())
    assert fits.pop("portable") == [engine.PORTABLE_SLOWDOWN]
    assert fits.pop("branch-and-bound") == list(METHODS["branch-and-bound"].LOG_SECONDS)
    assert fits == {method: np.ravel(METHODS[method].SECONDS).tolist() for method in fits}


def test_no_neighbour_clearly_beats_the_soft_settings_of_the_library():
    handed, table = handed_settings, handed_settings.HANDED.stored()
    assert handed.SETTINGS[handed.SOFT] == {"beta": rrr.SOFT_BETA, "soft": rrr.SOFT}
    assert handed.ON_ORBITS == {"beta": multiplier.BETA, "soft": multiplier.SOFT}
    for family, n, ours in (families.AVERAGE, 67, handed.SOFT), (handed.ORBITS, 90, handed.CENTRE):
        for other, _ in handed.neighbours(handed.ON_ORBITS):
            assert handed.advantage(table, family, n, other, ours).low < 1.1, (family, other)


def test_on_noisy_data_only_half_the_softness_gains():
    handed, table = handed_settings, handed_settings.HANDED.stored()
    assert handed.SETTINGS[handed.HALF] == {"beta": rrr.HALF_BETA, "soft": rrr.HALF_SOFT}
    winner = tuned_race.chosen(tuned_race.TUNED.stored(), families.NOISY, tuned_race.SOFT_RRR)
    assert (winner.knob, winner.softness * rrr.SOFT.blur) == (rrr.HALF_BETA, rrr.HALF_SOFT.blur)
    for n in 62, 72:
        assert 1 in handed.advantage(table, families.NOISY, n, handed.SOFT, handed.PLAIN)
        assert handed.advantage(table, families.NOISY, n, handed.HALF, handed.PLAIN).low > 0.99


def test_the_sparse_step_is_near_the_best_measured_and_takes_over_where_the_papers_stalls():
    for n, runs in long_sequences.LONG.stored().groupby("n"):
        sums = runs.groupby("step")[["iterations", "solved"]].sum()
        costs = sums.iterations / sums.solved
        betas = {step: beta(n) for step, beta in long_sequences._STEPS.items()}
        ours = min(betas, key=lambda step: abs(betas[step] - rrr.sparse_step(n)))
        assert rrr.sparse_step(n) == pytest.approx(betas[ours], rel=0.25)
        # Up to a length of 300 neither `solve` nor `auto` takes it.
        assert costs[ours] < 1.2 * costs.min() or n <= 300
        solved = runs.solved[runs.step == str(rrr.BETA)].mean()
        assert (solved > 0.9, solved > 0) == (n <= rrr._SAFE_LENGTH, n <= rrr._STALLING_LENGTH)


def test_the_held_share_is_the_least_that_suffices_and_no_neighbour_is_much_quicker():
    assert held_phases.HANDED == {"beta": phases.BETA, "soft": phases.SOFT}
    for _, runs in held_phases.HELD_PHASES.stored().groupby("side"):
        always = runs[runs.setting == held_phases.CENTRE].groupby("share").solved.all()
        assert always[always].index.min() == phases.ENOUGH
        means = runs[runs.share == phases.ENOUGH].groupby("setting").iterations.mean()
        assert means[held_phases.CENTRE] < min(1.2 * means.min(), means["sharp"] / 2)


def test_the_prices_of_factoring_are_within_a_factor_of_its_times():
    times = step_costs.FACTORING.stored().groupby(["way", "bits"]).seconds.median()
    for way, tries in ("sieve", 1), ("curves", 10):
        assert within(2, tries * times[way] / [cost.step_seconds(way, k) for k in times[way].index])


def test_the_planners_costs_follow_the_time_at_nine_lengths_in_ten_and_n_log_n_does_not():
    def planned(n):
        if n % 2 == 0:
            return complex_fft.fft_cost(n // 2)
        return min(real_fft._odd_cost(n), real_fft._prime_cost(n) if is_prime(n) else np.inf)

    table = fft_costs.FFT_COSTS.stored()
    ours, naive = (
        fft_costs.errors(table, costs).quantile([0.05, 0.95])
        for costs in (table.n.map(planned), table.n * np.log(table.n))
    )
    assert within(1.2, ours)
    assert not within(1.5, naive)


def test_autos_mixture_takes_under_twice_the_best_searchs_time_and_four_times_on_any_family():
    slowdowns = auto_shares.slowdowns(auto_shares.SHARES.stored())
    assert np.exp(np.log(slowdowns).mean()) < 2
    assert slowdowns.max() < 4


@pytest.mark.parametrize("rows", [rules.SHARES, rules.MULTIPLIER_SHARES], ids=len)
def test_every_row_of_the_shares_decides_some_measured_instance(rows):
    table = auto_shares.SHARES.stored().query("search == 'plain'")
    traits = [auto_shares.traits_of(table[k:]) for k in range(len(table))]
    deciding = {[holds(each) for holds, _ in rows].index(True) for each in traits}
    assert deciding == set(range(len(rows)))


def test_flat_data_are_priced_above_a_minute_where_gluing_was_cut_off():
    table = step_costs.FLAT.stored()
    problems = map(step_costs.flat_problem, step_costs.FLAT_SHAPES)
    table["estimate"] = [*map(algebraic.estimated_seconds, problems)]
    assert table.estimate[~table.solved].min() > 60
    assert (table.estimate / table.seconds)[table.solved].between(1 / 20, 120).all()


def test_bkz_found_every_generator_and_the_tools_are_tried_in_the_order_of_their_times():
    table = ideal_generator.GENERATOR.stored().query("scope == 'last step'")
    assert table.found[table.way == "BKZ"].all()
    longest = table[table.n == table.n.max()].groupby("way").seconds.median()
    assert longest[list(ideal_generator.WAYS)].is_monotonic_increasing
