"""Formulas in NumPy's double precision."""

from typing import Any

import numpy as np

from qlwcore.formula.program import Arithmetic


def sinc(x: Any) -> Any:
    """sin(x)/x. NumPy's own sinc has a factor π inside."""
    nonzero = np.where(x == 0, 1, x)
    return np.where(x == 0, 1.0, np.sin(nonzero) / nonzero)


def _integer_power(x: Any, n: int) -> Any:
    # The general power is many times slower than a few products.
    return _integer_power(x, n - 1) * x if 2 < n <= 8 else x ** float(n)


FLOATS: Arithmetic = {
    "number": np.float64,
    "pi": lambda: np.float64(np.pi),
    "e": lambda: np.float64(np.e),
    "sin": np.sin,
    "cos": np.cos,
    "tan": np.tan,
    "asin": np.arcsin,
    "acos": np.arccos,
    "atan": np.arctan,
    "sinh": np.sinh,
    "cosh": np.cosh,
    "tanh": np.tanh,
    "sech": lambda x: 1 / np.cosh(x),
    "exp": np.exp,
    "log": np.log,
    "sqrt": np.sqrt,
    "abs": np.abs,
    "sign": np.sign,
    "sinc": sinc,
    "integer_power": _integer_power,
}
