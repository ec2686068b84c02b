"""What a search for a tolerance has settled on."""

from typing import Literal, NamedTuple

from qlwcore.solver.problem import Problem


class Choice(NamedTuple):
    """`problem` is the one that was `asked`, with steps, modes and a method for its tolerance.

    `shortfall` says why the tolerance was not reached, if it was not.
    """

    asked: Problem
    problem: Problem
    error_estimate: float | None
    shortfall: str | None
    relative_to: Literal["final", "largest"] | None
    """The norm. None comes from the file of a release whose estimates had no confirmation."""
    u_error: float | None = None
    """None comes from the file of a release that did not estimate it."""
    u_error_of_modes: float | None = None
    """The part of `u_error` that given modes cause, and that the tolerance does not bound."""
