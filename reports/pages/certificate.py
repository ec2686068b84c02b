"""A certificate as text, as JSON and as a page."""

import json
import shlex
from decimal import ROUND_CEILING
from typing import Any

import numpy as np

from qlwcore import Solution
from qlwcore.files.problem_file import as_toml
from qlwcore.model.ranges import Ranges
from reports.content import theorem
from verification.evidence import coq_certificate
from verification.evidence.certificate import proof_file
from verification.evidence.certificate.records import as_pairs
from verification.studies.certify import Certificate

__all__ = ["FILES", "FORMAL_FILES", "as_json", "as_text", "files"]

FILES = ("index.html", "certificate.json", proof_file.NAME)
FORMAL_FILES = (*FILES, *coq_certificate.NAMES)

_FORMAT = 1
_STATEMENT_FILE = "Statements/Certificate.v"


def as_json(found: Certificate) -> dict[str, Any]:
    u_hat, ut_hat = (None if v is None else as_pairs(v) for v in (found.u_hat, found.ut_hat))
    return {
        "certified": found.certified,
        "time": found.time,
        "reason": found.reason,
        "error": found.error,
        "u_range": found.u_range,
        "A0": found.A0,
        "delta": found.delta,
        "lifespan": found.lifespan,
        "formal": found.formal,
        "coq": found.by_coq.as_json() if found.by_coq else found.theorem._asdict(),
        "granted": found.granted,
        "u_hat": u_hat,
        "ut_hat": ut_hat,
        "format": _FORMAT,
    }


def as_text(found: Certificate) -> str:
    granted = [f"  - {fact}" for fact in found.granted] if found.u_range else []
    as_read = ["", found.by_coq.theorem, ""] if found.by_coq and found.by_coq.theorem else []
    basis = ["", found.theorem.message, *as_read, "Granted:", *granted] if granted else []
    return "\n".join([_answer(found), *(f"  {line}" for line in _bounds(found)), *basis])


def files(found: Certificate, name: str) -> dict[str, bytes]:
    """The contents of `FORMAL_FILES`, for the problem file `name`, as far as there is a proof."""
    contents = {
        "index.html": _page(found, name.encode(errors="replace").decode()),
        "certificate.json": json.dumps(as_json(found), allow_nan=False).encode(),
    }
    if found.proof:
        contents[proof_file.NAME] = found.proof.model_dump_json().encode()
    return {**contents, **found.by_coq.files} if found.by_coq else contents


def _page(found: Certificate, name: str) -> bytes:
    from reports.formats.page import render_template
    from verification.evidence import coq
    from verification.running.environment import environment

    exact, claims = found.exact, found.claims
    option = " --formal" if found.by_coq else " --coq" if found.theorem.checked else ""
    return render_template(
        "certificate.html",
        found=found,
        name=name,
        command=f"qlw certify {shlex.quote(name)}{option} --out DIR",
        answer=_answer(found),
        givens=theorem.givens(exact),
        conclusion=claims and theorem.conclusion(exact, claims, found.certified),
        bounds=_bounds(found),
        run=_run(found.run),
        approximation=found.proof and _approximation(found.proof),
        last_bound=claims and _last_bound(found),
        svg=claims and _figure(found),
        statement=coq.statements()["certificate"].text,
        statement_file=_STATEMENT_FILE,
        definitions=(coq.PROOFS / _STATEMENT_FILE).read_text(encoding="utf-8"),
        by_hand=coq_certificate.BY_HAND,
        coq_definitions=found.formal and coq_certificate.definitions(),
        problem=as_toml(found.problem) + _as_toml(found.problem.ranges),
        made_by=environment(),
    )


def _answer(found: Certificate) -> str:
    if not found.claims:
        return f"Not certified, not even for a short time: {found.reason}."
    existence = theorem.existence(found.exact, found.claims, found.certified)
    if found.certified:
        return f"Certified: a {existence}"
    return f"Not certified up to the end. A {existence} Beyond that, {found.reason}."


def _bounds(found: Certificate) -> list[str]:
    if not found.claims:
        return []
    lines = theorem.bounds(found.exact, found.claims)
    if not found.error:
        lines.append("The run has no state at that time, so no error is given.")
    return lines


def _last_bound(found: Certificate) -> str:
    return theorem.rounded(max(history[-1][1] for history in found.histories), ROUND_CEILING, 2)


def _run(run: Solution) -> str:
    problem = run.problem
    settings = [f"the method {problem.method}", f"K = {problem.modes}", f"{problem.steps} steps"]
    if problem.discretisation.splitting.is_filtered:
        filter = problem.filter
        settings.append(f"the filter {filter if isinstance(filter, str) else filter.name}")
    if problem.collocate:
        settings.append("collocation")
    if problem.extrapolate:
        settings.append("extrapolation")
    return f"{', '.join(settings[:-1])} and {settings[-1]}"


def _approximation(proof: proof_file.ProofFile) -> dict[str, Any]:
    pieces = [piece for part in proof.parts for piece in part.pieces]
    return {
        "parts": len(proof.parts),
        "modes": max(len(piece.coefficients[0]) for piece in pieces) - 1,
        "slabs": max(len(part.pieces) for part in proof.parts),
        "weights": proof.parts[0].weights,
    }


def _as_toml(ranges: Ranges) -> str:
    values = {name: [end.formula.text for end in ends] for name, ends in ranges.intervals}
    entries = values if ranges.data is None else {**values, "data": ranges.data.formula.text}
    lines = (f"{name} = {json.dumps(v, ensure_ascii=False)}\n" for name, v in entries.items())
    return f"\n[ranges]\n{''.join(lines)}" if entries else ""


def _figure(found: Certificate) -> bytes:
    from reports.figures.style import COLOURS, export, log_scale, panels, style

    with style():
        figure, (axes,) = panels(1, below=0.25)
        for number, history in enumerate(found.histories):
            times, bounds = zip((found.problem.start, history[0][1]), *history, strict=True)
            label = None if number else "from the solution to v, at most"
            axes.step(times, np.maximum(bounds, 1e-300), where="pre", color=COLOURS[0], label=label)
        if found.error and found.error[1] > 1e-300:
            label = "to the run, at most"
            axes.plot(found.time, found.error[1], "o", color=COLOURS[1], label=label)
        axes.set(title="The proved bound", xlabel="t", ylabel="distance in H² × H¹")
        log_scale(axes.yaxis)
        figure.legend(loc="lower center", ncols=2)
        return export(figure, "svg")
