"""Recover a ±1 sequence from its periodic autocorrelation.

The names in ``__all__``, and `racing`, are the public interface. Every other submodule is private:
the book reads and runs them, but they may change between releases.
"""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from . import paper, projections
    from .files import read_problem
    from .forecast import expected_iterations
    from .instances import add_noise, legendre, random_signs
    from .problems import (
        AperiodicProblem,
        DistanceProblem,
        ExactProblem,
        FixedPrecisionProblem,
        NoisyProblem,
        Problem,
        hardness,
    )
    from .sequences import autocorrelation, canonical
    from .solvers import Result, solve
    from .solvers.complete import all_solutions
    from .solvers.rrr import Trials, rrr_trials
else:

    def __getattr__(name: str) -> object:
        """Each name loads on first use, so `bitretrieval.paper` loads nothing else."""
        first = "paper", "problems", "sequences", "instances", "projections"
        if name in first:
            return importlib.import_module(f".{name}", __name__)
        homes = *first[1:], "forecast", "solvers", "solvers.rrr", "solvers.complete", "files"
        for module in homes if name in __all__ else ():
            if found := getattr(importlib.import_module(f".{module}", __name__), name, None):
                return globals().setdefault(name, found)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__version__ = "0.4.0"

__all__ = [
    "AperiodicProblem",
    "DistanceProblem",
    "ExactProblem",
    "FixedPrecisionProblem",
    "NoisyProblem",
    "Problem",
    "Result",
    "Trials",
    "add_noise",
    "all_solutions",
    "autocorrelation",
    "canonical",
    "expected_iterations",
    "hardness",
    "legendre",
    "paper",
    "projections",
    "random_signs",
    "read_problem",
    "rrr_trials",
    "solve",
]
