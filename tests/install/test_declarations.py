"""What pyproject.toml, the pins and the workflow declare."""

import ast
import itertools
import re
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import environment
import pytest
import resolve
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[2]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
PINS = re.findall(r"^\w.*", (ROOT / "constraints.txt").read_text("utf-8"), re.M)
IN_PYODIDE = {
    "ipython": "8.23.0",
    "matplotlib": "3.8.4",
    "numpy": "2.0.2",
    "pandas": "2.2.3",
    "pillow": "10.2.0",
    "scipy": "1.14.1",
}


def applying(lines, markers):
    parsed = [Requirement(line) for line in lines]
    chosen = [each for each in parsed if not each.marker or each.marker.evaluate(markers)]
    versions = {each.name: each.specifier for each in chosen}
    assert len(versions) == len(chosen), "two lines apply to one package"
    return versions


def test_every_requirement_has_a_lower_bound_for_make_oldest_to_test():
    for line, held in zip(environment.declared(), environment.oldest(), strict=True):
        (bound,) = [each.version for each in Requirement(line).specifier if each.operator == ">="]
        assert f"=={bound}" in str(Requirement(held).specifier)
        assert Requirement(held).marker == Requirement(line).marker


@pytest.mark.parametrize("target", list(itertools.product(resolve.SYSTEMS, resolve.VERSIONS)))
def test_the_pins_lie_within_the_bounds(target):
    markers = resolve.marker_values(*target)
    bounds, pins = applying(environment.declared(), markers), applying(PINS, markers)
    for name in bounds.keys() & pins.keys():
        assert str(pins[name]).removeprefix("==") in bounds[name], name
    assert ("numba" in bounds) == (target != ("mac-intel", "3.14"))
    assert "0.99" not in bounds.get("numba", ()), "the engine uses Numba's internals"


def test_pyodide_meets_the_bounds_and_needs_nothing_that_it_lacks():
    markers = {"sys_platform": "emscripten", "platform_machine": "wasm32"}
    bounds = applying(environment.declared(["book"]), markers)
    assert not {"numba", "python-flint"} & bounds.keys()
    for name, version in IN_PYODIDE.items():
        assert version in bounds[name], name


def test_the_package_imports_each_of_its_dependencies():
    modules = set()
    for path in (ROOT / "bitretrieval").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Import):
                modules |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                modules.add(node.module.split(".")[0])
    providers = packages_distributions()
    used = {canonicalize_name(each) for name in modules for each in providers.get(name, [])}
    here = {"sys_platform": sys.platform}
    assert applying(PROJECT["dependencies"], here).keys() <= used


def test_binder_and_the_classifiers_name_versions_that_are_checked():
    assert (ROOT / "runtime.txt").read_text().strip().removeprefix("python-") in resolve.VERSIONS
    assert tuple(re.findall(r"Python :: (3\.\d+)", str(PROJECT["classifiers"]))) == resolve.VERSIONS
    assert PROJECT["requires-python"] == f">={resolve.VERSIONS[0]}"
    assert ".".join(map(str, environment.NEEDED)) == resolve.VERSIONS[0]


def test_no_action_of_the_workflow_runs_on_node_20():
    first_on_node_24 = {"checkout": 5, "setup-python": 6, "upload-artifact": 6}
    first_on_node_24 |= {"upload-pages-artifact": 5, "deploy-pages": 5}
    workflow = "".join(path.read_text("utf-8") for path in ROOT.glob(".github/workflows/*"))
    actions = re.findall(r"uses: \w+/(\S+)@v(\d+)", workflow)
    assert actions
    assert [each for each in actions if int(each[1]) < first_on_node_24[each[0]]] == []
