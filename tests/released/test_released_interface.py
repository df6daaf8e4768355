"""Programs and instance files of each release still work.

`tools/pin_release.py` records a release: 0.1.0 is c514265, 0.2.0 is 5803ad5, 0.3.0 is e956cea.
"""

import io
import json
import zipfile
from pathlib import Path

import numpy as np
import pytest
from pin_release import interface

import bitretrieval as br

RELEASES = sorted(Path(__file__).parent.glob("*.*.*.zip"))


def broken(released, today):
    """A parameter may be added at the end, if it has a default. Nothing else may change."""
    for name, parameters in released.items():
        now = today.get(name, [["missing"]])
        positional = [each for each in parameters if each[1] not in ("KEYWORD_ONLY", "VAR_KEYWORD")]
        added = [each for each in now if each not in parameters]
        if (
            now[: len(positional)] != positional
            or any(each not in now for each in parameters)
            or any(len(each) < 3 or "_empty" in each[2] for each in added)
        ):
            yield name


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_name_option_flag_and_default_is_kept(release):
    released = json.loads(zipfile.Path(release, "interface.json").read_text())
    assert {"solve", "method rrr", "command solve --eta"} <= released.keys()
    assert list(broken(released, interface())) == []


def test_the_comparison_sees_each_kind_of_break():
    empty = "<class 'inspect._empty'>"
    a, b = ["a", "POSITIONAL_OR_KEYWORD", empty], ["b", "POSITIONAL_OR_KEYWORD", "1"]
    assert not list(broken({"f": [a]}, {"f": [a, b]}))
    for today in (
        {},
        {"f": [b]},
        {"f": [b, a]},
        {"f": [a, [*b[:2], "2"]]},
        {"f": [a, b, ["c", *a[1:]]]},
    ):
        assert list(broken({"f": [a, b]}, today)) == ["f"]


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_every_instance_file_is_read_whole_and_solved(release):
    texts = [path.read_text() for path in zipfile.Path(release, "instances/").iterdir()]
    assert len(texts) >= 3
    for text in texts:
        stated, problem = json.loads(text), br.read_problem(io.StringIO(text))
        assert (problem.kind, getattr(problem, "eta", None)) == (stated["kind"], stated.get("eta"))
        assert np.array_equal(problem.data, stated.get("power", stated.get("autocorrelation")))
        assert br.solve(problem).status == "solved"
