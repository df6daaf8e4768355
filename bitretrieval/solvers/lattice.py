"""`paper.solve_by_lattice` with a faster LLL, any number of bits, and a deadline."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._optional import MissingLibraryError, flint, require_flint
from .._running import Run
from ..arguments import Integers, as_count
from ..paper import lattice_generator as plain_generator
from ..problems import PeriodicProblem
from .lll import lll
from .outcome import Outcome
from .requirements import ODD_PRIME, PERIODIC, SEQUENCE, at_most

UNIT = "reductions"
REQUIRES = PERIODIC, SEQUENCE, ODD_PRIME, at_most(1000)  # Larger lattices would fill the memory.

_MOST_BITS, _MOST_PLAIN_BITS = 10_000, 16  # With FLINT, and without it.
_BRIEF_LENGTH, _BRIEF_BITS = 61, 80  # Up to here one reduction takes under a second.


class Reduction(NamedTuple):
    """The reduced basis at one bit length. A row is M rounding errors, then M entries of x."""

    bits: int
    basis: NDArray

    @property
    def halves(self) -> NDArray:
        """What each row proposes for the first half of the sequence."""
        return self.basis[:, len(self.basis) // 2 :]


def search(problem: PeriodicProblem, run: Run, *, bits: int | None = None) -> Outcome:
    """Reduce the lattice with `bits` bits of precision; by default with more until it works."""
    if bits is None:
        schedule = list(_rising_bits(problem.length))
    elif as_count(bits, "bits", least=0) <= _MOST_BITS:
        schedule = [int(bits)]
    else:
        raise ValueError(f"bits can be at most {_MOST_BITS}, not {bits}")
    schedule = [each for each in schedule if each <= _MOST_PLAIN_BITS or _has_flint()]
    if not schedule:
        raise MissingLibraryError(f"more than {_MOST_PLAIN_BITS} bits need python-flint")
    from .supervision import supervise

    brief = problem.length <= _BRIEF_LENGTH and schedule[-1] <= _BRIEF_BITS
    return supervise(_stages, (problem, schedule), run, brief=brief)


def generator_matrix(lags: NDArray, bits: int) -> flint.fmpz_mat:
    """`paper.lattice_generator` by FLINT, to any number of bits."""
    n, m = len(lags), len(lags) // 2 + 1
    g = flint.fmpz_mat(2 * m, 2 * m)
    with flint.ctx.workprec(2 * bits + 64):  # The root of a tiny power has half its correct digits.
        waves = [2 * flint.arb.cos_pi_fmpq(flint.fmpq(2 * j, n)) for j in range(n)]
        c = flint.arb_mat([[waves[k * q % n] if k else 1 for q in range(m)] for k in range(m)])
        powers = flint.arb_mat([lags[:m].tolist()]) * c  # N·|ŝ[q]|²
        for k, power in enumerate(powers.entries()):
            if power > 0:  # Noise can make it negative, and then the nearest magnitude is 0.
                g[k, k] = _rounded(-power.sqrt(), bits)  # K·D
            for q in range(m):
                g[m + k, q] = _rounded(c[k, q], bits)  # K·C
            g[m + k, m + k] = 1  # I
    return g


def reduce_at(lags: NDArray, bits: int, strength: float = 0.99) -> Reduction:
    """`strength` is LLL's parameter δ: the nearer to 1, the smaller the gains it still pursues."""
    rows = generator_matrix(lags, bits).lll(False, strength).tolist()
    return Reduction(bits, np.array([[int(entry) for entry in row] for row in rows], dtype=object))


def reduce_plainly(lags: NDArray, bits: int, strength: float = 0.99) -> Reduction:
    """The same without FLINT. Its swaps come in another order, so it ends at another basis."""
    return Reduction(bits, lll(plain_generator(lags, bits), strength))


def candidates(reduction: Reduction, *, free_centre: bool = True) -> Iterator[Integers]:
    for half in reduction.halves:
        yield from sequences_in(half, free_centre=free_centre)


def sequences_in(half: NDArray, *, free_centre: bool = True) -> list[Integers]:
    """The symmetric sequences s, up to sign, for which `half` has the form a·(1, …, 1) + b·s.

    With `free_centre` the entry for s[0] is ignored, and both signs are tried there. Without it,
    and with b ≠ 0, this is the paper's test.
    """
    signs = np.where(half == half[-1], 1, -1)
    if free_centre:
        centres = [1, -1] if len(set(half[1:])) <= 2 else []
    else:
        centres = [signs[0]] if len(set(half)) == 2 else []
    return [np.concatenate([[centre], signs[1:], signs[:0:-1]]) for centre in centres]


def _stages(problem: PeriodicProblem, schedule: list[int]) -> Generator[Outcome, None, None]:
    for work, bits in enumerate(schedule, start=1):
        reduction = (reduce_at if _has_flint() else reduce_plainly)(problem.lags, bits)
        signs = next(filter(problem.accepts, candidates(reduction)), None)
        if signs is not None:
            yield Outcome(signs, work, remark=f"It took P = {bits} bits.", record=reduction)
            return
        remark = (
            f"The last basis, at P = {bits} bits, held no solution. The method needs a symmetric "
            "sequence and precise data; 'rrr' needs neither."
        )
        yield Outcome(None, work, remark=remark, record=reduction)


def _rising_bits(n: int) -> Iterator[int]:
    """Single steps, then strides. The last value is several times what exact data have needed."""
    bits = 1
    while bits <= n + 16:
        yield bits
        bits += 1 + bits // 8


def _has_flint() -> bool:
    try:
        return bool(require_flint())
    except MissingLibraryError:
        return False


def _rounded(value: flint.arb, bits: int) -> flint.fmpz:
    return (value * 2**bits + 0.5).mid().floor().unique_fmpz()
