"""Edited cells give in the page what they give in a real kernel, whatever they do.

The programs call whichever public methods turn out to change an object, through many kinds of
alias and indirection, in the reader's cells. The book's cells lie between, and are sliced.
"""

import collections
import functools
import json
import random

import numpy as np
import pytest
from jupyter_client.manager import start_new_kernel

from bitretrieval.page.live.session import Session

START = """import collections, operator, random, sys
import numpy as np
np.random.seed(1)
random.seed(1)
xs = [3, 1, 2]
ys = [[5, 4], xs]
table = {0: xs, 1: [7]}
seen = {1, 2, 3}
queue = collections.deque([4, 5, 6])
s = np.array([1, -1, 1, 1])
half = s[:2]
rng = np.random.default_rng(0)
steps = iter(range(999))
total = 0
def tidy(x):
    return len(x)"""
KINDS = {
    "xs": list,
    "ys[0]": list,
    "table": dict,
    "seen": set,
    "queue": collections.deque,
    "s": np.ndarray,
    "half": np.ndarray,
    "rng": np.random.Generator,
    "np.random": np.random.RandomState,
    "random": random.Random,
}
# These write files, free memory that is in use, or ask the system for entropy.
UNSAFE = {"dump", "tofile", "resize", "seed", "set_state", "setstate"}
ARGUMENTS = ["", "0", "1", "2", "0, 1", "[1]", "xs", "1, [2]", "0, 1, out=s"]
REACHES = ["{}", "[{}][0]", "(lambda: {})()", "dict(k={})['k']", "eval({!r})"]
FORMS = [
    "{it}.{call}",
    "last = {it}.{call}",
    "alias = {it}\nlast = [alias.{call} for _ in range(2)]",
    "def helper(x):\n    return x.{call}\nlast = helper({it})",
    "def tidy(x):\n    {it}.{call}\n    return 1",
    "class Box:\n    def __neg__(self):\n        {it}.{call}\nlast = -Box()",
    "try:\n    last = {it}.{call}\nexcept Exception:\n    total += 1",
    "bound = {it}.{name}\nassert [bound({arguments})]",
    "last = [*map(operator.methodcaller({name!r}, {arguments}), [{it}])]",
]
OTHERS = [
    "np.random.seed(0)",
    "last = np.clip(s, 0, 1, out=s)",
    "view = s[1:]; view[:] = -1",
    "half *= 2",
    "def bump():\n    global total\n    total += 5\nlast = bump()",
    "last = operator.iadd(xs, [next(steps)])",
    "globals()['total'] = 9",
    "sys.modules['__main__'].xs.append(0)",
    "xs = ys[0]\n1 / 0\nxs = []",
    "total = (",
    "queue = ys[0] = xs",
    "del total",
    "if last := xs.pop(): pass",
]
BOOK = [
    "xs.append(len(queue))",
    "count = tidy(xs)",
    "s = -s",
    "half[0] += 1",
    "ys = ys + [[next(steps)]]",
    "table[2] = [int(rng.integers(9))]",
    "total = np.random.randint(9)",
    "for row in ys:\n    row.append(1)",
    "unused = 1",
]
SHOWN = ["xs", "ys", "table", "seen", "queue", "s", "half", "total", "next(steps)"]
SHOWN += ["rng.random()", "np.random.rand()", "random.random()"]


@functools.cache
def changes_something(call):
    def state(code):
        exec(f"{START}\n{code}", names := {})
        return repr([eval(each, names) for each in SHOWN])

    try:
        return state(call) != state("")
    except Exception:
        return False


def readers_code(draw):
    if draw.random() < 0.3:
        return draw.choice(OTHERS)
    name, useful = draw.choice(list(KINDS)), False
    methods = [each for each in dir(KINDS[name]) if each[0] != "_" and each not in UNSAFE]
    while not useful:
        method, arguments = draw.choice(methods), draw.choice(ARGUMENTS)
        useful = changes_something(f"{name}.{method}({arguments})")
    it = draw.choice(REACHES).format(name)
    parts = {"it": it, "name": method, "arguments": arguments, "call": f"{method}({arguments})"}
    return draw.choice(FORMS).format_map(parts)


@pytest.fixture(scope="module")
def notebook():
    """Runs cells, and gives what each printed, or the name of its error."""
    manager, client = start_new_kernel()

    def run(code):
        text = []
        reply = client.execute_interactive(
            code, stop_on_error=False, output_hook=lambda m: text.append(m["content"].get("text"))
        )
        return reply["content"].get("ename") or "".join(filter(None, text))

    run("%xmode minimal")
    yield lambda cells: [run(cell) for cell in cells]
    client.stop_channels()
    manager.shutdown_kernel(now=True)


def in_page(book, edits, source):
    cells, sent = [{"type": "code", "source": each, "tags": []} for each in [*book, ""]], []
    request = {"kind": "cell", "cell": len(book), "source": source, "edits": edits, "listings": []}
    reply = json.loads(Session(json.dumps(cells), sent.append).answer(json.dumps(request)))
    printed = "".join(json.loads(each).get("stream", "") for each in sent)
    return reply.get("error", "").partition(":")[0] or printed


@pytest.mark.filterwarnings("ignore")
def test_generated_programs(notebook):
    compared = 0
    for seed in range(30):
        draw = random.Random(seed)
        book = [START, *draw.choices(BOOK, k=8)]
        edits = {str(k): readers_code(draw) for k in draw.sample(range(1, 9), 5)}
        cells = [edits.get(str(k), cell) for k, cell in enumerate(book)]
        targets = [f"print({each})" for each in SHOWN]
        each_alone = f"for t in {targets}:\n try: exec(t)\n except NameError: print('NameError')"
        *results, printed = notebook([*cells, each_alone])
        if any(result for k, result in enumerate(results) if str(k) not in edits):
            continue  # An edit has broken a cell of the book's, where the page stops and says so.
        found = [in_page(book, edits, target).strip() for target in targets]
        assert "\n".join(found) == printed.strip(), "\n# ---\n".join(cells)
        compared += 1
    assert compared > 20
