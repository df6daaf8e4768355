"""`bitretrieval solve`."""

import argparse
import inspect
import json
import sys
import time
from dataclasses import fields, replace
from typing import Any

import numpy as np

from ..arguments import Integers
from ..files import read
from ..files.options import UNITARY, ReadOptions
from ..files.reading import Reading
from ..problems import DistanceProblem, Problem, hardness
from ..problems.bits import BitsProblem
from ..solvers import METHODS, Result, solve
from .console import FAILURE, SUCCESS, add_kind_flags, sides, tell

SUMMARY = "find a ±1 sequence that fits the data in a file"
DESCRIPTION = """\
Find a ±1 sequence that fits the data in FILE, verify it, and print it.

FILE holds all N lags of a periodic autocorrelation, or lags 0 to N/2, as a row,
a column, a pasted list, CSV, JSON, .xlsx, .npy, .npz, .mat, or a grey PNG or
TIFF. Any shift, reversal or negation of the answer fits as well. A grid is the
data of a 2-D or 3-D array.
With --aperiodic or --distances, FILE holds those instead. With --bits, the data
are those of a 0/1 sequence or mask, and so is the answer."""
EPILOG = """\
examples:
  echo 7 -1 -1 -1 | bitretrieval solve -
  bitretrieval solve lags.csv --noisy --time-limit 600
  bitretrieval solve power.npy --eta 0.1 --json
  bitretrieval solve rfft-power.txt --eta 0.1 --length 31
  bitretrieval solve diffraction.png --bits --eta 0.01 --method auto
  echo 2 2 3 3 4 5 6 7 8 10 | bitretrieval solve - --distances

exit codes: 0 solved, 1 none found or none exists, 2 bad input"""

_SMALL = 24  # Up to here a complete search takes a moment.


def describe(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", metavar="FILE", help="the data; - for standard input")
    kind = add_kind_flags(parser)
    kind("--aperiodic", action="store_true", help="lags that do not wrap, as from numpy.correlate")
    kind("--distances", action="store_true", help="whole-number distances; the answer is points")
    add("--bits", action="store_true", help="the data are those of a 0/1 sequence or mask")
    add("--circle", type=int, metavar="N", help="with --distances: the points lie on a circle of N")
    add("--length", type=int, metavar="N", help="the length, for a spectrum that stops at N/2")
    add("--shape", type=sides, metavar="8x9", help="the data are an array, listed row by row")
    add("--array", metavar="NAME", help="the array to read from .npz or .mat, or a TIFF's page")
    form = parser.add_argument_group("what the numbers are (with --bits, otherwise inferred)")
    power = form.add_mutually_exclusive_group().add_argument
    power("--magnitudes", action="store_const", const=True, help="abs(fft(x))")
    power("--intensities", action="store_const", const=False, dest="magnitudes", help="its square")
    say = form.add_argument
    say("--scale", type=_scale, metavar="X", help="X times that; 'unitary' for norm='ortho'")
    say("--centred", action=argparse.BooleanOptionalAction, help="0 is in the middle (fftshift)")
    add("--method", default="rrr", metavar="M", help=f"{', '.join(METHODS)} (default: rrr)")
    add(
        "--option",
        type=_option,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="an option of the method, such as beta=0.5; may be repeated",
    )
    add("--seed", type=int, default=0, metavar="S", help="the random seed (default: 0)")
    add(
        "--time-limit",
        type=float,
        default=60,
        metavar="T",
        help="give up after T seconds; inf for never (default: 60)",
    )
    add("--workers", type=int, metavar="W", help="threads to use (default: all cores)")
    add("--json", action="store_true", help="print the result as one JSON object")


def run(options: argparse.Namespace) -> int:
    source = options.file
    if source == "-":
        if sys.stdin is None:
            raise ValueError("standard input is closed")
        if sys.stdin.isatty():
            tell("type or paste the numbers, then press Ctrl-D (on Windows, Ctrl-Z and Enter)")
        source = sys.stdin.buffer
    given = {each.name: getattr(options, each.name) for each in fields(ReadOptions)}
    reading, result = _search(read(source, array=options.array, **given), options)
    report = _report(reading, result)
    if options.json:
        print(json.dumps(report))
    else:
        if answer := report.get("bits") or report.get("points") or report["signs"]:
            print(_rows(np.array(answer)), flush=True)
        tell(_verdict(reading, result, report))
    return SUCCESS if result.status == "solved" else FAILURE


def _search(first: Reading, options: argparse.Namespace) -> tuple[Reading, Result]:
    """Go on to the next valid reading while there is no solution, or the method does not apply."""
    readings, start, limit = [first, *first.rivals], time.monotonic(), options.time_limit
    doubt = next(filter(None, (each.problem.doubt for each in readings)), "")
    proofs, errors, notes = [], [], []
    for reading in readings:
        reading.problem.doubt = ""  # It is weighed below, once every reading has had its turn.
        try:
            result = _solve(reading.problem, options, limit, prove=reading is not readings[-1])
        except ValueError as error:
            errors.append(error)
            notes.append(f"Read as {reading.description}, the data were not searched: {error}.")
            continue
        if result.status != "infeasible":
            remarks = reading.remarks if result.status == "solved" else first.remarks
            return reading._replace(remarks=(*notes, *remarks)), result
        proofs.append((reading, result))
        notes.append(f"Read as {reading.description}, the data have no solution.")
        limit = max(options.time_limit - (time.monotonic() - start), 0.001)
    if not proofs:
        raise errors[0]
    reading, result = proofs[0]
    if errors or doubt:
        result = replace(result, status="gave_up", message="Gave up, with a reading unsearched.")
    remarks = (*notes[result.status == "infeasible" :], *first.remarks)
    said = not doubt or " ".join(first.remarks).startswith(doubt)
    return reading._replace(remarks=remarks if said else (*remarks, doubt)), result


def _solve(problem: Problem, options: argparse.Namespace, limit: float, prove: bool) -> Result:
    settings = {"seed": options.seed, "time_limit": limit, "workers": options.workers}
    # RRR cannot tell that there is no solution, and would spend the next reading's time.
    if prove and problem.length <= _SMALL:
        result = solve(problem, "exhaustive", **settings)
        if result.status == "infeasible":
            return result
    return solve(problem, options.method, **settings, **dict(options.option))


def _rows(array: Integers) -> str:
    """One line a row, and an empty line between planes."""
    if array.ndim == 1:
        return " ".join(map(str, array.tolist()))
    return ("\n" * (array.ndim - 1)).join(map(_rows, array))


def _verdict(reading: Reading, result: Result, report: dict[str, Any]) -> str:
    """One line, so that no verdict is quoted without the reading that it holds for."""
    how = "Read" if "points" in report else f"N = {report['n']}, {report['kind']} data, read"
    verified = [] if result.signs is None else ["Verified against the data."]
    if report["largest_error"] is not None:
        error, typical = report["largest_error"], np.abs(reading.form.values).mean()
        size = f"to within {error:.2g}, where their mean is {typical:.3g}"
        verified.append(f"The answer reproduces the file's numbers {size}.")
    how = f"{how} as {reading.description} ({reading.account})."
    return " ".join([how, result.message, *verified, *reading.remarks])


def _answer(problem: Problem, signs: Integers | None) -> dict[str, Any]:
    """The fields of the report that depend on the kind of problem."""
    answer = {"signs": None if signs is None else signs.tolist(), "n": problem.length}
    answer |= {"shape": problem.shape, "kind": problem.kind}
    if isinstance(problem, BitsProblem):
        answer["bits"] = None
        if problem.periodic is None:  # These are solved as distances, on places of their own.
            answer |= {"n": problem.size, "shape": [problem.size], "kind": "aperiodic"}
        if signs is not None:
            bits = problem.bits(signs)
            answer |= {"bits": bits.tolist(), "signs": (1 - 2 * bits).tolist()}
    elif isinstance(problem, DistanceProblem):
        answer["points"] = None if signs is None else problem.points(signs).tolist()
    return answer


def _report(reading: Reading, result: Result) -> dict[str, Any]:
    problem = reading.problem
    answer = _answer(problem, result.signs)
    found = reading.form.options.eta and (answer.get("bits") or answer["signs"])
    return {
        "status": result.status,
        **answer,
        "hardness": hardness(problem) if problem.periodic is problem else None,
        "method": result.method,
        "work": int(result.work),
        "unit": result.unit,
        "seconds": round(result.seconds, 4),
        "message": result.message,
        "reading": reading.description,
        "values_read": reading.used,
        "set_aside": reading.aside,
        "restored": int(reading.form.restored.sum()),
        "largest_error": reading.largest_error(np.array(found)) if found else None,
        "remarks": reading.remarks,
    }


def _scale(text: str) -> float | str:
    try:
        return text if text == UNITARY else float(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"expected a number or {UNITARY}, not {text!r}") from None


def _option(text: str) -> tuple[str, Any]:
    name, equals, value = text.partition("=")
    name = name.replace("-", "_")
    if not equals:
        raise argparse.ArgumentTypeError(f"expected NAME=VALUE, not {text!r}")
    if name in inspect.signature(solve).parameters:
        raise argparse.ArgumentTypeError(f"{name} is not an option of a method")
    try:
        return name, json.loads(value.lower().replace("none", "null"))
    except ValueError:
        try:
            return name, float(value)  # JSON has no ".5".
        except ValueError:
            return name, value
