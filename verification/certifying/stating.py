"""A user's problem as the exact text that a certificate speaks of."""

from contextlib import suppress
from decimal import Decimal
from fractions import Fraction

from pydantic import ValidationError

from qlwcore import Equation, InitialData, InputError
from qlwcore.formula import Constant, Formula, Parameters
from qlwcore.model.initial import Field
from qlwcore.model.initial.arrays import ListedModes, Samples
from qlwcore.model.initial.functions import ModeFunction
from qlwcore.model.ranges import Ranges
from verification.evidence.certificate import ExactProblem, Unproved
from verification.evidence.certificate.balls import require
from verification.evidence.certificate.problem import Data, InModes, InSpace, Listed, Range, Sampled
from verification.evidence.certificate.records import as_pairs

_NO_RANGES = Ranges()
_FOR_THE_SLOPE = (
    ". But here w = u_x solves w_tt = speed² w_xx − mass·w + κ ∂ₓ(a(w) w_x + g), whose a has no "
    "w_x. Certify that equation, for data u in H⁶ × H⁵"
)


def exact_problem(
    equation: Equation, initial: InitialData, end: float | str, ranges: Ranges = _NO_RANGES
) -> ExactProblem:
    """Raises Unproved for an equation or data of a kind that no certificate covers."""
    _require_scope(equation)
    named, intervals = equation.parameters, dict(ranges.intervals)

    def value(name: str, number: Constant) -> str | Range:
        if name not in intervals:
            return _text(number, named)
        low, high = intervals[name]
        return low.formula.text, high.formula.text

    try:
        u, ut = (_data(field, equation) for field in initial.fields)
        problem = ExactProblem(
            parameters={name: value(name, number) for name, number in named.items()},
            kappa=value("kappa", equation.kappa),
            mass=_text(equation.mass, named),
            speed=_text(equation.speed, named),
            length=_text(equation.lengths[0], named),
            a=_term(equation.a, "a", named),
            g=_term(equation.g, "g", named),
            u=u,
            ut=ut,
            data_radius=None if ranges.data is None else ranges.data.formula.text,
            start=_text(initial.start, named),
            end=_text(end, named),
        )
    except ValidationError as error:
        fault = error.errors()[0]
        raise Unproved(
            f"a proof's file cannot hold its {fault['loc'][0]} ({fault['msg']})"
        ) from None
    problem.fixed(_text(equation.origins[0], named), "origin")
    return problem


def _require_scope(equation: Equation) -> None:
    require(equation.dimensions == 1, f"it has {equation.dimensions} dimensions")
    (a,), g = equation.a_terms, equation.g_term
    has_a_way_out = "u" not in a.variables and {*g.variables} <= {"x", "t"}
    way_out = _FOR_THE_SLOPE if has_a_way_out else ""
    require("ux" not in a.variables, f"a depends on ux{way_out}")


def _text(number: float | str, parameters: Parameters) -> str:
    """A number as it was typed, with its parameters by name unless they are another equation's."""
    constant = number if isinstance(number, Constant) else Constant(number, parameters=parameters)
    with suppress(InputError):
        if Formula(constant.typed, (), parameters=parameters).program == constant.formula.program:
            return constant.typed
    return constant.formula.text


def _term(term: object, name: str, parameters: Parameters) -> str:
    if not isinstance(term, Formula):
        raise Unproved(f"{name} is a Python function, and no formula")
    return term.text if term.parameters == parameters else term.parameters.written_out(term.text)


def _data(field: Field, equation: Equation) -> Data:
    if isinstance(field, ListedModes):
        return Listed(values=as_pairs(field.array))
    if isinstance(field, Samples):
        first = _text(equation.origins[0], equation.parameters)
        if field.starts:
            length = _text(equation.lengths[0], equation.parameters)
            first = f"{field.starts[0]}*({length})" if field.starts[0] else "0"
        return Sampled(first=first, values=tuple(str(Fraction(Decimal(v))) for v in field.values))
    formula = _term(field.within(equation), field.name, equation.parameters)
    return InModes(formula=formula) if isinstance(field, ModeFunction) else InSpace(formula=formula)
