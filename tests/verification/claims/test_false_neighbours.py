"""False statements next to the paper's, beyond the controls that every run has."""

import pytest

from verification.claims.appendix import op_calculus, op_continuity, semiclassical_calculus
from verification.claims.discrete import discrete_energy
from verification.claims.theorems import spatial_rate
from verification.framework.lab import Lab
from verification.instruments.analysis.symbol_calculus import constant
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS
from verification.results import Outcome


@pytest.mark.parametrize("module", [op_continuity, op_calculus, semiclassical_calculus])
def test_the_ladders_of_the_appendix_refuse_an_order_just_below_one_half(module):
    assert module.ladder(Lab(), sigma=0.45).outcome is Outcome.FAILS


def test_an_idle_integrator_does_not_have_the_spatial_rate():
    assert spatial_rate.observed_rate(Lab(impostor=spatial_rate.Idle)).outcome is Outcome.FAILS


def test_the_constants_of_the_appendix_for_sigma_one():
    found = [constant(estimate, 1) for estimate in ("continuity", "adjoint", "composition")]
    assert found == pytest.approx([2.51131, 1.81380, 4.555], abs=1e-4)


@pytest.mark.parametrize("name", WRONG_INTEGRATORS)
def test_the_discrete_energy_identity_catches_every_wrong_integrator(name):
    lab = Lab(impostor=WRONG_INTEGRATORS[name], shrink=False)
    assert discrete_energy.identity(lab).outcome is Outcome.FAILS
