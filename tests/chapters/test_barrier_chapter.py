"""The chapter on the barrier: its simulations, and what its sentences say of the stored tables."""

import numpy as np
import pytest
from scipy import optimize, special, stats

import bitretrieval as br
from bitretrieval.chapters import barrier as chapter
from bitretrieval.chapters.barrier import accuracy, flat_spectra, forecasts, longest, pull
from bitretrieval.chapters.rrr.growth import FIGURE_14, FIGURE_15
from bitretrieval.forecast import WEIGHTS, estimated_iterations, why_unreliable
from bitretrieval.instances import average_case, flat_lags
from bitretrieval.study.runs import cost, hadamard_problem


@pytest.mark.parametrize("family", chapter.FAMILIES)
def test_the_simulated_pull_closes_in_on_the_theory(family):
    misses = []
    for n in chapter.LENGTHS[0], chapter.LENGTHS[-1]:
        signs = pull.planted(family, n)
        q, change = pull.measured_pull(signs)
        misses.append(np.abs(change - np.interp(q, *pull.predicted_pull(signs))).mean())
    assert misses[1] < min(0.012, misses[0] / 2)


def test_the_pull_turns_at_the_top_of_the_barrier():
    signs = pull.planted("random", 419)
    q, change = pull.predicted_pull(signs)
    hill = chapter.barrier(np.abs(np.fft.fft(signs)[1:]) ** 2)
    assert q[change > 0][0] == pytest.approx(hill.quality[hill.height.argmax()], abs=0.02)


@pytest.mark.parametrize("beta", [0.1, 0.7])
@pytest.mark.parametrize("n", [256, 512])
def test_rrr_has_a_watershed(n, beta):
    paths = pull.overlaps(pull.planted("random", n), beta)
    assert (paths[-1, paths[0] > 0.92] == 1).all()
    assert paths[-1, paths[0] < 0.55].mean() < 0.5


@pytest.mark.parametrize("h", [0.2, 0.56, 0.98])
def test_a_model_spectrum_has_its_hardness_and_scipys_quantiles(h):
    power = chapter.spectrum(h)
    shape = optimize.brentq(lambda k: special.digamma(k) - np.log(k * h), 0.1, 100)
    quantiles = stats.gamma.ppf((np.arange(400) + 0.5) / 400, shape) / shape
    assert power == pytest.approx(quantiles, rel=2e-3)
    assert np.exp(np.log(power).mean()) / power.mean() == pytest.approx(h, rel=0.01)


def test_the_forecasts_weights_are_the_fit_to_other_instances():
    fitted, fresh = chapter.FIT.stored(), chapter.TEST.stored()
    assert forecasts.fitted_weights(fitted) == pytest.approx(WEIGHTS, abs=0.0051)
    assert not set(fitted.n) & set(fresh.n)


def test_the_stored_terms_are_those_of_todays_code():
    task = chapter.FIT.plan("full")[5]
    fresh, stored = chapter.FIT.run(task), chapter.FIT.stored().query("data == 'noisy'")
    for column in WEIGHTS._fields:
        assert [row[column] for row in fresh] == pytest.approx(list(stored[column][:16]), abs=2e-3)


def test_the_baseline_lies_between_hardness_and_the_forecast():
    for _, rows in chapter.with_baseline(chapter.TEST.stored()).groupby("n"):
        shares = chapter.explained(rows)
        assert shares["hardness"] < shares["baseline"] < shares["forecast"]
        assert shares["forecast"] < shares["baseline"] + 0.1


def test_the_forecast_is_close_four_times_in_five_only_inside_its_limits():
    table = accuracy.LIMITS.stored()
    shares = chapter.is_close(table).groupby(table.warning).mean()
    assert len(shares) == 7
    assert shares[""] >= 0.8 > shares.drop("").max()


def test_each_kind_of_held_out_data_is_close_four_times_in_five_or_warns():
    table = chapter.HELD_OUT.stored()
    quiet = table[table.warning == ""]
    shares = chapter.is_close(quiet).groupby(quiet.kind).mean()
    assert shares[["dense", "sparse", "noisy", "flat", "array"]].min() >= 0.8
    assert shares["within η"] >= 0.79
    assert (table.warning == "").groupby(table.kind).mean().min() > 1 / 2


@pytest.mark.parametrize("experiment", [accuracy.LIMITS, chapter.HELD_OUT], ids=lambda e: e.name)
def test_the_stored_forecasts_and_warnings_are_those_of_todays_code(experiment):
    table, first = experiment.stored(), 0
    for task in experiment.plan("full"):
        each, rng = task.arguments, np.random.default_rng(experiment.task_seed(task, 0))
        count = 1 if each["family"] in ("flat", "rough") else 10  # Those are slow to draw.
        for row in table[first : first + count].itertuples():
            problem = forecasts.draw_problem(row.family, row.data, tuple(each["shape"]), rng)
            assert why_unreliable(problem) == row.warning
            assert estimated_iterations(problem) == pytest.approx(row.forecast, rel=0.01)
        first += each["count"]


def test_perfectly_flat_spectra_are_outside_the_limits_for_good_reason():
    runs = FIGURE_15.stored().query("n > 16").groupby("n")[["iterations", "solved"]].sum()
    problems = [hadamard_problem(n) for n in runs.index]
    assert all(map(why_unreliable, problems))
    assert (cost(runs) / [*map(estimated_iterations, problems)]).max() > 15


def test_the_limit_on_hardness_is_where_the_runs_of_figure_14_end():
    task = FIGURE_14.plan("full")[-1]
    n, rng = task.arguments["n"], np.random.default_rng(FIGURE_14.task_seed(task, 0))
    runs = FIGURE_14.stored().query(f"n == {n}").groupby("instance")[["iterations", "solved"]].sum()
    problems = [br.ExactProblem(br.autocorrelation(average_case(n, rng))) for _ in runs.index]
    assert 1 / 2 < np.median(cost(runs) / [*map(estimated_iterations, problems)]) < 2
    assert not any(map(why_unreliable, problems))
    assert 1e8 < cost(runs).max() < 1e9


@pytest.mark.parametrize("method", [chapter.FREE, chapter.HELD])
def test_message_passing_beats_tuned_rrr_but_loses_to_soft_rrr_and_tabu(method):
    problem, race = br.ExactProblem(flat_lags(19)), chapter.RACE.stored()
    found = flat_spectra.pass_messages(problem, method, flat_spectra.Knobs(), 5, 10**5, seed=0)
    assert found["solved"] >= 5
    for n in set(race.n):
        assert flat_spectra.times_as_long(race, method, "tuned RRR", n).high < 1
        assert flat_spectra.times_as_long(race, method, "tabu", n).value > 1
        rival, ratio = chapter.times_best_rival(race, method, n)
        assert rival == "soft RRR"
        assert ratio.low > 1


def test_the_winning_settings_are_those_that_the_chapter_names():
    settings = chapter.RACE.stored().groupby("method").setting.first()
    assert "knob=1.1, softness=1)" in settings["soft RRR"]
    assert "knob=6," in settings["tabu"]


def test_the_long_searches_point_beyond_the_papers_figure():
    attempts = chapter.ATTEMPTS.stored()
    last = attempts[attempts.n == 101]
    assert not last.solved.any()
    assert chapter.rrr_steps_a_flip(attempts, 73) * last.flips.sum() > 1e12
    least, most = chapter.chance_of_no_class()
    assert 2 / 3 < least < 3 / 4 < most < 5 / 6


def test_every_stored_sequence_has_lags_of_1_and_minus_3():
    attempts = chapter.ATTEMPTS.stored()
    assert list(attempts.signs != "") == list(attempts.solved)
    assert attempts.n[attempts.solved].max() >= 89
    for row in attempts[attempts.solved].itertuples():
        s = [{"+": 1, "-": -1}[letter] for letter in row.signs]
        assert len(s) == row.n
        assert {sum(s[j] * s[j - k] for j in range(row.n)) for k in range(1, row.n)} <= {1, -3}


def test_an_attempt_records_what_it_takes_to_repeat_it():
    (row,) = chapter.ATTEMPTS.run(chapter.ATTEMPTS.plan("quick")[-1])
    again = br.solve(br.NoisyProblem(flat_lags(row["n"])), "tabu", seed=row["seed"], tenure=8)
    assert again.work == row["flips"]
    assert list(again.signs) == list(chapter.signs_of(row["signs"]))


def test_the_tenure_is_near_the_best_over_both_tuning_lengths():
    solved = longest.TUNING.stored().groupby("tenure").solved.sum()
    assert solved[longest.TENURE] > 0.8 * solved.max()


def test_it_sees_through_every_disguise_of_the_legendre_sequence():
    s, k = br.legendre(101), np.arange(101)
    assert all(chapter.is_legendre_in_disguise(-s[(u * k + 7) % 101]) for u in (1, 2, 5, 100))
    assert not chapter.is_legendre_in_disguise(np.where(k == 3, -s, s))
