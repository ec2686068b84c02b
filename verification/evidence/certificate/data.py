"""The exact initial data, with a proof that they lie in H⁵ × H⁴."""

import math
from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from flint import acb, arb, ctx, fmpq

from qlwcore import InitialData
from qlwcore.formula import Formula
from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS, Arithmetic
from qlwcore.model.initial.arrays import ListedModes, Samples
from qlwcore.model.initial.functions import ModeFunction
from verification.evidence.certificate.arithmetic import BALLS, exactly
from verification.evidence.certificate.balls import (
    BITS,
    Balls,
    Unproved,
    around_in_the_plane,
    each,
    largest,
    require,
)
from verification.evidence.certificate.decay import Decay, Power, falling
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.jets import BY_U, Jet, derivative
from verification.evidence.certificate.norms import Field, from_floats
from verification.evidence.enclosures.intervals import Undefined
from verification.evidence.enclosures.symbolic import Symbolic

_LISTED_MODES = (2**11, 2**15)
_MOST_POINTS = 2**16
_NEGLIGIBLE = 2.0**-100


def exact_data(initial: InitialData, equation: PaperForm) -> tuple[Field, Field]:
    """u and u_t, the latter in the time of the paper's form."""
    with ctx.workprec(2 * BITS):
        u, ut = (
            _field(given, equation, order)
            for given, order in zip(initial.fields, (5, 4), strict=True)
        )
        unit = Power(acb(equation.time_unit), arb(0))
        return u, Field(ut.listed * unit.factor, ut.beyond and ut.beyond * unit)


def _field(given: Any, equation: PaperForm, order: int) -> Field:
    if isinstance(given, ListedModes):
        return Field(from_floats(given.array))
    if isinstance(given, Samples):
        return from_samples(given, equation)
    formula = given.within(equation.given)
    require(isinstance(formula, Formula), f"{given.name} is a Python function, and no formula")
    try:
        if isinstance(given, ModeFunction):
            return from_modes(formula, equation, order)
        return from_values(formula, equation, order)
    except Unproved as failure:
        raise Unproved(f"{given.label} {failure}") from None


def from_samples(samples: Samples, equation: PaperForm) -> Field:
    """The trigonometric polynomial through them. ±j share the top mode of an even number."""
    points = len(samples.values)
    v_hat = _transform([_rational(Decimal(value)) for value in samples.values])[: points // 2 + 1]
    if points % 2 == 0:
        v_hat[-1] /= 2
    if samples.starts:
        periods = _rational(samples.starts[0])
    else:
        periods = exactly(equation.given.origins[0]) / exactly(equation.given.lengths[0])
    return Field(v_hat * [acb(-2 * j * periods).exp_pi_i() for j in range(len(v_hat))])


def from_modes(formula: Formula, equation: PaperForm, order: int) -> Field:
    """The formula gives the modes j ≥ 0 of a real function."""
    complex_balls = {**BALLS, "number": lambda text: acb(arb(text))}
    known = {"i": acb(0, 1), **_numbers(equation)}

    def at(j: Any) -> Any:
        return formula.evaluate(complex_balls, {"j": j, **known})

    for last in _LISTED_MODES:
        try:
            beyond = Decay.of(at(Decay.of(Power(acb(last), arb(1))))).as_power()
            field = _in_space(Field(np.empty(last + 1, dtype=object), beyond), order)
        except Unproved as failure:
            reason = f"is not proved to lie in H{'⁴⁵'[order - 4]}: {failure}"
            continue
        listed = np.array([acb(at(acb(j))) for j in range(last + 1)])
        require(each(acb.is_finite, listed), "may have no value for some j")
        listed[0] = acb(listed[0].real)
        return replace(field, listed=listed)
    raise Unproved(reason)


def from_values(formula: Formula, equation: PaperForm, order: int) -> Field:
    """Periodic and at most M on |Im x| ≤ σ, a function has coefficients below M exp(−σ|j|)."""

    def at(x: Balls) -> Balls:
        place = Jet.variable(x * equation.space_unit, BY_U, 0)
        values = derivative(formula.evaluate(BALLS, {"x": place, **_numbers(equation)}))
        return np.broadcast_to(values, x.shape)

    require(
        is_periodic(formula, equation),
        "is not proved to be exactly periodic, as a formula in the sine and cosine of "
        "2*pi*x/length is. Give samples instead, which define a trigonometric polynomial",
    )
    width, height, points = _strip(at)
    last = points // 2 - 1
    listed = _transform(at(_grid(points)))[: last + 1]
    beyond = falling(arb(width) * last, arb(1)) * Power(acb(height), arb(0))
    listed = around_in_the_plane(listed, aliasing(width, height, points))
    return _in_space(Field(listed, beyond), order)


def aliasing(width: float, height: arb, points: int) -> arb:
    """Bounds the sum of the modes j + l·points over l ≠ 0, for |j| ≤ points/2."""
    ratio = (-arb(width) * points).exp()
    return 2 * height * ratio.sqrt() / (1 - ratio)


def _strip(at: Callable[[Balls], Balls]) -> tuple[float, arb, int]:
    """σ and M, and the fewest points that then leave a negligible tail."""
    strips: list[tuple[float, arb, int]] = []
    for width in (2.0**-n for n in range(10)):
        boxes = math.ceil(8 / width)
        try:
            cover = _grid(boxes) + acb(arb(0, arb.pi() / boxes), arb(0, width))
            height = largest(at(cover))
            size = largest(at(_grid(boxes)))
        except Unproved:
            continue
        excess = float((height / size).log()) if size > 0 else 0
        needed = 2 * (excess - math.log(_NEGLIGIBLE)) / width
        if needed <= _MOST_POINTS and height.is_finite():
            strips.append((width, height, 2 ** math.ceil(math.log2(needed))))
            if excess < 100:
                break
    require(len(strips) > 0, "is not proved to be analytic. Give samples instead")
    return min(strips, key=lambda strip: strip[2])


def is_periodic(formula: Formula, equation: PaperForm) -> bool:
    """Whether algebra shows that it has the same value at x and at x + length."""
    try:
        known = {
            name: getattr(equation.given, name).formula.evaluate(_SYMBOLS, {})
            for name in ("kappa", "length")
        }
        x = Symbolic.unknown("x")
        here, there = (
            formula.evaluate(_SYMBOLS, {"x": place, **known}) for place in (x, x + known["length"])
        )
    except Undefined:
        return False
    return bool((here - there).is_zero())


def _symbolic(name: str) -> Callable[..., Symbolic]:
    if name in FURTHER_FUNCTIONS:
        return lambda *arguments: Symbolic.unknown(name, *arguments)
    return lambda x: x.apply(name)


_SYMBOLS: Arithmetic = {
    **{name: _symbolic(name) for name in (*FUNCTIONS, *FURTHER_FUNCTIONS)},
    "number": Symbolic.of,
    "pi": Symbolic.pi,
    "e": lambda: Symbolic.of(1).apply("exp"),
}


def _in_space(field: Field, order: int) -> Field:
    require(field.square_tail([1] * (order + 1)).is_finite(), "its tail has no bound")
    return field


def _numbers(equation: PaperForm) -> dict[str, arb]:
    return {"kappa": equation.kappa, "length": exactly(equation.given.lengths[0])}


def _rational(number: Decimal | Fraction) -> arb:
    return arb(fmpq(*number.as_integer_ratio()))


def _grid(points: int) -> Balls:
    return np.array([2 * arb.pi() * n / points for n in range(points)])


def _transform(values: Any) -> Balls:
    return np.array([total / len(values) for total in acb.dft(values)])
