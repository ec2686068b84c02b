"""For tests of runs that break down, or are inaccurate."""

import pytest

from qlwcore import SolveError, solve


def failed(problem, match=None, **options):
    """The solution of a run that must raise."""
    with pytest.raises(SolveError, match=match) as raised:
        solve(problem, **options)
    return raised.value.solution


def however_it_ends(problem, **options):
    try:
        return solve(problem, **options)
    except SolveError as error:
        return error.solution
