"""What an assessment asks of a method, beyond steps."""

from typing import NamedTuple, Protocol

from qlwcore import Equation, Filter, State
from verification.measuring.runs import Integrates, Run


class Cost(NamedTuple):
    calls: int
    """Calls of the nonlinearity."""
    operator_calls: int
    """Calls of `linearised(u)` and `principal(u)`."""
    seconds: float
    is_compiled: bool


class Candidate(Integrates, Protocol):
    """A user's method, or one of ours beside it."""

    @property
    def name(self) -> str: ...

    @property
    def filter(self) -> Filter | None:
        """The filter with which the method is said to be the paper's, or None."""

    def remembers(self, state: State, equation: Equation) -> bool:
        """Whether a step depends on more than the state before it."""

    def priced(self, start: State, tau: float, equation: Equation, steps: int) -> tuple[Run, Cost]:
        """A run, and what it cost."""
