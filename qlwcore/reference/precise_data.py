"""The projection of initial data in mpmath, at the working precision."""

from qlwcore.errors import InputError
from qlwcore.formula import Formula
from qlwcore.model.equation import Equation
from qlwcore.model.initial import Field, InitialData
from qlwcore.model.initial.arrays import ListedModes, Samples
from qlwcore.model.initial.functions import ModeFunction
from qlwcore.model.initial.quadrature import IRRATIONAL_SHIFT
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
    try:
        fields = [_coefficients(field, equation, modes, digits) for field in initial.fields]
    except ArithmeticError as error:
        raise InputError(f"The initial data cannot be evaluated in mpmath. {error}") from None
    return PreciseState.of(*([mp.re(v[0]), *v[1:], *[0] * modes][: modes + 1] for v in fields))


def _coefficients(field: Field, equation: Equation, modes: int, digits: int) -> Modes:
    numbers = {"kappa": exact(equation.kappa), "length": exact(equation.length)}
    start = exact(equation.origins[0]) / numbers["length"]
    if isinstance(field, ListedModes):
        return list(field.array.tolist())
    if isinstance(field, Samples):
        samples = [mp.mpf(value) for value in field.values]
        v = interpolate(samples, min(modes, len(samples) // 2))
        if 2 * (len(v) - 1) == len(samples):
            v[-1] /= 2
        if field.starts:
            start = mp.mpf(field.starts[0].numerator) / field.starts[0].denominator
        return _shifted(v, start)
    if not isinstance(formula := field.within(equation), Formula):
        raise InputError(f"mpmath needs {field.name} as a formula or numbers, not as a callable.")
    if isinstance(field, ModeFunction):
        at = ({"j": mp.mpf(j), "i": mp.j, **numbers} for j in range(modes + 1))
        return [formula.evaluate(MPMATH, variables) for variables in at]
    return _by_quadrature(formula, start, numbers, modes, digits)


def _by_quadrature(
    formula: Formula, start: Number, numbers: dict[str, Number], modes: int, digits: int
) -> Modes:
    """The coefficients, by quadrature over the period that begins at `start` periods."""

    def trapezoid(points: int, shift: Number) -> tuple[Modes, Number]:
        x = ((n + shift + start * points) * numbers["length"] / points for n in range(points))
        samples = [evaluate(formula, x=x_n, **numbers) for x_n in x]
        return _shifted(interpolate(samples, modes), start + shift / points), max(map(abs, samples))

    points = max(256, 2 ** (2 * modes).bit_length())
    while True:
        (v, size), (check, _) = (trapezoid(points, mp.mpf(s)) for s in (0, IRRATIONAL_SHIFT))
        error = max(abs(v_j - w_j) for v_j, w_j in zip(v, check, strict=True))
        if error <= size * mp.mpf(10) ** -digits:
            return v
        if points >= _MOST_POINTS:
            raise InputError(
                f"{formula.name} = {formula} is not smooth enough for so many digits: on "
                f"{points:,} points its coefficients are still uncertain by {mp.nstr(error, 1)}. "
                f"Give them as {formula.name}_hat, or ask for fewer digits."
            )
        points = min(4 * points, _MOST_POINTS)


def _shifted(v: Modes, periods: Number) -> Modes:
    return [v_j * mp.expjpi(-2 * j * periods) for j, v_j in enumerate(v)]
