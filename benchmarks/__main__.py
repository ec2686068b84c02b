"""Measures the speed and the memory of qlw, and prints one Markdown table."""

import argparse
import os
import platform
from importlib.metadata import version
from multiprocessing import get_context
from pathlib import Path

from llvmlite.binding import get_host_cpu_name

from benchmarks.groups import GROUPS, measure
from benchmarks.table import HEADER


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument(
        "--only", nargs="+", choices=GROUPS, default=GROUPS, help="these groups of rows, not all"
    )
    parser.add_argument(
        "--figure",
        type=Path,
        default=Path("work-precision.png"),
        help="where `accuracy` draws its plot (default: %(default)s)",
    )
    arguments = parser.parse_args()

    libraries = ", ".join(
        f"{name} {version(name)}" for name in ("NumPy", "SciPy", "Numba", "rkstiff", "JAX")
    )
    machine = f"{os.cpu_count()} cores ({get_host_cpu_name()}), {platform.system()}"
    print(f"Measured on {machine}, Python {platform.python_version()}, {libraries}.\n")
    print(HEADER, flush=True)
    for group in arguments.only:
        # A process for each, because JAX fixes its number of threads once.
        process = get_context("spawn").Process(target=measure, args=(group, arguments.figure))
        process.start()
        process.join()
        if process.exitcode:
            raise SystemExit(process.exitcode)


if __name__ == "__main__":
    main()
