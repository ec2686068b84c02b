"""A solution as a picture: u over space and time, beside its spectrum."""

import os
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from qlwcore import InputError, Solution, spectral
from reports.content.numbers import short
from reports.figures.style import export, log_scale, shades, style

__all__ = ["require_free", "write_plot"]

_FORMATS = (".png", ".pdf", ".svg")
_MOST_TIMES, _PIXELS_IN_X, _SPECTRA = 400, 512, 4


def require_free(path: Path) -> None:
    """Raises InputError unless `write_plot` can make this file. Call it before computing."""
    if path.suffix.lower() not in _FORMATS:
        raise InputError(f"The name of a plot must end in {', '.join(_FORMATS)}, unlike {path}.")
    if os.path.lexists(path):
        raise InputError(f"{path} exists, and is left as it is. Choose another name, or delete it.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}. Create it, or choose another name.")


def write_plot(solution: Solution, path: Path) -> None:
    with style():
        figure = Figure(figsize=(9, 3.8), layout="constrained")
        left, right = figure.subplots(1, 2, width_ratios=(5, 4))
        _space_time(figure, left, solution)
        _spectra(right, solution)
        picture = export(figure, path.suffix.lower()[1:])
    with path.open("xb") as file:
        file.write(picture)


def _space_time(figure: Figure, axes: Axes, solution: Solution) -> None:
    rows, length = _spread(solution, _MOST_TIMES), solution.problem.equation.length
    stride = 2 * solution.problem.modes // _PIXELS_IN_X + 1
    u = np.array(
        [spectral.values(solution.u_hat[k], stride * _PIXELS_IN_X)[::stride] for k in rows]
    )
    times = solution.times[rows]
    edges = [0, *(times[1:] + times[:-1]) / 2, times[-1] or solution.problem.step_size]
    # The last moments of a blow-up would leave one colour for all the rest.
    top = np.quantile(np.abs(u).max(axis=1), 0.9 if solution.breakdown else 1) or 1
    x = np.linspace(0, length, _PIXELS_IN_X + 1) - length / _PIXELS_IN_X / 2
    mesh = axes.pcolormesh(x, edges, u, cmap="RdBu_r", vmin=-top, vmax=top, rasterized=True)
    figure.colorbar(mesh, extend="both" if solution.breakdown else "neither")
    stop = solution.breakdown
    ending = f", stopped at t = {short(stop.time)} ({stop.outcome})" if stop else ""
    axes.set(title=f"u(x, t){ending}", xlabel="x", ylabel="t")
    axes.grid(False)


def _spectra(axes: Axes, solution: Solution) -> None:
    rows = _spread(solution, _SPECTRA)
    sizes = np.abs(solution.u_hat[rows])
    floor = 1e-18 * (sizes.max() or 1)
    for row, size, colour in zip(rows, sizes, shades(len(rows)), strict=True):
        axes.plot(np.maximum(size, floor), color=colour, label=f"t = {short(solution.times[row])}")
    log_scale(axes.yaxis)
    axes.set(title="Size of the Fourier coefficients of u", xlabel="mode j")
    axes.legend()


def _spread(solution: Solution, most: int) -> list[int]:
    """Evenly spread rows, with the first and the last."""
    return sorted({round(k) for k in np.linspace(0, len(solution.times) - 1, most)})
