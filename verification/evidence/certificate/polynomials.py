"""The force on the mean of u, as a polynomial whose terms cancel exactly."""

import math
from collections import defaultdict
from fractions import Fraction
from typing import Any, NoReturn

from flint import arb, fmpq, fmpq_mpoly_ctx

from qlwcore.formula.program import FUNCTIONS, FURTHER_FUNCTIONS, Arithmetic, run
from verification.evidence.certificate.balls import Unproved, require
from verification.evidence.certificate.equation import PaperForm

Terms = dict[tuple[int, int], arb]
"""The coefficient of uⁱu_xʲ, by (i, j)."""

_NO_POLYNOMIAL = "a and g are no polynomials of modest size"
_MOST_DEGREE, _MOST_TERMS, _MOST_BITS = 32, 256, 4096


def force_of_the_mean(equation: PaperForm) -> Terms:
    """κ(g − a′u_x²) − mass·u, in the user's units. Raises Unproved if it is no polynomial."""
    problem = equation.problem
    require(not problem.is_wider, "a or g depends on x, t or ut")
    numbers = {"pi": arb.pi(), "e": arb.const_e(), **equation.parameters}
    ring = fmpq_mpoly_ctx.get(("z", 2 + len(numbers)), "lex")
    known = dict(zip(("u", "ux", *numbers), ring.gens(), strict=True))
    arithmetic: Arithmetic = {
        **dict.fromkeys((*FUNCTIONS, *FURTHER_FUNCTIONS, "^"), _refuse),
        "number": lambda text: ring.constant(fmpq(*Fraction(text).as_integer_ratio())),
        "pi": lambda: known["pi"],
        "e": lambda: known["e"],
        "*": _times,
        "/": _over,
        "integer_power": _power,
    }
    a, g = (run(problem.programs[name], arithmetic, known) for name in ("a", "g"))
    terms: Terms = defaultdict(arb, {(1, 0): -equation.value("mass")})
    for (i, j, *powers), coefficient in (g - a.derivative(0) * known["ux"] ** 2).terms():
        factors = (x for x, n in zip(numbers.values(), powers, strict=True) for _ in range(n))
        terms[int(i), int(j)] += equation.value("kappa") * coefficient * math.prod(factors)
    return dict(terms)


def _refuse(*_: Any) -> NoReturn:
    raise Unproved(_NO_POLYNOMIAL)


def _times(x: Any, y: Any) -> Any:
    product = x * y
    require(product.total_degree() <= _MOST_DEGREE and len(product) <= _MOST_TERMS, _NO_POLYNOMIAL)
    require([c.height_bits() <= _MOST_BITS for c in product.coeffs()], _NO_POLYNOMIAL)
    return product


def _over(x: Any, y: Any) -> Any:
    require(y.is_constant() and not y.is_zero(), _NO_POLYNOMIAL)
    return _times(x, 1 / y.coeffs()[0])


def _power(x: Any, n: int) -> Any:
    require(abs(n) <= _MOST_DEGREE, _NO_POLYNOMIAL)
    result = x**0
    for _ in range(abs(n)):
        result = _times(result, x) if n > 0 else _over(result, x)
    return result
