from dataclasses import replace

import numpy as np
import pytest

from qlwcore import Filter, Scheme, sinc_filter
from qlwcore.formula.floats import sinc
from tests.verification.studies.assess.steps import idle, lie, trigonometric
from verification.claims.catalogue import catalogue
from verification.evidence.observation import decide
from verification.instruments.needs import ANY_STEP
from verification.instruments.problems.model import Model
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS
from verification.measuring.jobs import Shared
from verification.studies.assess import OwnStep, claims
from verification.studies.assess.claims import assessable, identity, try_claim

SHARED, C2 = Shared(), sinc_filter(2)
BY_HAND = OwnStep(trigonometric(2), C2)
NAMED_METHODS = {"classical-filters", "sinc-filter", "example-small", "example-large"}
ERROR_BOUNDS = {"time-error", "full-error", "local-error", "local-error-with-g", "full-local-error"}
FILTER_ALONE = ["exact-projection", "operator-form", "garding-positivity", "filter-inequality"]
IDS = [claim.id for claim in assessable()]


def outcome(step, id):
    return try_claim(SHARED, step, id).outcome


@pytest.mark.slow
@pytest.mark.parametrize("id", IDS)
def test_the_method_by_hand_passes_the_lemmas(id):
    assert outcome(BY_HAND, id) == ("not applicable" if id in NAMED_METHODS else "holds")


@pytest.mark.parametrize("name", WRONG_INTEGRATORS)
def test_each_wrong_integrator_fails_a_claim(name):
    def step(state, tau, equation):
        return WRONG_INTEGRATORS[name](equation, C2, state.modes, tau).step(state)

    own = OwnStep(step, C2)
    assert outcome(own, "one-step-form") == identity(SHARED, own).outcome == "fails"
    assert {outcome(own, id) for id in FILTER_ALONE} == {"not applicable"}


def test_without_a_filter_no_lemma_about_filters_applies():
    own = OwnStep(trigonometric(2))
    assert {outcome(own, id) for id in set(IDS) - ERROR_BOUNDS} == {"not applicable"}
    assert outcome(own, "local-error") == "holds"
    assert outcome(OwnStep(lie), "local-error") == "fails"


def test_a_step_that_is_right_for_few_modes_only_is_not_the_papers_method():
    own = OwnStep(lambda y, *more: (lie if y.modes > 500 else BY_HAND.function)(y, *more), C2)
    assert outcome(own, "operator-form") == "not applicable"


def test_no_check_compares_with_another_filter():
    own = OwnStep(trigonometric(3), sinc_filter(3))
    for id in ("energy-identity", "filter-inequality", "energy-equivalence", "spatial-rate"):
        assert outcome(own, id) == "holds", id


@pytest.mark.parametrize(
    ("filter", "id", "reason"),
    [
        (Filter(1), "time-error", "Assumption 3 for A₀ = 3.5"),
        (Filter(1, 1), "energy-identity", "Assumption 2"),
        (Filter("exp(-xi)"), "local-error", "Assumption 1"),
    ],
)
def test_a_claim_does_not_apply_to_a_filter_that_misses_its_assumptions(filter, id, reason):
    own = OwnStep(lambda y, tau, equation: Scheme(equation, filter, y.modes, tau).step(y), filter)
    found = try_claim(SHARED, own, id)
    assert found.outcome == "not applicable" and reason in found.checks[0].seen


def test_a_filter_may_be_a_function():
    own = OwnStep(trigonometric(2), Filter(lambda xi: sinc(2 * xi)))
    assert outcome(own, "operator-form") == "holds"
    assert outcome(own, "one-step-form") == "inconclusive"


def our_own_force(lab):
    lab.stepper(Model().equation, C2, 4, 0.1).step(Model().start(4))
    scheme = lab.scheme(Model().equation, C2, 4, 0.1)
    return decide("it is finite", np.isfinite(scheme.force(Model().start(4).u_hat)).all())


def our_own_step(lab):
    lab.stepper(Model().equation, C2, 4, 0.1).step(Model().start(4))
    new = lab.scheme(Model().equation, C2, 4, 0.1).step(Model().start(4))
    return decide("it is finite", new.is_finite())


@pytest.mark.parametrize(
    ("check", "filter"),
    [(lambda lab: decide("it holds", True), None), (our_own_force, None), (our_own_step, C2)],
)
def test_nothing_holds_because_our_code_ran(check, filter, monkeypatch):
    claim = replace(catalogue()["time-error"])
    claim.assess(ANY_STEP, check)
    monkeypatch.setattr(claims, "catalogue", lambda: {claim.id: claim})
    assert outcome(OwnStep(idle, filter), claim.id) == "inconclusive"
