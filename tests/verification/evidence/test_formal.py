"""From an audit to outcomes, without Coq."""

import pytest

from verification.evidence.coq import Audit, Excerpt, Result, Status
from verification.evidence.formal import FormalCheck, caveats, record
from verification.results import WHOLE, CheckResult, CoqRun, FormalProof, Role, Source

STATED = Source(file="Statements/A.v", line=1, text="Definition a_statement : Prop := True.")
RESULTS = {
    "a_b": Result("a_b", None, ("classic",), STATED, Excerpt("Main.v", 2, "Theorem a_b.")),
    "admitted": Result("admitted", "It is admitted.", (), STATED, None),
}
AUDIT = Audit(
    Status.FAILED, "Half.", "8", "3", "ab", True, True, RESULTS, {"A.v": "A."}, {"a": STATED}
)
FAITHFUL = "That the Coq statement says what the paper says: compare the two."


def test_a_proof_without_a_fault_holds():
    proof = Source(file="Main.v", line=2, text="Theorem a_b.")
    found = FormalCheck("a_b", "All.", Role.PROOF, WHOLE, witness=True).result(AUDIT, 1.23456)
    assert found == CheckResult(
        id="coq-a-b",
        description="All.",
        evidence="formal",
        role="proof",
        control=False,
        proves=WHOLE,
        outcome="holds",
        formal=FormalProof(
            name="a_b", statement=STATED, proof=proof, axioms=("classic",), witness=True
        ),
        seconds=1.235,
    )


@pytest.mark.parametrize("name", ["admitted", "unknown"])
def test_any_other_is_inconclusive_and_says_why(name):
    found = FormalCheck(name, "", Role.PROOF, WHOLE).result(AUDIT, 0)
    assert (found.outcome, found.notes) == ("inconclusive", (AUDIT.fault(name),))


def test_the_record_keeps_all_but_the_results():
    kept = {name: getattr(AUDIT, name) for name in CoqRun.model_fields}
    assert record(AUDIT) == CoqRun(**kept | {"status": "audit failed"})


@pytest.mark.parametrize(
    ("check", "granted", "not_checked"),
    [
        (FormalCheck("a_b", "", Role.PROOF, WHOLE, ("Its.",)), ("Its.",), FAITHFUL),
        (FormalCheck("a_b", "", Role.PROOF, WHOLE, (), "Some."), (), f"Some. {FAITHFUL}"),
        (
            FormalCheck("a_b", "", Role.PROOF, "one", ("Its.",)),
            ("Own.", "Its."),
            f"Much. {FAITHFUL}",
        ),
        (FormalCheck("a_b", "", Role.SUPPORT), ("Own.",), "Much."),
        (FormalCheck("admitted", "", Role.PROOF, WHOLE), ("Own.",), "Much."),
    ],
)
def test_only_a_proof_of_it_all_replaces_a_claims_caveats(check, granted, not_checked):
    found = caveats(("one", "two"), ("Own.",), "Much.", [check], [check.result(AUDIT, 0)])
    assert found == (granted, not_checked)
