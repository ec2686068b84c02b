import graphlib
from pathlib import Path

import pytest

from qlwcore import InputError
from verification.claims.catalogue import catalogue, foundations, select
from verification.evidence.coq import statements
from verification.evidence.observation import decide
from verification.framework.claim import EXACT, Claim
from verification.results import Evidence, Role

CLAIMS = catalogue()

NUMBERED_STATEMENTS = [
    *("Remark 2.1", "Remark 2.2", "Theorem 3.2", "Theorem 3.4", "Example 3.5", "Example 3.6"),
    *(f"Lemma {n}" for n in ("4.1", "4.2", "4.4", "4.5", "4.8", "4.9", "4.11", "4.12", "5.1")),
    *(f"Proposition {n}" for n in ("4.6", "4.10", "4.13", "A.1", "A.2", "A.3", "A.4")),
    *("Remark 4.3", "Remark 4.7", "Remark 4.14"),
]


@pytest.mark.parametrize("label", NUMBERED_STATEMENTS)
def test_every_statement_of_the_paper_has_one_claim(label):
    assert [claim.label for claim in select([label])] == [label]


def test_the_findings_have_their_kinds():
    kinds = {claim.label: claim.correction.kind for claim in CLAIMS.values() if claim.correction}
    assert (kinds.pop("Theorem 3.4"), kinds.pop("Example 3.6")) == ("error", "discrepancy")
    assert set(kinds.values()) == {"clarification"}


def test_the_graph_is_closed_and_acyclic():
    order = graphlib.TopologicalSorter({id: c.uses for id, c in CLAIMS.items()}).static_order()
    assert set(order) == set(CLAIMS)


def test_the_main_theorem_rests_on_the_appendix():
    assert {"time-error", "semiclassical-garding"} <= set(foundations(CLAIMS["full-error"]))


@pytest.mark.parametrize("id", CLAIMS)
def test_each_claim_has_checks_a_control_and_a_module_of_its_name(id):
    claim = CLAIMS[id]
    assert {check.control for check in claim.checks} == {True, False}
    assert all(check.description for check in claim.checks)
    assert Path(claim.module).stem == id.replace("-", "_")
    has_witness = any(check.role is Role.WITNESS for check in claim.checks)
    assert has_witness == (claim.correction is not None)
    assert not claim.correction or claim.correction.kind
    assert {check.name for check in claim.formal_checks} <= statements().keys()


def test_measurements_without_a_control_are_rare_and_say_why():
    checks = [check for claim in CLAIMS.values() for check in claim.checks if not check.control]
    measured = [check for check in checks if check.evidence is Evidence.MEASURED]
    uncontrolled = [check for claim in CLAIMS.values() for check in claim.uncontrolled]
    assert [check.id for check in uncontrolled if not check.no_control] == []
    assert 10 * len(uncontrolled) < len(measured)


@pytest.mark.parametrize(
    ("name", "id"),
    [
        ("Lemma 4.3", "energy-identity"),
        ("Lemma 4.4", "energy-identity"),
        ("lemma4.6", "filter-inequality"),
        ("Remark 3.3", "time-error"),
        ("Remark 4.3", "bounds-with-g"),
        ("Proposition 4.6", "energy-stability"),
        ("Local_Error", "local-error"),
    ],
)
def test_names_select_claims(name, id):
    assert [claim.id for claim in select([name, id])] == [id]


def test_a_misspelt_name_gets_the_nearest_one():
    with pytest.raises(InputError, match="Did you mean 'energy-identity'"):
        select(["enrgy-identity"])


def test_a_claim_refuses_a_measured_proof_and_a_control_that_cannot_run():
    claim = Claim(id="x", label="x", section="1", title="x", statement="x", not_checked="x")

    def check(lab, size=1):
        return decide("x", True)

    with pytest.raises(ValueError, match="measurement"):
        claim.proof(Evidence.MEASURED)(check)
    claim.proof(EXACT)(check)
    with pytest.raises(TypeError, match="sise"):
        claim.control("typo", check, "x", sise=2)
