import pytest

from verification.running.comparison import compare


def main(data):
    return data.claim("energy-difference")["checks"][0]


def set_cell(data, column, value):
    main(data)["tables"][0]["rows"][1][column] = value


@pytest.mark.parametrize(
    "change",
    [
        lambda d: main(d).update(seconds=99, description="Other words.", notes=["A note."]),
        lambda d: main(d)["values"].update(order=2.019),
        lambda d: main(d)["margins"][0].update(observed=0.0309),
        lambda d: set_cell(d, 2, 0.259),
        lambda d: d["claims"].reverse(),
        lambda d: d["environment"].update(platform="another"),
    ],
)
def test_runs_agree_within_tolerance(made_up, data, change):
    change(data)
    assert compare(made_up, data.results()).differences == []


@pytest.mark.parametrize(
    ("change", "place"),
    [
        (lambda d: d.claim("time-error").update(verdict="proved"), "time-error/verdict"),
        (lambda d: d.claim("energy-difference").update(strength="proved"), "corrected form"),
        (lambda d: d["claims"].pop(), "undecided"),
        (lambda d: d.claim("energy-difference")["checks"].pop(), "energy-difference/printed"),
        (lambda d: main(d).update(outcome="fails"), "main/outcome"),
        (lambda d: main(d).update(evidence="exact"), "main/evidence"),
        (lambda d: main(d)["values"].update(order=2.021), "main/order"),
        (lambda d: main(d)["values"].update(order=None), "main/order"),
        (lambda d: main(d)["values"].update(cases=8), "main/cases"),
        (lambda d: main(d)["values"].update(finite=1), "main/finite"),
        (lambda d: main(d)["values"].pop("cases"), "main/cases"),
        (lambda d: main(d)["margins"][0].update(observed=0.0311), "margin growth"),
        (lambda d: main(d)["margins"][0].update(limit=0.2), "margin growth/limit"),
        (lambda d: main(d)["margins"].append(main(d)["margins"][0]), "margin growth (2)"),
        (lambda d: set_cell(d, 2, 0.261), "table ladder/row 2"),
        (lambda d: set_cell(d, 1, 17), "table ladder/row 2/N"),
        (lambda d: set_cell(d, 0, "a = u²"), "table ladder/row 2/case"),
        (lambda d: main(d)["tables"][0]["rows"].pop(), "table ladder"),
        (lambda d: d["wrong_integrators"].pop(), "wrong integrator kappa-off"),
        (lambda d: d["wrong_integrators"][0]["outcomes"].pop("full-error"), "splitting/full-error"),
        (
            lambda d: d["wrong_integrators"][1]["outcomes"].update({"time-error": "fails"}),
            "kappa-off/time-error",
        ),
    ],
)
def test_each_change_is_one_difference_in_either_order(made_up, data, change, place):
    change(data)
    for runs in (made_up, data.results()), (data.results(), made_up):
        (difference,) = compare(*runs).differences
        assert place in "/".join(difference.place)


def test_another_seed_and_effort_are_mentioned(made_up, data):
    data.update(seed=8, effort="thorough")
    assert compare(made_up, data.results()).circumstances == [
        "The seed differs: 7 and 8.",
        "The effort differs: quick and thorough.",
    ]
