"""The cache's decisions, with a stand-in for make. test_cache.py uses the real one."""

import os
import shutil
import time
from dataclasses import replace
from pathlib import Path

import filelock
import pytest

from verification.evidence.coq import Coq, Progress
from verification.evidence.coq import build as module
from verification.evidence.coq.build import build, default_cache, once_for
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.toolchain import CoqError

COQ = Coq(Path("/coq"), "8", "3", "identity")
FILES = ["Main.v", "Proofs.v", "Statements/Sums.v"]


@pytest.fixture
def compiled(monkeypatch, project):
    """The files that the stand-in compiled: those with no compiled form of the same date."""
    files, commands = [], []

    def run(command, folder, tick):
        commands.append(" ".join(map(str, command)))
        assert (folder.parent, folder.name[:11]) == (project.cache, "unfinished-")
        tick()
        if command[0] != "make":
            return None
        if "-n" in command:
            sources = Sources.read(folder).files
            return " ".join(f"coqc {f}" for f in sources if not (folder / f"{f}o").exists())
        assert commands[-3:] == [
            "/coq/coq_makefile -f _CoqProject -o Makefile",
            "make -j3 COQBIN=/coq/ -n",
            "make -j3 COQBIN=/coq/",
        ]
        for file, text in Sources.read(folder).files.items():
            source, product = folder / file, (folder / file).with_suffix(".vo")
            if "Broken" in text:
                raise CoqError
            if product.exists():
                assert product.stat().st_mtime == source.stat().st_mtime < time.time() - 9
            else:
                files.append(file)
                product.write_text(f"compiled {text}")
                source.with_suffix(".glob").write_text("")
        return ""

    monkeypatch.setattr(module, "run", run)
    project.cache /= "deep"
    return files


@pytest.fixture
def built(project, compiled):
    def build_now(report=lambda _: None, **changes):
        compiled.clear()
        folder = build(
            replace(COQ, **changes), Sources.read(project.folder), project.cache, 3, report
        )
        for file, text in Sources.read(project.folder).files.items():
            assert (folder / file).with_suffix(".vo").read_text() == f"compiled {text}"
        return folder

    return build_now


def test_a_warm_cache_needs_no_lock_and_compiles_nothing(built, compiled, project):
    seen = []
    folder = built(seen.append)
    assert compiled == FILES
    assert seen == [Progress("building the proofs", done, 3) for done in (0, 0, 0, 3)]
    os.utime(folder, (0, 0))
    with filelock.FileLock(f"{folder}.lock"):
        assert built(pytest.fail) == folder
    assert (compiled, folder.stat().st_mtime > 0) == ([], True)


def test_a_warm_cache_may_be_read_only(built, compiled, monkeypatch):
    def refuse(*_):
        raise PermissionError

    folder = built()
    monkeypatch.setattr(os, "utime", refuse)
    assert (built(), compiled) == (folder, [])


def test_a_check_is_made_once_for_the_same_compiled_files(built, project):
    folder, checked = built(), []
    for _ in range(2):
        once_for(folder, lambda: checked.append("first"))
    project.append("Main.v", "More.")
    shutil.copy(folder / "accepted-by-coqchk", other := built())
    once_for(other, lambda: checked.append("second"))
    assert checked == ["first", "second"]


def test_a_check_that_cannot_be_recorded_is_repeated(built):
    folder, checked = built(), []
    (folder / "accepted-by-coqchk").mkdir()
    for _ in range(2):
        once_for(folder, lambda: checked.append(1))
    assert checked == [1, 1]


def refuse_to_wait(state):
    assert "waiting" not in state.stage


def test_unchanged_files_come_from_the_build_used_last(built, compiled, project):
    first = built()
    project.append("Proofs.v", "More.")
    seen = []
    with filelock.FileLock(f"{first}.lock"):
        second = built(
            lambda state: seen.append((state.done, state.total)) or refuse_to_wait(state)
        )
    assert seen == [(0, 3), (0, 3), (0, 1), (1, 1)]
    assert (compiled, first != second) == (["Proofs.v"], True)
    for older, newer, again in ((first, second, ["Main.v"]), (second, first, FILES[:2])):
        os.utime(older, (0, time.time() - 9))
        os.utime(newer, (0, time.time() + 9))
        project.append("Main.v", "More.")
        built()
        assert compiled == again


def test_a_build_of_few_files_hides_no_whole_one(built, compiled, project):
    built()
    whole = (project.folder / "_CoqProject").read_text()
    project.write("_CoqProject", "-Q . Qlw\nStatements/Sums.v\n")
    os.utime(built(), (0, time.time() + 9))
    project.write("_CoqProject", whole)
    project.append("Main.v", "More.")
    built()
    assert compiled == ["Main.v"]


def test_another_coq_or_other_options_reuse_nothing(built, compiled, project):
    first = built()
    assert (built(identity="another") != first, compiled) == (True, FILES)
    project.append("_CoqProject", "-arg -w -arg -all")
    assert (built() != first, compiled) == (True, FILES)


@pytest.mark.parametrize("change", ["sources", "coq"])
def test_a_build_under_the_wrong_name_is_not_used(built, compiled, project, change):
    stale = built()
    changes = {"identity": "another"} if change == "coq" else {}
    if change == "sources":
        project.append("Main.v", "More.")
    shutil.rmtree(folder := built(**changes))
    shutil.copytree(stale, folder)
    assert built(**changes) == folder
    assert "Main.v" in compiled


@pytest.mark.parametrize("name", ["Proofs.v", "Proofs.vo", "Main.glob", "seal.json"])
@pytest.mark.parametrize("content", [None, "{", "{}", "[]"])
def test_a_damaged_build_is_made_again(built, compiled, name, content):
    path = built() / name
    path.unlink()
    if content:
        path.write_text(content)
    built()
    assert compiled == FILES


def test_a_run_that_waited_uses_the_other_runs_build(built, compiled, project):
    folder, seen = built(), []
    aside = folder.rename(project.cache / "aside")
    lock = filelock.FileLock(f"{folder}.lock")
    lock.acquire()

    def finish(state):
        seen.append(state)
        aside.rename(folder)
        lock.release()

    assert built(finish) == folder
    assert (seen, compiled) == ([Progress("waiting for another run's build")], [])


def test_a_failed_build_leaves_nothing(built, project):
    project.append("Proofs.v", "Broken.")
    with pytest.raises(CoqError):
        built()
    assert [path.suffix for path in project.cache.iterdir()] == [".lock"]


def test_what_a_killed_run_left_and_what_is_unused_for_a_month_is_removed(project, built):
    shutil.rmtree(folder := built())
    kept = {"build-recent": 29.9, "unfinished-build-running-1": 0, "other": 99}
    gone = {"build-old": 30.1, "unfinished-build-old-1": 30.1, f"unfinished-{folder.name}-1": 0}
    for name, days in (kept | gone).items():
        (project.cache / name).mkdir()
        os.utime(project.cache / name, (0, time.time() - days * 86400))
    built()
    assert {path.name for path in project.cache.iterdir() if path.is_dir()} == {*kept, folder.name}


def test_the_cache_lies_outside_the_package(monkeypatch, tmp_path):
    monkeypatch.delenv("QLW_COQ_CACHE", raising=False)
    monkeypatch.delenv("XDG_CACHE_HOME", raising=False)
    monkeypatch.setenv("HOME", str(tmp_path))
    assert default_cache().relative_to(tmp_path).parts[-2:] == ("qlw", "coq")
    monkeypatch.setenv("QLW_COQ_CACHE", str(tmp_path))
    assert default_cache() == tmp_path
