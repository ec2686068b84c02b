"""The two implementations of the scheme, by name."""

from collections.abc import Callable
from enum import StrEnum
from functools import cache
from typing import Any

from qlwcore.errors import warn
from qlwcore.methods.filters import Filter
from qlwcore.methods.scheme import Scheme
from qlwcore.methods.splittings import Method
from qlwcore.model.equation import Equation

Integrator = Callable[[Equation, Filter, Any, float], Scheme]
"""Makes a scheme from an equation, a filter, K and τ. `Scheme` itself is one, as is an engine."""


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
        **parts: Any,
    ) -> Scheme:
        """The compiled engine leaves an equation with a Python callable in it to NumPy."""
        kind = _compiled() if self.compiles(equation) else Scheme
        return kind(equation, filter, modes, step_size, **{"splitting": method.splitting, **parts})

    def compiles(self, equation: Equation) -> bool:
        return self is Engine.COMPILED and equation.has_only_formulas


@cache
def _compiled() -> type[Scheme]:
    """Imported only here, because loading Numba takes most of a second."""
    try:
        from qlwcore.compiled.running import kernel
        from qlwcore.compiled.scheme import CompiledScheme

        kernel()
        return CompiledScheme
    except MemoryError:
        raise
    except Exception as error:  # Numba and LLVM fail in many ways.
        reason = f"{type(error).__name__}: {error}".splitlines()[0]
        warn(f"The compiled engine cannot be used ({reason}). The slower NumPy engine runs.")
        return Scheme
