"""The compiled libraries that may be missing, as they are in a browser. Each loads on first use."""

import functools
from types import ModuleType
from typing import TYPE_CHECKING, Any

_OLDEST_FLINT = (0, 9)  # Its 0.8 can factor for ever.


class MissingLibraryError(ImportError):
    """A method has no plain form, and the library that it needs is not installed."""


@functools.cache
def can_compile() -> bool:
    """Whether Numba is there and switched on. If not, say once that the slow engine stands in."""
    try:
        from numba import config
    except ImportError:
        reason = "Numba is not available"
    else:
        if not vars(config)["DISABLE_JIT"]:
            return True
        reason = "NUMBA_DISABLE_JIT is set"
    import logging

    logging.getLogger("bitretrieval").warning(
        "bitretrieval: %s, so the slower engine in plain NumPy is used", reason
    )
    return False


@functools.cache
def require_flint() -> ModuleType:
    """The module `flint`, or an error that says how to get it."""
    try:
        import flint as module
    except ImportError:
        found = "is not installed"
    else:
        if tuple(map(int, module.__version__.split(".")[:2])) >= _OLDEST_FLINT:
            return module
        found = f"is too old at {module.__version__}"
    raise MissingLibraryError(
        f"'algebraic', and 'lattice' at high precision, need python-flint, which {found}; "
        "run pip install --upgrade python-flint, or use 'rrr'",
        name="flint",
    )


class _Flint:
    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):  # Tools that inspect a module must not set off the import.
            raise AttributeError(name)
        return getattr(require_flint(), name)


if TYPE_CHECKING:
    import flint as flint
else:
    flint = _Flint()
