"""How kernels are compiled: once, cached on disk where that is possible, and without the GIL."""

import contextlib
import functools
import hashlib
import inspect
import logging
import re
import sys
from collections.abc import Callable
from typing import Any

import numba
from numba.core import caching, event

from .._running import DEADLINE_CLOCK

_log = logging.getLogger("bitretrieval")


def kernel(function: Callable[..., Any]) -> Any:
    """Compile a function that Python calls."""
    # Numba notices edits to a kernel's own file only. It names cache files after the function,
    # so a fingerprint in the name catches edits to the engine files that it imports.
    function.__qualname__ += f"_{_fingerprint(function.__module__)}"
    compiled: Any = numba.njit(function, nogil=True, error_model="numpy")
    with contextlib.suppress(RuntimeError):  # No folder is writable: every process compiles afresh.
        compiled._cache = _ForgivingCache(function)
    return compiled


def helper(function: Callable[..., Any]) -> Any:
    """Compile a function that only kernels call. It may not allocate arrays.

    Without Python wrappers and reference counting it compiles sooner and costs less to call.
    """
    lean: dict[str, Any] = {"no_cpython_wrapper": True, "no_cfunc_wrapper": True, "_nrt": False}
    return numba.njit(function, error_model="numpy", **lean)


@functools.cache
def _fingerprint(module: str) -> str:
    source = inspect.getsource(sys.modules[module])
    siblings = re.findall(r"^from \.(\w[\w.]*) import", source, re.MULTILINE)
    imported = "".join(_fingerprint(f"{__package__}.{sibling}") for sibling in siblings)
    return hashlib.sha256((source + imported).encode()).hexdigest()[:8]


class _ForgivingCache(caching.FunctionCache):
    """A cache only saves time, so a damaged or unwritable one must not stop a solve."""

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            return super().load_overload(sig, target_context)
        except Exception:  # Unpickling a damaged file can raise anything.
            with contextlib.suppress(OSError):
                self.flush()  # An empty index lets the fresh code be saved.
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with contextlib.suppress(Exception):
            super().save_overload(sig, data)


class _Listener(event.Listener):
    """Stops the deadlines while Numba works, and says once that it is compiling."""

    announced = False

    def on_start(self, started: event.Event) -> None:
        DEADLINE_CLOCK.stop()
        module = started.data["dispatcher"].py_func.__module__ if started.data else ""
        if module.startswith(__package__) and not self.announced:
            self.announced = True
            _log.warning("bitretrieval: compiling for this machine, which takes a few seconds")

    def on_end(self, ended: event.Event) -> None:
        DEADLINE_CLOCK.resume()


event.register("numba:compile", _Listener())
event.register("numba:compiler_lock", _Listener())  # Held to compile, and to load the cache.
