"""The teaching page's plans add up. Its links are checked with those of every page."""

import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGE = (ROOT / "book/teaching.md").read_text("utf-8")


@pytest.mark.parametrize("number", [1, 2])
def test_a_class_lasts_ninety_minutes(number):
    plan = PAGE.split(f"## Class {number}")[1].split("\n## ")[0]
    assert sum(map(int, re.findall(r"^\| (\d+) \|", plan, re.M))) == 90


def test_the_module_sets_exactly_the_homework_that_exists():
    named = {name for names in re.findall("`--chapters ([^`]+)`", PAGE) for name in names.split()}
    assert named == {path.parent.name for path in ROOT.glob("bitretrieval/chapters/*/homework.py")}
