"""Race a step of your own against RRR, with both tuned."""

from .protocol import race
from .result import Race

__all__ = ["Race", "race"]
