"""False statements next to the paper's, beyond the controls that every run has."""

import pytest

from verification.claims.appendix import op_calculus, op_continuity, semiclassical_calculus
from verification.claims.theorems import spatial_rate
from verification.instruments.symbol_calculus import constant
from verification.lab import Lab
from verification.results import Outcome


@pytest.mark.parametrize("module", [op_continuity, op_calculus, semiclassical_calculus])
def test_the_ladders_of_the_appendix_refuse_an_order_just_below_one_half(module):
    assert module.ladder(Lab(), sigma=0.45).outcome is Outcome.FAILS


def test_an_idle_integrator_does_not_have_the_spatial_rate():
    assert spatial_rate.observed_rate(Lab(impostor=spatial_rate.Idle)).outcome is Outcome.FAILS


def test_the_constants_of_the_appendix_for_sigma_one():
    found = [constant(estimate, 1) for estimate in ("continuity", "adjoint", "composition")]
    assert found == pytest.approx([2.51131, 1.81380, 4.555], abs=1e-4)
