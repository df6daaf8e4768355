"""The reach of `algebraic`: its CPU time on random instances, and how far the longest run strays.

    python tests/benchmarks/reach.py [SHAPE ...] [--instances 20] [--seed 0]

A shape is written 256 or 6x6x6. It fails unless every instance is solved within ten times the
median of its shape.
"""

import argparse
import os
import statistics
import sys

import numpy as np

import bitretrieval as br

SHAPES = "256", "6x6x6"
MOST_RATIO = 10


def timed(signs):
    """The CPU time, with that of any child process. A failure takes for ever."""
    problem, began = br.ExactProblem(br.autocorrelation(signs)), sum(os.times()[:4])
    result = br.solve(problem, "algebraic", time_limit=600, progress=False)
    return sum(os.times()[:4]) - began if result.status == "solved" else np.inf


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("shapes", nargs="*", default=SHAPES)
    parser.add_argument("--instances", type=int, default=20)
    parser.add_argument("--seed", type=int, default=0)
    options, ratios = parser.parse_args(), []
    os.environ |= {"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1"}  # For the children.
    timed(br.legendre(13))  # Imports FLINT.
    for name in options.shapes:
        shape, rng = tuple(map(int, name.split("x"))), np.random.default_rng(options.seed)
        times = [timed(br.random_signs(shape, seed=rng)) for _ in range(options.instances)]
        median = statistics.median(times)
        ratios.append(max(times) / median)
        print(
            f"{name:>8}: {np.isfinite(times).sum()} of {len(times)} solved; median {median:.2f} s, "
            f"longest {max(times):.2f} s, {ratios[-1]:.1f} times the median",
            flush=True,
        )
    return not all(ratio <= MOST_RATIO for ratio in ratios)


if __name__ == "__main__":
    sys.exit(main())
