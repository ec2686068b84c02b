"""`qlw certify`."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from qlwcli.engine_option import EngineOption
from qlwcli.solve import ProblemArgument
from qlwcli.terminal import (
    DOES_NOT_HOLD,
    FormalOption,
    JsonOption,
    print_json,
    progress_bars_or_lines,
    stdout,
)
from qlwcore import Engine, read_problem


def certify(
    problem_file: ProblemArgument,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write the proof, and a page with its theorem, here."),
    ] = None,
    coq: Annotated[
        bool | None,
        typer.Option(
            "--coq/--no-coq",
            help="Have Coq check the theorem behind the proof, which may need a build of minutes.",
            show_default="only if the proofs are built",
        ),
    ] = None,
    formal: FormalOption = False,
    engine: EngineOption = Engine.COMPILED.value,  # type: ignore[assignment]
    as_json: JsonOption = False,
) -> None:
    """Prove that a problem has a solution, and enclose the error of its run."""
    problem = replace(read_problem(problem_file), save_every=None)

    import verification
    from reports.formats.folder import OutputFolder
    from reports.pages import certificate

    folder = OutputFolder(out, "certify") if out else None
    if folder:
        folder.reserve(certificate.FORMAL_FILES if formal else certificate.FILES)
    with progress_bars_or_lines() as progress:
        found = verification.certify(
            problem, engine=engine, coq=coq, formal=formal, progress=progress
        )
    if as_json:
        print_json(certificate.as_json(found))
    else:
        stdout.print(certificate.as_text(found), soft_wrap=True)
    if folder:
        folder.write(certificate.files(found, problem_file.name))
    if not found.certified or found.formal != formal or found.run.breakdown or found.run.shortfall:
        raise typer.Exit(DOES_NOT_HOLD)
