"""How a run can end."""

from enum import StrEnum
from typing import NamedTuple


class Outcome(StrEnum):
    # Solution files number these from 1 in this order, so new ones go last.
    FINISHED = "finished"
    NOT_HYPERBOLIC = "not-hyperbolic"
    UNDEFINED = "undefined"
    BLOW_UP = "blow-up"
    INACCURATE = "inaccurate"

    @property
    def remedy(self) -> str:
        return _REMEDIES[self]


_REMEDIES = {
    Outcome.FINISHED: "",
    Outcome.NOT_HYPERBOLIC: "Choose smaller data, a smaller kappa or an earlier end. If the time "
    "moves when you add steps or modes, the cause is the discretisation.",
    Outcome.UNDEFINED: "Choose data or an end for which the solution stays where a and g are "
    "defined.",
    Outcome.BLOW_UP: 'Try more steps, with filter = "auto". If the time hardly moves, the solution '
    "itself blows up: choose an earlier end.",
    Outcome.INACCURATE: "The solution's shortfall names the cause, and what to change.",
}


class Ending(NamedTuple):
    """What is known of a run once it has stopped and been checked. A solution file keeps it."""

    outcome: Outcome
    u_error: float | None = None
    shortfall: str | None = None
    warnings: tuple[str, ...] = ()


class Breakdown(NamedTuple):
    """Why, when and where a run stopped. `time` is that of the first state that was not sound."""

    outcome: Outcome
    time: float
    x: float
    cause: str
    y: float | None = None
    z: float | None = None

    @property
    def place(self) -> str:
        coordinates = {"x": self.x, "y": self.y, "z": self.z}
        return ", ".join(f"{name} = {at:.4g}" for name, at in coordinates.items() if at is not None)

    def __str__(self) -> str:
        return f"Stopped at t = {self.time:g}, {self.place}: {self.cause}. {self.outcome.remedy}"
