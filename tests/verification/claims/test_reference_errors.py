"""The examples against an independent implementation."""

import csv

import pytest

from qlwcore import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, sinc_filter
from tests.places import DATA
from verification.claims.catalogue import catalogue
from verification.framework.lab import Lab
from verification.instruments.problems.model import Model

ROWS = list(csv.DictReader((DATA / "errors.csv").read_text().splitlines()))
FILTERS = [IMPULSE, HAIRER_LUBICH, GRIMM_HOCHBRUCK, sinc_filter(2), sinc_filter(3)]
LAB = Lab()


def test_errors_match_to_one_percent():
    for row in ROWS:
        model = Model(kappa=float(row["kappa"]), scale=int(row["data_scale"]))
        (filter,) = (f for f in FILTERS if f.name == row["filter"])
        runs = [(float(row["end"]), int(row["steps"]))]
        errors = LAB.errors(LAB.method(filter), model, [int(row["modes"])], runs)
        assert errors.values.item() == pytest.approx(float(row["error"]), rel=0.01), row


@pytest.mark.parametrize(
    ("name", "expected", "digits"),
    [
        ("example-large/range-of-u", [-0.4222, 3.4282, -0.8910, 12.7435], 4),
        ("example-large/blow-up", [0.368, 0.368], 3),
        ("example-large/late-blow-up", [0.740, 0.740], 3),
        ("full-error/its-mean-blows-up", [1.3925], 4),
        ("semiclassical-garding/complex-form", [3, 0.0905], 4),
    ],
)
def test_margins_match(name, expected, digits):
    claim, id = name.split("/")
    (check,) = (check for check in catalogue()[claim].checks if check.id == id)
    observed = [margin.observed for margin in check.run(LAB).margins]
    assert observed == pytest.approx(expected, abs=10.0**-digits)
