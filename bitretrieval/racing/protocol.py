"""The order of a race. At each length, shortest first, all methods tune and then the best race."""

import itertools
import math
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._running import Run
from ..arguments import as_count, as_flag
from ..forecast import estimated_iterations
from ..problems import PeriodicProblem
from ..projections import rrr_step
from ..study import Row
from ..study.executors import Calls, calls_on
from ..study.lazy import pd, stats
from .families import Problems, from_family, from_list
from .result import BASELINE, COLUMNS, Race
from .walkers import Batch, Step

Grid = Mapping[str, Any]
Entry = tuple[str, dict[str, Any]]  # A method at one setting.
_BASELINES: dict[str, Grid] = {
    "rrr": {"beta": [0.1, 0.2, 0.3, 0.4, 0.55, 0.75]},
    "soft": {"beta": [0.4, 0.6, 0.85, 1.1], "softness": [0.5, 1, 1.5]},
}
_PATIENCE, _LEAST_CAP, _MOST_CAP = 6, 1000, 4 * 10**7  # Patience is in RRR's forecast costs.
_WALKERS = 512  # In a batch. More would fall out of the processor's cache.


def race(
    step: Step | Mapping[str, Step],
    settings: Grid | None = None,
    family: str = "average",
    lengths: Sequence[int] | None = None,
    *,
    noisy: bool = False,
    mu: float | None = None,
    hardness: float | None = None,
    problems: Sequence[PeriodicProblem] | None = None,
    baseline: str | Grid = "rrr",
    instances: int = 10,
    runs: int = 20,
    max_iterations: int | None = None,
    seed: int | None = 0,
    time_limit: float | None = None,
    workers: int | None = None,
    scheduler: str | None = None,
    progress: bool | None = None,
) -> Race:
    """Tune a step and RRR at each length, and compare their costs on fresh instances.

    Args:
        step: `step(x, project_a, project_b, **setting)` returns the next x, which has a row for
            each walker. If it has a parameter `rng` it gets a seeded generator, and if it has
            `state` it gets a dict to keep, whose arrays have a row for each walker too. Give
            several steps as a dict by name.
        settings: The values to try for each parameter, or such a dict for each name. The setting
            `softness` makes the projections soft: 0 is sharp, and 1 is that of `soft=True`.
        family: "average", "hadamard", "sparse" (with `mu`, 1 by default) or "hardness" (with
            `hardness`). With `noisy`, the lags are off by ±2.
        lengths: By default, a few that take seconds.
        problems: Your own, in place of a family. Of each shape, every third is for tuning.
        baseline: "rrr", "soft", or the settings to try for RRR.
        instances: How many decide at each length. As many others tune.
        runs: Random starts on each instance. Tuning takes a quarter as many for each setting.
        max_iterations: Steps after which a run is cut off; by default, six times the forecast
            for RRR, and at least 1,000.
        time_limit: Seconds after which the results so far are returned, as after Ctrl-C.
        workers: Processes; all cores by default. The result does not depend on it.
        scheduler: The address of a Dask cluster to use instead.

    Raises:
        ValueError: An argument is invalid, or a step fails.
    """
    methods = _methods(step, settings or {}, baseline)
    instances, runs = as_count(instances, "instances", 2), as_count(runs, "runs")
    cap = None if max_iterations is None else as_count(max_iterations, "max_iterations")
    if (hardness is None) == (family == "hardness") or (mu is not None and family != "sparse"):
        raise ValueError('family="hardness" and hardness= go together, and mu= with "sparse"')
    if problems is not None and (family != "average" or noisy or lengths is not None):
        raise ValueError("give problems, or a family with its lengths and noise, but not both")
    _ = pd.DataFrame, stats.t  # A page fetches these on first use, and then runs the cell again.
    with Run(seed, time_limit, workers, progress, "batches") as run:
        contest, stopped = _Contest(run, methods, instances, cap), ""
        level = next(each for each in (hardness, mu, 1) if each is not None)
        drawn = from_family(family, level, as_flag(noisy, "noisy"), lengths, instances, run)
        try:
            with calls_on(run, scheduler) as calls:
                for tuning, deciding in drawn if problems is None else from_list(problems):
                    contest.at_length(tuning, deciding, runs, calls)
        except (TimeoutError, KeyboardInterrupt) as error:
            stopped = "The time limit" if isinstance(error, TimeoutError) else "Ctrl-C"
    if not contest.rows and not stopped:
        raise ValueError("a race needs at least one length or problem")
    return Race(pd.DataFrame(contest.rows, columns=COLUMNS), [*methods], stopped)


def _methods(
    step: Step | Mapping[str, Step], settings: Grid, baseline: str | Grid
) -> dict[str, tuple[Step, Grid]]:
    """Each method's step and grid, by name. The rivals come first, so that a fault shows early."""
    name = getattr(step, "__name__", "<lambda>").replace("<lambda>", "your step")
    steps = step if isinstance(step, Mapping) else {name: step}
    if not steps or not all(map(callable, steps.values())) or BASELINE in steps:
        raise ValueError(f"step must be a function, or a dict of them by names but {BASELINE!r}")
    if not isinstance(settings, Mapping):
        raise ValueError('settings must be a dict, such as {"beta": [0.3, 0.5]}')
    by_name = any(isinstance(each, Mapping) for each in settings.values())
    if by_name and (strangers := settings.keys() - steps.keys()):
        raise ValueError(f"there are settings for {strangers.pop()!r}, but no step of that name")
    grid = _BASELINES.get(baseline) if isinstance(baseline, str) else baseline
    if not isinstance(grid, Mapping):
        raise ValueError(f'baseline must be "rrr", "soft" or a dict of settings, not {baseline!r}')
    methods = {k: (f, settings.get(k, {}) if by_name else settings) for k, f in steps.items()}
    return {
        name: (f, {key: _values(key, values) for key, values in each.items()})
        for name, (f, each) in (methods | {BASELINE: (rrr_step, grid)}).items()
    }


def _values(key: str, given: Any) -> list[Any]:
    listed = list(given) if isinstance(given, list | tuple | range | np.ndarray) else [given]
    if not listed:
        raise ValueError(f"the setting {key} has no values to try")
    # NumPy's own scalars would turn single precision into double.
    return [each.item() if isinstance(each, np.generic) else each for each in listed]


@dataclass
class _Contest:
    """Runs one length after another. A length's rows are "unfinished" until all have ended."""

    run: Run
    methods: dict[str, tuple[Step, Grid]]
    instances: int
    cap: int | None
    rows: list[Row] = field(default_factory=list)

    def at_length(self, tuning: Problems, deciding: Problems, runs: int, calls: Calls) -> None:
        entries = [
            (name, dict(zip(grid, values, strict=True)))
            for name, (_, grid) in self.methods.items()
            for values in itertools.product(*grid.values())
        ]
        earlier = len(self.rows)
        rows = [*map(_summary, self._stage(entries, tuning, math.ceil(runs / 4), calls, False))]
        # The cheapest setting of each method comes last, and so stays.
        best = dict(entries[k] for k in np.argsort([r["cost"] for r in rows], stable=True)[::-1])
        finalists = [(name, best[name]) for name in self.methods]
        raced = self._stage(finalists, deciding, runs, calls, True)
        for (name, setting), groups in zip(finalists, raced, strict=True):
            edges = [k for k, tried in self.methods[name][1].items() if _at_end(setting[k], tried)]
            rows += [row | {"stage": "race", "edge": " and ".join(edges)} for row in groups]
        self.rows[earlier:] = rows

    def _stage(
        self, entries: list[Entry], problems: Problems, runs: int, calls: Calls, racing: bool
    ) -> list[list[Row]]:
        """For each entry, a row for each group of runs. Few problems get several groups each."""
        n, repeats = problems[0].length, math.ceil(self.instances / len(problems))
        forecasts = [min(_PATIENCE * estimated_iterations(each), _MOST_CAP) for each in problems]
        caps = [self.cap or max(round(each), _LEAST_CAP) for each in forecasts] * repeats
        size, deadline = max(_WALKERS // runs, 1), time.time() + self.run.remaining
        batches, found = {}, {}
        for k, (name, setting) in enumerate(entries):
            for first in range(0, len(caps), size):
                # All settings tune from the same starts. In the race each method has its own.
                seed = int(self.run.generator(n, first, racing * (k + 1)).integers(2**63))
                share = (problems * repeats)[first : first + size], caps[first : first + size]
                step = self.methods[name][0]
                batches[k, first] = Batch(name, step, setting, *share, runs, seed, deadline)
        for (k, first), outcomes in calls(batches):
            for group, outcome in enumerate(outcomes, first):
                labels = {"stage": "unfinished", "n": n, "method": entries[k][0]}
                labels |= {"setting": batches[k, first].label, "edge": ""}
                found[k, group] = row = labels | {"instance": group % len(problems)} | outcome
                self.rows += [row] if row["projections"] else []
        if time.time() >= deadline:
            raise TimeoutError
        return [[found[k, group] for group in range(len(caps))] for k in range(len(entries))]


def _summary(rows: list[Row]) -> Row:
    """One row for a setting. An instance that it never solved counts as solved half a time."""
    sums = {key: sum(row[key] for row in rows) for key in ("runs", "solved", "projections")}
    cost = np.exp(np.mean([np.log(row["cost"] * (1 if row["solved"] else 2)) for row in rows]))
    seconds = round(sum(row["seconds"] for row in rows), 4)
    scores = {"instance": -1, "cost": round(cost, 1), "median": math.nan, "seconds": seconds}
    return rows[0] | sums | scores | {"stage": "tuning"}


def _at_end(best: Any, values: list[Any]) -> bool:
    numbers = all(type(each) in (int, float) for each in values)
    return numbers and len(values) > 1 and best in (min(values), max(values))
