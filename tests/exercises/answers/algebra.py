"""Other right answers to the chapter's exercises, and usual mistakes."""

import numpy as np


def _circle(c, least):
    return [(x, y) for x in range(least, 20) for y in range(least, 20) if x * x + y * y == c]


def _halves(plus, minus):
    return np.concatenate([plus + minus, plus - minus]) / 2


def _sums(first, second):
    return [x + y for x in first for y in second]


ANSWERS = {
    "largest_dimension": {
        "right": lambda n: int((np.gcd(np.arange(n), n) == 1).sum()),
        "mistakes": {"prime length": lambda n: n - 1},
    },
    "gaussian_answers": {
        "right": lambda c: _circle(c, -19),
        "mistakes": {"missing": lambda c: _circle(c, 0)},
    },
    "glue_halves": {
        "right": lambda plus, minus: (
            None if (_halves(plus, minus) % 1).any() else _halves(plus, minus)
        ),
        "mistakes": {
            "No whole numbers": _halves,
            "every place": lambda p, m: None if (p + m).sum() % 2 else _halves(p, m),
            "need not be bits": lambda p, m: _halves(p, m) if {*_halves(p, m)} <= {0, 1} else None,
            "fold to these two.": lambda p, m: None if ((p + m)[:7] % 2).any() else _halves(p, m),
        },
    },
    "homometric_pair": {
        "right": [_sums([0, 1, 4], [0, 20, 50]), _sums([0, 3, 4], [0, 20, 50])],
        "mistakes": {
            "mirror image": [_sums([0, 1, 4], [0, 20, 40]), _sums([0, 3, 4], [0, 20, 40])]
        },
    },
}
