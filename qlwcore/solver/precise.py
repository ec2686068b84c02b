"""The mpmath scheme behind the interface of `Scheme`, so that the same guards watch it."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import repeat

import numpy as np

from qlwcore.methods.contract import Path, Stepping
from qlwcore.methods.scheme import Scheme
from qlwcore.reference.context import mp
from qlwcore.reference.precise import PreciseScheme, PreciseState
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
    """The scheme whose runs are in mpmath. They start on a `RoundedState`."""

    def start(self, state: State) -> Stepping:
        return Path(state, self._in_mpmath(state), lambda y: self.span(y.u_hat, float(y.time)))

    def step(self, state: State) -> State:
        return self.advance(state, 1)

    def _in_mpmath(self, state: State) -> Iterator[State]:
        assert isinstance(state, RoundedState)
        scheme = PreciseScheme(self.equation, self.filter, self.degree, self.step_size)
        start, steps = self.clock(state)
        time = mp.mpf(start.numerator) / start.denominator + steps * scheme.tau
        try:
            for precise in scheme.path(state.precise, time):
                state = replace(RoundedState.of(precise), time=self.time_after(state, 1))
                yield state
                if not state.is_finite():
                    break
        except ArithmeticError:
            # The step in floats shows the guards where a or g has no value.
            failed = super().step(state)
            state = failed.with_fields(failed.u_hat, np.nan * failed.ut_hat)
        yield from repeat(state)


def precise_state(position: Position) -> PreciseState:
    """`position.state` without rounding."""
    runs = [leg.state.precise for leg in position.legs if isinstance(leg.state, RoundedState)]
    return PreciseState(
        *(
            [mp.mpc(y + (y - x) / 3) for x, y in zip(coarse, fine, strict=True)]
            for coarse, fine in zip(runs[0], runs[-1], strict=True)
        )
    )
