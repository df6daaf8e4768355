"""The checks of the chapter's exercises."""

from collections.abc import Callable

import numpy as np

from ... import legendre
from ...arguments import Integers, Vector
from ...page.exercises import as_integer, as_signs, exercise, expect, require, trials
from ...projections import Magnitudes, project_signs, rrr_step
from ...study.runs import hadamard_problem, orbit_name


@exercise
def relaxed_step(step: Callable[..., Vector]) -> str:
    onto_a, onto_b = Magnitudes.of(hadamard_problem(11)).project, project_signs
    for rng in trials(6):
        x, gamma = rng.normal(size=11), rng.uniform(0.05, 0.45)
        expect(
            step(x, onto_a, onto_b, gamma),
            rrr_step(x, onto_a, onto_b, 2 * gamma),
            "That is not where `rrr_step` goes with β = 2γ.",
            nearly={
                "That goes half as far as it should: the weight is γ itself.": rrr_step(
                    x, onto_a, onto_b, gamma
                ),
                "The weights are swapped: γ belongs to the twice reflected point.": rrr_step(
                    x, onto_a, onto_b, 2 - 2 * gamma
                ),
                "The order is reversed: reflect through B first.": rrr_step(
                    x, onto_b, onto_a, 2 * gamma
                ),
            },
            wrong={
                "Those are projections. A reflection goes as far again.": (1 - gamma) * x
                + gamma * onto_a(onto_b(x))
            },
        )
    return "It agrees with `rrr_step` at six random points. That is evidence, not the proof."


@exercise
def steps_to_go(steps_to_go: Callable[[Integers, int], float]) -> str:
    for rng in trials(6):
        times, waited = rng.integers(1, 6000, 101), int(rng.integers(600, 2000))
        times[0] = waited
        left = np.maximum(times - waited, 0)
        mean = left.sum() / np.count_nonzero(left)
        expect(
            steps_to_go(times, waited),
            mean,
            "That is not the mean of the steps that the unfinished runs went on to take.",
            nearly={
                "That is their whole length, with the steps already taken.": mean + waited,
                "That is the median. The question asks for the mean.": np.median(left[left > 0]),
                "A run of exactly `waited` steps has finished.": left[times >= waited].mean(),
            },
            wrong={
                "Runs that had already finished say nothing about this one.": times.mean() - waited,
                "Runs that had already finished should be left out, not counted as 0.": left.mean(),
                "That is the mean of a fresh run. Do not assume the law: test it.": times.mean(),
            },
        )
    return "It is right on six made-up samples. Now try it on RRR's runs: would you restart?"


@exercise
def factor_without_reflection(factor: Callable[[float], float]) -> str:
    onto_a, solution = Magnitudes.of(hadamard_problem(23)).project, legendre(23)
    for rng in trials(6):
        beta, x = rng.uniform(0.1, 0.9), solution + 1e-6 * rng.normal(size=23)
        before = onto_a(x) - solution
        after = onto_a(x + beta * before) - solution
        expect(
            factor(beta),
            np.linalg.norm(after) / np.linalg.norm(before),
            "A nudged solution of length 23 shows another factor.",
            atol=1e-3,
            nearly={"That is what a step adds. The old part is still there too.": beta},
            wrong={"That is the factor with the reflection, which changes a sign.": 1 - beta},
        )
    return "It matches a nudged solution at six step sizes. That is evidence, not the analysis."


@exercise
def sextic_orbits(sextic: object, orbits: object) -> str:
    s = as_signs(sextic, 43)
    require(
        hadamard_problem(43).accepts(s),
        "Its autocorrelation is not −1 at every lag but 0. The −1 signs go at the positions "
        "3ʲ mod 43, not at j, and position 0 keeps its +1. Use `pow(3, j, 43)`, since 3ʲ "
        "overflows NumPy's integers.",
    )
    require(
        orbit_name(s) != orbit_name(legendre(43)),
        "That is the Legendre sequence, which is a solution, but not the new one.",
    )
    met = {orbit_name(s[pow(3, j, 43) * np.arange(43) % 43]) for j in range(42)}
    expect(
        as_integer(orbits),
        len(met),
        "The sequence is right, but its decimations lie in another number of orbits.",
        nearly={
            "A sequence and its mirror image belong to one orbit.": 2 * len(met),
            "Count only the decimations: the Legendre sequence is not among them.": len(met) + 1,
        },
    )
    return "The sequence is a solution other than Legendre's, and you have counted its orbits."
