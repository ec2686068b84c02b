"""The scheme and its energy in one Fourier mode, for symbols and numbers alike.

Every operator of the method is a real multiplier, so the real and the imaginary part of each mode
obey these formulas separately. Whatever the nonlinearity puts into the mode is a free unknown.
"""

from dataclasses import dataclass
from typing import Any, NamedTuple

import sympy

Pair = tuple[Any, Any]
"""The coefficients of u and u_t."""


class Difference(NamedTuple):
    """e = u − v and ė at one time, and the two parts of f(Φu) − f(Φv) = A + B.

    A stands for a(Φu) ∂²Φe, and B for the rest.
    """

    e: Any
    et: Any
    A: Any
    B: Any


@dataclass(frozen=True)
class Mode:
    """ω = ⟨j⟩, and the values of cos, sin, φ and ψ₁ at ξ = τω."""

    tau: Any
    kappa: Any
    omega: Any
    cos: Any
    sin: Any
    phi: Any
    psi: Any

    @classmethod
    def symbolic(cls, psi: Any = None) -> "Mode":
        """Any mode, with ψ₁ = sinc·φ unless `psi` is given."""
        tau, kappa, omega, cos, sin, phi = sympy.symbols("tau kappa omega cos sin phi")
        psi = sin / (tau * omega) * phi if psi is None else psi
        return cls(tau, kappa, omega, cos, sin, phi, psi)

    @property
    def circle(self) -> list[Pair]:
        return [(self.cos, self.sin)]

    @property
    def sinc(self) -> Any:
        return self.sin / (self.tau * self.omega)

    def rotate(self, u: Any, ut: Any) -> Pair:
        """R(τ), the linear flow."""
        return (
            self.cos * u + self.sin / self.omega * ut,
            self.cos * ut - self.omega * self.sin * u,
        )

    def split_step(self, state: Pair, force: Any, new_force: Any, first_kick: Any = None) -> Pair:
        """Kick, rotate, kick. The forces are f̂(u_n) and f̂(u_n+1); the first kick lasts τ/2."""
        first = self.tau / 2 if first_kick is None else first_kick
        u, ut = self.rotate(state[0], state[1] + first * self.kappa * force)
        return u, ut + (self.tau - first) * self.kappa * new_force

    def one_step(self, state: Pair, force: Any, new_force: Any) -> Pair:
        """The same step with the intermediate values eliminated."""
        (u, ut), tau, kappa = state, self.tau, self.kappa
        return (
            self.cos * u + tau * self.sinc * ut + tau**2 / 2 * self.sinc * kappa * force,
            -self.omega * self.sin * u
            + self.cos * ut
            + tau / 2 * kappa * (self.cos * force + new_force),
        )

    def norm_squared(self, state: Pair, s: int) -> Any:
        """The mode's share of |||·|||_s²."""
        return self.omega ** (2 * s) * (self.omega**2 * state[0] ** 2 + state[1] ** 2)

    def energy(self, d: Difference) -> Any:
        """The mode's share of 𝓔(e, ė, u)."""
        exx = (1 - self.omega**2) * self.phi * d.e
        correction = self.cos * exx * d.A - self._weight * d.A**2
        return self.norm_squared((d.e, d.et), 1) + self.kappa * correction

    def remainder_tilde(self, new: Difference, old: Difference) -> Any:
        return self.omega**2 * self.phi * (new.e * (old.A + old.B) - old.e * (new.A + new.B))

    def remainder_star(self, d: Difference) -> list[Any]:
        """The four terms of 𝓡*, in the paper's order."""
        return [
            self.cos * self.phi * d.e * d.A,
            self.omega**2 * self.cos * self.phi * d.e * d.B,
            2 * self._weight * d.A * d.B,
            self._weight * d.B**2,
        ]

    def remainder(self, new: Difference, old: Difference) -> Any:
        star_new, star_old = sum(self.remainder_star(new)), sum(self.remainder_star(old))
        return self.remainder_tilde(new, old) + star_new - star_old

    @property
    def _weight(self) -> Any:
        """¼τ²κ ‖Ψ₁ ·‖₁² as a multiplier."""
        return self.tau**2 * self.kappa / 4 * self.omega**2 * self.psi**2


def symbolic_step(mode: Mode) -> tuple[Difference, Difference]:
    """The difference of any two numerical solutions, after and before a step."""
    old = Difference(*sympy.symbols("e et A B"))
    A, B = sympy.symbols("A_new B_new")
    e, et = mode.split_step((old.e, old.et), mode.psi * (old.A + old.B), mode.psi * (A + B))
    return Difference(e, et, A, B), old
