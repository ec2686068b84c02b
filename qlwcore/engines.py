"""The two implementations of the scheme, by name."""

from collections.abc import Callable
from enum import StrEnum
from functools import cache
from typing import Any

from qlwcore.equation import Equation
from qlwcore.filters import Filter
from qlwcore.formula import Formula
from qlwcore.notices import warn
from qlwcore.scheme import Scheme

Integrator = Callable[[Equation, Filter, Any, float], Scheme]
"""Makes a scheme from an equation, a filter, K and τ. `Scheme` itself is one, as is an engine."""


class Engine(StrEnum):
    COMPILED = "compiled"
    NUMPY = "numpy"

    def __call__(self, equation: Equation, filter: Filter, modes: Any, step_size: float) -> Scheme:
        """The compiled engine leaves an equation with a Python callable in it to NumPy."""
        formulas = all(isinstance(term, Formula) for term in equation.terms.values())
        if self is Engine.NUMPY or not formulas:
            return Scheme(equation, filter, modes, step_size)
        return _compiled(in_a_box=equation.dimensions > 1)(equation, filter, modes, step_size)


@cache
def _compiled(in_a_box: bool) -> type[Scheme]:
    """Imported only here, because loading Numba takes most of a second."""
    try:
        if in_a_box:
            from qlwcore.compiled.box import BoxScheme, kernels

            kernels()
            return BoxScheme
        from qlwcore.compiled.scheme import CompiledScheme, kernel

        kernel()
        return CompiledScheme
    except MemoryError:
        raise
    except Exception as error:  # Numba and LLVM fail in many ways.
        reason = f"{type(error).__name__}: {error}".splitlines()[0]
        warn(f"The compiled engine cannot be used ({reason}). The slower NumPy engine runs.")
        return Scheme
