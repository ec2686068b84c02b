"""Schemes with one plausible mistake each. The suite has to catch them all."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from qlwcore import Engine, Scheme, State
from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS, sinc
from qlwcore.frozen import initialise
from qlwcore.space import spectral
from qlwcore.space.spectral import Coefficients, Reals


class LieSplitting(Scheme):
    """A whole kick, then the rotation: Lie's splitting in place of Strang's."""

    def step(self, state: State) -> State:
        return self.rotate(self.kick(state, self.force(state.u_hat), 1))


class StaleForce(Scheme):
    """The second half kick uses the force from before the rotation."""

    def step(self, state: State) -> State:
        force = self.force(state.u_hat)
        return self.kick(self.rotate(self.kick(state, force, 1 / 2)), force, 1 / 2)


class NoInnerFilter(Scheme):
    """Φ is left out of the force."""

    def force(self, u_hat: Coefficients) -> Coefficients:
        return self.psi * self.equation.nonlinearity(u_hat)


class WrongMultipliers(Scheme):
    """A scheme whose mistake lies in Ω, Φ or Ψ₁ alone, which the compiled engine can be given."""


class PsiEqualsPhi(WrongMultipliers):
    """ψ₁ = φ, without the factor sinc."""

    @cached_property
    def psi(self) -> Reals:
        return self.phi


class NormalisedSinc(WrongMultipliers):
    """The filters use sin(πξ)/(πξ) for sinc, as NumPy does."""

    @cached_property
    def phi(self) -> Reals:
        return self._with_pi_inside(self.filter.phi)

    @cached_property
    def psi(self) -> Reals:
        return self._with_pi_inside(self.filter.psi)

    def _with_pi_inside(self, function: object) -> Reals:
        assert isinstance(function, Formula)
        xi = abs(self.step_size) * self.omega
        arithmetic = {**FLOATS, "sinc": lambda x: sinc(np.pi * x)}
        return np.full(xi.shape, function.evaluate(arithmetic, {"xi": xi}))


class NoMass(WrongMultipliers):
    """Ω = |j|, although the equation keeps its term −u."""

    @cached_property
    def omega(self) -> Reals:
        return spectral.wavenumbers(self.degree)


class AliasedProduct(Scheme):
    """The product a(u)·u_xx is formed on 2K + 1 points."""

    def force(self, u_hat: Coefficients) -> Coefficients:
        u_hat = self.phi * u_hat
        u, ux, uxx = (spectral.values(spectral.derivative(u_hat, order)) for order in range(3))
        f = self.equation.a_at(u) * uxx + self.equation.g_at(u, ux)
        return self.psi * spectral.interpolate(f)


class TopModeDropped(Scheme):
    """The force leaves out the mode K."""

    def force(self, u_hat: Coefficients) -> Coefficients:
        return spectral.project(super().force(u_hat)[..., :-1], self.degree)


class FlippedG(Scheme):
    """g has the wrong sign."""

    def force(self, u_hat: Coefficients) -> Coefficients:
        return super().force(u_hat) - 2 * self.psi * self.f.g_hat(self.phi * u_hat)


class KappaOff(Scheme):
    """κ is too large by one part in a million."""

    def kick(self, state: State, force: Coefficients, size: float) -> State:
        return super().kick(state, (1 + 1e-6) * force, size)


@dataclass(frozen=True)
class OnEngine:
    """A mistake that lies in the multipliers alone can run compiled. Any other runs in NumPy."""

    kind: type[Scheme]
    engine: Engine

    def __call__(self, *arguments: Any) -> Scheme:
        wrong = self.kind(*arguments)
        if not isinstance(wrong, WrongMultipliers):
            return wrong
        scheme = self.engine(*arguments)
        initialise(scheme, omega=wrong.omega, phi=wrong.phi, psi=wrong.psi)
        return scheme


WRONG_INTEGRATORS: dict[str, type[Scheme]] = {
    "lie-splitting": LieSplitting,
    "stale-force": StaleForce,
    "no-inner-filter": NoInnerFilter,
    "psi-equals-phi": PsiEqualsPhi,
    "normalised-sinc": NormalisedSinc,
    "no-mass": NoMass,
    "aliased-product": AliasedProduct,
    "top-mode-dropped": TopModeDropped,
    "flipped-g": FlippedG,
    "kappa-off": KappaOff,
}
