"""The valid forms of some numbers, where the caller left the form open, and the evidence for each.

Being valid says little: scaled down far enough, any pattern lies within η of some mask's. What
tells is a coincidence, such as overlaps that come out as whole numbers.
"""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..arguments import Vector
from ..problems.bits import fitted_unit, nearest_power
from ..shapes import mirror
from .missing import Mask, power_at_zero, repairs
from .options import UNITARY, Guess, ReadOptions, as_numbers, as_power, is_valid, is_whole

# A misfit below the first is no accident. Above the second, a form is named but never chosen.
CONFIRMED, UNSUPPORTED = -14, 50


def forms(guess: Guess) -> list[Guess]:
    """The best first. The data of signs are converted only on request."""
    x, given = guess.values, guess.options
    is_full = given.periodic and given.length in (None, x.size)
    sides = [False, True] if given.bits and is_full and given.centred is None else []
    frames = [guess._replace(options=replace(given, centred=side)) for side in sides] or [guess]
    if not given.eta:
        if given.bits and given.periodic and is_whole(y := (given.length or x.size) * x, 0.25):
            frames += [each._replace(values=np.rint(y), edit=", divided by N") for each in frames]
        # Overlaps start with K and sum to K², so two valid forms hold the same data.
        return [each for each in frames if is_valid(each.values, each.options)][:1]
    found: list[Guess] = []
    with contextlib.suppress(ValueError):  # The numbers may be too few or too many.
        for repaired in zip(*(repairs(x, each.options) for each in frames), strict=True):
            scaled = [y for f, r in zip(frames, repaired, strict=True) for y in _scales(f, *r)]
            best = dict(sorted(scaled, key=lambda pair: pair[1].misfit)[::-1])  # One for each key.
            new = sorted(best.values(), key=lambda form: form.misfit)
            found = new if new and (not found or new[0].misfit < CONFIRMED) else found
            if found and (found[0].misfit < CONFIRMED or not given.bits):
                break
    return found


def form_text(form: Guess) -> str:
    options, text = form.options, form.edit
    if options.magnitudes or options.scale not in (None, UNITARY):
        factor = "" if options.scale in (1, UNITARY) else f"{options.scale:.6g} × "
        arguments = "sb"[options.bits] + ', norm="ortho"' * (options.scale == UNITARY)
        text = f", given as {factor}abs(fft({arguments}))" + "**2" * (not options.magnitudes)
    return text + ", with 0 in the middle" * bool(options.centred)


def named(form: Guess) -> Guess:
    name, text = form.name or "a spectrum", form_text(form)
    return form._replace(name=name.removesuffix(text) + text, edit="")


def _scales(guess: Guess, y: Vector, gaps: Mask) -> Iterator[tuple[object, Guess]]:
    """The valid scales of a repaired spectrum, each with a key that equal readings share."""
    given, covered = guess.options, bool(gaps.flat[0])
    if (gaps & mirror(gaps)).flat[1:].any():
        return
    kinds = [False, True] if given.bits and given.magnitudes is None else [given.magnitudes]
    for magnitudes in kinds:
        frame, scales = replace(given, magnitudes=magnitudes, scale=1), [given.scale]
        if magnitudes is not None and not given.scale:
            z = as_power(y, frame)
            unit = fitted_unit(z, covered) if given.bits else float(z.mean()) * (not covered)
            scales = [UNITARY, 1]
            scales += [unit ** (0.5 if magnitudes else 1)] if 0 < unit < np.inf else []
        for place, scale in enumerate(scales):
            power, values = as_power(y, options := replace(frame, scale=scale)), y.copy()
            if covered:
                power.flat[0] = power_at_zero(power.sum(), y.size, given.bits)
                values.flat[0] = as_numbers(power, options).flat[0]
            values = np.fft.fftshift(values) if given.centred else values
            if is_valid(values, options):
                form = guess._replace(values=values, options=options, restored=gaps)
                yield _weighed(form, power, given, fitted=place == 2) if given.bits else (0, form)


def _weighed(form: Guess, power: Vector, given: ReadOptions, fitted: bool) -> tuple[object, Guess]:
    n, eta, options, covered = power.size, given.eta or 0, form.options, form.restored.flat[0]
    overlaps, ones = np.fft.fftn(power).real, np.sqrt(max(n * power.flat[0], 1e-9))
    total, as_given = (
        max(overlaps.flat[0], 1e-9),
        options.scale == UNITARY and not options.magnitudes,
    )
    misfit = 0.1 * bool(options.centred) - as_given
    # The number K of ones shows twice, in the centre and in the sum, unless one was made to fit.
    luck = np.clip(0.3 * eta * n**0.5 / ones, 0.01, 1)  # Closer agreement than this is no merit.
    misfit += 0 if fitted or covered else np.log(max(abs(np.log(total / ones)), luck))
    # The squares of whole overlaps add up to at least their sum, K(K − 1). Magnitudes that pass
    # for intensities fall short of that.
    misfit += 2 * np.log(max((ones**2 - ones) / ((overlaps.flat[1:] ** 2).sum() + 0.1), 1))
    miss = max(2 * np.abs(overlaps - np.rint(overlaps)).max(), 1e-4)
    if (nearest := nearest_power(power)) is not None:
        misfit += max(max(n // 2 - 1 - fitted, 0) * np.log(miss), -20) + np.log(miss) + fitted
        misfit += 3 * (np.abs(nearest - power).max() >= eta)
        return nearest.tobytes(), form._replace(misfit=form.misfit + misfit)
    # Errors of either sign mostly cancel in the sum, unless they were clipped or rounded to zero.
    cancels = abs(total - ones) < eta * (2.5 * n**0.5 + np.count_nonzero(power == 0))
    if given.magnitudes is not None:
        supported = given.scale is not None or ((fitted or cancels) and not covered)
    else:
        is_likely = (miss < 0.5 if fitted else cancels) and power.flat[0] >= power.max() / 2
        supported = (as_given or given.scale or (is_likely and misfit < 0.7)) and not covered
    misfit += form.misfit + 2 * UNSUPPORTED * (not supported)
    return (round(ones), options.magnitudes, options.centred), form._replace(misfit=misfit)
