"""What a search for a tolerance has settled on."""

from typing import NamedTuple

from qlwcore.solver.problem import Problem


class Choice(NamedTuple):
    """`problem` is the one that was `asked`, with steps, modes and a method for its tolerance.

    `shortfall` says why the tolerance was not reached, if it was not.
    """

    asked: Problem
    problem: Problem
    error_estimate: float | None
    shortfall: str | None
    ends_at_zero: bool = False
    """The final norm cannot be told from zero, so the estimate is relative to the run's largest."""
