"""The old module paths that copies of the book from version 0.1.0 import.

`experiments.py`, `plots.py` and `solvers/convex.py` call `install`. The project uses none of them.
"""

import importlib
import sys
from types import ModuleType
from typing import Any

# An old module, and the module or chapter that holds its names; or one old name, and what now
# stands for it. A function that draws has gained the prefix "draw_".
MOVED: dict[str, str | list[str]] = {
    "experiments.catalogue": "study.catalogue",
    "experiments.claim": "study.claim",
    "experiments.estimate": "study.estimate",
    "experiments.experiment": "study.experiment",
    "experiments.runs": "study.runs",
    "experiments.statistics": "study.statistics",
    "experiments.store": "study.store",
    "solvers.convex.ellipsoid": "chapters.convex.ellipsoid",
    "solvers.convex.relaxation": "solvers.relaxation",
    "solvers.convex.width": "chapters.convex.width",
    "plots.book_build": "page.extension",
    "plots.explorer": "page.explorer",
    "plots.intervals": "page.style",
    "plots.page": "page.output",
    "plots.style": "page.style",
    "experiments.identities": "chapters.problem",
    "experiments.problem": "chapters.problem",
    "experiments.problem.CLAIMS": ["P2", "P4"],
    "plots.problem": "chapters.problem",
    "experiments.noise": "chapters.noise",
    "plots.noise": "chapters.noise",
    "experiments.hardness": "chapters.hardness",
    "experiments.hardness.CLAIMS": ["H1", "H2", "H3"],
    "plots.hardness": "chapters.hardness",
    "experiments.sparsity": "chapters.sparsity",
    "experiments.tree_width": "chapters.sparsity",
    "plots.sparsity": "chapters.sparsity",
    "experiments.convex": "chapters.convex",
    "experiments.convex.CLAIMS": ["C1", "C2", "C3"],
    "plots.convex": "chapters.convex",
    "plots.convex_constructions": "chapters.convex",
    "experiments.growth": "chapters.rrr",
    "experiments.rrr": "chapters.rrr",
    "experiments.stability": "chapters.rrr",
    "plots.iteration": "chapters.rrr",
    "plots.rrr": "chapters.rrr",
    "experiments.facets": "chapters.facets",
    "experiments.facets.CLAIMS": ["F1", "F2", "F3"],
    "experiments.flow": "chapters.facets",
    "plots.facets": "chapters.facets",
    "experiments.recapture": "chapters.uniqueness.recapture",
    "experiments.recapture.clan": "decimation_class",
    "plots.recapture": "chapters.uniqueness.recapture",
    "experiments.uniqueness": "chapters.uniqueness.rivals",
    "plots.uniqueness": "chapters.uniqueness.rivals",
    "experiments.contest": "chapters.beyond.families",
    "experiments.comparison": "chapters.beyond.four_methods",
    "plots.comparison": "chapters.beyond.four_methods",
    "experiments.generator": "chapters.beyond.ideal_generator",
    "plots.generator": "chapters.beyond.ideal_generator",
    "experiments.improving": "chapters.beyond.rrr_variants",
    "plots.improving": "chapters.beyond.rrr_variants",
    "experiments.tenure": "chapters.beyond.tabu_tenure",
    "plots.tenure": "chapters.beyond.tabu_tenure",
    "experiments.scorecard": "chapters.scorecard.verdicts",
    "plots.scorecard": "chapters.scorecard.markup",
}


def install(package: str) -> None:
    """Make the old modules of this package importable. They load nothing until they are used."""
    for old in MOVED:
        parent, _, name = f"bitretrieval.{old}".rpartition(".")
        if parent == package:
            sys.modules[f"{parent}.{name}"] = module = _OldModule(f"{parent}.{name}")
            setattr(sys.modules[parent], name, module)


class _OldModule(ModuleType):
    def __getattr__(self, name: str) -> Any:
        old = self.__name__.partition(".")[2]
        if isinstance(new := MOVED.get(f"{old}.{name}", name), list):
            return [getattr(self, each) for each in new]
        if not name.startswith("__"):
            home = importlib.import_module(f"bitretrieval.{MOVED[old]}")
            inside = [each for each in vars(home).values() if _is_inside(each, home)]
            for wanted in [f"draw_{new}"] * old.startswith("plots") + [str(new)]:
                for module in [*inside, home]:
                    if hasattr(module, wanted):
                        return getattr(module, wanted)
        raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")


def _is_inside(item: object, package: ModuleType) -> bool:
    return isinstance(item, ModuleType) and item.__name__.startswith(f"{package.__name__}.")
