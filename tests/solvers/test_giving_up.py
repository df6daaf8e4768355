"""What a search that gives up says, and that no method passes over its deadline."""

import re

import numpy as np
import pytest

import bitretrieval as br
from bitretrieval import instances
from bitretrieval._running import Run
from bitretrieval.engine import program
from bitretrieval.solvers import alternating


def exact(signs):
    return br.ExactProblem(br.autocorrelation(signs))


def quoted(problem):
    """The number of iterations that the message forecasts, if it has one."""
    message = br.solve(problem, "alternating", time_limit=1e-9).message
    found = re.search(r"(\d)×10\^(\d+)", message)
    return found and int(found[1]) * 10 ** int(found[2])


@pytest.mark.parametrize("seed", range(4))
def test_the_message_has_the_forecast_only_while_eta_is_small(seed):
    signs = instances.average_case(79, seed, pool=11)
    for eta in 1e-7, 0.01, 0.1:
        problem = instances.fixed_precision_problem(signs, eta, seed)
        assert quoted(problem) == pytest.approx(br.expected_iterations(problem), rel=1 / 3)
    for eta in 0.2, 2:
        assert quoted(instances.fixed_precision_problem(signs, eta, seed)) is None


@pytest.mark.parametrize(
    "problem",
    [
        exact(br.random_signs(5000, seed=0)),
        exact(br.random_signs(151, seed=0)),
        exact(np.tile(br.legendre(11), 6)),
        exact(br.legendre(59)),
        instances.noisy_problem(br.random_signs(5000, seed=0), 0),
        instances.noisy_problem(instances.sparse(128, 2, seed=0), 0),
        exact(instances.sparse(1000, 4, seed=0)),
        exact(instances.sparse(5000, 2, seed=0)),
    ],
    ids=repr,
)
def test_there_is_no_number_where_the_forecast_does_not_hold(problem):
    assert quoted(problem) is None


class Glances(Run):
    """A deadline that comes at a given look at the clock."""

    def __init__(self, count):
        super().__init__()
        self.left = count

    @property
    def expired(self):
        self.left -= 1
        return self.left < 0


def test_a_descent_stops_at_the_deadline():
    assert alternating.search(exact(br.random_signs(5000, seed=0)), Glances(1)).work == 1


def test_the_engines_set_up_stops_at_the_deadline_and_keeps_no_half_program(monkeypatch):
    monkeypatch.setattr(program, "_programs", {})
    assert not program.prepare((1009,), Glances(3))
    assert not program._programs
    assert program.prepare((1009,), Run())
    assert list(program._programs) == [(1009,)]


@pytest.mark.parametrize("method", ["alternating", "rrr", "tabu"])
def test_no_method_starts_at_the_sequence_that_its_seed_would_plant(method):
    problem = br.ExactProblem(br.autocorrelation(br.random_signs(200, seed=7)))
    assert br.solve(problem, method, seed=7, max_iterations=20).status == "gave_up"
