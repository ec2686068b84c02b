"""The `qlw` command: arguments in, one library call, text out."""

__all__ = ["main"]


def main() -> None:
    # Imported late: worker processes load this package too, and need none of the command line.
    from qlwcli.app import run

    run()
