import pytest

from verification.evidence.certificate.parts import cover


@pytest.mark.parametrize(
    "parts",
    [
        [()],
        [((0, 1),)],
        [((2, 3),), ((0, 3),), ((2, 6),), ((3, 6),)],
        [((0, 2), (0, 1)), ((1, 2), (0, 2)), ((1, 2), (1, 2))],
    ],
)
def test_parts_that_leave_nothing_out(parts):
    assert cover(parts)


@pytest.mark.parametrize(
    "parts",
    [
        [],
        [((0, 2),)],
        [((0, 2),), ((2, 2),)],
        [((-1, 2),), ((1, 2),)],
        [((0, 2),), ((0, 4),), ((3, 4),)],
        [((1, 4),), ((0, 2),), ((3, 4),)],
        [((0, 2), (0, 1)), ((0, 1), (0, 2))],
        [((1, 2),), ((1, 2),)],
    ],
)
def test_parts_that_leave_a_gap(parts):
    assert not cover(parts)
