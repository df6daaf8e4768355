"""The page's Python, without a browser: what runs, in what state, and what comes back."""

import functools
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bitretrieval import projections
from bitretrieval.page.live import listings
from bitretrieval.page.live.dependencies import needed, statements
from bitretrieval.page.live.session import Session

IMPORTS = """import numpy as np
import bitretrieval as br
from bitretrieval.page import Clock, Slider, explore, say, show
from bitretrieval.page.style import new_figure"""
SWATCH = """def swatch(red):
    figure, axes = new_figure(height=1)
    axes.set(xticks=[], yticks=[], facecolor=(red / 255, green / 255, 0))
    return figure"""
PATTERNS = [
    "{0} = [len({1})]",
    "{0} = {1} + {2}",
    "{0} += [1]; {0} = list({0})",
    "{0}.append(len({1}))",
    "{0}[0] = sum({1})",
    "{0}, {1} = list({1}), [7]",
    "if len({1}) > 1:\n    {0} = [5]",
    "for k in list({1}):\n    {0} = [k, len({2})]",
    "{0} = [k + len({2}) for k in {1}]",
    "def f():\n    return list({0})",
    "{0} = f()",
    "{0} = [int(rng.integers(99))]",
    "rng.shuffle({0})",
]


class Page:
    """Asks as the page's script does."""

    def __init__(self, *sources, solutions=()):
        self.sources, self.outputs = [IMPORTS, *sources], []
        cells = [
            {"type": "code", "source": source, "tags": ["solution"] * (k in solutions)}
            for k, source in enumerate(self.sources)
        ]
        self.session = Session(json.dumps(cells), self.receive)

    def receive(self, sent):
        if "progress" not in (formats := json.loads(sent)):
            self.outputs.append(formats)

    def ask(self, cell=-1, **request):
        self.outputs.clear()
        cell %= len(self.sources)
        usual = {"kind": "cell", "source": self.sources[cell], "edits": {}, "listings": []}
        return json.loads(self.session.answer(json.dumps(usual | request | {"cell": cell})))

    def text(self, cell=-1, **request):
        error = self.ask(cell, **request).get("error", "")
        return "".join(each.get("stream") or each["text/plain"] for each in self.outputs) + error


@pytest.fixture(autouse=True)
def library_as_it_was():
    yield
    listings.restore()


@given(
    st.lists(st.tuples(st.sampled_from(PATTERNS), st.permutations("abc")), max_size=9),
    st.sampled_from(["a", "f()"]),
)
def test_the_needed_statements_give_what_all_would(lines, target):
    start = "from numpy.random import default_rng\nrng = default_rng(0)\n"
    start += "a = [1]\nb = [2, 3]\nc = [4]\ndef f():\n    return [0]\n"
    everything = statements(start + "\n".join(p.format(*names) for p, names in lines), "<test>")

    def value(program):
        exec("\n".join(each.text for each in program), names := {})
        return eval(target, names)

    assert value(needed(everything, statements(target, "<target>"))) == value(everything)


def test_a_cell_runs_only_what_it_needs_silently_and_with_the_edits():
    page = Page("a = 1\nprint('noise')\nb = 1 / 0", "c = (", "a += 1\nprint('a is', a)\na")
    assert page.text() == page.text() == "a is 2\n2"
    assert page.text(edits={"1": "a = 10"}) == "a is 11\n11"
    assert page.text(source="b").startswith("ZeroDivisionError")
    assert page.text(source="c") == (
        "SyntaxError: '(' was never closed\nLine 1 of the cell that begins “c = (”: c = ("
    )


def test_only_solutions_see_solutions():
    page = Page("answer = 0", "answer = 42", "answer", "answer", solutions=(2, 3))
    assert (page.text(3), page.text(4)) == ("42", "0")


def test_errors_are_short_and_name_a_missing_package():
    page = Page("def f(n):\n    return br.legendre(n)", "print('before')\nf(8)")
    before, message, *places = page.text().splitlines()
    assert (before, message.partition(":")[0]) == ("before", "ValueError")
    assert places == [
        "Line 2 of this cell: f(8)",
        "Line 2 of the cell that begins “def f(n):”: return br.legendre(n)",
    ]
    assert len(page.text(source="def f():\n    f()\nf()")) < 200
    assert page.text(source="raise SystemExit").startswith("SystemExit")
    assert page.ask(source="import not_here.inside")["missing"] == "not_here"


def test_endless_output_is_cut_and_markdown_becomes_html():
    page = Page(r"say('See [it](rrr.ipynb#top): $a<b$')")
    page.ask()
    assert 'href="rrr.html#top"' in page.outputs[0]["text/html"]
    assert r"\(a&lt;b\)" in page.outputs[0]["text/html"]
    for flood in "for k in range(10**5): print(k)", "print('x' * 10**7)":
        text = page.text(source=flood)
        assert len(text) < 60_000
        assert text.endswith("left out.\n")


def test_an_edited_listing_reaches_every_caller_until_it_is_taken_away():
    def edit(name, source):
        return [
            {"module": eval(name, vars(projections)).__module__, "names": [name], "source": source}
        ]

    page = Page(
        "problem = br.ExactProblem([7] + [-1] * 6)",
        "br.projections.rrr_trajectory(problem, np.ones(7), 1, 1).iterates[1].tolist()",
    )
    usual, code = page.text(), projections.rrr_step.__code__
    step = "def helper(x):\n    return 2 * x\ndef rrr_step(x, *_):\n    return helper(x)"
    assert page.text(listings=edit("rrr_step", step)) == str([2.0] * 7) != usual
    method = edit("Magnitudes.project", "def project(self, x):\n    return 4 * x")
    assert page.text(listings=method) == str([4.0] * 7)
    assert not hasattr(projections, "helper")
    assert "must still define rrr_step" in page.text(listings=edit("rrr_step", "def g(): ..."))
    failing = edit("rrr_step", "def rrr_step(*_):\n    return y")
    assert page.text(listings=failing).endswith("Line 2 of the listing of rrr_step: return y")
    assert page.text() == usual
    assert projections.rrr_step.__code__ is code


def test_a_frame_follows_its_setting_its_width_and_the_edits_but_runs_no_more():
    explorer = "1 / 0\nexplore(swatch, red=Slider('r', [0, 9], live=range(10)), caption='', alt='')"
    page = Page(SWATCH, "green = 5", explorer)

    def middle(red, width=800, **request):
        frame = {"kind": "frame", "figure": 0, "figures": 1, "layout": None, "width": width}
        reply = page.ask(**frame, setting={"red": red}, **request)
        return reply.get("error") or (reply["width"], *page.session.pixels[width // 10, width // 2])

    assert middle("3") == (800, 3, 5, 0, 255)
    assert middle("4", width=1600) == (1600, 4, 5, 0, 255)
    assert middle("4", edits={"2": "green = 6"}) == (800, 4, 6, 0, 255)
    assert "has no value" in middle("__import__('os')")
    assert page.session.pixels is None


@pytest.mark.parametrize(
    "change",
    [
        "def flip(s, k):\n    s[k] *= -1\nflip(s, 0)",
        "half = s[:2]; half[:] = -1",
        "q = [1, 2]\nlast = q.pop()\ns[0] = len(q) + 5",
        "y = np.clip(s, 0, 2, out=s)",
        "np.random.seed(0)\nnp.random.rand()\ns = np.random.randint(9, size=3)",
    ],
)
def test_the_usual_changes_in_place_are_seen_in_the_books_cells_too(change):
    start, end = "s = np.array([1, 2, 3])", "s.tolist()"
    exec("\n".join([IMPORTS, start, change]), names := {})
    assert Page(start, "", end).text(edits={"2": change}) == str(eval(end, names))
    assert Page(start, change, end).text() == str(eval(end, names))


def test_a_cell_has_a_notebooks_habits_or_says_what_it_lacks():
    page = Page("")
    assert page.text(source="1 + 1;  # Hidden") == ""
    assert page.text(source="display(1, 'é'); 'é'") == "1'é''é'"
    assert page.text(source="from __future__ import annotations\ndef f(x: nope): ...\n1") == "1"
    assert page.text(source="import pickle\nclass A: ...\nbool(pickle.dumps(A()))") == "True"
    assert page.text(source="print(1)\nreturn").startswith("SyntaxError")
    assert "cannot ask in a page" in page.text(source="input('N?')")
    assert "only in a notebook" in page.text(source="%timeit 1")


@pytest.mark.parametrize(
    ("code", "shown"),
    [
        ("plt.plot([1]); plt.show(); print('after')", ["picture", "after", "\n"]),
        ("plt.plot([1])\nplt.figure(); plt.bar(1, 1);", ["picture", "picture"]),
        ("figure, axes = plt.subplots()\nfigure", ["picture"]),
        ("plt.plot([1])\nshow(plt.gcf(), caption='', alt='')", ["picture"]),
        ("plt.plot([1])\n1 / 0", ["picture"]),
        ("plt.plot([1]); plt.close()", []),
        ("pass", []),
    ],
)
def test_pyplot_shows_each_figure_of_the_cell_once(code, shown):
    page = Page("", "")
    page.ask(source=code, edits={"1": "import matplotlib.pyplot as plt\nplt.plot([2])"})
    assert [
        each.get("stream") or "picture" * ("<img" in each["text/html"]) for each in page.outputs
    ] == shown


def test_an_edited_figure_comes_from_its_whole_cell_as_it_ran():
    page = Page(SWATCH, "green = 0", "")
    source = "reds = [1, 2]\nlast = reds.__imul__(3)\nshow(swatch(len(reds)), caption='', alt='')"
    page.ask(kind="frame", source=source, figure=0, figures=1, width=800)
    assert page.session.pixels[80, 400, 0] == 6


@pytest.mark.parametrize(
    ("name", "source"),
    [
        ("rrr_step", "def rrr_step(x, *_):\n    return x"),
        ("project_signs", "def project_signs(x):\n    return 1 + 0 * x"),
        ("project_torus", "def project_torus(x, radii):\n    return 0 * x"),
    ],
)
def test_an_edit_reaches_past_the_engine_is_named_and_fools_no_check(name, source):
    edit = [{"module": "bitretrieval.paper.rrr", "names": [name], "source": source}]
    page = Page(
        """from bitretrieval.page.exercises import exercise
problem = br.ExactProblem(br.autocorrelation(br.random_signs(23, seed=1)))
def solved():
    return bool(br.rrr_trials(problem, 4, max_iterations=2000).solved.all())""",
        "solved()",
    )
    assert (page.text(listings=edit), page.ask(listings=edit)["listings"]) == ("False", [name])
    assert page.ask(source="problem", listings=edit)["listings"] == []
    judged = "exercise(lambda answer: str(solved())).judge(1).message, solved()"
    assert page.text(source=judged, listings=edit) == "('True', False)"
    assert page.text() == "True"


def test_a_cached_result_still_names_the_listing_that_made_it(monkeypatch):
    cached = functools.cache(lambda: projections.rrr_step(1, abs, abs, 1))
    monkeypatch.setattr(projections, "cached", cached, raising=False)
    source = "def rrr_step(*_):\n    'Mine.'\n    return 7"
    edit = [{"module": projections.rrr_step.__module__, "names": ["rrr_step"], "source": source}]
    page = Page("br.projections.cached()")
    assert [page.text(), page.text(listings=edit)] == ["1", "7"]
    assert page.ask(listings=edit)["listings"] == ["rrr_step"]
    assert page.text() == "1"
