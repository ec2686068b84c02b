"""A user's step or generator of (state, tau, equation), called so that its mistakes show."""

import inspect
import linecache
import math
import sys
from collections.abc import Callable, Iterator
from contextlib import redirect_stdout, suppress
from dataclasses import dataclass
from functools import partial
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from qlwcore import Equation, Filter, InputError, State
from qlwcore.errors import nearest_name
from qlwcore.methods import contract
from qlwcore.methods.contract import Stepper, Stepping, span_of
from qlwcore.space.grid import Modes
from verification.framework.programs import deepest, described, line_of, run_file
from verification.measuring.runs import GaveUp, Run, run
from verification.studies.assess.candidate import Cost
from verification.studies.assess.meter import Meter, without_repeats

Step = Callable[[State, float, Equation], State | Iterator[State]]

_SLIPS = (AttributeError, ImportError, LookupError, NameError, TypeError, SystemExit)
"""No solver says with these that the step is too long."""
_STILL_SANE = 100
"""A state that has grown by more than this factor is no fair input."""
_ENDED = object()


class StepError(InputError):
    """A mistake in the step. The message ends with its place."""


class Breakdown(StepError, GaveUp):
    """The step gave no state, which a step that is too long can explain."""


@dataclass(frozen=True, eq=False)
class OwnStep:
    """A user's method. With a `filter`, the user says that it is the paper's with that filter."""

    function: Step
    filter: Filter | None = None
    origin: tuple[Path, str] | None = None
    """The function's file and its name there, from which other processes load it."""

    def __post_init__(self) -> None:
        if not callable(self.function):
            kind = type(self.function).__name__
            raise InputError(f"The step must be a function (state, tau, equation), not a {kind}.")
        if not isinstance(self.filter, Filter | None):
            raise InputError(
                "filter must be a Filter, such as sinc_filter(2) or Filter('exp(-xi^2)'), and is "
                f"of type {type(self.filter).__name__}. If it is something else, rename it."
            )
        try:
            with suppress(ValueError):  # Compiled functions have no signature.
                inspect.signature(self.function).bind(*[None] * 3)
        except TypeError as error:
            raise self._error(f"must take (state, tau, equation): {error}.") from None

    def __reduce__(self) -> tuple[Any, ...]:
        return (_reload, self.origin) if self.origin else (OwnStep, (self.function, self.filter))

    @property
    def name(self) -> str:
        """The method's name in tables. For a function called "step" or "run", it is the file's."""
        if self.origin and self.origin[1] in ("step", "run"):
            return self.origin[0].stem.encode(errors="replace").decode()
        return self.origin[1] if self.origin else getattr(self._innermost, "__name__", "step")

    def stepper(self, equation: Equation, modes: Modes, step_size: float) -> Stepper:
        return _OwnStepper(self, without_repeats(equation), step_size, Meter())

    def remembers(self, state: State, equation: Equation) -> bool:
        """Whether it is a generator. Only a call can tell, since a lambda may return one."""
        call = _copy(state, state), tiny_step(state, equation), equation
        return isinstance(self._guarded(partial(self.function, *call), *call), Iterator)

    def path(self, start: State, tau: float, equation: Equation, meter: Meter) -> Iterator[State]:
        """The state after each step, or a StepError. The function sees only copies."""
        state = start
        generator: Iterator[Any] | None = None
        for taken in count(1):
            call = state, tau, equation
            if generator is None:
                given = _copy(state, state)
                with meter:
                    new = self._guarded(partial(self.function, given, tau, equation), *call)
                if isinstance(new, Iterator):
                    generator = new
                elif not (_same(given.u_hat, state.u_hat) and _same(given.ut_hat, state.ut_hat)):
                    what = "changed its input. Write u = u + ... for u += ..., or copy it first."
                    raise self._error(what, self._culprit(*call, writeable=False))
            if generator is not None:
                with meter:
                    new = self._guarded(partial(next, generator, _ENDED), *call)
            self._require_state(new, *call)
            state = _copy(new, start, taken * tau)
            yield state

    def priced(self, start: State, tau: float, equation: Equation, steps: int) -> tuple[Run, Cost]:
        meter = Meter()
        return run(
            _OwnStepper(self, meter.watching(equation), tau, meter), start, steps
        ), meter.cost

    def _guarded(
        self, work: Callable[[], Any], state: State, tau: float, equation: Equation
    ) -> Any:
        try:
            return _quietly(work)
        except (Exception, SystemExit) as error:
            kind = StepError if isinstance(error, _SLIPS) else Breakdown
            what = f"raised {described(error)} {_circumstances(state, tau, equation)}"
            raise self._error(what, self._place_of(error), kind) from error

    def _require_state(self, new: Any, state: State, tau: float, equation: Equation) -> None:
        if new is _ENDED:
            raise self._error("stopped yielding states. A generator must go on: use `while True:`.")
        if not isinstance(new, State):
            kind = "None" if new is None else f"a {type(new).__name__}"
            raise self._error(f"returned {kind}. It must return State(u_hat, ut_hat).")
        if new.u_hat.shape != state.u_hat.shape:
            raise self._error(
                f"returned coefficients of the shape {new.u_hat.shape}, and was given the shape "
                f"{state.u_hat.shape}. It must keep the modes."
            )
        if not new.is_finite():
            what = f"gave NaN or infinity. {_circumstances(state, tau, equation)}"
            raise self._error(what, self._culprit(state, tau, equation, errors="raise"), Breakdown)

    def _culprit(
        self, state: State, *others: Any, writeable: bool = True, errors: str = "ignore"
    ) -> str | None:
        """Repeats a call with NumPy set to raise at the offending line."""
        copy = _copy(state, state)
        copy.u_hat.flags.writeable = copy.ut_hat.flags.writeable = writeable
        try:
            new = _quietly(partial(self.function, copy, *others), errors)
            if isinstance(new, Iterator):
                _quietly(partial(next, new), errors)
        except Exception as error:
            return self._place_of(error)
        return None

    @property
    def _innermost(self) -> Any:
        function: Any = inspect.unwrap(self.function)
        while isinstance(function, partial):
            function = inspect.unwrap(function.func)
        return function if inspect.isroutine(function) else function.__call__

    def _place_of(self, error: BaseException) -> str | None:
        code = getattr(self._innermost, "__code__", None)
        files = {code and code.co_filename, self.origin and str(self.origin[0])}
        return deepest(error, files.__contains__)

    def _error(
        self, what: str, place: str | None = None, kind: type[StepError] = StepError
    ) -> StepError:
        """An error that points at `place` in the user's file, or else at the definition."""
        if not place and (code := getattr(self._innermost, "__code__", None)):
            file, line = code.co_filename, code.co_firstlineno
            place = line_of(file, line, linecache.getline(file, line))
        return kind(f"The step {what}\n{place or ''}".strip())


@dataclass(frozen=True)
class _OwnStepper(Stepper):
    """Runs a user's method. Raises Breakdown if the step is too long, StepError for a mistake."""

    own: OwnStep
    equation: Equation
    step_size: float
    meter: Meter

    def start(self, state: State) -> Stepping:
        return contract.Path(state, self._states(state), partial(span_of, self.equation))

    def _states(self, start: State) -> Iterator[State]:
        state = start
        try:
            for state in self.own.path(start, self.step_size, self.equation, self.meter):
                yield state
        except Breakdown as breakdown:
            if _is_fair(state, start, self.equation):
                self._require_a_tiny_step(state)
                breakdown.complaint = str(breakdown) if breakdown.__cause__ else None
            raise

    def _require_a_tiny_step(self, state: State) -> None:
        """A breakdown is the step's mistake if a tiny step breaks down too."""
        tau = math.copysign(tiny_step(state, self.equation), self.step_size)
        try:
            next(self.own.path(state, tau, self.equation, Meter()))
        except Breakdown as mistake:
            raise StepError(str(mistake)) from mistake.__cause__


def load(target: str) -> OwnStep:
    """The step in "FILE.py" or "FILE.py:NAME", with the file's `filter` if it sets one."""
    file, _, name = target.rpartition(":")
    if not (file and name.isidentifier()):
        file, name = target, "step"
    return _load(Path(file), name)


def tiny_step(state: State, equation: Equation) -> float:
    return 1e-3 / float(equation.frequencies(state.modes).max())


def _load(path: Path, name: str) -> OwnStep:
    module = run_file(path)
    if name == "step" and not hasattr(module, name) and hasattr(module, "run"):
        name = "run"
    if not hasattr(module, name):
        defined = [
            key
            for key, value in vars(module).items()
            if callable(value) and getattr(value, "__module__", None) == module.__name__
        ]
        hint = nearest_name(name, defined) if defined else ""
        raise InputError(
            f"{path} defines no {name!r}. Write def {name}(state, tau, equation), or name the "
            f"function as in {path}:NAME. {hint}".strip()
        )
    step = OwnStep(getattr(module, name), getattr(module, "filter", None), (path, name))
    _loaded[path, name] = step
    return step


_loaded: dict[tuple[Path, str], OwnStep] = {}


def _reload(path: Path, name: str) -> OwnStep:
    """Each process runs the file once."""
    return _loaded.get((path, name)) or _load(path, name)


def _is_fair(state: State, start: State, equation: Equation) -> bool:
    """Whether a right step would cope with it."""
    with np.errstate(all="ignore"):
        force = equation.nonlinearity(state.u_hat, state.ut_hat, float(state.time))
        return bool(state.norm() <= _STILL_SANE * (start.norm() or 1) and np.isfinite(force).all())


def _quietly(work: Callable[[], Any], errors: Any = "ignore") -> Any:
    with redirect_stdout(sys.stderr), np.errstate(all=errors, under="ignore"):
        return work()


def _copy(fields: State, like: State, later: float = 0) -> State:
    """A copy of `fields` with the box and the clock of `like`, which a user's State may lack."""
    u, ut, time = fields.u_hat.copy(), fields.ut_hat.copy(), float(like.time) + later
    return State(u, ut, dimensions=like.dimensions, time=time, length=like.length)


def _same(first: Any, second: Any) -> bool:
    return bool(first.tobytes() == second.tobytes())


def _circumstances(state: State, tau: float, equation: Equation) -> str:
    return (
        f"That was for K = {state.modes}, tau = {tau:.3g}, kappa = {equation.kappa:g} "
        f"and t = {float(state.time):.3g}."
    )
