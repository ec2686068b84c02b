"""Whole certificates, against solutions that are known exactly."""

import re
import subprocess
import sys
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import product
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import newton

import verification
from qlwcore import Equation, InitialData, InputError, Problem, QlwWarning, State
from qlwcore.formula import Constant, Formula
from qlwcore.space.spectral import derivative, interpolate
from tests.verification.evidence.certificate.problems import solved
from verification.certifying import family, planner
from verification.certifying.search import Search
from verification.certifying.stating import exact_problem
from verification.evidence import coq
from verification.evidence.certificate import Checker
from verification.studies.certify.theorem import check_theorem

PROFILES = [
    # u = h(w), then w and h′ and h″ in terms of u.
    ("exp(W) - 1", "log(1 + u)", "(1 + u)", "(1 + u)"),
    ("sinh(W)", "asinh(u)", "sqrt(1 + u^2)", "u"),
    ("tan(W)", "atan(u)", "(1 + u^2)", "2*u*(1 + u^2)"),
    ("2 + 3*W", "(u - 2)/3", "3", "0"),
]
COEFFICIENTS = ["sin(u)", "u/(2 + u^2)", "tanh(u)^2", "exp(-u^2) - 1/2", "1/2"]
MEDIA = ["cos(k*x - t)/2", "u*sin(2*k*x)/3", "t*sin(u)/2", "1/(3 + cos(k*x)) + u/9"]
DAMPINGS = ["-1", "-(1 + cos(k*x))*u", "sin(ut + t)", "ux/2"]


def certify(problem, **options):
    return verification.certify(problem, engine="numpy", **{"coq": False, **options})


def simple(equation, end, **data):
    return Problem(Equation(**equation), InitialData(**data), modes=8, end=end, steps=50)


def distance(first, second, length=2 * np.pi):
    return (first.project(60) - second.project(60)).norm(1, length)


@dataclass
class Wave:
    problem: Problem
    final: State
    values: np.ndarray


def travelling_wave(seed, is_wider=False, **member):
    """u = h(A sin(k(x − Vt) + φ)), with the g that makes it a solution for a random a.

    `member` changes some of the numbers.
    """
    random = np.random.default_rng(seed)
    ranges = {
        **{"A": (0.1, 0.4), "V": (-1.5, 1.5), "phi": (0, 6), "L": (5, 9)},
        **{"s": (0.9, 1.3), "m": (0, 2), "q": (0.2, 0.6), "T": (0.3, 1)},
    }
    numbers = {name: round(random.uniform(*ends), 2) for name, ends in ranges.items()}
    numbers["q"] *= int(random.choice([-1, 1]))
    h, w, slope, curvature = PROFILES[seed % len(PROFILES)]
    a, wave = str(random.choice(COEFFICIENTS)), "(A*sin(k*x + phi))"
    steps, damping = int(random.integers(10, 60)), ""
    if is_wider:
        a, damping = str(random.choice(MEDIA)), f" + ({random.choice(DAMPINGS)})*(ut + V*ux)"
    numbers |= member
    uxx = f"({curvature}*ux^2/{slope}^2 - k^2*{w}*{slope})"
    equation = Equation(
        **{"kappa": "q", "mass": "m", "speed": "s", "length": "L", "a": a},
        g=f"((V^2 - s^2)/q - ({a}))*{uxx} + m*u/q{damping}",
        parameters={**numbers, "k": "2*pi/L"},
    )
    u = h.replace("W", wave)
    initial = InitialData(u=u, ut=f"-V*A*k*cos(k*x + phi)*{slope.replace('u', f'({u})')}")
    x = np.arange(128) * numbers["L"] / 128 - numbers["V"] * numbers["T"]
    values = Formula(u, ("x",), parameters=equation.parameters)(x)
    u_hat = interpolate(values)
    return Wave(
        Problem(equation, initial, modes=12, end="T", steps=steps),
        State(u_hat, -numbers["V"] * derivative(u_hat, 1, numbers["L"])),
        values,
    )


@pytest.mark.parametrize("seed", range(8))
def test_random_travelling_waves(seed):
    wave = travelling_wave(seed)
    found, equation = certify(wave.problem), wave.problem.equation
    error = distance(found.run.state, wave.final, equation.length)
    assert found.certified
    assert found.error[0] <= error <= found.error[1] <= 1.1 * error
    assert 0 <= wave.values.min() - found.u_range[0] < 0.02
    assert 0 <= found.u_range[1] - wave.values.max() < 0.02
    a = equation.kappa / equation.speed**2 * equation.a_at(wave.values)
    assert -1e-15 <= found.A0 - a.max() < 0.02
    assert -1e-15 <= 1 + a.min() - found.delta < 0.02


@pytest.mark.parametrize("seed", range(4))
def test_random_waves_of_the_wider_class(seed):
    wave = travelling_wave(seed, is_wider=True)
    found = certify(wave.problem, coq=True)
    error = distance(found.run.state, wave.final, wave.problem.equation.length)
    assert found.error[0] <= error <= found.error[1] <= 1.1 * error
    assert 0 <= wave.values.min() - found.u_range[0] < 0.02
    assert 0 <= found.u_range[1] - wave.values.max() < 0.02
    assert not found.theorem.checked
    assert "Coq" not in " ".join(found.granted)


@pytest.mark.parametrize("seed", range(4))
def test_random_families_hold_their_members(seed):
    """V enters the equation and the data, A the data alone, and m and q the equation alone."""
    is_wider, names = seed >= 2, ["Vq", "Am"][seed % 2]
    problem = travelling_wave(seed, is_wider).problem
    named = problem.equation.parameters
    ranges = {name: [round(named[name] + h, 4) for h in (-1e-4, 3e-4)] for name in names}
    found = certify(replace(problem, ranges=ranges))
    assert found.certified
    for corner in product(*ranges.values()):
        wave = travelling_wave(seed, is_wider, **dict(zip(names, corner, strict=True)))
        error = distance(found.run.state, wave.final, problem.equation.length)
        assert found.error[0] <= error <= found.error[1] < 0.1
        assert found.u_range[0] <= wave.values.min() < wave.values.max() <= found.u_range[1]


@pytest.mark.parametrize(
    ("equation", "u", "ut"),
    [
        ({"a": "u", "g": "ux^2 - 0.3*ut"}, "sin(x)/4", "0"),
        ({"a": "u", "g": "sin(x - 2*t)*cos(3*t)"}, "0", "0"),
        ({"a": "0.6*cos(2*x) + u/4", "mass": 0}, "sin(x)/4", "0"),
        (
            {"a": "2*u/(1 - 2*u)", "g": "(2*ut^2 - 0.08*ut)/(1 - 2*u)", "mass": 0},
            *("0.15*sin(x)", "-0.15*cos(x)"),
        ),
    ],
    ids=["damped", "forced", "medium", "Westervelt"],
)
def test_the_wider_class_against_another_solver(equation, u, ut):
    found = certify(replace(simple(equation, 1, u=u, ut=ut), modes=24))
    exact = State(*solved(equation, Formula(u, ("x",)), Formula(ut, ("x",)), 1))
    error = distance(found.run.state, exact)
    assert found.error[0] <= error <= found.error[1] <= 1.1 * error


@pytest.mark.slow
def test_the_travelling_wave_for_kappa_within_a_percent(example):
    problem = replace(example("travelling-wave"), ranges={"kappa": [0.99, 1.01]})
    found, (u, ut) = certify(problem), (f.within(problem.equation) for f in problem.initial.fields)
    assert found.certified
    assert len(found.proof.parts) > 1
    for kappa in (0.99, 1.01):
        equation = {"kappa": kappa, "a": "u", "g": problem.equation.g.text}
        member = solved(equation, lambda x: u(x, 0, 0), lambda x: ut(x, 0, 0), 1, 64)
        assert distance(found.run.state, State(*member)) < found.error[1] < 0.1


def test_data_nearby_are_within_the_enclosure():
    """u = (1 + h) cos x cos √2t, where h cos x has the norm √2 h."""
    found = certify(replace(simple({}, 1, u="cos(x)"), ranges={"data": 0.01}))
    change = 0.01 / 2**0.5 * State([0, np.cos(2**0.5) / 2], [0, -np.sin(2**0.5) / 2**0.5])
    assert change.norm() <= found.error[1] < 1.1 * change.norm()


def test_a_family_stops_where_its_first_member_does(monkeypatch):
    """u = p/(1 − pt) for p in [1, 1.01]."""
    monkeypatch.setattr(family, "MOST_PARTS", 3)
    equation = {"a": "u", "g": "ux^2 + 2*u^3", "mass": 0, "parameters": {"p": 1}}
    problem = simple(equation, 2, u="p", ut="p^2")
    with pytest.warns(QlwWarning):
        found = certify(replace(problem, ranges={"p": [1, 1.01]}))
    assert (found.certified, len(found.proof.parts)) == (False, 3)
    assert 0.2 < found.lifespan[0] == found.time < 1 / 1.01
    assert 1 < found.lifespan[1] < 1.2


@pytest.mark.parametrize("is_wider", [False, True])
@pytest.mark.parametrize("seed", range(8, 12))
def test_a_crude_approximation_is_within_its_bound(seed, is_wider, monkeypatch):
    """A run is so far from v that its enclosure hardly tests the bound. Three modes do."""
    monkeypatch.setattr("verification.certifying.flow.FEWEST_MODES", 3)
    monkeypatch.setattr(planner, "_FIRST_MODES", 3)
    monkeypatch.setattr(planner, "_PASSES", 1)
    monkeypatch.setattr(planner, "_HORIZONS", 0)
    wave = travelling_wave(seed, is_wider)
    checker = Checker(exact_problem(wave.problem.equation, wave.problem.initial, wave.problem.end))
    search = Search(checker)
    assert search.prove(search.plan(accuracy=np.inf)).obstacle is None
    assert {piece.coefficients.shape[1] for piece in checker.proofs[()].pieces} == {4}
    assert checker.claims((wave.final.u_hat, wave.final.ut_hat)).error[0] < 1e-11


def test_rounding_is_enclosed_at_a_low_precision(monkeypatch):
    monkeypatch.setattr("verification.evidence.certificate.proof.BITS", 26)
    wave = travelling_wave(3)
    found = certify(wave.problem)
    error = distance(found.run.state, wave.final, wave.problem.equation.length)
    assert found.error[0] <= error <= found.error[1]
    assert found.histories[0][-1][1] > 1e-6


def test_the_simple_wave_of_the_p_system(example):
    found, x = certify(example("p-system")), np.arange(512) * np.pi / 256
    u = newton(lambda u: u - 0.2 * np.sin(x - 2 * (1 + u) ** -1.2), 0 * x, tol=1e-14)
    u_hat = interpolate(u)
    ut_hat = -derivative(interpolate(-5 * (1 + u) ** -0.2))
    error = (found.run.state.project(256) - State(u_hat, ut_hat)).norm()
    assert found.error[0] <= error <= found.error[1] <= 1.1 * error
    assert found.u_range == pytest.approx((-0.21, 0.21), abs=0.01)


def test_a_tiny_mode_far_beyond_k_is_in_the_enclosure():
    found = certify(simple({}, 1, u="cos(x) + 1e-12*cos(3000*x)"))
    assert len(found.proof.parts[0].pieces[0].coefficients[0]) < 3000
    assert found.error[0] <= 1e-12 * 9e6 / np.sqrt(2) <= found.error[1]


def test_samples_a_tolerance_a_later_start_and_tiny_units():
    """u = 1e-170 cos(x) cos 2(t − 5)."""
    initial = InitialData(u=1e-170 * np.cos(np.arange(4) * np.pi / 2), start=5)
    found = certify(Problem(Equation(a=2), initial, end="5 + pi/4", tolerance=1e-4))
    error = distance(1e170 * found.run.state, State([0, 0], [0, -1])) * 1e-170
    assert found.error[0] <= error <= found.error[1] <= 1.1 * error


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
@pytest.mark.parametrize(
    ("equation", "data", "last", "reason"),
    [
        ({"g": "2*u^3", "mass": 0}, {"u": 1, "ut": 1}, 1, "may blow up"),
        ({"a": "u", "mass": 0}, {"ut": -2}, 0.5, "cease to be hyperbolic"),
        ({"g": "0*sqrt(u)", "mass": 0}, {"u": 1, "ut": -1}, 1, "may not be smooth"),
        ({"g": "abs(u) - u", "mass": 0}, {"u": 1, "ut": -1}, 1, "may not be smooth"),
    ],
)
def test_it_gives_up_shortly_before_a_singularity(equation, data, last, reason):
    found = certify(simple(equation, 3, **data))
    assert not found.certified
    assert 0.9 * last < found.time < last
    assert reason in found.reason
    assert found.error is found.u_hat is None
    assert found.u_range[0] < data.get("u", 0) < found.u_range[1]


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
def test_example_3_6_is_proved_to_end(example, monkeypatch):
    """Its blow-up is seen at t = 0.740. More modes, which take longer, narrow the interval."""
    monkeypatch.setattr(planner, "_MODES", (24, 64))
    found = certify(replace(example("large"), end=1))
    assert 0.6 < found.lifespan[0] < 0.74 < found.lifespan[1] < 0.91
    assert "blow up" in found.reason


@pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
def test_a_later_end_proves_nearly_as_much(monkeypatch):
    """With less work allowed, so that the modes are too few at a modest time."""
    monkeypatch.setattr(planner, "_WORK", 600)
    monkeypatch.setattr(planner, "_MODES", (4, 768))
    monkeypatch.setattr(planner, "_FIRST_MODES", 8)
    problem = simple({"a": "u", "g": "ux^2"}, 1, u="sin(2*x)/4")
    near, far = (certify(replace(problem, end=end)) for end in (2.5, 20))
    assert (near.certified, far.certified) == (True, False)
    assert far.time >= 0.9 * near.time


def test_nothing_is_proved_of_data_that_are_not_hyperbolic():
    with pytest.warns(QlwWarning):
        found = certify(simple({"a": "u"}, 1, u="2*sin(x)"))
    assert (found.certified, found.time, found.u_range, found.A0) == (False, 0, None, None)
    assert "hyperbolic" in found.reason


def test_a_run_that_breaks_down_leaves_the_solution_certified():
    data = InitialData(u="3 + sin(x)/2")
    problem = Problem(Equation(a="u"), data, modes=256, end=1, steps=40, filter="impulse")
    with pytest.warns(QlwWarning):
        found = certify(problem)
    assert (found.certified, found.error) == (True, None)


@pytest.mark.parametrize(
    ("equation", "u", "reason"),
    [
        ({"a": "u"}, "exp(-9*(x - pi)^2)", "exactly periodic.*samples"),
        ({"a": "abs(u)"}, "sin(x)/4", "smooth on the range"),
        ({"g": "sin(u)/u"}, "sin(x)", r"write sinc\(u\)"),
        ({"g": "exp(-x^2)"}, "sin(x)", "g is not proved to be exactly periodic"),
        ({"a": "ux^2", "g": "sin(t)"}, "sin(x)", "depends on ux. But here w = u_x solves"),
        ({"a": "u*ux"}, "sin(x)", "a depends on ux. The scope"),
        ({"a": np.sin}, "sin(x)", "a is a Python function"),
        ({"g": lambda u, ux: u}, "sin(x)", "g is a Python function"),
        ({"length": [1, 2]}, "0", "it has 2 dimensions"),
        ({"speed": 1e6}, "sin(x)", "its end is too far .* below 0.2"),
    ],
)
def test_a_refusal_comes_before_the_run(equation, u, reason):
    with pytest.raises(InputError, match=reason):
        certify(simple(equation, 1, u=u), progress=pytest.fail)


@pytest.mark.parametrize("name", ["length", "origin", "speed", "start", "end"])
def test_a_range_may_not_rescale_or_shift_the_problem(name):
    equation = {"parameters": {"p": 1, "q": "2*p"}}
    if name in ("length", "origin", "speed"):
        equation[name] = "q"
    start = Constant("q" if name == "start" else 0, parameters=Equation(**equation).parameters)
    problem = simple(equation, "q" if name == "end" else 3, u=1, start=start)
    with pytest.raises(InputError, match=f"{name} depends on a parameter that has a range"):
        certify(replace(problem, ranges={"p": [1, 2]}), progress=pytest.fail)


def test_exact_numbers_stay_exact():
    equation = {"length": "1 + pi", "g": "u^(0.2*10)"}
    found = certify(simple(equation, "sqrt(2)/8", u="sin(2*pi*(x - 1)/length)/9"))
    assert found.certified
    assert 1 - 1e-14 < 32 * Fraction(found.time) ** 2 < 1


def test_round_off_is_not_enclosed_closely():
    stages = set()
    found = certify(simple({}, 10, u="cos(x)"), progress=lambda stage, *_: stages.add(stage))
    assert found.error[1] < 1e-9
    assert "Approximating: pass 4" not in stages


def test_a_proof_stops_before_its_file_is_too_large(monkeypatch):
    monkeypatch.setattr("verification.certifying.search._MOST_COEFFICIENTS", 400)
    found = certify(replace(simple({}, 200, u="cos(x)"), steps=500))
    assert 0 < found.time < 200
    assert "too long" in found.reason


def test_progress_is_reported():
    stages = []
    certify(simple({"a": "u"}, 1, u="sin(x)/9"), progress=lambda stage, *_: stages.append(stage))
    assert {"Solving", "Approximating: pass 1", "Proving"} <= set(stages)


def test_importing_the_package_loads_no_study():
    code = "import sys, verification; sys.exit('flint' in sys.modules or 'numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0


@pytest.mark.parametrize(
    ("ask", "stage", "fault", "message"),
    [
        (None, "auditing the proofs", None, "Coq 8 checked"),
        (True, "building the proofs", None, "Coq 8 checked"),
        (None, "building the proofs", None, "--coq builds them"),
        (None, "auditing the proofs", "It rests on an axiom.", "did not check.*an axiom"),
        (False, "auditing the proofs", None, "not asked"),
    ],
)
def test_coq_is_credited_only_for_a_proof_and_builds_only_if_asked(
    ask, stage, fault, message, monkeypatch
):
    def check_proofs(progress, cancel):
        progress(coq.Progress(stage))
        if cancel.is_set():
            raise coq.Cancelled
        results = {"certificate": SimpleNamespace(fault=fault)}
        return coq.Audit(coq.Status.PASSED, "", coq="8", results=results)

    monkeypatch.setattr(coq, "check_proofs", check_proofs)
    theorem = check_theorem(ask, lambda *_: None)
    assert theorem.checked == ("checked" in message)
    assert re.search(message, theorem.message)
