"""From the glued answers to the signs. RRR supplies the phases of any orbits that were left out."""

from collections.abc import Iterator

import numpy as np

from ...arguments import Integers, Vector
from ...projections import SHARP, Softness, project_signs, rrr_step
from ...sequences import autocorrelation
from .equation import Equation
from .gluing import glue
from .orbits import units

# With this share of the phases held, RRR is quick at these settings: the table "held-phases".
ENOUGH, BETA, SOFT = 0.4, 0.5, Softness(ramp=0.6, blur=0.7)
STRIDE = 20  # Iterations between tests. RRR stays at a solution, so none is missed.


def attempts(
    lags: Integers, solved: list[Equation], restarts: int, rng: np.random.Generator
) -> Iterator[Integers | None]:
    """Each solution that the answers lead to, with a None after every fruitless step."""
    orbits, answers = [each.orbit for each in solved], [each.answers() for each in solved]

    def finish(chosen: dict[int, int], soft: Softness) -> Iterator[Integers | None]:
        known = np.full(lags.shape, np.nan, dtype=complex)
        for k, row in chosen.items():
            known[orbits[k].frequencies] = -2 * np.fft.fft(answers[k][row])[units(orbits[k].order)]
        known.flat[0] += lags.size  # The signs are 1 − 2b.
        iterations = 500 + lags.size // 10 if np.isnan(known).any() else 0
        for signs in with_phases_held(lags, known, iterations, rng, soft=soft):
            yield signs if np.array_equal(autocorrelation(signs), lags) else None

    glued = []
    for chosen in glue(orbits, answers):
        if len(chosen) < len(orbits):
            yield None
        else:
            glued.append(chosen)
            yield from finish(chosen, SOFT)
    for restart in range(restarts):  # With few unknowns left, soft projections can trap RRR.
        for chosen in glued:
            yield from finish(chosen, SOFT if restart % 2 else SHARP)


def with_phases_held(
    lags: Integers,
    known: np.ndarray,
    iterations: int,
    rng: np.random.Generator,
    beta: float = BETA,
    soft: Softness = SOFT,
) -> Iterator[Integers]:
    """RRR's signs after every stride. The spectrum is held wherever `known` is not NaN."""
    power, free = np.abs(np.fft.fftn(lags)), np.isnan(known)
    # Soft projections need fewer phases, unless one sign is much the rarer.
    soft = soft if power.flat[0] < lags.size**2 / 10 else SHARP

    def project(x: Vector) -> Vector:
        x_hat = np.fft.fftn(x)
        x_hat *= power / np.hypot(np.sqrt(power) * np.abs(x_hat), soft.blur * lags.size)
        return np.fft.ifftn(np.where(free, x_hat, known)).real

    x = project(rng.normal(scale=0.01, size=lags.shape))
    for k in range(iterations + 1):
        if k % STRIDE == 0:
            yield project_signs(x).astype(np.int64)
        x = rrr_step(x, project, soft.signs, beta)
