import json

import numpy as np

from verification.evidence.certificate.records import as_pairs, from_pairs


def test_complex_numbers_pass_through_json_unchanged():
    numbers = np.array([[0.1 + 5e-324j, 1e308], [-1j / 3, 2]])
    assert as_pairs(numbers)[1] == [[0, -1 / 3], [2, 0]]
    assert np.array_equal(from_pairs(json.loads(json.dumps(as_pairs(numbers)))), numbers)
    assert from_pairs([[1, 2]]).tolist() == [1 + 2j]
