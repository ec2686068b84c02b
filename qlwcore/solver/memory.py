"""Whether a grid fits, which is known before anything is allocated."""

import math
from contextlib import suppress
from pathlib import Path

from qlwcore.errors import InputError
from qlwcore.space.grid import Grid

_FITS_ANYWHERE = 2**28
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def bytes_needed(grid: Grid, runs: int = 1) -> int:
    """At most: 30 arrays of the grid's size, and more for thin grids and for a second run."""
    # The long axis of a thin box has tables and spare rows, which weigh like a few more layers.
    padding = 4 * grid.size // min(grid.points)
    return 8 * ((10 + 13 * runs) * (grid.size + padding) + 2 * math.prod(grid.product_points))


def fits(grid: Grid, runs: int = 1) -> bool:
    return bytes_needed(grid, runs) <= _FITS_ANYWHERE or bytes_needed(grid, runs) <= bytes_free()


def require_room(grid: Grid, runs: int) -> None:
    if not fits(grid, runs):
        points = " × ".join(f"{count:,}" for count in grid.points)
        raise InputError(
            f"A grid of {points} points needs about {bytes_needed(grid, runs) / 2**30:,.1f} GiB "
            f"of memory, and {bytes_free() / 2**30:,.1f} GiB are free. Use fewer modes."
        )


def bytes_free() -> int:
    """Within the limits of the machine, of a container and of the process."""
    import psutil  # type: ignore[import-untyped, unused-ignore]

    process, limits = psutil.Process(), [psutil.virtual_memory().available]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()) - process.memory_info().rss)
    with suppress(AttributeError):
        if (limit := process.rlimit(psutil.RLIMIT_AS)[0]) != psutil.RLIM_INFINITY:
            limits.append(limit - process.memory_info().vms)
    return max(0, int(min(limits)))
