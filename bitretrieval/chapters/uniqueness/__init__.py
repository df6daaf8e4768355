"""Are solutions unique?"""
# ruff: noqa: F401

from ...study.estimate import number
from ...study.runs import orbit_name
from ..rrr.growth import FIGURE_15
from . import exercises as check
from .answers import aligned, draw_answers
from .recapture import (
    RECAPTURE,
    advantage,
    decimation_class,
    draw_catching,
    draw_counts,
    draw_one_given_orbit,
    line,
    per_orbit,
    population,
    scatter,
)
from .rivals import (
    CENSUS,
    LONGEST_ENUMERATED,
    RIVALS,
    RUNS,
    ambiguous_share,
    draw_census,
    draw_price_of_noise,
    draw_rivals,
    noise_penalty,
    onset,
    share_with_rival,
)

clan = decimation_class  # Its name in released notebooks.
