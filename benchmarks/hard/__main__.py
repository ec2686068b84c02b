"""Solves the hard problems of some seeds, and says how far qlw's verdicts can be believed."""

import argparse
import math
import warnings
from functools import partial
from pathlib import Path

from benchmarks.hard.cost import cost_trial
from benchmarks.hard.given import given_trial
from benchmarks.hard.problems import hard_problem
from benchmarks.hard.runs import warm_up
from benchmarks.hard.summary import as_line, summary
from benchmarks.hard.trial import tolerance_trial
from benchmarks.hard.truth import truth_of
from benchmarks.hard.variants import OTHER_UNITS, VARIANTS
from qlwcore import QlwWarning


def main() -> None:
    arguments = _arguments()
    problems = map(hard_problem, range(arguments.first, arguments.first + arguments.count))
    if arguments.references:
        for hard in problems:
            truth_of(hard.draw, arguments.cache)
        return
    warnings.simplefilter("ignore", QlwWarning)
    warm_up()
    judge = arguments.judge or partial(tolerance_trial, variant=arguments.variant)
    trials = []
    for hard in problems:
        trials.append(judge(hard, arguments.cache, arguments.seconds))
        print(as_line(trials[-1]), flush=True)
    print(summary(trials))


def _arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.hard", description=__doc__)
    parser.add_argument("first", type=int, help="the first seed")
    parser.add_argument("count", type=int)
    parser.add_argument("--cache", type=Path, help="a folder that keeps the references")
    parser.add_argument("--seconds", type=float, default=math.inf, help="of CPU time for one run")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument(
        "--variant", choices=[*VARIANTS, *OTHER_UNITS], help="another way to ask for a tolerance"
    )
    for flag, judge, purpose in (
        ("--given", given_trial, "give steps and modes in place of a tolerance"),
        ("--cost", cost_trial, "compare each long call with the cheapest run that would serve"),
    ):
        mode.add_argument(flag, dest="judge", action="store_const", const=judge, help=purpose)
    mode.add_argument("--references", action="store_true", help="only fill the cache")
    arguments = parser.parse_args()
    if arguments.references and not arguments.cache:
        parser.error("--references needs --cache")
    return arguments


if __name__ == "__main__":
    main()
