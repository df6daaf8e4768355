"""Other right answers to the workshop's exercises, and usual mistakes."""

import numpy as np
from numpy.fft import fft, fftn, ifft, ifftn


def by_definition(signs):
    axes = tuple(range(signs.ndim))
    lags = [np.sum(signs * np.roll(signs, shift, axes)) for shift in np.ndindex(signs.shape)]
    return np.reshape(lags, signs.shape)


def rounded_in_place(x):
    x[...] = np.where(x < 0, -1, 1)
    return x


def rescaled(x, magnitudes):
    coefficients = fftn(x)
    coefficients[coefficients == 0] = 1
    return ifftn(coefficients * magnitudes / abs(coefficients)).real


def two_reflections(x, project_a, project_b, beta):
    once = 2 * project_b(x) - x
    return (1 - beta / 2) * x + beta / 2 * (2 * project_a(once) - once)


def recursive(x, step, is_solution, most_steps):
    if is_solution(x) or most_steps == 0:
        return [x]
    return [x, *recursive(step(x), step, is_solution, most_steps - 1)]


def stuck(x, step, is_solution, most_steps):
    while not is_solution(x):
        step(x)


def step_first(x, step, is_solution, most_steps):
    return [x, *recursive(step(x), step, is_solution, most_steps - 1)]


def no_return(*given):
    recursive(*given)


ANSWERS = {
    "autocorrelate": {
        "right": by_definition,
        "mistakes": {
            "wrap round": lambda s: np.correlate(s, s, "full")[len(s) - 1 :],
            "not for pictures": lambda s: ifft(abs(fft(s)) ** 2).real,
            "complex": lambda s: ifftn(abs(fftn(s)) ** 2),
            "truncates": lambda s: ifftn(abs(fftn(s)) ** 2).real.astype(int),
            "Transform them back": lambda s: abs(fftn(s)) ** 2,
            "convolution": lambda s: ifftn(fftn(s) ** 2).real,
            "divided by N": lambda s: by_definition(s) / s.size,
        },
    },
    "nearest_signs": {
        "right": lambda x: 2 * (x > 0) - 1,
        "mistakes": {
            "exactly 0": np.sign,
            "NumPy array": lambda x: np.where(x < 0, -1, 1).tolist(),
            "whole numbers": np.round,
            "changes its argument": rounded_in_place,
        },
    },
    "nearest_on_torus": {
        "right": rescaled,
        "mistakes": {
            "not the phases": lambda x, m: ifftn(m).real,
            "did not remove": lambda x, m: ifftn(fftn(x) * m).real,
            "Transform them back": lambda x, m: m * np.exp(1j * np.angle(fftn(x))),
            "Fourier coefficients": lambda x, m: m * np.cos(np.angle(fftn(x))),
            "Take its `.real`": lambda x, m: ifftn(m * np.exp(1j * np.angle(fftn(x)))),
            "loses the signs": lambda x, m: abs(rescaled(x, m)),
            "scale": lambda x, m: rescaled(x, m) * x.size**0.5,
            "exactly 0": lambda x, m: ifftn(m * fftn(x) / abs(fftn(x))).real,
        },
    },
    "take_step": {
        "right": two_reflections,
        "mistakes": {
            "reflection is missing": lambda x, a, b, beta: x + beta * (a(x) - b(x)),
            "changed places": lambda x, a, b, beta: two_reflections(x, b, a, beta),
            "not used": lambda x, a, b, beta: two_reflections(x, a, b, 1),
        },
    },
    "search": {
        "right": recursive,
        "mistakes": {
            "never ends": stuck,
            "Make a `list`": lambda *given: iter(recursive(*given)),
            "Test the start": step_first,
            "`None` where a number belongs": no_return,
            "after `most_steps`": lambda x, step, done, _: recursive(x, step, done, -1),
            "starting point": lambda *given: recursive(*given)[1:],
            "too many": lambda x, step, done, most: recursive(x, step, done, most + 1),
            "does not stop": lambda x, step, _, most: recursive(x, step, lambda _: False, most),
        },
    },
}
