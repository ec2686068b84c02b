"""`qlw filter`: is a filter admissible?"""

import math
from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TYPE_CHECKING, Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, JsonOption, print_json, stdout
from qlwcore import Filter, InputError, sinc_filter

if TYPE_CHECKING:
    from verification.filters import Bounds, FilterCheck

_DIGITS = 12


def filter(
    *,
    c: Annotated[
        str | None, typer.Option("--c", metavar="C", help="The filter phi = sinc(c*xi).")
    ] = None,
    phi: Annotated[str | None, typer.Option(metavar="EXPR", help="A formula in xi.")] = None,
    psi: Annotated[
        str | None,
        typer.Option(metavar="EXPR", help="A formula in xi.", show_default="sinc(xi)*phi"),
    ] = None,
    A0: Annotated[
        str, typer.Option("--A0", "--a0", metavar="X", help="An upper bound of kappa*a(u).")
    ],
    delta: Annotated[
        str, typer.Option(metavar="D", help="A lower bound of 1 + kappa*a(u), between 0 and 1.")
    ],
    json: JsonOption = False,
) -> None:
    """Check a filter against Assumptions 1 to 3, for every xi >= 0."""
    chosen = _chosen(c, phi, psi)

    from verification.filters import check_filter, least_c
    from verification.results import Outcome

    found, least = check_filter(chosen, A0, delta), least_c(A0, delta)
    if json:
        findings = found.assumptions.items()
        print_json(
            {
                "assumptions": {number: finding.outcome for number, finding in findings},
                "sup": _outward(found.sup),
                "witness": found.witness,
                "c0": found.c0 and _outward(found.c0),
                "least_c": _outward(least),
                "witnesses": {number: finding.witness for number, finding in findings},
                "reasons": {number: finding.reason for number, finding in findings},
            }
        )
    else:
        stdout.print(_describe(found, least), soft_wrap=True)
    if found.outcome is not Outcome.HOLDS:
        raise typer.Exit(DOES_NOT_HOLD)


def _chosen(c: str | None, phi: str | None, psi: str | None) -> Filter:
    if c is None and phi is not None:
        return Filter(phi, psi)
    if c is not None and phi is None and psi is None:
        return sinc_filter(c)
    raise InputError(
        "Name the filter in one way: with --c, as in --c 2, "
        "or with --phi and if wanted --psi, as in --phi 'exp(-xi^2)'."
    )


def _describe(found: "FilterCheck", least: "Bounds") -> str:
    lines = []
    for number, finding in found.assumptions.items():
        witness = "" if finding.witness is None else f" Witness: ξ = {finding.witness!r}"
        lines.append(f"Assumption {number}  {finding.outcome:<12}  {finding.reason}{witness}")
    lines.append("")
    enclosures = {"sup sin²(ξ/2) φ²": found.sup, "least c₀": found.c0, "least c in sinc(cξ)": least}
    for name, bounds in enclosures.items():
        if bounds:
            lower, upper = _outward(bounds)
            where = f"is at least {lower}" if upper is None else f"lies in [{lower}, {upper}]"
            lines.append(f"{name:<19}  {where}")
    return "\n".join(lines)


def _outward(bounds: "Bounds") -> tuple[float, float | None]:
    """Short decimals that still enclose, read exactly or as floats. None stands for no bound."""
    lower, upper = (
        float(Context(_DIGITS, rounding).create_decimal_from_float(end))
        for end, rounding in zip(bounds, (ROUND_FLOOR, ROUND_CEILING), strict=True)
    )
    return lower, upper if math.isfinite(upper) else None
