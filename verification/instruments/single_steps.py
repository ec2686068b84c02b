"""Ladders for one step of the scheme, with and without g."""

from collections.abc import Iterator
from itertools import product

from qlwcore import Equation, Filter, State
from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation
from verification.instruments.sobolev import ripple
from verification.instruments.worst_case import derivative_norm
from verification.lab import Lab

STEP_SIZES = (0.1, 0.37, 0.55, 1.0)
"""Several, so that sin(τN) is not small for all of them."""


def _cases(g: str) -> Iterator[tuple[str, Equation, int]]:
    for a, s in product(("u", "sin(u)"), (1, 2)):
        yield f"a = {a}, s = {s}", Equation(kappa=1, a=a, g=g), s


def _rough_state(N: int, s: int, modes: int) -> State:
    return State(ripple(N, s + 1, modes), ripple(N, s, modes))


def step_is_bounded(lab: Lab, g: str, psi: str | None) -> Observation:
    """|||φ_τ(y)|||_s / |||y|||_s for y with a mode N, the largest over τ. φ = 1 damps least."""

    def ratio(equation: Equation, s: int, N: int) -> float:
        y = _rough_state(N, s, 3 * N)
        steps = (lab.scheme(equation, Filter(1, psi), y.modes, tau).step(y) for tau in STEP_SIZES)
        return float(max(new.norm(s) for new in steps) / y.norm(s))

    rungs = doubling(4, lab.pick(512, 1024, 1024))
    cases = {name: [ratio(equation, s, N) for N in rungs] for name, equation, s in _cases(g)}
    return all_stay_bounded("Growth of the norm in one step", rungs, cases, accuracy=1e-6)


def step_is_lipschitz(lab: Lab, g: str, psi: str | None) -> Observation:
    """The operator norm of φ_τ′(y) on all modes up to K, for τ = 1 and y with a mode K/2."""

    def operator_norm(equation: Equation, s: int, K: int) -> float:
        scheme = lab.scheme(equation, Filter(1, psi), K, 1.0)
        return derivative_norm(scheme.step, _rough_state(K // 2, s, K), s, h=1e-3)

    rungs = doubling(2, lab.pick(128, 256, 512))
    cases = {name: [operator_norm(eq, s, K) for K in rungs] for name, eq, s in _cases(g)}
    return all_stay_bounded("Norm of the linearised step", rungs, cases, rung="K", accuracy=1e-5)
