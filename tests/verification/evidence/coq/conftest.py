import atexit
import os
import tempfile
import time
from contextlib import contextmanager
from functools import cache
from pathlib import Path

import pytest

from verification.evidence.coq import NoCoq, check_proofs, find_coq
from verification.evidence.coq.statement_files import pin

STATEMENTS = """\
(** Two small facts. *)
Definition zero_statement : Prop :=
  forall n, (* on the right *) n + 0 = n.
Definition twice_statement : Prop := forall n, n + 0 + 0 = n.
"""
PROOFS = """\
Require Import Qlw.Statements.Sums.
Theorem add_zero : zero_statement.
Proof. intro n. symmetry. apply plus_n_O. Qed.
Lemma step n : n + 0 + 0 = n + 0.
Proof. apply add_zero. Qed.
Theorem add_zero_twice : twice_statement.
Proof. intro n. rewrite step. symmetry. apply plus_n_O. Qed.
"""
MAIN = """\
Require Import Qlw.Statements.Sums Qlw.Proofs.
Theorem zero : zero_statement. Proof. exact add_zero. Qed.
Theorem twice : twice_statement. Proof. exact add_zero_twice. Qed.
"""

_LASTING = tempfile.TemporaryDirectory()
atexit.register(_LASTING.cleanup)
_find_coq_once = cache(find_coq)


class Project:
    """A tiny Coq project, laid out like the real one, with a cache of its own."""

    def __init__(self, root):
        self.folder, self.cache = root / "proofs é", root / "a cache"
        files = {"Statements/Sums.v": STATEMENTS, "Proofs.v": PROOFS, "Main.v": MAIN}
        self.write("_CoqProject", "-Q . Qlw\n")
        for name, text in files.items():
            self.add(name, text)
        self.pin()

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text, "utf-8")

    def append(self, name, text):
        self.write(name, (self.folder / name).read_text("utf-8") + text + "\n")

    def add(self, name, text):
        self.write(name, text)
        self.append("_CoqProject", name)

    def edit(self, name, old, new):
        text = (self.folder / name).read_text("utf-8")
        assert text.count(old) == 1
        self.write(name, text.replace(old, new))

    def pin(self):
        pin(self.folder)

    def check(self, **options):
        return check_proofs(folder=self.folder, cache=self.cache, **options)


class Tools:
    """A folder of Coq's programs, whose coqc logs its files and can be held up on one."""

    def __init__(self, folder, coq):
        self.folder = folder
        folder.mkdir()
        compiler = "rocq" if coq.rocq else "coqc"
        for name in ["rocqchk"] if coq.rocq else ["coq_makefile", "coqdep", "coqchk", "coqtop"]:
            self.replace(name, f'exec "{coq.folder / name}" "$@"')
        self.replace(
            compiler,
            f"""case $1 in dep|makefile) file=none;; *) for file; do :; done;; esac
            case $file in Probe.v|Audit.v) ;; *.v) echo $file >> {folder}/log;; esac
            while [ "$file" = "$(cat {folder}/hold)" ]; do
                touch {folder}/waiting; sleep 0.05
            done
            exec "{coq.folder}/{compiler}" "$@" """,
        )
        for name in ("log", "hold"):
            (folder / name).touch()

    def replace(self, name, script):
        (self.folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.folder / name).chmod(0o755)

    def compiled(self):
        """The files since the last call."""
        files = (self.folder / "log").read_text().split()
        (self.folder / "log").write_text("")
        return files

    @contextmanager
    def holding(self, file):
        (self.folder / "hold").write_text(file)
        try:
            yield
        finally:
            (self.folder / "hold").write_text("")

    def is_held(self):
        """Whether a coqc is alive and waiting, which it shows by rewriting a file."""
        (self.folder / "waiting").unlink(missing_ok=True)
        time.sleep(0.3)
        return (self.folder / "waiting").exists()


@pytest.fixture
def tools(tmp_path, coq, monkeypatch):
    monkeypatch.setenv("COQBIN", str(tmp_path / "bin"))
    return Tools(tmp_path / "bin", coq)


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path)


@pytest.fixture
def lasting_cache():
    """For the whole process, and so for all the mutants that are forked from it."""
    return Path(_LASTING.name)


@pytest.fixture(scope="session")
def coq():
    try:
        return _find_coq_once()
    except NoCoq as missing:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(missing))
