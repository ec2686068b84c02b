"""Solves the hard problems of some seeds, and says how far "met" can be believed."""

import argparse
import json
import math
import re
import warnings
from collections import Counter
from pathlib import Path

from benchmarks.hard.trial import Trial, trial
from benchmarks.hard.variants import VARIANTS
from qlwcore import QlwWarning


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hard", description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    parser.add_argument("--cache", type=Path, help="a folder that keeps the references")
    parser.add_argument("--seconds", type=float, default=math.inf, help="of CPU time for one run")
    parser.add_argument("--variant", choices=VARIANTS, help="another way to ask for each problem")
    arguments = parser.parse_args()
    warnings.simplefilter("ignore", QlwWarning)
    trials = []
    for seed in range(arguments.first, arguments.first + arguments.count):
        trials.append(trial(seed, arguments.cache, arguments.seconds, arguments.variant))
        print(json.dumps(trials[-1]._asdict()), flush=True)
    print(summary(trials))


def summary(trials: list[Trial]) -> str:
    lines = [
        "| Kind | Runs | Resolved | Of those, met | Worst error / tolerance |",
        "|---" * 5 + "|",
    ]
    for kind in (*dict.fromkeys(each.kind for each in trials), "all"):
        runs = [each for each in trials if kind in (each.kind, "all")]
        resolved = [each for each in runs if each.is_resolved]
        met = [each.ratio for each in resolved if not each.shortfall]
        lines.append(
            f"| {kind} | {len(runs)} | {len(resolved)} | {len(met)} | {max(met, default=0):.2f} |"
        )
    others = [each.ratio for each in trials if not (each.is_resolved or each.shortfall)]
    lines.append(f"\nMet, but not resolved: {len(others)}, within {max(others, default=0):.2f}.")
    causes = Counter(
        (each.kind, re.split(r" by about|[.:]", each.shortfall.split(". ")[1])[0])
        for each in trials
        if each.shortfall
    )
    lines += [f"Not met: {count} × {kind}: {cause}" for (kind, cause), count in causes.items()]
    return "\n".join(lines)


if __name__ == "__main__":
    main()
