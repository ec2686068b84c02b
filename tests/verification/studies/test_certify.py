"""Whole certificates, against solutions that are known exactly."""

import re
import subprocess
import sys
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.optimize import newton

import verification
from qlwcore import Equation, InitialData, InputError, Problem, QlwWarning, State
from qlwcore.formula import Formula
from qlwcore.space.spectral import derivative, interpolate
from verification.evidence import coq
from verification.evidence.certificate import Proof
from verification.instruments.certificates import search
from verification.instruments.certificates.search import Search
from verification.studies.certify.theorem import check_theorem

PROFILES = [
    # u = h(w), then w and h′ and h″ in terms of u.
    ("exp(W) - 1", "log(1 + u)", "(1 + u)", "(1 + u)"),
    ("sinh(W)", "asinh(u)", "sqrt(1 + u^2)", "u"),
    ("tan(W)", "atan(u)", "(1 + u^2)", "2*u*(1 + u^2)"),
    ("2 + 3*W", "(u - 2)/3", "3", "0"),
]
COEFFICIENTS = ["sin(u)", "u/(2 + u^2)", "tanh(u)^2", "exp(-u^2) - 1/2", "1/2"]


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


def travelling_wave(seed):
    """u = h(A sin(k(x − Vt) + φ)), with the g that makes it a solution for a random a."""
    random = np.random.default_rng(seed)
    ranges = {
        **{"A": (0.1, 0.4), "V": (-1.5, 1.5), "phi": (0, 6), "L": (5, 9)},
        **{"s": (0.9, 1.3), "m": (0, 2), "q": (0.2, 0.6), "T": (0.3, 1)},
    }
    numbers = {name: round(random.uniform(*ends), 2) for name, ends in ranges.items()}
    numbers["q"] *= int(random.choice([-1, 1]))
    h, w, slope, curvature = PROFILES[seed % len(PROFILES)]
    a, wave = str(random.choice(COEFFICIENTS)), "(A*sin(k*x + phi))"
    uxx = f"({curvature}*ux^2/{slope}^2 - k^2*{w}*{slope})"
    equation = Equation(
        **{"kappa": "q", "mass": "m", "speed": "s", "length": "L", "a": a},
        g=f"((V^2 - s^2)/q - ({a}))*{uxx} + m*u/q",
        parameters={**numbers, "k": "2*pi/L"},
    )
    u = h.replace("W", wave)
    initial = InitialData(u=u, ut=f"-V*A*k*cos(k*x + phi)*{slope.replace('u', f'({u})')}")
    x = np.arange(128) * numbers["L"] / 128 - numbers["V"] * numbers["T"]
    values = Formula(u, ("x",), parameters=equation.parameters)(x)
    u_hat = interpolate(values)
    return Wave(
        Problem(equation, initial, modes=12, end="T", steps=int(random.integers(10, 60))),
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


@pytest.mark.parametrize("seed", range(8, 12))
def test_a_crude_approximation_is_within_its_bound(seed, monkeypatch):
    """A run is so far from v that its enclosure hardly tests the bound. Three modes do."""
    monkeypatch.setattr("verification.instruments.certificates.flow.FEWEST_MODES", 3)
    monkeypatch.setattr(search, "_MODES_TO_GIVE_UP", 3)
    wave = travelling_wave(seed)
    start = Proof.start(wave.problem.equation, wave.problem.initial)
    found = Search(start, wave.problem.end).find(accuracy=np.inf)
    assert (found.obstacle, found.modes) == (None, 3)
    assert found.proof.distance(wave.final)[0] < 1e-11


def test_rounding_is_enclosed_at_a_low_precision(monkeypatch):
    monkeypatch.setattr("verification.evidence.certificate.proof.BITS", 26)
    wave = travelling_wave(3)
    found = certify(wave.problem)
    error = distance(found.run.state, wave.final, wave.problem.equation.length)
    assert found.error[0] <= error <= found.error[1]
    assert found.bounds[-1][1] > 1e-6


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
    assert found.modes < 3000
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


def test_example_3_6_is_not_certified_past_its_blow_up(example, monkeypatch):
    monkeypatch.setattr(search, "_MODES_TO_GIVE_UP", 48)
    problem = example("large")
    found = Search(Proof.start(problem.equation, problem.initial), 1).find()
    assert 0.5 < found.proof.time < 0.74
    assert "blow up" in found.obstacle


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
        ({"g": "-ut"}, "sin(x)", "g depends on ut"),
    ],
)
def test_a_refusal_comes_before_the_run(equation, u, reason):
    with pytest.raises(InputError, match=reason):
        certify(simple(equation, 1, u=u), progress=pytest.fail)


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
