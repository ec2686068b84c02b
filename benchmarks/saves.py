"""What saving costs, in memory and to a file."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.model import SMALL
from benchmarks.table import Row, duration
from benchmarks.timing import least_times
from qlwcore import InitialData, Problem, solve

STEPS, BETWEEN = 5000, 100


def rows() -> Iterator[Row]:
    data = InitialData(u_hat=SMALL.start.u_hat, ut_hat=SMALL.start.ut_hat)
    plain = Problem(SMALL.equation, data, modes=SMALL.modes, end=STEPS / 1000, steps=STEPS)
    saving = replace(plain, save_every=BETWEEN / 1000)
    with TemporaryDirectory() as folder:
        path = Path(folder) / "run.nc"

        def to_a_file() -> None:
            solve(saving, out=path, check=False)
            path.unlink()

        unchecked = partial(solve, check=False)
        tasks = {"plain": partial(unchecked, plain), "in memory": partial(unchecked, saving)}
        least = least_times(tasks | {"to a file": to_a_file}, 15)
    for where in ("in memory", "to a file"):
        yield Row(
            f"Saving every {BETWEEN} steps {where} against not saving, K = {SMALL.modes}",
            least[where] / least["plain"],
            "×",
            f"{duration(least[where])} against {duration(least['plain'])} for {STEPS} steps",
        )
