"""Read a problem from a file as people have it: parse, validate, then diagnose.

Each number is data, or is set aside for a stated reason. A parser offers every layout that the file
allows, `patterns` every valid form of a layout, and `reading` chooses among them. Only then does
`advice` say what else the numbers could be.
"""

import re
import warnings
from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..arguments import Vector, as_count, as_flag, as_number, as_shape, as_vector
from ..problems import Problem
from ..shapes import Shape
from . import arrays, instance, json_tables, table, text, workbook
from .options import UNITARY, ReadOptions, Scale
from .reading import Reading, choose
from .source import MAX_LENGTH, ZIP_START, Source, decode, plain_text, read_bytes
from .table import Layout, Table

_CHECKS: dict[str, Any] = {"eta": as_number, "length": as_count, "circle": as_count}
_CHECKS |= {"scale": lambda x, name: x if x == UNITARY else as_number(x, name)}
_CHECKS |= dict.fromkeys(["magnitudes", "centred"], as_flag)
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
    magnitudes: bool | None = None,
    scale: Scale | None = None,
    centred: bool | None = None,
    array: str | None = None,
) -> Problem:
    """Read a problem from text, CSV, JSON, .xlsx, .npy, .npz, .mat, or a grey PNG or TIFF.

    An autocorrelation may have all N lags, or lags 0 to N/2. A file from `bitretrieval generate`
    states its own kind, and needs neither `noisy` nor `eta`.

    Args:
        source: A path, an open file or an array, of at most 64 MiB and with N at most 1,000,000.
            For text in a string, pass `io.StringIO(text)`.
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
        magnitudes: Whether a spectrum holds ``abs(fft(x))``, or (False) its square.
        scale: The factor by which a spectrum exceeds that, or "unitary" for ``norm="ortho"``.
        centred: Whether frequency or lag 0 is in the middle, as from ``fftshift``.
        array: Which of the file's arrays to read. The pages of a TIFF are "1", "2", ….

    Returns:
        An `ExactProblem`, or the kind of problem that the keywords choose.

    Raises:
        ValueError: The file holds no valid problem, or its text gives two different ones.
        OSError: The file cannot be opened.

    Warns:
        UserWarning: The numbers are also valid as something else, such as half a spectrum.
    """
    reading = read(**locals())
    if reading.remarks:
        how = f"Read as {reading.description} ({reading.account})."
        warnings.warn(" ".join([how, *reading.remarks]), stacklevel=2)
    if reading.rivals:  # The command searches them, but `solve` will see only this one.
        say = "They may be magnitudes; say which with --magnitudes or --intensities, and --scale."
        reading.problem.doubt = " ".join(reading.remarks) or say
    return reading.problem


@np.errstate(all="ignore")  # Absurd values end in a refusal, which says enough.
def read(source: Any, shape: Shape | None = None, array: Any = None, **given: Any) -> Reading:
    """The problem, with how it was read and how else it could be. See `ReadOptions`."""
    given = {k: x for k, x in given.items() if x is not None or k not in _CHECKS}
    options = ReadOptions(**{k: _CHECKS.get(k, as_flag)(x, k) for k, x in given.items()})
    if sides := shape is not None and as_shape(shape):
        options = replace(options, shape=sides) if sides[1:] else replace(options, length=sides[0])
    if (options.length or 0) > MAX_LENGTH:
        raise ValueError(f"N can be at most {MAX_LENGTH:,}, not {options.length:,}")
    if isinstance(source, list | tuple | np.ndarray):
        x = _with_gaps(source, options)
        if x.ndim > 1 and options.periodic and not (options.length or options.shape):
            options = replace(options, shape=x.shape)
        return choose([Layout(x, Counter())], options)
    data, elsewhere = read_bytes(source), Counter[str]()
    if found := arrays.array_in(data, None if array is None else str(array)):
        x = _with_gaps(np.atleast_1d(found[0].squeeze()), options)
        return choose(table.layouts(Table(x, found[1]), options), options)
    if array is not None:
        raise ValueError("only .npz, .mat and TIFF files name their arrays; leave out --array")
    if data.startswith(ZIP_START):
        rows, elsewhere = workbook.sheet_rows(data)
        data = workbook.as_csv(rows).encode("utf-8-sig")
    try:
        reading = _from_text(plain_text(decode(data)[0]), options)
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    return reading._replace(aside=reading.aside + elsewhere)


def _with_gaps(x: Any, options: ReadOptions) -> Vector:
    """Real numbers. Those of a spectrum may be NaN or masked."""
    if options.eta and isinstance(x, np.ndarray) and x.dtype.kind in "iuf" and x.size:
        return np.ma.filled(np.ma.atleast_1d(x).astype(float), np.nan)
    return as_vector(x, "the data", arrays=True)


def _from_text(content: str, options: ReadOptions) -> Reading:
    if vector := _INTERVAL_VECTOR.fullmatch(content.strip()):
        return _interval_vector(re.findall(r"\d+", vector[1]), options)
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


def _interval_vector(cells: list[str], options: ReadOptions) -> Reading:
    """Musicians count the distances 1 to N/2 in angle brackets, often as a run of digits."""
    counts = np.array(list(cells[0]) if len(cells) == 1 else cells, float)
    if (options.circle or 0) // 2 != len(counts):
        n = 2 * len(counts)
        raise ValueError(
            f"angle brackets mark an interval vector, and this one counts distances on a circle of "
            f"{n} or {n + 1}; give --distances --circle {n} (in Python, distances=True, circle={n})"
        )
    layout = Layout(np.arange(1.0, len(counts) + 1), Counter(), counts=counts)
    return choose([layout], options, settled=True)._replace(used=len(counts))
