"""Each method against itself in an earlier release, with Numba and without: about two minutes.

Run it with `python tests/benchmarks/methods_since_release.py OLD [WORD …]`, where OLD is a checkout
of that release. The words choose cases. The two take turns, in a process each, and the ratio is
the median over turns of their CPU times. The exit status is 1 if any exceeds the scatter.
"""

import os
import statistics
import subprocess
import sys
from functools import partial
from pathlib import Path

from methods import KINDS, cpu_clock

import bitretrieval as br
from bitretrieval import instances

REPEATS, SCATTER = 11, 1.1
# When glibc hands memory back depends on earlier cases, and can move a time by half.
HEAP = dict.fromkeys(["MALLOC_TRIM_THRESHOLD_", "MALLOC_MMAP_THRESHOLD_"], str(2**25))
AVERAGE, SYMMETRIC = instances.average_case, instances.symmetric
SPARSE = partial(instances.sparse, mu=0.5)
# Method, family, kind of data, N with Numba and without (0 if it plays no part), and options.
CASES = [
    ("parity", SYMMETRIC, "exact", 100_003, 0, {}),
    ("lattice", SYMMETRIC, "exact", 59, 59, {}),
    ("algebraic", AVERAGE, "exact", 41, 0, {}),
    ("backtrack", SPARSE, "exact", 10_000, 0, {}),
    ("backtrack", SPARSE, "exact", 2000, 0, {"look_ahead": False, "max_nodes": 3000}),
    ("linear", AVERAGE, "exact", 24, 0, {"max_guesses": 3000}),
    ("linear", AVERAGE, "exact", 60, 0, {"max_guesses": 150}),
    ("linear", AVERAGE, "noisy", 24, 0, {"max_guesses": 40}),
    ("branch-and-bound", AVERAGE, "exact", 48, 32, {"max_nodes": 100}),
    ("alternating", AVERAGE, "exact", 101, 0, {"max_iterations": 1000}),
    ("rrr", AVERAGE, "exact", 151, 151, {"max_iterations": 16_000}),
    ("rrr", AVERAGE, "noisy", 128, 128, {"max_iterations": 16_000, "soft": True}),
    ("tabu", AVERAGE, "noisy", 101, 101, {"max_iterations": 5000}),
    ("multiplier", lambda n, seed: br.legendre(n), "exact", 499, 0, {}),
    ("exhaustive", AVERAGE, "exact", 30, 24, {}),
    ("all_solutions", AVERAGE, "η = 0.01", 28, 22, {}),
    ("auto", AVERAGE, "noisy", 45, 0, {}),
]


def serve(hidden):
    """For each case named on standard input, print the seconds a call, and the work that it did."""
    sys.modules.update(dict.fromkeys(hidden))
    for line in sys.stdin:
        method, family, kind, *lengths, options = CASES[int(line)]
        problem = KINDS[kind](family(lengths[bool(hidden)], seed=1), 1)
        solve = partial(br.solve, method=method, workers=1, progress=False, **options)
        began, calls = cpu_clock(), 0
        while cpu_clock() < began + 0.05:
            answer = br.all_solutions(problem) if method == "all_solutions" else solve(problem)
            calls += 1
        print((cpu_clock() - began) / calls, getattr(answer, "work", 0), flush=True)


def ratios(old, words, hidden):
    print(f"{'Without Numba or FLINT' if hidden else 'Compiled':46}old, ms  new, ms  ratio  work")
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    command = [sys.executable, __file__, "--serve", *hidden]
    sides = [
        subprocess.Popen(command, env=os.environ | HEAP | {"PYTHONPATH": str(code)}, **pipes)
        for code in (old, Path(__file__).parents[2])
    ]

    def turn(side, case):
        print(case, file=side.stdin, flush=True)
        return tuple(map(float, side.stdout.readline().split()))

    for case, (method, _, kind, *lengths, _) in enumerate(CASES):
        if (n := lengths[bool(hidden)]) and (method in words or not words):
            turns = [[turn(side, case) for side in sides] for _ in range(REPEATS)]
            (before, work), (now, work_now) = map(min, zip(*turns, strict=True))
            ratio = statistics.median(ours[0] / theirs[0] for theirs, ours in turns)
            times = f"{1000 * before:9.1f}{1000 * now:9.1f}{ratio:7.2f}"
            print(f"{method:20}{kind:12}{n:12,}{times}  {work:g}, {work_now:g}", flush=True)
            yield ratio
    for side in sides:
        side.communicate()


def main(old, *words):
    both = [*ratios(old, words, []), *ratios(old, words, ["numba", "flint"])]
    return int(max(both) > SCATTER)


if __name__ == "__main__":
    sys.exit(serve(sys.argv[2:]) if sys.argv[1] == "--serve" else main(*sys.argv[1:]))
