"""The two implementations of the scheme, by name."""

from collections.abc import Callable
from enum import StrEnum

from qlwcore.equation import Equation
from qlwcore.filters import Filter
from qlwcore.formula import Formula
from qlwcore.scheme import Scheme

Integrator = Callable[[Equation, Filter, int, float], Scheme]
"""Makes a scheme from an equation, a filter, K and τ. `Scheme` itself is one, as is an engine."""


class Engine(StrEnum):
    COMPILED = "compiled"
    NUMPY = "numpy"

    def __call__(self, equation: Equation, filter: Filter, modes: int, step_size: float) -> Scheme:
        """The compiled engine leaves an equation with a Python callable in it to NumPy."""
        formulas = isinstance(equation.a, Formula) and isinstance(equation.g, Formula)
        if self is Engine.NUMPY or not formulas:
            return Scheme(equation, filter, modes, step_size)
        # Imported here, because loading Numba takes most of a second.
        from qlwcore.compiled.scheme import CompiledScheme

        return CompiledScheme(equation, filter, modes, step_size)
