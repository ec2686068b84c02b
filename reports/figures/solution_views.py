"""What is drawn of a solution: u over space and time, snapshots or slices, and its spectrum."""

import io
from collections.abc import Callable
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.image import AxesImage
from PIL import Image

from qlwcore import Solution
from qlwcore.space.spectral import Reals
from reports.content.numbers import short
from reports.figures.style import COLOURS, log_scale, shades

__all__ = ["animation", "picture"]

# For one, two and three dimensions.
_PIXELS, _FRAMES, _SNAPSHOTS = (512, 320, 96), (101, 51, 51), (5, 4, 4)
_MOST_TIMES, _MILLISECONDS = 400, 5000


class _Plane(NamedTuple):
    """Two directions, and the index that cuts them out of u."""

    directions: tuple[int, ...]
    cut: tuple[Any, ...]
    place: str


def picture(solution: Solution) -> Figure:
    if solution.grid.dimensions == 1:
        figure = Figure(figsize=(9, 4.4), layout="constrained")
        cells = figure.add_gridspec(2, 2)
        _space_time(figure, figure.add_subplot(cells[:, 0]), solution)
        _profiles(figure.add_subplot(cells[0, 1]), solution)
        _spectra(figure.add_subplot(cells[1, 1]), solution)
        return figure
    rows, planes = _snapshots(solution), _planes(solution)
    aspects = [_aspect(solution, plane) for plane in planes]
    # Rows of slices need room to spare, or the layout lets labels and titles collide.
    height = 2.3 * sum(aspects) + 3 if planes[1:] else 2.1 * min(aspects[0], 1.4) + 0.95
    figure = Figure(figsize=(10, height + 2), layout="constrained")
    above, below = figure.subfigures(2, 1, squeeze=False, height_ratios=(height, 2)).flat
    panels = above.subplots(
        len(planes), len(rows), squeeze=False, sharey="row", height_ratios=aspects
    )
    # A wave that spreads would fade from a scale shared by all times.
    for column, row in zip(panels.T, rows, strict=True):
        u = _values(solution, row)
        colours = _colours(*_range(u))
        for axes, plane in zip(column, planes, strict=True):
            image = _snapshot(axes, solution, plane, u[plane.cut], colours)
            axes.set_title(f"t = {solution.times[row]:.4g}{plane.place}")
            axes.set_ylabel(axes.get_ylabel() if row == rows[0] else "")
        bar = above.colorbar(image, ax=list(column), location="bottom", shrink=0.8, aspect=16)
        bar.ax.locator_params(nbins=4)
    above.suptitle(f"u({', '.join(solution.grid.names)}){_ending(solution)}", x=0.01, ha="left")
    for direction, axes in enumerate(below.subplots(1, solution.grid.dimensions, sharey=True)):
        _spectra(axes, solution, direction)
    return figure


def animation(solution: Solution) -> bytes:
    """A GIF of u, on one scale throughout."""
    rows = _spread(solution, _FRAMES[solution.grid.dimensions - 1])
    make = _moving_curve if solution.grid.dimensions == 1 else _moving_planes
    figure, show = make(solution, rows)
    canvas, frames = FigureCanvasAgg(figure), []
    title = figure.suptitle("u", x=0.02, ha="left")
    for number, row in enumerate(rows):
        show(number)
        ending = _ending(solution) if row == rows[-1] else ""
        title.set_text(f"u at t = {solution.times[row]:#.4g}{ending}")
        canvas.draw()  # type: ignore[no-untyped-call]
        # The layout of the first frame stays, so that nothing jitters.
        figure.set_layout_engine("none")
        frames.append(Image.fromarray(np.array(canvas.buffer_rgba())).convert("RGB"))  # type: ignore[no-untyped-call]
    palette = frames[len(frames) // 2].quantize(255, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    pause = min(max(_MILLISECONDS // len(rows), 50), 500)
    buffer = io.BytesIO()
    durations = [pause] * len(rest) + [1000]
    first.save(buffer, "GIF", save_all=True, append_images=rest, duration=durations, loop=0)
    return buffer.getvalue()


def _moving_curve(solution: Solution, rows: list[int]) -> tuple[Figure, Callable[[int], Any]]:
    figure = Figure(figsize=(6.4, 3.2), dpi=100, layout="constrained")
    axes, u = figure.subplots(), [_values(solution, row) for row in rows]
    low, high = _range_over_time(solution, u)
    margin = (high - low) / 20 or abs(high) / 20 or 1
    x = _axis(solution, 0, len(u[0]))
    axes.plot(x, u[0], color="#bbbbbb", linewidth=0.8)
    (curve,) = axes.plot(x, u[0], color=COLOURS[0], linewidth=1.8)
    axes.set(xlabel="x", xlim=(x[0], 2 * x[-1] - x[-2]), ylim=(low - margin, high + margin))
    return figure, lambda number: curve.set_ydata(u[number])


def _moving_planes(solution: Solution, rows: list[int]) -> tuple[Figure, Callable[[int], Any]]:
    planes = _planes(solution)
    cuts = [[u[plane.cut].copy() for plane in planes] for u in (_values(solution, k) for k in rows)]
    wide = 4.2 if len(planes) == 1 else 2.8
    aspect = max(_aspect(solution, plane) for plane in planes)
    wide *= 1.5 if aspect < 0.6 and len(planes) == 1 else 1 / max(aspect, 1) ** 0.5
    size = (len(planes) * wide + 1.2, wide * aspect + 0.7)
    figure = Figure(figsize=size, dpi=100, layout="constrained")
    panels = figure.subplots(1, len(planes), squeeze=False)[0]
    # The first moments of a pulse would leave little colour for the wave that it sends out.
    flat = [np.concatenate([each.ravel() for each in frame]) for frame in cuts]
    colours = _colours(*_range_over_time(solution, flat, share=0.75))
    images = [
        _snapshot(axes, solution, plane, u, colours)
        for axes, plane, u in zip(panels, planes, cuts[0], strict=True)
    ]
    for axes, plane in zip(panels, planes, strict=True):
        axes.set_title(plane.place.removeprefix(", "))
    figure.colorbar(images[0], ax=list(panels), extend="both", shrink=0.9)

    def show(number: int) -> None:
        for image, u in zip(images, cuts[number], strict=True):
            image.set_data(u.T)

    return figure, show


def _space_time(figure: Figure, axes: Axes, solution: Solution) -> None:
    rows = _spread(solution, _MOST_TIMES)
    u, times = [_values(solution, row) for row in rows], solution.times[rows]
    last = times[-1] if len(times) > 1 else times[0] + solution.problem.step_size
    edges = [times[0], *(times[1:] + times[:-1]) / 2, last]
    x = _axis(solution, 0, len(u[0]))
    x = np.append(x, 2 * x[-1] - x[-2]) - (x[1] - x[0]) / 2
    colours = _colours(*_range_over_time(solution, u))
    mesh = axes.pcolormesh(x, edges, u, rasterized=True, **colours)
    figure.colorbar(mesh, extend="both" if solution.breakdown else "neither")
    axes.set(title=f"u(x, t){_ending(solution)}", xlabel="x", ylabel="t")
    axes.locator_params(nbins=5)
    axes.grid(False)


def _profiles(axes: Axes, solution: Solution) -> None:
    rows = _snapshots(solution)
    for row, colour in zip(rows, shades(len(rows)), strict=True):
        u = _values(solution, row)
        axes.plot(_axis(solution, 0, len(u)), u, color=colour)
    axes.set(title="u at the times below" if rows[1:] else "u", xlabel="x", xmargin=0)
    axes.locator_params(nbins=5)


def _snapshot(
    axes: Axes, solution: Solution, plane: _Plane, u: Reals, colours: dict[str, Any]
) -> AxesImage:
    extent: Any = []
    for direction, points in zip(plane.directions, u.shape, strict=True):
        x = _axis(solution, direction, points)
        extent += [x[0] - (x[1] - x[0]) / 2, x[-1] + (x[1] - x[0]) / 2]
    image = axes.imshow(u.T, origin="lower", extent=extent, interpolation="bilinear", **colours)
    across, up = (solution.grid.names[direction] for direction in plane.directions)
    axes.set(xlabel=across, ylabel=up, aspect="auto", box_aspect=_aspect(solution, plane))
    axes.locator_params(nbins=4)
    axes.grid(False)
    return image


def _spectra(axes: Axes, solution: Solution, direction: int = 0) -> None:
    """Draws the spectra; in a box, the largest coefficient for each mode of one direction."""
    rows, grid = _snapshots(solution), solution.grid
    sizes = np.zeros((len(rows), grid.modes[direction] + 1))
    for size, row in zip(sizes, rows, strict=True):
        along = np.moveaxis(np.abs(solution.state_at(row).u_hat), direction, 0)
        np.maximum.at(
            size, abs(grid.indices[direction].ravel()), along.reshape(len(along), -1).max(1)
        )
    floor = 1e-18 * (sizes.max() or 1)
    for row, size, colour in zip(rows, sizes, shades(len(rows)), strict=True):
        axes.plot(np.maximum(size, floor), color=colour, label=f"t = {solution.times[row]:.4g}")
    log_scale(axes.yaxis)
    axes.set_xlabel("mode j" if grid.dimensions == 1 else f"mode in {grid.names[direction]}")
    axes.locator_params(axis="x", integer=True, nbins=6)
    if direction == 0:
        axes.set_title("Size of the Fourier coefficients of u")
    if direction == grid.dimensions - 1:
        axes.legend(loc="upper left", bbox_to_anchor=(1, 1))


def _planes(solution: Solution) -> list[_Plane]:
    """The planes to draw.

    In three dimensions they meet where |u| is largest at first, or at last.
    """
    if solution.grid.dimensions == 2:
        return [_Plane((0, 1), (...,), "")]
    u = _values(solution, 0)
    size = np.abs(u if np.ptp(u) else _values(solution, -1))
    peak, planes = np.unravel_index(size.argmax(), size.shape), []
    for directions, normal in zip(combinations(range(3), 2), (2, 1, 0), strict=True):
        level = _axis(solution, normal, size.shape[normal])[peak[normal]]
        level = round(level / solution.grid.lengths[normal], 12) * solution.grid.lengths[normal]
        cut = tuple(peak[normal] if each == normal else slice(None) for each in range(3))
        planes.append(_Plane(directions, cut, f", {solution.grid.names[normal]} = {level + 0:.3g}"))
    return planes


def _aspect(solution: Solution, plane: _Plane) -> float:
    """True to scale, unless that leaves a mere strip."""
    across, up = (solution.grid.lengths[direction] for direction in plane.directions)
    return min(max(up / across, 1 / 3), 2)


def _values(solution: Solution, row: int) -> Reals:
    """u on a number of points that suits the eye."""
    grid = solution.grid
    pixels = _PIXELS[grid.dimensions - 1]
    strides = [2 * modes // pixels + 1 for modes in grid.modes]
    u = grid.on_axes(solution.state_at(row).u_hat, tuple(pixels * each for each in strides))
    return u[tuple(slice(None, None, each) for each in strides)].copy()


def _axis(solution: Solution, direction: int, points: int) -> Reals:
    origin, length = solution.grid.origins[direction], solution.grid.lengths[direction]
    return np.linspace(origin, origin + length, points, endpoint=False)


def _range(u: Reals) -> tuple[float, float]:
    return float(u.min()), float(u.max())


def _range_over_time(solution: Solution, u: list[Reals], share: float = 1) -> tuple[float, float]:
    # The last moments of a blow-up would leave one colour for all the rest.
    share = min(share, 0.9 if solution.breakdown else 1)
    lows, highs = zip(*map(_range, u), strict=True)
    return float(np.quantile(lows, 1 - share)), float(np.quantile(highs, share))


def _colours(low: float, high: float) -> dict[str, Any]:
    """White stands for 0, unless u keeps well away from it."""
    top = max(abs(low), abs(high))
    if top / 2 > high - low > 1e-12 * top:
        return {"cmap": "viridis", "vmin": low, "vmax": high}
    return {"cmap": "RdBu_r", "vmin": -(top or 1), "vmax": top or 1}


def _ending(solution: Solution) -> str:
    stop = solution.breakdown
    return f", stopped at t = {short(stop.time)} ({stop.outcome})" if stop else ""


def _snapshots(solution: Solution) -> list[int]:
    return _spread(solution, _SNAPSHOTS[solution.grid.dimensions - 1])


def _spread(solution: Solution, most: int) -> list[int]:
    """Evenly spread rows, with the first and the last."""
    return sorted({round(k) for k in np.linspace(0, len(solution.times) - 1, most)})
