"""The questions to Coq, on one small build that holds every kind of fault."""

from dataclasses import replace
from pathlib import Path

import pytest

from verification.evidence.coq.build import build
from verification.evidence.coq.kernel import Kernel, allowed_axioms, read_assumptions
from verification.evidence.coq.sources import Sources
from verification.evidence.coq.toolchain import Coq, CoqError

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
    files = {
        name.replace("Coq", coq.standard_library): text.replace("Coq", coq.standard_library)
        for name, text in FILES.items()
    }
    built = build(coq, Sources(("-Q . Qlw",), files), lasting_cache, 1, lambda _: None)
    yield Kernel(coq, built, lambda: ticks.append(1))
    assert ticks


def test_declared(kernel):
    assert kernel.declared(["gone", "sound", "abbreviation", "other"]) == ["sound", "other"]


def test_assumptions_are_those_of_all_results_by_full_name(kernel, coq):
    types = {"sound": "Qlw.Statements.Apart.same"}
    types |= dict.fromkeys(["admitted", "lookalike", "allowed"], TRUTH)
    assert set(kernel.assumptions(types)) == {
        f"{coq.standard_library}.Logic.FunctionalExtensionality.functional_extensionality_dep",
        "Main.admitted",
        f"Qlw.{coq.standard_library}.Logic.Classical_Prop.classic",
    }


def test_every_result_must_have_its_type(kernel):
    with pytest.raises(CoqError, match="expected to have type"):
        kernel.assumptions({"sound": TRUTH, "other": TRUTH})


def test_imports(kernel):
    assert kernel.imports(["Statements/Apart.v"]) == {"Statements/Apart.v", "Statements/Base.v"}


def test_what_coqchk_is_given(kernel, tools, coq):
    tools.replace("coqchk", 'echo "$@"; ls Main.vo; exit 1')
    echo = replace(kernel, coq=replace(coq, folder=tools.folder, rocq=False))
    with pytest.raises(CoqError, match=r"^-silent -Q \. Qlw -norec Qlw\.A\.B -norec Qlw\.C\nMain"):
        echo.recheck(["A/B.v", "C.v"])
    with pytest.raises(CoqError, match=r"^-silent -Q \. Qlw Qlw\.Main\nMain\.vo$"):
        echo.recheck_with_libraries()


@pytest.mark.parametrize(("version", "library"), [("8.20.1", "Coq"), ("9.2", "Stdlib")])
def test_the_axioms_have_the_names_of_this_versions_library(version, library):
    allowed = allowed_axioms(Coq(Path(), version, "", ""))
    assert (len(allowed), allowed[0]) == (4, f"{library}.Logic.Classical_Prop.classic")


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
