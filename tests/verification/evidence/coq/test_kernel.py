"""The questions to Coq, on one small build that holds every kind of fault."""

from dataclasses import replace

import pytest

from verification.evidence.coq.build import build
from verification.evidence.coq.kernel import Kernel, read_assumptions
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.toolchain import CoqError

FILES = {
    "Statements/Base.v": "Definition truth : Prop := True.",
    "Statements/Apart.v": "Require Qlw.Statements.Base. Definition same : Prop := True.",
    "Coq/Logic/Classical_Prop.v": "Axiom classic : True.",
    "Main.v": """
        Require Qlw.Statements.Base Qlw.Coq.Logic.Classical_Prop.
        Require Coq.Logic.FunctionalExtensionality.
        Lemma sound : True. Proof. exact I. Qed.
        Lemma admitted : True. Admitted.
        Lemma other : 0 = 0. Proof. reflexivity. Qed.
        Definition lookalike := Qlw.Coq.Logic.Classical_Prop.classic.
        Definition allowed := let _ := @FunctionalExtensionality.functional_extensionality_dep in I.
        Notation abbreviation := sound.""",
}
TRUTH = "Qlw.Statements.Base.truth"


@pytest.fixture
def kernel(coq, lasting_cache):
    ticks = []
    built = build(coq, Sources(("-Q . Qlw",), FILES), lasting_cache, 1, lambda _: None)
    yield Kernel(coq, built, lambda: ticks.append(1))
    assert ticks


def test_declared(kernel):
    assert kernel.declared(["gone", "sound", "abbreviation", "other"]) == ["sound", "other"]


def test_assumptions_are_those_of_all_results_by_full_name(kernel):
    types = {"sound": "Qlw.Statements.Apart.same"}
    types |= dict.fromkeys(["admitted", "lookalike", "allowed"], TRUTH)
    assert kernel.assumptions(types) == [
        "Coq.Logic.FunctionalExtensionality.functional_extensionality_dep",
        "Main.admitted",
        "Qlw.Coq.Logic.Classical_Prop.classic",
    ]


def test_every_result_must_have_its_type(kernel):
    with pytest.raises(CoqError, match="expected to have type"):
        kernel.assumptions({"sound": TRUTH, "other": TRUTH})


def test_imports(kernel):
    assert kernel.imports(["Statements/Apart.v"]) == {"Statements/Apart.v", "Statements/Base.v"}


def test_coqchk_is_given_main_and_all_that_it_loads(kernel, tools, coq):
    tools.replace("coqchk", 'echo "$@"; ls Main.vo; exit 1')
    with pytest.raises(CoqError, match=r"^-silent -Q \. Qlw Qlw\.Main\nMain\.vo$"):
        Kernel(replace(coq, folder=tools.folder), kernel.built, kernel.tick).recheck()


def test_no_assumptions():
    assert read_assumptions("Closed under the global context\n") == []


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
