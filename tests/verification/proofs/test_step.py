"""The theorems are about the method that the solver runs.

Coq unfolds its definitions to arithmetic and prints them. Python only evaluates that text, so no
formula of the method, and no convention for the coefficients, is typed here.
"""

from functools import cache

import numpy as np
import pytest

from qlwcore import Equation, Scheme, sinc_filter
from tests.verification.proofs.closed_forms import MODES, ROUND_OFF, UT, K, U, as_state, printed_by
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS

KAPPA, C = 0.7, 1.5


def a(u):
    return u + np.sin(u) ** 2


def g(u, ux):
    return ux**2 + u * ux + np.expm1(u)


@pytest.fixture(scope="module")
def printed(coq, tmp_path_factory):
    return printed_by("PrintStep.v", coq, tmp_path_factory.mktemp("step"))


def coq_step(printed, tau):
    def sinc(x):
        return printed("sinc", x=x)

    @cache
    def force_in_mode(j, values):
        u = dict(zip(MODES, values, strict=True))
        return printed(f"force {j}", u=u.get, a=a, g=lambda u: lambda ux: g(u, ux))

    def force(u):
        return lambda j: force_in_mode(j, tuple(map(u, MODES)))

    given = {"u": U.get, "v": UT.get, "force": force, "kappa": KAPPA, "tau": tau, "sinc": sinc}
    return [
        {j: printed(name, j=j, phi=lambda xi: sinc(C * xi), **given) for j in MODES}
        for name in ("position", "velocity")
    ]


def distance(printed, method, tau):
    scheme = method(Equation(kappa=KAPPA, a=a, g=g), sinc_filter(C), K, tau)
    ours = scheme.step(as_state(printed, U, UT))
    return (ours - as_state(printed, *coq_step(printed, tau))).norm(0)


@pytest.mark.parametrize("tau", [0.01, 0.3, 1.7])
def test_the_step_of_the_theorems_is_the_solvers(printed, tau):
    assert distance(printed, Scheme, tau) < ROUND_OFF


@pytest.mark.parametrize("name", WRONG_INTEGRATORS)
def test_a_wrong_step_is_caught(printed, name):
    assert distance(printed, WRONG_INTEGRATORS[name], 0.3) > 1000 * ROUND_OFF
