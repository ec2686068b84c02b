"""Problems that the paper leaves open, with data at the edge of the regularity."""

import math
from dataclasses import dataclass, replace

import numpy as np

from qlwcore import HAIRER_LUBICH, Engine, Equation, Filter, State, sinc_filter
from qlwcore.methods.collocation import Collocated
from qlwcore.methods.contract import Span
from qlwcore.model.force import Force
from qlwcore.space.grid import Modes
from qlwcore.space.spectral import Coefficients
from verification.measuring.system import System

Matrix = tuple[tuple[str, str], tuple[str, str]]

HYPERBOLIC = Span(-0.9, 15)
"""The values of κa that a problem may reach."""

STEEPENING = 8
"""By how much the norm in which the solution is assumed bounded may grow."""


class CollocatedEquation(Equation):
    """Whatever asks for its force, a scheme or a reference, gets that of `collocate = true`."""

    def force(self, modes: Modes, kind: type[Force] = Force) -> Force:
        return super().force(modes, Collocated)


@dataclass(frozen=True)
class WiderProblem(System):
    """The data lie just inside H^(level+4+s) × H^(level+3+s): three derivatives above the error.

    For one dimension, level 1 and no twist they are the paper's. `twist` turns their phases.
    """

    a: str | Matrix
    g: str
    kappa: float = 1
    level: int = 1
    dimensions: int = 1
    s: float = 0
    twist: float = 0
    collocated: bool = False

    @property
    def equation(self) -> Equation:
        kind = CollocatedEquation if self.collocated else Equation
        return kind(kappa=self.kappa, a=self.a, g=self.g, length=["2*pi"] * self.dimensions)

    def start(self, modes: int) -> State:
        grid = self.equation.grid(modes)
        size = np.sqrt(grid.squared_wavenumbers())
        # Odd in j, so that the functions are real.
        phase = sum(j * abs(j) * math.sqrt(d + 1) for d, j in enumerate(grid.indices))

        def field(order: float, turns: float) -> Coefficients:
            exponent = 2 * (order + self.s) + self.dimensions + 1 / 50
            return np.asarray(np.exp(1j * turns * phase) / np.sqrt(1 + size**exponent))

        u, ut = field(self.level + 4, self.twist), field(self.level + 3, math.e * self.twist)
        return State(u, ut, dimensions=self.dimensions)

    def __str__(self) -> str:
        a = self.a if isinstance(self.a, str) else "a matrix"
        return f"a = {a}, g = {self.g}, κ = {self.kappa:g}"


def reach(engine: Engine, problem: WiderProblem, end: float) -> Span | None:
    """The range of κa up to the time `end`; None if it leaves HYPERBOLIC or the wave steepens."""
    modes, level = 32 if problem.dimensions == 1 else 12, problem.level + 3
    steps = math.ceil(8 * modes * end)
    start = replace(problem, s=0).start(modes)
    scheme = engine(problem.equation, HAIRER_LUBICH, modes, end / steps)
    state, taken, seen = scheme.start(start).take(steps, HYPERBOLIC)
    regular = taken == steps and seen.is_inside(HYPERBOLIC)
    return seen if regular and state.norm(level) <= STEEPENING * start.norm(level) else None


def narrowest_filter(seen: Span, share: float = 1) -> Filter:
    """sinc(cξ) with `share` times the least c of the rule in Remark 2.2, in steps of 1/20."""
    delta = min(1 + seen.lowest, 0.1)
    return sinc_filter(math.ceil(10 * share * math.sqrt(max(seen.highest, 0) / (1 - delta))) / 20)


def strongest(engine: Engine, problem: WiderProblem, end: float) -> tuple[WiderProblem, Span]:
    """The problem with κ cut by thirds until its solution stays regular up to the time `end`."""
    while (seen := reach(engine, problem, end)) is None:
        problem = replace(problem, kappa=problem.kappa * 2 / 3)
    return problem, seen
