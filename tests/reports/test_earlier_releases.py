"""What the releases wrote. These files are never renewed."""

import json

import pytest

from reports.content.headline import headline
from reports.content.phrases import beneath
from tests.places import DATA
from tests.reports.conftest import Data, unpack
from verification.results.storage import encode, read_results
from verification.running.comparison import compare
from verification.studies.assess.claims import assessable


def leaves(value, place=()):
    if not isinstance(value, dict | list):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*place, key)).items()}


def keys(content):
    return {tuple(key for key in at if isinstance(key, str)) for at in leaves(content)}


@pytest.mark.parametrize("release", ["110b4f6", "bd58444", "7d01290"])
def test_results_open_whole_and_agree_with_themselves(release, tmp_path):
    results = read_results(file := unpack(release, tmp_path))
    written_again = json.loads(encode(results))
    assert leaves(json.loads(file.read_bytes())).items() <= leaves(written_again).items()
    found = compare(results, results.model_validate(written_again))
    assert found.differences == [] and found.numbers > 1000


def test_a_finding_whose_kind_has_changed_since_is_a_difference(tmp_path):
    old = read_results(unpack("bd58444", tmp_path))
    data = Data(old.model_dump(mode="json"))
    data.claim("example-large")["correction"]["kind"] = "discrepancy"
    (difference,) = compare(old, data.results()).differences
    assert (difference.first, difference.second) == ("error", "discrepancy")


def test_the_weakest_claims_beneath_a_theorem_are_those_only_measured(tmp_path):
    claims = {claim.id: claim for claim in read_results(unpack("bd58444", tmp_path)).claims}
    assert beneath(claims["time-error"], claims) == (
        "The weakest of the claims beneath it are supported: Proposition A.1, the corrected "
        "Proposition A.2, Proposition A.3 and the corrected Proposition A.4. "
        "Its Coq proof relies on none of these verdicts."
    )


def test_corrections_get_no_kind_that_the_file_does_not_give(released_file):
    findings = headline(read_results(released_file)).findings
    assert findings.startswith("This run records 7 corrections without saying which are errors")


def test_results_compare_with_later_ones(released_file):
    old, data = read_results(released_file), json.loads(released_file.read_bytes())
    corrected = [claim for claim in data["claims"] if claim["correction"]]
    for claim in corrected:
        claim["correction"]["kind"] = "error"
    corrected[0]["verdict"] = "supported"
    (difference,) = compare(old, old.model_validate(data)).differences
    assert difference.place == (corrected[0]["id"], "verdict")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "releases"),
    [("travelling-wave.toml", ["110b4f6"]), ("converge.toml", ["bd58444", "7d01290"])],
)
def test_convergence_json_keeps_its_keys_and_their_meaning(qlw, tmp_path, name, releases):
    """Those releases were given the same problem, so one run serves them all."""
    assert qlw("converge", DATA / releases[0] / name, "--out", ".", "--jobs", 1).returncode == 0
    new = json.loads((tmp_path / "convergence.json").read_bytes())
    for release in releases:
        old = json.loads((DATA / release / "convergence.json").read_bytes())
        assert keys(old) <= keys(new)
        for key in ("format", "time_order", "A0", "delta", "assumptions_hold"):
            assert new[key] == pytest.approx(old[key], rel=0.01)


@pytest.mark.slow
def test_assessment_json_keeps_its_keys_and_their_meaning(printed_json, examples, monkeypatch):
    """The claims take most of the time, so one stands for them all."""
    stored, claims = DATA / "7d01290", {claim.id: claim for claim in assessable()}
    old = json.loads((stored / "assessment.json").read_bytes())
    assert old["claims"].keys() <= claims.keys()
    for part in ("claims", "checks"):
        old[part] = {"one-step-form": old[part]["one-step-form"]}
    monkeypatch.setattr(
        "verification.studies.assess.claims.assessable", lambda: [claims["one-step-form"]]
    )
    options = "--problem", stored / "converge.toml", "--order=2", "--jobs=1"
    new = printed_json("assess", examples / "leapfrog.py", *options)
    assert keys(old) <= keys(new)
    assert new["order"] == pytest.approx(old["order"], abs=0.01)
    for key in ("format", "meets_order", "uniform_in_K", "symmetric", "claims"):
        assert new[key] == old[key]
