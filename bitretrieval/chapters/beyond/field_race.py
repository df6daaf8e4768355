"""The field's maps against RRR, through the same call that a reader has."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from matplotlib.figure import Figure

from ...projections import rrr_step
from ...racing import Race, race
from ...racing.result import BASELINE
from ...study import Experiment, Row, Scale, Task
from ...study.lazy import pd
from .field_steps import admm_step, difference_step, hio_step, leaky_step, raar_step

ENTRIES: dict[str, Any] = {
    "HIO": (hio_step, {"beta": [0.86, 0.9, 0.93, 0.96]}),
    "difference map": (difference_step, {"beta": [-0.7, 0.6, 0.7, 0.8]}),
    "ADMM": (admm_step, {"beta": [0.2, 0.3, 0.4, 0.55, 0.75]}),
    "RAAR": (raar_step, {"beta": [0.8, 0.85, 0.9, 0.95]}),
    "leaky RRR": (leaky_step, {"beta": [0.5, 0.7, 0.9], "leak": [0.015, 0.03, 0.06, 0.1]}),
    "soft RRR": (rrr_step, {"beta": [0.45, 0.6, 0.85], "softness": [0.5, 1]}),
    "soft and leaky": (
        leaky_step,
        {"beta": [0.85, 1.1], "leak": [0.02, 0.08], "softness": [0.5, 1]},
    ),
}


def _measure(seed: int, noisy: bool, n: int, instances: int) -> Iterable[Row]:
    steps, grids = ({name: entry[k] for name, entry in ENTRIES.items()} for k in (0, 1))
    sample: dict[str, Any] = {"noisy": noisy, "instances": instances, "runs": 12, "seed": seed}
    result = race(steps, grids, lengths=[n], workers=1, progress=False, **sample)
    return result.rows.assign(noisy=noisy).to_dict("records")


def _plan(scale: Scale) -> list[Task]:
    lengths, instances = ((55, 45, 35, 25), 24) if scale == "full" else ((15,), 2)
    return [
        Task({"noisy": noisy, "n": n, "instances": instances}, instances * 2 ** (n / 5 - 8))
        for n in lengths
        for noisy in (True, False)
    ]


def stored_race(table: pd.DataFrame, noisy: bool) -> Race:
    return Race(table[table.noisy == noisy].sort_values("n", kind="stable"), [*ENTRIES, BASELINE])


def draw_field_race(table: pd.DataFrame, noisy: bool = False) -> Figure:
    """ADMM and the softened leak would only cover other lines."""
    shown = [name for name in ENTRIES if name not in ("ADMM", "soft and leaky")]
    return Race(stored_race(table, noisy).rows, [*shown, BASELINE]).plot()


FIELD = Experiment(
    "field-race",
    "The field's maps against RRR, each tuned",
    _measure,
    _plan,
    [draw_field_race],
    since="0.4.0",
)
