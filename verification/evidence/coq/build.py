"""Compiles a copy of the sources in a cache.

A build is made in a folder of its own, sealed with the digest of every file, and only then given
its name. It is used only if its seal matches the sources, the Coq at hand and the files.
"""

import json
import math
import os
import shutil
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import filelock
import platformdirs

from verification.evidence.coq.sources import Sources, sha256
from verification.evidence.coq.toolchain import Coq, Progress, run

Report = Callable[[Progress], None]

_SEAL = "seal.json"
_ACCEPTED = "accepted-by-coqchk"
_KEPT_SECONDS = 30 * 24 * 3600
_EARLIER = 10
"""Seconds by which a reused file predates the new ones. Rocq renews what is older than itself."""


def default_cache() -> Path:
    chosen = os.environ.get("QLW_COQ_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path("qlw", False) / "coq"


def build(coq: Coq, sources: Sources, cache: Path, jobs: int, report: Report) -> Path:
    """The folder of the compiled sources. Raises CoqError if they do not compile."""
    cache = cache.expanduser().absolute()
    recipe = " ".join([coq.identity, *sources.options])
    folder = cache / f"build-{sha256(recipe + sources.digest)[:32]}"
    if _sealed_sources(folder, recipe) != sources.files:
        with _lock(folder, report):
            # The run that we waited for may have built it.
            if _sealed_sources(folder, recipe) != sources.files:
                _tidy(folder)
                with _staging(folder) as staging:
                    sources.write(staging)
                    _reuse(sources, recipe, cache, staging)
                    _make(coq, sources, staging, jobs, report)
                    _seal(sources, recipe, staging)
                    staging.rename(folder)
    with suppress(OSError):
        os.utime(folder)
    return folder


def once_for(built: Path, check: Callable[[], None]) -> None:
    """Calls `check`, unless it has returned before for these very files. Refusals are not kept."""
    seal = sha256((built / _SEAL).read_bytes()).encode()
    with suppress(OSError):
        if (built / _ACCEPTED).read_bytes() == seal:
            return
    check()
    # In a cache that is read-only, the check is repeated in every run.
    with suppress(OSError):
        (built / _ACCEPTED).write_bytes(seal)


def _make(coq: Coq, sources: Sources, folder: Path, jobs: int, report: Report) -> None:
    pending, begun = set(sources.files), _date(folder / "_CoqProject")

    def tick() -> None:
        compiled = [(folder / file).with_suffix(".vo") for file in pending]
        done = sum(begun <= _date(path) < math.inf for path in compiled)
        report(Progress("building the proofs", done, len(pending)))

    make = ["make", f"-j{jobs}", f"COQBIN={coq.folder}/"]
    run([*coq.command("coq_makefile"), "-f", "_CoqProject", "-o", "Makefile"], folder, tick)
    pending &= set(run([*make, "-n"], folder, tick).split())
    run(make, folder, tick)
    tick()


def _products(file: str) -> list[str]:
    return [file.removesuffix(".v") + suffix for suffix in (".v", ".vo", ".glob")]


def _seal(sources: Sources, recipe: str, folder: Path) -> None:
    seal = {"recipe": recipe, "files": {file: _digests(folder, file) for file in sources.files}}
    (folder / _SEAL).write_text(json.dumps(seal))


def _digests(folder: Path, file: str) -> list[str]:
    return [sha256((folder / name).read_bytes()) for name in _products(file)]


def _sealed_sources(folder: Path, recipe: str) -> dict[str, str] | None:
    """The sources of a whole and undamaged build by this recipe, if the folder holds one."""
    with suppress(OSError, ValueError, LookupError, TypeError):
        seal = json.loads((folder / _SEAL).read_bytes())
        files = seal["files"]
        if seal["recipe"] == recipe and all(_digests(folder, f) == files[f] for f in files):
            return {file: (folder / file).read_bytes().decode() for file in files}
    return None


def _reuse(sources: Sources, recipe: str, cache: Path, staging: Path) -> None:
    """Takes the unchanged files from an earlier build, dated so that make renews the rest.

    Should make miss one, Coq refuses to load a file whose imports have changed.
    """

    def merit(earlier: Path) -> tuple[int, float]:
        """The one used last may hold just the few files that another project imports."""
        return sum((earlier / file).exists() for file in sources.files), _date(earlier)

    date = _date(staging / "_CoqProject") - _EARLIER
    for earlier in sorted(cache.glob("build-*"), key=merit, reverse=True):
        if built := _sealed_sources(earlier, recipe):
            for file, _ in built.items() & sources.files.items():
                for name in _products(file):
                    shutil.copyfile(earlier / name, staging / name)
                    os.utime(staging / name, (date, date))
            return


@contextmanager
def _lock(folder: Path, report: Report) -> Iterator[None]:
    """Locks one build against other runs. The system releases the lock of a killed run."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(folder.with_name(f"{folder.name}.lock"))
    while not lock.is_locked:
        try:
            lock.acquire(timeout=0.2)
        except filelock.Timeout:
            report(Progress("waiting for another run's build"))
    try:
        yield
    finally:
        lock.release()


@contextmanager
def _staging(folder: Path) -> Iterator[Path]:
    """A new name each time, since the compiler of a killed run may still be writing."""
    staging = Path(tempfile.mkdtemp(prefix=f"unfinished-{folder.name}-", dir=folder.parent))
    try:
        yield staging
    finally:
        shutil.rmtree(staging, ignore_errors=True)


def _tidy(folder: Path) -> None:
    """Removes what damage or a killed run left of this build, and others unused for a month."""
    for other in folder.parent.glob("*build-*"):
        if folder.name in other.name or _date(other) < time.time() - _KEPT_SECONDS:
            # This leaves the lock files, which are empty.
            shutil.rmtree(other, ignore_errors=True)


def _date(path: Path) -> float:
    """∞ if it does not exist: the compiler, or another run, may remove it at any time."""
    try:
        return path.stat().st_mtime
    except FileNotFoundError:
        return math.inf
