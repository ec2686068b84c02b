"""Has Coq certify polynomial problems, and compares its bounds and Arb's with the truth."""

import argparse
import os
import warnings
from typing import NamedTuple

import numpy as np
from scipy.integrate import solve_ivp

import verification
from qlwcore import Equation, InitialData, Problem, QlwWarning, State
from qlwcore.space.spectral import derivative, interpolate, values
from verification.evidence.certificate import Claims
from verification.evidence.coq_certificate.library import built_checker

NAMED = {
    "a = u, g = u_x² + u³": Problem(
        Equation(kappa=1, a="u", g="ux^2 + u^3"),
        InitialData(u="cos(x)/4", ut="sin(2*x)/5"),
        **{"modes": 24, "end": 1, "steps": 100},
    ),
    "a = u², g = 0": Problem(
        Equation(kappa=1, a="u^2", g="0"), InitialData(u="sin(x)/2"), modes=24, end=1, steps=70
    ),
}


def random_problem(seed: int) -> Problem:
    """Of degree up to 3, with data up to the mode 2, and runs from coarse to fine."""
    random = np.random.default_rng(seed)

    def some(terms: list[str], most: int, divisor: int) -> str:
        chosen = random.choice(terms, random.integers(1, most + 1), replace=False)
        return " + ".join(f"{random.choice([-3, -2, -1, 1, 2, 3])}/{divisor}*{t}" for t in chosen)

    waves = ["1", "cos(x)", "sin(x)", "cos(2*x)", "sin(2*x)", "sin(x)*cos(x)"]
    equation = Equation(
        kappa=str(random.choice(["1", "-1", "1/2", "0.3"])),
        a=some(["u", "u^2", "u^3"], 2, 3),
        g=some(["u", "ux", "u^2", "u*ux", "ux^2", "u^3", "u*ux^2"], 3, 3),
    )
    return Problem(
        equation,
        InitialData(u=some(waves, 3, 16), ut=some(waves, 2, 10)),
        modes=int(random.integers(6, 25)),
        end=f"{random.integers(2, 7)}/6",
        steps=int(random.integers(5, 80)),
    )


class Truth(NamedTuple):
    error: float
    doubt: float
    """How far a reference with fewer modes lies from this one."""
    lowest: float
    highest: float
    """Of u on a grid, so the true range is a little wider."""

    def is_held_by(self, claims: Claims) -> bool:
        (least, most), (low, high) = claims.error, claims.u_range
        holds_the_error = least - self.doubt <= self.error <= most + self.doubt
        return holds_the_error and low <= self.lowest and self.highest <= high

    def excess(self, claims: Claims) -> float:
        """By how much the claimed range of u is too wide, at its worse end."""
        return max(self.lowest - claims.u_range[0], claims.u_range[1] - self.highest)


def truth_of(problem: Problem, run: State) -> Truth:
    (coarse, _), (fine, u) = (_by_lines(problem, modes) for modes in (64, 96))
    error, doubt = ((fine - other.project(96)).norm() for other in (run, coarse))
    return Truth(error, doubt, u.min(), u.max())


def _by_lines(problem: Problem, modes: int) -> tuple[State, np.ndarray]:
    """The last state by collocation and DOP853, and the values of u at 400 times."""
    equation, start = problem.equation, problem.initial.project(problem.equation, modes)

    def slope(_: float, both: np.ndarray) -> np.ndarray:
        u_hat, ut_hat = np.split(both, 2)
        u, ux, uxx = (values(derivative(u_hat, order)) for order in range(3))
        force = interpolate(equation.a_at(u) * uxx + equation.g_at(u, ux))
        return np.concatenate([ut_hat, derivative(u_hat, 2) - u_hat + equation.kappa * force])

    times = np.linspace(0, float(problem.end), 400)
    first = np.concatenate([start.u_hat, start.ut_hat])
    path = solve_ivp(slope, times[[0, -1]], first, "DOP853", times, rtol=1e-13, atol=1e-16).y.T
    return State(*np.split(path[-1], 2)), np.array([values(y[: modes + 1], 1024) for y in path])


def row(name: str, problem: Problem) -> str:
    by_arb = verification.certify(problem, engine="numpy", coq=False)
    before = sum(os.times()[:4])
    by_coq = verification.certify(problem, engine="numpy", formal=True)
    seconds = sum(os.times()[:4]) - before
    if not by_coq.formal:
        return f"| {name} | {by_coq.reason or by_coq.theorem.message} | | | | | {seconds:.0f} |"
    truth = truth_of(problem, by_coq.run.state)
    held = truth.is_held_by(by_arb.claims) and truth.is_held_by(by_coq.claims)
    ratios = " | ".join(f"{found.error[1] / truth.error:.3f}" for found in (by_arb, by_coq))
    excess = truth.excess(by_coq.claims)
    return f"| {name} | {held} | {truth.error:.3e} | {ratios} | {excess:.4f} | {seconds:.0f} |"


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.formal", description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int, help="of random problems, after the two named ones")
    arguments = parser.parse_args()
    seeds = range(arguments.first, arguments.first + arguments.count)
    warnings.simplefilter("ignore", QlwWarning)
    built_checker(lambda _: None)
    print("| Problem | Both hold | Error | Arb / error | Coq / error | Excess of range | CPU s |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for name, problem in (NAMED | {f"seed {s}": random_problem(s) for s in seeds}).items():
        print(row(name, problem), flush=True)


if __name__ == "__main__":
    main()
