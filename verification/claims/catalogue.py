"""All claims of our paper. Each has a module under verification/claims, which names it `claim`."""

import pkgutil
import re
from collections.abc import Iterable, Mapping
from functools import cache
from importlib import import_module

from qlwcore.errors import InputError, nearest_name
from verification import claims
from verification.claims import paper
from verification.framework.claim import Claim

_NO_CLAIMS = (__name__, paper.__name__)


@cache
def catalogue() -> dict[str, Claim]:
    """The claims by id, in the order of the paper."""
    modules = pkgutil.walk_packages(claims.__path__, f"{claims.__name__}.")
    names = [m.name for m in modules if not m.ispkg and "._" not in m.name]
    found: list[Claim] = [import_module(name).claim for name in names if name not in _NO_CLAIMS]
    by_id = {claim.id: claim for claim in sorted(found, key=_place)}
    if len(by_id) != len(found):
        raise ValueError("Two claims have the same id.")
    return by_id


def select(names: Iterable[str], among: Mapping[str, Claim] | None = None) -> list[Claim]:
    """The claims with these ids or names, in the order of the paper; all of them for no name."""
    everything = list((among or catalogue()).values())
    chosen = set()
    for name in names:
        matches = {c.id for c in everything if _plain(name) in map(_plain, _names(c))}
        if not matches:
            hint = nearest_name(name, [known for claim in everything for known in _names(claim)])
            listing = "" if among else " `qlw claims` lists them all."
            raise InputError(f"There is no claim {name!r}. {hint}{listing}")
        chosen |= matches
    return [claim for claim in everything if claim.id in chosen or not chosen]


def foundations(claim: Claim, among: Mapping[str, Claim] | None = None) -> list[str]:
    """The ids of the claims that `claim` uses, directly or not, in the order of the paper."""
    among = among or catalogue()
    found = {id for used in claim.uses for id in (used, *foundations(among[used], among))}
    return [id for id in among if id in found]


def _names(claim: Claim) -> tuple[str, ...]:
    return claim.id, claim.label, *claim.aliases


def _plain(name: str) -> str:
    return re.sub(r"[\s_~-]", "", name.lower())


def _place(claim: Claim) -> tuple[str, int, str]:
    number = re.fullmatch(r"(?!Section)\w+ \w\.(\d+)", claim.label)
    return claim.section, int(number[1]) if number else 0, claim.id
