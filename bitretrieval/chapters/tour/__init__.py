"""The tour: the whole story, in pictures."""
# ruff: noqa: F401

from ...study.estimate import number
from ..crystals.pictures import DUCK, draw_hidden
from ..rrr.growth import FIGURE_14, FIGURE_15, average_case_fit
from .molecule import draw_crystal, draw_waves
from .own_picture import CAT, GIVE_UP, OwnPicture, pixel_places
from .searches import draw_noisy_duck, draw_taking_turns, draw_tally, escape
from .wall import draw_wall
