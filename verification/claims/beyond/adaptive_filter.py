import itertools
import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from qlwcore import IMPULSE, Equation, InitialData, Problem, Scheme, State, sinc_filter, solve
from qlwcore.formula.floats import sinc
from qlwcore.methods.contract import Path, Stepper, Stepping, span_of
from qlwcore.solver.auto import least_c
from qlwcore.space.grid import Modes
from verification.claims.beyond import _theorem as theorem
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation, at_least, at_most
from verification.framework.claim import BEYOND, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.rates import has_uniform_order
from verification.instruments.problems.wider_problems import WiderProblem
from verification.measuring.runs import Filtered

GIVEN, AUTOMATIC = "the bound for given filters", "the bound for the automatic filter"
SAMPLED = "That the solver's function for c meets the hypothesis is sampled, for κa up to 10⁶."

claim = Claim(
    id="adaptive-filter",
    label="Theorem B.5",
    section=BEYOND,
    title="A filter that adapts during the run",
    statement=r"Let each step have a filter of its own, which meets Assumptions 1 to 3 for the "
    r"values of $a$ at the start of that step, and let the changes of the filter add up to a "
    r"bounded sum. Or let it be $\operatorname{sinc}(c\xi)$, where $c$ is a function of the "
    r"greatest $a$ that the run has seen, as with the solver's automatic filter. Then, "
    + theorem.BOUND,
    hypotheses=(
        theorem.EQUATION,
        theorem.SOLUTION,
        r"The function for $c$ never falls, is $0$ or at least some $c_1 > 0$, and meets "
        r"Assumption 3 with one $\delta$",
    ),
    parts=(GIVEN, AUTOMATIC),
    not_checked=f"One equation is run. {SAMPLED}",
)
claim.formal("wider_error", part=GIVEN, not_checked=theorem.POLES)
claim.formal(
    "automatic_error",
    part=AUTOMATIC,
    note="With the projection, and with both collocations.",
    not_checked=SAMPLED,
)
theorem.cite_the_example(claim)
claim.formal_support("ladder_example", "that there is such a function for $c$")

END = 1 / 4
RISING = WiderProblem("u^2/4 + ux^2/4 + 12*t*(1 + sin(x))", "ux*ut/4 - ut")
"""κa reaches 7 by the end, and c climbs to 1.41."""

HIGHEST = 13
"""A constant κa, for which every c from 2 on is admissible."""

SAMPLED_MARGIN = 0.09
"""The solver aims at δ = 0.1, from fewer samples."""


@dataclass(frozen=True)
class Automatic:
    """The solver's default run as a method. It chooses its own filter."""

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper:
        return _Solver(equation, step_size)


@dataclass(frozen=True)
class _Solver(Stepper):
    equation: Equation
    step_size: float

    def start(self, state: State) -> Stepping:
        """Solves from the start again for each step. `advance` does so once."""
        later = (self.advance(state, steps) for steps in itertools.count(1))
        return Path(state, later, lambda y: span_of(self.equation, y))

    def advance(self, state: State, steps: int) -> State:
        initial, end = InitialData(u_hat=state.u_hat, ut_hat=state.ut_hat), steps * self.step_size
        problem = Problem(self.equation, initial, modes=state.modes, end=end, steps=steps)
        with warnings.catch_warnings():
            # The data are meant to be rough, and the first steps coarse.
            warnings.simplefilter("ignore")
            return solve(problem, engine="numpy", check=False).state


@claim.support()
def second_order(lab: Lab, adapts: bool = True) -> Observation:
    """With the automatic filter, the largest error over K has order 2 at T = 1/4. a depends on x,
    t, u and u_x, and g on u_t."""
    modes = lab.pick([16, 112], [16, 62, 512], [16, 62, 512, 1012])
    runs = [(END, steps) for steps in doubling(8, 256)]
    errors = lab.errors(
        Automatic() if adapts else Filtered(lab.engine, IMPULSE), RISING, modes, runs
    )
    return has_uniform_order({str(RISING): errors}, 2, space="H² × H¹")


def rising(step: int, steps: int) -> float:
    return 2 + 8 * step // steps / 8


def up_and_down(step: int, steps: int) -> float:
    return 2 + step // 2 % 2


def largest_growth(width: Callable[[int, int], float], steps: int) -> float:
    """The most that any mode grows at any time, in H² × H¹. The modes reach τK = 4."""
    equation, modes = Equation(kappa=1, a=str(HIGHEST), g="0"), round(4 * steps / END)
    scheme = cache(lambda c: Scheme(equation, sinc_filter(c), modes, END / steps))
    omega = scheme(2).omega
    one, zero = np.ones(modes + 1, complex), np.zeros(modes + 1, complex)
    states, largest = [State((1 / omega).astype(complex), zero), State(zero, one)], 1.0
    for step in range(steps):
        states = [scheme(width(step, steps)).step(state) for state in states]
        squares = sum(abs(omega * y.u_hat) ** 2 + abs(y.ut_hat) ** 2 for y in states)
        largest = max(largest, math.sqrt(np.max(squares)))
    return largest


@claim.support()
def stable_while_rising(lab: Lab, width: Callable[[int, int], float] = rising) -> Observation:
    """For κa = 13 and a c that rises from 2 towards 3, no mode grows more as τ falls."""
    steps = doubling(4, 256)
    growth = {"κa = 13": [largest_growth(width, count) for count in steps]}
    return all_stay_bounded("Largest growth of a mode", steps, growth, rung="steps", accuracy=1e-3)


@claim.support()
def solvers_ladder(lab: Lab, share: float = 1) -> Observation:
    """For κa up to 10⁶, the solver's c never falls, is 0 or at least 1/8, and meets Assumption 3
    with δ = 0.09."""
    heights = np.geomspace(1e-2, 1e6, 2000)
    widths = share * np.array([least_c(float(height)) for height in heights])
    lobes = np.linspace(0, 4 * math.pi, 20001)

    @cache
    def peak(c: float) -> float:
        xi = lobes / max(c, 1)
        return float(np.max((np.sin(xi / 2) * sinc(c * xi)) ** 2))

    damped = max(height * peak(c) for height, c in zip(heights, widths, strict=True))
    return (
        at_least("least rise of c", float(np.diff(widths).min()), 0)
        & at_least("least c but 0", float(widths[widths > 0].min()), 1 / 8)
        & at_most("κa sin²(ξ/2) φ(ξ)²", float(damped), 1 - SAMPLED_MARGIN)
    )


claim.control("never-adapts", second_order, "The run keeps the impulse method.", adapts=False)
claim.control(
    "up-and-down",
    stable_while_rising,
    "c is 2, 2, 3, 3, and so on. Each filter is admissible, but the changes have no bound.",
    width=up_and_down,
)
claim.control("narrower", solvers_ladder, "c is a tenth smaller.", share=0.9)
