"""Formulas in NumPy's double precision."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
import scipy.special

from qlwcore.formula.program import Arithmetic


def sinc(x: Any) -> Any:
    """sin(x)/x. NumPy's own sinc has a factor π inside."""
    nonzero = np.where(x == 0, 1, x)
    return np.where(x == 0, 1.0, np.sin(nonzero) / nonzero)


def _integer_power(x: Any, n: int) -> Any:
    # The general power is many times slower than a few products.
    return _integer_power(x, n - 1) * x if 2 < n <= 8 else x ** float(n)


def _of_reals(function: Callable[..., Any]) -> Callable[..., Any]:
    """NaN for a complex argument, which a formula for coefficients may give it."""

    def apply(*arguments: Any) -> Any:
        return function(
            *(np.where(x.imag, np.nan, x.real) if np.iscomplexobj(x) else x for x in arguments)
        )

    return apply


_IN_NUMPY = "sin cos tan asin acos atan sinh cosh tanh asinh atanh exp log log10 sqrt abs sign"
FLOATS: Arithmetic = {
    **{name: getattr(np, name) for name in _IN_NUMPY.split()},
    "number": np.float64,
    "pi": lambda: np.float64(np.pi),
    "e": lambda: np.float64(math.e),
    "sech": lambda x: 1 / np.cosh(x),
    "sinc": sinc,
    "erf": scipy.special.erf,
    "heaviside": _of_reals(lambda x: np.heaviside(x, 0.5)),
    "max": _of_reals(np.maximum),
    "min": _of_reals(np.minimum),
    "mod": _of_reals(np.mod),
    "integer_power": _integer_power,
}
