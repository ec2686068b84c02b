"""Every run with given steps says how wrong it is, and fails if that is too much."""

import math
import pickle
from dataclasses import replace

import numpy as np
import pytest
import xarray

from benchmarks.hard.given import given_trial
from benchmarks.hard.problems import hard_problem
from qlwcore import Equation, InitialData, InputError, Outcome, Problem, SolveError, solve
from qlwcore.accuracy import check
from tests.failing import failed
from tests.problem_files import EXAMPLES
from tests.qlwcore.accuracy.tolerance_problems import P_SYSTEM, SINE, WESTERVELT, model

doubts_ignored = pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")
PULSE = "sin(2*pi*x/1000) + exp(-((x - 601.41)/0.01)^2)"


@pytest.fixture
def impatient(monkeypatch):
    """References that cannot succeed give up sooner."""
    monkeypatch.setattr(check, "_LEAST_WORK_TO_SETTLE", 2e6)
    monkeypatch.setattr(check, "_WORK_TO_SETTLE", 1)


def u_error(solution, exact, whole):
    """The true one, for an exact solution u(t, x) whose range is `whole`."""
    x = solution.x[0] + np.linspace(0, solution.problem.equation.length, 2000)
    errors = solution.u_at(x, row=slice(None)) - exact(solution.times[:, None], x)
    return np.abs(errors).max() / whole


def travelling(t, x):
    return np.exp(np.sin(x - 2 * t) / 2) - 1


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"steps": 3, "end": 0.2},
        {"steps": 97, "save_every": "7/97"},
        {"modes": 4},
        {"modes": 4, "steps": 2000},
        {"extrapolate": True},
        {"collocate": True},
        {"filter": "auto", "method": "blanes-moan", "steps": 12},
    ],
    ids=str,
)
@doubts_ignored
def test_the_estimate_is_near_the_truth(example, changes):
    solution = solve(replace(example("travelling-wave"), **changes))
    truth = u_error(solution, travelling, 2 * math.sinh(1 / 2))
    assert truth / 2 <= solution.u_error <= 30 * truth


def test_the_check_changes_no_state_and_works_in_every_way(problem, tmp_path):
    asked = problem(steps=24, save_every=0.0625)
    plain, unchecked = solve(asked), solve(asked, check=False)
    assert unchecked.u_error is None is solve(asked, guards=False).u_error
    assert np.array_equal(plain.u_hat, unchecked.u_hat) and plain.features == "enclosed"
    called = replace(asked, equation=Equation(a=lambda u: u, g=lambda u, ux: ux**2 + u**3))
    others = [
        solve(asked, engine="numpy"),
        solve(asked, digits=20),
        solve(asked, out=tmp_path / "u.nc"),
        solve(asked, out=tmp_path / "u.csv"),
        solve(called),
    ]
    assert [each.u_error for each in others] == pytest.approx([plain.u_error] * 5, rel=0.01)


def test_a_resumed_run_has_the_estimate_of_the_whole(problem, tmp_path, monkeypatch):
    asked, out = problem(steps=24, save_every=0.0625), tmp_path / "u.nc"
    assert solve(asked, out=out, check=False).u_error is None
    assert "u_error" not in xarray.load_dataset(out).attrs
    found = solve(asked, out=out, resume=True).u_error
    assert found == solve(asked).u_error == xarray.load_dataset(out).attrs["u_error"]
    whole = out.read_bytes()
    monkeypatch.setattr(check, "check", pytest.fail)
    assert solve(asked, out=out, resume=True, check=False).u_error is None
    assert solve(asked, out=out, resume=True).u_error == found and out.read_bytes() == whole


@doubts_ignored
def test_an_inaccurate_run_keeps_its_verdict_and_its_warnings(problem, tmp_path):
    asked, out = problem(a=0, g="-45*ut", mass=0, u="cos(x)", end=1, steps=10), tmp_path / "u.nc"
    solution = failed(asked, out=out)
    data = xarray.load_dataset(out)
    assert int(data.outcome[-1]) == int(solution.to_xarray().outcome[-1]) == 5
    assert (data.u_error, data.shortfall) == (solution.u_error, solution.shortfall)
    assert "too long for the ut" in solution.warnings[0] and "too long" in data.warnings
    assert failed(asked, out=out, resume=True).ending == solution.ending
    assert solve(asked, guards=False).outcome is solve(asked, check=False).outcome


def test_the_error_survives_a_worker_process(problem):
    error = pickle.loads(pickle.dumps(SolveError(failed(problem(u=-2)))))
    assert error.solution.outcome is Outcome.NOT_HYPERBOLIC and "hyperbolic" in str(error)


def test_a_tolerance_cannot_go_unchecked():
    with pytest.raises(InputError, match="give steps instead"):
        solve(Problem(model(1), SINE, end=1, tolerance=1e-3), check=False)


def test_a_callable_that_holds_the_values_at_the_nodes():
    medium = np.cos(np.arange(33) * 2 * np.pi / 33) / 3
    tied, free = (
        solve(Problem(Equation(a=a), SINE, modes=16, end=1, steps=40))
        for a in (lambda u: medium + 0 * u, "cos(x)/3")
    )
    assert tied.u_error == pytest.approx(free.u_error, rel=0.5)


MUST_FAIL = {
    "a mean that drifts": (
        Problem(*WESTERVELT, modes=128, step_size=5e-8, end=82e-6),
        "steps are too few",
    ),
    "through a blow-up": (
        Problem(
            Equation(g="u^3", mass=0),
            InitialData(u="sqrt(2)", ut="sqrt(2)"),
            modes=8,
            steps=50,
            end=1.05,
        ),
        r"passed the end of the solution.* t = 1(\.0\d)?,",
    ),
    "a thin wall": (
        Problem(
            Equation(g="-1000*u*exp(-((x-0.04)/0.005)^2)", mass=0, origin=-20, length=40),
            InitialData(u="exp(-(x + 10)^2)", ut="2*(x + 10)*exp(-(x + 10)^2)"),
            modes=256,
            steps=2000,
            end=18,
        ),
        "Along x, a or g has a layer .* between the nodes",
    ),
    "a brief source": (
        Problem(
            Equation(g="1000*exp(-((t - 0.513)/0.0005)^2)*cos(x)"), SINE, modes=8, steps=20, end=2
        ),
        "brief feature that falls between the steps",
    ),
    "a shock": (
        Problem(
            P_SYSTEM,
            InitialData(u="0.2*sin(x)", ut="-0.2*cos(x)*(1 + 0.2*sin(x))^-1.2"),
            modes=128,
            steps=2000,
            end=5,
        ),
        "shock",
    ),
    "a shock behind the filters": (
        Problem(
            P_SYSTEM,
            InitialData(u="0.2*sin(x)", ut="-0.2*cos(x)*(1 + 0.2*sin(x))^-1.2"),
            modes=512,
            steps=100,
            end=4,
        ),
        "shock",
    ),
    "stiff damping": (
        Problem(Equation(g="-45*ut", mass=0), InitialData(u="cos(x)"), modes=8, steps=10, end=1),
        "too long for the ut in g",
    ),
    "saves of a wave that decays": (
        Problem(
            Equation(g="-ut", mass=0),
            InitialData(u="sin(8*x)"),
            modes=32,
            steps=250,
            end=50,
            save_every=0.2,
        ),
        "steps are too few",
    ),
    "a wave beside a large mean": (
        Problem(
            Equation(a="0.8", mass=0), InitialData(u="sin(8*x)/5", ut=10), modes=32, steps=10, end=3
        ),
        "steps are too few",
    ),
    "the same wave, beyond the modes": (
        Problem(
            Equation(a="0.8", mass=0), InitialData(u="sin(8*x)/5", ut=10), modes=3, steps=900, end=3
        ),
        "Add modes",
    ),
    "a driven wave beyond the modes, beside a large mean": (
        Problem(Equation(g="cos(40*x)", mass=0), InitialData(ut=10), modes=3, steps=900, end=3),
        "Add modes",
    ),
    "a pulse between the samples": (
        Problem(Equation(mass=0, length=1000), InitialData(u=PULSE), modes=64, steps=9, end=5),
        "u has a narrow pulse.* near x = 601.4",
    ),
    "a blow between the samples": (
        Problem(
            Equation(mass=0, length=1000),
            InitialData(u="sin(2*pi*x/1000)", ut="1e4*exp(-((x - 601.41)/1e-4)^2)"),
            modes=8,
            steps=9,
            end=2,
        ),
        "ut has a narrow pulse.* near x = 601.4",
    ),
    "a source that every step meets in the same phase": (
        Problem(Equation(g="cos(200*pi*t)*cos(x)"), SINE, modes=8, steps=200, end=2),
        "falls between the steps",
    ),
    "a plane pulse": (
        Problem(Equation(mass=0, length=[1000] * 3), InitialData(u=PULSE), modes=6, steps=9, end=5),
        "u has a narrow pulse.* near x = 601.4",
    ),
    "a jump in the data": (
        Problem(Equation(), InitialData(u="sign(sin(x))"), modes=2000, steps=9, end=1),
        "smooth such data, or use --no-check",
    ),
    "a faint mode that resonates": (
        Problem(
            Equation(g="10*cos(20*t)*u", mass=0),
            InitialData(u="cos(x) + 1e-6*cos(10*x)"),
            modes=3,
            steps=9000,
            end=60,
        ),
        "modes are too few",
    ),
}


@doubts_ignored
@pytest.mark.parametrize("name", MUST_FAIL)
def test_wrong_runs_fail_and_name_their_cause(request, name):
    if name != "a mean that drifts":
        request.getfixturevalue("impatient")
    solution = failed(*MUST_FAIL[name])
    assert solution.outcome is Outcome.INACCURATE and solution.u_error > 0.1
    assert solution.time == solution.problem.end


@doubts_ignored
@pytest.mark.parametrize(
    ("name", "truth"),
    [("stiff damping", (3.5 + 0.978) / 2), ("a wave beside a large mean", 0.67)],
)
def test_a_failed_run_says_how_wrong_it_is(name, truth):
    assert failed(MUST_FAIL[name][0]).u_error == pytest.approx(truth, rel=0.1)


@doubts_ignored
def test_an_instability_fails_while_u_still_looks_right():
    data = InitialData(u="sin(x) + 1e-12*cos(30*x)")
    unstable = Problem(Equation(a="3"), data, filter="impulse", modes=32, steps=28, end=1.12)
    assert failed(unstable, "lost its resolution").u_error < 0.1


@doubts_ignored
@pytest.mark.parametrize(
    ("equation", "u", "modes", "steps", "end", "most"),
    [
        (Equation(mass=0), "abs(x - pi)", 64, 100, 3, 0.01),
        (Equation(g="2*u - u^3"), "1", 16, 100, 10, 0.01),
        (Equation(a="u", g="u^3"), "0", 16, 100, 10, 0),
        (Equation(g="-ut"), "sin(x)", 16, 2000, 100, 1e-9),
        (Equation(g="cos(30*x)"), "0", 32, 400, 1, 1e-3),
        (Equation(a="cos(x)/2"), "5", 16, 100, 3, 1e-12),
        (Equation(a="1/2", mass=0), "1 + 3e-13*sin(x)", 4, 1000, 3, 0.01),
    ],
    ids=[
        "a plucked string",
        "a steady state",
        "rest",
        "decay",
        "a driven top mode",
        "flat",
        "faint",
    ],
)
def test_sound_runs_finish(equation, u, modes, steps, end, most):
    problem = Problem(equation, InitialData(u=u), modes=modes, steps=steps, end=end)
    assert solve(problem).u_error <= most


@doubts_ignored
def test_noisy_samples_count_by_the_height_of_their_noise():
    x = np.arange(2**14) * 2 * np.pi / 2**14
    noise = 1e-3 * np.random.default_rng(0).normal(size=x.size)
    data = InitialData(u=np.sin(x) / 4 + noise, endpoint=False)
    found = solve(Problem(Equation(a="u"), data, modes=32, steps=100, end=1)).u_error
    assert np.abs(noise).max() <= found <= 30 * np.abs(noise).max()


@doubts_ignored
def test_steps_that_span_a_period_do_not_fail_by_themselves(example):
    assert solve(replace(example("small"), modes=512, steps=64, save_every=None)).u_error < 0.02


@pytest.mark.parametrize("factor", [1e-6, 1e6])
def test_the_estimate_is_free_of_units(factor):
    def estimate(U, X, T, offset):
        equation = Equation(
            a=f"{(X / T) ** 2}*(u - {offset})/{U}", mass=0, speed=X / T, length=f"2*pi*{X}"
        )
        data = InitialData(u=f"{offset} + {U}*sin(x/{X})/4")
        return solve(Problem(equation, data, modes=24, steps=50, end=T)).u_error

    others = [(factor, 1, 1, 0), (1, factor, 1, 0), (1, 1, factor, 0), (1, 1, 1, factor)]
    assert [estimate(*each) for each in others] == pytest.approx(
        [estimate(1, 1, 1, 0)] * 4, rel=0.1
    )


@pytest.mark.slow
@pytest.mark.parametrize("name", sorted(path.stem for path in EXAMPLES.glob("*.toml")))
def test_a_finer_run_confirms_every_example(example, name):
    problem = example(name)
    solution = solve(problem)
    assert solution.u_error < 0.1 and not solution.warnings
    finer = replace(problem, modes=[math.ceil(1.2 * k) for k in problem.grid.modes])
    if problem.extrapolate:
        finer = replace(finer, method="blanes-moan", extrapolate=False, steps=problem.steps // 2)
    else:
        finer = replace(finer, steps=2 * problem.steps, extrapolate=True)
    finer = solve(finer, check=False)
    grid = finer.grid
    truth = np.abs(grid.values(grid.project(solution.u_hat) - finer.u_hat)).max() / np.ptp(finer.u)
    assert truth / 2 <= solution.u_error <= 30 * truth


@doubts_ignored
@pytest.mark.parametrize("seed", [*range(2, 13), *range(14, 24)])
def test_drawn_runs(seed):
    """One of each kind whose reference is quick."""
    found = given_trial(hard_problem(seed))
    if found.truth > 0.3:
        assert found.shortfall
    elif found.is_smooth and found.truth < 0.02:
        assert not found.shortfall and found.estimate >= found.truth / 2 - found.doubt
