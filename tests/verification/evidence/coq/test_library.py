"""An author's project, with its own prefix, on a tiny library in the place of ours."""

import pytest

from tests.verification.evidence.coq.conftest import Project
from tests.verification.evidence.coq.test_controls import FALSEHOOD, INLINED_LOOP
from verification.evidence.coq import Status, audit
from verification.evidence.coq.library import imported
from verification.evidence.coq.sources import SourceError, Sources

STATEMENTS = """From Qlw Require Import Statements.Sums.
Definition both_statement : Prop := zero_statement /\\ True.
"""
MAIN = """Require Import Qlw.Proofs Paper.Statements.Both.
Theorem both : both_statement. Proof. exact (conj add_zero I). Qed.
"""


@pytest.fixture
def paper(coq, project, tmp_path, monkeypatch):
    monkeypatch.setattr(audit, "PROOFS", project.folder)
    paper = Project(tmp_path / "paper")
    paper.cache = project.cache
    paper.write("_CoqProject", "-Q . Paper\n-Q ../for/the/editor Qlw\n")
    paper.add("Statements/Both.v", STATEMENTS)
    paper.add("Main.v", MAIN)
    paper.pin()
    return paper


def test_only_what_is_imported_is_taken(coq, project, paper):
    def taken():
        own, ours = Sources.read(paper.folder), Sources.read(project.folder)
        return list(imported(coq, own, ours, lambda: None).files)

    paper.write("Statements/Both.v", "")
    assert taken() == ["Proofs.v", "Statements/Sums.v"]
    paper.write("Main.v", "Require Paper.Statements.Both.")
    assert taken() == []


@pytest.mark.slow
def test_a_proof_from_ours_passes_and_shows_our_definitions(paper):
    found = paper.check(recheck=True)
    assert (found.status, found.prefix, found.libraries_rechecked) == (Status.PASSED, "Paper", True)
    assert list(found.statement_files) == ["Statements/Both.v", "qlw:Statements/Sums.v"]
    (used,) = found.results["both"].statement.references
    assert found.definitions[used.to].file == "qlw:Statements/Sums.v"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("statement", "preamble", "proof", "fault"),
    [
        (FALSEHOOD, "", "Admitted.", "more than the axioms of the reals: Main.it"),
        (FALSEHOOD, "Axiom a : False.", "Proof. destruct a. Qed.", "the reals: Main.a"),
        (FALSEHOOD, INLINED_LOOP, "Proof. destruct Used.absurd. Qed.", "`Guard Checking`"),
        (
            f"Module Shown. {FALSEHOOD} End Shown. Definition it_statement := True.",
            "",
            "Proof. exact I. Qed.",
            "uses `Module`",
        ),
        (f"Require Qlw.Proofs. {FALSEHOOD}", "", "Admitted.", "but import qlw:Proofs.v."),
    ],
    ids=["admitted", "axiom", "inlined loop", "decoy", "a statement on our proofs"],
)
def test_no_false_proof_passes(paper, statement, preamble, proof, fault):
    paper.append("Statements/Both.v", statement)
    paper.append("Main.v", f"{preamble}\nTheorem it : it_statement. {proof}")
    paper.pin()
    assert fault in paper.check().fault("it")


@pytest.mark.slow
@pytest.mark.parametrize("whose", ["own", "ours"])
def test_coqchk_reads_the_projects_files_and_ours(project, paper, monkeypatch, whose):
    monkeypatch.setattr(audit, "forbidden", lambda _: iter(()))
    flawed, file = (paper, "Main.v") if whose == "own" else (project, "Proofs.v")
    flawed.append(file, INLINED_LOOP)
    assert "coqchk does not accept the proofs" in paper.check().fault("both")


@pytest.mark.slow
def test_both_sets_of_pins_count(project, paper):
    paper.append("Statements/Both.v", "Definition more := 1.")
    assert paper.check().fault("both").endswith("differs on Statements/Both.v.")
    paper.pin()
    project.append("Statements/Sums.v", "Definition more := 1.")
    assert paper.check().fault("both").endswith("differs on qlw:Statements/Sums.v.")


@pytest.mark.parametrize("lines", ["-Q . Stdlib", "-Q . A.B", "", "-Q . A\n-R . B"])
def test_a_project_needs_one_prefix_that_no_library_has(project, lines):
    project.write("_CoqProject", lines)
    with pytest.raises(SourceError, match=r"one prefix|may hold only"):
        Sources.read(project.folder)
