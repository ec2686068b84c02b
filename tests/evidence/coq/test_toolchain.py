import re
import sys

import pytest

from verification.evidence.coq import NoCoq, Status, find_coq
from verification.evidence.coq.kernel import read_assumptions
from verification.evidence.coq.toolchain import INSTALL, CoqError, run


def test_without_coq_nothing_is_proved_and_one_line_says_how_to_get_it(project, monkeypatch):
    monkeypatch.setenv("COQBIN", str(project.folder))
    audit = project.check()
    assert (audit.status, audit.coq, audit.results) == (Status.NO_COQ, None, {})
    assert audit.fault("zero") == audit.message
    assert re.fullmatch(f"Coq is not installed, .*{INSTALL}", audit.message)


def test_the_versions(coq):
    assert re.fullmatch(r"\d+\.\d+\S*", coq.version)
    assert re.fullmatch(r"\d+(\.\d+)+", coq.coquelicot)
    assert coq.identity.startswith(coq.version)


@pytest.mark.parametrize(
    ("script", "message"),
    [
        ("exit 1", "Coq is installed, but does not start"),
        ('[ "$1" = -print-version ] && echo 8.9.1 4.05', "Coq 8.9.1 is installed, but Coquelicot"),
    ],
)
def test_a_broken_installation(tools, script, message):
    tools.replace("coqc", script)
    with pytest.raises(NoCoq, match=message):
        find_coq()


def test_a_missing_program_is_named(tools, monkeypatch):
    monkeypatch.setenv("PATH", str(tools.folder))
    with pytest.raises(NoCoq, match="but make is not"):
        find_coq()
    (tools.folder / "coqchk").unlink()
    with pytest.raises(NoCoq, match="but coqchk is not"):
        find_coq()


@pytest.mark.parametrize(
    ("place", "version"),
    [("switch/lib", "3.4.1"), ("abc-coq8.20-coquelicot-3.3.0/lib", "3.3.0"), ("lib", "unknown")],
)
def test_coquelicot_from_elsewhere_is_known_by_its_contents(tools, tmp_path, place, version):
    (tmp_path / "switch/.opam-switch/packages/coq-coquelicot.3.4.1").mkdir(parents=True)
    library = tmp_path / place / "Coquelicot.vo"
    library.parent.mkdir(parents=True)
    tools.replace("coqc", f"echo 8.20.1; echo 'is bound to file {library}'")
    library.write_text("one")
    first = find_coq()
    library.write_text("two")
    assert (first.version, first.coquelicot) == ("8.20.1", version)
    assert first.identity != find_coq().identity


def test_the_environment_cannot_add_options(tmp_path, monkeypatch):
    for name in ("COQFLAGS", "COQEXTRAFLAGS", "OTHERFLAGS", "MAKEFLAGS", "COQPATH"):
        monkeypatch.setenv(name, "marked")
    assert re.findall(r"(\w+)=marked", run(["env"], tmp_path)) == ["COQPATH"]


def test_a_silent_failure_is_a_failure(tmp_path):
    with pytest.raises(CoqError, match="ended without a message"):
        run([sys.executable, "-c", "exit(3)"], tmp_path)


@pytest.mark.parametrize(
    "answer",
    ["", "Axioms:", "Fetching proofs\nAxioms:\na : b", "Closed under the global context\nTheory:"],
)
def test_an_answer_that_is_not_understood_is_no_proof(answer):
    with pytest.raises(CoqError, match="cannot be read"):
        read_assumptions(answer)


def test_every_entry_of_an_answer_is_kept():
    answer = "Axioms:\nM.b\n  : forall x,\n    x\nM.a : b\nTheory:\nSet is\n impredicative\n"
    assert read_assumptions(answer) == ["M.a", "M.b", "Set is impredicative", "Theory:"]
