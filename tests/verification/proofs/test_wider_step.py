"""The wider theorems are about the method that the solver runs, with its automatic filter.

As in `test_step.py`, Python only evaluates the terms that Coq prints.
"""

import math
from dataclasses import replace
from fractions import Fraction
from functools import cache, partial

import numpy as np
import pytest

from qlwcore import Equation, InitialData, Problem, Scheme, sinc_filter, solve
from qlwcore.methods.collocation import Collocated
from qlwcore.model.force import Force
from qlwcore.solver.auto import least_c
from tests.verification.proofs.closed_forms import MODES, ROUND_OFF, UT, K, U, as_state, printed_by

A = "u/2 + ux**2/4 + (1/4 + 6*t)*(1 + sin_x/2)"
AFFINE = "1/2 + u"
G = "ut*ux/4 - ut + u*cos_x*t + ut**2/8 + 1/3"


class OnSixNodes(Collocated):
    """The solver's 64 nodes would hide the aliases, in which alone the flux form differs."""

    points = (6,)


FORCES = {"projected": (Force, A), "collocated": (OnSixNodes, A), "flux": (OnSixNodes, AFFINE)}


def equation(a, mass=0):
    a, g = (text.replace("_x", "(x)").replace("**", "^") for text in (a, G))
    return Equation(kappa=1, a=a, g=g, mass=mass)


def one_by_one(formula):
    """As Coq applies a function to its arguments."""
    arguments = "".join(f"lambda {name}: " for name in ("cos_x", "sin_x", "t", "u", "ux", "ut"))
    return eval(arguments + formula)


def sinc(x):
    return float(np.sinc(x / math.pi))


@pytest.fixture(scope="module")
def printed(coq, tmp_path_factory):
    evaluate = printed_by("PrintWiderStep.v", coq, tmp_path_factory.mktemp("step"))
    return partial(
        evaluate,
        cas=lambda j: lambda x: evaluate("cas", j=j, x=x),
        Rmax=lambda x: lambda y: max(x, y),
        sinc=sinc,
    )


def coq_step(printed, name, a, state, c, tau, t, mass=0):
    def coefficients(function):
        return {j: printed("coefficient", A=function, j=j) for j in MODES}.get

    def space(A, w, G):
        found = printed(name, A=cache(A), b=coefficients(A), w=coefficients(w), G=cache(G))
        return dict(zip(MODES, found, strict=True)).get

    @cache
    def force(t, u, v):
        u, v = (dict(zip(MODES, values, strict=True)).get for values in (u, v))
        terms = {"a": one_by_one(a), "g": one_by_one(G)}
        return printed(
            "force", space=lambda A: lambda w: partial(space, A, w), t=t, u=u, v=v, **terms
        )

    given = {"u": state[0].get, "v": state[1].get, "m": mass, "tau": tau, "t": t}
    given["force"] = lambda t: lambda u: lambda v: force(t, *(tuple(map(f, MODES)) for f in (u, v)))
    modes = [printed("step", j=j, phi=lambda xi: sinc(c * xi), **given) for j in MODES]
    return [dict(zip(MODES, field, strict=True)) for field in zip(*modes, strict=True)]


def relative_distance(printed, ours, fields):
    theirs = as_state(printed, *fields)
    return (ours - theirs).norm(0) / theirs.norm(0)


def step_distance(printed, name, force_type, a, mass):
    c, tau, t = 1.5, 0.3, 0.25
    scheme = Scheme(equation(a, mass), sinc_filter(c), K, tau, force_type=force_type)
    ours = scheme.step(replace(as_state(printed, U, UT), time=Fraction(t)))
    return relative_distance(printed, ours, coq_step(printed, name, a, (U, UT), c, tau, t, mass))


@pytest.mark.parametrize("mass", [0, 2.5])
@pytest.mark.parametrize("name", FORCES)
def test_each_step_of_the_theorems_is_the_solvers(printed, name, mass):
    assert step_distance(printed, name, *FORCES[name], mass) < ROUND_OFF


@pytest.mark.parametrize(("name", "solvers"), [("projected", "collocated"), ("collocated", "flux")])
def test_another_force_is_caught(printed, name, solvers):
    assert step_distance(printed, name, *FORCES[solvers], 0) > 1000 * ROUND_OFF


@pytest.mark.filterwarnings("ignore")
def test_the_automatic_run_of_the_theorem_is_the_solvers(printed):
    steps, tau = 3, 1 / 8

    def watched(state, c, t):
        def view(function):
            return lambda x: printed("interpolate", A=function, x=x)

        given = {"view": view, "a": one_by_one(A), "m": 0, "tau": tau, "t": t, "u": state[0].get}
        return printed("watched", phi=lambda xi: sinc(c * xi), **given)

    state, widths = (U, UT), []
    highest = watched(state, 0, 0)
    for n in range(steps):
        widths.append(c := least_c(highest))
        state = coq_step(printed, "projected", A, state, c, tau, n * tau)
        highest = max(highest, watched(state, c, (n + 1) * tau))
    assert len(set(widths)) == steps

    start = as_state(printed, U, UT)
    initial = InitialData(u_hat=start.u_hat, ut_hat=start.ut_hat)
    problem = Problem(equation(A), initial, modes=K, end=steps * tau, steps=steps)
    solution = solve(problem, engine="numpy", check=False)
    assert relative_distance(printed, solution.state, state) < steps * ROUND_OFF
    assert pytest.approx(highest, rel=steps * ROUND_OFF) == solution.A0
