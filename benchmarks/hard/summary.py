"""Sums up trials. For the output of several processes: python -m benchmarks.hard.summary FILE..."""

import fileinput
import json
import re
import statistics
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from typing import Any

from benchmarks.hard.cost import LEAST_RATIO, LONG, Cost
from benchmarks.hard.given import Given
from benchmarks.hard.trial import RESOLVED, Trial

AnyTrial = Trial | Given | Cost

WRONG = 0.3
"""No run may finish whose true `u_error` exceeds this."""

GOOD = 0.02
"""Smooth runs whose true `u_error` is below this should finish."""

TINY = 1e-10
"""The estimate is judged where the truth lies between this and `GOOD`."""

MOST_RATIO = 30
"""Of an estimate to the truth, and of a call's time to the cheapest run's."""


def as_line(trial: AnyTrial) -> str:
    return json.dumps({"type": type(trial).__name__, **trial._asdict()})


def from_line(line: str) -> AnyTrial:
    fields = json.loads(line)
    return {each.__name__: each for each in _SUMMARIES}[fields.pop("type")](**fields)


def summary(trials: Iterable[AnyTrial]) -> str:
    groups = defaultdict(list)
    for each in trials:
        groups[type(each), getattr(each, "variant", None)].append(each)
    return "\n\n".join("\n".join(_SUMMARIES[key[0]](group)) for key, group in groups.items())


def _with_a_tolerance(trials: list[Trial]) -> list[str]:
    def row(runs: list[Trial]) -> list[object]:
        resolved = [each for each in runs if each.is_resolved]
        met = [each for each in resolved if not each.shortfall]
        worst = max((each.ratio for each in met), default=0)
        worst_in_u = max((each.u_ratio for each in met), default=0)
        return [len(runs), len(resolved), len(met), f"{worst:.2f}", f"{worst_in_u:.2f}"]

    heads = ["Runs", "Resolved", "Of those, met", "Worst error / tolerance", "The same in u"]
    resolved = [each for each in trials if each.is_resolved]
    unmet = [each for each in resolved if each.shortfall]
    unresolved = [each for each in trials if not each.is_resolved]
    return [
        f"With a tolerance, variant {trials[0].variant}:\n",
        *_table(trials, heads, row),
        _share("Wrongly met", trials, lambda each: each.is_wrongly_met),
        _share("Resolved, but not met", resolved, lambda each: bool(each.shortfall)),
        _share("Of those, naming round-off", unmet, lambda each: "round-off" in each.shortfall),
        _share("Not resolved, but met", unresolved, lambda each: not each.shortfall),
        *_causes(unmet),
    ]


def _with_given_steps(trials: list[Given]) -> list[str]:
    def judged(runs: list[Given]) -> list[Given]:
        in_band = [each for each in runs if TINY <= each.truth <= GOOD]
        return [each for each in in_band if each.doubt < RESOLVED * each.truth]

    def ratio(each: Given) -> float:
        return (each.estimate or 0) / each.truth

    def row(runs: list[Given]) -> list[object]:
        ratios = sorted(map(ratio, judged(runs)))
        spread = (ratios[0], statistics.median(ratios), ratios[-1]) if ratios else ()
        finished = [each.truth for each in runs if each.outcome == "finished"]
        worst, text = max(finished, default=0), ", ".join(f"{each:.3g}" for each in spread)
        return [len(runs), len(finished), f"{worst:.2g}", len(ratios), text]

    heads = [
        "Runs",
        "Finished",
        "Their worst truth",
        "Judged",
        "Estimate / truth: least, median, most",
    ]
    wrong = [each for each in trials if each.truth > WRONG]
    good = [each for each in trials if each.is_smooth and each.truth < GOOD]
    band = judged(trials)
    return [
        "With given steps:\n",
        *_table(trials, heads, row),
        _share(f"Truth above {WRONG}, but finished", wrong, lambda each: not each.shortfall),
        _share(f"Smooth, truth below {GOOD}, but failed", good, lambda each: bool(each.shortfall)),
        _share("Estimate below half of the truth", band, lambda each: ratio(each) < 1 / 2),
        _share(f"Estimate above {MOST_RATIO} truths", band, lambda each: ratio(each) > MOST_RATIO),
        _share("Stopped or refused", trials, lambda each: each.outcome in ("stopped", "refused")),
        *_causes([each for each in good if each.shortfall]),
    ]


def _costs(trials: list[Cost]) -> list[str]:
    def row(runs: list[Cost]) -> list[object]:
        worst = max(each.ratio for each in runs)
        compared = sum(each.was_compared for each in runs)
        return [len(runs), compared, f"{worst:.0f}" if worst else "none found"]

    def is_dear(each: Cost) -> bool:
        return each.ratio > MOST_RATIO

    compared = [each for each in trials if each.was_compared]
    label = f"above {MOST_RATIO} times the cheapest run"
    return [
        f"Calls of {LONG:g} s or more, against runs at least {LEAST_RATIO} times as cheap:\n",
        *_table(trials, ["Calls", "Compared", "Worst call / cheapest run"], row),
        _share(f"Met, {label}", [each for each in compared if not each.shortfall], is_dear),
        _share(f"Not met, {label}", [each for each in compared if each.shortfall], is_dear),
    ]


def _table(
    trials: Sequence[Any], heads: list[str], row: Callable[[Any], list[object]]
) -> list[str]:
    rows: list[list[object]] = [["Kind", *heads], ["---"] * (1 + len(heads))]
    for kind in (*sorted({each.kind for each in trials}), "all"):
        rows.append([kind, *row([each for each in trials if kind in (each.kind, "all")])])
    return [*(f"| {' | '.join(map(str, cells))} |" for cells in rows), ""]


def _share(label: str, trials: Sequence[Any], holds: Callable[[Any], bool]) -> str:
    seeds = [each.seed for each in trials if holds(each)]
    share = len(seeds) / max(len(trials), 1)
    return f"{label}: {len(seeds)} of {len(trials)} ({share:.1%}), seeds {seeds}"


def _causes(failed: Sequence[Any]) -> list[str]:
    seeds = defaultdict(list)
    for each in failed:
        seeds[re.sub(r"\d+(\.\d+)?(e[-+]?\d+)?", "#", each.shortfall)].append(each.seed)
    return [f"- {found}: {cause}" for cause, found in seeds.items()]


_SUMMARIES: dict[type, Callable[[Any], list[str]]] = {
    Trial: _with_a_tolerance,
    Given: _with_given_steps,
    Cost: _costs,
}

if __name__ == "__main__":
    with fileinput.input(encoding="utf-8") as lines:
        print(summary(from_line(line) for line in lines if line.startswith("{")))
