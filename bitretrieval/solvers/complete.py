"""The methods that can list every solution, and so prove that there is none."""

from types import ModuleType

from ..arguments import Integers
from ..problems import Problem, as_periodic
from . import algebraic, backtrack, exhaustive
from .requirements import unmet


def all_solutions(problem: Problem) -> list[Integers]:
    """Every solution of a problem, one sequence for each orbit of shifts, reversal and negation.

    The sequences are in canonical form (see `canonical`) and in dictionary order. An empty list
    proves that there is no solution. The quickest complete method does the work. Trying every
    sequence takes about a second at N = 32, and twice as long for each further sign, up to 40.
    Exact data can be far longer, where algebra or backtracking suits them.

    For distances there is one solution for each set of points, up to shifts and mirror images. For
    aperiodic lags there is one up to reversal and negation. Neither is in canonical form.

    Args:
        problem: Any of the problems.

    Raises:
        ValueError: No method can be sure of the list, or it has over a million orbits.
    """
    form = searched_form(problem)
    methods: list[ModuleType] = [exhaustive, backtrack]
    seconds = {m: m.estimated_seconds(form) for m in methods if not unmet(m.REQUIRES, form)}
    if not unmet(algebraic.REQUIRES, form):  # A list needs every orbit, not just enough.
        seconds[algebraic] = algebraic.estimated_seconds(as_periodic(form), share=1)
    for method in sorted(seconds, key=seconds.__getitem__):
        # For distances, backtracking often does far better than forecast, and it stops by itself.
        worth_a_try = method is exhaustive or (method is backtrack and form is not problem)
        if worth_a_try or seconds[method] < algebraic.LONGEST_LISTING:
            found = method.solutions(form)
            if found is not None:
                sorted_already = method is exhaustive and form is problem
                return found if sorted_already else problem.distinct(found)
    raise ValueError(
        f"the solutions of {problem!r} cannot all be listed: trying every sequence is limited to "
        f"N ≤ {exhaustive.MAX_LENGTH}, and no shortcut is sure to find them; use solve() for one"
    )


def searched_form(problem: Problem) -> Problem:
    """What a method is given: the periodic problem with the same solutions, if there is one."""
    return (problem.periodic or problem) if isinstance(problem, Problem) else as_periodic(problem)
