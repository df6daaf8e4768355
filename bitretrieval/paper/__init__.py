"""Every algorithm of Veit Elser's "The complexity of bit retrieval".

A file is a section of the paper; begin with `problem.py`. Arrays go in
and come out, unchecked, and a search is a generator of its steps. The
folder needs only NumPy, and works wherever it is copied.

>>> SOLVERS["rrr"](autocorrelation(legendre(7)))
array([ 1, -1,  1, -1, -1,  1,  1])
"""
# ruff: noqa: F401, I001
# fmt: off

from collections.abc import Callable

from .problem import (
    Array, add_noise, autocorrelation, first_fit, fits, fits_power,
    legendre, power_from_lags, random_signs, spectrum, symmetric,
    torus_radii)
from .integers import is_prime, lll, lll_in_the_plane, prime_factors
from .noise import (
    bit_autocorrelation, ideal_bases, lattice_generator, norm,
    roots_modulo, signs_from_parities, solve_by_factoring,
    solve_by_lattice, solve_by_parity, squared_lengths)
from .hardness import (
    average_case, hardness_bound, hardness_index, typical_hardness)
from .sparsity import backtrack, claim, solve_by_backtracking, sparse
from .convex import (
    Ellipsoid, branch_and_bound, ellipsoids, guesses, linear_part,
    linear_system, point_in_facet, project_facet, project_filled_torus,
    separate, sign_solutions, solve_by_branch_and_bound,
    solve_by_guessing)
from .rrr import (
    alternating_path, alternating_step, project_signs, project_torus,
    rrr_path, rrr_step, solve_by_alternating, solve_by_rrr)
from .facets import cluster_size, flow, peak_weight

# Each takes all N lags, and returns signs that fit them, or None.
SOLVERS: dict[str, Callable[[Array], Array | None]] = {
    "parity": solve_by_parity,
    "lattice": solve_by_lattice,
    "algebraic": solve_by_factoring,
    "backtrack": solve_by_backtracking,
    "linear": solve_by_guessing,
    "branch-and-bound": solve_by_branch_and_bound,
    "alternating": solve_by_alternating,
    "rrr": solve_by_rrr,
}
