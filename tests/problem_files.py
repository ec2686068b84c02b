import json
import warnings

import pytest
from typer.testing import CliRunner

from qlwcli.app import app
from qlwcore import QlwWarning, read_problem
from tests.places import ROOT

EXAMPLES = ROOT / "examples"

PLAIN = {
    "equation": {"kappa": 1, "a": "u", "g": "ux^2 + kappa*u^3"},
    "initial": {"u": "sin(x)/4"},
    "method": {"modes": 16},
    "time": {"end": 0.25, "steps": 8},
}
HOME = {
    **dict.fromkeys(["kappa", "a", "g", "mass", "length", "speed", "origin"], "equation"),
    **dict.fromkeys(["u", "ut", "u_hat", "ut_hat", "file", "axes", "endpoint"], "initial"),
    **dict.fromkeys(
        ["filter", "c", "phi", "psi", "modes", "extrapolate", "tolerance", "method", "collocate"],
        "method",
    ),
    **dict.fromkeys(["start", "end", "steps", "step", "save_every"], "time"),
}


@pytest.fixture
def problem_file(tmp_path):
    """Writes `tables` with some keys changed; None removes a key."""

    def write(tables=PLAIN, **changes):
        lines = []
        for name, table in tables.items():
            entries = table | {key: value for key, value in changes.items() if HOME[key] == name}
            lines.append(f"[{name}]")
            lines += [f"{k} = {json.dumps(v)}" for k, v in entries.items() if v is not None]
        path = tmp_path / "problem.toml"
        path.write_text("\n".join(lines) + "\n", encoding="utf-8")
        return path

    return write


@pytest.fixture
def problem(problem_file):
    return lambda **changes: read_problem(problem_file(**changes))


@pytest.fixture
def examples():
    return EXAMPLES


@pytest.fixture
def example():
    return lambda name: read_problem(EXAMPLES / f"{name}.toml")


@pytest.fixture
def printed_json():
    """What a command prints with --json. In this process, which saves loading the compiler."""

    def run(*arguments):
        with warnings.catch_warnings(action="ignore", category=QlwWarning):
            result = CliRunner().invoke(
                app, [*map(str, arguments), "--json"], catch_exceptions=False
            )
        return json.loads(result.stdout, parse_constant=pytest.fail)

    return run
