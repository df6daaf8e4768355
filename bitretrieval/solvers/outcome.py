"""What a method hands back, and what `solve` makes of it."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ..arguments import Integers

Status = Literal["solved", "infeasible", "gave_up"]


@dataclass(frozen=True)
class Outcome:
    """A method's own report: signs, or a proof that there are none, or neither."""

    signs: Integers | None
    work: int
    proved_infeasible: bool = False
    remark: str = ""  # Why it stopped without an answer, if not for the time limit.
    record: Any = None  # What a chapter or a test looks into: a tree, a basis, a factorisation.
    exhausted: bool = False  # It has nothing more to try, though that proves nothing.
    method: str = ""  # The method that finished, if it was another that this one called.


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """The answer of `solve`.

    Attributes:
        status: "solved", "infeasible" (proved to have no solution) or "gave_up".
        signs: A ±1 sequence or array that passed `problem.accepts`; None unless solved.
        work: How much the method did, counted in `unit`.
        unit: What `work` counts, such as "iterations" or "nodes".
        seconds: The wall-clock time spent.
        method: The method's name. With "auto", that of the method that finished, if any did;
            `work` and `unit` are then that method's.
        message: A few sentences on how the search ended.
    """

    status: Status
    signs: Integers | None
    work: int
    unit: str
    seconds: float
    method: str
    message: str
    _record: Any = field(default=None)

    def __repr__(self) -> str:
        if self.signs is None:
            return f"<Result: {self.message}>"
        shown = "".join("+" if sign > 0 else "-" for sign in self.signs.flat[:128])
        return f"<Result: {self.message} Signs: {shown}{'…' if self.signs.size > 128 else ''}>"
