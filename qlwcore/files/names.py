"""What people call the coordinates and the fields, in the header of a table or in an archive."""

import re
from collections.abc import Collection, Sequence

from qlwcore.errors import InputError

FIELDS = ("u", "ut")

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
    plain = [re.sub(r"[(\[].*|[_ ]", "", name.lower()) for name in written]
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


def listed(names: Sequence[str]) -> str:
    return f"{', '.join(names[:-1])} and {names[-1]}" if names[1:] else names[0]
