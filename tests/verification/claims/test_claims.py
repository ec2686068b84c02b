"""The checks of `qlw verify`, one test each."""

import pytest
from loky import cpu_count

from tests.places import ROOT
from verification.claims.catalogue import catalogue
from verification.evidence.coq.sources import PROOFS, Sources
from verification.evidence.coq.statement_files import PINS
from verification.framework.lab import Lab
from verification.measuring.jobs import Shared
from verification.results import Effort, Outcome
from verification.running.formal import FormalRun

SHARED = Shared()
CHECKS = {f"{c.id}/{check.id}": check for c in catalogue().values() for check in c.checks}


@pytest.mark.parametrize("name", CHECKS)
def test_checks_hold_and_controls_fail(name):
    check = CHECKS[name]
    observation = check.run(lab := Lab(shared=SHARED, shrink=not check.control))
    if lab.used_integrator and not check.control:
        declared = catalogue()[name.partition("/")[0]].on_own_step
        assert check.run in [each.run for each in declared], "It lacks its claim.assess(...)."
    assert observation.outcome is (Outcome.FAILS if check.control else Outcome.HOLDS), observation


@pytest.mark.slow
def test_formal_checks_hold(coq):
    claims = [claim for claim in catalogue().values() if claim.formal_checks]
    with FormalRun(claims) as run:
        run.start(cpu_count(), Effort.QUICK, None)
        run.wait()
    found = run.so_far()
    for claim in claims:
        outcomes = {check.id: (check.outcome, check.notes) for check in found.checks(claim)}
        assert outcomes == {c.id: ("holds", ()) for c in claim.formal_checks}, found.record.message


def test_the_package_has_the_proofs_of_the_checkout():
    """Under tox, the package is the installed wheel."""
    checkout = ROOT / "verification" / "proofs"
    assert Sources.read(PROOFS) == Sources.read(checkout)
    assert (PROOFS / PINS).read_bytes() == (checkout / PINS).read_bytes()
