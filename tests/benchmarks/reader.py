"""What reading and refusing the largest files costs: `python tests/benchmarks/reader.py`.

Each figure is CPU time, beside a baseline from the same run.
"""

import contextlib
import io
import time

import numpy as np

import bitretrieval as br


def cpu_seconds(call, repeats):
    def once():
        before = time.process_time()
        call()
        return time.process_time() - before

    return min(once() for _ in range(repeats))


def compare(title, ours, baseline_title, baseline, repeats=3):
    spent, base = cpu_seconds(ours, repeats), cpu_seconds(baseline, repeats)
    print(f"{title:24} {spent:5.2f} s, {spent / base:4.1f} × {baseline_title} ({base:.2f} s)")


def refuse(data):
    with contextlib.suppress(ValueError):
        raise AssertionError(br.read_problem(io.BytesIO(data)))


if __name__ == "__main__":
    lags = br.autocorrelation(br.random_signs(10**6, seed=0))
    column = "\n".join(map(str, lags.tolist())).encode()
    table = b"lag,acf\n" + "\n".join(f"{k},{x}" for k, x in enumerate(lags.tolist())).encode()
    for title, call in {
        "read N = 1,000,000": lambda: br.read_problem(io.BytesIO(column)),
        "read them as lag,acf": lambda: br.read_problem(io.BytesIO(table)),
        "refuse, trying each hint": lambda: refuse(column.partition(b"\n")[2]),
        "refuse N = 2,000,000": lambda: refuse(column + b"\n" + column),
    }.items():
        compare(
            title, call, "numpy.loadtxt of 1,000,000", lambda: np.loadtxt(io.BytesIO(column)), 1
        )
