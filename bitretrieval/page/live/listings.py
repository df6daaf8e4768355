"""Put a reader's version of a listing in place of the library's, and take it out again.

The function objects stay and get new code, so every module that has imported one sees the change.
"""

import __future__

import ast
import contextlib
import functools
import importlib
import inspect
import linecache
import sys
from collections.abc import Iterator, Sequence
from types import FunctionType
from typing import Any

from ..._running import EDITED_MODULES

_CODE = ("__code__", "__defaults__", "__kwdefaults__")
_ABSENT = object()
# Their caches hold nothing that a listing has computed, and are costly to fill again.
_KEEP_CACHES = tuple(f"bitretrieval.{name}" for name in ("page", "engine", "_optional", "study"))

called: set[str] = set()  # The first name of each edited listing whose code has run.
_changes: list[tuple[Any, str, Any, Any]] = []  # An owner, its attribute, the old value, the new.


def replace(module: str, names: Sequence[str], source: str) -> None:
    """Run `source` in `module`, where it must define `names`, such as "Magnitudes.project"."""
    home = importlib.import_module(module)
    file = f"<the listing of {', '.join(names)}>"
    remember_source(file, source)
    owners = {name.rpartition(".")[2]: name.split(".")[:-1] for name in names}
    tree = ast.parse(source, file)
    if missing := set(owners) - {getattr(node, "name", "") for node in tree.body}:
        raise NameError(f"{file[1:-1]} must still define {', '.join(sorted(missing))}")
    _note_calls(tree, names[0])
    _put(home, "_called_listings", called)
    defined: dict[str, Any] = {}
    exec(compile(tree, file, "exec", __future__.annotations.compiler_flag), vars(home), defined)
    for name, new in defined.items():
        _put(functools.reduce(getattr, owners.get(name, []), home), name, new)
    EDITED_MODULES.add(module)
    forget_results()


def restore() -> None:
    """Undo every replacement."""
    if _changes:
        while _changes:
            owner, name, old, _ = _changes.pop()
            delattr(owner, name) if old is _ABSENT else setattr(owner, name, old)
        EDITED_MODULES.clear()
        forget_results()


@contextlib.contextmanager
def unedited() -> Iterator[None]:
    """The library's own code, for a while. Checks judge by it."""
    changes, modules = list(_changes), set(EDITED_MODULES)
    restore()
    try:
        yield
    finally:
        for change in changes:
            _set(*change)
        EDITED_MODULES.update(modules)
        if changes:
            forget_results()


def remember_source(file: str, source: str) -> None:
    """So that tracebacks and `inspect` can quote code that is in no file."""
    linecache.cache[file] = len(source), None, source.splitlines(keepends=True), file


def forget_results() -> None:
    """What has been cached may have come from another version."""
    for name, module in list(sys.modules.items()):
        if name.startswith("bitretrieval.") and not name.startswith(_KEEP_CACHES):
            for item in list(vars(module).values()):
                for each in vars(item).values() if isinstance(item, type) else [item]:
                    if isinstance(each, functools._lru_cache_wrapper):
                        each.cache_clear()


def _note_calls(tree: ast.Module, name: str) -> None:
    """So that the page can say where an edit has an effect."""
    for node in ast.walk(tree):
        if isinstance(node, ast.FunctionDef):
            (note,) = ast.parse(f"_called_listings.add({name!r})").body
            node.body.insert(
                bool(ast.get_docstring(node)), ast.increment_lineno(note, node.lineno - 1)
            )


def _put(owner: Any, name: str, new: Any) -> None:
    old = vars(owner).get(name, _ABSENT)
    was, now = _function_in(old), _function_in(new)
    if (
        was
        and now
        and was.__globals__ is now.__globals__
        and not (was.__closure__ or now.__closure__)
    ):
        for part in _CODE:
            _set(was, part, getattr(was, part), getattr(now, part))
    elif inspect.isclass(old) and inspect.isclass(new) and old.__module__ == new.__module__:
        for member, value in vars(new).items():
            if not member.startswith("_") or _function_in(value):
                _put(old, member, value)
    else:
        _set(owner, name, old, new)


def _set(owner: Any, name: str, old: Any, new: Any) -> None:
    setattr(owner, name, new)
    _changes.append((owner, name, old, new))


def _function_in(item: Any) -> FunctionType | None:
    """The plain function inside a cache, a static or class method, or a property."""
    item = inspect.unwrap(getattr(item, "fget", item))
    return item if isinstance(item, FunctionType) else None
