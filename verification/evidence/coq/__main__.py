"""For authors of proofs: `python -m verification.evidence.coq check`, or `pin`."""

import argparse
import os
import sys
from functools import cache
from pathlib import Path

from verification.evidence.coq.audit import Status, check_proofs
from verification.evidence.coq.sources import PROOFS, SourceError
from verification.evidence.coq.statement_files import PINS, pin
from verification.evidence.coq.toolchain import Progress


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(prog="python -m verification.evidence.coq")
    parser.add_argument(
        "action",
        choices=("check", "pin"),
        help="check: build and audit the proofs; pin: declare the statements audited",
    )
    parser.add_argument("--folder", type=Path, default=PROOFS, help="the Coq project")
    parser.add_argument("--jobs", type=int, default=os.cpu_count(), help="files compiled at once")
    parser.add_argument("--coqchk", action="store_true", help="recheck the libraries too")
    options = parser.parse_args(arguments)
    if options.action == "pin":
        try:
            pin(options.folder)
        except SourceError as error:
            parser.error(str(error))
        print(f"Wrote {PINS}.")
        return 0

    @cache
    def show_once(state: Progress) -> None:
        print(state.stage, f"{state.done}/{state.total}" if state.total else "", file=sys.stderr)

    audit = check_proofs(
        recheck=options.coqchk, jobs=options.jobs or 1, progress=show_once, folder=options.folder
    )
    for result in audit.results.values():
        print(f"{result.name}: {result.fault or 'proved'}")
    print(audit.message)
    return 0 if audit.status is Status.PASSED else 1


if __name__ == "__main__":
    sys.exit(main())
