"""Trigonometric integrators for u_tt = u_xx − mass·u + κ (a(u) u_xx + g(u, u_x))."""

from qlwcore.engines import Engine
from qlwcore.equation import Equation
from qlwcore.errors import InputError, QlwWarning
from qlwcore.filters import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Filter, sinc_filter
from qlwcore.scheme import Scheme
from qlwcore.state import State

__all__ = [
    "GRIMM_HOCHBRUCK",
    "HAIRER_LUBICH",
    "IMPULSE",
    "Engine",
    "Equation",
    "Filter",
    "InputError",
    "QlwWarning",
    "Scheme",
    "State",
    "sinc_filter",
]
