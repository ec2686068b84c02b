"""Every import that the manual of a release has shown keeps working."""

import importlib

import pytest

DOCUMENTED = {
    "verification.claim": "EXACT ENCLOSED Claim Correction",
    "verification.evidence.algebra": "follows",
    "verification.evidence.observation": "Observation",
    "verification.evidence.properties": "for_all",
    "verification.evidence.roundoff": "fft_roundoff",
    "verification.filters": "check_filter least_c",
    "verification.instruments.algebra": "follows",
    "verification.instruments.properties": "for_all",
    "verification.instruments.roundoff": "fft_roundoff",
    "verification.instruments.strategies": "Setting Shape settings shape_pairs",
    "verification.lab": "Lab",
    "verification.observation": "Observation Approx Plot at_most at_least decide undecided table",
    "verification.results": "Results",
}


@pytest.mark.parametrize(("module", "names"), DOCUMENTED.items())
def test_a_documented_import(module, names):
    assert set(names.split()) <= set(dir(importlib.import_module(module)))
