"""Relaxed-reflect-reflect."""
# ruff: noqa: F401

from ...study.estimate import number
from ...study.runs import orbit_name
from ..convex.tree_width import FIGURE_5, FIGURE_6, extrapolate, peaks
from . import exercises as check
from .bench import Bench
from .by_eye import STALLED, draw_paths, draw_tiny_run
from .growth import (
    FIGURE_14,
    FIGURE_15,
    SHORTEST_FITTED,
    average_case_fit,
    common_exponent,
    draw_average_case,
    draw_hadamard,
    hadamard_fit,
    noisy_advantage,
)
from .near_corner import draw_near_miss, draw_one_step, draw_projections
from .other_instances import (
    COST_OF_NOISE,
    STEP_SIZES,
    draw_cost_of_noise,
    draw_flow_times,
    noise_fit,
)
from .run_times import (
    FIGURE_8,
    FIGURE_10,
    draw_run_times,
    draw_step_sizes,
    mean_run_time,
    medians_by_beta,
)
from .stability import CYCLES, STALLS, draw_attraction, draw_stalling
from .whole_run import MOST_STEPS, draw_whole_run
