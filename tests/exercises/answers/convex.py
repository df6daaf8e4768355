"""Other right answers to the chapter's exercises, and usual mistakes."""

import numpy as np


def cosines(n, q):
    return np.cos(2 * np.pi * q * np.arange(n) / n)


ANSWERS = {
    "linear_equations": {
        "right": lambda n, m: n // 2 - n // (2 * m),
        "mistakes": {"same equation": lambda n, m: n - n // m, "do meet": lambda n, m: n // 2 // m},
    },
    "shortest_run": {
        "right": 9.0,
        "mistakes": {"q = 0 alone": 23, "still feasible": 8, "shorter one": 12},
    },
    "draws_needed": {"right": 4.8e5, "mistakes": {"square root": 4.8e4, "one hit": 4800}},
    "added_power": {
        "right": lambda n, q: 2 * np.abs(cosines(n, q)).mean() - 2 / n,
        "mistakes": {
            "Lag 0": lambda n, q: 2 * np.abs(cosines(n, q)).mean(),
            "own mirror": lambda n, q: 4 / n * np.abs(cosines(n, q)[1 : (n + 1) // 2]).sum(),
            "limit": lambda n, q: 4 / np.pi,
            "cancel": lambda n, q: 2 / n * cosines(n, q)[1:].sum(),
        },
    },
}
