"""How a claim of the paper stands for a user's method."""

from dataclasses import dataclass
from typing import Literal

from verification.evidence.observation import Observation

Standing = Literal["fails", "inconclusive", "holds", "not applicable"]
_PRECEDENCE: tuple[Standing, ...] = ("fails", "inconclusive", "holds", "not applicable")


@dataclass(frozen=True)
class CheckOnStep:
    id: str
    seen: Observation | str
    """What the check saw, or why it does not apply."""
    took_steps: bool = False
    """Whether it called the user's function. If not, it read the declared filter."""
    description: str = ""

    @property
    def outcome(self) -> Standing:
        return "not applicable" if isinstance(self.seen, str) else self.seen.outcome.value


@dataclass(frozen=True)
class ClaimOnStep:
    id: str
    label: str
    title: str
    statement: str
    checks: tuple[CheckOnStep, ...]

    @property
    def outcome(self) -> Standing:
        """The combined outcome of the checks that apply."""
        return min((check.outcome for check in self.checks), key=_PRECEDENCE.index)
