"""The maps that phase retrieval knows best, each as a step that `race` can take."""

from ...arguments import Vector
from ...projections import Projection


def hio_step(x: Vector, project_a: Projection, project_b: Projection, beta: float) -> Vector:
    p_a = project_a(x)
    return x + project_b((1 + beta) * p_a - x) - beta * p_a


def difference_step(x: Vector, project_a: Projection, project_b: Projection, beta: float) -> Vector:
    f_a = x + (1 - 1 / beta) * (project_a(x) - x)
    f_b = x + (1 + 1 / beta) * (project_b(x) - x)
    return x + beta * (project_a(f_b) - project_b(f_a))


def raar_step(x: Vector, project_a: Projection, project_b: Projection, beta: float) -> Vector:
    p_b = project_b(x)
    return beta * (x + project_a(2 * p_b - x) - p_b) + (1 - beta) * p_b


def admm_step(
    x: Vector, project_a: Projection, project_b: Projection, beta: float, state: dict
) -> Vector:
    z, u = state["z, u"] if state else (project_b(x), x - project_b(x))
    w = beta * project_a(z - u) + (1 - beta) * z
    z = project_b(w + u)
    state["z, u"] = z, (u := u + w - z)
    return z + u


def leaky_step(
    x: Vector, project_a: Projection, project_b: Projection, beta: float, leak: float
) -> Vector:
    p_b = project_b(x)
    return x + beta * (project_a(2 * p_b - x) - p_b) - leak * (x - p_b)
