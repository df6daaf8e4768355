"""Every exercise of the book: its cells, and that its check can both pass and fail.

`answers/NAME.py` holds, for each check of a chapter, another right answer and usual mistakes.
"""

import dis
import functools
import importlib
import inspect
import re
import runpy
from dataclasses import dataclass
from pathlib import Path

import nbformat
import numpy as np
import pytest
from mutants import ALSO_RIGHT, agree, changed_functions, changed_values

from bitretrieval import paper
from bitretrieval.page import output
from bitretrieval.page.exercises import Exercise
from bitretrieval.page.live import listings

BOOK = Path(__file__).parents[2] / "book"
ANSWERS = Path(__file__).parent / "answers"
HEADING = re.compile(r"### Exercise (\d+)(?:: [^\n]+)? \((?:easy|medium|hard)\)\n")
HINT = re.compile(r'<details class="hint"><summary>Hint</summary>\n\n\S.*\n\n</details>', re.S)


@dataclass
class Section:
    """The cells of one exercise, from its heading to the end of its solution."""

    chapter: str
    cells: list

    def tagged(self, tag):
        return [cell for cell in self.cells if role(cell) == tag]

    def code(self, tag):
        return [cell.source for cell in self.tagged(tag) if cell.cell_type == "code"]

    @property
    def name(self):
        called = re.findall(r"^chapter\.check\.(\w+)\(", "\n".join(self.code("answer")), re.M)
        return called[0] if len(called) == 1 else None

    @property
    def check(self):
        return getattr(checks_of(self.chapter), self.name)


def role(cell):
    roles = {"answer", "hint", "solution"} & set(cell.metadata.get("tags", []))
    return roles.pop() if roles else "given"


def checks_of(chapter):
    return importlib.import_module(f"bitretrieval.chapters.{chapter}").check


@functools.cache
def cells_of(chapter):
    return nbformat.read(BOOK / f"{chapter}.ipynb", as_version=4).cells


def sections_of(chapter):
    sections, inside = [], False
    for cell in cells_of(chapter):
        if cell.source.startswith("### Exercise"):
            sections.append(Section(chapter, []))
            inside = True
        elif inside and sections[-1].tagged("solution"):
            inside = role(cell) == "solution"
        if inside:
            sections[-1].cells.append(cell)
    return sections


@functools.cache
def answers_of(chapter):
    return runpy.run_path(str(ANSWERS / f"{chapter}.py"))["ANSWERS"]


def name_of(section):
    return f"{section.chapter}-{section.name}"


CHAPTERS = [path.stem for path in sorted(BOOK.glob("*.ipynb")) if sections_of(path.stem)]
SECTIONS = [section for chapter in CHAPTERS for section in sections_of(chapter)]
UNORDERED = {"gaussian_answers", "homometric_pair", "symmetric_solutions", "shortest_pair"}
UNORDERED |= {"perfect_ring", "sure_gaps", "rivals_at_36"}
SOLUTIONS = {}
each_exercise = pytest.mark.parametrize("section", SECTIONS, ids=name_of)


@pytest.fixture
def judged(monkeypatch):
    """The name, the answers and the reply of each check that has run."""
    log, judge = [], Exercise.judge

    def logged(self, *answers):
        log.append((self.name, answers, judge(self, *answers)))
        return log[-1][2]

    monkeypatch.setattr(Exercise, "judge", logged)
    monkeypatch.setattr(output, "display", lambda formats: None)
    return log


def run(sources, names):
    for source in sources:
        exec(source, names)
    return names


def imports_of(chapter):
    return run([next(cell.source for cell in cells_of(chapter) if cell.cell_type == "code")], {})


def bound_by(source):
    """The names that a cell binds outside its functions."""
    steps = dis.get_instructions(compile(source, "cell", "exec"))
    return {step.argval for step in steps if step.opname in ("STORE_NAME", "STORE_GLOBAL")} - {"_"}


def always_the_first(function):
    """A constant that is right once: whatever the function gave when first called."""
    first = []

    def constant(*arguments, **options):
        first[:] = first or [function(*arguments, **options)]
        return first[0]

    return constant


def constants_for(answers):
    for k, answer in enumerate(answers):
        if callable(answer):
            yield (*answers[:k], always_the_first(answer), *answers[k + 1 :])
    for value in 0, 1, 0.5:
        if any(callable(each) or not np.array_equal(each, value) for each in answers):
            yield tuple((lambda *_, v=value: v) if callable(a) else value for a in answers)


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_each_check_has_one_exercise_and_its_answers(chapter):
    sections = sections_of(chapter)
    written = [name for name, item in vars(checks_of(chapter)).items() if type(item) is Exercise]
    assert sorted(str(each.name) for each in sections) == sorted(written)
    assert sorted(written) == sorted(answers_of(chapter))
    numbers = [re.match(r"### Exercise (\d+)", each.cells[0].source)[1] for each in sections]
    assert numbers == [str(k + 1) for k in range(len(sections))]
    inside = [cell for each in sections for cell in each.cells]
    assert all(role(cell) == "given" for cell in cells_of(chapter) if cell not in inside)


@each_exercise
def test_cells_come_in_order(section):
    assert HEADING.match(section.cells[0].source)
    roles = " ".join(map(role, section.cells))
    assert re.fullmatch("(given )+answer hint solution( solution)+", roles)
    assert HINT.fullmatch(section.tagged("hint")[0].source)
    heading = section.tagged("solution")[0]
    assert heading.source == "#### Solution"
    assert heading.metadata.get("jp-MarkdownHeadingCollapsed")


@each_exercise
def test_no_other_cell_binds_a_name_of_the_readers(section):
    (answer,) = section.tagged("answer")
    others = [c for c in cells_of(section.chapter) if c.cell_type == "code" and c is not answer]
    assert bound_by(answer.source) & set().union(*(bound_by(c.source) for c in others)) == set()
    assert [bound_by(source) for source in section.code("solution") if bound_by(source)] == []


@pytest.mark.parametrize("chapter", CHAPTERS)
def test_untouched_cells_are_not_yet_tried(chapter, judged):
    names, sections = imports_of(chapter), sections_of(chapter)
    for section in sections:
        run(section.code("given") + section.code("answer"), names)
    verdicts = [(name, reply.verdict) for name, _, reply in judged]
    assert verdicts == [(each.name, "untried") for each in sections]


@pytest.fixture
def solution(section, judged):
    """What the book's solution hands to the check."""
    if section.name not in SOLUTIONS:
        run(section.code("given") + section.code("solution"), imports_of(section.chapter))
        ((name, SOLUTIONS[section.name], reply),) = judged
        assert (name, reply.verdict) == (section.name, "right")
    return SOLUTIONS[section.name]


@each_exercise
def test_check_passes_right_answers_and_fails_constants_and_mistakes(section, solution):
    check, variants = section.check, answers_of(section.chapter)[section.name]

    def judge(answer):
        return check.judge(*answer) if len(solution) > 1 else check.judge(answer)

    reply = judge(variants["right"])
    assert reply.verdict == "right", reply
    for constant in constants_for(solution):
        assert check.judge(*constant).verdict in ("wrong", "nearly"), constant
    assert variants["mistakes"]
    for words, mistake in variants["mistakes"].items():
        reply = judge(mistake)
        assert reply.verdict in ("wrong", "nearly"), words
        assert words in reply.message


@each_exercise
@pytest.mark.filterwarnings("ignore")
def test_a_small_change_to_the_solution_passes_only_if_it_is_right_too(section, solution):
    passed, (source,) = set(), section.code("solution")
    for k, right in enumerate(solution):
        changed = changed_functions(right, source) if callable(right) else changed_values(right)
        verdicts = set()
        for change, answer in changed:
            verdicts.add(
                verdict := section.check.judge(*solution[:k], answer, *solution[k + 1 :]).verdict
            )
            if verdict == "right" and not agree(section.name, answer, right):
                passed.add(change)
        assert "wrong" in verdicts
        assert "untried" not in verdicts
    assert passed == ALSO_RIGHT.get(section.name, set())


def as_values(items):
    return dict(enumerate(items)).values()


def inside(container, value):
    if np.ndim(value) == 0:
        return value
    return container([tuple(each) if np.ndim(each) else each for each in value])


# The workshop's parts must work together, and so are asked for arrays.
@pytest.mark.parametrize("section", [s for s in SECTIONS if s.chapter != "workshop"], ids=name_of)
def test_the_container_does_not_matter(section, solution):
    def judge(change):
        answers = [(lambda *x, f=a: change(f(*x))) if callable(a) else change(a) for a in solution]
        return section.check.judge(*answers)

    for container in tuple, iter, as_values, *[set] * (section.name in UNORDERED):
        reply = judge(functools.partial(inside, container))
        assert reply.verdict == "right", (container, reply)
    if section.name == "homometric_pair":
        assert judge(lambda pair: set(map(frozenset, pair))).verdict == "right"


def test_a_check_judges_by_the_library_whichever_listing_is_edited(judged):
    """The reader has followed "Now break it" in the chapter on RRR."""
    section, step = sections_of("rrr")[0], paper.rrr_step
    answers, point = answers_of("rrr")[section.name], (10, abs, lambda x: 20, 1)
    before, broken = step(*point), inspect.getsource(step).replace("2 * p_b - x", "x")
    listings.replace(step.__module__, ["rrr_step"], broken)
    try:
        run(section.code("solution"), imports_of("rrr"))
        assert section.check.judge(answers["right"]).verdict == "right"
        assert section.check.judge(lambda x, a, b, g: x + 2 * g * (a(x) - b(x))).verdict == "wrong"
        assert step(*point) != before
    finally:
        listings.restore()
