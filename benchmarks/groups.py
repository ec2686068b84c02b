"""The groups of rows: a module and a function for each."""

import os
import sys
from importlib import import_module
from pathlib import Path

from threadpoolctl import threadpool_limits

GROUPS = {
    "step": ("step", "rows"),
    "saves": ("saves", "rows"),
    "accuracy": ("accuracy", "rows"),
    "tolerance": ("tolerance", "rows"),
    "fixed": ("fixed", "rows"),
    "long": ("long", "rows"),
    "growth": ("growth", "rows"),
    "boxes": ("boxes", "rows"),
    "box-growth": ("boxes", "growth_rows"),
    "two-cores": ("boxes", "two_core_rows"),
    "start-up": ("waiting", "start_up_rows"),
    "suite": ("waiting", "suite_rows"),
}
_ON_ALL_CORES = ("two-cores", "suite")


def measure(group: str, figure: Path) -> None:
    if sys.platform == "linux" and group not in _ON_ALL_CORES:
        # While JAX's thread runs on another core, the clock misses its latest milliseconds.
        os.sched_setaffinity(0, [max(os.sched_getaffinity(0))])
    module, function = GROUPS[group]
    rows = getattr(import_module(f"benchmarks.{module}"), function)
    with threadpool_limits(1):
        for row in rows():
            print(row, flush=True)
        if group == "accuracy":
            import_module("benchmarks.figure").draw(figure)
