"""Other right answers to the chapter's exercises, and usual mistakes."""

import numpy as np

from bitretrieval.chapters import noise


def own_reflections(b, k):
    return sum(b[j] for j in range(len(b)) if (2 * j - 2 * k) % len(b) == 0)


def bits_where(strong, weak):
    outcomes = {
        (noise.solves_noisy(61, p, 0.99), noise.solves_noisy(61, p, 0.75)): p for p in (3, 4)
    }
    return outcomes[strong, weak]


ANSWERS = {
    "parity_of_count": {
        "right": lambda b, k: own_reflections(b, k) % 2,
        "mistakes": {"a second pair": lambda b, k: b[k], "modulo 2": own_reflections},
    },
    "moved_by_noise": {
        "right": (lambda n: (4 * n - 8) ** 0.5, 0.8),
        "mistakes": {
            "twice as large": (lambda n: (2 * n) ** 0.5, 1),
            "in the power": (lambda n: 2 / n**0.5, 1),
            "moves otherwise": (lambda n: 2 * n**0.5, 0.1),
        },
    },
    "twos_in_root": {
        "right": lambda n: n // 2,
        "mistakes": {"the product itself": lambda n: n - 1},
    },
    "legendre_norm": {
        "right": lambda n: np.power((n + 1) // 4, n // 2, dtype=np.int32),
        "mistakes": {
            "its square": lambda n: ((n + 1) // 4) ** (n - 1),
            "overflowed": lambda n: np.power(n + 1, n // 2, dtype=np.int32) / 4.0 ** (n // 2),
            "of the signs": lambda n: (n + 1) ** (n // 2),
        },
    },
    "telling_bits": {
        "right": bits_where(True, False),
        "mistakes": {"both succeed": bits_where(True, True), "fails too": 12},
    },
}
