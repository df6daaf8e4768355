"""What else some numbers could be: each guess names a pattern, and says how to act on it.

A guess gets a row, or an array with its shape in the options. `advice.py` keeps only the guesses
that lead to valid data.
"""

from collections.abc import Iterator
from dataclasses import replace
from itertools import product

import numpy as np

from ..arguments import Vector
from ..problems.bits import nearest_power
from ..problems.distances import lags_on_circle, pairs, points_for
from ..problems.fixed_precision import least_error
from ..sequences import autocorrelation, mirror
from .options import UNITARY, Guess, ReadOptions, is_valid, is_whole, problem_of
from .patterns import CONFIRMED, UNSUPPORTED, form_text, forms, named

Guesses = Iterator[Guess]

# A guess must cost little time and memory, whatever the numbers are.
_LONGEST_TRIED, _CIRCLES_TRIED, _MOST_COUNTED = 5000, 100, 10**6


def other_lags(x: Vector, given: ReadOptions) -> Guesses:
    for noisy, name in enumerate(["an autocorrelation without noise", "a noisy autocorrelation"]):
        if (options := _of_signs(given, noisy=bool(noisy))) != given:
            yield Guess(name, x, options)


def spectrum(x: Vector, given: ReadOptions) -> Guesses:
    # Lags are whole numbers, and many would pass for a spectrum of low precision.
    for eta in [] if given.eta or _is_sequence(x) else [0.01] if is_whole(x) else [0.01, 0.1, 0.5]:
        options = _of_signs(given, eta=eta)
        whole = [Guess("a power spectrum", x, options)] if _error(x, options) < eta else []
        if found := whole or list(half_spectrum(x, options)):
            yield from found
            return


def half_spectrum(x: Vector, given: ReadOptions) -> Guesses:
    for options in _lengths(x, given)[1:]:
        # Most spectra pass for half of a longer one, so those without a solution are dropped.
        if given.eta and _error(x, options) < given.eta:
            name = f"half a power spectrum with N = {options.length}, as from rfft"
            yield Guess(name, x, options)


def magnitudes(x: Vector, given: ReadOptions) -> Guesses:
    if given.eta and not given.bits and given.magnitudes is None and x.min() >= 0:
        options = replace(given, magnitudes=True, scale=given.scale or UNITARY)
        # Noise can hide the better fit, but not that magnitudes fall short of a mean of 1.
        short = 1 - x.mean() > max(0.05, 4 * abs(np.mean(x**2) - 1))
        if _error(x, options) < _error(x, given) * (1 if short else 0.5) - 1e-9:
            yield Guess("a list of magnitudes, whose squares fit better", x, options)


def squares(x: Vector, given: ReadOptions) -> Guesses:
    """Noisy magnitudes may fit no better. They are worth no remark, but stand against a proof."""
    if given.eta and not given.bits and given.magnitudes is None and x.min() >= 0:
        for order in _orders(x, replace(given, magnitudes=True, scale=given.scale or UNITARY)):
            if _error(x, order) < given.eta:
                yield named(Guess(f"a power spectrum with N = {order.length or x.size}", x, order))


def centred(x: Vector, given: ReadOptions) -> Guesses:
    if given.bits or not (options := _orders(x, given)[-1]).centred or given.centred:
        return
    name = "a power spectrum with frequency 0" if given.eta else "an autocorrelation with lag 0"
    name, middle = f"{name} in the middle, as from fftshift", x.size // 2
    if _error(x, options) < given.eta if given.eta else round(x.flat[0]) != x.size:
        yield Guess(name, x, options)
    if not given.eta and x.ndim == 1 and np.allclose(x, x[::-1]) and x[middle] == middle + 1 > 2:
        yield Guess(name, x[middle:], given, f"leave out the first {middle} values")


def separate_lines(x: Vector, given: ReadOptions) -> Guesses:
    if x.ndim == 2 and 1 < min(x.shape) <= 12:
        word, lines = ("column", x.T) if len(x) >= x.shape[1] else ("row", x)
        options = replace(given, shape=None)
        valid = [k for k, line in enumerate(lines) if _error(line, options) < np.inf]
        for k in valid if len(valid) == len(lines) or _error(x, given) == np.inf else []:
            name = f"a table whose {word} {k + 1} of {len(lines)} holds data of its own"
            yield Guess(name, lines[k], options, f"keep only that {word}")


def aperiodic(x: Vector, given: ReadOptions) -> Guesses:
    if is_valid(x, options := ReadOptions(aperiodic=True)) and options != given:
        c = problem_of(x, options).data
        if is_valid(np.append(c[0], (c + mirror(c))[1:]), ReadOptions()):  # They fold to periodic.
            name = f"an aperiodic autocorrelation with N = {len(c)}, as from numpy.correlate"
            yield Guess(name, x, options)


def padded(x: Vector, given: ReadOptions) -> Guesses:
    if not given.eta or given.bits or x.ndim > 1 or x.mean() <= 0:
        return
    c = np.fft.ifft(x).real[: len(x) // 2 + 1] / x.mean()
    # The last lag of N signs is ±1, which is 1/N of lag 0. Past it there are only zeros.
    n = int(np.flatnonzero(np.abs(c) > 1 / (len(x) + 1)).max(initial=0)) + 1
    if 2 < n <= (len(x) + 1) // 2 and is_whole(n * c, 0.05):
        lags = np.rint(n * c[:n]).astype(int)
        shown = " ".join(map(str, lags[:20])) + (" …" if n > 20 else "")
        edit = f"give their aperiodic lags, which its ifft shows ({shown})"
        name = f"the spectrum of {n} signs with zero padding to {len(x)}"
        yield Guess(name, lags, ReadOptions(aperiodic=True), edit)


def distances(x: Vector, given: ReadOptions) -> Guesses:
    k = _points(x.size)
    if given.eta or given.distances or x.ndim > 1 or not k or not is_whole(x) or x.min() < 1:
        return
    # One pair spans the line, and each other point cuts that span in two.
    rest = np.sort(x)[:-1]
    if rest[-1] < x.max() and np.isin(x.max() - rest, rest).sum() >= 2 * (k - 2):
        yield Guess(f"the distances between {k} points on a line", x, ReadOptions(distances=True))
    elif x.max() <= _LONGEST_TRIED and not is_valid(x, given) and not _is_sequence(x):
        # Points that fit on no line surround the centre, so some three distances add up to N.
        d = np.rint(x).astype(np.int64)
        circles = range(2 * d.max(), 3 * d.max() + 1)[:_CIRCLES_TRIED]
        if n := next((n for n in circles if is_valid(lags_on_circle(d, n), ReadOptions())), None):
            name = f"the distances between {k} points on a circle, such as one of {n}"
            yield Guess(name, x, ReadOptions(distances=True, circle=n))


def interval_vector(x: Vector, given: ReadOptions) -> Guesses:
    if given.eta or given.aperiodic or given.bits or x.ndim > 1 or not is_whole(x) or x.min() < 0:
        return
    if x.sum() > _MOST_COUNTED or not (k := _points(x.sum())):
        return
    d = np.repeat(np.arange(1, len(x) + 1), np.rint(x).astype(np.intp))
    for n in (2 * len(x), 2 * len(x) + 1):
        options = ReadOptions(distances=True, circle=n)
        is_new = given != options or not np.array_equal(d, np.sort(x))
        fits = k < n and given.circle in (None, n) and is_valid(lags_on_circle(d, n), ReadOptions())
        if is_new and fits:
            name = f"an interval vector, counting the distances of {k} points on a circle of {n}"
            yield Guess(name, d, options, "list each distance as often as it is counted")


def sequence(x: Vector, given: ReadOptions) -> Guesses:
    if _is_sequence(x) and given.periodic:
        name = "a sequence itself" + (", as 0/1 bits b with signs 1 − 2b" if 0 in x else "")
        lags = autocorrelation(1 - 2 * x if 0 in x else x)
        options = replace(given, eta=None, bits=False)
        yield Guess(name, lags, options, "give its periodic autocorrelation")


def repeated(x: Vector, given: ReadOptions) -> Guesses:
    if x.ndim > 1 or not given.periodic or len(x) < 3:
        return
    zero, n = "frequency 0" if given.eta else "lag 0", round(min(x[0], len(x)))
    if np.isclose(x[0], x[-1]) and (given.eta or given.bits or n == len(x) - 1):
        yield Guess(f"a list whose last value repeats {zero}", x[:-1], given, "leave that out")
    elif not given.eta and 2 < n < len(x) and np.allclose(x[n:], x[:-n]):
        yield Guess("more than one period of lags", x[:n], given, f"keep lags 0 to {n - 1}")


def without_lag_0(x: Vector, given: ReadOptions) -> Guesses:
    n, name = x.size + 1, "an autocorrelation without lag 0"
    # A closed loop would pass for noisy data.
    if x.ndim == 1 and not (given.eta or given.bits or given.distances) and round(x[0]) != n - 2:
        yield Guess(name, np.append(n, x), given, f"put N = {n} first")


def scaled_lags(x: Vector, given: ReadOptions) -> Guesses:
    if given.eta or given.distances or not np.isclose(x.max(), 1) or _is_sequence(x):
        return
    lengths = {each.length or x.size for each in _lengths(x, given)}
    for n in sorted({x.size, x.size // 2 + 1} if given.aperiodic else lengths):
        if is_whole(n * x, 0.25):
            edit = f"multiply it by {n} and round"
            yield Guess("an autocorrelation divided by N", np.rint(n * x), given, edit)


def scaled_spectrum(x: Vector, given: ReadOptions) -> Guesses:
    if not given.eta or given.bits or given.magnitudes is not None or _is_sequence(x):
        return
    for order, squared in product(_orders(x, given), (False, True)):
        options = replace(order, magnitudes=squared)
        if _error(x, options) < min(given.eta, 0.2):
            form = forms(Guess("", x, options))[0]
            if form.options.scale != UNITARY:
                yield named(form._replace(name="a power spectrum"))
            if form.options.scale == 1:  # A fitted scale may fit by chance, but this does not.
                return


def more_error(x: Vector, given: ReadOptions) -> Guesses:
    for form in forms(Guess("", x, replace(given, eta=1))) if given.bits and given.eta else ():
        if form.misfit < CONFIRMED and (nearest := nearest_power(form.power())) is not None:
            if (error := np.abs(nearest - form.power()).max()) >= (given.eta or 0):
                name = f"a pattern with errors of up to {error:.3g}, for which η is too small"
                yield Guess(name, x, replace(given, eta=float(f"{1.5 * error:.2g}")))
            return


def of_bits(x: Vector, given: ReadOptions) -> Guesses:
    if given.distances or _is_sequence(x):
        return
    unsaid = [None, 0.01] if x.mean() > -x.min() else [None]  # A spectrum is hardly negative.
    for eta in [] if given.aperiodic else [given.eta] if given.eta else unsaid:
        for options in _lengths(x, replace(given, noisy=False, bits=True, eta=eta)):
            # A spectrum can meet its conditions by chance, but then implies no whole overlaps.
            for form in forms(Guess("", x, options))[:1]:
                if not eta or (x.size > 8 and form.misfit < CONFIRMED and not form.restored.any()):
                    name = "power spectrum" if eta else "autocorrelation"
                    yield Guess(f"the {name} of 0/1 bits{form_text(form)}", x, options)
                    return
    if not given.eta and x.ndim == 1:
        options = ReadOptions(aperiodic=True, bits=True)
        yield Guess("the aperiodic autocorrelation of 0/1 bits", x, options)


# Numbers that are valid as they stand may still be one of the first. The rest are refused.
READINGS = [other_lags, spectrum, magnitudes, half_spectrum, centred, separate_lines, aperiodic]
READINGS += [padded, distances, interval_vector]
MISTAKES = [sequence, repeated, without_lag_0, scaled_lags, scaled_spectrum, more_error, of_bits]


def _error(x: Vector, options: ReadOptions) -> float:
    """How near signs can come to a spectrum; 0 for other valid data, and otherwise infinite."""
    for form in forms(Guess("", x, options))[:1]:
        if options.eta and not options.bits:
            return least_error(form.power())
        return 0 if form.misfit < UNSUPPORTED else np.inf
    return np.inf


def _lengths(x: Vector, given: ReadOptions) -> list[ReadOptions]:
    """The options as given, and then with each N of which `x` could be the first half."""
    halves = [] if given.length or x.ndim > 1 else [2 * len(x) - 2, 2 * len(x) - 1]
    return [given] + [replace(given, length=n) for n in halves if n > len(x) and given.periodic]


def _orders(x: Vector, given: ReadOptions) -> list[ReadOptions]:
    """Those, and last the options with 0 in the middle, if that is open and would matter."""
    is_open = given.centred is None and given.periodic and not np.allclose(x, np.fft.ifftshift(x))
    return _lengths(x, given) + ([replace(given, centred=True)] if is_open else [])


def _of_signs(given: ReadOptions, noisy: bool = False, eta: float | None = None) -> ReadOptions:
    return ReadOptions(noisy, eta, given.length, shape=given.shape, centred=given.centred)


def _points(count: float) -> int:
    """The k ≥ 3 points that make this many pairs, or 0."""
    k = points_for(round(count))
    return k if k >= 3 and pairs(k) == round(count) else 0


def _is_sequence(x: Vector) -> bool:
    return bool(np.isin(x, (-1, 1)).all() or np.isin(x, (0, 1)).all())
