"""How much of a float result is noise."""

import math
import sys

from qlwcore import Equation, State
from qlwcore.space.spectral import Coefficients, derivative, values

EPSILON = sys.float_info.epsilon


def fft_roundoff(modes: int) -> float:
    """The relative L² error of one evaluation of the nonlinearity.

    An FFT of n points errs by at most about 3.3·ε·log₂n, and a value passes through four of them,
    none longer than 4K + 4.
    """
    return 4 * 3.3 * EPSILON * math.log2(4 * modes + 4)


def force_size(equation: Equation, u_hat: Coefficients) -> float:
    """The size of the terms of f(u) before they cancel, which sets the scale of its round-off.

    The parts without a and g stand for the round-off in their arguments.
    """
    u, ux, uxx = (values(derivative(u_hat, order)) for order in range(3))
    a, g = equation.a_at(u), equation.g_at(u, ux)
    return float((1 + abs(a).max()) * abs(uxx).max() + (abs(g) + abs(u) + abs(ux)).max())


def run_roundoff(state: State, steps: int, level: int = 1) -> float:
    """A run's round-off in H^(level+1) × H^level. It grows linearly, as cos(τΩ) is rounded."""
    return float(EPSILON * (steps + 4) * state.norm(level))
