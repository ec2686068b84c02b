"""Finds Coq and Coquelicot, and runs Coq's programs so that they can be stopped."""

import hashlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

INSTALL = "sudo apt-get install --no-install-recommends coq libcoq-coquelicot make"

_SUBCOMMANDS = {"coqc": "compile", "coq_makefile": "makefile", "coqdep": "dep", "coqchk": "check"}
"""Coq's programs, and the subcommands of `rocq` that stand for them from version 9 on."""
_OVERRIDES = re.compile(
    r"(GNU)?MAKE\w*|MFLAGS|(COQ|ROCQ)\w*FLAGS|OTHERFLAGS|COQC|COQDEP|ROCQ(DEP)?|TIM(ED|ING)"
)
"""Variables through which the environment would change how the sources are compiled."""


class NoCoq(Exception):
    """Something that the proofs need is not installed. The message says how to get it."""


class CoqError(Exception):
    """A program failed. The message is the end of what it printed."""


class Cancelled(Exception):
    """The caller asked to stop."""


@dataclass(frozen=True)
class Progress:
    stage: str
    done: int = 0
    total: int = 0
    """0 if it is not known."""


@dataclass(frozen=True)
class Coq:
    folder: Path
    """Holds coqc and its companions, or rocq."""
    version: str
    coquelicot: str
    """The version that the package manager gives, or "unknown": the library records none."""
    identity: str
    """Changes with Coq, OCaml, Coquelicot and every library that Coquelicot loads."""
    rocq: bool = False
    """Whether its programs are subcommands of `rocq`."""

    def command(self, program: str) -> list[str | Path]:
        """What starts the program that Coq 8 has under this name."""
        if self.rocq:
            return [self.folder / "rocq", _SUBCOMMANDS[program]]
        return [self.folder / program]

    @property
    def standard_library(self) -> str:
        """The first word of its full names."""
        return "Coq" if self.version.startswith("8.") else "Stdlib"


def find_coq() -> Coq:
    """The Coq or Rocq in the folder $COQBIN, or else the first on the PATH."""
    coq = _programs()
    with tempfile.TemporaryDirectory() as scratch:
        try:
            versions = run([*coq.command("coqc"), "-print-version"], Path(scratch))
        except (CoqError, OSError):
            raise _missing("Coq is installed, but does not start") from None
        version = (re.findall(r"^\d\S*", versions, re.MULTILINE) or ["unknown"])[0]
        library = located(coq, "Coquelicot.Coquelicot", Path(scratch))
    if library is None:
        raise _missing(f"Coq {version} is installed, but Coquelicot is not")
    # A compiled library holds the checksums of all those that it loads.
    identity = f"{versions.strip()} {hashlib.sha256(library.read_bytes()).hexdigest()}"
    return replace(coq, version=version, coquelicot=_package_version(library), identity=identity)


def _programs() -> Coq:
    """Finds Coq's programs, without running any."""
    places = [chosen] if (chosen := os.environ.get("COQBIN")) else os.get_exec_path()
    found = (shutil.which(name, path=place) for place in places for name in ("rocq", "coqc"))
    if not (first := next(filter(None, found), None)):
        raise _missing("Coq is not installed")
    folder, rocq = Path(first).absolute().parent, Path(first).stem == "rocq"
    companions = ["rocqchk"] if rocq else _SUBCOMMANDS
    for program, path in (*((name, folder) for name in companions), ("make", None)):
        if shutil.which(program, path=path) is None:
            raise _missing(f"Coq is installed, but {program} is not")
    return Coq(folder, "unknown", "unknown", "", rocq)


def run(command: Sequence[str | Path], cwd: Path, tick: Callable[[], None] = lambda: None) -> str:
    """The command's standard output, without the warnings that go to its standard error.

    It calls `tick` as it waits; an exception ends all its processes.
    """
    with subprocess.Popen(
        command,
        cwd=cwd,
        env={name: value for name, value in os.environ.items() if not _OVERRIDES.fullmatch(name)},
        stdin=subprocess.DEVNULL,
        # If we are killed outright, the broken pipe ends make before its next file.
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        start_new_session=True,
    ) as process:
        try:
            streams = None
            while streams is None:
                tick()
                with suppress(subprocess.TimeoutExpired):
                    streams = process.communicate(timeout=0.2)
        except BaseException:
            _kill(process)
            raise
    # On Windows, Coq ends its lines with CRLF.
    output, errors = (each.decode(errors="replace").replace("\r\n", "\n") for each in streams)
    if process.returncode != 0:
        reason = _reason(f"{output.rstrip()}\n{errors}")
        raise CoqError(reason or f"{Path(command[0]).name} ended without a message.")
    return output


def _kill(process: subprocess.Popen[bytes]) -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        with suppress(ProcessLookupError):
            os.killpg(process.pid, signal.SIGKILL)


def _reason(output: str) -> str:
    """Coq's first error with its place, or else the last lines."""
    error = re.search(r"^(File .*\n)?Error:.*(\n(?!make|COQC).*){0,8}", output, re.MULTILINE)
    return (error[0] if error else "\n".join(output.splitlines()[-8:])).strip()


def _missing(what: str) -> NoCoq:
    return NoCoq(f"{what}, so the formal proofs were not checked. On Debian 12 or 13: {INSTALL}")


def located(coq: Coq, module: str, scratch: Path) -> Path | None:
    """The compiled file of a library's module, if Coq finds one."""
    (scratch / "Probe.v").write_text(f"Locate Library {module}.\n")
    with suppress(CoqError):
        answer = run([*coq.command("coqc"), "-q", "Probe.v"], scratch)
        if found := re.search(r" file\s+(.*\.vo)", answer):
            return Path(found[1])
    return None


def _package_version(library: Path) -> str:
    """A library's version, from the name of its folder in opam, Nix or the like, or from dpkg."""
    places = [str(library)]
    for parent in library.parents:
        places += map(str, parent.glob(".opam-switch/packages/coq-coquelicot.*"))
    if named := re.search(r"coquelicot[-.](\d+(\.\d+)+)", " ".join(places)):
        return named[1]
    with suppress(CoqError, OSError):
        if str(library) in run(["dpkg-query", "--listfiles", "libcoq-coquelicot"], library.parent):
            listing = run(["dpkg-query", "--show", "libcoq-coquelicot"], library.parent)
            return listing.split()[-1].split("-")[0]
    return "unknown"
