"""RRR's flow limit, and the facets that attract it."""
# ruff: noqa: F401

from ...paper import peak_weight
from . import exercises as check
from .clustering import FIGURE_13, cluster_size, draw_clusters
from .codimension import (
    CODIMENSION,
    F1,
    FIGURE_11,
    LONG_CODIMENSION,
    codimension_line,
    codimension_power,
    draw_codimension,
    draw_magnitudes,
    weights,
)
from .flow_limit import (
    draw_flow_field,
    draw_pinning,
    draw_shrinking_steps,
    find_facet,
    flow,
    record,
)
from .two_signs import StickyWalls
