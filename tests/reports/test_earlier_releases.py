"""What the releases wrote. These files are never renewed."""

import json

import pytest

from reports.content.headline import headline
from tests.places import DATA
from verification.comparison import compare
from verification.results.storage import encode, read_results


def leaves(value, place=()):
    if not isinstance(value, dict | list):
        return {place: value}
    items = value.items() if isinstance(value, dict) else enumerate(value)
    return {at: leaf for key, item in items for at, leaf in leaves(item, (*place, key)).items()}


def test_results_open_whole(released_file):
    written_again = json.loads(encode(read_results(released_file)))
    assert leaves(json.loads(released_file.read_bytes())).items() <= leaves(written_again).items()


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
@pytest.mark.parametrize("name", ["110b4f6/travelling-wave.toml", "bd58444/converge.toml"])
def test_convergence_json_keeps_its_keys_and_their_meaning(qlw, tmp_path, name):
    assert qlw("converge", DATA / name, "--out", ".", "--jobs", 1).returncode == 0
    folders = ((DATA / name).parent, tmp_path)
    old, new = (json.loads((at / "convergence.json").read_bytes()) for at in folders)

    def keys(content):
        return {tuple(key for key in at if isinstance(key, str)) for at in leaves(content)}

    assert keys(old) <= keys(new)
    for key in ("format", "time_order", "A0", "delta", "assumptions_hold"):
        assert new[key] == pytest.approx(old[key], rel=0.01)
