"""Run the notebooks side by side, and again whenever the library has changed."""

import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import sphinx.builders
import sphinx.util.parallel
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ..._running import usable_cores
from ..output import BUILDING

_LIBRARY = Path(__file__).parents[2]
_MAX_KERNELS = 4


def connect(app: Sphinx) -> None:
    os.environ[BUILDING] = "1"
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # Idle threads spin on the other core.
        os.environ.setdefault(name, "1")
    if sys.platform == "linux":  # Sphinx forks, which is not safe elsewhere.
        app.parallel = min(usable_cores(), _MAX_KERNELS)
    app.connect("builder-inited", _allow_parallel_reading)
    app.connect("env-before-read-docs", _one_process_a_notebook)
    app.connect("source-read", _depend_on_library)
    app.connect("build-finished", _forget_failed_build)


def is_notebook(env: BuildEnvironment, page: str) -> bool:
    return str(env.doc2path(page)).endswith(".ipynb")


def _allow_parallel_reading(app: Sphinx) -> None:
    """These two take no part in reading pages, but do not tell Sphinx so."""
    for name in {"sphinx_multitoc_numbering", "sphinx-mathjax-offline"} & app.extensions.keys():
        app.extensions[name].parallel_read_safe = True


def _one_process_a_notebook(app: Sphinx, env: BuildEnvironment, pages: list[str]) -> None:
    """Sphinx deals pages out in advance. This way a free core takes the next notebook."""
    usual = sphinx.util.parallel.make_chunks

    def chunks(arguments: Sequence[str], nproc: int, maxbatch: int = 10) -> list[Any]:
        sphinx.builders.make_chunks = usual  # Writing the pages needs no such care.
        notebooks = [name for name in arguments if is_notebook(env, name)]
        notebooks.sort(key=lambda name: -Path(env.doc2path(name)).stat().st_size)
        others = [name for name in arguments if name not in notebooks]
        return [[name] for name in notebooks] + ([others] if others else [])

    sphinx.builders.make_chunks = chunks


def _depend_on_library(app: Sphinx, page: str, _: list[str]) -> None:
    """A notebook runs again whenever the library or a stored result has changed."""
    if is_notebook(app.env, page):
        for path in _LIBRARY.rglob("*"):
            if path.suffix in (".py", ".csv", ".json"):
                app.env.note_dependency(str(path))


def _forget_failed_build(app: Sphinx, error: Exception | None) -> None:
    """Otherwise the next build would find a broken page up to date, and pass."""
    if error or app._warncount:
        (Path(app.doctreedir) / "environment.pickle").unlink(missing_ok=True)
