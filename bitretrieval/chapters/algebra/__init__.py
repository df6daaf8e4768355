"""Exact data fall to algebra."""
# ruff: noqa: F401

from ...solvers.ideals.equation import Equation
from ...solvers.ideals.gentry_szydlo import _shrink as shrink
from ...solvers.ideals.gluing import glue
from ...solvers.ideals.orbits import Orbit, census, split
from ...solvers.ideals.phases import ENOUGH
from ...study.estimate import number
from ..beyond.ideal_generator import GENERATOR, draw_both_ways, runs, slowdown
from ..noise.notice import needs_flint
from . import exercises as check
from .by_hand import draw_six_bits
from .on_a_line import point_sets
from .picture import (
    FATES,
    FISH,
    PICTURE,
    answers_by_orbit,
    draw_noise,
    draw_orbits,
    draw_return,
    glued_bits,
)
from .reach import (
    INSTANCES,
    MOST_ITERATIONS,
    MOST_STEPS,
    REACH,
    dimension_needed,
    draw_reach,
    typical_seconds,
)
