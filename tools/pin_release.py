"""Record what a release offers and what it stores, for `tests/released`.

    python tools/pin_release.py COMMIT

It runs the code of that commit, and writes `tests/released/VERSION.zip`.
"""

import argparse
import importlib
import inspect
import json
import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
EXPERIMENTS = ["one-flip", "stalls"]
INSTANCES = {
    "exact": ["21"],
    "noisy": ["21", "--noisy"],
    "fixed-precision": ["21", "--eta", "0.1"],
    "array": ["4x5"],
    "noisy-array": ["2x3x4", "--noisy"],
}


def interface() -> dict[str, Any]:
    """Each public function, class, method of `solve` and command, with its parameters."""
    import bitretrieval as br
    from bitretrieval import cli, solvers

    found = {}
    for prefix, module in ("", br), ("projections.", br.projections):
        for name in getattr(module, "__all__", ()):
            found[prefix + name] = _parameters(item := getattr(module, name))
            if inspect.isclass(item):
                members = {*dir(item), *getattr(item, "__dataclass_fields__", ())}
                for member in sorted(each for each in members if not each.startswith("_")):
                    found[f"{prefix}{name}.{member}"] = _parameters(getattr(item, member, None))
    for name in solvers.METHODS:
        method = importlib.import_module(f"bitretrieval.solvers.{name.replace('-', '_')}")
        found[f"method {name}"] = _parameters(method.search)[2:]
    (commands,) = (each for each in cli.build_parser()._actions if each.choices)
    for name, command in dict(commands.choices).items():  # type: ignore[arg-type]
        for flag in command._actions:
            for word in flag.option_strings or [flag.dest]:
                found[f"command {name} {word}"] = [[repr(flag.nargs), repr(flag.default)]]
    return found


def _parameters(item: Any) -> list[list[str]]:
    parameters = inspect.signature(item).parameters.values() if callable(item) else []
    return [[each.name, each.kind.name, repr(each.default)] for each in parameters]


def record(folder: Path) -> None:
    """This part runs with the release on the path."""
    from bitretrieval import __version__, chapters, cli
    from bitretrieval.study.store import Settings, Store, _split

    def run(*arguments: object) -> None:
        if cli.main(list(map(str, arguments))):
            sys.exit(f"failed: {arguments}")

    (folder / "interface.json").write_text(json.dumps(interface()))
    run("book", folder / "book", "--no-build")
    (folder / "instances").mkdir()
    for name, arguments in INSTANCES.items():
        run("generate", *arguments, "--seed", 1, "--out", folder / "instances" / f"{name}.json")

    if "command homework folder" in interface():
        from bitretrieval.cli.homework import CHAPTERS

        (students := folder / "class.txt").write_text("ada\nbo\n")
        run("homework", folder / "homework", "--chapters", *CHAPTERS, "--students", students)
        (folder / "handed-in").mkdir()
        execute = [sys.executable, "-m", "jupyter", "execute", f"{folder}/homework/key/ada.ipynb"]
        subprocess.run([*execute, "--output", folder / "handed-in/ada.ipynb"], check=True)

    run("reproduce", *EXPERIMENTS, "--workers", 1, "--out", folder / "finished")
    experiments = chapters.catalogue().experiments
    for name in EXPERIMENTS:
        table = folder / "finished" / f"{name}.csv"
        outputs = _split(json.loads(table.with_suffix(".json").read_text()), table.read_text())
        store = Store(folder / "half-finished", experiments[name], Settings())
        store.begin()
        for key in list(outputs)[::2]:
            store.add(key, outputs[key])
    seeds = {
        scale: {name: [e.task_seed(t, 0) for t in e.plan(scale)] for name, e in experiments.items()}
        for scale in ("quick", "full")
    }
    (folder / "task-seeds.json").write_text(json.dumps(seeds))
    for large in (*folder.glob("finished/*.png"), *folder.glob("book/wheels/*")):
        large.unlink()
    shutil.make_archive(str(ROOT / "tests/released" / __version__), "zip", folder)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("commit")
    with tempfile.TemporaryDirectory() as code, tempfile.TemporaryDirectory() as folder:
        archive = Path(code, "code.zip")
        subprocess.run(["git", "archive", "-o", archive, parser.parse_args().commit], check=True)
        shutil.unpack_archive(archive, code)
        inside = f"import pin_release as p; p.record(p.Path({folder!r}))"
        path = {"PYTHONPATH": os.pathsep.join([code, str(ROOT / "tools")])}
        subprocess.run([sys.executable, "-c", inside], cwd=code, env=os.environ | path, check=True)


if __name__ == "__main__":
    main()
