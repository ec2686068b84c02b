"""`qlw compare`: do two runs agree?"""

from pathlib import Path
from typing import Annotated

import typer

from qlwcli.terminal import DOES_NOT_HOLD, stdout

_SHOWN = 40

Run = Annotated[Path, typer.Argument(metavar="DIR", help="A run's folder, or its results.json.")]


def compare(
    first: Run,
    second: Run,
    everything: Annotated[
        bool, typer.Option("--all", help=f"List all differences, not only the first {_SHOWN}.")
    ] = False,
) -> None:
    """Say whether two runs agree, verdict by verdict and value by value."""
    from reports.content.phrases import counted
    from verification.results.storage import read_results
    from verification.running import comparison

    runs = read_results(first), read_results(second)
    found = comparison.compare(*runs)
    lines = list(found.circumstances)
    for name, checks in zip(("first", "second"), found.lacking, strict=True):
        if checks:
            lines.append(
                f"The {name} run lacks {counted(len(checks), 'formal check')}, so verdicts are "
                f"compared without them: {', '.join(checks)}."
            )
    # Verdicts and outcomes come before the numbers, which may be thousands.
    differences = sorted(found.differences, key=lambda d: (d.allowed is not None, len(d.place)))
    for difference in differences[: None if everything else _SHOWN]:
        a, b = ("no value" if v is None else v for v in (difference.first, difference.second))
        allowed = "" if difference.allowed is None else f" (tolerance {difference.allowed:.2g})"
        lines.append(f"{' / '.join(difference.place)}: {a} against {b}{allowed}")
    if len(differences) > _SHOWN and not everything:
        lines.append(f"... and {len(differences) - _SHOWN} more, which --all lists.")
    if differences:
        lines.append(f"The runs differ in {counted(len(differences), 'place')}.")
    else:
        verdicts, numbers = (
            counted(len(runs[0].claims), "verdict"),
            counted(found.numbers, "number"),
        )
        agree = "agree on what both checked" if any(found.lacking) else "agree"
        lines.append(f"The runs {agree}: {verdicts} exactly, {numbers} within tolerance.")
    stdout.print(*lines, sep="\n", soft_wrap=True)
    if differences:
        raise typer.Exit(DOES_NOT_HOLD)
