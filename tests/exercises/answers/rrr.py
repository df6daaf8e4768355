"""Other right answers to the chapter's exercises, and usual mistakes."""

import numpy as np

import bitretrieval as br

K = np.arange(43)
SEXTIC = np.where(np.isin(K, [pow(3, j, 43) for j in range(42) if j % 6 in (0, 1, 3)]), -1, 1)

ANSWERS = {
    "relaxed_step": {
        "right": lambda x, a, b, g: x + 2 * g * (a(2 * b(x) - x) - b(x)),
        "mistakes": {
            "half as far": lambda x, a, b, g: x + g * (a(2 * b(x) - x) - b(x)),
            "order is reversed": lambda x, a, b, g: x + 2 * g * (b(2 * a(x) - x) - a(x)),
            "Those are projections": lambda x, a, b, g: x + g * (a(b(x)) - x),
        },
    },
    "steps_to_go": {
        "right": lambda times, waited: np.mean([t for t in times if t > waited]) - waited,
        "mistakes": {
            "exactly `waited`": lambda times, waited: times[times >= waited].mean() - waited,
            "whole length": lambda times, waited: times[times > waited].mean(),
            "already finished": lambda times, waited: times.mean() - waited,
            "Do not assume": lambda times, waited: times.mean(),
        },
    },
    "factor_without_reflection": {
        "right": lambda beta: 2 - (1 - beta),
        "mistakes": {"with the reflection": lambda beta: 1 - beta, "step adds": lambda beta: beta},
    },
    "sextic_orbits": {
        "right": (-SEXTIC[3 * K % 43], 3),
        "mistakes": {
            "mirror image": (SEXTIC, 6),
            "only the decimations": (SEXTIC, 4),
            "That is the Legendre": (br.legendre(43), 1),
            "not at j": (np.where(np.isin(K % 6, (0, 1, 3)), -1, 1), 3),
        },
    },
}
