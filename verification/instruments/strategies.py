"""The examples that property checks draw. Their reprs are short enough to print as they are."""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, get_args

import numpy as np
from hypothesis import strategies as st

from qlwcore import Equation, Filter, Scheme, State
from qlwcore.methods.contract import Stepper
from qlwcore.solver.engines import Integrator
from qlwcore.space.spectral import Coefficients, bracket, norm, project
from verification.framework.lab import Lab

Ordinary = Literal["smooth", "rough", "zero mode", "top mode", "near resonance"]
Peaked = Literal["spike", "peak", "packet"]
"""All their modes add up at x = 0, which is what strains a product."""


@dataclass(frozen=True)
class Shape:
    """A recipe for a real function. `draw` numbers its random coefficients."""

    kind: Ordinary | Peaked
    size: float
    draw: int

    def function(self, modes: int, s: float, step_size: float = 1.0) -> Coefficients:
        """The function of this shape, of degree `modes` and with ‖·‖_s = size.

        "Near resonance" is the mode with τ⟨j⟩ ≈ π. "Spike" and "peak" have the largest maximum
        for their norm in L² and in H¹. "Packet" is a peak in H¹ whose second derivative is a spike.
        """
        j, weight = np.arange(modes + 1), bracket(modes)
        resonant = np.argmin(abs(step_size * weight - np.pi))
        spectrum = {
            "smooth": np.exp(-1.0 * j),
            "rough": weight**-s,
            "zero mode": j == 0,
            "top mode": j == modes,
            "near resonance": ((j <= 1) + (j == resonant) * 1.0) * weight**-s,
            "spike": weight**0,
            "peak": weight**-2,
            "packet": (16 * j <= modes) / weight**2 + (abs(8 * j - 6 * modes) < modes) / modes**1.8,
        }[self.kind]
        v_hat: Coefficients = spectrum + 0j
        if self.kind not in get_args(Peaked):
            real, imaginary = np.random.default_rng(self.draw).normal(size=(modes + 1, 2)).T
            v_hat *= real + 1j * imaginary * (j > 0)
        return v_hat * float(self.size / norm(v_hat, s))


@dataclass(frozen=True)
class Setting:
    """A recipe for a scheme."""

    kappa: float
    a: str
    g: str
    phi: str
    modes: int
    tau: float

    @cached_property
    def equation(self) -> Equation:
        return Equation(kappa=self.kappa, a=self.a, g=self.g)

    def scheme(self, integrator: Integrator, psi: str | None = None) -> Scheme:
        """The case's scheme, with ψ₁ = sinc·φ, unless `psi` is given."""
        return integrator(self.equation, Filter(self.phi, psi), self.modes, self.tau)

    def stepper(self, lab: Lab) -> Stepper:
        """The method on trial."""
        return lab.stepper(self.equation, Filter(self.phi), self.modes, self.tau)

    def state(self, shapes: tuple[Shape, Shape], s: float = 1) -> State:
        """A state whose fields have their sizes in H^(s+1) and H^s."""
        u, ut = shapes
        return State(u.function(self.modes, s + 1, self.tau), ut.function(self.modes, s, self.tau))


A_FORMULAS = ("u", "u^2 - u/2", "sin(u)", "exp(u/2) - 1")
G_FORMULAS = ("ux^2 + kappa*u^3", "u*tanh(ux)", "u + sin(ux)")
PHI_FORMULAS = ("1", "sinc(xi)", "sinc(2*xi)", "exp(-xi^2/4)")


PLAIN = Setting(kappa=1, a="sin(u)", g="0", phi="sinc(xi)", modes=5, tau=0.3)
PLAIN_PAIR = (Shape("rough", 1, 1), Shape("rough", 1, 2))
"""An example in which no term of the method is small, so that a wrong one shows."""


def shapes(largest: float = 1.0, *, peaked: bool = False) -> st.SearchStrategy[Shape]:
    kinds = st.sampled_from(get_args(Ordinary) + peaked * get_args(Peaked))
    return st.builds(Shape, kinds, st.floats(largest / 1000, largest), st.integers(0, 9999))


def shape_pairs(largest: float = 1.0) -> st.SearchStrategy[tuple[Shape, Shape]]:
    return st.tuples(shapes(largest), shapes(largest))


@st.composite
def settings(draw: st.DrawFn, *, with_g: bool, most_modes: int = 32) -> Setting:
    """Any κ up to 2 in size, and τ from 0.001 to 1, often with τ⟨j⟩ next to a multiple of π."""
    modes = draw(st.integers(1, most_modes))
    tau = draw(st.floats(1e-3, 1))
    if draw(st.booleans()):
        frequency = math.hypot(1, draw(st.integers(1, modes)))
        multiple = max(1, round(tau * frequency / math.pi))
        tau = multiple * math.pi / frequency * (1 + draw(st.sampled_from((0, 1e-9, -1e-4))))
    return Setting(
        kappa=draw(st.sampled_from((1, -1))) * draw(st.floats(1e-3, 2)),
        a=draw(st.sampled_from(A_FORMULAS)),
        g=draw(st.sampled_from(G_FORMULAS)) if with_g else "0",
        phi=draw(st.sampled_from(PHI_FORMULAS)),
        modes=modes,
        tau=tau,
    )


@dataclass(frozen=True)
class TwoFunctions:
    """A recipe for u and v of degree K. If `near`, v is u plus a hundredth of its own shape."""

    u: Shape
    v: Shape
    modes: int
    near: bool

    def functions(self, s: float, room: int) -> tuple[Coefficients, Coefficients]:
        """The two functions, with their sizes in H^s.

        They are padded to room·K modes, for what a nonlinearity makes of them.
        """
        u, v = (project(f.function(self.modes, s), room * self.modes) for f in (self.u, self.v))
        return u, u + v / 100 if self.near else v


def two_functions(largest: float = 1.0) -> st.SearchStrategy[TwoFunctions]:
    shape = shapes(largest, peaked=True)
    return st.builds(TwoFunctions, shape, shape, st.integers(1, 64), st.booleans())
