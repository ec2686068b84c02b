"""The projection of initial data in mpmath, at the working precision."""

from qlwcore.equation import Equation
from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.initial import InitialData
from qlwcore.initial.fields import (
    IRRATIONAL_SHIFT,
    Field,
    ListedModes,
    ModeFunction,
    Samples,
    SpaceFunction,
)
from qlwcore.reference.context import mp
from qlwcore.reference.precise import (
    MPMATH,
    Modes,
    Number,
    PreciseState,
    evaluate,
    exact,
    interpolate,
)

_MOST_POINTS = 2**14


def project_precisely(
    initial: InitialData, equation: Equation, modes: int, digits: int
) -> PreciseState:
    """P^K of both fields, with an error below 10^(−digits) times their size."""
    parameters = {"kappa": exact(equation.kappa), "length": exact(equation.length)}
    try:
        fields = [_coefficients(field, modes, parameters, digits) for field in initial.fields]
    except ArithmeticError as error:
        raise InputError(f"The initial data cannot be evaluated in mpmath. {error}") from None
    return PreciseState.of(*([mp.re(v[0]), *v[1:], *[0] * modes][: modes + 1] for v in fields))


def _coefficients(field: Field, modes: int, parameters: dict[str, Number], digits: int) -> Modes:
    match field:
        case ListedModes():
            return list(field.values)
        case Samples():
            samples = [mp.mpf(value) for value in field.values]
            v = interpolate(samples, min(modes, len(samples) // 2))
            if 2 * (len(v) - 1) == len(samples):
                v[-1] /= 2
            return _shifted(v, mp.mpf(field.start.numerator) / field.start.denominator)
        case ModeFunction(function=Formula() as formula):
            at = ({"j": mp.mpf(j), "i": mp.j, **parameters} for j in range(modes + 1))
            return [formula.evaluate(MPMATH, variables) for variables in at]
        case SpaceFunction(function=Formula()):
            return _by_quadrature(field, modes, parameters, digits)
    raise InputError(f"mpmath needs {field.name} as a formula or as numbers, not as a callable.")


def _by_quadrature(
    field: SpaceFunction, modes: int, parameters: dict[str, Number], digits: int
) -> Modes:
    def trapezoid(points: int, shift: Number) -> tuple[Modes, Number]:
        x = ((n + shift) * parameters["length"] / points for n in range(points))
        samples = [evaluate(field.function, x=x_n, **parameters) for x_n in x]
        return _shifted(interpolate(samples, modes), shift / points), max(map(abs, samples))

    points = max(256, 2 ** (2 * modes).bit_length())
    while True:
        (v, size), (check, _) = (trapezoid(points, mp.mpf(s)) for s in (0, IRRATIONAL_SHIFT))
        error = max(abs(v_j - w_j) for v_j, w_j in zip(v, check, strict=True))
        if error <= size * mp.mpf(10) ** -digits:
            return v
        if points >= _MOST_POINTS:
            raise InputError(
                f"{field.name} = {field} is not smooth enough for so many digits: on {points:,} "
                f"points its coefficients are still uncertain by {mp.nstr(error, 1)}. "
                f"Give them as {field.name}_hat, or ask for fewer digits."
            )
        points = min(4 * points, _MOST_POINTS)


def _shifted(v: Modes, periods: Number) -> Modes:
    return [v_j * mp.expjpi(-2 * j * periods) for j, v_j in enumerate(v)]
