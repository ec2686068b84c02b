"""Whether a grid fits, which is known before anything is allocated."""

import math
from contextlib import suppress
from pathlib import Path

from qlwcore.errors import InputError
from qlwcore.space.grid import Grid

_FITS_ANYWHERE = 2**28
# A checked run takes up to so many times the memory.
_FOR_A_CHECK = 3
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def bytes_needed(grid: Grid, runs: int = 1, is_checked: bool = False) -> int:
    """A bound on a run's memory: 30 arrays of the grid's size, and more in some cases.

    Those are a thin grid, a second run and a check.
    """
    # The long axis of a thin box has tables and spare rows, which weigh like a few more layers.
    padding = 4 * grid.size // min(grid.points)
    numbers = (10 + 13 * runs) * (grid.size + padding) + 2 * math.prod(grid.product_points)
    return 8 * numbers * (_FOR_A_CHECK if is_checked else 1)


def fits(grid: Grid, runs: int = 1, is_checked: bool = False) -> bool:
    needed = bytes_needed(grid, runs, is_checked)
    return needed <= _FITS_ANYWHERE or needed <= bytes_free()


def require_room(grid: Grid, runs: int, is_checked: bool = False) -> None:
    if fits(grid, runs, is_checked):
        return
    points = " × ".join(f"{count:,}" for count in grid.points)
    if not fits(grid, runs):
        needed, remedy = bytes_needed(grid, runs), "Use fewer modes."
    else:
        needed = bytes_needed(grid, runs, is_checked)
        remedy = "Use fewer modes, or leave the check out with --no-check (check=False)."
    raise InputError(
        f"A grid of {points} points needs about {needed / 2**30:,.1f} GiB of memory, "
        f"and {bytes_free() / 2**30:,.1f} GiB are free. {remedy}"
    )


def bytes_free() -> int:
    """The free memory, within the limits of the machine, of a container and of the process."""
    import psutil  # type: ignore[import-untyped, unused-ignore]

    process, limits = psutil.Process(), [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()) - process.memory_info().rss)
    with suppress(AttributeError):
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            limits.append(limit - process.memory_info().vms)
    return max(0, int(min(limits)))
