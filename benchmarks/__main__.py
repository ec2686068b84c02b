"""Measures qlw against its speed targets and prints one Markdown table."""

import argparse
import os
import platform
from importlib.metadata import version
from pathlib import Path

from llvmlite.binding import get_host_cpu_name
from threadpoolctl import threadpool_limits

from benchmarks import accuracy, figure, growth, step, waiting
from benchmarks.table import HEADER

GROUPS = {
    "step": step.rows,
    "accuracy": accuracy.rows,
    "growth": growth.rows,
    "start-up": waiting.start_up_rows,
    "suite": waiting.suite_rows,
}


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=GROUPS, default=GROUPS, help="these groups of rows, not all"
    )
    parser.add_argument(
        "--figure",
        type=Path,
        default=Path(__file__).parents[1] / "docs" / "images" / "work-precision.png",
        help="where `accuracy` draws its plot (default: the one in the docs)",
    )
    arguments = parser.parse_args()

    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba", "rkstiff")
    )
    machine = f"{os.cpu_count()} cores ({get_host_cpu_name()}), {platform.system()}"
    print(f"Measured on {machine}, Python {platform.python_version()}, {libraries}.\n")
    print(HEADER, flush=True)
    with threadpool_limits(1):
        for group in arguments.only:
            for row in GROUPS[group]():
                print(row, flush=True)
        if "accuracy" in arguments.only:
            figure.draw(arguments.figure)


if __name__ == "__main__":
    main()
