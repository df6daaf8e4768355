"""Read a symmetric sequence off the parities of its autocorrelation: `paper.solve_by_parity`."""

from .._running import Run
from ..paper import bit_autocorrelation, signs_from_parities
from ..problems import PeriodicProblem
from .outcome import Outcome
from .requirements import EXACT, ODD_PRIME, PERIODIC, SEQUENCE

UNIT = "parities"
REQUIRES = PERIODIC, SEQUENCE, EXACT, ODD_PRIME


def search(problem: PeriodicProblem, run: Run) -> Outcome:
    if run.expired:
        return Outcome(None, 0)
    signs, work = signs_from_parities(bit_autocorrelation(problem.lags)), problem.length // 2 + 1
    if problem.accepts(signs):
        return Outcome(signs, work)
    # This proves nothing about sequences without the symmetry, so it is not "infeasible".
    remark = "No symmetric sequence fits the data; 'algebraic' and 'rrr' need no symmetry."
    return Outcome(None, work, remark=remark, exhausted=True)
