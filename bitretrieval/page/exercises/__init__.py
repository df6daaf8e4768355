"""Exercises that answer back. book/reference/authoring.md shows a whole one."""

from .checking import Exercise, exercise, worked_solution
from .judging import as_integer, as_number, as_numbers, as_signs, expect, require, trials
from .reply import Nearly, Wrong

__all__ = [
    "Exercise",
    "Nearly",
    "Wrong",
    "as_integer",
    "as_number",
    "as_numbers",
    "as_signs",
    "exercise",
    "expect",
    "require",
    "trials",
    "worked_solution",
]
