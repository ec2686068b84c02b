"""This checkout against an earlier release from git's history. Below 1, the checkout is ahead."""

import json
import os
import subprocess
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path
from shutil import unpack_archive
from tempfile import TemporaryDirectory
from typing import Any

from benchmarks.table import Row, duration

RELEASE = "bd58444"
CHECKOUT = Path(__file__).parents[1]


def rows() -> Iterator[Row]:
    with _release() as release:
        ((ours, theirs),) = _least("compilation", release, rounds=3, is_cold=True).values()
        yield _in_time(f"A first run with its compilation, against {RELEASE}", ours, theirs)
        for name, (ours, theirs) in _least("steps", release, rounds=6).items():
            yield _in_time(f"A step, {name}", ours, theirs)
        for name, (ours, theirs) in _least("memory", release, rounds=1).items():
            basis = f"{ours:.1f} arrays against {theirs:.1f}"
            yield Row(f"Peak memory, {name}", ours / theirs, "×", basis)


def suite_rows() -> Iterator[Row]:
    """Both run at once on one core, so that a slow spell of the machine hits them both."""
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    with _release() as release, ThreadPoolExecutor() as pool:
        _least("compilation", release, rounds=1)
        checks = _probe(release, "checks")
        ours, theirs = pool.map(lambda tree: _probe(tree, "suite", checks), (CHECKOUT, release))
        yield _in_time(f"`qlw verify` on the checks of {RELEASE}, against it", ours, theirs)


@contextmanager
def _release() -> Iterator[Path]:
    with TemporaryDirectory() as folder:
        archive = Path(folder, "release.zip")
        subprocess.run(["git", "archive", "-o", archive, RELEASE], cwd=CHECKOUT, check=True)
        unpack_archive(archive, folder)
        yield Path(folder)


def _least(name: str, release: Path, rounds: int, is_cold: bool = False) -> dict[str, list[float]]:
    """Each figure of a probe, for the checkout and for the release. They take turns."""
    found: dict[Path, list[dict[str, float]]] = {CHECKOUT: [], release: []}
    for tree in [*found] * rounds:
        with TemporaryDirectory() as empty:
            cache = {"NUMBA_CACHE_DIR": empty} if is_cold else {}
            found[tree].append(_probe(tree, name, **cache))
    keys = found[CHECKOUT][0]
    return {key: [min(run[key] for run in runs) for runs in found.values()] for key in keys}


def _probe(tree: Path, name: str, *arguments: Any, **variables: str) -> Any:
    # Without -P, the modules beside the probe would hide others.
    command = [sys.executable, "-P", CHECKOUT / "benchmarks/probe.py", name]
    variables |= {"PYTHONPATH": str(tree), "OMP_NUM_THREADS": "1"}
    output = subprocess.check_output(
        [*command, *map(json.dumps, arguments)], env=os.environ | variables
    )
    return json.loads(output)


def _in_time(measure: str, ours: float, theirs: float) -> Row:
    return Row(measure, ours / theirs, "×", f"{duration(ours)} against {duration(theirs)}")
