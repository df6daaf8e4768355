"""The instance file that `bitretrieval generate` writes: JSON that states its own kind."""

import json
from dataclasses import replace
from typing import Any

from ..arguments import as_count, as_number, as_shape
from ..problems import PeriodicProblem
from ..shapes import shape_text
from .cells import as_float
from .options import ReadOptions

# The second adds `shape`. Only arrays use it, so that older releases still read every sequence.
FORMATS = SEQUENCE_FORMAT, ARRAY_FORMAT = "bitretrieval-instance/1", "bitretrieval-instance/2"
KINDS = EXACT, NOISY, FIXED_PRECISION = "exact", "noisy", "fixed-precision"


def instance_text(problem: PeriodicProblem, **notes: Any) -> str:
    """One key a line. Floats keep every digit, so the problem reads back exactly."""
    fields: dict[str, Any] = {"format": SEQUENCE_FORMAT, "kind": problem.kind, "n": problem.length}
    if len(problem.shape) > 1:
        fields |= {"format": ARRAY_FORMAT, "shape": problem.shape}
    if problem.power_error:
        fields |= {"eta": problem.power_error, "power": problem.power.tolist()}
    else:
        fields["autocorrelation"] = problem.lags.tolist()
    lines = [f" {json.dumps(key)}: {json.dumps(value)}" for key, value in (fields | notes).items()]
    return "{\n" + ",\n".join(lines) + "\n}\n"


def stated_options(document: dict[str, Any], given: ReadOptions) -> ReadOptions:
    """The options that the file states. The caller's may repeat, but not contradict."""
    version, kind, stated = str(document.get("format")), str(document.get("kind")), {}
    if version.startswith("bitretrieval") and version not in FORMATS:
        known = " and ".join(map(repr, FORMATS))
        raise ValueError(f"the file has the format {version!r:.50}; this version reads {known}")
    if version in FORMATS and kind not in KINDS:
        raise ValueError(f"the kind must be one of {', '.join(KINDS)}, not {kind!r:.40}")

    def settle(statement: str, **options: Any) -> None:
        for name, value in options.items():
            if getattr(given, name) not in (None, False, value):
                raise ValueError(f"the file {statement}; leave out --{name}")
        stated.update(options)

    if isinstance(sides := document.get("shape"), list) and given.periodic:
        shape = as_shape(sides)
        # Outside an instance file, a shape with one long side is only that of a row or a column.
        if shape[1:] and (version == ARRAY_FORMAT or not (given.length or sorted(shape)[-2] == 1)):
            settle(f"states the shape {shape_text(shape)}", length=None, shape=shape)
    elif version == ARRAY_FORMAT and given.periodic:
        raise ValueError("the file must state its shape, as a list of sides")
    elif version == SEQUENCE_FORMAT:
        settle("holds a sequence", shape=None)
    if given.distances and document.get("circle") is not None:
        circle = as_count(document["circle"], "the file's circle")
        settle(f"states a circle of {circle}", circle=circle)
    if (eta := document.get("eta")) is not None:
        eta = as_number(as_float(eta) or eta if isinstance(eta, str) else eta, "the file's eta")
    if kind in KINDS and (kind == FIXED_PRECISION) != bool(eta):
        raise ValueError("a file must state eta if its kind is fixed-precision, and only then")
    if eta or kind in KINDS:
        says = "says that its data are " + (f"{FIXED_PRECISION} with {eta = }" if eta else kind)
        settle(says, noisy=kind == NOISY, eta=eta, aperiodic=False, distances=False)
        settle(says, bits=given.bits and kind not in KINDS)
    return replace(given, **stated)
