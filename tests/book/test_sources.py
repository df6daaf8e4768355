"""The notebooks as they are committed."""

import itertools
from pathlib import Path

import nbformat
import pytest

NOTEBOOKS = sorted((Path(__file__).parents[2] / "book").glob("*.ipynb"))
CHAPTERS = [path for path in NOTEBOOKS if path.stem not in ("tour", "scorecard")]


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_notebook_is_valid_and_has_no_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    assert "widgets" not in notebook.metadata
    assert not any(cell.get("outputs") or cell.get("execution_count") for cell in notebook.cells)


@pytest.mark.parametrize("path", CHAPTERS, ids=lambda path: path.stem)
def test_chapter_has_aims_a_summary_and_three_folded_solutions(path):
    cells = nbformat.read(path, as_version=4).cells
    opening = itertools.takewhile(lambda cell: cell.cell_type == "markdown", cells)
    assert any("you will learn" in cell.source for cell in opening)
    # Were a solution last, "Run all" would end there and unfold it.
    assert cells[-1].source.startswith("## Summary")
    exercises = [cell for cell in cells if cell.source.startswith("### Exercise")]
    solutions = [cell for cell in cells if cell.source == "#### Solution"]
    assert len(exercises) == len(solutions) >= 3
    assert all(cell.metadata.get("jp-MarkdownHeadingCollapsed") for cell in solutions)
