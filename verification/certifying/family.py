"""Cuts the ranges of a family into parts that are narrow enough for a proof each."""

import math
from collections import deque
from itertools import product

from qlwcore import State
from verification.certifying.planner import Progress
from verification.certifying.search import Search
from verification.evidence.certificate import Checker, Unproved
from verification.evidence.certificate.parts import Part

MOST_PARTS = 64


def whole(checker: Checker) -> Part:
    return ((0, 1),) * len(checker.problem.ranges)


def prove(checker: Checker, run: State | None, progress: Progress) -> str | None:
    """Hands the checker proofs for all of its problem. Returns why one stops early, if one does."""
    pending, count = deque([whole(checker)]), 1
    obstacles: list[tuple[float, str]] = []
    while pending:
        part = pending.popleft()
        share = (count - len(pending) - 1, count)
        report = progress if count == 1 else _as_one_stage(progress, *share)
        try:
            search = Search(checker, part, report)
        except Unproved as failure:
            return str(failure)
        plan = search.plan(run=run)
        room = MOST_PARTS - count + 1
        widths = plan.widths if plan else []
        # Only the whole is cut by its forecast. A part is halved if its proof stops.
        cuts = _cuts(widths, room) if count == 1 else []
        if math.prod(cuts) == 1:
            found = search.prove(plan)
            if found.obstacle is None:
                continue
            if room == 1 or not (plan and plan.is_held_back_by_the_ranges):
                obstacles.append((found.time, found.obstacle))
                continue
            checker.forget(part)
            cuts = [2 if k == widths.index(max(widths)) else 1 for k in range(len(part))]
        sides = (
            [(i * m + k, n * m) for k in range(m)] for (i, n), m in zip(part, cuts, strict=True)
        )
        pending += product(*sides)
        count += math.prod(cuts) - 1
    return min(obstacles)[1] if obstacles else None


def _cuts(widths: list[float], room: int) -> list[int]:
    """Into how many parts to cut each range, so that the `widths` of a part add up to 1 at most."""
    cuts = [1] * len(widths)
    while sum(narrowed := [width / n for width, n in zip(widths, cuts, strict=True)]) > 1:
        widest = narrowed.index(max(narrowed))
        if math.prod(cuts) // cuts[widest] * (cuts[widest] + 1) > room:
            break
        cuts[widest] += 1
    return cuts


def _as_one_stage(progress: Progress, done: int, total: int) -> Progress:
    return lambda *_: progress("Proving the parts of the ranges", done, total)
