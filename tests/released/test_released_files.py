"""The results folders of each release still open.

An archive holds what that release wrote: a finished and a half-finished folder of
`reproduce one-flip stalls`, and the seeds of all its tasks.
"""

import json
import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from bitretrieval import __version__, cli
from bitretrieval.chapters import catalogue
from bitretrieval.chapters.scorecard.verdicts import judge_folder
from bitretrieval.study.experiment import STORED_RESULTS, StoredTables
from bitretrieval.study.store import Settings, Store, _split
from bitretrieval.study.task_output import TaskOutput

NAMES = ["one-flip", "stalls"]
CLAIMS = {"0.1.0": 28, "0.2.0": 29, "0.3.0": 29}


@pytest.fixture(params=CLAIMS)
def release(request):
    return request.param


@pytest.fixture
def old(release, tmp_path):
    shutil.unpack_archive(Path(__file__).with_name(f"{release}.zip"), tmp_path)
    return tmp_path


@pytest.mark.parametrize("state", ["finished", "half-finished"])
def test_a_results_folder_is_read_and_resumed(old, state):
    expected = [(old / "finished" / f"{name}.csv").read_bytes() for name in NAMES]
    for experiment in catalogue().choose(NAMES):
        store = Store(old / state, experiment, Settings())
        assert len(store.missing) == (0 if state == "finished" else len(store.tasks) // 2)
    assert cli.main(["reproduce", *NAMES, "--workers", "1", "--out", str(old / state)]) == 0
    assert [(old / state / f"{name}.csv").read_bytes() for name in NAMES] == expected
    assert cli.main(["scorecard", "--results", str(old / state)]) == 0


def test_tasks_that_a_release_measured_otherwise_are_kept_apart_and_run_again(old, release):
    changed = replace(catalogue().experiments["stalls"], since=__version__)
    assert Store(old / "finished", changed, Settings()).finished
    folder = old / "half-finished"
    before = {path: path.read_bytes() for path in folder.glob(".partial/stalls/*")}
    for _ in range(2):  # The second is a run that resumes.
        store = Store(folder, changed, Settings())
        assert store.missing == store.tasks
        store.begin()
    assert len(before) > 1
    for path, content in before.items():
        assert (folder / f"version-{release}" / path.relative_to(folder)).read_bytes() == content


def test_the_released_tables_alone_decide_the_released_claims(old, release, capsys):
    for name in json.loads((old / "task-seeds.json").read_text())["full"]:
        for path in STORED_RESULTS.glob(f"{name}.*"):
            shutil.copy(path, old)
    assert cli.main(["scorecard", "--json", "--results", str(old)]) == 0
    assert len(json.loads(capsys.readouterr().out)) == CLAIMS[release]


def test_every_released_task_is_still_planned(old, release):
    experiments = catalogue().experiments
    for scale, seeds in json.loads((old / "task-seeds.json").read_text()).items():
        for name, released in seeds.items():
            planned = {experiments[name].task_seed(t, 0) for t in experiments[name].plan(scale)}
            migrated = (release, name, scale) == ("0.1.0", "figure-2", "full")
            assert planned >= set(released) or migrated, name


@pytest.mark.parametrize("state", ["finished", "half-finished"])
def test_the_released_figure_2_is_judged_and_then_kept_whole_beside_its_rerun(tmp_path, state):
    """Its plan has changed, so that its hardest runs finish."""
    released, figure = Path(__file__).with_name("figure-2"), catalogue().experiments["figure-2"]
    shutil.copytree(released, tmp_path, dirs_exist_ok=True)
    assert [each.claim.id for each in judge_folder(tmp_path)[0]] == ["H3"]
    if state == "half-finished":
        record, partial = StoredTables(tmp_path).record("figure-2"), tmp_path / ".partial/figure-2"
        partial.mkdir(parents=True)
        for key, output in list(_split(record, (tmp_path / "figure-2.csv").read_text()).items())[
            :25
        ]:
            (partial / f"{key}.json").write_text(json.dumps(vars(output)))
        (tmp_path / "figure-2.json").rename(partial / "settings.json")
        (tmp_path / "figure-2.csv").unlink()
    before = {path: path.read_bytes() for path in tmp_path.rglob("*.*") if path.is_file()}
    for _ in range(2):  # The second is a run that resumes.
        store = Store(tmp_path, figure, Settings("full", 0))
        assert len(store.missing) == len(store.tasks) - 10  # The easiest instances carry over.
        store.begin()
    for key in store.missing:
        store.add(key, TaskOutput({"n": ["int"]}, [["101"]], 0, []))
    store.finish()
    assert len(figure.stored(tmp_path)) == len(store.tasks)
    for path, content in before.items():
        assert (tmp_path / "version-0.1.0" / path.relative_to(tmp_path)).read_bytes() == content
