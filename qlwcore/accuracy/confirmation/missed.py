"""What a formula for the initial data holds between the points at which it was read.

Enclosures lead to the places where something may hide. There the formula is compared with the
Fourier series that was taken for it, so a height that is reported is a true error.
"""

from typing import Any, NamedTuple

import numpy as np

from qlwcore.accuracy.confirmation.box import Box, values_at
from qlwcore.accuracy.confirmation.cells import Cells, functions_in, suspect_cells
from qlwcore.formula import Formula
from qlwcore.model.equation import Equation
from qlwcore.model.initial import Field
from qlwcore.model.initial.functions import SpaceFunction
from qlwcore.model.terms import Term
from qlwcore.space.grid import Grid
from qlwcore.space.spectral import Coefficients, Reals

# Below this share of the field's size, a mismatch may be the round-off of the series.
_NEGLIGIBLE = 1e-12
_SAMPLES_IN_A_CELL = 16
# The series is summed at so many places that it takes about this many terms, within these bounds.
_TERMS, _PLACES = 2**21, (6, 128)


class Missed(NamedTuple):
    """The formula of the field `name` differs from its series by `height`, at `place`.

    `widths` has the feature's extent, at most, in each direction along which it varies.
    """

    name: str
    height: float
    place: str
    widths: dict[str, float]


def missed(field: Field, equation: Equation, v_hat: Coefficients) -> Missed | None:
    """The worst mismatch that is found between a formula in x, y, z and its coefficients."""
    formula = field.within(equation) if isinstance(field, SpaceFunction) else None
    if not isinstance(formula, Formula) or not (functions := functions_in(formula).arguments):
        return None
    grid, least = equation.grid(1).holding(v_hat), _NEGLIGIBLE * np.abs(v_hat).sum()
    box = _box(formula, grid)
    term = Term(field.name, formula, equation.kappa, box.names)
    with np.errstate(all="ignore"):
        if not (levels := _levels(term, box, np.arange(len(functions)), least)):
            return None
        # A pulse stands out most in the cells of its own width, and a kink in the widest ones.
        count = int(np.clip(_TERMS // v_hat.size, *_PLACES)) // 2
        found = (
            _standing_out(term, box, *_places(each, least), count) for each in (levels, levels[:1])
        )
        places, owner = map(np.concatenate, zip(*found, strict=True))
        at: dict[str, Any] = dict(
            (*zip(grid.names, grid.origins, strict=True), *zip(box.names, places.T, strict=True))
        )
        gaps = np.abs(values_at(term, box, places) - grid.at(v_hat, *at.values()))
    worst = np.nan_to_num(gaps, posinf=0).argmax()
    if not least < (height := float(gaps[worst])) < np.inf:
        return None
    sizes = [cells.size for cells in levels if any(cells.hidden > height / 2)] or [levels[0].size]
    sides = zip(box.names, sizes[-1].tolist(), strict=True)
    widths = {name: side for name, side in sides if name in functions[owner[worst]].variables}
    place = ", ".join(f"{name} = {at[name][worst]:.5g}" for name in widths)
    return Missed(field.name, height, place, widths)


def _box(formula: Formula, grid: Grid) -> Box:
    """The directions that the formula uses. It `moves` by the spacing at which it was read."""
    used = [d for d, name in enumerate(grid.names) if formula.uses(name)]
    low, span = np.take(grid.origins, used), np.take(grid.lengths, used)
    names, spacing = tuple(grid.names[d] for d in used), span / np.take(grid.points, used)
    return Box(names, low, low + span, np.diag(spacing), (("length", grid.lengths[0]),))


def _levels(term: Term, box: Box, functions: Any, least: float) -> list[Cells]:
    """The suspect cells from the spacing down; none if that hides no more than `least`."""
    spacing = box.moves.diagonal()
    *_, first = suspect_cells(term, box, functions, spacing)
    if not any(first.hidden > least):
        return []
    # A pulse may be narrower than the spacing by any factor.
    deeper = suspect_cells(term, box, functions, 0 * spacing)
    return [first, *(cells for cells in deeper if all(cells.size < spacing))]


def _places(levels: list[Cells], least: float) -> tuple[Reals, Any]:
    """Random points in the cells that may hide more than `least`, and the owners of those."""
    low, high, owner = (
        np.concatenate([getattr(cells, part)[cells.hidden > least] for cells in levels])
        for part in ("low", "high", "owner")
    )
    shares = np.random.default_rng(0).random((_SAMPLES_IN_A_CELL, *low.shape))
    places = low + (high - low) * shares
    return places.reshape(-1, low.shape[1]), np.tile(owner, _SAMPLES_IN_A_CELL)


def _standing_out(term: Term, box: Box, places: Reals, owner: Any, count: int) -> tuple[Reals, Any]:
    """The `count` places, with their owners, where the term differs most from one spacing away."""
    around = values_at(term, box, places + np.vstack([box.moves, -box.moves])[:, None])
    bumps = np.abs(values_at(term, box, places) - around.mean(axis=0))
    chosen = np.argsort(-np.nan_to_num(bumps, posinf=0))[:count]
    return places[chosen], owner[chosen]
