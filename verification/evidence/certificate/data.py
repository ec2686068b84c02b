"""The exact initial data, with a proof that they lie in H⁵ × H⁴."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction
from typing import Any

import numpy as np
from flint import acb, arb, fmpq

from qlwcore.formula.program import run
from verification.evidence.certificate.arithmetic import BALLS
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
from verification.evidence.certificate.jets import VALUE, Jet, derivative
from verification.evidence.certificate.norms import Field, from_floats
from verification.evidence.certificate.problem import InModes, Listed, Sampled
from verification.evidence.certificate.records import from_pairs
from verification.evidence.certificate.slab import places
from verification.evidence.certificate.symbols import is_periodic, variables
from verification.evidence.precision import precision

_LISTED_MODES = (2**11, 2**15)
_MOST_POINTS = 2**16
_NEGLIGIBLE = 2.0**-100
_WIDTHS = [2.0**-n for n in range(10)]
_NOT_ANALYTIC = "is not proved to be analytic. Give samples instead"


def exact_data(equation: PaperForm) -> tuple[Field, Field]:
    """u and u_t, the latter in the time of the paper's form."""
    with precision(2 * BITS):
        return _field("u", equation, 5), _field("ut", equation, 4).scaled(equation.time_unit)


def _field(name: str, equation: PaperForm, order: int) -> Field:
    given = getattr(equation.problem, name)
    if isinstance(given, Listed):
        return Field(from_floats(from_pairs(given.values)))
    if isinstance(given, Sampled):
        return from_samples(given, equation)
    reader, suffix = (from_modes, "_hat") if isinstance(given, InModes) else (from_values, "")
    try:
        return reader(f"initial {name}", equation, order)
    except Unproved as failure:
        raise Unproved(f"{name}{suffix} = {' '.join(given.formula.split())} {failure}") from None


def from_samples(samples: Sampled, equation: PaperForm) -> Field:
    """The trigonometric polynomial through them. ±j share the top mode of an even number."""
    points, problem = len(samples.values), equation.problem
    values = [arb(fmpq(*Fraction(value).as_integer_ratio())) for value in samples.values]
    v_hat = _transform(values)[: points // 2 + 1]
    if points % 2 == 0:
        v_hat[-1] /= 2
    periods = problem.number(samples.first, "origin") / problem.number(problem.length)
    return Field(v_hat * [acb(-2 * j * periods).exp_pi_i() for j in range(len(v_hat))])


def from_modes(name: str, equation: PaperForm, order: int) -> Field:
    """The formula gives the modes j ≥ 0 of a real function. Their balls hold the whole family's."""
    complex_balls = {**BALLS, "number": lambda text: acb(arb(text))}
    known = {"i": acb(0, 1), **equation.parameters}

    def at(j: Any) -> Any:
        return run(equation.problem.programs[name], complex_balls, {"j": j, **known})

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


def from_values(name: str, equation: PaperForm, order: int) -> Field:
    """Periodic and at most M on |Im x| ≤ σ, a function has coefficients below M exp(−σ|j|)."""
    problem, centre = equation.problem, equation.at_the_centre()

    def at(x: Balls) -> Balls:
        values = derivative(centre.value(name, x=Jet({VALUE: x * equation.space_unit}, 0)))
        return np.broadcast_to(values, x.shape)

    require(
        is_periodic(problem.programs[name], problem.fixed(problem.length, "length")),
        "is not proved to be exactly periodic, as a formula in the sine and cosine of "
        "2*pi*x/length is. Give samples instead, which define a trigonometric polynomial",
    )
    width, height, points = _strip(at)
    last = points // 2 - 1
    listed = _transform(at(places(points)[0]))[: last + 1]
    beyond = falling(arb(width) * last, arb(1)) * Power(acb(height), arb(0))
    listed = around_in_the_plane(listed, aliasing(width, height, points))
    return _in_space(Field(listed, beyond, spread(name, equation)), order)


def spread(name: str, equation: PaperForm) -> tuple[arb, ...]:
    """Bounds ‖f‖, ‖f′‖ and ‖f″‖, where f is any member's formula less that of the centre.

    If |f| ≤ M on |Im x| ≤ σ, then Σ |f_j|² cosh 2σj ≤ M² by Parseval's identity. And
    j²ᵐ ≤ 2 (m/eσ)²ᵐ cosh 2σj. Each member is analytic there too, and so lies in H⁵.
    """
    if variables(equation.problem.programs[name]).isdisjoint(equation.radii):
        return ()
    best: tuple[arb, ...] = ()
    for width, height in _heights_of_the_spread(name, equation):
        step = 1 / (arb.const_e() * width)
        norms = height, height * arb(2).sqrt() * step, height * arb(2).sqrt() * (2 * step) ** 2
        if best and not norms[2] < best[2]:
            break
        best = norms
    require(best != (), _NOT_ANALYTIC)
    return best


def _heights_of_the_spread(name: str, equation: PaperForm) -> Iterator[tuple[float, arb]]:
    for width in _WIDTHS:
        with suppress(Unproved):
            x = Jet({VALUE: _cover(width) * equation.space_unit}, 1)
            f = equation.varying(1).value(name, x=x)
            slopes = (largest(derivative(f, key)) * r for key, r in equation.radii.items())
            if (height := arb(sum(slopes))).is_finite():
                yield width, height


def aliasing(width: float, height: arb, points: int) -> arb:
    """Bounds the sum of the modes j + l·points over l ≠ 0, for |j| ≤ points/2."""
    ratio = (-arb(width) * points).exp()
    return 2 * height * ratio.sqrt() / (1 - ratio)


def _strip(at: Callable[[Balls], Balls]) -> tuple[float, arb, int]:
    """σ and M, and the fewest points that then leave a negligible tail."""
    strips: list[tuple[float, arb, int]] = []
    for width in _WIDTHS:
        try:
            cover = _cover(width)
            height = largest(at(cover))
            size = largest(at(places(len(cover))[0]))
        except Unproved:
            continue
        excess = float((height / size).log()) if size > 0 else 0
        needed = 2 * (excess - math.log(_NEGLIGIBLE)) / width
        if needed <= _MOST_POINTS and height.is_finite():
            strips.append((width, height, 2 ** math.ceil(math.log2(needed))))
            if excess < 100:
                break
    require(len(strips) > 0, _NOT_ANALYTIC)
    return min(strips, key=lambda strip: strip[2])


def _cover(width: float) -> Balls:
    """Boxes that cover a period of the strip |Im x| ≤ width."""
    boxes = math.ceil(8 / width)
    return np.asarray(places(boxes)[0] + acb(arb(0, arb.pi() / boxes), arb(0, width)))


def _in_space(field: Field, order: int) -> Field:
    require(field.square_tail([1] * (order + 1)).is_finite(), "its tail has no bound")
    return field


def _transform(values: Any) -> Balls:
    return np.array([total / len(values) for total in acb.dft(values)])
