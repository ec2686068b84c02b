"""`qlw assess`."""

import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import (
    DOES_NOT_HOLD,
    JobsOption,
    JsonOption,
    print_json,
    progress_bar,
    say,
    stderr,
    stdout,
)
from qlwcore import read_problem
from qlwcore.errors import warn
from qlwcore.solver.doubts import of_the_input

_SECONDS_BETWEEN_LINES = 30


def assess(
    targets: Annotated[
        list[str],
        typer.Argument(
            metavar="METHOD...",
            help="FILE.py[:NAME], which is run and defines step(state, tau, equation), a generator "
            "run with those arguments, or NAME. Or trigonometric, extrapolated or blanes-moan.",
        ),
    ],
    order: Annotated[
        float | None, typer.Option(metavar="P", help="Fail unless the order is P or more.")
    ] = None,
    problem_file: Annotated[
        Path | None,
        typer.Option(
            "--problem",
            metavar="PROBLEM.toml",
            help="Its equation, data and end, and its modes as the largest K.",
            show_default="the paper's two examples",
        ),
    ] = None,
    only: Annotated[
        str | None,
        typer.Option(
            metavar="PART,...",
            help="Some of order, stability, structure, roughness, claims and cost.",
            show_default="all",
        ),
    ] = None,
    invariant: Annotated[
        str | None,
        typer.Option(metavar="FORMULA", help="Follow the integral of this over a long run."),
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Write a page, figures and tables to this folder."),
    ] = None,
    jobs: JobsOption = None,
    as_json: JsonOption = False,
) -> None:
    """Measure your own method's order and stability, and try the paper's claims on it."""
    from reports.formats.folder import OutputFolder
    from reports.pages.assessment import data, words
    from verification.running.parallel import Workers
    from verification.studies.assess import Study, assess_with, load_all

    methods, problems = load_all(targets), {}
    if problem_file:
        problems[problem_file.name.encode(errors="replace").decode()] = read_problem(problem_file)
    study = Study.of(problems, order, only, invariant)
    for problem in problems.values():
        for doubt in of_the_input(problem):
            warn(doubt)
    folder = OutputFolder(out, "assess") if out else None
    if folder:
        # Only here, since Matplotlib takes a second to load.
        from reports.pages.assessment import files

        folder.reserve(files.file_names(study.systems, len(methods)))
    with _progress() as progress, Workers(jobs, progress=progress) as workers:
        found = assess_with(workers, methods, study)
    if as_json:
        print_json(data.as_json(*found))
    else:
        stdout.print(words.as_text(*found), soft_wrap=True)
    if folder:
        folder.write(files.files(*found))
        if not as_json:
            print(f"\nPage: {folder.path / 'index.html'}")
    if not all(each.passes for each in found):
        raise typer.Exit(DOES_NOT_HOLD)


@contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and else a plain line now and then."""
    last = time.monotonic()

    def line(done: int, total: int) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            say(f"Assessing: {done} of the {total} pieces of work known so far are done.")

    with progress_bar("Assessing") as bar:
        yield bar if stderr.is_terminal else line
