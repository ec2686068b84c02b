"""The proof as boxes and arrows, for templates/graph.html."""

from collections.abc import Sequence
from dataclasses import dataclass

from reports.figures.layering import Layout, Stop, Uses, components, lay_out, without_shortcuts
from verification.results import ClaimResult, Results

__all__ = ["Graph", "proof_graphs"]

_BOX_WIDTH, _BOX_HEIGHT, _LANE, _ROW_GAP, _MARGIN = 122, 74, 8, 36, 3


@dataclass(frozen=True)
class Box:
    claim: ClaimResult
    x: int
    y: int
    width: int = _BOX_WIDTH
    height: int = _BOX_HEIGHT

    @property
    def label(self) -> str:
        return self.claim.label.replace(" and ", ", ")


@dataclass(frozen=True)
class Arrow:
    used: str
    user: str
    path: str


@dataclass(frozen=True)
class Graph:
    width: int
    height: int
    boxes: tuple[Box, ...]
    arrows: tuple[Arrow, ...]


def proof_graphs(results: Results, *, per_row: int, gap: int) -> list[Graph]:
    """A graph for each set of linked claims, the largest first. `gap` separates boxes in a row."""
    ran = {claim.id: claim for claim in results.paper}
    uses = {id: [used for used in claim.uses if used in ran] for id, claim in ran.items()}
    parts = sorted(components(without_shortcuts(uses)), key=len, reverse=True)
    return [_graph(part, ran, per_row, gap) for part in parts]


def _graph(uses: Uses, ran: dict[str, ClaimResult], per_row: int, gap: int) -> Graph:
    layout = lay_out(uses, per_row=per_row, node_width=_BOX_WIDTH + gap, line_width=_LANE)
    return Graph(
        width=round(layout.width),
        height=_top(1 + max(layout.row.values())) - _ROW_GAP + _MARGIN,
        boxes=tuple(
            Box(ran[id], round(layout.x[Stop(id, row)] - _BOX_WIDTH / 2), _top(row))
            for id, row in layout.row.items()
        ),
        arrows=tuple(arrow for user in uses for arrow in _arrows(user, uses[user], layout)),
    )


def _top(row: int) -> int:
    return _MARGIN + row * (_BOX_HEIGHT + _ROW_GAP)


def _arrows(user: str, uses: Sequence[str], layout: Layout) -> list[Arrow]:
    """The arrows to one claim, which end side by side on the lower edge of its box."""
    top_row, arrows = layout.row[user], []
    spacing = min(18, 0.8 * _BOX_WIDTH / max(len(uses), 1))
    for index, used in enumerate(sorted(uses, key=lambda id: layout.x[Stop(id, top_row + 1)])):
        rows = range(layout.row[used], top_row, -1)
        end = layout.x[Stop(user, top_row)] + spacing * (index - (len(uses) - 1) / 2)
        xs = [*(round(layout.x[Stop(used, row)]) for row in rows), round(end)]
        path = f"M{xs[0]} {_top(rows[0])}"
        for row, x, next_x in zip(rows, xs, xs[1:], strict=False):
            # The last curve leaves room for a straight arrowhead.
            y, next_y = _top(row), _top(row) - _ROW_GAP + (7 if row == rows[-1] else 0)
            middle = (y + next_y) // 2
            path += f"V{y}C{x} {middle} {next_x} {middle} {next_x} {next_y}"
        arrows.append(Arrow(used, user, f"{path}v-6"))
    return arrows
