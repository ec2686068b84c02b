"""The commands, and the exit status that each kind of failure gets."""

import io
import sys
import warnings
from importlib import metadata
from typing import Annotated, Any

import typer

from qlwcli.assess import assess
from qlwcli.certify import certify
from qlwcli.claims import claims
from qlwcli.compare import compare
from qlwcli.converge import converge
from qlwcli.filter import filter
from qlwcli.report import report
from qlwcli.solve import solve
from qlwcli.terminal import BAD_INPUT, say
from qlwcli.verify import verify
from qlwcore import InputError, QlwWarning

app = typer.Typer(
    name="qlw",
    help="Check the paper 'Trigonometric integrators for quasilinear wave equations', "
    "and solve its equations.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    # Typer's framed help puts a type beside every flag.
    rich_markup_mode=None,
)
app.command()(verify)
app.command()(claims)
app.command()(report)
app.command()(compare)
app.command()(solve)
app.command()(converge)
app.command()(filter)
app.command()(certify)
app.command()(assess)


def _print_version(asked: bool) -> None:
    if asked:
        print(f"qlw {metadata.version('qlw')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, help="Print the version.")
    ] = False,
) -> None:
    """The options that belong to no command."""


def run() -> None:
    # Windows gives redirected output a code page without Greek letters.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            encoding = stream.encoding if stream.isatty() else "utf-8"
            stream.reconfigure(encoding=encoding, errors="backslashreplace")
    warnings.simplefilter("always", QlwWarning)
    warnings.showwarning = _show_warning
    try:
        app()
    except (InputError, OSError) as error:
        say(f"Error: {_plain(error)}")
        sys.exit(BAD_INPUT)
    except MemoryError:
        say("Error: Memory ran out. Use fewer modes, fewer saved states or fewer --jobs.")
        sys.exit(BAD_INPUT)


def _plain(error: Exception) -> str:
    """Without the system's number for the error."""
    if not (isinstance(error, OSError) and error.strerror):
        return str(error)
    return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say(f"Warning: {message}")
