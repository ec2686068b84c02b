"""The commands, and the exit status that each kind of failure gets."""

import io
import sys
import warnings
from importlib import import_module, metadata
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

from qlwcli.terminal import BAD_INPUT, say
from qlwcore import InputError, QlwWarning

COMMANDS = (
    *("verify", "claims", "report", "compare", "solve", "converge", "filter"),
    *("certify", "recheck", "assess"),
)
"""Each is the function of that name in the module of that name."""


def load(name: str) -> Any:
    return getattr(import_module(f"qlwcli.{name}"), name)


class _Commands(TyperGroup):
    """Loads only the command that is asked for, so that `recheck` runs without the solver."""

    def __init__(self, **settings: Any) -> None:
        # Typer lists and suggests the keys. `get_command` supplies the values.
        settings["commands"] = dict.fromkeys(COMMANDS)
        super().__init__(**settings)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in COMMANDS:
            return None
        alone = typer.Typer(add_completion=False, rich_markup_mode=None)
        alone.command()(load(cmd_name))
        return typer.main.get_command(alone)


app = typer.Typer(
    name="qlw",
    cls=_Commands,
    help="Check the paper 'Trigonometric integrators for quasilinear wave equations', "
    "and solve its equations.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    # Typer's framed help puts a type beside every flag.
    rich_markup_mode=None,
)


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
    """The error's message, without the system's number for the error."""
    if not (isinstance(error, OSError) and error.strerror):
        return str(error)
    return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say(f"Warning: {message}")
