"""Trigonometric integrators for u_tt = u_xx − mass·u + κ (a(u) u_xx + g(u, u_x))."""

from qlwcore.errors import InputError, QlwWarning
from qlwcore.files.initial_file import read_initial_data
from qlwcore.files.problem_file import read_problem
from qlwcore.methods.filters import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Filter, sinc_filter
from qlwcore.methods.scheme import Scheme
from qlwcore.methods.splittings import Method
from qlwcore.model.equation import Equation
from qlwcore.model.initial import InitialData
from qlwcore.solver.engines import Engine
from qlwcore.solver.outcome import Breakdown, Outcome
from qlwcore.solver.problem import Problem
from qlwcore.solver.solution import Solution, SolveError
from qlwcore.solving import solve
from qlwcore.space.state import State

__all__ = [
    "GRIMM_HOCHBRUCK",
    "HAIRER_LUBICH",
    "IMPULSE",
    "Breakdown",
    "Engine",
    "Equation",
    "Filter",
    "InitialData",
    "InputError",
    "Method",
    "Outcome",
    "Problem",
    "QlwWarning",
    "Scheme",
    "Solution",
    "SolveError",
    "State",
    "read_initial_data",
    "read_problem",
    "sinc_filter",
    "solve",
]
