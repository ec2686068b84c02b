"""A certificate as text, as JSON and as a page. Numbers that are shortened are rounded outward."""

import json
import shlex
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from importlib import metadata
from typing import Any

import numpy as np

from qlwcore.files.problem_file import as_toml
from qlwcore.model.initial.arrays import ListedModes, Samples
from qlwcore.model.initial.functions import ModeFunction
from verification.studies.certify import Certificate

__all__ = ["FILES", "as_json", "as_text", "files"]

FILES = ("index.html", "certificate.json")

_FORMAT = 1


def as_json(found: Certificate) -> dict[str, Any]:
    u_hat, ut_hat = (
        None if v is None else np.stack([v.real, v.imag], axis=-1).tolist()
        for v in (found.u_hat, found.ut_hat)
    )
    return {
        "certified": found.certified,
        "time": found.time,
        "reason": found.reason,
        "error": found.error,
        "u_range": found.u_range,
        "A0": found.A0,
        "delta": found.delta,
        "coq": found.theorem._asdict(),
        "granted": found.granted,
        "u_hat": u_hat,
        "ut_hat": ut_hat,
        "format": _FORMAT,
    }


def as_text(found: Certificate) -> str:
    granted = [f"  - {fact}" for fact in found.granted] if found.u_range else []
    basis = ["", found.theorem.message, "Granted:", *granted] if granted else []
    return "\n".join([_answer(found), *(f"  {line}" for line in _bounds(found)), *basis])


def files(found: Certificate, name: str) -> dict[str, bytes]:
    """The contents of `FILES`, for the problem file called `name`."""
    from reports.formats.page import render_template

    name, equation = name.encode(errors="replace").decode(), found.problem.equation
    page = render_template(
        "certificate.html",
        found=found,
        name=name,
        command=f"qlw certify {shlex.quote(name)}{' --coq' * found.theorem.checked} --out DIR",
        answer=_answer(found),
        constants={
            key: getattr(equation, key).formula.text for key in ("kappa", "mass", "speed", "length")
        },
        formulas={
            key: equation.parameters.written_out(str(term)) for key, term in equation.terms.items()
        },
        data=_data(found),
        start=f"{found.problem.start:.17g}"
        if found.problem.start % 1 == 0
        else found.problem.start,
        time=_time(found),
        bounds=_bounds(found),
        last_bound=found.bounds and _rounded(found.bounds[-1][1], ROUND_CEILING, 2),
        svg=_figure(found) if found.bounds else None,
        problem=as_toml(found.problem),
        versions={package: metadata.version(package) for package in ("qlw", "python-flint")},
    )
    data = json.dumps(as_json(found), allow_nan=False).encode()
    return dict(zip(FILES, (page, data), strict=True))


def _answer(found: Certificate) -> str:
    if found.certified:
        return f"Certified: a solution exists up to t = {_time(found)}."
    if not found.u_range:
        return f"Not certified, not even for a short time: {found.reason}."
    return (
        f"Not certified up to the end. A solution exists up to t = {_time(found)}. "
        f"Beyond that, {found.reason}."
    )


def _time(found: Certificate) -> str:
    if found.certified:
        return found.problem.end.formula.text.removesuffix(".0")
    elapsed = found.time - found.problem.start
    digits = 4 + (int(np.log10(abs(found.time) / elapsed + 1)) if elapsed else 0)
    return _rounded(found.time, ROUND_FLOOR, digits)


def _bounds(found: Certificate) -> list[str]:
    if found.u_range is None or found.A0 is None or found.delta is None:
        return []
    a = "κa(u)" if found.problem.equation.speed == 1.0 else "κa(u)/speed²"
    A0, delta = _rounded(found.A0, ROUND_CEILING), _rounded(found.delta, ROUND_FLOOR)
    lines = [f"u stays in {_interval(*found.u_range)}.", f"{a} ≤ {A0} and 1 + {a} ≥ {delta}."]
    if found.error:
        error = (
            f"The run's error at t = {_time(found)}, in H² × H¹, lies in {_interval(*found.error)}."
        )
        return [*lines, error]
    return [*lines, "The run has no state at that time, so no error is given."]


def _interval(low: float, high: float) -> str:
    return f"[{_rounded(low, ROUND_FLOOR)}, {_rounded(high, ROUND_CEILING)}]"


def _rounded(value: float, rounding: str, digits: int = 4) -> str:
    number = Context(prec=digits, rounding=rounding).plus(Decimal(value)).normalize()
    return f"{number:f}" if not number or 1e-2 <= abs(number) < 1e6 else f"{number:e}"


def _data(found: Certificate) -> list[tuple[str, str]]:
    rows = []
    for name, field in zip(("u", "ut"), found.problem.initial.fields, strict=True):
        if isinstance(field, Samples):
            rows.append((name, f"the trigonometric polynomial through {field}"))
        elif isinstance(field, ListedModes):
            rows.append((name, f"the trigonometric polynomial with {field}"))
        else:
            text = found.problem.equation.parameters.written_out(str(field))
            kind = "the real function whose modes j ≥ 0 are " * isinstance(field, ModeFunction)
            rows.append((name, kind + text))
    return rows


def _figure(found: Certificate) -> bytes:
    from reports.figures.style import COLOURS, export, log_scale, panels, style

    times, bounds = zip((found.problem.start, found.bounds[0][1]), *found.bounds, strict=True)
    with style():
        figure, (axes,) = panels(1, below=0.25)
        label = "from the solution to v, at most"
        axes.step(times, np.maximum(bounds, 1e-300), where="pre", color=COLOURS[0], label=label)
        if found.error and found.error[1] > 1e-300:
            label = "to the run, at most"
            axes.plot(found.time, found.error[1], "o", color=COLOURS[1], label=label)
        axes.set(title="The proved bound", xlabel="t", ylabel="distance in H² × H¹")
        log_scale(axes.yaxis)
        figure.legend(loc="lower center", ncols=2)
        return export(figure, "svg")
