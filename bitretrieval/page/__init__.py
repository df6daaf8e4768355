"""What any notebook puts on a page. Nothing here knows a chapter."""

from .controls import Clock, Drag, Seed, Signs, Slider, Steps, Switch
from .explorer import explore
from .output import fold, listing, say, show

__all__ = [
    "Clock",
    "Drag",
    "Seed",
    "Signs",
    "Slider",
    "Steps",
    "Switch",
    "explore",
    "fold",
    "listing",
    "say",
    "show",
]
