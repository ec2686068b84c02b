"""The theorem of a certificate in words, from the exact problem and the claims alone.

Numbers that are shortened are rounded outward.
"""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal

from verification.evidence.certificate import Claims, ExactProblem
from verification.evidence.certificate.problem import Data, InModes, InSpace, Listed, Range

__all__ = ["bounds", "conclusion", "equation", "existence", "givens", "rounded", "time"]

_DIGITS = 4


def equation(problem: ExactProblem) -> str:
    a, g = ("x, t, u", "x, t, u, u_x, u_t") if problem.is_wider else ("u", "u, u_x")
    return f"u_tt = speed² u_xx − mass·u + kappa·(a({a}) u_xx + g({g}))"


def givens(problem: ExactProblem) -> list[tuple[str, str]]:
    """Each name of the problem, with what it stands for."""
    rows = [(f"parameter {name}", _value(value)) for name, value in problem.parameters.items()]
    for name in ("kappa", "mass", "speed", "length", "a", "g"):
        rows.append((name, _value(getattr(problem, name))))
    for name, data in (("u", problem.u), ("u_t", problem.ut)):
        rows.append((f"{name} at t = {_plain(problem.start)}", _data(data)))
    if problem.data_radius:
        near = f"any in H⁵ × H⁴ within {_plain(problem.data_radius)} of these, in H² × H¹"
        rows.append(("the data", near))
    return rows


def existence(problem: ExactProblem, claims: Claims, reaches_the_end: bool) -> str:
    whom = " for every member of the family" if _is_a_family(problem) else ""
    return f"solution exists up to t = {time(problem, claims, reaches_the_end)}{whom}."


def conclusion(problem: ExactProblem, claims: Claims, reaches_the_end: bool) -> str:
    whom = "For each such choice there" if _is_a_family(problem) else "There"
    span = f"{_plain(problem.start)} ≤ t ≤ {time(problem, claims, reaches_the_end)}"
    return f"{whom} is a solution for {span}, with (u, u_t) bounded in H⁵ × H⁴. For that solution:"


def time(problem: ExactProblem, claims: Claims, reaches_the_end: bool) -> str:
    return _plain(problem.end) if reaches_the_end else _moment(problem, claims.time, ROUND_FLOOR)


def bounds(problem: ExactProblem, claims: Claims) -> list[str]:
    a = "κa" if problem.is_wider else "κa(u)"
    # A ball that may be 1 is neither equal to 1 nor unequal.
    if not problem.number(problem.speed) == 1:  # noqa: SIM201
        a += "/speed²"
    A0, delta = rounded(claims.A0, ROUND_CEILING), rounded(claims.delta, ROUND_FLOOR)
    lines = [f"u stays in {_interval(*claims.u_range)}.", f"{a} ≤ {A0} and 1 + {a} ≥ {delta}."]
    if claims.error:
        end, error = _plain(problem.end), _interval(*claims.error)
        lines.append(f"The run's error at t = {end}, in H² × H¹, lies in {error}.")
    if (latest := claims.lifespan[1]) is not None:
        first = _moment(problem, claims.lifespan[0], ROUND_FLOOR)
        lines.append(
            f"It ends between t = {first} and t = {_moment(problem, latest, ROUND_CEILING)}: "
            "by then it has left H⁵ × H⁴, or the equation has ceased to be hyperbolic."
        )
    return lines


def rounded(value: float, rounding: str, digits: int = _DIGITS) -> str:
    number = Context(prec=digits, rounding=rounding).plus(Decimal(repr(value))).normalize()
    return f"{number:f}" if not number or 1e-2 <= abs(number) < 1e6 else f"{number:e}"


def _moment(problem: ExactProblem, moment: float, rounding: str) -> str:
    """A time as text, with more digits after a late start, so that the time since then shows."""
    elapsed = abs(moment - float(problem.number(problem.start)))
    lateness = min(abs(moment) / elapsed, 1e16) if elapsed else 0
    return rounded(moment, rounding, _DIGITS + int(math.log10(lateness + 1)))


def _interval(low: float, high: float) -> str:
    return f"[{rounded(low, ROUND_FLOOR)}, {rounded(high, ROUND_CEILING)}]"


def _is_a_family(problem: ExactProblem) -> bool:
    return bool(problem.ranges or problem.data_radius)


def _value(value: str | Range) -> str:
    if isinstance(value, str):
        return _plain(value)
    return f"any number in [{_plain(value[0])}, {_plain(value[1])}]"


def _data(data: Data) -> str:
    if isinstance(data, InSpace):
        return _plain(data.formula)
    if isinstance(data, InModes):
        return f"the real function whose modes j ≥ 0 are {_plain(data.formula)}"
    count = len(data.values)
    if isinstance(data, Listed):
        return f"the real function with the modes j = 0 to {count - 1} that proof.json lists"
    return (
        f"the trigonometric polynomial through the {count} samples that proof.json lists, "
        f"the first at x = {_plain(data.first)}, with the spacing length/{count}"
    )


def _plain(formula: str) -> str:
    """A formula on one line. A whole number loses its point."""
    text = " ".join(formula.split())
    return text.removesuffix(".0") if text.removesuffix(".0").isdigit() else text
