"""What people call the coordinates and the fields, in the header of a table or in an archive."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import Any

import numpy as np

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
    "timederivativeofu": "ut",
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


def direction(name: object, attributes: Mapping[str, Any]) -> str | None:
    """x, y or z, if a dimension's or a coordinate's name says so, or else its attribute `axis`."""
    return placed([str(name)], AXES, "")[0] or placed([str(attributes.get("axis"))], AXES, "")[0]


def only_counts(coordinate: Any) -> bool:
    """Whether it numbers the samples from 0 or 1, as the index of pandas does, or labels them."""
    values = np.asarray(coordinate)
    if values.dtype.kind not in "iu":
        return values.dtype.kind != "f"
    return any(np.array_equal(values, first + np.arange(values.size)) for first in (0, 1))


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
