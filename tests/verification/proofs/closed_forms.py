"""Evaluates the terms that a Coq file prints, so that no formula of the method is typed twice."""

import math
import re
import shutil
from pathlib import Path

import numpy as np

from qlwcore import State
from qlwcore.space import spectral
from verification.evidence.coq import PROOFS
from verification.evidence.coq.build import build, default_cache
from verification.evidence.coq.sources import PREFIX, Sources
from verification.evidence.coq.toolchain import run

K = 2
MODES = range(-K, K + 1)
U = dict(zip(MODES, (0.11, -0.23, 0.31, 0.42, -0.17), strict=True))
UT = dict(zip(MODES, (-0.19, 0.13, 0.29, -0.37, 0.07), strict=True))
# A few hundred roundings of numbers of size 1 lie between the data and each result.
ROUND_OFF = 500 * np.finfo(float).eps

REALS = {"cos": math.cos, "sin": math.sin, "sqrt": math.sqrt, "PI": math.pi, "IZR": float}


def as_python(term):
    """Coq writes `f x` for a call, and `fun k : Z => e` for a function."""
    term = term.replace("%Z", "").replace("^", "**")
    term = re.sub(r"(?<=[\w)]) (\w+)", r"(\1)", term)
    return re.sub(r"fun\((\w+)\) : [ZR] =>", r"lambda \1:", term)


def printed_by(file, coq, folder):
    """A function that evaluates the closed form of a name, with values for its variables."""
    built = build(coq, Sources.read(PROOFS), default_cache(), 1, lambda progress: None)
    shutil.copy(Path(__file__).with_name(file), folder)
    output = run([coq.folder / "coqc", "-q", "-Q", built, PREFIX, file], folder)
    terms = re.findall(r'^"?(.*?)"? := (.*)', output, re.MULTILINE)
    forms = {name: compile(as_python(term), name, "eval") for name, term in terms}
    return lambda name, **variables: eval(forms[name], REALS | variables)


def as_state(printed, *fields):
    """Passes between the two bases through the values of the functions."""
    grid = spectral.grid(2 * K + 1)
    values = [[printed("polynomial", u=field.get, x=x) for x in grid] for field in fields]
    return State(*spectral.interpolate(np.array(values)))
