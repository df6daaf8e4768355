"""Where tasks run: in processes on this machine, or on a Dask cluster."""

import contextlib
import logging
import multiprocessing
import os
import pickle
import signal
import sys
import threading
import types
import warnings
from collections.abc import Callable, Iterator, Mapping
from concurrent.futures import BrokenExecutor, CancelledError, Executor, wait
from dataclasses import dataclass
from typing import Any

from .._running import IN_BROWSER, Run, usable_cores
from ..arguments import as_count

_THREAD_LIMITS = ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS")
_MOST_ON_WINDOWS = 61  # It cannot wait on more processes than this.


@dataclass(frozen=True)
class Workers:
    """An executor, what to say if it breaks, and a way to ask why nothing is happening."""

    executor: Executor
    if_lost: str = "the workers were lost, perhaps for lack of memory"
    why_idle: Callable[[], str] = str


@contextlib.contextmanager
def local_workers(workers: int | None = None) -> Iterator[Workers]:
    """Single-threaded worker processes that end with the `with`, or when this process dies."""
    from concurrent.futures import ProcessPoolExecutor  # A browser cannot import it.

    count = usable_cores() if workers is None else as_count(workers, "workers")
    if sys.platform == "win32":
        count = min(count, _MOST_ON_WINDOWS)
    others = set(multiprocessing.active_children())
    unset = [name for name in _THREAD_LIMITS if name not in os.environ]
    executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    os.environ.update(dict.fromkeys(unset, "1"))
    try:
        yield Workers(executor)
    except BaseException:
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()
        raise
    finally:
        executor.shutdown(cancel_futures=True)
        for name in unset:
            del os.environ[name]


@contextlib.contextmanager
def cluster_workers(address: str) -> Iterator[Workers]:
    """The Dask cluster whose scheduler is at `address`. It reruns the tasks of a lost worker."""
    try:
        from distributed import Client
    except ImportError:
        raise ValueError("a cluster needs Dask: install the extra `cluster`") from None
    # Dask logs a traceback for each thing that a dead scheduler breaks. One sentence is enough.
    for name in ("distributed", "distributed.client", "tornado.application"):
        logging.getLogger(name).setLevel(logging.CRITICAL + 1)
    try:
        client = Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise ValueError(f"cannot reach a Dask scheduler at {address}: {error}") from None
    lost = f"lost the Dask scheduler at {address}"

    def why_idle() -> str:
        try:
            threads = client.nthreads()
        except Exception:  # Which error it is depends on how far the client has closed.
            raise ChildProcessError(lost) from None
        return "" if threads else f"the cluster has no workers; waiting for `dask worker {address}`"

    with client:
        yield Workers(client.get_executor(pure=False), lost, why_idle)


Calls = Callable[[Mapping[Any, Callable[..., Any]]], Iterator[tuple[Any, Any]]]


@contextlib.contextmanager
def calls_on(run: Run, scheduler: str | None) -> Iterator[Calls]:
    """A way to make calls that may hold a notebook's functions, and get each key and result.

    A call in this process is given a function that shows the progress.
    """
    done = 0

    def here(jobs: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
        nonlocal done
        for key, job in jobs.items():
            yield key, job(lambda: run.report(done))  # noqa: B023
            done += 1

    def elsewhere(jobs: Mapping[Any, Any]) -> Iterator[tuple[Any, Any]]:
        import cloudpickle

        nonlocal done
        try:
            packed = {key: cloudpickle.dumps(job) for key, job in jobs.items()}
        except (TypeError, pickle.PicklingError) as error:
            raise ValueError(f"cannot send this to a worker ({error}); try workers=1") from None
        # A new process would import the caller's script, and so run it again.
        main, sys.modules["__main__"] = sys.modules["__main__"], types.ModuleType("__main__")
        try:
            keys = {workers.executor.submit(_call, job): key for key, job in packed.items()}
        finally:
            sys.modules["__main__"] = main
        try:
            while keys:
                late = run.expired  # Then a call has one more second to hand in what it has.
                ended = wait(keys, 1, "ALL_COMPLETED" if late else "FIRST_COMPLETED").done
                yield from ((keys.pop(each), each.result()) for each in ended)
                if late:
                    raise TimeoutError
                if not ended and (remark := workers.why_idle()):
                    warnings.warn(remark, stacklevel=1)
                run.report(done := done + len(ended))
        except (BrokenExecutor, CancelledError):
            raise ChildProcessError(workers.if_lost) from None

    if IN_BROWSER:
        yield here
    elif run.workers == 1 and not scheduler:
        from threadpoolctl import threadpool_limits

        with threadpool_limits(1):
            yield here
    else:
        with cluster_workers(scheduler) if scheduler else local_workers(run.workers) as workers:
            yield elsewhere


def _call(packed: bytes) -> Any:
    return pickle.loads(packed)()


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it if it is killed."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=watch, daemon=True).start()
