"""The controls of the formal checks: each way to a false "proved" is caught."""

import pytest

from verification.evidence.coq import Excerpt, Status, kernel
from verification.evidence.coq.__main__ import main

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("coq")]

PROOF_OF_TWICE = "Proof. intro n. rewrite step. symmetry. apply plus_n_O. Qed."
TWICE = "Theorem add_zero_twice"


def assume(project, preamble, term):
    """Makes the proof of `twice` depend on a term."""
    project.edit("Proofs.v", TWICE, f"{preamble}\n{TWICE}")
    project.edit("Proofs.v", "intro n. rewrite", f"pose (used := @{term}). intro n. rewrite")


def fault_of_twice_alone(project):
    audit = project.check()
    assert (audit.status, audit.fault("zero")) == (Status.FAILED, None)
    assert audit.message == "1 of 2 formal statements are proved."
    return audit.fault("twice")


def test_sound_proofs_pass(project, coq):
    audit = project.check()
    assert (audit.status, audit.rechecked) == (Status.PASSED, False)
    assert (audit.coq, audit.coquelicot, len(audit.sources)) == (coq.version, coq.coquelicot, 64)
    assert audit.fault("zero") is audit.fault("twice") is None
    assert audit.fault("thrice") == "No file in Statements/ defines thrice_statement."
    zero, twice = audit.results.values()
    assert (zero.name, zero.axioms, zero.uses, twice.uses) == ("zero", (), (), ("zero",))
    assert twice.proof == Excerpt("Proofs.v", 6, "Theorem add_zero_twice : twice_statement.")
    assert twice.statement.text.startswith("Definition twice_statement")


def test_the_axioms_of_the_reals_are_allowed_and_listed(project):
    libraries = "From Coq Require Import ClassicalDedekindReals Classical FunctionalExtensionality."
    four = "(classic, sig_not_dec, sig_forall_dec, @functional_extensionality_dep)"
    assume(project, f"{libraries} Definition four := {four}.", "four")
    audit = project.check()
    assert audit.status is Status.PASSED
    assert audit.results["twice"].axioms == kernel.AXIOMS_OF_THE_REALS


def test_admitted(project):
    project.edit("Proofs.v", PROOF_OF_TWICE, "Admitted.")
    assert fault_of_twice_alone(project) == (
        "Qlw.Main.twice rests on more than the axioms of the reals: Proofs.add_zero_twice"
    )


@pytest.mark.parametrize(
    ("preamble", "term", "named"),
    [
        ("Axiom cheat : False.", "cheat", "Proofs.cheat"),
        (
            "Require Import Coq.Logic.ProofIrrelevance.",
            "proof_irrelevance",
            "ProofIrrelevance.proof_irrelevance",
        ),
        (
            "Module Coq. Module Logic. Module Classical_Prop. Axiom classic : False."
            " End Classical_Prop. End Logic. End Coq.",
            "Coq.Logic.Classical_Prop.classic",
            "Proofs.Coq.Logic.Classical_Prop.classic",
        ),
        (
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.",
            "loop",
            "loop is assumed to be guarded",
        ),
        (
            "Unset Positivity Checking. Inductive bad := Bad : (bad -> False) -> bad."
            " Set Positivity Checking.",
            "Bad",
            "bad is assumed to be positive",
        ),
        (
            "Unset Universe Checking. Definition big := Type. Definition small : big := big."
            " Set Universe Checking.",
            "small",
            "small relies on an unsafe",
        ),
    ],
    ids=["axiom", "library axiom", "axiom with a good name", "guard", "positivity", "universes"],
)
def test_an_added_axiom_or_a_disabled_check(project, preamble, term, named):
    assume(project, preamble, term)
    assert named in fault_of_twice_alone(project)


def test_a_file_named_like_a_library_lends_its_axiom_no_credit(project):
    project.add("Coq/Logic/Classical_Prop.v", "Axiom classic : False.")
    assume(project, "Require Import Qlw.Coq.Logic.Classical_Prop.", "classic")
    assert fault_of_twice_alone(project).endswith("Qlw.Coq.Logic.Classical_Prop.classic")


@pytest.mark.parametrize(
    "theorem",
    [
        "Theorem twice : False -> twice_statement. Proof. intros []. Qed.",
        "Definition twice_statement := True. Theorem twice : twice_statement. Proof. exact I. Qed.",
    ],
    ids=["added hypothesis", "another statement of the same name"],
)
def test_a_proof_of_something_else(project, theorem):
    project.edit("Main.v", "Theorem twice : twice_statement. Proof. exact add_zero_twice. Qed.", "")
    project.append("Main.v", theorem)
    fault = fault_of_twice_alone(project)
    assert fault.startswith("Qlw.Main.twice is not accepted as a proof of its statement. ")
    assert "is expected to have type" in fault


def test_a_changed_statement_fails_until_it_is_pinned(project, capsys, monkeypatch):
    monkeypatch.setenv("QLW_COQ_CACHE", str(project.cache))
    project.edit("Statements/Sums.v", "n + 0 + 0 = n.", "n + 0 + 0 = 0 + n.")
    audit = project.check()
    assert audit.status is Status.FAILED
    for name in ("zero", "twice"):
        assert audit.fault(name).endswith("audited.txt differs on Statements/Sums.v.")
    assert main(["check", "--folder", str(project.folder)]) == 1
    assert "twice: The statements are not those audited" in capsys.readouterr().out
    assert main(["pin", "--folder", str(project.folder)]) == 0
    assert main(["check", "--folder", str(project.folder)]) == 0
    assert "twice: proved\n2 of 2" in capsys.readouterr().out


@pytest.mark.parametrize("way", ["From Qlw Require Import Help.", 'Load "./Help".'])
def test_statements_may_not_lean_on_the_proofs(project, way):
    project.add("Help.v", "Definition anything := True.")
    project.append("Statements/Sums.v", way)
    project.pin()
    assert project.check().fault("zero") == "The statements must stand alone, but import Help.v."


def test_statements_may_import_each_other(project):
    project.add("Statements/Base.v", "Definition anything := True.")
    project.append("Statements/Sums.v", "From Qlw Require Import Statements.Base.")
    project.pin()
    assert project.check().status is Status.PASSED


def test_coqchk(project):
    stages = set()
    audit = project.check(recheck=True, progress=lambda state: stages.add(state.stage))
    assert (audit.status, audit.rechecked) == (Status.PASSED, True)
    assert stages == {"building the proofs", "auditing the proofs", "running coqchk"}


def test_sources_that_do_not_build_give_both_versions_and_the_error(project, coq):
    project.edit("Proofs.v", "apply add_zero", "apply gone")
    audit = project.check()
    assert (audit.status, audit.results, audit.coq) == (Status.UNBUILT, {}, coq.version)
    assert audit.fault("zero") == audit.message
    assert audit.message.startswith(
        f"Coq {coq.version} with Coquelicot {coq.coquelicot} cannot build the proofs. "
        'File "./Proofs.v", line 5'
    )
    assert audit.message.endswith("gone was not found in the current environment.")
    assert [path.name for path in project.cache.glob("*/")] == []
