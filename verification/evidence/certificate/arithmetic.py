"""Formulas in balls, and in any type with +, × and a method `apply` for the functions."""

from collections.abc import Callable
from typing import Any

from flint import acb, arb

from qlwcore.formula.program import FUNCTIONS, Arithmetic
from verification.evidence.certificate.balls import require

OF_A_BALL: dict[str, Callable[[Any], Any]] = {
    "reciprocal": lambda x: 1 / x,
    "abs": lambda x: type(x)(abs(x)),
    "sign": lambda x: type(x)(x.real.sgn()),
    "floor": lambda x: type(x)(x.real.floor()),
    # sinc x = ₀F₁(3/2, −x²/4). These give its derivatives without a division by x.
    "0F1(5/2)": lambda x: (-x * x / 4).hypgeom_0f1(2.5),
    "0F1(7/2)": lambda x: (-x * x / 4).hypgeom_0f1(3.5),
}
"""The functions that are not methods of a ball."""


def of_a_ball(name: str, x: Any) -> Any:
    value = OF_A_BALL[name](x) if name in OF_A_BALL else getattr(x, name)()
    return value if x.is_finite() else x


def is_ball(x: Any) -> bool:
    return isinstance(x, arb | acb)


def apply(name: str, x: Any) -> Any:
    if not is_ball(x):
        return x.apply(name)
    require(name not in ("sign", "floor") or x.imag.is_zero(), "a complex number has no order")
    return of_a_ball(name, x)


def minus(x: Any, y: Any) -> Any:
    return x + y * arb(-1)


def over(x: Any, y: Any) -> Any:
    return x / y if is_ball(x) and is_ball(y) else x * apply("reciprocal", y)


def integer_power(x: Any, n: int) -> Any:
    """xⁿ by products, since Arb's own power has no value on a ball around 0."""
    if n < 0:
        return integer_power(apply("reciprocal", x), -n)
    if n <= 1:
        return x if n else x * arb(0) + arb(1)
    half = integer_power(x, n // 2)
    return half * half * x if n % 2 else half * half


def power(x: Any, y: Any) -> Any:
    if not is_ball(y):
        return apply("exp", y * apply("log", x))
    if y.imag.is_zero() and y.real.is_integer() and abs(y) < 2**40:
        return integer_power(x, int(y.real.unique_fmpz()))
    return x**y


def _maximum(x: Any, y: Any, side: int) -> Any:
    difference = minus(x, y)
    return (x + y + difference * apply("sign", difference) * arb(side)) * arb(0.5)


def _function(name: str) -> Callable[[Any], Any]:
    return lambda x: apply(name, x)


BALLS: Arithmetic = {
    **{name: _function(name) for name in (*FUNCTIONS, "asinh", "atanh", "erf")},
    "number": arb,
    "pi": arb.pi,
    "e": arb.const_e,
    "negate": lambda x: x * arb(-1),
    "-": minus,
    "/": over,
    "^": power,
    "integer_power": integer_power,
    "log10": lambda x: over(apply("log", x), arb(10).log()),
    "heaviside": lambda x: (apply("sign", x) + arb(1)) * arb(0.5),
    "max": lambda x, y: _maximum(x, y, 1),
    "min": lambda x, y: _maximum(x, y, -1),
    "mod": lambda x, y: minus(x, y * apply("floor", over(x, y))),
}
