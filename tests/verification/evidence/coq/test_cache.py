"""The cache is never trusted when stale or half written, and survives interruptions."""

import os
import shutil
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from threading import Event

import filelock
import pytest

from verification.evidence.coq import Cancelled, Progress, Status
from verification.evidence.coq.build import build
from verification.evidence.coq.sources import Sources

pytestmark = pytest.mark.slow

FILES = ["Statements/Sums.v", "Proofs.v", "Main.v"]


@pytest.fixture
def built(project, tools, coq):
    """Builds with a Coq that logs the files that it compiles."""

    def build_now(report=lambda _: None, **changes):
        logged = replace(coq, folder=tools.folder, **changes)
        return build(logged, Sources.read(project.folder), project.cache, 1, report)

    return build_now


def test_a_warm_cache_compiles_nothing(built, tools, project):
    seen = []
    folder = built(seen.append)
    assert tools.compiled() == FILES
    assert (seen[0].done, seen[-1]) == (0, Progress("building the proofs", 3, 3))
    os.utime(folder, (0, 0))
    assert built() == folder
    assert tools.compiled() == []
    assert folder.stat().st_mtime > 0
    assert not list(project.folder.rglob("*.vo"))


def test_a_change_recompiles_the_file_and_those_that_import_it(built, tools, project):
    first = built()
    tools.compiled()
    project.append("Proofs.v", "Definition more := 1.")
    os.utime(project.folder / "Proofs.v", (0, 0))
    seen = []
    assert built(seen.append) != first
    assert tools.compiled() == FILES[1:]
    assert next(state.done for state in seen if state.total == 2) == 0
    assert seen[-1] == Progress("building the proofs", 2, 2)


def test_a_stale_build_does_not_vouch_for_a_broken_proof(project, built):
    good = built()
    project.edit("Proofs.v", "Proof. apply add_zero. Qed.", "Admitted.")
    bad = built()
    shutil.rmtree(bad)
    shutil.copytree(good, bad)
    assert project.check().fault("twice").endswith("axioms of the reals: Proofs.step")


def test_a_half_written_build_is_made_again(built, tools):
    compiled = built() / "Proofs.vo"
    compiled.write_bytes(compiled.read_bytes()[:-9])
    built()
    assert tools.compiled() == 2 * FILES


def test_two_runs_at_once_build_once(project, tools, built):
    shutil.rmtree(folder := built())
    tools.compiled()
    waiting = [Event(), Event()]

    def check(event):
        return project.check(progress=lambda state: "waiting" in state.stage and event.set())

    with ThreadPoolExecutor() as threads:
        with filelock.FileLock(f"{folder}.lock"):
            audits = threads.map(check, waiting)
            assert all(event.wait(60) for event in waiting)
        assert [audit.status for audit in audits] == [Status.PASSED] * 2
    assert tools.compiled() == FILES


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("stop", [Cancelled, KeyboardInterrupt])
def test_stopping_ends_the_compiler_and_leaves_nothing(project, tools, stop):
    cancel = Event()

    def progress(_):
        if tools.is_held():
            cancel.set()
            if stop is KeyboardInterrupt:
                raise stop

    with tools.holding("Proofs.v"):
        with pytest.raises(stop):
            project.check(progress=progress, cancel=cancel)
        wait_for(lambda: not tools.is_held())
    assert not list(project.cache.glob("*/"))


def test_the_run_after_a_killed_one_starts_afresh(project, tools, monkeypatch):
    monkeypatch.setenv("QLW_COQ_CACHE", str(project.cache))
    command = ["-m", "verification.evidence.coq", "check", "--folder", project.folder]
    with tools.holding("Proofs.v"), subprocess.Popen([sys.executable, *command]) as run:
        try:
            wait_for(tools.is_held)
        finally:
            run.kill()
    (left,) = project.cache.glob("*/")
    assert left.name.startswith("unfinished-")
    assert project.check().status is Status.PASSED
    assert not left.exists()


def test_a_cache_that_cannot_be_written_says_so(project, coq):
    project.cache.write_text("a file in the way")
    audit = project.check()
    assert audit.status is Status.UNBUILT
    assert "Set QLW_COQ_CACHE" in audit.message
    assert str(project.cache) not in audit.message
