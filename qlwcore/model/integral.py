"""The integral over the box of a formula in u, its derivatives, the place and the time."""

import math

import numpy as np
from scipy.fft import next_fast_len

from qlwcore.model.equation import Equation
from qlwcore.space.state import State


def integral(equation: Equation, formula: str, state: State) -> float:
    """The integral over the box, by a trapezoidal rule that is exact up to fourth powers."""
    term, force = equation.density(formula), equation.force(state.modes)
    points = tuple(next_fast_len(2 * n, real=True) for n in force.grid.points)
    at = force.arguments(term.variables, state.u_hat, state.ut_hat, float(state.time), points)
    return float(np.mean(term.at(at, points))) * math.prod(force.grid.lengths)
