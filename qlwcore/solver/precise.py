"""The mpmath scheme behind the interface of `Scheme`, so that the same guards watch it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qlwcore.methods.scheme import Scheme
from qlwcore.reference.context import mp
from qlwcore.reference.precise import Modes, Number, PreciseScheme, PreciseState
from qlwcore.solver.position import Position
from qlwcore.space.state import State


@dataclass(frozen=True, eq=False)
class RoundedState(State):
    """A state in mpmath, and its rounding to floats for the guards."""

    precise: PreciseState

    @classmethod
    def of(cls, precise: PreciseState) -> "RoundedState":
        u_hat, ut_hat = (np.array(field, dtype=np.complex128) for field in precise)
        return cls(u_hat, ut_hat, precise)


class RoundedScheme(Scheme):
    @cached_property
    def precise(self) -> PreciseScheme:
        return _ForceReusingScheme(self.equation, self.filter, self.modes, self.step_size)

    def step(self, state: State) -> State:
        if not (isinstance(state, RoundedState) and state.is_finite()):
            return state
        start, steps = self.clock(state)
        time = mp.mpf(start.numerator) / start.denominator + steps * self.precise.tau
        try:
            precise = self.precise.advance(state.precise, 1, time)
        except ArithmeticError:
            # The step in floats shows the guards where a or g has no value.
            failed = super().step(state)
            return failed.with_fields(failed.u_hat, np.nan * failed.ut_hat)
        return RoundedState.of(precise)


class _ForceReusingScheme(PreciseScheme):
    """Taken one at a time, each step asks again for the force that the one before ended with."""

    _latest: tuple[Modes, Modes] = ([], [])

    def force(self, u: Modes, time: Number = 0) -> Modes:
        if u is not self._latest[0]:
            self._latest = u, super().force(u, time)
        return self._latest[1]


def precise_state(position: Position) -> PreciseState:
    """`position.state` without rounding."""
    runs = [leg.state.precise for leg in position.legs if isinstance(leg.state, RoundedState)]
    return PreciseState(
        *(
            [mp.mpc(y + (y - x) / 3) for x, y in zip(coarse, fine, strict=True)]
            for coarse, fine in zip(runs[0], runs[-1], strict=True)
        )
    )
