"""The end of the workshop, which the build of the book sees only with nothing filled in."""

import runpy
from pathlib import Path

import nbformat
import numpy as np
import pytest

import bitretrieval as br
from bitretrieval.chapters.workshop import pictures, racing
from bitretrieval.page import output

TESTS = Path(__file__).parents[1]
CELLS = {cell.id: cell.source for cell in nbformat.read(TESTS / "../book/workshop.ipynb", 4).cells}
ANSWERS = runpy.run_path(str(TESTS / "exercises/answers/workshop.py"))["ANSWERS"]
RIGHT = {name: variants["right"] for name, variants in ANSWERS.items()}


@pytest.fixture
def shown(monkeypatch):
    texts = []
    monkeypatch.setattr(output, "display", lambda formats: texts.append(formats["text/plain"]))
    return texts


def run(*cells, **changed):
    def search(x, step, is_solution, most_steps):
        path = [x]
        while len(path) <= most_steps and not is_solution(path[-1]):
            path.append(step(path[-1]))
        return path

    names = RIGHT | {"search": search, "autocorrelate": br.autocorrelation} | changed
    for cell in "imports", "solver", *cells:
        exec(CELLS[cell], names)
    return names["my_solver"]


def test_the_end_names_the_parts_that_are_left(shown):
    run("recover", "race", nearest_signs=np.sign, search=lambda *_: ...)
    left = "`nearest_signs` (Exercise 2, nearly right), `search` (Exercise 5, not yet tried)."
    assert [left in text and "Exercise 1" not in text for text in shown] == [True, True]


def test_the_readers_code_recovers_the_picture_and_races(shown):
    solver = run("recover", "race")
    assert "fits all 144 lags" in " ".join(shown)
    assert "Against tuned RRR, my_step" in " ".join(shown)
    start = np.random.default_rng(5).uniform(-1, 1, (12, 12))
    found = np.sign(solver(br.autocorrelation(pictures._HIDDEN), start)[-1])
    assert np.array_equal(br.canonical(found), br.canonical(pictures._HIDDEN))


def test_a_whole_solver_still_races_as_in_released_copies(shown):
    racing.race(run(), n=19, runs=10)
    assert shown[0].startswith("**Yours** solved 10 of 10")
    assert shown[1].startswith("**The library** solved 10 of 10")


def test_a_solver_that_fails_is_not_believed(shown):
    pictures.recover(lambda lags, start: [start, start])
    racing.race(lambda lags, start: [start, start], runs=3)
    assert "do not fit" in shown[0]
    assert "**Yours** solved 0 of 3 " in shown[1]
