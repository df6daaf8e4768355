"""Other right answers to the chapter's exercises, and usual mistakes."""

import numpy as np

import bitretrieval as br


def by_plain_search(n, k):
    lag = n - 4 * (k - k * (k - 1) // (n - 1))
    problem = br.ExactProblem([n] + [lag] * (n - 1))
    return br.solve(problem, "backtrack", look_ahead=False).signs is not None


ANSWERS = {
    "perfect_ring": {
        "right": {0, 1, 4, 6},
        "mistakes": {
            "wrap round": [0, 1, 3, 7],
            "Each pair": [0, 1, 3, 5, 9],
            "same place": [0, 1, 3, 13],
        },
    },
    "ring_exists": {
        "right": by_plain_search,
        "mistakes": {
            "come out even": lambda n, k: k * (k - 1) % (n - 1) == 0,
            "There is such a set": lambda n, k: n % 2 == 1,
            "at every lag": lambda n, k: k < 6,
            "True or False": lambda n, k: "solved",
        },
    },
    "sparse_hardness": {
        "right": lambda n, mu: 2.246 * (mu / n) ** 0.5 * (1 - (mu / n) ** 0.5),
        "mistakes": {
            "missing": lambda n, mu: 4 * np.sqrt(mu / n),
            "square of the density": lambda n, mu: 2.246 * mu / n,
        },
    },
    "sure_gaps": {
        "right": lambda a, k: {d for d in range(len(a)) if a[d] == len(a) - 4 * k - 2},
        "mistakes": {
            "need not be gaps": lambda a, k: np.flatnonzero(a <= len(a) - 4 * k + 2),
            "one too small": lambda a, k: np.flatnonzero(a[1:] < len(a) - 4 * k),
            "a mask": lambda a, k: a < len(a) - 4 * k,
            "prove more": lambda a, k: np.flatnonzero(a[: len(a) // 2] < len(a) - 4 * k),
        },
    },
}
