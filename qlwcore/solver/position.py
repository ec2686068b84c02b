"""Where a solution stands: one run, or the two runs of Richardson's extrapolation."""

from typing import NamedTuple

from qlwcore.methods.contract import Leg, Span
from qlwcore.solver.outcome import Breakdown
from qlwcore.solver.run import Run
from qlwcore.space.state import State, richardson


class Position(NamedTuple):
    """The legs from t = 0 to one time: with the step τ, and with τ/2 if extrapolating."""

    legs: tuple[Leg, ...]

    @property
    def steps(self) -> int:
        return self.legs[0].steps

    @property
    def seen(self) -> Span:
        return self.legs[-1].seen

    @property
    def state(self) -> State:
        coarse, fine = self.legs[0].state, self.legs[-1].state
        return fine if len(self.legs) == 1 else richardson(coarse, fine)

    def advance(self, runs: list[Run], steps: int) -> "tuple[Position, Breakdown | None]":
        """Goes on to step number `steps`, or to the last step at which all runs are sound."""
        halts = [run.advance(leg, steps) for run, leg in zip(runs, self.legs, strict=True)]
        legs, breakdowns = tuple(leg for leg, _ in halts), [each for _, each in halts if each]
        if not breakdowns:
            return Position(legs), None
        reached = min(leg.steps // run.substeps for run, leg in zip(runs, legs, strict=True))
        position = Position(legs) if len(runs) == 1 else self.advance(runs, reached)[0]
        return position, min(breakdowns, key=lambda breakdown: breakdown.time)
