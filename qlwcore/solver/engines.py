"""The two implementations of the scheme, by name."""

from collections.abc import Callable
from enum import StrEnum
from functools import cache
from typing import Any

from qlwcore.formula import Formula
from qlwcore.methods.filters import Filter
from qlwcore.methods.scheme import Scheme
from qlwcore.methods.splitting import BlanesMoan
from qlwcore.model.equation import Equation
from qlwcore.notices import warn

Integrator = Callable[[Equation, Filter, Any, float], Scheme]
"""Makes a scheme from an equation, a filter, K and τ. `Scheme` itself is one, as is an engine."""


class Method(StrEnum):
    TRIGONOMETRIC = "trigonometric"
    """The paper's."""
    BLANES_MOAN = "blanes-moan"


_IN_NUMPY = {Method.TRIGONOMETRIC: Scheme, Method.BLANES_MOAN: BlanesMoan}


class Engine(StrEnum):
    COMPILED = "compiled"
    NUMPY = "numpy"

    def __call__(
        self,
        equation: Equation,
        filter: Filter,
        modes: Any,
        step_size: float,
        method: Method = Method.TRIGONOMETRIC,
    ) -> Scheme:
        """The compiled engine leaves an equation with a Python callable in it to NumPy."""
        compiles = self.compiles(equation)
        classes = _compiled(in_a_box=equation.dimensions > 1) if compiles else _IN_NUMPY
        return classes[method](equation, filter, modes, step_size)

    def compiles(self, equation: Equation) -> bool:
        formulas = all(isinstance(term, Formula) for term in equation.terms.values())
        return self is Engine.COMPILED and formulas


@cache
def _compiled(in_a_box: bool) -> dict[Method, type[Scheme]]:
    """Imported only here, because loading Numba takes most of a second."""
    try:
        if in_a_box:
            from qlwcore.compiled.box import BoxBlanesMoan, BoxScheme, kernels

            kernels()
            return {Method.TRIGONOMETRIC: BoxScheme, Method.BLANES_MOAN: BoxBlanesMoan}
        from qlwcore.compiled.scheme import CompiledBlanesMoan, CompiledScheme, kernel

        kernel()
        return {Method.TRIGONOMETRIC: CompiledScheme, Method.BLANES_MOAN: CompiledBlanesMoan}
    except MemoryError:
        raise
    except Exception as error:  # Numba and LLVM fail in many ways.
        reason = f"{type(error).__name__}: {error}".splitlines()[0]
        warn(f"The compiled engine cannot be used ({reason}). The slower NumPy engine runs.")
        return _IN_NUMPY
