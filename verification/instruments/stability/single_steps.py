"""Ladders for one step of the scheme, with and without g."""

from collections.abc import Iterator, Sequence

from qlwcore import Equation, Filter, State
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.framework.lab import Lab
from verification.instruments.analysis.sobolev import ripple
from verification.instruments.stability.worst_case import derivative_norm

HALF_A_SINC = "sinc(xi)*(1 + xi^2/2)^(1/4)"
"""A ψ₁ that meets Assumption 1 but gains only half a derivative."""

STEP_SIZES = (0.1, 0.37, 0.55, 1.0)
"""Several, so that sin(τN) is not small for all of them."""


Case = tuple[str, float]
"""a and s."""
CASES = (("u", 1), ("u", 2), ("sin(u)", 1), ("sin(u)", 1.5))


def _named(cases: Sequence[Case], g: str) -> Iterator[tuple[str, Equation, float]]:
    for a, s in cases:
        yield f"a = {a}, s = {s}", Equation(kappa=1, a=a, g=g), s


def _rough_state(N: int, s: float, modes: int) -> State:
    return State(ripple(N, s + 1, modes), ripple(N, s, modes))


def step_is_bounded(
    lab: Lab, g: str, psi: str | None = None, gain: float = 0, cases: Sequence[Case] = CASES
) -> Observation:
    """|||φ_τ(y)|||_(s+gain) / |||y|||_s for y with a mode N, the largest over τ.

    φ = 1 damps least.
    """

    def ratio(equation: Equation, s: float, N: int) -> float:
        y = _rough_state(N, s, 3 * N)
        steps = (lab.stepper(equation, Filter(1, psi), y.degree, tau).step(y) for tau in STEP_SIZES)
        return float(max(new.norm(s + gain) for new in steps) / y.norm(s))

    rungs = doubling(4, lab.pick(512, 1024, 1024))
    ratios = {
        name: [ratio(equation, s, N) for N in rungs] for name, equation, s in _named(cases, g)
    }
    return all_stay_bounded("Growth of the norm in one step", rungs, ratios, accuracy=1e-6)


def step_is_lipschitz(
    lab: Lab, g: str, psi: str | None = None, cases: Sequence[Case] = CASES
) -> Observation:
    """The operator norm of φ_τ′(y) on all modes up to K, for τ = 1 and y with a mode K/2."""

    def operator_norm(equation: Equation, s: float, K: int) -> float:
        step = lab.stepper(equation, Filter(1, psi), K, 1.0).step
        return derivative_norm(step, _rough_state(K // 2, s, K), s, h=1e-3)

    rungs = doubling(2, lab.pick(128, 256, 512))
    ratios = {name: [operator_norm(eq, s, K) for K in rungs] for name, eq, s in _named(cases, g)}
    return all_stay_bounded("Norm of the linearised step", rungs, ratios, rung="K", accuracy=1e-5)
