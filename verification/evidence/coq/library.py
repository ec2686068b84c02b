"""The part of our proofs that another project imports. It is built and audited like a project."""

import re
import tempfile
from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from verification.evidence.coq.sources import PREFIX, Sources
from verification.evidence.coq.toolchain import Coq, run

MARK = "qlw:"
"""Stands before the name of a file of the library. No file of a project can begin so."""

_FILE = re.compile(r"(?<!\S)(?:\./)?((?:own|ours)/[\w/]+\.v)o?(?![^\s:])")


@dataclass(frozen=True)
class Library:
    sources: Sources
    built: Path

    def linked(self, project: Sources) -> Sources:
        """The project with the option that finds the library, whose build lies beside its own."""
        return replace(project, options=(*project.options, f"-Q ../{self.built.name} {PREFIX}"))


def imported(coq: Coq, project: Sources, ours: Sources, tick: Callable[[], None]) -> Sources:
    """Our files that the project needs, directly or not. A missed one fails the build."""
    folders = {"own": project, "ours": ours}
    files = [f"{folder}/{file}" for folder, sources in folders.items() for file in sources.files]
    with tempfile.TemporaryDirectory() as scratch:
        for folder, sources in folders.items():
            sources.write(Path(scratch, folder))
        paths = "-R", "own", project.prefix, "-Q", "ours", PREFIX
        rules = run([*coq.command("coqdep"), *paths, *files], Path(scratch), tick)
    needs: dict[str, set[str]] = {file: set() for file in files}
    for file, *others in filter(None, map(_FILE.findall, rules.splitlines())):
        needs[file].update(others)
    reached = [file for file in files if file.startswith("own/")]
    for file in reached:
        reached += needs[file].difference(reached)
    return replace(
        ours, files={f: text for f, text in ours.files.items() if f"ours/{f}" in reached}
    )
