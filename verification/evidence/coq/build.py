"""Compiles a copy of the sources in a cache.

A build is made in a folder of its own, sealed with the digest of every file, and only then given
its name. It is used only if its seal matches the sources, the Coq at hand and the files.
"""

import json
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
_KEPT_SECONDS = 30 * 24 * 3600
_LONG_AGO = 10**9


def default_cache() -> Path:
    chosen = os.environ.get("QLW_COQ_CACHE")
    return Path(chosen) if chosen else platformdirs.user_cache_path("qlw", False) / "coq"


def build(coq: Coq, sources: Sources, cache: Path, jobs: int, report: Report) -> Path:
    """The folder of the compiled sources. Raises CoqError if they do not compile."""
    cache = cache.expanduser().absolute()
    recipe = " ".join([coq.identity, *sources.options])
    folder = cache / f"build-{sha256(recipe + sources.digest)[:32]}"
    if _sealed_sources(folder, recipe) != sources.files:
        with _lock(cache, report):
            # The run that we waited for may have built it.
            if _sealed_sources(folder, recipe) != sources.files:
                _tidy(cache, folder)
                with _staging(cache) as staging:
                    sources.write(staging)
                    _reuse(sources, recipe, cache, staging)
                    _make(coq, sources, staging, jobs, report)
                    _seal(sources, recipe, staging)
                    staging.rename(folder)
    with suppress(OSError):
        os.utime(folder)
    return folder


def _make(coq: Coq, sources: Sources, folder: Path, jobs: int, report: Report) -> None:
    def tick() -> None:
        compiled = [(folder / file).with_suffix(".vo") for file in sources.files]
        report(Progress("building the proofs", sum(map(Path.exists, compiled)), len(compiled)))

    run([coq.folder / "coq_makefile", "-f", "_CoqProject", "-o", "Makefile"], folder, tick)
    run(["make", f"-j{jobs}", f"COQBIN={coq.folder}/"], folder, tick)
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
    """Takes the unchanged files from the build used last, dated so that make renews the rest.

    Should make miss one, Coq refuses to load a file whose imports have changed.
    """
    for earlier in sorted(cache.glob("build-*"), key=os.path.getmtime, reverse=True):
        if built := _sealed_sources(earlier, recipe):
            for file, _ in built.items() & sources.files.items():
                for name in _products(file):
                    shutil.copyfile(earlier / name, staging / name)
                    os.utime(staging / name, (_LONG_AGO, _LONG_AGO))
            return


@contextmanager
def _lock(cache: Path, report: Report) -> Iterator[None]:
    """One build at a time. The system releases the lock of a run that is killed."""
    cache.mkdir(parents=True, exist_ok=True)
    lock = filelock.FileLock(cache / "lock")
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
def _staging(cache: Path) -> Iterator[Path]:
    """A new name each time, since the compiler of a killed run may still be writing."""
    folder = Path(tempfile.mkdtemp(prefix="unfinished-", dir=cache))
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


def _tidy(cache: Path, damaged: Path) -> None:
    """Removes what killed runs left, and builds that have not been used for a month."""
    unused = [f for f in cache.glob("build-*") if f.stat().st_mtime < time.time() - _KEPT_SECONDS]
    for folder in (damaged, *cache.glob("unfinished-*"), *unused):
        shutil.rmtree(folder, ignore_errors=True)
