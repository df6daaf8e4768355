"""What every problem answers."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..arguments import Integers, as_signs
from ..shapes import Shape

if TYPE_CHECKING:
    from .periodic import PeriodicProblem


class Problem(ABC):
    """Data about an unknown ±1 sequence or array: the base class of every problem.

    Attributes:
        kind: "exact", "noisy", "fixed-precision", "aperiodic" or "distances".
        length: The number N of signs.
        shape: (N,) for a sequence. Data of two or three dimensions have answers of their shape.
    """

    kind: str
    is_exact = True  # Whether the data are free of noise.
    doubt = ""  # Why the data may have been misread, in which case a proof settles nothing.
    length: int
    data: NDArray  # The numbers that state the problem.

    @property
    def shape(self) -> Shape:
        return (self.length,)

    @property
    def periodic(self) -> "PeriodicProblem | None":
        """One of the paper's three problems with the same solutions, if there is one."""
        return None

    def accepts(self, signs: ArrayLike) -> bool:
        """Whether `signs` is a ±1 sequence of the right shape that fits the data.

        Raises:
            ValueError: `signs` is a batch of sequences. Ask for each in turn.
        """
        with contextlib.suppress(ValueError):  # A ragged list has no shape.
            signs = np.asanyarray(signs)
        if getattr(signs, "shape", ())[1:] == self.shape:
            raise ValueError("accepts tests one candidate; for a batch, use map(accepts, batch)")
        try:
            s = as_signs(signs)
        except ValueError:
            return False
        return s.shape == self.shape and bool(self._fits(s))

    @abstractmethod
    def distinct(self, solutions: Iterable[Integers]) -> list[Integers]:
        """One for each class that the problem's symmetries make of these solutions, in order."""

    @abstractmethod
    def _fits(self, s: Integers) -> bool | np.bool_: ...

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Pickling and deep copying make new arrays, which are writable again.
        vars(self).update(state)
        for value in state.values():
            if isinstance(value, np.ndarray):
                value.flags.writeable = False


@contextlib.contextmanager
def pointing_to_reader(**kind: Any) -> Iterator[None]:
    """A class takes its data in one form. Its refusal names the call that knows the others."""
    try:
        yield
    except ValueError as error:
        keywords = "".join(f", {name}={value}" for name, value in kind.items() if value)
        error.add_note(f"read_problem(x{keywords}) reads other forms, or says what else x could be")
        raise
