"""What a check needs of a user's step, if its outcome is to say something about that step."""

from dataclasses import dataclass
from enum import Enum

from verification.framework.claim import Requirement

__all__ = ["ANY_STEP", "FILTERED_STEP", "PAPERS_METHOD", "Needs", "Step"]


class Step(Enum):
    ANY = 1
    """The check measures errors, which any method has."""
    FILTERED = 2
    """The check takes steps, and speaks of their filter. So the step must declare one."""
    PAPERS = 3
    """The check reads the filter, or runs our method with it. So the step must equal ours."""


@dataclass(frozen=True)
class Needs(Requirement):
    step: Step
    assumptions: tuple[int, ...] = (1, 2)
    """The assumptions that the filter must meet, if the check is about one."""
    A0: float = 0

    def with_assumption_3(self, A0: float) -> "Needs":
        """These needs and Assumption 3, for a check whose solutions have κa(u) ≤ A₀."""
        return Needs(self.step, (*self.assumptions, 3), A0)


ANY_STEP, FILTERED_STEP, PAPERS_METHOD = (Needs(step) for step in Step)
