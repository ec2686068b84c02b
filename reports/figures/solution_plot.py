"""A solution as a picture or an animation, and the file that it goes to."""

from pathlib import Path

from qlwcore import InputError, Solution
from qlwcore.files import disk
from reports.figures.solution_views import animation, picture
from reports.figures.style import export, style

__all__ = ["intervals", "require_free", "write_plot"]

_FORMATS = (".png", ".pdf", ".svg", ".gif")


def require_free(path: Path) -> None:
    """Raises InputError unless `write_plot` can make this file. Call it before computing."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"The name of a plot must end in {', '.join(_FORMATS)}, unlike {path}.")
    disk.require_new(path)


def intervals(path: Path, dimensions: int) -> int:
    """Into how many parts the saves should cut the run, for this plot."""
    if path.suffix.lower() == ".gif":
        return 100 if dimensions == 1 else 50
    return 200 if dimensions == 1 else 3


def write_plot(solution: Solution, path: Path) -> None:
    format = path.suffix.lower()[1:]
    with style():
        content = animation(solution) if format == "gif" else export(picture(solution), format)
    disk.require_new(path)
    disk.write_atomically(path, content)
