"""The equation that a user's method gets: with a meter on its calls, or spared repeated ones."""

import copy
import time
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from qlwcore import Equation
from qlwcore.frozen import initialise
from verification.studies.assess.candidate import Cost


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


def without_repeats(equation: Equation) -> Equation:
    """An equal equation that keeps the latest value of its nonlinearity.

    A step remembers nothing, so most begin by asking for the force that the last one ended with.
    """
    latest: list[Any] = [None, None]

    def nonlinearity(u_hat: Any, ut_hat: Any = None, time: float = 0) -> Any:
        fields = [np.asarray(each) for each in (u_hat, ut_hat) if each is not None]
        question = time, [(each.shape, each.dtype, each.tobytes()) for each in fields]
        if question != latest[0]:
            latest[:] = question, equation.nonlinearity(u_hat, ut_hat, time)
        return latest[1].copy()

    spared = copy.copy(equation)
    initialise(spared, nonlinearity=nonlinearity)
    return spared
