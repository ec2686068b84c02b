"""An equation with its initial data, its discretisation and its time interval."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from fractions import Fraction
from functools import cached_property
from types import EllipsisType
from typing import Any, Literal, NamedTuple, TypeVar

from qlwcore.errors import InputError, nearest_name, warn
from qlwcore.formula import NO_PARAMETERS, Constant, Parameters
from qlwcore.frozen import initialise
from qlwcore.methods.discretisation import MAX_MODES, MAX_STEPS, Discretisation, require_suited
from qlwcore.methods.filters import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Filter
from qlwcore.methods.splittings import Method
from qlwcore.model.equation import Equation, entries
from qlwcore.model.force import Force
from qlwcore.model.initial import InitialData
from qlwcore.model.ranges import GivenRanges, Ranges
from qlwcore.space.grid import Grid

T = TypeVar("T")

NAMED_FILTERS: dict[str, Filter | Literal["auto"]] = {
    "auto": "auto",
    **{named.name: named for named in (IMPULSE, HAIRER_LUBICH, GRIMM_HOCHBRUCK)},
}


class Given(NamedTuple):
    """The user's choices. For None, steps get the paper's choice and a tolerance the search's."""

    method: Method | None = None
    collocate: bool | None = None


class Shortened(NamedTuple):
    """Notes a step that does not divide the run: the `fewest` steps that do, and those `taken`."""

    fewest: int
    taken: int


_NOTHING_GIVEN = Given()
# A step may be shortened by up to this factor more, so that saves fall on steps.
_MOST_SHORTENING = 2
# Of the quotient of two numbers, each computed in floats.
_ROUND_OFF = Fraction(1, 10**15)


@dataclass(frozen=True, init=False)
class Problem:
    """What `solve` integrates from `start` to `end`, on the modes −K..K with K = `modes`.

    Give `steps` or `step_size`. A step size that does not divide the duration is shortened until it
    does, and divides `save_every` too if it can. Or give a `tolerance`, and `solve` chooses the
    steps and all else that is not given.

    >>> equation, data = Equation(kappa=1, a="u"), InitialData(u="sin(x)/4")
    >>> Problem(equation, data, modes=32, end=0.3, step_size=0.1).steps
    3
    """

    equation: Equation
    initial: InitialData
    modes: int | tuple[int, ...] | None
    """A number in one dimension, and else a tuple. Like `steps`, None if it is left to choose."""
    end: Constant
    steps: int | None
    filter: Filter | Literal["auto"]
    extrapolate: bool
    save_every: Constant | None
    tolerance: Constant | None
    ranges: Ranges
    """The family of problems for which a certificate is to hold. Nothing else reads it."""
    given: Given
    """What `dataclasses.replace` carries over, in place of `method` and `collocate`."""
    shortened: Shortened | None = field(repr=False, compare=False)

    def __init__(
        self,
        equation: Equation,
        initial: InitialData,
        *,
        modes: int | str | Sequence[int | str] | None = None,
        end: float | str,
        steps: int | str | None = None,
        step_size: float | str | None = None,
        filter: Filter | str = "auto",
        extrapolate: bool = False,
        save_every: float | str | None = None,
        tolerance: float | str | None = None,
        method: Method | str | EllipsisType | None = ...,
        collocate: bool | EllipsisType | None = ...,
        ranges: GivenRanges | Ranges | None = None,
        given: Given = _NOTHING_GIVEN,
        shortened: Shortened | None = None,
    ) -> None:
        initial = initial.within(equation)
        named, start = equation.parameters, initial.start
        end = Constant(end, "end", named) if start else _duration(end, "end", named)
        if end <= start:
            raise InputError(
                f"The initial data are those of t = {start:g}, and the clock goes on from there: "
                f"end must be later, not {end:g}."
            )
        for name, extent in [("end", end - start), *(("length", x) for x in equation.lengths)]:
            if not 1e-50 <= extent <= 1e50:
                raise InputError(f"{name} must lie between 1e-50 and 1e50, not {extent:g}.")
        if sum(each is not None for each in (steps, step_size, tolerance)) != 1:
            raise InputError(
                "Give exactly one of the number of steps, the size of a step and a tolerance."
            )
        if modes is None and tolerance is None:
            raise InputError("modes is missing. Give it, or a tolerance in place of the steps.")
        every = None if save_every is None else _duration(save_every, "save_every", named)
        if step_size is not None:
            size = _duration(step_size, "the step", named)
            steps, shortened = _steps_of_size(size, start, end, every)
        if method is not ...:
            given = given._replace(method=None if method is None else _named_method(method))
        if collocate is not ...:
            given = given._replace(collocate=collocate)
        initialise(
            self,
            equation=equation,
            initial=initial,
            modes=None if modes is None else _modes(modes, equation),
            end=end,
            steps=None if steps is None else count(steps, "steps", MAX_STEPS, named),
            filter=filter if isinstance(filter, Filter) else _named_filter(filter),
            extrapolate=extrapolate,
            save_every=every,
            tolerance=None if tolerance is None else _tolerance(tolerance, named),
            ranges=Ranges.of({} if ranges is None else ranges, equation),
            given=given,
            shortened=shortened if shortened and shortened.taken == steps else None,
        )
        require_suited(self.method, self.filter, extrapolate)

    @property
    def method(self) -> Method:
        return self.given.method or Method.TRIGONOMETRIC

    @property
    def collocate(self) -> bool:
        """Whether the force is collocated. It never is with a matrix a, which would be unstable."""
        return bool(self.given.collocate) and len(self.equation.a_terms) == 1

    @cached_property
    def discretisation(self) -> Discretisation:
        return Discretisation(
            self.grid.modes,
            self.step_count,
            self.method,
            self.filter,
            self.collocate,
            self.extrapolate,
        )

    def fixed(self, chosen: Discretisation) -> "Problem":
        """The problem with this discretisation in place of its own, or of its tolerance."""
        return replace(
            self, tolerance=None, **{f.name: getattr(chosen, f.name) for f in fields(chosen)}
        )

    @cached_property
    def force(self) -> Force:
        return self.equation.force(self.grid.modes, self.discretisation.force_type)

    @property
    def start(self) -> float:
        """The time of the initial data: 0, unless they continue an earlier run."""
        return self.initial.start

    @cached_property
    def duration(self) -> Fraction:
        """The exact time between the decimals `start` and `end`."""
        return _between(self.start, self.end)

    @property
    def grid(self) -> Grid:
        return self.equation.grid(_chosen(self.modes, "modes"))

    @property
    def step_count(self) -> int:
        """`steps`, for a problem that has them. One with a tolerance raises."""
        return _chosen(self.steps, "steps")

    @property
    def step_size(self) -> float:
        """τ."""
        return float(self.duration) / self.step_count

    def time_after(self, steps: int | Fraction) -> float:
        """The time after so many steps, rounded once, so that 3 steps of 0.1 give 0.3."""
        return float(Fraction(repr(self.start)) + self.duration * steps / self.step_count)

    @property
    def steps_between_saves(self) -> Fraction:
        """The steps from one save to the next: at least 1, and each save takes the nearest step."""
        steps = self.step_count
        if self.save_every is None:
            return Fraction(steps)
        return max(Fraction(1), _ratio(steps * Fraction(self.save_every), float(self.duration)))


def _chosen(value: T | None, name: str) -> T:
    if value is None:
        raise InputError(
            f"This problem has a tolerance, so its {name} are chosen when it is solved. "
            "Ask solve(problem).problem instead."
        )
    return value


def count(given: int | str, name: str, most: int, parameters: Parameters = NO_PARAMETERS) -> int:
    """A whole number from 1 to `most`, which may be written as a formula."""
    limit = f"{name} must be a whole number from 1 to {most:,}"
    try:
        number = Constant(given, name, parameters)
    except InputError as error:
        raise InputError(f"{limit}. {error}") from None
    if not (number.is_integer() and 1 <= number <= most):
        raise InputError(f"{limit}, not {given}.")
    return int(number)


def filter_key(name: str) -> str:
    """'Hairer & Lubich' and the like, as 'hairer-lubich'."""
    return "-".join(re.findall(r"[^\W_]+", name.lower()))


def _modes(given: Any, equation: Equation) -> int | tuple[int, ...]:
    each = tuple(count(modes, "modes", MAX_MODES, equation.parameters) for modes in entries(given))
    modes = equation.grid(each if len(each) != 1 else each[0]).modes
    return modes if equation.dimensions > 1 else modes[0]


def _tolerance(given: float | str, parameters: Parameters) -> Constant:
    tolerance = Constant(given, "tolerance", parameters)
    if not 0 < tolerance < 1:
        raise InputError(
            f"tolerance is a relative error and must lie between 0 and 1, not {given}."
        )
    return tolerance


def _named_method(name: str) -> Method:
    if (key := filter_key(str(name))) not in list(Method):
        raise InputError(f"There is no method {name!r}. {nearest_name(key, map(str, Method))}")
    return Method(key)


def _named_filter(name: str) -> Filter | Literal["auto"]:
    if not isinstance(name, str) or filter_key(name) not in NAMED_FILTERS:
        raise InputError(
            f"filter must be a name, sinc_filter(c) or Filter(phi), not {name!r}. "
            + nearest_name(str(name), NAMED_FILTERS)
        )
    return NAMED_FILTERS[filter_key(name)]


def _duration(given: float | str, name: str, parameters: Parameters) -> Constant:
    duration = Constant(given, name, parameters)
    if duration <= 0:
        raise InputError(f"{name} must be more than 0, not {given}.")
    return duration


def _between(start: float, end: float) -> Fraction:
    return Fraction(repr(float(end))) - Fraction(repr(float(start)))


def _ratio(top: float | Fraction, bottom: float) -> Fraction:
    """top / bottom, as a whole number if only the rounding of the two keeps it from being one."""
    ratio = Fraction(top) / Fraction(bottom)
    return Fraction(round(ratio)) if abs(ratio - round(ratio)) <= ratio / 10**12 else ratio


def _steps_of_size(
    size: float, start: float, end: float, save_every: float | None
) -> tuple[int, Shortened | None]:
    duration = float(_between(start, end))
    ratio = _ratio(duration, size)
    fewest = math.ceil(ratio)
    if fewest > MAX_STEPS:
        raise InputError(f"A run may have {MAX_STEPS:,} steps at most; {size:g} is too short.")
    if fewest == ratio:
        return fewest, None
    steps = _meeting_saves(fewest, Fraction(duration) / Fraction(save_every or duration))
    whole = f"the time from {start:g} to {end:g}" if start else f"end = {end:g}"
    warn(f"The step {size:g} does not divide {whole}: {steps} steps of {duration / steps:g}.")
    return steps, Shortened(fewest, steps)


def _meeting_saves(fewest: int, saves: Fraction) -> int:
    """The next number of steps with one at each save, for a run that is `saves` intervals long.

    It is `fewest` itself if there is none nearby, as for a run of 2π with a save every 0.1.
    """
    most = min(_MOST_SHORTENING * fewest, MAX_STEPS)
    if not 1 < saves <= most:
        return fewest
    simple = saves.limit_denominator(math.floor(most / saves))
    steps = math.ceil(Fraction(fewest, simple.numerator)) * simple.numerator
    return steps if abs(simple - saves) <= _ROUND_OFF * saves and steps <= most else fewest
