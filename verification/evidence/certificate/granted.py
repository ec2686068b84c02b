"""All that a certificate takes on trust, in words."""

from verification.evidence.certificate.checker import Claims
from verification.evidence.certificate.problem import ExactProblem

_BY_COQ = (
    "That the Coq statement certificate_statement is what the checker verifies, and Coq's kernel."
)
_THEOREM = (
    "The theorem that the checker applies: an energy inequality for the error, and that a solution "
    "lasts while it stays bounded in H² × H¹ and hyperbolic."
)
_WIDER_THEOREM = (
    "The theorem that the checker applies, which has no formal proof where a or g depends on x, t "
    "or u_t: the energy inequality for the error; that a solution exists for a short time (Hughes, "
    "Kato and Marsden); and that it lasts while it stays bounded in H² × H¹ and hyperbolic."
)
_REDUCTION = (
    "The reduction to the paper's form: scaling x and t, taking the mass into g, shifting u until "
    "0 lies outside the certified range, and cutting a and g off outside that range."
)
_WIDER_REDUCTION = (
    "The reduction to the period 2π and the speed 1: scaling x and t, taking the mass into g, and "
    "cutting a and g off outside the certified range."
)
_ESTIMATES = (
    "Cauchy's estimate on a strip, the error of linear interpolation, Lebesgue's constant of "
    "Chebyshev's points, and the comparison of a sum with an integral."
)
_RANGES = "The mean value theorem in the parameters, and Parseval's identity on a strip."
_BLOW_UP = (
    "For the end of the solution: that it is unique, and the differential inequality for the mean "
    "of u in blow_up.py."
)
_CODE = (
    "The checker in verification/evidence/certificate, the algebra that shows a formula to be "
    "periodic, the readers of formulas and files, and Arb, NumPy, pydantic and Python."
)


def granted(problem: ExactProblem, claims: Claims | None, *, by_coq: bool) -> tuple[str, ...]:
    """`by_coq` says that Coq has checked certificate_statement, which is for the paper's form."""
    if problem.is_wider:
        facts = [_WIDER_THEOREM, _WIDER_REDUCTION, _ESTIMATES]
    else:
        facts = [_BY_COQ if by_coq else _THEOREM, _REDUCTION, _ESTIMATES]
    if problem.ranges:
        facts.append(_RANGES)
    if claims and claims.lifespan[1] is not None:
        facts.append(_BLOW_UP)
    return (*facts, _CODE)
