"""Following a hint, word for word, yields valid data."""

import io
import re

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval import instances
from bitretrieval.files import guesses, read
from bitretrieval.files.options import ReadOptions
from bitretrieval.sequences import power_spectrum

pytestmark = pytest.mark.filterwarnings("ignore:Read as")

EXACT, NOISY, POWER, LINE = {}, {"noisy": True}, {"eta": 0.01}, {"distances": True}
APERIODIC = {"aperiodic": True}
a, p = br.autocorrelation, power_spectrum


def half(x):
    return x[: len(x) // 2 + 1]


def full(s):
    return np.correlate(s, s, "full")


def noisy(s):
    return instances.noisy_problem(s, 0).lags


def overlaps(s):
    return np.array([(s < 0) @ np.roll(s < 0, k).astype(int) for k in range(len(s))])


def distances(s):
    points = np.flatnonzero(s < 0)
    return np.array([y - x for x in points for y in points if x < y], int)


def arcs(s):
    return np.minimum(distances(s), len(s) - distances(s))


def interval_vector(s):
    return np.bincount(arcs(s), minlength=len(s) // 2 + 1)[1:]


# What a user has, what they say it is, and what they must be told.
CASES = {
    "signs": (lambda s: s, EXACT, "a sequence itself"),
    "signs as noisy": (lambda s: s, NOISY, "a sequence itself"),
    "bits as a spectrum": (lambda s: (1 - s) // 2, POWER, "a sequence itself"),
    "closed loop": (lambda s: np.append(a(s), len(s)), EXACT, "repeats lag 0"),
    "closed loop as noisy": (lambda s: np.append(a(s), len(s)), NOISY, "repeats lag 0"),
    "closed spectrum": (lambda s: np.append(p(s), p(s)[0]), POWER, "repeats frequency 0"),
    "centred": (lambda s: np.fft.fftshift(a(s)), EXACT, "lag 0 in the middle"),
    "two-sided": (lambda s: np.append(a(s)[1:], a(s)), EXACT, "lag 0 in the middle"),
    "two periods": (lambda s: np.tile(a(s), 2), EXACT, "more than one period"),
    "no lag 0": (lambda s: a(s)[1:], EXACT, "without lag 0"),
    "no lag 0, noisy": (lambda s: noisy(s)[1:], EXACT, "without lag 0"),
    "divided": (lambda s: (a(s) / len(s)).round(3), EXACT, "divided by N"),
    "half, divided": (lambda s: half(a(s)) / len(s), EXACT, "divided by N"),
    "of bits": (overlaps, EXACT, "0/1 bits"),
    "half, of bits": (lambda s: half(overlaps(s)), EXACT, "0/1 bits"),
    "noisy": (noisy, EXACT, "a noisy autocorrelation"),
    "not noisy": (a, NOISY, "without noise"),
    "lags as a spectrum": (a, POWER, "without noise"),
    "spectrum as lags": (p, EXACT, "a power spectrum"),
    "half a spectrum as lags": (lambda s: half(p(s)), EXACT, "half a power spectrum"),
    "half a spectrum": (lambda s: half(p(s)), POWER, "half a power spectrum"),
    "centred spectrum": (lambda s: np.fft.fftshift(p(s)), POWER, "frequency 0 in the middle"),
    "magnitudes": (lambda s: np.sqrt(p(s)), POWER, "squares fit better"),
    "abs(fft)": (lambda s: np.abs(np.fft.fft(s)), POWER, "--magnitudes --scale 1"),
    "abs(rfft)**2": (lambda s: np.abs(np.fft.rfft(s)) ** 2, POWER, "--intensities --scale 1"),
    "sums to 1": (lambda s: p(s) / len(s), POWER, "× abs(fft(s))**2"),
    "aperiodic": (lambda s: full(s), EXACT, "aperiodic"),
    "one-sided": (lambda s: full(s)[len(s) - 1 :], EXACT, "aperiodic"),
    "distances": (distances, EXACT, "points on a line"),
    "arcs": (arcs, EXACT, "the distances between"),
    "lags as aperiodic": (lambda s: half(a(s)), {"aperiodic": True}, "without noise"),
    "aperiodic as distances": (lambda s: full(s), LINE, "aperiodic"),
    "bits, centred": (lambda s: np.fft.fftshift(overlaps(s)) / len(s), EXACT, "0/1 bits, divided"),
    "diffraction": (lambda s: np.abs(np.fft.fft(s < 0)), POWER, "spectrum of 0/1 bits"),
    "too precise": (
        lambda s: (p(1 * (s < 0)) + 0.004 * np.cos(np.arange(len(s)) ** 2)).round(4),
        {"bits": True, "eta": 0.001},
        "η is too small",
    ),
    "aperiodic bits": (lambda s: full(1 * (s < 0)), APERIODIC, "aperiodic autocorrelation of 0/1"),
    "aperiodic, divided": (lambda s: full(s) / len(s), APERIODIC, "divided by N"),
    "aperiodic, no lag 0": (lambda s: full(s)[len(s) :], APERIODIC, "without lag 0"),
    "padded": (lambda s: np.abs(np.fft.fft(s[:9], 2 * len(s))) ** 2 / 9, POWER, "zero padding"),
    "side by side": (lambda s: np.c_[a(s), a(np.sort(s))], EXACT, "column 2 of 2"),
    "interval vector": (interval_vector, EXACT, "points on a circle"),
}
# Each edit as a reader would carry it out, from the words alone.
EDITS = {
    "give its periodic autocorrelation": lambda x: a(1 - 2 * x if 0 in x else x),
    "leave that out": lambda x: x[:-1],
    r"leave out the first (\d+) values": lambda x, k: x[k:],
    r"keep lags 0 to (\d+)": lambda x, k: x[: k + 1],
    r"put N = (\d+) first": lambda x, n: np.append(n, x),
    r"multiply it by (\d+) and round": lambda x, n: np.rint(x * n),
    "list each distance as often as it is counted": lambda x: [
        d for d, count in enumerate(x, 1) for _ in range(round(count))
    ],
    r"give their aperiodic lags, .*\(([-\d ]+)\)": lambda x, *lags: np.array(lags),
}


def from_file(x, **choice):
    values = np.array(x, float).tolist()
    text = str(values) if np.ndim(x) > 1 else "\n".join(map(str, values))
    return read(io.StringIO(text), **choice).remarks


def told(x, choice):
    """The hints of a refusal, or the remarks on data that are accepted."""
    try:
        return [remark.rstrip(".") for remark in from_file(x, **choice) if "; " in remark]
    except ValueError as error:
        return re.split(r"\. (?:This looks like|Or it is) ", str(error))[1:]


def follow(hint, x, choice):
    choice = dict(choice)
    for step in hint.partition("; ")[2].split(", then "):
        if found := re.fullmatch(r"leave out --(\w+)", step):
            del choice[found[1].replace("intensities", "magnitudes")]
        elif found := re.fullmatch(r"add .*?(--.*) \(in Python, (.*)\)", step):
            choice |= eval(f"dict({found[2]})")
        elif found := re.fullmatch(r"keep only that (row|column)", step):
            x = np.take(x, int(re.search(r"\d+", hint)[0]) - 1, axis=int(found[1] == "column"))
        else:
            ((found, edit),) = [(m, f) for k, f in EDITS.items() if (m := re.fullmatch(k, step))]
            x = edit(x, *map(int, " ".join(found.groups()).split()))
    return x, choice


def followed(x, choice):
    """Follow every hint, which raises an error unless it yields valid data. Returns the hints."""
    for hint in (given := told(x, choice)):
        edited, chosen = follow(hint, x, choice)
        from_file(edited, **chosen)
    return given


@pytest.mark.parametrize("case", CASES)
def test_each_mistake_is_named_and_every_hint_leads_to_valid_data(case):
    mistake, choice, name = CASES[case]
    for n in range(17, 41, 7):
        x = mistake(br.random_signs(n, seed=n))
        given = followed(x, choice)
        assert any(name in hint for hint in given), n
        for pattern in ("of 0/1 bits", "zero padding", "more than one period"):
            if not re.search("0/1|padding|period", name):
                assert not any(pattern in hint for hint in given)


@pytest.mark.parametrize("shape", [(5, 6), (4, 4), (3, 3, 4)])
def test_mistakes_in_arrays_are_named_too(shape):
    s = br.random_signs(shape, seed=5)
    ones = np.fft.ifftn(np.abs(np.fft.fftn(s < 0)) ** 2).real.round()
    for x, choice, name in [
        (s, EXACT, "a sequence itself"),
        (np.fft.fftshift(a(s)), EXACT, "lag 0 in the middle"),
        (noisy(s), EXACT, "a noisy autocorrelation"),
        (ones, EXACT, "0/1 bits"),
        (p(s), EXACT, "a power spectrum"),
        (p(s) * s.size, POWER, "--intensities --scale 1"),
    ]:
        assert any(name in hint for hint in followed(x, choice)), name


def test_hints_lead_to_valid_data_whatever_the_numbers():
    rng, count = np.random.default_rng(0), 0
    choices = [EXACT, NOISY, POWER, {"eta": 0.5}, {"aperiodic": True}, LINE, LINE | {"circle": 8}]
    for _ in range(350):
        mistake = list(CASES.values())[rng.integers(len(CASES))][0]
        x = mistake(br.random_signs(rng.integers(3, 12), seed=rng)).astype(float)
        if x.ndim == 1 and len(x) and rng.random() < 0.3:
            x[rng.integers(len(x))] += rng.choice([-4, -1, 0.1, 2])
        count += len(followed(x, choices[rng.integers(len(choices))]))
    assert count > 100


@pytest.mark.parametrize(
    "guess", guesses.READINGS + guesses.MISTAKES, ids=lambda each: each.__name__
)
def test_the_cases_reach_every_entry_of_the_tables(guess):
    s = br.random_signs(21, seed=21)
    assert any(
        list(guess(f(s).astype(float), ReadOptions(**choice))) for f, choice, _ in CASES.values()
    )


def test_a_class_names_the_call_that_reads_other_forms():
    lags = noisy(br.random_signs(11, seed=0))
    with pytest.raises(ValueError, match=r"read_problem\(x, noisy=True\)"):
        br.NoisyProblem(half(lags))
    assert br.read_problem(half(lags), noisy=True).lags.tolist() == lags.tolist()


@pytest.mark.parametrize("choice", [EXACT, NOISY])
def test_a_closed_loop_is_not_taken_for_noisy_data_without_lag_0(choice):
    (hint,) = told([19, *[-1] * 18, 19], choice)
    assert "repeats lag 0" in hint


def test_an_aperiodic_autocorrelation_is_not_folded():
    s = br.random_signs(13, seed=0)
    (hint,) = told(full(s), EXACT)
    assert re.search("aperiodic autocorrelation with N = 13.*add --aperiodic", hint)


def test_an_interval_vector_of_ones_may_be_a_sequence_too():
    sequence, six, seven = told([1, 1, 1], EXACT)
    assert "a sequence itself" in sequence
    assert "3 points on a circle of 6;" in six
    assert "--circle 7" in seven


def test_distances_that_fit_no_line_are_offered_a_circle():
    (hint,) = told([5, 7, 8], EXACT)
    assert "--circle 20" in hint


@pytest.mark.parametrize("x", [[7], [2], [0], [-1], [9, 2, 7, 4]])
def test_numbers_that_show_nothing_get_no_hint(x):
    assert told(x, EXACT) == []


def test_no_hint_contradicts_the_kind_that_a_file_states():
    with pytest.raises(ValueError, match=r"but lag 1 is 2$"):
        br.read_problem(io.StringIO('{"kind": "exact", "a": [4, 2, 2]}'))
