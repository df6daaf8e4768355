"""Keep a deadline around library calls that cannot be interrupted.

FLINT holds the interpreter while it factors or reduces, deaf to clocks and to Ctrl-C. So a search
is written as a generator of outcomes, each what it would report if stopped there, and a large one
runs in a child process that can be killed. The child is a plain `python -c`: unlike
`multiprocessing`, it neither forks a threaded kernel nor runs the caller's script a second time.
"""

import contextlib
import faulthandler
import os
import pickle
import select
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Generator
from pathlib import Path
from typing import Any

from .._running import EDITED_MODULES, IN_BROWSER, Run
from .outcome import Outcome

Stages = Callable[..., Generator[Outcome, None, None]]

_POLL_SECONDS, _GRACE_SECONDS = 0.2, 5
_CHILD = f"import sys; sys.path[:] = sys.argv[1:]; from {__name__} import serve; serve()"
_SET_PARENT_DEATH_SIGNAL = 1


def supervise(stages: Stages, arguments: tuple[Any, ...], run: Run, *, brief: bool) -> Outcome:
    """The last outcome that `stages(*arguments)` yields before the deadline.

    If every stage is `brief` they run in this process, which saves starting another.
    """
    latest = Outcome(None, 0)
    if run.expired:
        return latest
    brief = brief or IN_BROWSER or bool(EDITED_MODULES)
    outcomes = stages(*arguments) if brief else _in_child(stages, arguments, run)
    with contextlib.closing(outcomes):
        for latest in outcomes:
            run.report(latest.work)
            if run.expired:
                break
    return latest


def serve() -> None:
    """The child's side: do the job in its folder, and append each outcome to a file there."""
    if sys.platform == "linux":  # End with the caller, even if that is killed.
        import ctypes

        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
        if select.select([sys.stdin], [], [], 0)[0]:  # Its pipe has closed: it has ended already.
            return
    stages, arguments, seconds = pickle.loads(Path("job").read_bytes())
    if seconds < 1e8:
        # This watchdog needs no interpreter lock, so any orphan ends soon after its deadline.
        faulthandler.dump_traceback_later(seconds + _GRACE_SECONDS, exit=True)
    with open("outcomes", "ab", buffering=0) as outcomes:
        for outcome in stages(*arguments):
            outcomes.write(pickle.dumps(outcome))


def _in_child(stages: Stages, job: tuple[Any, ...], run: Run) -> Generator[Outcome, None, None]:
    """The child's latest outcome, several times a second."""
    latest = Outcome(None, 0)
    with (
        tempfile.TemporaryDirectory(prefix="bitretrieval-", ignore_cleanup_errors=True) as folder,
        open(Path(folder, "outcomes"), "w+b") as outcomes,
        open(Path(folder, "log"), "w+b") as log,
    ):
        Path(folder, "job").write_bytes(pickle.dumps((stages, job, run.remaining)))
        command = [sys.executable, "-c", _CHILD, *map(os.path.abspath, sys.path)]
        scratch = os.environ | dict.fromkeys(("TMPDIR", "TEMP", "TMP"), folder)
        with subprocess.Popen(
            command, cwd=folder, env=scratch, stdin=subprocess.PIPE, stdout=log, stderr=log
        ) as child:
            try:
                while child.returncode is None:
                    with contextlib.suppress(subprocess.TimeoutExpired):
                        child.wait(min(_POLL_SECONDS, run.remaining))
                    yield (latest := _last_whole(outcomes, latest))
            finally:
                _kill(child)
        last_words = Path(log.name).read_text(errors="replace")[-2000:].strip()
        if child.returncode > 0 and last_words:
            raise RuntimeError(f"the solver ended with code {child.returncode}. {last_words}")
        if child.returncode != 0:
            remark = (
                f"Its process was killed (code {child.returncode}), perhaps for want of memory."
            )
            yield Outcome(None, latest.work, remark=remark, exhausted=True)


def _last_whole(outcomes: Any, latest: Outcome) -> Outcome:
    end = outcomes.tell()
    with contextlib.suppress(EOFError, pickle.UnpicklingError):  # The child is still writing it.
        while True:
            latest, end = pickle.load(outcomes), outcomes.tell()
    outcomes.seek(end)
    return latest


def _kill(child: subprocess.Popen[bytes]) -> None:
    """FLINT's sieve keeps a file in /tmp, whatever the folder is. Linux can tell us its name."""
    files = []
    with contextlib.suppress(OSError):
        if child.returncode is None:
            files = [link.resolve() for link in Path(f"/proc/{child.pid}/fd").iterdir()]
    child.kill()
    child.wait()
    for file in files:
        if file.match("/tmp/siqs??????"):
            file.unlink(missing_ok=True)
