"""The competitors on the model problem."""

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

import numpy as np
from rkstiff.etd4 import ETD4
from rkstiff.etd5 import ETD5
from rkstiff.etd34 import ETD34
from rkstiff.etd35 import ETD35
from rkstiff.if4 import IF4
from rkstiff.if34 import IF34
from rkstiff.if45dp import IF45DP
from rkstiff.solveras import BaseSolverAS, SolverConfig
from scipy.fft import irfft, rfft
from scipy.integrate import DOP853

from benchmarks.model import Problem
from qlwcore import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Engine, Filter, State, sinc_filter
from qlwcore.space.spectral import Coefficients
from qlwcore.space.state import richardson


class Run(NamedTuple):
    """A final state, how often the nonlinearity was evaluated for it, and the method's setting."""

    state: State
    evaluations: int
    setting: str


Method = Callable[[float], Run]
"""Takes an effort: the number of steps, or for an adaptive method a tolerance that goes with it."""


class OverBudget(Exception):
    """A run needs more evaluations than its problem allows."""


class Diagonal:
    """The peers' best form: w' = Lw + N(w) for w = (Ωû + iû_t, Ωû − iû_t), with L diagonal.

    As u·u_xx + u_x² = (u²/2)_xx, N needs two calls of the FFT, on 3K points.
    """

    def __init__(self, problem: Problem) -> None:
        j, start, kappa = np.arange(problem.modes + 1.0), problem.start, problem.model.kappa
        self.omega, self.end, self.evaluations = np.sqrt(1 + j**2), problem.end, 0
        self.linear = np.concatenate([-1j * self.omega, 1j * self.omega])
        self.start = np.concatenate(
            [self.omega * start.u_hat + s * start.ut_hat for s in (1j, -1j)]
        )
        self._to_u = (0.5 / self.omega).astype(complex)
        self._of_square, self._of_cube = -0.5j * kappa * j**2, 1j * kappa**2
        self._budget = problem.budget
        self._powers = np.empty((2, 3 * problem.modes))

    def nonlinear(self, w: Coefficients) -> Coefficients:
        self.evaluations += 1
        if self.evaluations > self._budget:
            raise OverBudget
        size, (square, cube) = self.omega.size, self._powers
        u = irfft(self._to_u * (w[:size] + w[size:]), square.size, norm="forward")
        np.multiply(u, np.multiply(u, u, out=square), out=cube)
        hats = rfft(self._powers, norm="forward")
        force = self._of_square * hats[0, :size] + self._of_cube * hats[1, :size]
        return np.concatenate([force, -force])

    def run(self, w: Coefficients, setting: str) -> Run:
        plus, minus = w.reshape(2, -1)
        return Run(
            State(self._to_u * (plus + minus), (plus - minus) / 2j), self.evaluations, setting
        )


def families(problem: Problem) -> dict[str, dict[str, Method]]:
    """Each family is represented by whichever of its methods proves fastest."""
    filters = [HAIRER_LUBICH, IMPULSE, GRIMM_HOCHBRUCK, *map(sinc_filter, (1.5, 2, 3))]
    equation, start = problem.equation, problem.start

    def plain(filter: Filter, effort: float) -> Run:
        steps = round(effort)
        if steps > problem.budget:
            raise OverBudget
        scheme = Engine.COMPILED(equation, filter, problem.modes, problem.end / steps)
        return Run(scheme.advance(start, steps), steps + 1, f"{steps} steps")

    def extrapolated(filter: Filter, effort: float) -> Run:
        steps = round(effort)
        coarse, fine = plain(filter, steps).state, plain(filter, 2 * steps).state
        return Run(richardson(coarse, fine), 3 * steps + 2, f"{steps} + {2 * steps} steps")

    fixed = {s.__name__: partial(_rkstiff_fixed, problem, s) for s in (ETD4, IF4, ETD5)}
    adaptive = {
        s.__name__: partial(_rkstiff_adaptive, problem, s) for s in (ETD34, IF34, ETD35, IF45DP)
    }
    return {
        "qlw, extrapolated": {f.name: partial(extrapolated, f) for f in filters},
        "qlw": {f.name: partial(plain, f) for f in filters},
        "rkstiff": fixed | adaptive,
        "DOP853": {
            "fixed": partial(_dop853_fixed, problem),
            "adaptive": lambda effort: dop853(problem, _tolerance(effort, 8)),
        },
    }


def dop853(problem: Problem, tolerance: float) -> Run:
    """With its error measured in H² × H¹, as the result will be."""
    system = Diagonal(problem)
    floor = tolerance / np.abs(system.linear) / np.sqrt(system.linear.size)
    return system.run(_dop853(system, rtol=1e-13, atol=floor), f"tolerance {tolerance:.2g}")


def _dop853_fixed(problem: Problem, effort: float) -> Run:
    """Without the rejected steps that control costs at the limit of stability."""
    system, steps = Diagonal(problem), round(effort)
    step = problem.end / steps * (1 + 1e-9)
    w = _dop853(system, first_step=step, max_step=step, atol=1e100)
    return system.run(w, f"{steps} steps")


def _dop853(system: Diagonal, **options: Any) -> Coefficients:
    def slope(_: float, w: Coefficients) -> Coefficients:
        return system.linear * w + system.nonlinear(w)

    solver = DOP853(slope, 0, system.start, system.end, **options)
    # An unstable run is cut short.
    while solver.status == "running" and abs(solver.y[-1]) < 1e3:
        solver.step()
    return solver.y


def _rkstiff_fixed(problem: Problem, solver_class: Any, effort: float) -> Run:
    system, steps = Diagonal(problem), round(effort)
    solver, w = solver_class(system.linear, system.nonlinear), system.start
    for _ in range(steps):
        w = solver.step(w, problem.end / steps)
    return system.run(w, f"{steps} steps")


def _rkstiff_adaptive(problem: Problem, solver_class: Any, effort: float) -> Run:
    system, config = Diagonal(problem), SolverConfig(epsilon=_tolerance(effort, 4))
    solver = solver_class(system.linear, system.nonlinear, config, loglevel="CRITICAL")
    try:
        w = solver.evolve(system.start, 0, problem.end, store_data=False)
    except BaseSolverAS.SolverError:
        w = np.full_like(system.start, np.nan)
    return system.run(w, f"tolerance {config.epsilon:.2g}")


def _tolerance(effort: float, order: int) -> float:
    return 0.01 * (8 / effort) ** order
