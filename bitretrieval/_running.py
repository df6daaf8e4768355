"""What every long computation shares: a seed, a deadline, threads and a progress display."""

import contextlib
import math
import os
import sys
import threading
import time
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any, TypeVar

import numpy as np

from .arguments import as_count, as_number

IN_BROWSER = sys.platform == "emscripten"  # Where there are no threads and no other processes.
# Where a reader has edited a listing. Neither compiled code nor a child process would see that.
EDITED_MODULES: set[str] = set()

_QUIET_SECONDS = 2
_Item = TypeVar("_Item")


class _DeadlineClock:
    """It stands still while kernels load or compile, so that a first solve gets its full time."""

    def __init__(self) -> None:
        self._lock, self._stops = threading.Lock(), 0
        self._stopped_at = self._skipped = 0.0

    def now(self) -> float:
        return (self._stopped_at if self._stops else time.monotonic()) - self._skipped

    def stop(self) -> None:
        with self._lock:
            if not self._stops:
                self._stopped_at = time.monotonic()
            self._stops += 1

    def resume(self) -> None:
        with self._lock:
            if self._stops == 1:
                self._skipped += time.monotonic() - self._stopped_at
            self._stops -= 1


DEADLINE_CLOCK = _DeadlineClock()


class Run:
    """The settings and the clock of one call. Use it in a `with`, which clears the display."""

    def __init__(
        self,
        seed: int | None = 0,
        time_limit: float | None = None,
        workers: int | None = None,
        progress: bool | None = False,
        unit: str = "steps",
        total: int | None = None,
    ) -> None:
        entropy = None if seed is None else as_count(seed, "seed", least=0)
        self.seed = np.random.SeedSequence(entropy).entropy
        self.workers = usable_cores() if workers is None else as_count(workers, "workers")
        limit = math.inf if time_limit is None else as_number(time_limit, "time_limit", closed=True)
        self._deadline = DEADLINE_CLOCK.now() + limit
        self._show = _someone_is_watching() if progress is None else progress
        self._unit, self._total = unit, total
        self._bar: Any = None
        self._quiet_until = math.inf
        self._began = time.monotonic()

    def generator(self, *stream: int) -> np.random.Generator:
        """Random numbers that depend only on the seed and on `stream`."""
        return np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=stream))

    @property
    def seconds(self) -> float:
        return time.monotonic() - self._began

    @property
    def remaining(self) -> float:
        """Seconds to the deadline; infinite if there is none."""
        return max(self._deadline - DEADLINE_CLOCK.now(), 0.0)

    @property
    def expired(self) -> bool:
        return self.remaining == 0

    def turn(self, number: int, seconds: float) -> "Run":
        """A part of this run, with its own random numbers and at most so many seconds."""
        return _Turn(self, number, min(seconds, self.remaining))

    def check(self) -> None:
        if self.expired:
            raise TimeoutError

    def in_time(self, items: Iterable[_Item]) -> Iterator[_Item]:
        """The items, with a TimeoutError in place of the first that the deadline overtakes."""
        for item in items:
            self.check()
            yield item

    def report(self, done: int) -> None:
        """Show how much is done so far. Short runs stay silent."""
        # Counting from the first report keeps imports and compiling from opening an empty bar.
        self._quiet_until = min(self._quiet_until, self.seconds + _QUIET_SECONDS)
        if self._bar is None and self._show and self.seconds >= self._quiet_until:
            self._open_bar(done)
        if self._bar is not None:
            self._bar.update(done - self._bar.n)

    def _open_bar(self, done: int) -> None:
        try:
            from tqdm import tqdm
        except ImportError:
            self._show = False
            return
        if IN_BROWSER:
            tqdm.monitor_interval = 0  # Its monitor is a thread.
        self._bar = tqdm(
            total=self._total,
            initial=done,
            unit=f" {self._unit}",
            unit_scale=True,
            leave=False,
            miniters=0,
        )

    def __enter__(self) -> "Run":
        return self

    def __exit__(self, *_: object) -> None:
        if self._bar is not None:
            self._bar.close()


class _Turn(Run):
    def __init__(self, whole: Run, number: int, seconds: float) -> None:
        super().__init__(int(whole.generator(number).integers(2**63)), seconds, whole.workers)
        self._whole, self._number = whole, number

    def report(self, done: int) -> None:
        self._whole.report(self._number)  # Turns count their work in different units.


def usable_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """The cores this process may use. A container can grant fewer than it shows."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    for names in ["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]:  # Versions 2, 1.
        with contextlib.suppress(OSError, ValueError):  # Without a quota, version 2 says "max".
            quota, period = map(int, " ".join((cgroup / n).read_text() for n in names).split())
            if quota > 0:
                return min(cores or 1, math.ceil(quota / period))
    return cores or 1


def _someone_is_watching() -> bool:
    return "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
