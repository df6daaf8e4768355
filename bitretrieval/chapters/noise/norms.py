"""The norm that the algebraic route factors, its ideals, and what noise does to both."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, random_signs
from ..._optional import flint
from ...arguments import Integers, Vector
from ...instances import is_prime, noisy_problem
from ...page.style import GREY, SOLUTION, draw_estimates, needs_background, new_figure, series
from ...paper import ideal_bases, norm, prime_factors, squared_lengths
from ...sequences import bit_autocorrelation
from ...solvers.ideals.primes import Factorisation, candidate_ideals, factor, factorise
from ...solvers.ideals.reduction import Ideal
from ...solvers.ideals.ring import Ring
from ...study import Experiment, Row, Scale, Tables, Task, statistics
from ...study.claim import Finding, always, between, claim
from ...study.lazy import pd

_MOST_IDEALS = 8


def factorisation(problem: ExactProblem) -> Factorisation:
    return factorise(
        Ring(problem.length), flint.fmpz_poly(bit_autocorrelation(problem.lags).tolist())
    )


def lengths_by_choice(problem: ExactProblem, most: int | None = None) -> list[list[int]]:
    """For each ideal that the algebraic route may try, the squared lengths of its LLL basis."""
    ring, c = Ring(problem.length), flint.fmpz_poly(bit_autocorrelation(problem.lags).tolist())
    bases = itertools.islice(candidate_ideals(ring, factorise(ring, c).primes), most)
    return [Ideal.reduced(ring, c, basis).squared_lengths for basis in bases]


def magnitude_product(lags: Integers) -> int:
    """The product of N·|ŝ[q]|² over q ≠ 0, as the data state it, in exact arithmetic."""
    return norm(lags.tolist())


def misplaced_primes(number: int, n: int) -> list[int]:
    """The primes that keep `number` from being the norm of a cyclotomic integer.

    A prime ideal above p has norm p^f, where f is least with p^f ≡ 1 mod N. So in a norm, every
    prime power but that of N itself is 1 modulo N.
    """
    return [p for p, exponent in factor(number).items() if p != n and pow(p, exponent, n) != 1]


def measure_norms(seed: int, n: int, instances: int) -> Iterator[Row]:
    rng = np.random.default_rng(seed)
    for _ in range(instances):
        s = random_signs(n, seed=rng)
        true_norm = norm(s.tolist())
        for data, lags in (("exact", autocorrelation(s)), ("noisy", noisy_problem(s, rng).lags)):
            product = magnitude_product(lags)
            root = math.isqrt(abs(product))
            tests = {"square": root**2 == product, "is_the_norm": root == true_norm}
            yield {"n": n, "data": data, **tests, "could_be_a_norm": not misplaced_primes(root, n)}


def _plan_norms(scale: Scale) -> list[Task]:
    longest, instances = (47, 50) if scale == "full" else (31, 10)
    lengths = filter(is_prime, range(11, longest + 1))
    return [Task({"n": n, "instances": instances}, 0.2) for n in lengths]


def lengths_in_plain_bases(lags: Integers) -> Iterator[Vector]:
    """As `lengths_by_choice`, for the plain method, which is blind to a constant in the bits."""
    for *_, basis in ideal_bases(lags):
        rows = basis.astype(float)
        squares = squared_lengths(rows - rows.mean(axis=1, keepdims=True), lags)
        yield np.sort(squares[squares > 1e-9]) * len(lags) / (len(lags) - 1)


def draw_ideal_choices(n: int, seed: int) -> Figure:
    """A random instance's norm, and the reduced basis for each way to share out its primes."""
    lags = autocorrelation(random_signs(n, seed=seed))
    primes = prime_factors(math.isqrt(magnitude_product(bit_autocorrelation(lags))))
    choices = list(itertools.islice(lengths_in_plain_bases(lags), _MOST_IDEALS))
    figure, axes = new_figure(height=3.2, background=len(choices))
    for choice, squares in enumerate(choices, start=1):
        where, solves = choice + np.linspace(-0.4, 0.4, len(squares)), np.isclose(squares, 1)
        axes.plot(where[solves], squares[solves], "^", color=SOLUTION)
        axes.plot(where[~solves], squares[~solves], ".", color=GREY)
    axes.set_title(f"The norm is {' × '.join(map(str, primes)) or 1}")
    if needs_background(figure):
        axes.axhline(1, color=SOLUTION, linewidth=0.6, linestyle=":")
        axes.set(xlabel="way of choosing", xticks=range(1, len(choices) + 1))
        axes.set(ylabel="squared length", xlim=(0.4, max(len(choices), 2) + 0.6), ylim=(0, 5))
    return figure


def draw_norms(table: pd.DataFrame) -> Figure:
    """What survives of the algebraic route's first step when the data are noisy."""
    figure, axes = new_figure(height=3.3)
    by_length = table[table.data == "noisy"].groupby("n")
    tests = {
        "square": "the product is a perfect square",
        "could_be_a_norm": "its root factors as a norm must",
        "is_the_norm": "its root is the true norm",
    }
    for index, (column, label) in enumerate(tests.items()):
        shares = {n + (index - 1) / 4: statistics.share(rows[column]) for n, rows in by_length}
        draw_estimates(axes, shares, label, **series(index))
    axes.set(xlabel="length $N$", ylabel="share of noisy instances", ylim=(-0.04, 1.04))
    axes.legend(loc="upper right", bbox_to_anchor=(1, 0.88))
    return figure


NORMS = Experiment(
    "norms", "The product of the magnitudes", measure_norms, _plan_norms, [draw_norms]
)


@claim(
    "N4",
    "The product of the N·|ŝ_q|² is a perfect square, the squared norm; with noise it is not.",
    checked="Computed exactly, as a resultant. Noise is symmetric, so frequencies q and −q "
    "still give equal factors and the product stays a square. The route fails one step "
    "later: the root is the wrong integer, and usually not a norm at all.",
)
def N4(tables: Tables) -> Iterator[Finding]:
    table = tables["norms"]
    exact, noisy = table[table.data == "exact"], table[table.data == "noisy"]
    yield always("exact product is the squared norm", exact.square & exact.is_the_norm)
    squares = statistics.share(noisy.square)
    yield between("share of noisy products that are squares", squares, 0, 0.05, "none")
