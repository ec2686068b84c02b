"""Formal checks in a run, on a tiny Coq project in place of the real one."""

from dataclasses import replace
from threading import Event

import pytest

from verification.evidence.coq import Cancelled
from verification.evidence.coq.statement_files import pin
from verification.evidence.observation import decide
from verification.framework.claim import BEYOND, EXACT, Claim, Correction
from verification.results import Effort
from verification.running import formal
from verification.running.comparison import compare
from verification.running.parallel import Workers
from verification.running.runner import verify

STATEMENTS = """Definition base_statement : Prop := True.
Definition top_statement : Prop := True /\\ True.
"""
MAIN = """Require Import Qlw.Statements.Small.
Theorem base : base_statement. Proof. exact I. Qed.
Theorem top : top_statement. Proof. split; exact base. Qed.
"""


def measured(lab, holds=True):
    """A measurement."""
    return decide("it holds", holds)


def claim_of(name, check=measured, **options):
    texts = {"label": name, "section": "1", "title": name, "statement": name}
    claim = Claim(id=name, parts=("one", "two"), granted=("A fact.",), not_checked="Much.", **texts)
    claim.support()(check)
    claim.control("denied", check, "The opposite.", holds=False)
    claim.formal(name, **options)
    return claim


def run(*claims, effort=Effort.QUICK, **options):
    with Workers(1) as workers:
        return verify(claims, workers, effort=effort, **options)


@pytest.fixture
def proofs(tmp_path, monkeypatch):
    folder = tmp_path / "proofs"
    (folder / "Statements").mkdir(parents=True)
    (folder / "_CoqProject").write_text("-Q . Qlw\nStatements/Small.v\nMain.v\n")
    (folder / "Statements/Small.v").write_text(STATEMENTS)
    (folder / "Main.v").write_text(MAIN)
    pin(folder)
    monkeypatch.setattr(formal, "PROOFS", folder)
    monkeypatch.setenv("QLW_COQ_CACHE", str(tmp_path / "cache"))
    return folder


def test_a_formal_check_proves_what_it_covers(coq, proofs, tmp_path):
    base, top = claim_of("base", only="integers"), claim_of("top", granted=("Density.",))
    stages = set()
    results = run(base, top, coq_progress=lambda state: stages.add(state.stage))
    certified, proved = results.claims
    assert (certified.verdict, proved.verdict) == ("certified", "proved")
    assert (certified.granted, proved.granted) == (("A fact.",), ("Density.",))
    assert "Much." in certified.not_checked and "Much." not in proved.not_checked
    proof = proved.checks[0].formal
    assert proof.statement.text == STATEMENTS.splitlines()[1]
    assert (proof.proof.file, proof.proof.line) == ("Main.v", 3)
    assert results.coq.definitions["Qlw.Statements.Small.top_statement"] == proof.statement
    assert results.coq.statement_files == {"Statements/Small.v": STATEMENTS}
    assert (results.coq.coq, results.coq.rechecked) == (coq.version, True)
    assert "building the proofs" in stages
    assert str(tmp_path) not in results.model_dump_json()

    found = compare(results, run(base, top, coq=False))
    assert found.differences == [] and found.lacking == ([], ["base / coq-base", "top / coq-top"])
    assert run(claim_of("top", part="one")).claims[0].verdict == "supported"
    assert run(top, effort=Effort.THOROUGH).coq.libraries_rechecked


def test_facts_beside_the_statement_prove_nothing_of_it(coq, proofs):
    correction = Correction(kind="error", printed="No.", corrected="Yes.", consequence="None.")
    claim = replace(claim_of("base"), correction=correction)
    claim.support()(measured)
    claim.witness("printed", measured, "As printed.", holds=False)
    claim.formal_support("base", "that the hypotheses can be met")
    claim.formal_witness("top")
    (found,) = run(claim).claims
    assert (found.verdict, found.strength, found.not_checked) == ("corrected", "supported", "Much.")
    assert [check.formal.witness for check in found.formal_checks] == [False, True]
    assert not found.formal_proofs


def test_a_proof_at_fault_is_inconclusive_and_spares_the_others(coq, proofs):
    (proofs / "Main.v").write_text(MAIN.replace("split; exact base. Qed", "Admitted"))
    claims = claim_of("base"), claim_of("top"), claim_of("unknown")
    results = run(*claims)
    assert [claim.verdict for claim in results.claims] == ["proved", "inconclusive", "inconclusive"]
    assert results.claims[1].not_checked == "Much." and not results.holds
    assert compare(results, run(*claims, coq=False)).differences


def test_a_proof_does_not_outvote_a_measurement(coq, proofs):
    def failing(lab, holds=False):
        """A measurement that fails."""
        return measured(lab, holds)

    assert run(claim_of("base", failing)).claims[0].verdict == "refuted"


def test_a_coq_that_cannot_build_refutes_nothing(coq, proofs):
    (proofs / "Main.v").write_text("Require Import FromALaterVersion.")
    results = run(claim_of("base"))
    assert results.holds and results.claims[0].verdict == "supported"
    assert coq.version in results.coq.message and coq.coquelicot in results.coq.message


def test_without_coq_verdicts_fall_back(proofs, monkeypatch, tmp_path):
    monkeypatch.setenv("COQBIN", str(tmp_path))
    results = run(claim_of("base"))
    (claim,) = results.claims
    assert results.holds and (claim.verdict, claim.not_checked) == ("supported", "Much.")
    assert claim.formal_not_run == ("coq-base",) and not claim.formal_checks
    assert "libcoq-coquelicot" in results.coq.message and "\n" not in results.coq.message


def test_checks_run_beside_the_build_and_ctrl_c_ends_it(monkeypatch):
    building, ended = Event(), Event()

    def endless_build(cancel, **_):
        building.set()
        if cancel.wait(60):
            ended.set()
        raise Cancelled

    def interrupt(lab, holds=True):
        """Ctrl-C during the build."""
        assert building.wait(60)
        raise KeyboardInterrupt

    monkeypatch.setattr(formal, "check_proofs", endless_build)
    results = run(claim_of("base"), claim_of("top", interrupt))
    assert results.interrupted and ended.is_set() and results.coq.status == "unfinished"
    assert [(claim.id, claim.verdict) for claim in results.claims] == [("base", "supported")]


def test_coq_is_left_alone_if_no_claim_needs_it(monkeypatch):
    monkeypatch.delattr(formal, "check_proofs")
    claim = claim_of("base")
    claim.formal_checks.clear()
    assert run(claim).coq is None


def test_a_conjecture_cannot_be_proved():
    conjecture = replace(claim_of("base"), section=BEYOND, label="Conjecture B.1")
    with pytest.raises(ValueError, match="conjecture"):
        conjecture.formal("base")
    with pytest.raises(ValueError, match="conjecture"):
        conjecture.certificate(EXACT)(measured)


def test_a_theorem_beyond_the_paper_can_be_proved():
    theorem = replace(claim_of("base"), section=BEYOND, label="Theorem B.2")
    theorem.formal("base")
    assert [check.name for check in theorem.formal_checks] == ["base"]
