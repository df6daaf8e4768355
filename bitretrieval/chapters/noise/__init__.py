"""Symmetry and noise: three fast algorithms, and what noise does to them."""
# ruff: noqa: F401

from ...instances import symmetric
from ...paper import lll_in_the_plane, norm
from ...sequences import bit_autocorrelation
from ...solvers.ideals.primes import factor
from ...solvers.lattice import generator_matrix, plain_generator, reduce_at
from ...solvers.lll import lll
from ...solvers.parity import signs_from_parities
from ...study import statistics
from ...study.estimate import number
from . import exercises as check
from .lattice_bits import (
    FIGURE_1,
    FIT_FROM,
    LEGENDRE_LENGTHS,
    PAPER_LONGEST,
    PAPER_MOST_BITS,
    draw_bits_needed,
    draw_noise_window,
    draw_reduced_basis,
    least_bits,
    solves_noisy,
    solving_rows,
    windows,
)
from .norms import (
    NORMS,
    draw_ideal_choices,
    draw_norms,
    factorisation,
    lengths_by_choice,
    magnitude_product,
)
from .notice import needs_flint
from .parities import PARITY, draw_parity_step, draw_sign_strips, parity_guess
from .plane import draw_plane_lll
from .stripes import Stripes
