"""What a user's method costs, without what is spent on checking its results."""

import copy
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from qlwcore import Equation
from qlwcore.frozen import initialise
from verification.studies.error_grid.system import Cost


@dataclass
class Meter:
    """The CPU time spent in `with meter:` adds up."""

    calls: int = 0
    operator_calls: int = 0
    seconds: float = 0.0

    def __enter__(self) -> None:
        self.seconds -= time.process_time()

    def __exit__(self, *_: object) -> None:
        self.seconds += time.process_time()

    @property
    def cost(self) -> Cost:
        return Cost(self.calls, self.operator_calls, self.seconds, is_compiled=False)

    def watching(self, equation: Equation) -> Equation:
        """An equal equation, whose nonlinearity and operators count their calls here."""

        def nonlinearity(*arguments: Any, **named: Any) -> Any:
            self.calls += 1
            return equation.nonlinearity(*arguments, **named)

        def counted(operator: Callable[[Any], Any]) -> Callable[[Any], Any]:
            def apply(v_hat: Any) -> Any:
                self.operator_calls += 1
                return operator(v_hat)

            return apply

        watched = copy.copy(equation)
        initialise(
            watched,
            nonlinearity=nonlinearity,
            linearised=lambda *given, **named: counted(equation.linearised(*given, **named)),
            principal=lambda *given, **named: counted(equation.principal(*given, **named)),
        )
        return watched
