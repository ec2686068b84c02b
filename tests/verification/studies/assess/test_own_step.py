import pickle
from dataclasses import replace
from functools import partial

import pytest

import verification
from qlwcore import Equation, InputError
from tests.verification.studies.assess.steps import leapfrog
from verification.instruments.problems.model import Model
from verification.measuring.runs import run
from verification.studies.assess import OwnStep, load

HEAD = "import numpy as np\nfrom qlwcore import State\ndef step(state, tau, equation):\n"
START, EQUATION = Model().start(8), Model().equation


@pytest.fixture
def file(tmp_path):
    def write(text, encoding="utf-8"):
        (tmp_path / "my method.py").write_text(text, encoding=encoding)
        return str(tmp_path / "my method.py")

    return write


@pytest.mark.parametrize(
    ("body", "message", "line"),
    [
        ("u = 1\n    return stat", "raised NameError: name 'stat'", 5),
        ("return np.linalg.inv(np.zeros((2, 2)))", "raised LinAlgError", 4),
        ("raise SystemExit", "raised SystemExit", 4),
        ("return State(state.u_hat[1:], state.ut_hat[1:])", r"shape \(4,\).*shape \(5,\)", 3),
        ("return State(state.u_hat[1:], state.ut_hat)", "of one shape", 4),
        ("return state.u_hat, state.ut_hat", "returned a tuple", 3),
        ("pass", "returned None", 3),
        ("u = state.u_hat\n    u += tau\n    return state", "changed its input", 5),
        ("w = np.arange(state.modes + 1)\n    s = np.sin(w) / w\n    return s * state", "NaN", 5),
        ("return np.nan * state", "NaN", 3),
        ("assert state.time < 0.1\n    return state", "raised AssertionError.*t = 0.1", 4),
    ],
)
def test_a_mistake_is_shown_in_the_users_file(file, problem, body, message, line):
    step = load(file(f"{HEAD}    {body}\n")).function
    with pytest.raises(InputError, match=f"(?s){message}.*my method.py, line {line}"):
        verification.assess(step, problem())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("def step(state, tau): pass", r"must take \(state, tau, equation\).*line 1"),
        ("def stepp(a, b, c): pass", "defines no 'step'.*Did you mean 'stepp'"),
        ("step = 3", "must be a function"),
        ("step = min\nfilter = 'sinc'", "must be a Filter"),
        ("\ndef step(:", "not valid Python.*line 2"),
        ("\n\nimport no_such_module", "raised ModuleNotFoundError.*line 3"),
    ],
)
def test_a_file_that_gives_no_step(file, text, message):
    with pytest.raises(InputError, match=f"(?s){message}"):
        load(file(text))


def test_a_file_is_run_as_a_module_and_its_lambda_travels_by_name(file, capsys):
    text = "print('é')\r\nmine = lambda y, tau, e: print(tau) or 2 * y\r\n"
    own = load(file(text + "assert __name__ != '__main__'", "utf-8-sig") + ":mine")
    assert (
        pickle.loads(pickle.dumps(own)).stepper(EQUATION, 8, 0.5).step(START).norm()
        == 2 * START.norm()
    )
    assert capsys.readouterr() == ("", "é\n0.5\n")


def test_a_solver_that_gives_up_on_long_steps_has_blown_up():
    def step(state, tau, equation, longest):
        if tau > longest:
            raise RuntimeError("Newton diverges")
        return leapfrog(state, tau, equation)

    own = OwnStep(partial(step, longest=0.01))
    assert own.stepper(EQUATION, 8, 0.01).advance(START, 2).time == 0.02
    end, complaint = run(own.stepper(EQUATION, 8, 0.1), START, 2)
    assert (
        not end.is_finite() and "Newton diverges" in complaint and "test_own_step.py" in complaint
    )


def test_an_overflow_is_no_mistake():
    found = run(OwnStep(leapfrog).stepper(Equation(a="exp(u) - 1"), 8, 1), START, 99)
    assert found.state is found.complaint is None


def test_a_repeated_force_is_spared_but_priced():
    calls = []
    equation = Equation(g=lambda u: calls.append(1) or u**2)

    def step(state, tau, equation):
        equation.nonlinearity(state.u_hat)[:] = 0
        return leapfrog(state, tau, equation)

    calls.clear()
    spared = OwnStep(step).stepper(equation, 8, 0.01).advance(START, 5)
    assert len(calls) == 6
    priced, cost = OwnStep(step).priced(START, 0.01, equation, 5)
    assert cost.calls == 15 and (priced.end - spared).norm() == 0


@pytest.mark.parametrize(
    ("arguments", "message"),
    [({"order": 0}, "positive"), ({"order": float("nan")}, "positive"), ({"problem": 3}, "path")],
)
def test_bad_arguments(arguments, message):
    with pytest.raises(InputError, match=message):
        verification.assess(leapfrog, **arguments)


def test_a_problem_that_blows_up_is_not_blamed_on_the_step(example):
    with pytest.raises(InputError, match=r"no reference solution.*earlier end"):
        verification.assess(leapfrog, replace(example("large-doubled"), end=1, modes=8))
