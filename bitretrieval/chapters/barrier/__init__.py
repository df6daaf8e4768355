"""Where the exponent comes from."""
# ruff: noqa: F401

from ..._barrier import barrier, quality_of_magnitudes, quality_of_signs
from ...forecast import WEIGHTS
from ...study.estimate import number
from . import exercises as check
from .accuracy import HELD_OUT, is_close, share_table
from .flat_spectra import FREE, HELD, RACE, race_table, times_best_rival
from .forecasts import (
    FIT,
    TEST,
    accuracy_table,
    baseline,
    draw_forecasts,
    explained,
    random_exact,
    with_baseline,
)
from .hill import draw_barrier, draw_coins, draw_predictions, exponent, prediction_table, spectrum
from .hints import draw_hint, draw_needs
from .longest import (
    ATTEMPTS,
    chance_of_no_class,
    decimation_class_size,
    draw_attempts,
    is_legendre_in_disguise,
    orbits_by_chance,
    rrr_steps_a_flip,
    signs_of,
    trend,
)
from .messages import hint, mean_on_torus, round_trip, variance
from .pull import FAMILIES, HADAMARD_LENGTHS, LENGTHS, SMOOTH_LENGTHS, draw_head_starts, draw_pull

# The names that the notebook of version 0.3.0 uses.
chance_of_no_clan, clan_size = chance_of_no_class, decimation_class_size
