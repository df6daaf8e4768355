"""The checks of the chapter's exercises."""

import itertools
from collections import Counter
from collections.abc import Callable

import numpy as np

from ... import add_noise, autocorrelation, hardness
from ...arguments import Integers
from ...instances import sparse
from ...page.exercises import Wrong, as_integer, as_numbers, exercise, expect, require, trials


def _differences(points: object, n: int) -> Counter[int]:
    places = [as_integer(each) for each in as_numbers(points).ravel()]
    return Counter((a - b) % n for a, b in itertools.permutations(places, 2))


@exercise
def perfect_ring(points: object) -> str:
    heap = _differences(points, 13)
    require(0 not in heap, "Two of your points are the same place on the ring.")
    require(
        heap.total() == 12,
        f"Your points have {heap.total()} differences, where the heap has 12. Each pair of points "
        "gives two: d and 13 − d.",
    )
    ((commonest, count),) = heap.most_common(1)
    require(
        count == 1,
        f"The difference {commonest} occurs {count} times. Remember those that wrap round.",
    )
    return "Every difference from 1 to 12 occurs once. Your μ and autocorrelation are not checked."


@exercise
def ring_exists(exists: Callable[[int, int], bool]) -> str:
    for n, size in (7, 3), (16, 6), (13, 4), (4, 3), (11, 5), (31, 6):
        sets = ((0, 1, *rest) for rest in itertools.combinations(range(2, n), size - 2))
        each = size * (size - 1) // (n - 1)
        heaps = (Counter((a - b) % n for a, b in itertools.permutations(d, 2)) for d in sets)
        truth = any(max(heap.values()) == each for heap in heaps)
        answer = exists(n, size)
        require(
            isinstance(answer, bool | np.bool_),
            "Return True or False. Which `status` means that a set was found?",
        )
        if answer and not truth:
            raise Wrong("The counts come out even here, but that does not make a set exist.")
        require(answer == truth, "There is such a set. Is a_d = N − 4(K − m_d) at every lag but 0?")
    return "It agrees with a search of all sets on six rings. How you decide is not checked."


@exercise
def sparse_hardness(sparse_hardness: Callable[[int, float], float]) -> str:
    for rng, (n, mu) in zip(trials(3), [(4001, 2), (10_007, 6), (30_011, 4)], strict=True):
        h, factor = hardness(sparse(n, mu, rng)), np.exp(np.euler_gamma)
        expect(
            sparse_hardness(n, mu),
            h,
            "A random instance of that length and multiplicity has another hardness.",
            rtol=0.12,
            nearly={
                "The factor exp(−γ) is missing.": h * factor,
                "The exponent is −γ, not +γ.": h * factor**2,
            },
            wrong={"μ goes with the square of the density.": h * np.sqrt(mu / n)},
        )
    return "It is within 12% of the hardness of three random instances."


@exercise
def sure_gaps(sure_gaps: Callable[[Integers, int], Integers]) -> str:
    for rng in trials(5):
        n = 2 * int(rng.integers(30, 50)) + 1
        s = sparse(n, 0.6, rng)
        lags, points = autocorrelation(s), np.flatnonzero(s < 0)
        noisy = add_noise(lags, rng)
        gaps = set(range(1, n)) - set(_differences(points, n))
        certain = {d for d in gaps if noisy[d] < lags[d]}
        given = sure_gaps(noisy, len(points))
        require(
            np.asarray(given).dtype != bool,
            "That is a mask. List the differences at which it is true.",
            nearly=True,
        )
        answer = set(as_numbers(given).ravel().tolist())
        require(
            answer != {d - 1 for d in certain},
            "Every difference is one too small. Did you drop lag 0 and count from there?",
            nearly=True,
        )
        require(
            answer <= certain,
            "Some of those need not be gaps: noise can lower a difference that occurs once to the "
            "same reading as it raises a gap.",
        )
        require(answer == certain, "Those are gaps, but the readings prove more. Go on to N − 1.")
    return "Those are exactly the gaps that single readings prove, in five noisy instances."
