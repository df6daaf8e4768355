"""Wrong answers made by one small change to a right one, and which of them are right after all."""

import ast
import copy
import inspect
import itertools

import numpy as np

import bitretrieval as br
from bitretrieval.instances import symmetric
from bitretrieval.projections import project_signs

_OPERATORS = {
    ast.Add: [ast.Sub],
    ast.Sub: [ast.Add],
    ast.Mult: [ast.Div, ast.Add],
    ast.Div: [ast.Mult, ast.FloorDiv],
    ast.FloorDiv: [ast.Mult, ast.Div],
    ast.Mod: [ast.FloorDiv],
    ast.Pow: [ast.Mult],
    ast.And: [ast.Or],
    ast.Or: [ast.And],
    ast.Lt: [ast.LtE, ast.Gt],
    ast.LtE: [ast.Lt, ast.GtE],
    ast.Gt: [ast.GtE, ast.Lt],
    ast.Eq: [ast.NotEq, ast.LtE, ast.GtE],
    ast.NotEq: [ast.Eq, ast.Gt],
    ast.In: [ast.NotIn],
}
_SWAPS = {"min": "max", "any": "all", "sum": "mean", "real": "imag", "cos": "sin", "fftn": "ifftn"}
_SWAPS |= {new: old for old, new in _SWAPS.items()}


_ODD, _RNG = range(3, 60, 2), np.random.default_rng(0)
_SIGNS = [br.random_signs(n, seed=n) for n in range(3, 40)]
_STEPS = [(_RNG.normal(size=9), np.tanh, project_signs, beta) for beta in (0.1, 0.7, 1.5)]
# A mutant that passes its check must match the solution on these further inputs.
_INPUTS = {
    "largest_dimension": [(n,) for n in range(1, 221)],
    "gaussian_answers": [(c,) for c in range(70)],
    "glue_halves": [*_RNG.integers(-20, 20, (2000, 2, 8))],
    "price_of_signs": [(0.02,), (0.2,), (0.45,)],
    "apparent_speed_up": [(12, 10), (3, 30), (30, 2)],
    "linear_equations": [(m * k, m) for m in range(1, 9) for k in range(1, 9)],
    "added_power": [(n, q) for n in range(2, 20) for q in range(n)],
    "count_real": [(shape,) for shape in itertools.product(range(1, 5), repeat=3)],
    "share_above": [(0.45,), (0.6,), (0.65,)],
    "weak_powers": [(n,) for n in range(101, 2000, 50)],
    "parity_of_count": [
        ((1 - symmetric(n, n)) // 2, k) for n in range(2, 30) for k in range(n // 2)
    ],
    "twos_in_root": [(n,) for n in _ODD],
    "legendre_norm": [(n,) for n in _ODD if n % 4 == 3],
    "places_that_differ": [(len(s), a) for s in _SIGNS for a in br.autocorrelation(s)],
    "fitting_flips": [(n,) for n in _ODD],
    "relaxed_step": _STEPS,
    "ring_exists": [(15, 7), (21, 5), (7, 4), (16, 10)],
    "sure_gaps": [(br.add_noise(br.autocorrelation(s)), (s < 0).sum()) for s in _SIGNS],
    "coinciding_pairs": [*itertools.product(range(20), (1, 7, 5000))],
    "autocorrelate": [(s,) for s in _SIGNS],
    "nearest_signs": [(_RNG.normal(size=99),)],  # At 0, either sign is right.
    "take_step": _STEPS,
}
# These exercises ask for estimates.
_TOLERANCES = {"price_of_signs": 0.01, "apparent_speed_up": 0.02, "share_above": 0.02}
_TOLERANCES |= {"weak_powers": 0.03}
# The changes that give another answer, which is right as well.
ALSO_RIGHT = {
    "moved_frequency": {"m * q % n → m * q"},  # A frequency counts modulo N.
    "telling_bits": {"it + 1"},  # Only the strong LLL succeeds at 2 bits, and also at 3.
    "draws_needed": {"it + 1", "it - 1"},  # An estimate, of about half a million.
    "coinciding_pairs": {"it + 1", "it - 1"},  # "About" 316.
}


def agree(exercise, mutant, solution):
    """Whether the change to a function makes no difference that the exercise cares for."""

    def same(one, other):
        if one is None or other is None or np.shape(one) != np.shape(other):
            return one is other
        return np.allclose(
            np.array(one, float), np.array(other, float), _TOLERANCES.get(exercise, 1e-9)
        )

    inputs = _INPUTS.get(exercise) if callable(solution) else None
    return bool(inputs) and all(same(mutant(*each), solution(*each)) for each in inputs)


def changed_functions(function, source):
    """Pairs of a change, such as "n - 1 → n + 1", and the function of `source` with that change."""
    (tree,) = (
        node
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.FunctionDef | ast.Lambda)
        and node.lineno == function.__code__.co_firstlineno
    )
    outer = function.__globals__ | inspect.getclosurevars(function).nonlocals
    for place, node in enumerate(ast.walk(tree)):
        for new in _replacements(node):
            old = list(ast.walk(mutant := copy.deepcopy(tree)))[place]
            old.__class__, old.__dict__ = type(new), vars(new)
            target = "mutant = " if isinstance(tree, ast.Lambda) else ""
            exec(target + ast.unparse(mutant), names := dict(outer))
            yield (
                f"{ast.unparse(node)} → {ast.unparse(new)}",
                names[getattr(tree, "name", "mutant")],
            )


def changed_values(value):
    """The same for a number or an array: a large entry is changed, or one is lost or doubled."""
    value = np.array(value)
    for flat in np.argsort(-abs(value), axis=None, kind="stable")[:6]:
        place = tuple(map(int, np.unravel_index(flat, value.shape)))
        x = value[place]
        for change, new in {"+ 1": x + 1, "- 1": x - 1, "* 2": 2 * x, "* -1": -x}.items():
            if new != x:
                (mutant := value.copy())[place] = new
                yield f"{list(place) or 'it'} {change}", mutant
    if value.ndim:
        yield "drop one", value[1:]
        yield "repeat one", np.concatenate([value[1:], value[-1:]])


def _replacements(node):
    def but(**parts):
        return type(node)(**dict(ast.iter_fields(node)) | parts)

    match node:
        case ast.BinOp(left, operator, right):
            yield from (but(op=other()) for other in _OPERATORS.get(type(operator), ()))
            yield from (left, right)
        case ast.BoolOp(operator, values):
            yield from (but(op=other()) for other in _OPERATORS[type(operator)])
            yield from values
        case ast.Compare(ops=[operator]):
            yield from (but(ops=[other()]) for other in _OPERATORS.get(type(operator), ()))
        case ast.UnaryOp(operand=inner) | ast.Call(args=[inner], keywords=[]):
            yield inner.value if isinstance(inner, ast.Starred) else inner
        case ast.IfExp(body=first, orelse=second):
            yield from (first, second)
        case ast.Constant(int(value) | float(value)):
            yield from (ast.Constant(value + 1), ast.Constant(value - 1))
        case ast.Attribute(attr=name) if name in _SWAPS:
            yield but(attr=_SWAPS[name])
