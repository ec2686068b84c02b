"""What people call the coordinates and the fields, in the header of a table or in an archive."""

import re
from collections.abc import Collection, Sequence
from typing import Any

from qlwcore.errors import InputError
from qlwcore.space.grid import AXES

FIELDS = ("u", "ut")

# Brackets and spacing. R has a dot for each sign: x..m. for "x (m)", and u.t for "u t".
_DECORATION = r"[(\[].*|\.(\..*|\w+\.$|x\..*\.$)|\b\.\b|[_ ]"
_SYNONYMS = {
    **dict.fromkeys(("position", "pos", "xs", "xx", "xgrid"), "x"),
    **dict.fromkeys(("ys", "yy", "ygrid"), "y"),
    **dict.fromkeys(("zs", "zz", "zgrid"), "z"),
    **dict.fromkeys(("u", "displacement", "disp"), "u"),
    **dict.fromkeys(("ut", "u0t", "v", "velocity", "vel", "udot", "u0dot", "dotu", "u̇"), "ut"),
    **dict.fromkeys(("dudt", "du/dt", "du0/dt", "dtu", "∂u/∂t", "∂tu"), "ut"),
}


def placed(written: Sequence[str], wanted: Collection[str], source: str) -> list[str | None]:
    """The coordinate or field that each name stands for, if any.

    The names x, u and ut always count. Others, such as v0, count if no column has the proper name
    and the problem still wants it.
    """
    plain = [re.sub(_DECORATION, "", name.lower()) for name in written]
    meant: list[str | None] = []
    for name in plain:
        if name in (*wanted, *FIELDS):
            meant.append(name)
        else:
            synonym = _SYNONYMS.get(re.sub(r"^init(ial)?|(init(ial)?|[0₀])$", "", name))
            meant.append(synonym if synonym in wanted and synonym not in plain else None)
    for name in filter(None, meant):
        if meant.count(name) > 1:
            both = [w for w, m in zip(written, meant, strict=True) if m == name][:2]
            raise InputError(f"{source}: {name} is named twice, as {both[0]!r} and {both[1]!r}.")
    return meant


def axes_by_name(dims: Sequence[Any], variables: Any) -> dict[Any, Any]:
    """xarray's names for x, y and z, in that order, each with the dimension that it runs along."""
    along = {dim: dim for dim in dims} | {n: v.dims[0] for n, v in variables.items() if v.ndim == 1}
    found = {placed([str(name)], AXES, "")[0]: name for name in along}
    return {found[axis]: along[found[axis]] for axis in AXES if axis in found}


def in_order(name: str, array: Any, axes: str | None) -> Any:
    """With the axes (x, y, z), from an array that has them in the order `axes`."""
    if axes and len(axes) != array.ndim:
        raise InputError(f'axes = "{axes}" does not fit {name}, which has the shape {array.shape}.')
    return array.transpose(sorted(range(array.ndim), key=axes.__getitem__)) if axes else array


def order_of_axes(given: str | Sequence[str] | None) -> str | None:
    """As "zyx", from "Z, Y, X" or ("z", "y", "x") too."""
    order = given if given is None else "".join(re.findall(r"\w", str(given).lower()))
    if order is not None and not (order and sorted(order) == list(AXES[: len(order)])):
        raise InputError(f'axes must name each direction once, as "yx" or "zyx" do, not {given!r}.')
    return order


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
