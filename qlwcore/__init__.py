"""Trigonometric integrators for u_tt = u_xx − mass·u + κ (a(u) u_xx + g(u, u_x))."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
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

_HOMES = {
    "errors": ("InputError", "QlwWarning"),
    "files.initial_file": ("read_initial_data",),
    "files.problem_file": ("read_problem",),
    "methods.filters": ("GRIMM_HOCHBRUCK", "HAIRER_LUBICH", "IMPULSE", "Filter", "sinc_filter"),
    "methods.scheme": ("Scheme",),
    "methods.splittings": ("Method",),
    "model.equation": ("Equation",),
    "model.initial": ("InitialData",),
    "solver.engines": ("Engine",),
    "solver.outcome": ("Breakdown", "Outcome"),
    "solver.problem": ("Problem",),
    "solver.solution": ("Solution", "SolveError"),
    "solving": ("solve",),
    "space.state": ("State",),
}


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})


if not TYPE_CHECKING:

    def __getattr__(name: str) -> Any:
        """Each name is loaded on first use, so that a proof can be checked without the solver."""
        for home, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"qlwcore.{home}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
