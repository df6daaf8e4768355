"""What a check does with answers that misbehave."""

import itertools
import sys
from collections.abc import Callable

import numpy as np
import pytest

from bitretrieval.page import output
from bitretrieval.page.exercises import (
    as_integer,
    as_signs,
    exercise,
    expect,
    require,
    trials,
    worked_solution,
)


@exercise
def double(function: Callable) -> str:
    for rng in trials():
        x = rng.normal(size=3)
        expect(function(x), 2 * x, nearly={"Mind the sign.": -2 * x}, wrong={"A square.": x * x})
    return "It doubles."


@exercise
def balanced(signs: object, length: object) -> str:
    require(as_signs(signs, as_integer(length)).sum() == 0, "They do not cancel.")
    return "They cancel."


def in_place(x):
    x *= 2
    return x


def faulty(x):
    return np.reshape(x, 7)


@pytest.mark.parametrize(
    ("function", "verdict", "words"),
    [
        (in_place, "right", "It doubles."),
        (lambda x: list(x + x + 0j), "right", "It doubles."),
        (lambda x: -2 * x, "nearly", "Mind the sign. Your `f(["),
        (np.square, "wrong", "A square."),
        (lambda x: 2 * x[:2], "wrong", "length 3, and yours is a list of length 2"),
        (lambda x: 2 * x[:, None], "wrong", "shape 3×1"),
        (lambda x: x / 0, "wrong", "finite"),
        (lambda x: "two", "wrong", "should be a number"),
        (lambda x: [1, [2]], "wrong", "should be a number"),
        (lambda x: None, "wrong", "`return` missing"),
        (faulty, "wrong", f"in line {faulty.__code__.co_firstlineno + 1}."),
        (lambda x: x[0.5], "wrong", "IndexError"),
        (lambda x: dict(enumerate(2 * x)), "wrong", "`.values()`"),
        (lambda x: itertools.count(), "wrong", "on and on"),
        (lambda: 1, "wrong", "TypeError"),
        (lambda x: sys.exit(), "wrong", "SystemExit"),
        (2, "wrong", "the function itself"),
        (..., "untried", "`...`"),
        (lambda x: [1, ..., 3], "untried", "`...`"),
        (lambda x: x * ..., "untried", "`...`"),
    ],
)
def test_replies_to_functions(function, verdict, words):
    reply = double.judge(function)
    assert reply.verdict == verdict
    assert words in reply.message


@pytest.mark.parametrize(
    ("answers", "words"),
    [
        (((1.0, -1.0), np.float32(2)), "Right"),
        (([1, 0], 2), "not 0 or 1"),
        (([1, -1], 2.5), "whole number"),
        (([1, -1], len), "yours is a function"),
        (([1, -1],), "`balanced(signs, length)`"),
        (([1, -1], ...), "Not yet tried"),
    ],
)
def test_replies_to_values(answers, words):
    assert words in str(balanced.judge(*answers))


def test_an_interrupt_gets_through():
    def interrupted(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        double(interrupted)


def test_a_readers_text_stays_text_and_a_solution_marks_nothing_as_done(monkeypatch):
    shown = []
    monkeypatch.setattr(output, "display", lambda formats: shown.append(formats["text/html"]))
    worked_solution(lambda: double(in_place))
    with pytest.raises(AssertionError, match="refuses the book's solution"):
        worked_solution(lambda: double(np.square))
    assert 'data-exercise="" data-verdict="note"' in shown.pop()
    double(lambda x: "<img src=x>")
    assert 'data-exercise="double" data-verdict="wrong"' in shown[0]
    assert "&lt;img" in shown[0]
    assert "<img" not in shown[0]
