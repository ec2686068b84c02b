"""Interval arithmetic on cells, with a bound for the part of a formula that a cell can hide.

A function is resolved on a cell if its argument moves by less than the function's own scale there.
Otherwise all of its variation counts as `hidden`. These are floats, and nothing is rounded outward.
"""

from collections.abc import Callable, Mapping
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from qlwcore.formula import Formula
from qlwcore.formula.floats import FLOATS, sinc

# Half a period of a sine, or a factor of 20 in an exponential.
_TURN = 3
_GREATEST_SMOOTH_POWER = 12


class Enclosure(NamedTuple):
    low: Any
    high: Any
    hidden: Any = 0.0
    variables: frozenset[str] = frozenset()

    @property
    def width(self) -> Any:
        return np.where(self.high == self.low, 0, self.high - self.low)

    @property
    def least(self) -> Any:
        """The least absolute value."""
        return np.maximum(np.maximum(self.low, -self.high), 0)

    @property
    def most(self) -> Any:
        return np.maximum(-self.low, self.high)


class Intervals:
    """An arithmetic. Each cell follows one function of the formula, its `owner`, by number.

    So a faint pulse is not lost beside a strong wave. `arguments` collects those of all functions.
    Where mod wraps around, the cell is cut there, and `side` picks the half.
    """

    def __init__(self, owner: Any, side: int = 0) -> None:
        self.owner, self.side = owner, side
        self.arguments: list[Enclosure] = []
        self.wraps: Any = 0
        """1 for a cell on which a mod wraps around, and 2 if that mod is its owner."""
        self.singular: set[int] = set()
        """The functions with a pole, or an end of their domain, strictly inside some cell."""
        self.waves: set[int] = set()
        """The functions that oscillate, whose argument is a phase."""

    def __call__(self, formula: Formula, variables: Mapping[str, Enclosure]) -> Enclosure:
        table: dict[str, Callable[..., Enclosure]] = {
            name: partial(_constant, name) for name in ("number", "pi", "e")
        }
        table |= {name: partial(self._function, name) for name in _FUNCTIONS}
        table |= {"+": _sum, "-": _difference, "*": _product, "negate": _negative}
        table |= {"/": self._quotient, "^": self._power, "integer_power": self._fixed_power}
        table |= {"max": self._max, "mod": self._mod}
        table["min"] = lambda x, y: _negative(self._max(_negative(x), _negative(y)))
        table["tan"] = lambda x: self._quotient(table["sin"](x), table["cos"](x))
        result: Enclosure = formula.evaluate(table, variables)
        return result

    def _image(self, x: Enclosure, low: Any, high: Any, is_rough: Any) -> Enclosure:
        """`is_rough` is None for a function that can hide nothing, and so needs no number."""
        image = Enclosure(np.fmax(low, -np.inf), np.fmin(high, np.inf), 0.0, x.variables)
        share = np.where(x.hidden > 0, np.fmin(x.hidden / x.width, 1), 0)
        if x.variables and is_rough is not None:
            share = np.where(is_rough & (self.owner == len(self.arguments)), 1, share)
            self.arguments.append(x)
        return image._replace(hidden=_times(share, image.width))

    def _function(self, name: str, x: Enclosure) -> Enclosure:
        ends, is_rough = _FUNCTIONS[name]
        if is_rough is _nears_zero:
            self._note_singularity(x)
        if is_rough is _turns and x.variables:
            self.waves.add(len(self.arguments))
        low, high = ends(FLOATS[name], x)
        return self._image(x, low, high, is_rough(x))

    def _fixed_power(self, x: Enclosure, p: float) -> Enclosure:
        if p % 2 == 1:
            # Adding 0 turns −0 into 0.
            ends = (x.low + 0) ** p, x.high**p
            has_pole = (p < 0) & (x.low < 0) & (x.high >= 0)
            ends = np.where(has_pole, -np.inf, ends[0]), np.where(has_pole, np.inf, ends[1])
        else:
            ends = x.least**p, x.most**p
        low, high = np.minimum(*ends), np.maximum(*ends)
        if p % 1 or p < 0:
            self._note_singularity(x)
        elif p <= _GREATEST_SMOOTH_POWER:
            return self._image(x, low, high, None)
        return self._image(x, low, high, _nears_zero(x, max(abs(p), 1)))

    def _note_singularity(self, x: Enclosure) -> None:
        if np.any((x.low < 0) & (x.high > 0)):
            self.singular.add(len(self.arguments))

    def _quotient(self, x: Enclosure, y: Enclosure) -> Enclosure:
        return _product(x, self._fixed_power(y, -1.0))

    def _power(self, x: Enclosure, y: Enclosure) -> Enclosure:
        if y.variables:
            return self._function("exp", _product(y, self._function("log", x)))
        return self._fixed_power(x, float(y.low))

    def _max(self, x: Enclosure, y: Enclosure) -> Enclosure:
        gap = _difference(x, y)
        low, high = np.maximum(x.low, y.low), np.maximum(x.high, y.high)
        image = self._image(gap._replace(hidden=0.0), low, high, _has_zero(gap))
        inherited = np.where(gap.high > 0, x.hidden, 0) + np.where(gap.low < 0, y.hidden, 0)
        return image._replace(hidden=np.minimum(image.hidden + inherited, image.width))

    def _mod(self, x: Enclosure, y: Enclosure) -> Enclosure:
        ratio = self._quotient(x, y)
        whole = np.floor(ratio.high if self.side else ratio.low)
        is_short = ratio.width < 1
        low, high = (
            np.where(is_short, np.clip(end - whole, 0, 1), limit)
            for limit, end in enumerate(ratio[:2])
        )
        wraps = np.floor(ratio.low) < np.floor(ratio.high)
        self.wraps = np.maximum(self.wraps, wraps * (1 + (self.owner == len(self.arguments))))
        return _product(self._image(ratio, low, high, ~is_short), y)


def _constant(name: str, *text: str) -> Enclosure:
    value = FLOATS[name](*text)
    return Enclosure(value, value)


def _times(x: Any, y: Any) -> Any:
    """The product, with 0·∞ = 0."""
    product = x * y
    return np.where(np.isnan(product), 0, product)


def _negative(x: Enclosure) -> Enclosure:
    return x._replace(low=-x.high, high=-x.low)


def _sum(x: Enclosure, y: Enclosure) -> Enclosure:
    return Enclosure(x.low + y.low, x.high + y.high, x.hidden + y.hidden, x.variables | y.variables)


def _difference(x: Enclosure, y: Enclosure) -> Enclosure:
    return _sum(x, _negative(y))


def _product(x: Enclosure, y: Enclosure) -> Enclosure:
    ends = [_times(p, q) for p in x[: 1 + bool(x.variables)] for q in y[: 1 + bool(y.variables)]]
    hidden = sum(_times(p.hidden, q.most) for p, q in ((x, y), (y, x)) if np.any(p.hidden))
    return Enclosure(
        reduce(np.minimum, ends), reduce(np.maximum, ends), hidden, x.variables | y.variables
    )


# The least and the greatest value of a function f on x.
def _monotone(f: Any, x: Enclosure, domain: tuple[float, float] = (-np.inf, np.inf)) -> Any:
    ends = f(np.clip(x.low, *domain)), f(np.clip(x.high, *domain))
    return np.minimum(*ends), np.maximum(*ends)


def _even(f: Any, x: Enclosure) -> Any:
    return _monotone(f, Enclosure(x.least, x.most))


def _wave(f: Any, x: Enclosure) -> Any:
    low, high = _monotone(f, x)
    first, last = (end / (2 * np.pi) - (f is np.sin) / 4 for end in x[:2])
    has_trough, has_crest = (np.ceil(first - at) <= last - at for at in (0.5, 0))
    return np.where(has_trough, -1, low), np.where(has_crest, 1, high)


def _sinc(_: Any, x: Enclosure) -> Any:
    """Encloses sinc, whose slope is below 1/2 and whose size is below 1/|x|."""
    middle, size = sinc((x.low + x.high) / 2), 1 / np.maximum(x.least, 1)
    return np.fmax(middle - x.width / 4, -size), np.fmin(middle + x.width / 4, size)


# Whether x is too wide for a function.
def _turns(x: Enclosure) -> Any:
    return x.width > _TURN * len(x.variables)


def _leaps(x: Enclosure) -> Any:
    """Far from 0, a function such as tanh has only a tail."""
    return x.width > _TURN + x.least


def _has_zero(x: Enclosure) -> Any:
    return (x.least == 0) & (x.width > 0)


def _nears_zero(x: Enclosure, power: float = 1) -> Any:
    return x.most > x.least * np.exp(2 / power)


def _nears_one(x: Enclosure) -> Any:
    return x.width > _TURN * np.maximum(1 - x.most, 0)


_FUNCTIONS: dict[str, tuple[Callable[..., Any], Callable[[Enclosure], Any]]] = {
    **dict.fromkeys(("sin", "cos"), (_wave, _turns)),
    **dict.fromkeys(("tanh", "erf", "atan", "asinh", "sinh"), (_monotone, _leaps)),
    **dict.fromkeys(("cosh", "sech"), (_even, _leaps)),
    **dict.fromkeys(("sign", "heaviside"), (_monotone, _has_zero)),
    **dict.fromkeys(
        ("log", "log10", "sqrt"), (partial(_monotone, domain=(0, np.inf)), _nears_zero)
    ),
    **dict.fromkeys(("asin", "acos", "atanh"), (partial(_monotone, domain=(-1, 1)), _nears_one)),
    "exp": (_monotone, lambda x: x.width > _TURN + np.maximum(-x.high, 0)),
    "abs": (_even, _has_zero),
    "sinc": (_sinc, _turns),
}
