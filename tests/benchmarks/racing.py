"""The CPU time of a step in plain NumPy inside `race`, against the engine's, on one core.

Both make the same runs, with their tests. Where the runs are cut off early, a batch stays full.
In a whole race of short runs, the last few walkers pay for NumPy's calls alone.
"""

import time

import numpy as np

import bitretrieval as br
from bitretrieval.instances import average_case, noisy_problem
from bitretrieval.racing import race

TARGET = 10  # With a full batch.


def step(x, project_a, project_b, beta):
    p_b = project_b(x)
    return x + beta * (project_a(2 * p_b - x) - p_b)


def ours(problems, cap):
    beta = {"beta": [0.3]}
    options = {"baseline": beta, "max_iterations": cap, "workers": 1, "progress": False}
    rows = race(step, beta, problems=problems, **options).rows.query("stage == 'race'")
    return rows.seconds.sum() / rows.projections.sum()


def engine(problems, cap):
    deciding, began = [each for k, each in enumerate(problems) if k % 3], time.process_time()
    runs = br.rrr_trials(deciding, 20, max_iterations=cap or 10_000, workers=1, progress=False)
    return (time.process_time() - began) / runs.iterations.sum()


def exact(n):
    return [br.ExactProblem(br.autocorrelation(average_case(n, k, pool=101))) for k in range(15)]


CASES = {
    "N = 43, Hadamard, full batch": ([br.ExactProblem([43] + [-1] * 42)] * 15, 2000),
    "N = 101, average case, full batch": (exact(101), 1000),
    "N = 101, noisy, full batch": ([noisy_problem(average_case(101, 0, 101), 0)] * 15, 1000),
    "N = 43, average case, a whole race": (exact(43), None),
}
print(f"{'':36}race, µs  engine, µs  ratio")
for name, case in CASES.items():
    mine, theirs = 1e6 * np.min([[ours(*case), engine(*case)] for _ in range(3)], axis=0)
    print(f"{name:36}{mine:8.2f}{theirs:12.2f}{mine / theirs:7.1f}")
print(f"The target is a ratio of {TARGET} at most.")
