"""Problems on which two coarse runs agree in being wrong."""

import math
import warnings
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.hard.references import function
from qlwcore import Equation, InitialData, InputError, Method, Problem, QlwWarning, solve
from qlwcore.accuracy.search import loop as search
from qlwcore.accuracy.search.trials import Trials
from tests.failing import failed, however_it_ends

quietly = pytest.mark.filterwarnings("ignore::qlwcore.QlwWarning")


def met(equation, end, tolerance, **data):
    solution = solve(Problem(equation, InitialData(**data), end=end, tolerance=tolerance))
    assert solution.shortfall is None and solution.error_estimate <= tolerance
    return solution


@pytest.mark.parametrize("dimensions", [2, pytest.param(3, marks=pytest.mark.slow)])
def test_a_source_that_coarse_grids_miss(dimensions):
    r2 = " + ".join(f"({x} - 10)^2" for x in "xyz"[:dimensions])
    equation = Equation(g=f"exp(-((t-2)/0.5)^2 - ({r2})/0.5^2)", length=[20] * dimensions)
    solution = met(equation, 6, 1e-3, u="cos(2*pi*x/20)")
    # Duhamel's formula for the mean, whose frequency is 1.
    pulse = math.sqrt(math.pi) / 2
    mean = (pulse / 20) ** dimensions * pulse * math.exp(-1 / 16) * math.sin(4)
    assert solution.state.u_hat.flat[0] == pytest.approx(mean, rel=0.02)
    assert (solution.features, solution.error_relative_to) == ("enclosed", "final")


def test_a_mode_of_smooth_data_that_a_shaken_speed_amplifies():
    solution = met(Equation(a="cos(24*t)/2", mass=0), 20, 1e-3, u="exp(cos(x))")
    assert solution.state.u_hat[12] == pytest.approx(-1.555, rel=2e-3)


def test_round_off_that_grows_is_named():
    equation, data = Equation(a="cos(24*t)/2", mass=0), InitialData(u="exp(cos(x))")
    problem = Problem(equation, data, end=20, tolerance=1e-6)
    failed(problem, r"not reached.*one mode grows by about \de\+12")


def test_a_faint_mode_that_resonates():
    solution = met(Equation(g="10*cos(20*t)*u", mass=0), 60, 1e-4, u="cos(x) + 1e-7*cos(10*x)")
    assert solution.state.u_hat[10] == pytest.approx(-0.077806, rel=2e-4)


@pytest.mark.parametrize(
    ("g", "features"),
    [
        ("-exp(-((u-10)/0.5)^2)", "enclosed"),
        (lambda u, ux: -np.exp(-(((u - 10) / 0.5) ** 2)), "sampled"),
    ],
)
def test_a_barrier_in_u(g, features):
    solution = met(Equation(g=g, mass=0), 100, 1e-6, ut=1)
    assert solution.state.u_hat[0] == pytest.approx(-78.8113, abs=2e-4)
    assert solution.features == features


@pytest.mark.parametrize("scale", [1e-170, 1e170])
@pytest.mark.parametrize("length", ["2*pi", ["2*pi", 3]])
def test_extreme_scales(scale, length):
    plain = met(Equation(a="u", length=length), 1, 1e-9, u="sin(x)/4")
    scaled = met(Equation(a=f"u/{scale}", length=length), 1, 1e-6, u=f"{scale}*sin(x)/4")
    gap = (1 / scale) * scaled.state.project(plain.modes) - plain.state
    assert gap.norm(1, plain.grid.lengths) <= 1e-6 * plain.norm()
    assert scaled.norm() == pytest.approx(scale * plain.norm(), rel=1e-6, abs=0)


def test_only_a_final_state_of_zero_is_measured_against_the_largest(tmp_path):
    problem = Problem(Equation(g="2", mass=0), InitialData(u=1, ut=-2), end=1, tolerance=1e-6)
    for _ in ("written", "resumed"):
        with pytest.warns(QlwWarning, match="cannot be told from zero"):
            solution = solve(problem, out=tmp_path / "u.nc", resume=True)
        assert solution.error_relative_to == "largest" and not solution.shortfall
    assert solution.norm() <= solution.error_estimate * math.sqrt(5) < 1e-13
    assert solve(replace(problem, end=1.0001)).error_relative_to == "final"
    assert failed(replace(problem, end=1 + 1e-12), "round-off").error_relative_to == "final"


@pytest.mark.parametrize("out", [None, "u.nc"])
def test_too_many_saves_are_refused_before_any_run(monkeypatch, tmp_path, out):
    monkeypatch.setattr(Trials, "run", pytest.fail)
    problem = Problem(
        Equation(a="u"), InitialData(u="sin(x)/4"), end=1, tolerance=1e-6, save_every=1e-9
    )
    with pytest.raises(InputError, match=r"1,000,000,000 saved states, of [\d.]+ GiB"):
        solve(problem, out=out and tmp_path / out)
    assert not [*tmp_path.iterdir()]


@pytest.mark.parametrize("a", ["u", "0"])
@pytest.mark.parametrize(
    "given",
    [
        *({"method": method} for method in Method),
        *({"collocate": collocate} for collocate in (True, False)),
        {"method": "blanes-moan", "modes": 300},
        {"collocate": True, "modes": 3},
        {"extrapolate": True},
    ],
    ids=str,
)
def test_what_is_given_is_what_runs(given, a):
    problem = Problem(Equation(a=a), InitialData(u="sin(x)/4"), end=2, tolerance=1e-3, **given)
    chosen = solve(replace(problem, end=1)).problem
    assert {name: getattr(chosen, name) for name in given} == given


def test_the_json_says_what_the_estimate_rests_on(problem_file, printed_json):
    printed = printed_json("solve", problem_file(), "--tolerance", "1e-4")
    assert (printed["error_relative_to"], printed["features"]) == ("final", "enclosed")


def test_a_run_that_explodes_without_overflow_is_not_blamed_on_round_off():
    """A run of 14 steps takes it to 1e55. Flat data at its peak would end at t = 2.1758."""
    data = InitialData(u="0.6274136680142602*(1 + 0.00555*cos(x/2)^2)", ut=0.1425940154577864)
    problem = Problem(Equation(g="u^5", mass=0), data, end=2.2157, tolerance=1e-3)
    assert 2.1758 < failed(problem).breakdown.time < 2.2


def in_a_tiny_box(g, speed, length, **options):
    """A flat state that is pushed from rest through a dip of the force."""
    return Problem(Equation(g=g, speed=speed, length=length, mass=0), InitialData(u=0), **options)


@quietly
def test_the_cause_is_that_of_the_finest_run(monkeypatch):
    monkeypatch.setattr(search, "MAX_WORK", 1e9)
    g = "1.1e110*(1 - 0.103/(1 + ((ut/1e108 - 11.9)/0.5379)^4))"
    options = {"end": 0.6339, "tolerance": 1e-4, "filter": "grimm-hochbruck"}
    failed(in_a_tiny_box(g, 1e-7, "2*pi*1e-9", **options), "limit of round-off")
    switched = "0.0565*heaviside(0.0014241 - abs(t - 0.563))*exp(-(x - 10.12)^2/0.073^2)"
    equation = Equation(g=switched, mass=0, length=20)
    problem = Problem(equation, InitialData(u=0), end=1.01, tolerance=1e-4, method="blanes-moan")
    failed(problem, "Along t, a or g has a jump")


@quietly
def test_round_off_on_a_flat_state_in_a_tiny_box_counts():
    """Two runs share some of it, so their distance shows too little."""
    g = "0.379e160*(1 - 0.0861/(1 + ((ut/1e157 - 38.2)/0.2365)^4))"
    options = {"end": 0.44651, "tolerance": 1e-4, "method": "blanes-moan", "modes": 8}
    found = however_it_ends(in_a_tiny_box(g, 1e-5, "2*pi*1e-8", **options))
    ripples = found.state - found.state.with_fields(*flat(found.state))
    assert "round-off" in (found.shortfall or "") or ripples.norm() < found.norm() / 1e4


def flat(state):
    return (np.where(np.arange(len(v)), 0, v) for v in (state.u_hat, state.ut_hat))


@quietly
def test_growth_is_blamed_only_if_another_step_shows_it_too():
    """In the first, 966 steps of the splitting resonate with a lens, and 644 or 1932 do not."""
    lens = Equation(a="0.577*cos(x)", g="-0.577*sin(x)*ux - 0.0427*ut")
    problem = Problem(lens, InitialData(u="exp(sin(x))"), end=117, modes=44, tolerance=1e-6)
    finer = solve(replace(problem, tolerance=None, steps=8000, method="blanes-moan"), check=False)
    assert (solve(problem).state - finer.state).norm() <= 1e-6 * finer.norm()
    shaken, data = Equation(a="0.417*cos(25.642*t)"), InitialData(u="cos(x) + 2.88e-11*cos(26*x)")
    failed(Problem(shaken, data, end=77.32, tolerance=1e-6), "one mode grows")


@pytest.mark.slow
@quietly
@pytest.mark.parametrize(
    ("g", "length", "mass", "end"),
    [
        ("0.133*exp(-((t - 1.321)/0.004)^2 - ((x - 9.04)/0.114)^2)*cos(3*x/0.114)", 20, 1, 2.88),
        ("0.517*exp(-((t - 1.35)/0.003185)^2)*max(0, 1 - (x - 3.21)^2/0.01)^6", 6, 0, 2.45),
    ],
)
def test_a_callable_pulse_that_is_brief_and_narrow(g, length, mass, end):
    source = function(g)
    sampled, enclosed = (
        met(Equation(g=each, length=length, mass=mass), end, tolerance, u="cos(2*pi*x/length)")
        for each, tolerance in ((lambda *, x, t: source(x=x, t=t), 1e-3), (g, 1e-4))
    )
    gap = sampled.state.project(enclosed.modes) - enclosed.state
    assert sampled.features == "sampled" and gap.norm() <= 1.1e-3 * enclosed.norm()


def test_a_state_that_has_only_decayed_is_measured_against_itself():
    solution = met(Equation(g="-ut", mass="1/4"), 80, 1e-6, u="cos(3*x)", ut="-cos(3*x)/2")
    assert solution.error_relative_to == "final"
    exact = math.exp(-40) * math.cos(240) / 2
    assert solution.state.u_hat[3] == pytest.approx(exact, rel=1e-5, abs=0)


@pytest.mark.parametrize(
    ("g", "impulse"),
    [
        ("exp(-((t - 2.1)/0.001)^2)", 0.001 * math.sqrt(math.pi)),
        ("max(0, 1 - ((t - 2.1)/0.001)^2)^4", 0.001 * 256 / 315),
        ("1/(1 + ((t - 2.1)/0.001)^8)", 0.001 * math.pi / 4 / math.sin(math.pi / 8)),
        ("exp(-((mod(t, 3) - 2.1)/0.001)^2)", 0.001 * math.sqrt(math.pi)),
    ],
)
def test_a_faint_pulse_beside_a_strong_wave(g, impulse):
    solution = met(Equation(g=f"10*sin(3*t)*cos(x) + {g}", mass=0), 5, 1e-7, u=0)
    assert solution.state.u_hat[0] == pytest.approx(impulse * (5 - 2.1), abs=1e-6)


def test_a_pole_that_the_path_never_meets_is_no_obstacle():
    met(Equation(g="0.01/(0.6 + u - sin(x)*cos(t)/2)", mass=0), 3, 1e-6, u="sin(x)/2")


@pytest.mark.parametrize(
    ("g", "cause"),
    [("heaviside(x - 3)", "In space, a or g is too rough"), ("heaviside(t - 1.01)", "Along t")],
)
def test_a_rough_source_is_not_called_a_shock(monkeypatch, g, cause):
    monkeypatch.setattr(search, "PATIENCE", 1e6)
    problem = Problem(Equation(a="u/9", g=g), InitialData(u="sin(x)/4"), end=2, tolerance=1e-10)
    with warnings.catch_warnings(action="ignore", category=QlwWarning):
        failed(problem, cause)
