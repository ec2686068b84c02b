import re
from dataclasses import replace

import pytest

from qlwcore import Engine, InputError
from tests.places import ROOT
from verification.claims.catalogue import catalogue, select
from verification.evidence.observation import decide
from verification.framework.lab import Lab
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS
from verification.results import WHOLE, CheckResult, Effort
from verification.running.parallel import Workers
from verification.running.runner import _claim_result, verify

SOME = ["energy-identity", "local-error-energy", "projection-estimates"]
WITHOUT_TIMES = {"claims": {"__all__": {"checks": {"__all__": {"seconds"}}}}}


def run(claims, *workers, **options):
    with Workers(*workers) as pool:
        return verify(claims, pool, effort=Effort.QUICK, coq=False, **options)


def with_first_check(id, function):
    claim = replace(catalogue()[id])
    first, *others = catalogue()[id].checks
    claim.checks.extend([replace(first, run=function), *others])
    return claim


@pytest.fixture(scope="module")
def alone():
    return run(select(SOME), 1).model_dump(exclude=WITHOUT_TIMES)


def test_results_do_not_depend_on_the_number_of_jobs(alone):
    assert run(select(SOME), 2).model_dump(exclude=WITHOUT_TIMES) == alone


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::ResourceWarning", "ignore::DeprecationWarning")
def test_a_dask_cluster_gives_the_same_results(alone):
    from distributed import LocalCluster

    options = {"host": "127.0.0.1", "dashboard_address": None, "threads_per_worker": 2}
    with LocalCluster(n_workers=2, **options) as cluster:
        results = run(select(SOME), None, cluster.scheduler_address)
    assert results.model_dump(exclude=WITHOUT_TIMES) == alone


def test_the_claim_in_the_manual_is_proved():
    page = (ROOT / "docs" / "adding-a-claim.md").read_text(encoding="utf-8")
    module = {"__name__": "linear_isometry"}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], module)
    assert [claim.verdict for claim in run([module["claim"]], 1).claims] == ["proved"]


@pytest.mark.parametrize("reason", [None, " ", "Nothing false is near."])
def test_a_measurement_needs_its_own_control_or_a_reason(reason):
    claim = replace(catalogue()["initial-regularity"])
    claim.checks.extend(catalogue()["initial-regularity"].checks)

    @claim.support(no_control=reason)
    def lonely(lab):
        return decide("it holds", True)

    if reason and reason.strip():
        assert run([claim], 1).claims[0].checks[-1].no_control == reason
    else:
        with pytest.raises(InputError, match="no control: initial-regularity / lonely"):
            run([claim], 1)


def test_a_partial_run_names_what_it_left_out(alone):
    assert len(alone["not_run"]) == len(catalogue()) - len(SOME)
    assert alone["claims"][0]["rests_on"]["not_run"] == ("one-step-form",)


def test_a_crash_is_inconclusive_and_weakens_what_rests_on_it():
    def crash(lab):
        return 1 / 0

    claims = [with_first_check("one-step-form", crash), *select(["energy-identity"])]
    results = run(claims, 1, engine=Engine.NUMPY)
    crashed, other = results.claims
    assert (crashed.verdict, other.verdict) == ("inconclusive", "proved")
    assert "ZeroDivisionError" in crashed.checks[0].notes[0]
    assert (other.rests_on.verdict, other.rests_on.claim) == ("inconclusive", "one-step-form")
    assert not results.holds


def test_a_corrected_claim_is_as_strong_as_its_corrected_form():
    def checked(*roles):
        common = {"id": "x", "description": "", "evidence": "exact", "seconds": 0}
        must_fail = {"role": roles[1], "control": True, "outcome": "fails"}
        holds = {"role": roles[0], "control": False, "outcome": "holds", "proves": WHOLE}
        return [CheckResult(**common, **holds), CheckResult(**common, **must_fail)]

    finished = dict.fromkeys(catalogue(), checked("proof", "control"))
    finished["bounds-with-g"] = checked("proof", "witness")
    finished["op-continuity"] = checked("support", "control")
    beneath = _claim_result(catalogue()["time-error"], finished, catalogue()).rests_on
    assert (beneath.claim, beneath.verdict) == ("op-continuity", "supported")


def test_an_interrupted_run_keeps_the_finished_claims():
    def interrupt(lab):
        raise KeyboardInterrupt

    claims = [*select(["initial-regularity"]), with_first_check("projection-estimates", interrupt)]
    saved = []
    results = run(claims, 1, checkpoint=saved.append)
    assert results.interrupted
    assert [claim.id for claim in results.claims] == ["initial-regularity"]
    assert saved == [results]


@pytest.mark.parametrize("id", WRONG_INTEGRATORS)
def test_each_wrong_integrator_is_caught(id):
    (check,) = (c for c in catalogue()["one-step-form"].checks if c.id == "on-the-code")
    assert check.run(Lab(impostor=WRONG_INTEGRATORS[id], shrink=False)).outcome == "fails"
