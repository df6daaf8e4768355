"""Convex relaxation, and branch and bound."""
# ruff: noqa: F401

from ...instances import average_case, hadamard
from ...sequences import spectrum
from ...solvers.branch_and_bound import walk
from ...solvers.linear import Split, guess_and_solve
from ...solvers.relaxation import Relaxation
from ...study.estimate import number
from . import exercises as check
from .by_hand import PruneByHand
from .ellipsoid import decide_facet
from .guessing import GUESS_AND_SOLVE, draw_after_the_guess, draw_guess, draw_linear_lags
from .pruning import draw_growing_tree, draw_one_facet, draw_whole_tree, until_solved
from .separation import draw_ellipsoids, draw_separating_hyperplane
from .tree_width import (
    C2,
    C3,
    FIGURE_5,
    FIGURE_6,
    Tree,
    draw_figure_5,
    draw_figure_6,
    draw_figure_7,
    extrapolate,
    peaks,
)
from .width import estimate_width, grow
