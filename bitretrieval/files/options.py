"""What the caller says that the numbers are, and the problem that they then make."""

from dataclasses import dataclass
from typing import Final, Literal, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..arguments import Vector, as_integers, as_vector
from ..problems import Problem, aperiodic, bits, distances, exact, fixed_precision, noisy
from ..shapes import Shape
from .source import MAX_LENGTH

UNITARY: Final = "unitary"
Scale = float | Literal["unitary"]


@dataclass(frozen=True)
class ReadOptions:
    """Each field is a flag of `bitretrieval solve` and a keyword of `read_problem`."""

    noisy: bool = False
    eta: float | None = None
    length: int | None = None
    aperiodic: bool = False
    distances: bool = False
    circle: int | None = None
    shape: Shape | None = None
    bits: bool = False
    magnitudes: bool | None = None
    scale: Scale | None = None
    centred: bool | None = None

    def __post_init__(self) -> None:
        if sum(self.kind) > 1:
            raise ValueError("give only one of noisy, eta, aperiodic and distances")
        if self.bits and (self.noisy or self.distances):
            raise ValueError("bits can go with eta or aperiodic, but not with noisy or distances")
        if self.circle and not self.distances:
            raise ValueError("a circle needs distances; add --distances (distances=True)")
        if self.shape and (self.length or not self.periodic):
            raise ValueError("a shape cannot go with length, aperiodic or distances")
        if self.length and self.distances:
            raise ValueError("distances take no length; for points on a circle, give --circle N")
        if (self.scale or self.magnitudes is not None) and not self.eta:
            raise ValueError("magnitudes, intensities and their scale need a precision; add --eta")
        if self.centred and not self.periodic:
            raise ValueError("centred cannot go with aperiodic or distances, which need no flag")

    @property
    def periodic(self) -> bool:
        """Whether the numbers are data for one of the paper's three problems."""
        return not (self.aperiodic or self.distances)

    @property
    def kind(self) -> tuple[bool, ...]:
        return self.noisy, bool(self.eta), self.aperiodic, self.distances


class Guess(NamedTuple):
    """One thing that some numbers could be."""

    name: str
    values: NDArray  # The numbers, after any edit.
    options: ReadOptions  # How to read them then.
    edit: str = ""
    misfit: float = 0  # Roughly the log of the chance that a wrong guess would fit so well.
    restored: NDArray[np.bool_] = np.zeros(1, bool)  # Which values were missing, with 0 first.

    def power(self) -> Vector:
        return as_power(unfolded(self.values, self.options), self.options)


def problem_of(x: NDArray, options: ReadOptions) -> Problem:
    """Validate the numbers as just what the options say that they are. It guesses nothing."""
    if options.distances:
        return distances.DistanceProblem(x, options.circle)
    if options.aperiodic:
        problem = bits.AperiodicBits(x) if options.bits else aperiodic.AperiodicProblem(x)
        if options.length not in (None, problem.size):
            raise ValueError(f"the data have N = {problem.size}, not {options.length}")
        return problem
    x = unfolded(x, options)
    if options.eta:
        kind = bits.BitSpectrum if options.bits else fixed_precision.FixedPrecisionProblem
        return kind(as_power(x, options), options.eta)
    if options.bits:
        return bits.BitOverlaps(x)
    return noisy.NoisyProblem(x) if options.noisy else exact.ExactProblem(x)


def is_valid(x: NDArray, options: ReadOptions) -> bool:
    try:
        return bool(problem_of(x, options))
    except ValueError:
        return False


def unfolded(x: NDArray, options: ReadOptions) -> NDArray:
    """All N lags or frequencies with 0 first, from all of them or from the first half."""
    x = as_vector(x, "the data", "frequency" if options.eta else "lag", arrays=True)
    x = np.fft.ifftshift(x) if options.centred else x
    if x.ndim > 1:
        return x
    n, source = options.length or len(x), "the length is"
    if not (options.eta or options.bits):
        n, source = int(as_integers(x, "the autocorrelation", "lag")[0]), "lag 0 gives"
        if n > MAX_LENGTH:
            raise ValueError(f"lag 0 gives N = {n:,}, and N can be at most {MAX_LENGTH:,}")
        if n < 1 or options.length not in (None, n):
            length = f"N = {options.length}" if options.length else "N"
            raise ValueError(
                f"lag 0 must come first and equal the length {length}, but the first value is {n}"
            )
    if len(x) not in (n, n if options.centred else n // 2 + 1):
        half = f" or the first {n // 2 + 1}" if n > 2 and not options.centred else ""
        wanted = f"all {n} {'frequencies' if options.eta else 'lags'}{half}"
        raise ValueError(f"{source} N = {n}, which calls for {wanted}, but the file has {len(x)}")
    return np.concatenate([x, x[n - len(x) : 0 : -1]])


def as_power(x: Vector, options: ReadOptions) -> Vector:
    """From the file's numbers to abs(fftn(s))**2 / N."""
    y = x / _unit(x.size, options)
    return y * abs(y) if options.magnitudes else y


def as_numbers(power: Vector, options: ReadOptions) -> Vector:
    """The inverse of `as_power`."""
    return (np.sqrt(power.clip(0)) if options.magnitudes else power) * _unit(power.size, options)


def _unit(n: int, options: ReadOptions) -> float:
    if options.scale is None or options.scale == UNITARY:
        return 1
    return options.scale * (n**0.5 if options.magnitudes else n)


def is_whole(x: Vector, tolerance: float = 1e-6) -> bool:
    return bool(np.abs(x - np.rint(x)).max() < tolerance)
