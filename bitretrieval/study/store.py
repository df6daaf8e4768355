"""One experiment's files in a results folder, kept whole whenever the run may be killed.

NAME.csv is the table and NAME.json its record. Until both are written, every finished task is a
file in .partial/NAME/. Each file appears by an atomic rename, and the record comes last.
"""

import contextlib
import csv
import datetime
import hashlib
import io
import itertools
import json
import shutil
from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

from .. import __version__
from .experiment import (
    RECORD_FORMAT,
    DamagedRecordError,
    Experiment,
    Scale,
    StoredTables,
    Task,
    read_record,
)
from .task_output import TaskOutput
from .writing import write_atomically

RELEASES = ("0.1.0", "0.2.0", "0.3.0", __version__)
_SOFTWARE = "bitretrieval reproduce"


@contextlib.contextmanager
def sole_use(folder: Path) -> Iterator[None]:
    """Keep other runs out of the folder. The system lifts the lock however this process ends."""
    from filelock import FileLock, Timeout

    folder.mkdir(parents=True, exist_ok=True)
    try:
        lock = FileLock(folder / ".lock").acquire(timeout=0)
    except Timeout:
        raise ValueError(
            f"another run is writing to {folder}; wait for it to end, or choose another folder"
        ) from None
    with lock:
        yield


@dataclass(frozen=True)
class Settings:
    """What all the tables in one folder share."""

    scale: Scale = "quick"
    seed: int = 0

    def __str__(self) -> str:
        return f"{self.scale} scale with seed {self.seed}"


class Store:
    """The saved state of one experiment. Opening it refuses results that would not fit together."""

    def __init__(self, folder: Path, experiment: Experiment, settings: Settings) -> None:
        self.experiment, self.settings = experiment, settings
        self.table = folder / f"{experiment.name}.csv"
        self._record = folder / f"{experiment.name}.json"
        self._partial = folder / ".partial" / experiment.name
        plan = experiment.plan(settings.scale)
        self.tasks = {f"{experiment.task_seed(task, settings.seed):012x}": task for task in plan}
        if len(self.tasks) != len(plan) or not plan:
            raise ValueError(f"the plan of {experiment.name} is empty or repeats a task")
        self.finished = False
        self._outputs: dict[str, TaskOutput] = {}
        self._outdated_by = ""  # The earlier release that had other tasks, or measured otherwise.
        self._outdated_tasks: list[Path] = []
        _refuse_other_settings(folder, settings)
        self._load()

    @property
    def missing(self) -> dict[str, Task]:
        """The tasks still to run, by key."""
        if self.finished:
            return {}
        return {key: task for key, task in self.tasks.items() if key not in self._outputs}

    def begin(self) -> None:
        """Claim the folder for these settings, and put the rows of a table that will grow aside."""
        if self.finished:
            self._clear_partial()
            return
        if self._outdated_by:
            self._keep_outdated()
        self._write(self._partial / "settings.json", json.dumps(self._header()))
        for key, output in self._outputs.items():
            if not (self._partial / f"{key}.json").exists():
                self.add(key, output)

    def add(self, key: str, output: TaskOutput) -> None:
        self._write(self._partial / f"{key}.json", json.dumps(vars(output)))
        self._outputs[key] = output

    def finish(self) -> None:
        """Write the table, in the order of the plan, and then its record."""
        outputs = {key: self._outputs[key] for key in self.tasks}
        columns, text = _join(list(outputs.values()))
        machines = {json.dumps(each) for output in outputs.values() for each in output.machines}
        full = " --full" if self.settings.scale == "full" else ""
        name, seed = self.experiment.name, self.settings.seed
        record = self._header() | {
            "title": self.experiment.title,
            "command": self.experiment.command
            or f"bitretrieval reproduce {name}{full} --seed {seed}",
            "date": datetime.datetime.now(datetime.UTC).date().isoformat(),
            "machines": [json.loads(machine) for machine in sorted(machines)],
            "cpu_seconds": round(sum(output.cpu_seconds for output in outputs.values()), 3),
            "columns": columns,
            "sha256": _digest(text),
            "tasks": {
                key: [len(output.cells), output.cpu_seconds] for key, output in outputs.items()
            },
        }
        lines = [
            f" {json.dumps(k)}: {json.dumps(v, ensure_ascii=False)}" for k, v in record.items()
        ]
        self._write(self.table, text)
        self._write(self._record, "{\n" + ",\n".join(lines) + "\n}\n")
        self.finished = True
        self._clear_partial()

    def save_figures(self) -> Iterator[tuple[Path, bool]]:
        """NAME.png, NAME-2.png, …, and whether each was written: another program's file is kept."""
        name, folder = self.experiment.name, self.table.parent
        for number, draw in enumerate(self.experiment.figures, start=1):
            path = folder / (f"{name}.png" if number == 1 else f"{name}-{number}.png")
            ours = not path.exists() or _SOFTWARE.encode() in path.read_bytes()
            if ours:
                png, figure = io.BytesIO(), draw(StoredTables(folder)[name])
                figure.savefig(png, format="png", metadata={"Software": _SOFTWARE})
                write_atomically(path, png.getvalue())
            yield path, ours

    def _load(self) -> None:
        begun = self._partial.is_dir()
        record = read_record(self._record) if self._record.exists() else None
        text = self.table.read_text("utf-8", "replace") if self.table.exists() else None
        intact = record and text is not None and record["sha256"] == _digest(text)
        if record and intact and list(record["tasks"]) == list(self.tasks):
            self.finished = True
            return
        if begun:
            self._load_partial()
        if record and text and intact:
            comparable = self._is_comparable(record)
            if dropped := len(record["tasks"].keys() - self.tasks.keys()):
                if record["bitretrieval"] == __version__:
                    raise self._refusal(f"has {dropped} task(s) that are no longer in the plan")
                self._outdated_by = record["bitretrieval"]
            if comparable:
                self._outputs |= {k: v for k, v in _split(record, text).items() if k in self.tasks}
        elif text is not None and (not begun or self.missing) and not self._outdated_tasks:
            # A run killed between the table and its record still has every task's output.
            raise self._refusal("has been edited" if record else "has no record beside it")

    def _load_partial(self) -> None:
        """A task's key holds its seed and arguments, so the keys can stand in for lost settings."""
        strangers = {path.stem for path in self._partial.glob("*.json")} - {"settings", *self.tasks}
        try:
            settings = read_record(self._partial / "settings.json", fields=())
        except (DamagedRecordError, FileNotFoundError):
            if strangers:
                raise self._refusal(
                    "was begun at another scale or seed, and its settings.json is damaged; "
                    "the command that began it will resume it"
                ) from None
        else:
            if not self._is_comparable(settings):
                self._outdated_tasks = list(self._partial.glob("*.json"))
                return
            if strangers and settings["bitretrieval"] != __version__:
                self._outdated_by = settings["bitretrieval"]
        self._outputs = self._saved_outputs()

    def _keep_outdated(self) -> None:
        """Copy the earlier release's files, whole, into a results folder of their own."""
        folder = self.table.parent
        for path in self.table, self._record, *self._partial.glob("*.json"):
            copy = folder / f"version-{self._outdated_by}" / path.relative_to(folder)
            if path.exists() and not copy.exists():
                copy.parent.mkdir(parents=True, exist_ok=True)
                write_atomically(copy, path.read_bytes())
        for path in self._outdated_tasks:
            path.unlink(missing_ok=True)

    def _saved_outputs(self) -> dict[str, TaskOutput]:
        outputs = {}
        for key in self.tasks:
            # An output that is absent or damaged is simply measured again.
            with contextlib.suppress(FileNotFoundError, ValueError, TypeError):
                outputs[key] = TaskOutput(
                    **json.loads((self._partial / f"{key}.json").read_bytes())
                )
        return outputs

    def _header(self) -> dict[str, Any]:
        return {"format": RECORD_FORMAT, "bitretrieval": __version__, **asdict(self.settings)}

    def _is_comparable(self, record: dict[str, Any]) -> bool:
        """Whether its rows may share a table with today's. If not, they are kept apart."""
        if (release := record["bitretrieval"]) not in RELEASES:
            raise self._refusal(f"was begun by version {release}, not {__version__}")
        if outdated := RELEASES.index(release) < RELEASES.index(self.experiment.since):
            self._outdated_by = release
        return not outdated

    def _refusal(self, reason: str) -> ValueError:
        files = ", ".join(str(p) for p in (self.table, self._record, self._partial) if p.exists())
        return ValueError(
            f"the table {self.table.name} {reason}; choose another folder, or delete {files}"
        )

    def _write(self, path: Path, text: str) -> None:
        self._partial.mkdir(parents=True, exist_ok=True)
        write_atomically(path, text.encode(), scratch=self._partial)

    def _clear_partial(self) -> None:
        shutil.rmtree(self._partial, ignore_errors=True)
        with contextlib.suppress(OSError):  # Other experiments may still be using it.
            self._partial.parent.rmdir()


def _refuse_other_settings(folder: Path, settings: Settings) -> None:
    for path in [*folder.glob("*.json"), *folder.glob(".partial/*/settings.json")]:
        try:
            record = read_record(path, fields=())
        except (ValueError, OSError):  # Someone else's file, or a run that has just finished.
            continue
        if (theirs := Settings(record["scale"], record["seed"])) != settings:
            raise ValueError(
                f"{folder} holds results at {theirs}, and this run is at {settings}; "
                "choose another folder"
            )


def _join(outputs: list[TaskOutput]) -> tuple[dict[str, list[str]], str]:
    """The types in each column, and the CSV text."""
    names = list(dict.fromkeys(name for output in outputs for name in output.columns))
    columns = {
        name: sorted({kind for o in outputs if o.cells for kind in o.columns.get(name, ["null"])})
        for name in names
    }
    text = io.StringIO()
    writer = csv.DictWriter(text, names, lineterminator="\n")
    writer.writeheader()
    for output in outputs:
        writer.writerows(dict(zip(output.columns, row, strict=True)) for row in output.cells)
    return columns, text.getvalue()


def _split(record: dict[str, Any], text: str) -> dict[str, TaskOutput]:
    rows = csv.reader(io.StringIO(text))
    next(rows)
    return {
        key: TaskOutput(
            record["columns"], [*itertools.islice(rows, count)], seconds, record["machines"]
        )
        for key, (count, seconds) in record["tasks"].items()
    }


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
