"""Varied problems whose final states are known without the scheme: exactly, or from DOP853."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy.optimize import newton

from qlwcore import Equation, InitialData, State
from qlwcore.reference.dop853 import dop853


class Case(NamedTuple):
    """`reference_error` bounds the reference's relative error in H² × H¹, its lost modes included.

    It was measured against half as many modes again, and for DOP853 a third of the tolerance.
    `tightest` is the least tolerance that the reference can judge and a test can afford.
    """

    name: str
    equation: Equation
    initial: InitialData
    end: float
    reference: Callable[..., State]
    reference_error: float
    tightest: float

    def error(self, state: State) -> float:
        """Relative, in H² × H¹. Modes that either state lacks count as zero."""
        reference, length = self.reference(), self.equation.length
        modes = np.maximum(state.modes, reference.modes).tolist()
        modes = tuple(modes) if isinstance(modes, list) else modes
        difference = state.project(modes) - reference.project(modes)
        return float(difference.norm(1, length) / reference.norm(1, length))


def case(name, equation, initial, end, modes, exact=None, error=1e-11, tightest=1e-10):
    """`exact` is the final state as initial data. The reference takes a factor for its modes."""

    @cache
    def reference(finer=1):
        each = tuple(int(finer * k) for k in np.atleast_1d(modes))
        each = each if each[1:] else each[0]
        if exact:
            return exact.project(equation, each)
        tolerance = 1e-13 if finer == 1 else 3e-14
        return dop853(equation, initial.project(equation, each), end, tolerance)

    return Case(name, equation, initial, end, reference, error, tightest)


def solved_by(name, equation, u, ut, end, modes, **options):
    """From formulas for the solution, in which {t} is the time."""
    first, last = (InitialData(u=u.format(t=t), ut=ut.format(t=t)) for t in (0, end))
    return case(name, equation, first, end, modes, last, **options)


def simple_wave(t):
    """u = 0.2 sin(x − c(u) t) with c = (1 + u)^−1.2. It breaks at t = 3.784."""

    def foot(x):
        def miss(s):
            return s + t * (1 + 0.2 * np.sin(s)) ** -1.2 - x

        def slope(s):
            return 1 - 0.24 * t * np.cos(s) * (1 + 0.2 * np.sin(s)) ** -2.2

        fine = np.linspace(x.min() - 2 * t - 1, x.max() + 1, 4096)
        guess = np.interp(x, fine + t * (1 + 0.2 * np.sin(fine)) ** -1.2, fine)
        s = newton(miss, guess, slope, tol=1e-13)
        return s, slope(s)

    def ut(x):
        s, stretch = foot(x)
        return -0.2 * np.cos(s) * (1 + 0.2 * np.sin(s)) ** -1.2 / stretch

    return InitialData(u=lambda x: 0.2 * np.sin(foot(x)[0]), ut=ut)


def paper_data(scale=1):
    return InitialData(
        u_hat=f"{scale}/sqrt(1 + abs(j)^(11 + 1/50))",
        ut_hat=f"{scale}/sqrt(1 + abs(j)^(9 + 1/50))",
    )


def model(kappa):
    return Equation(kappa=kappa, a="u", g="ux^2 + kappa*u^3")


SMOOTH = InitialData(u="exp(sin(x))/4", ut="cos(x)/10")
SINE = InitialData(u="sin(x)/4", ut="cos(2*x)/5")
P_SYSTEM = Equation(a="(1 + u)^-2.4 - 1", g="-2.4*(1 + u)^-3.4*ux^2", mass=0)
PLANE, SPACE = ["2*pi", "2*pi"], ["2*pi", "2*pi", "2*pi"]
# With a = 1/2, the mode j has the frequency ROUGH_OMEGA.
ROUGH, ROUGH_OMEGA = "1/(1 + abs(j)^6)", "sqrt(1 + 1.5*j^2)"
BREATHER = "(4/3*sin(0.6*{t})*sech(0.8*x))"

CASES = [
    case("model", model(1), SMOOTH, 1, 80),
    case("tiny data", model(1), InitialData(u="1e-9*exp(sin(x))"), 1, 16),
    case("long run", model(0.01), SINE, 40, 12),
    case("rough data", model(0.01), paper_data(), 0.5, 192, error=1e-7, tightest=1e-6),
    case("rough and large", model(1), paper_data(2), 0.25, 128, error=1e-7, tightest=1e-6),
    case("model near its blow-up", model(1), paper_data(), 0.7, 128, error=3e-8, tightest=1e-6),
    solved_by(
        # u = √2/(1 − t) solves u_tt = u³.
        "a hundredth before a blow-up",
        Equation(g="u^3", mass=0),
        "sqrt(2)/(1 - {t})",
        "sqrt(2)/(1 - {t})^2",
        0.99,
        1,
    ),
    case(
        "rough data, exactly",
        Equation(a="1/2"),
        InitialData(u_hat=ROUGH),
        0.5,
        2**13,
        InitialData(
            u_hat=f"{ROUGH}*cos({ROUGH_OMEGA}/2)",
            ut_hat=f"-{ROUGH}*{ROUGH_OMEGA}*sin({ROUGH_OMEGA}/2)",
        ),
        tightest=1e-8,
    ),
    case("steepening wave", P_SYSTEM, simple_wave(0), 2, 128, simple_wave(2)),
    case("nearly a shock", P_SYSTEM, simple_wave(0), 3.3, 900, simple_wave(3.3), 1e-10, 1e-6),
    solved_by(
        "quasilinear travelling wave",
        Equation(a="u", g="(3 - u)*(ux^2/(1 + u) - (1 + u)*log(1 + u)) + u"),
        "exp(sin(x - 2*{t})/2) - 1",
        "-cos(x - 2*{t})*exp(sin(x - 2*{t})/2)",
        1,
        16,
    ),
    solved_by(
        "sine-Gordon breather",
        Equation(g="u - sin(u)", length=80, origin=-40),
        f"4*atan({BREATHER})",
        f"3.2*cos(0.6*{{t}})*sech(0.8*x)/(1 + {BREATHER}^2)",
        4,
        400,
    ),
    solved_by(
        "pulse with a speed and no mass",
        Equation(speed=3, mass=0, length=40, origin=-20),
        "exp(-(x - 3*{t})^2)",
        "6*(x - 3*{t})*exp(-(x - 3*{t})^2)",
        2,
        90,
    ),
    solved_by(
        "damped wave",
        Equation(g="-ut", mass="1/4"),
        "exp(-{t}/2)*cos(3*x - 3*{t})",
        "exp(-{t}/2)*(3*sin(3*x - 3*{t}) - cos(3*x - 3*{t})/2)",
        5,
        3,
    ),
    solved_by(
        "a lone high mode in the data",
        Equation(a="1/2", mass=0),
        "cos(x)*cos(sqrt(1.5)*{t}) + 1e-6*cos(300*x)*cos(300*sqrt(1.5)*{t})",
        "-sqrt(1.5)*(cos(x)*sin(sqrt(1.5)*{t}) + 3e-4*cos(300*x)*sin(300*sqrt(1.5)*{t}))",
        0.25,
        300,
    ),
    solved_by(
        "a lone high mode in the forcing",
        Equation(g="cos(96*x)/100", mass=0),
        "cos(x - {t}) + cos(96*x)*(1 - cos(96*{t}))/921600",
        "sin(x - {t}) + cos(96*x)*sin(96*{t})/9600",
        1,
        96,
    ),
    case(
        "a short pulse in time", Equation(a="u/4", g="9*sin(x)*exp(-(40*(t - 1.3))^2)"), SINE, 2, 32
    ),
    case("from rest", Equation(g="sin(x)*cos(3*t) - u^3"), InitialData(u=0), 3, 20),
    case("string", Equation(a="ux^2", mass=0), SINE, 1, 80),
    case("varying medium", Equation(a="sin(x)/2", g="cos(x)*ux/2"), SMOOTH, 2, 48),
    case("van der Pol", Equation(g="(1 - u^2)*ut"), SINE, 3, 32),
    case("nearly degenerate", Equation(a="-0.8 + u/4"), SINE, 1.5, 48),
    case(
        "Westervelt",
        Equation(a="u/(1 - u)", g="(ut^2 - ut/10)/(1 - u)", mass=0, length=1),
        InitialData(u="sin(2*pi*x)/20", ut="-pi*cos(2*pi*x)/10"),
        1,
        32,
    ),
    case(
        "model in a plane",
        Equation(a="u", g="ux^2 + uy^2 + u^3", length=["2*pi", 4]),
        InitialData(u="sin(x)*cos(pi*y/2)/10", ut="cos(x)/10"),
        0.5,
        (13, 13),
    ),
    case(
        "matrix in a plane",
        Equation(a=[["u", "1/4"], ["1/4", "uy^2"]], g="-ut/2", length=PLANE),
        InitialData(u="sin(x + y)/10", ut="cos(y)/10"),
        0.5,
        (12, 14),
    ),
    solved_by(
        "a plane, fine in one direction",
        Equation(a="1/2", length=PLANE, mass=0),
        "sin(24*x + 7*y - 25*sqrt(1.5)*{t})",
        "-25*sqrt(1.5)*cos(24*x + 7*y - 25*sqrt(1.5)*{t})",
        0.25,
        (24, 7),
    ),
    case(
        "space",
        Equation(a="u", g="-u^3", length=SPACE),
        InitialData(u="sin(x)*cos(y)/20", ut="cos(z + x)/20"),
        0.25,
        (7, 7, 6),
    ),
]

# A sound wave of 1 MPa and 1 MHz in water, in SI units.
WESTERVELT = (
    Equation(
        a="2*c^2*k*u/(1 - 2*k*u)",
        g="2*k*ut^2/(1 - 2*k*u)",
        mass=0,
        speed="c",
        length=1.5e-3,
        parameters={"c": 1500, "k": "3.5/(1000*c^2)", "q": "2*pi/1.5e-3"},
    ),
    InitialData(u="1e6*sin(q*x)", ut="-1e6*c*q*cos(q*x)/sqrt(1 - 2e6*k*sin(q*x))"),
)
