"""Can RRR be beaten?"""
# ruff: noqa: F401

from ...engine.portable import tabu
from ...projections import Softness
from ...solvers import multiplier
from ...solvers.rrr import SOFT, SOFT_BETA
from ...study.estimate import number
from . import exercises as check
from .close_ups import draw_orbits, draw_softness, draw_tabu_step, tabu_walk
from .families import AVERAGE, FAMILIES, HADAMARD, NOISY, NOISY_HADAMARD
from .field_race import FIELD, draw_field_race, stored_race
from .field_steps import admm_step, difference_step, hio_step, leaky_step, raar_step
from .four_methods import (
    COMPARISON,
    SHORTEST_FITTED,
    draw_all_methods,
    exponent_table,
    flips_an_iteration,
    times_rrr,
)
from .handed_settings import HALF, HANDED, PLAIN, advantage
from .ideal_generator import GENERATOR, draw_both_ways, runs, slowdown
from .rrr_variants import IMPROVEMENTS, gain
from .tabu_tenure import draw_tabu_run
from .tuned_race import TUNED, chosen, draw_settings, draw_tuned_race, speed
