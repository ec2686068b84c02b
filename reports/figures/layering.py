"""A layered layout of an acyclic graph, after Sugiyama: rows, then their order, then positions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from graphlib import TopologicalSorter
from itertools import accumulate, combinations, pairwise
from statistics import fmean
from typing import NamedTuple

__all__ = ["Layout", "Stop", "Uses", "components", "lay_out", "without_shortcuts"]

Uses = Mapping[str, Sequence[str]]

_SWEEPS = 12


class Stop(NamedTuple):
    """A node in its own row, or the one line that leads up from it through a higher row."""

    node: str
    row: int


@dataclass(frozen=True)
class Layout:
    row: dict[str, int]
    x: dict[Stop, float]
    """Centres. The leftmost edge of all is at 0."""
    width: float


def without_shortcuts(uses: Uses) -> dict[str, list[str]]:
    """The transitive reduction: an edge goes if a longer path joins its ends."""
    below: dict[str, set[str]] = {}
    for node in TopologicalSorter(uses).static_order():
        below[node] = {further for used in uses[node] for further in (used, *below[used])}
    return {
        node: [used for used in direct if not any(used in below[other] for other in direct)]
        for node, direct in uses.items()
    }


def components(uses: Uses) -> list[Uses]:
    """The parts that no edge joins."""
    parts: list[set[str]] = []
    for node, used in uses.items():
        linked = {node, *used}
        joined = linked.union(*(part for part in parts if part & linked))
        parts = [*(part for part in parts if not part & linked), joined]
    return [{node: uses[node] for node in uses if node in part} for part in parts]


def lay_out(uses: Uses, *, per_row: int, node_width: float, line_width: float) -> Layout:
    """Places each node above those that it uses. The widths include the gap to a neighbour."""
    row = _rows(uses, per_row)
    links = {
        (Stop(user if upper == row[user] else used, upper), Stop(used, upper + 1)): None
        for user in uses
        for used in uses[user]
        for upper in range(row[user], row[used])
    }
    neighbours: dict[Stop, list[Stop]] = {Stop(node, row[node]): [] for node in uses}
    for upper, lower in links:
        neighbours.setdefault(upper, []).append(lower)
        neighbours.setdefault(lower, []).append(upper)
    rows = _ordered(neighbours)
    widths = {s: node_width if s.row == row[s.node] else line_width for s in neighbours}
    width = max((sum(widths[stop] for stop in stops) for stops in rows), default=0)
    x = dict.fromkeys(neighbours, width / 2)
    for _ in range(_SWEEPS):
        for stops in [*rows, *reversed(rows)]:
            wishes = [fmean(x[other] for other in neighbours[stop] or [stop]) for stop in stops]
            x.update(zip(stops, _spread(wishes, [widths[s] for s in stops], width), strict=True))
    return Layout(row, x, width)


def _rows(uses: Uses, per_row: int) -> dict[str, int]:
    """Fills the rows from the top, longest chains first, then lets nodes sink to shorten edges."""
    height: dict[str, int] = {}
    for node in TopologicalSorter(uses).static_order():
        height[node] = 1 + max((height[used] for used in uses[node]), default=0)
    users = {node: [user for user in uses if node in uses[user]] for node in uses}
    row: dict[str, int] = {}
    while waiting := [node for node in uses if node not in row]:
        ready = [node for node in waiting if all(user in row for user in users[node])]
        chosen = sorted(ready, key=lambda node: -height[node])[:per_row]
        row |= dict.fromkeys(chosen, max(row.values(), default=-1) + 1)
    for node in reversed(row):
        if uses[node] and not users[node]:
            lower = range(row[node] + 1, min(row[used] for used in uses[node]))
            free = [r for r in lower if list(row.values()).count(r) < per_row]
            row[node] = max(free, default=row[node])
    occupied = sorted(set(row.values()))
    return {node: occupied.index(row[node]) for node in uses}


def _ordered(neighbours: Mapping[Stop, list[Stop]]) -> list[list[Stop]]:
    """Sorts each row by its neighbours' mean place, and keeps the order with fewest crossings."""
    count = 1 + max((stop.row for stop in neighbours), default=-1)
    rows = [[stop for stop in neighbours if stop.row == r] for r in range(count)]
    place = {stop: (k + 0.5) / len(stops) for stops in rows for k, stop in enumerate(stops)}

    def crossings(left: Stop, right: Stop) -> int:
        pairs = ((a, b) for a in neighbours[left] for b in neighbours[right] if a.row == b.row)
        return sum(place[a] > place[b] for a, b in pairs)

    def mean_place(stop: Stop, side: int) -> float:
        return fmean(place[n] for n in [n for n in neighbours[stop] if n.row == side] or [stop])

    tried = []
    for sweep in range(_SWEEPS):
        step = 1 if sweep % 2 else -1
        for stops in rows[::step]:
            stops.sort(key=lambda stop: mean_place(stop, stop.row - step))
            place |= {stop: (k + 0.5) / len(stops) for k, stop in enumerate(stops)}
        for stops in rows * 2:
            for k, m in pairwise(range(len(stops))):
                a, b = stops[k], stops[m]
                if crossings(b, a) < crossings(a, b):
                    stops[k], stops[m], place[a], place[b] = b, a, place[b], place[a]
        total = sum(crossings(*pair) for stops in rows for pair in combinations(stops, 2))
        tried.append((total, [stops.copy() for stops in rows]))
    return min(tried)[1]


def _spread(wishes: list[float], widths: list[float], room: float) -> list[float]:
    """The centres nearest to `wishes` at which the items keep their order and fit the room."""
    packed = [end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    # The shifts from the packed places must not decrease: pool neighbours that would.
    pools: list[list[float]] = []
    for wish, centre in zip(wishes, packed, strict=True):
        pools.append([wish - centre])
        while len(pools) > 1 and fmean(pools[-2]) > fmean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    shifts = [min(max(fmean(pool), 0), room - sum(widths)) for pool in pools for _ in pool]
    return [centre + shift for centre, shift in zip(packed, shifts, strict=True)]
