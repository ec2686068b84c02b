"""The controls of the formal checks: each way to a false "proved" is caught."""

import pytest

from verification.evidence.coq import Excerpt, Status, kernel
from verification.evidence.coq import audit as steps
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


@pytest.fixture
def any_command(monkeypatch):
    """The later steps must catch a fault even if the reading of the sources has missed it."""
    monkeypatch.setattr(steps, "forbidden", lambda _: iter(()))


def test_sound_proofs_pass(project, coq):
    audit = project.check()
    assert (audit.status, audit.rechecked) == (Status.PASSED, True)
    assert (audit.coq, audit.coquelicot, len(audit.sources)) == (coq.version, coq.coquelicot, 64)
    assert audit.fault("zero") is audit.fault("twice") is None
    assert audit.fault("thrice") == "No file in Statements/ defines thrice_statement."
    zero, twice = audit.results.values()
    assert (zero.name, zero.axioms) == ("zero", ())
    assert twice.proof == Excerpt("Proofs.v", 6, "Theorem add_zero_twice : twice_statement.")
    assert twice.statement.text.startswith("Definition twice_statement")


def test_the_axioms_of_the_reals_are_allowed_and_listed(project, coq):
    libraries = "From Coq Require Import ClassicalDedekindReals Classical FunctionalExtensionality."
    four = "(classic, sig_not_dec, sig_forall_dec, @functional_extensionality_dep)"
    assume(project, f"{libraries} Definition four := {four}.", "four")
    audit = project.check()
    assert audit.status is Status.PASSED
    assert audit.results["twice"].axioms == kernel.allowed_axioms(coq)


def test_primitive_numbers_are_for_certificates_alone(project):
    assume(project, "From Coq Require Floats.", "FloatAxioms.add_spec")
    assert "FloatAxioms.add_spec" in fault_of_twice_alone(project)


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
def test_an_added_axiom_or_a_disabled_check(project, coq, any_command, preamble, term, named):
    assume(project, *(text.replace("Coq", coq.standard_library) for text in (preamble, term)))
    assert named.replace("Coq", coq.standard_library) in fault_of_twice_alone(project)


FALSEHOOD = "Definition it_statement : Prop := 0 = 1."
INLINED_LOOP = """
Module Type Given. Parameter Inline absurd : nat -> False. End Given.
Module Use (G : Given). Definition absurd := G.absurd 0. End Use.
Module Loop.
  Local Unset Guard Checking.
  Definition absurd := fix loop (n : nat) : False := loop n.
End Loop.
Module Used := Use Loop.
"""


@pytest.fixture
def inlined_loop(project):
    """Print Assumptions loses the flag of a definition that a functor inlines."""
    project.append("Statements/Sums.v", FALSEHOOD)
    project.append("Proofs.v", INLINED_LOOP)
    project.append("Main.v", "Theorem it : it_statement. Proof. destruct Used.absurd. Qed.")
    project.pin()
    return project


def test_a_loop_that_a_functor_inlines_is_refused_for_its_flag(inlined_loop):
    assert inlined_loop.check().fault("it").startswith("Proofs.v, line 12, uses `Guard Checking`")


def test_and_by_coqchk_in_every_run(inlined_loop, any_command):
    for _ in range(2):
        audit = inlined_loop.check()
        assert (audit.status, audit.rechecked) == (Status.FAILED, False)
        assert audit.fault("it").startswith("coqchk does not accept the proofs.")


@pytest.fixture
def decoy(project):
    """The statement that a pattern finds is not the one that Coq checks."""
    shown = f"Module Shown. {FALSEHOOD} End Shown.\nDefinition it_statement := True."
    project.append("Statements/Sums.v", shown)
    project.append("Main.v", "Theorem it : it_statement. Proof. exact I. Qed.")
    project.pin()
    return project


def test_a_decoy_of_a_statement_is_refused_for_its_module(decoy):
    assert decoy.check().fault("it").startswith("Statements/Sums.v, line 5, uses `Module`")


def test_and_because_coq_finds_the_statement_elsewhere(decoy, any_command):
    assert decoy.check().fault("it") == (
        "Coq does not find Qlw.Statements.Sums.it_statement in Statements/Sums.v, line 5."
    )


def test_a_file_named_like_a_library_lends_its_axiom_no_credit(project, coq):
    module = f"Qlw.{coq.standard_library}.Logic.Classical_Prop"
    project.add(f"{coq.standard_library}/Logic/Classical_Prop.v", "Axiom classic : False.")
    assume(project, f"Require Import {module}.", "classic")
    assert fault_of_twice_alone(project).endswith(f"{module}.classic")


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
def test_statements_may_not_lean_on_the_proofs(project, any_command, way):
    project.add("Help.v", "Definition anything := True.")
    project.append("Statements/Sums.v", way)
    project.pin()
    assert project.check().fault("zero") == "The statements must stand alone, but import Help.v."


def test_statements_may_import_each_other(project):
    project.add("Statements/Base.v", "Definition anything := True.")
    project.append("Statements/Sums.v", "From Qlw Require Import Statements.Base.")
    project.pin()
    assert project.check().status is Status.PASSED


def test_coqchk_on_the_libraries(project):
    stages = set()
    audit = project.check(recheck=True, progress=lambda state: stages.add(state.stage))
    assert (audit.status, audit.libraries_rechecked) == (Status.PASSED, True)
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
