"""The fast forms of the methods: kernels that Numba compiles, and `portable/` without it."""

import importlib
from typing import Any, Literal

from .._optional import can_compile
from .._running import DEADLINE_CLOCK, EDITED_MODULES

PORTABLE_SLOWDOWN = 16  # Of RRR, in the table "step-times".


def load(name: Literal["rrr", "tabu", "enumeration", "separation"]) -> Any:
    """The module of this name, here or in `portable/`. The two offer the same names."""
    DEADLINE_CLOCK.stop()
    try:
        return importlib.import_module(f"{__name__}{'' if _compiled() else '.portable'}.{name}")
    finally:
        DEADLINE_CLOCK.resume()


def slowdown() -> int:
    """What to multiply a compiled kernel's time by."""
    return 1 if _compiled() else PORTABLE_SLOWDOWN


def _compiled() -> bool:
    """Only the plain engine calls a library function that a reader has edited."""
    return all(".chapters." in module for module in EDITED_MODULES) and can_compile()
