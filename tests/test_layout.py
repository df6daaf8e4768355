"""The rules of the architecture page: imports run one way, and a notebook has a folder."""

import ast
import graphlib
import importlib.util
import json
import re
from pathlib import Path

import pytest

import bitretrieval

PACKAGE = Path(bitretrieval.__file__).parent
NOTEBOOKS = sorted((Path(__file__).parents[1] / "book").glob("*.ipynb"))
OLD_PATHS = {"bitretrieval.experiments", "bitretrieval.plots", "bitretrieval.solvers.convex"}
# A layer may import from itself and from those before it.
LAYERS = ["paper", "library", "study", "page", "racing", "chapters", "cli", "__main__", "old paths"]


def layer(module):
    top = [*module.split("."), ""][1]
    if any(f"{module}.".startswith(f"{old}.") for old in OLD_PATHS):
        return LAYERS.index("old paths")
    return LAYERS.index(top if top in LAYERS else "library")


def imports(source, package=""):
    """Every module, or name in a module, of this project that the source imports."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import | ast.ImportFrom):
            base = "." * getattr(node, "level", 0) + (getattr(node, "module", "") or "")
            base = importlib.util.resolve_name(base, package) + "." if base else ""
            names = [base + each.name for each in node.names]
            yield from (name for name in names if name.split(".")[0] == "bitretrieval")


def code_cells(path):
    cells = json.loads(path.read_text("utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]


@pytest.fixture(scope="module")
def imported():
    """What each module imports, late imports included."""
    found = {}
    for path in PACKAGE.rglob("*.py"):
        *package, name = path.relative_to(PACKAGE.parent).with_suffix("").parts
        source = path.read_text("utf-8")
        if package[-1] == "problems":  # A base class names a subclass, as a type only.
            source = re.sub(r"if TYPE_CHECKING:\n(    .*\n)+", "", source)
        found[".".join([*package, name])] = list(imports(source, ".".join(package)))
    return found


def test_imports_run_one_way(imported):
    pairs = [(module, each) for module, names in imported.items() for each in names]
    assert [(module, each) for module, each in pairs if layer(each) > layer(module)] == []


def test_no_imports_run_in_a_circle(imported):
    """A package's `__init__` counts only where a name is taken from it."""

    def module_of(name):
        parent = name.rpartition(".")[0]
        candidates = name, f"{name}.__init__", parent, f"{parent}.__init__"
        return next(each for each in candidates if each in imported)

    needs = {module: set(map(module_of, names)) - {module} for module, names in imported.items()}
    graphlib.TopologicalSorter(needs).prepare()  # Raises an error that names any circle.


def test_the_rule_sees_relative_and_late_imports():
    (found,) = imports("def f():\n from ..chapters import rrr", "bitretrieval.study")
    assert layer(found) > layer("bitretrieval.study.store") > layer("bitretrieval.solvers.rrr")


def test_each_notebook_has_one_folder_of_its_own_name():
    folders = {path.parent.name for path in PACKAGE.glob("chapters/*/__init__.py")}
    assert folders == {path.stem for path in NOTEBOOKS}


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_imports_the_public_library_the_page_kit_and_its_chapter(path):
    first, *rest = code_cells(path)
    assert f"from bitretrieval.chapters import {path.stem} as chapter\n" in first
    for name in imports(first):
        assert (
            name in ("bitretrieval", f"bitretrieval.chapters.{path.stem}")
            or name.split(".")[1] in ("paper", "racing")
            or name.rpartition(".")[0] in ("bitretrieval.page", "bitretrieval.page.exercises")
        )
    assert [name for cell in rest for name in imports(cell)] == []
