import pytest
from flint import ctx

from verification.evidence.certificate.balls import BITS


@pytest.fixture(autouse=True)
def working_precision():
    with ctx.workprec(BITS):
        yield
