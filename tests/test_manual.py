"""The manual's pages on the interface say what the code does."""

import importlib
import inspect
import io
import re
from collections import Counter
from pathlib import Path

import pytest

import bitretrieval as br
from bitretrieval.chapters import barrier, beyond, catalogue, rrr
from bitretrieval.files.instance import instance_text
from bitretrieval.solvers import METHODS

REFERENCE = Path(__file__).parents[1] / "book" / "reference"
API = (REFERENCE / "api.md").read_text("utf-8")
README = (REFERENCE.parents[1] / "README.md").read_text("utf-8")


def test_the_api_page_has_exactly_the_public_names():
    assert sorted(
        re.findall(r"auto(?:class|function|module):: (?:bitretrieval\.)?(\w+)", API)
    ) == sorted(br.__all__)


@pytest.mark.parametrize("method", METHODS)
def test_each_method_is_listed_with_its_unit_and_defaults(method):
    module = importlib.import_module(f"bitretrieval.solvers.{method.replace('-', '_')}")
    parameters = inspect.signature(module.search).parameters.values()
    options = [f"{p.name}={p.default!r}" for p in parameters if p.kind is p.KEYWORD_ONLY]
    assert f"\n| `{method}` |" in API
    (row,) = re.findall(rf"^\| `{method}`<br>{module.UNIT} \|(.*)", API, re.M)
    assert sorted(re.findall(r"`(\w+=[^`]+)`", row)) == sorted(options)


def test_the_signatures_on_the_api_page_are_those_of_the_code():
    lines = re.search(r"```text\n(.*?)```", API, re.S)[1].splitlines()
    assert len(lines) == len(br.__all__) - len(
        ["Problem", "Result", "Trials", "paper", "projections"]
    )
    for line in lines:
        signature = inspect.signature(getattr(br, name := line.partition("(")[0]))
        bare = [each.replace(annotation=each.empty) for each in signature.parameters.values()]
        assert line == f"{name}{inspect.Signature(bare)}"


def test_the_architecture_page_maps_every_folder():
    page = (REFERENCE / "architecture.md").read_text("utf-8")
    for path in Path(br.__file__).parent.rglob("*/__init__.py"):
        assert f"{path.parent.name}/`" in page or path.parent.parent.name == "chapters", path


def test_the_examples_on_the_api_page_run():
    exec("".join(re.findall(r"```python\n(.*?)```", API, re.S)), names := {})
    assert names["result"].status == "solved"


def test_the_instance_file_in_the_manual_is_what_generate_writes():
    page = (REFERENCE / "command-line.md").read_text("utf-8")
    text = re.search(r"```json\n(.*?)```", page, re.S)[1]
    assert instance_text(br.read_problem(io.StringIO(text))) == text


def test_the_example_in_the_readme_prints_what_it_says(capsys):
    code = re.search(r"```python\n(.*?)```", README, re.S)[1]
    exec(code, {})
    assert capsys.readouterr().out == code.rpartition("# ")[2]


def test_the_readme_repeats_the_stored_results():
    verdicts = Counter(claim.judge().verdict for claim in catalogue().claims)
    counts = "{agrees} agree with our measurements, {differs} differ and {inconclusive} are"
    gain = beyond.rrr_variants.gain(beyond.rrr_variants.IMPROVEMENTS.stored(), "average case", 101)
    assert counts.format_map(verdicts) in README
    assert f"c = {rrr.growth.average_case_fit(rrr.growth.FIGURE_14.stored()).slope}" in README
    assert f"{gain} times" in README
    attempts = barrier.ATTEMPTS.stored()
    assert f"withstood {barrier.number(attempts.flips[attempts.n == 101].sum(), 2)} flips" in README
    assert f"solved has length {attempts.n[attempts.solved].max()}." in README
