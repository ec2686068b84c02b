import pytest

from reports.content.headline import headline

BOTH_HOLD = "Both theorems hold up under our checks."


@pytest.fixture
def sound(data):
    """A complete run in which all holds."""
    del data["claims"][-2:], data["wrong_integrators"][-1]
    return data


def test_a_sound_run_calls_measurement_by_its_name(sound):
    found = headline(sound.results())
    assert (found.scope, found.answer, found.tone, found.alerts) == (None, BOTH_HOLD, "good", ())
    assert "supported" in found.reasons[0] and "not proof" in found.reasons[0]
    assert "1 proved, 1 certified and 1 corrected (clarification)" in found.reasons[1]
    assert "The text needs a clarification in 1 place" in found.findings


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"verdict": "refuted"}, "Theorem 3.4 is refuted"),
        ({"verdict": "inconclusive"}, "Theorem 3.4 is inconclusive"),
        ({"verdict": "corrected"}, "Theorem 3.4 needs a correction"),
        ({"rests_on": {"verdict": "refuted", "claim": "x"}}, "rests on a claim that is refuted"),
        ({"rests_on": {"verdict": None, "claim": None, "not_run": ["x"]}}, "were not run"),
        ({"id": "another"}, "The other theorem was not checked"),
    ],
)
def test_a_theorem_is_no_stronger_than_its_verdict_and_foundation(sound, change, words):
    sound.claim("full-error").update(change)
    answer = headline(sound.results()).answer
    assert words in answer
    assert "Both" not in answer


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"not_run": ["x"]}, "checked 6 of 7"),
        ({"interrupted": True, "not_run": ["x"]}, "interrupted after 6 of 7"),
        ({"interrupted": True, "wrong_integrators": []}, "before the wrong integrators"),
        ({"interrupted": True}, "before Coq was done"),
    ],
)
def test_a_partial_run_says_so(sound, change, words):
    sound.update(change)
    found = headline(sound.results())
    assert "partial" in found.scope and words in found.scope
    assert found.tone == "warn"


def test_failures_elsewhere_are_not_hidden_behind_the_theorems(made_up):
    found = headline(made_up)
    assert found.tone == "bad" and "does not pass" in found.answer
    assert [alert.claim for alert in found.alerts] == ["hostile", "undecided", None]
    assert "kappa off" in found.alerts[-1].text


def test_the_report_speaks_of_the_paper_that_the_results_name(sound):
    sound["subject"] = {"title": "Another", "authors": "Others", "theorems": ["garding-positivity"]}
    assert headline(sound.results()).answer == "Lemma 4.8 holds up under our checks."
    sound["subject"]["theorems"] = []
    assert headline(sound.results()).answer.startswith("Of the paper's claims, we find 1 proved, ")


def test_a_correction_counts_only_if_the_run_confirms_it(sound):
    sound.claim("energy-difference").update(verdict="inconclusive")
    assert (
        headline(sound.results()).findings == "This run does not confirm the finding on Lemma 4.12."
    )
