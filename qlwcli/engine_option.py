"""The option of the commands that run the solver. It stands apart since it loads the solver."""

from typing import Annotated

import typer

from qlwcore import Engine

EngineOption = Annotated[Engine, typer.Option(help="The compiled step, or its NumPy definition.")]
