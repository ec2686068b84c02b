"""The `qlw` command: arguments in, one library call, text out."""

import os
import signal
import sys

__all__ = ["main"]

INTERRUPTED = 130


def main() -> None:
    # Libraries swallow a KeyboardInterrupt in their imports, or print it. Nothing is open yet.
    handler = signal.getsignal(signal.SIGINT)
    if handler is signal.default_int_handler:
        signal.signal(signal.SIGINT, lambda *_: os._exit(INTERRUPTED))
    # Imported late: worker processes load this package too, and need none of the command line.
    from qlwcli.app import COMMANDS, load, run

    for name in {*sys.argv[1:2]}.intersection(COMMANDS):
        load(name)
    try:
        signal.signal(signal.SIGINT, handler)
        run()
    except BaseException as error:
        if _comes_from_ctrl_c(error):
            sys.exit(INTERRUPTED)
        raise


def _comes_from_ctrl_c(error: BaseException | None) -> bool:
    """A library that a command imports later may turn it into an error of its own."""
    while error and not isinstance(error, KeyboardInterrupt):
        error = error.__cause__ or error.__context__
    return error is not None
