"""The commands, and the exit status that each kind of failure gets."""

import sys
import warnings
from typing import Any

import typer

from qlwcli.terminal import BAD_INPUT, say
from qlwcore import InputError, QlwWarning

app = typer.Typer(
    name="qlw",
    help="Check the paper 'Trigonometric integrators for quasilinear wave equations', "
    "and solve its equations.",
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
)


def run() -> None:
    warnings.simplefilter("always", QlwWarning)
    warnings.showwarning = _show_warning
    try:
        app()
    except (InputError, OSError) as error:
        say(f"Error: {error}")
        sys.exit(BAD_INPUT)


def _show_warning(message: Warning | str, *_: Any, **__: Any) -> None:
    say(f"Warning: {message}")
