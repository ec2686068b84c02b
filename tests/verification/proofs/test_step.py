"""The theorems are about the method that the solver runs.

Coq unfolds its definitions to arithmetic and prints them. Python only evaluates that text, so no
formula of the method, and no convention for the coefficients, is typed here.
"""

import math
import re
import shutil
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from qlwcore import Equation, Scheme, State, sinc_filter
from qlwcore.space import spectral
from verification.evidence.coq import PROOFS
from verification.evidence.coq.build import build, default_cache
from verification.evidence.coq.sources import PREFIX, Sources
from verification.evidence.coq.toolchain import run
from verification.instruments.wrong_integrators import WRONG_INTEGRATORS

K = 2
MODES = range(-K, K + 1)
KAPPA, C = 0.7, 1.5
U = dict(zip(MODES, (0.11, -0.23, 0.31, 0.42, -0.17), strict=True))
UT = dict(zip(MODES, (-0.19, 0.13, 0.29, -0.37, 0.07), strict=True))
# A few hundred roundings of numbers of size 1 lie between the data and each result.
ROUND_OFF = 500 * np.finfo(float).eps


def a(u):
    return u + np.sin(u) ** 2


def g(u, ux):
    return ux**2 + u * ux + np.expm1(u)


def as_python(term):
    """Coq writes `f x` for a call, and `fun k : Z => e` for a function."""
    term = term.replace("%Z", "").replace("^", "**")
    term = re.sub(r"(?<=[\w)]) (\w+)", r"(\1)", term)
    return re.sub(r"fun\((\w+)\) : Z =>", r"lambda \1:", term)


@pytest.fixture(scope="module")
def printed(coq, tmp_path_factory):
    """Evaluates the closed form of that name, with the given values for its variables."""
    built = build(coq, Sources.read(PROOFS), default_cache(), 1, lambda progress: None)
    folder = tmp_path_factory.mktemp("step")
    shutil.copy(Path(__file__).with_name("PrintStep.v"), folder)
    output = run([coq.folder / "coqc", "-q", "-Q", built, PREFIX, "PrintStep.v"], folder)
    terms = re.findall(r'^"?(.*?)"? := (.*)', output, re.MULTILINE)
    forms = {name: compile(as_python(term), name, "eval") for name, term in terms}
    reals = {"cos": math.cos, "sin": math.sin, "sqrt": math.sqrt, "PI": math.pi, "IZR": float}
    return lambda name, **variables: eval(forms[name], reals | variables)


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


def as_state(printed, *fields):
    """Passes between the two bases through the values of the functions."""
    grid = spectral.grid(2 * K + 1)
    values = [[printed("polynomial", u=field.get, x=x) for x in grid] for field in fields]
    return State(*spectral.interpolate(np.array(values)))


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
