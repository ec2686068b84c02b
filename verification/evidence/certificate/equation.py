"""A user's equation in the paper's form u_tt = (1 + a(u)) u_xx − u + g(u, u_x), of period 2π."""

from dataclasses import dataclass
from typing import Any, Self

from flint import arb, ctx

from qlwcore import Equation
from qlwcore.formula import Formula
from verification.evidence.certificate.arithmetic import BALLS, exactly
from verification.evidence.certificate.balls import BITS, Balls, require
from verification.evidence.certificate.jets import BY_P, BY_U, Jet


@dataclass(frozen=True)
class PaperForm:
    """The user's x and t are `space_unit` and `time_unit` times ours. a and g take in the rest."""

    given: Equation
    kappa: arb
    mass: arb
    speed: arb
    space_unit: arb
    time_unit: arb

    @classmethod
    def of(cls, equation: Equation) -> Self:
        require(not equation.wider, " and ".join(equation.wider))
        for name, term in (("a", equation.a), ("g", equation.g)):
            require(isinstance(term, Formula), f"{name} is a Python function, and no formula")
        with ctx.workprec(2 * BITS):
            numbers = (equation.kappa, equation.mass, equation.speed, equation.lengths[0])
            kappa, mass, speed, length = map(exactly, numbers)
            require(speed > 0 and length > 0, "speed and length may not be positive")
            unit = length / (2 * arb.pi())
            return cls(equation, kappa, mass, speed, unit, unit / speed)

    def a(self, u: Balls, order: int = 0) -> Any:
        """With its derivatives up to `order`: a jet, or a constant."""
        value = self._evaluate(self.given.a, u=Jet.variable(u, BY_U, order))
        return value * (self.kappa / self.speed**2)

    def g(self, u: Balls, ux: Balls, order: int = 0) -> Any:
        w, p = Jet.variable(u, BY_U, order), Jet.variable(ux, BY_P, order)
        value = self._evaluate(self.given.g, u=w, ux=p * (1 / self.space_unit))
        return value * (self.kappa * self.time_unit**2) + w * (1 - self.mass * self.time_unit**2)

    def _evaluate(self, formula: Any, **variables: Jet) -> Any:
        return formula.evaluate(BALLS, {"kappa": self.kappa, **variables})
