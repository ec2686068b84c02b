"""The checks of `qlw verify`, one test each."""

import pytest

from verification.catalogue import catalogue
from verification.lab import Lab
from verification.results import Outcome
from verification.running.parallel import Shared

SHARED = Shared()
CHECKS = {f"{c.id}/{check.id}": check for c in catalogue().values() for check in c.checks}


@pytest.mark.parametrize("name", CHECKS)
def test_checks_hold_and_controls_fail(name):
    check = CHECKS[name]
    observation = check.run(Lab(shared=SHARED, shrink=not check.control))
    assert observation.outcome is (Outcome.FAILS if check.control else Outcome.HOLDS), observation
