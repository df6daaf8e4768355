"""The share of random instances that `paper.solve_by_factoring` solves, and its CPU time.

Run with `python tests/benchmarks/factoring.py [INSTANCES]`. The exit status is 1 if it solves
fewer than nine in ten at any prime length from 23 to 41.
"""

import sys
import time

from bitretrieval import paper


def share_solved(n, count):
    lags = [paper.autocorrelation(paper.random_signs(n, seed=seed)) for seed in range(count)]
    began = time.process_time()
    solved = sum(paper.solve_by_factoring(a) is not None for a in lags)
    print(f"N = {n}: {solved} of {count}, {(time.process_time() - began) / count:.2f} s each")
    return solved / count


if __name__ == "__main__":
    count = int(sys.argv[1]) if sys.argv[1:] else 50
    sys.exit(min(share_solved(n, count) for n in (23, 29, 31, 37, 41)) < 0.9)
