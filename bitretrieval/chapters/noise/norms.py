"""The norm that the algebraic route factors, its ideals, and what noise does to both."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from ... import ExactProblem, autocorrelation, random_signs
from ..._optional import flint
from ...arguments import Integers
from ...instances import is_prime, noisy_problem
from ...page.style import GREY, SOLUTION, draw_estimates, new_figure, series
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


def norm(coefficients: list[int]) -> int:
    """The product of a polynomial's values at the roots of unity ζ ≠ 1, for an odd prime N.

    Any r behaves like ζ modulo 1 + r + … + r^(N−1). A large r leaves room for the whole product.
    """
    n, r = len(coefficients), 2 * sum(map(abs, coefficients)) + 2
    powers, product = [r**k for k in range(n)], 1
    modulus = sum(powers)
    for q in range(1, n):
        product = product * sum(c * powers[k * q % n] for k, c in enumerate(coefficients)) % modulus
    return product - modulus * (2 * product > modulus)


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


def draw_ideal_choices(n: int, seed: int) -> Figure:
    """The squared lengths in the reduced basis of each candidate ideal; area shows how many."""
    problem = ExactProblem(autocorrelation(random_signs(n, seed=seed)))
    lengths = lengths_by_choice(problem, most=_MOST_IDEALS + 1)
    capped, lengths = len(lengths) > _MOST_IDEALS, lengths[:_MOST_IDEALS]
    figure, axes = new_figure(height=3.2)
    for choice, squares in enumerate(lengths, start=1):
        values, counts = np.unique(squares, return_counts=True)
        for chosen, colour, marker in ((values == 1, SOLUTION, "^"), (values > 1, GREY, "o")):
            where = np.full(chosen.sum(), choice)
            axes.scatter(where, values[chosen], 6 * counts[chosen], colour, marker, linewidths=0)
    solving = sum(1 in squares for squares in lengths)
    tried = f"the first {len(lengths)}" if capped else len(lengths)
    axes.set_title(f"Instance {seed}. Choices with a solution: {solving} of {tried}")
    axes.set(xlabel="way of choosing $r$ or $1/r$ at each prime", xticks=range(1, len(lengths) + 1))
    axes.set(ylabel="squared length", xlim=(0.3, _MOST_IDEALS + 0.7), ylim=(0, 9))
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
