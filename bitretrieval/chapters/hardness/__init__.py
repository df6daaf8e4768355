"""The hardness index."""
# ruff: noqa: F401

from ...instances import average_case, with_hardness
from ...paper import hardness_bound as upper_bound
from ...paper import typical_hardness
from ...study.estimate import number
from . import exercises as check
from .bounds import BOUNDS, draw_bounds, draw_spectra
from .distribution import (
    DISTRIBUTION,
    PRIME_LENGTHS,
    draw_concentration,
    draw_distribution,
    log_spread,
    sample_hardness,
)
from .own_instance import OwnInstance
from .rrr_cost import (
    FIGURE_2,
    H3,
    cost_by_hardness,
    draw_cost_against_hardness,
    draw_run_at,
)
from .torus import draw_torus
