"""Read a problem from a file as people have it.

Each number is data, or is set aside for a stated reason. A parser offers every layout that the file
allows, and `reading.py` chooses among them.
"""

import re
import warnings
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import as_count, as_flag, as_number, as_shape, as_vector
from ..problems import Problem
from ..shapes import Shape
from . import binary, instance, json_tables, table, text
from .options import ReadOptions
from .reading import Reading, choose
from .source import MAX_LENGTH, Source, decode, plain_text, read_bytes
from .table import Layout, Table

_CHECKS: dict[str, Any] = {"eta": as_number, "length": as_count, "circle": as_count}
_INTERVAL_VECTOR = re.compile(r"[<⟨〈](\s*\d[\d\s,]{0,9999})[>⟩〉]")


def read_problem(
    source: Source | ArrayLike,
    *,
    noisy: bool = False,
    eta: float | None = None,
    length: int | None = None,
    aperiodic: bool = False,
    distances: bool = False,
    circle: int | None = None,
    shape: Shape | None = None,
    bits: bool = False,
) -> Problem:
    """Read a problem from text, CSV, JSON, .xlsx or .npy. The content decides, not the name.

    An autocorrelation may have all N lags, or lags 0 to N/2. A file from `bitretrieval generate`
    states its own kind, and needs neither `noisy` nor `eta`.

    Args:
        source: A path or an open file, of at most 64 MiB and with N at most 1,000,000. For text
            in a string, pass `io.StringIO(text)`. With `bits`, an array will do.
        noisy: The data are an autocorrelation that is off by ±2 at every lag but 0.
        eta: The data are a power spectrum, known to within this precision.
        length: The length N. With it, a power spectrum may have only frequencies 0 to N/2.
        aperiodic: The data are an aperiodic autocorrelation.
        distances: The data are the distances between points, each pair once.
        circle: With `distances`, the points lie on a circle of this length, and not on a line.
        shape: The sides of an array, such as (8, 9), whose values the file lists row by row. A
            grid or a nested list shows its own shape, and needs this only where there is doubt.
        bits: The data are those of a 0/1 sequence or mask, which ``problem.bits(result.signs)``
            then returns. It goes with `eta` and `aperiodic` too.

    Returns:
        An `ExactProblem`, or the kind of problem that the keywords choose.

    Raises:
        ValueError: The file holds no valid problem, or its text gives two different ones.
        OSError: The file cannot be opened.

    Warns:
        UserWarning: The numbers are also valid as something else, such as half a spectrum.
    """
    kind = {"noisy": noisy, "aperiodic": aperiodic, "distances": distances, "bits": bits}
    reading = read(source, eta=eta, length=length, circle=circle, shape=shape, **kind)
    if reading.remarks:
        how = f"Read as {reading.description} ({reading.account})."
        warnings.warn(" ".join([how, *reading.remarks]), stacklevel=2)
    return reading.problem


@np.errstate(all="ignore")  # Absurd values end in a refusal, which says enough.
def read(source: Any, shape: Shape | None = None, **given: Any) -> Reading:
    """The problem, with how it was read and how else it could be. See `ReadOptions`."""
    given = {k: x for k, x in given.items() if x is not None or k not in _CHECKS}
    options = ReadOptions(**{k: _CHECKS.get(k, as_flag)(x, k) for k, x in given.items()})
    if sides := shape is not None and as_shape(shape):
        options = replace(options, shape=sides) if sides[1:] else replace(options, length=sides[0])
    if (options.length or 0) > MAX_LENGTH:
        raise ValueError(f"N can be at most {MAX_LENGTH:,}, not {options.length:,}")
    if options.bits and isinstance(source, list | tuple | np.ndarray):
        array = as_vector(source, "the data", arrays=True)
        if array.ndim > 1 and options.periodic and not (options.length or options.shape):
            options = replace(options, shape=array.shape)
        return choose([Layout(array, Counter())], options)
    data = read_bytes(source)
    if data.startswith(binary.NPY_START):
        array = np.atleast_1d(binary.npy_array(data).squeeze())
        return choose(table.layouts(Table(array, Counter()), options), options)
    if data.startswith(binary.ZIP_START):
        rows, elsewhere = binary.sheet_rows(data)
        reading = _from_text(plain_text(binary.as_csv(rows)), options)
        return reading._replace(aside=reading.aside + elsewhere)
    try:
        return _from_text(plain_text(decode(data)[0]), options)
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None


def _from_text(content: str, options: ReadOptions) -> Reading:
    if vector := _INTERVAL_VECTOR.fullmatch(content.strip()):
        layout = _interval_vector(vector[1], options)
        # The file holds only the counts. Their places say which distances they count.
        return choose([layout], options, settled=True)._replace(used=layout.values.size)
    if re.fullmatch(r"[01]{3,}|[-+]{3,}", content.strip()) and not options.distances:
        raise ValueError("this looks like a sequence itself; give its periodic autocorrelation")
    if (document := json_tables.parse(content)) is None:
        return choose(text.layouts(content, options), options)
    fields = document if isinstance(document, dict) else {}
    options = instance.stated_options(fields, options)
    layouts = list(json_tables.layouts(document, content, options))
    n: Any = None if options.distances else fields.get("n", fields.get("N"))
    x = layouts[0].values if layouts else np.zeros(0)
    is_half = x.ndim == 1 and n in (x.size, 2 * x.size - 2, 2 * x.size - 1)
    if is_half and options.periodic and not (options.length or options.shape):
        options = replace(options, length=int(n) if options.eta or options.bits else None)
    settled = fields.get("kind") in instance.KINDS or fields.get("eta") is not None
    reading = choose(layouts, options, settled)
    if isinstance(n, float) and not options.bits and n != (found := reading.problem.length):
        raise ValueError(f"the file states N = {n:g}, but its data have N = {found}")
    is_instance = fields.get("format") in instance.FORMATS
    return reading._replace(remarks=(), rivals=()) if is_instance else reading


def _interval_vector(content: str, options: ReadOptions) -> Layout:
    """Musicians count the distances 1 to N/2 in angle brackets, often as a run of digits."""
    cells = re.findall(r"\d+", content)
    counts = np.array(list(cells[0]) if len(cells) == 1 else cells, float)
    if (options.circle or 0) // 2 != len(counts):
        n = 2 * len(counts)
        raise ValueError(
            f"angle brackets mark an interval vector, and this one counts distances on a circle of "
            f"{n} or {n + 1}; give --distances --circle {n} (in Python, distances=True, circle={n})"
        )
    return Layout(np.arange(1.0, len(counts) + 1), Counter(), counts=counts)
