"""A pytest plugin for `tox -e mutants`: only test_NAME.py may kill a mutant of NAME.py.

So a fault must be caught beside the code that has it, and a mutant costs a fraction of a second.
"""

import pytest
from mutmut.state import state


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_teardown(item):
    # mutmut is about to credit this test with the functions that it called, named module.function.
    called = state()._stats
    for name in list(called):
        if item.path.stem != "test_" + name.split(".")[-2].strip("_"):
            called.remove(name)
