import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from hypothesis import HealthCheck, settings

from verification.evidence.coq import NoCoq, find_coq
from verification.evidence.coq_certificate.library import built_checker

pytest_plugins = ["tests.problem_files"]

# For `benchmarks`, which the wheel lacks. It comes last, so that the wheel is what is tested.
sys.path.append(str(Path(__file__).parents[1]))

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# A shell starts background jobs with Ctrl-C ignored, and some tests send it.
signal.signal(signal.SIGINT, signal.default_int_handler)


@pytest.fixture
def qlw(tmp_path):
    """Runs the command as a user would, in an empty folder."""

    def run(*arguments):
        command = [sys.executable, "-m", "qlwcli", *map(str, arguments)]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, encoding="utf-8")

    return run


@pytest.fixture(scope="session")
def coq():
    """For the tests that need Coq. CI may not skip them."""
    try:
        return find_coq()
    except NoCoq as missing:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(missing))


@pytest.fixture(scope="session")
def coq_checker():
    """Coq's checker of certificates, built. CI may not skip the tests that need it."""
    try:
        return built_checker(lambda _: None)
    except NoCoq as missing:
        if os.environ.get("CI"):
            raise
        pytest.skip(str(missing))
