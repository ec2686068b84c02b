"""A splitting of order six, for tight tolerances. No theorem of the paper covers it.

It is the symmetric Runge-Kutta-Nyström method with eleven stages of Blanes and Moan (J. Comput.
Appl. Math. 142, 2002), made of the scheme's own kicks and rotations, without filters. So its step
must shrink like 1/K. If g uses u_t its order is four.
"""

from fractions import Fraction
from functools import cached_property
from itertools import accumulate

import numpy as np

from qlwcore.methods.filters import IMPULSE
from qlwcore.methods.scheme import Scheme
from qlwcore.space.spectral import Coefficients, Reals
from qlwcore.space.state import State

_KICKS = (
    *(0.0414649985182624, 0.198128671918067, -0.0400061921041533),
    *(0.0752539843015807, -0.0115113874206879),
)
_DRIFTS = (
    *(0.123229775946271, 0.290553797799558, -0.127049212625417),
    *(-0.246331761062075, 0.357208872795928),
)

KICKS = (*_KICKS, *[0.5 - sum(_KICKS)] * 2, *reversed(_KICKS))
DRIFTS = (*_DRIFTS, 1 - 2 * sum(_DRIFTS), *reversed(_DRIFTS))
"""In steps. They alternate, beginning with a kick."""

TIMES = (*accumulate(DRIFTS[:-1]), 1.0)
"""After each drift. All lie within the step."""

RUNGE_KUTTA = ((1 / 2, 1 / 6), (1 / 2, 1 / 3), (1, 1 / 3), (0, 1 / 6))
"""The classical rule: how far each slope carries the next trial, and its weight in the result."""


class BlanesMoan(Scheme):
    """It ignores the filter."""

    @cached_property
    def phi(self) -> Reals:
        return np.ones(self.grid.shape)

    @cached_property
    def psi(self) -> Reals:
        return self.phi

    def step_with(self, state: State, force: Coefficients) -> tuple[State, Coefficients]:
        start = Fraction(state.time)
        for kick, drift, time in zip(KICKS, DRIFTS, TIMES, strict=False):
            state = self._drifts[drift].rotate(self._kick(state, force, kick))
            now = start + Fraction(time) * Fraction(self.step_size)
            state = state.with_fields(state.u_hat, state.ut_hat, now)
            force = self.force_on(state)
        return self._kick(state, force, KICKS[-1]), force

    def _kick(self, state: State, force: Coefficients, size: float) -> State:
        if not self.equation.uses("ut"):
            return self.kicked(state, force, size)
        trial, result = state, state
        for reach, weight in RUNGE_KUTTA:
            slope = force + self.drag(trial)
            trial = self.kicked(state, slope, size * reach)
            result = self.kicked(result, slope, size * weight)
        return result

    @cached_property
    def _drifts(self) -> dict[float, Scheme]:
        """Schemes with shorter steps, for their rotations."""
        schemes: dict[float, Scheme] = {}
        for drift in set(DRIFTS):
            schemes[drift] = type(self)(self.equation, IMPULSE, self.modes, drift * self.step_size)
            vars(schemes[drift])["omega"] = self.omega
        return schemes
