"""Which formulas are smooth for all values of their variables."""

from qlwcore.formula import Formula

_SMOOTH_EVERYWHERE = frozenset(
    {"+", "-", "*", "negate", "exp", "erf", "sinc"}
    | {"sin", "cos", "atan", "sinh", "cosh", "tanh", "sech", "asinh"}
)


def is_smooth_everywhere(formula: Formula) -> bool:
    """Whether its form alone shows a formula to be smooth. 1/(2 + cos(x)) does not pass.

    >>> texts = "u^3/sqrt(kappa)", "sin(u)*exp(-u)", "1/(1 + u)", "u^-2", "u^1.5", "abs(u)"
    >>> [is_smooth_everywhere(Formula(text, ("u", "kappa"))) for text in texts]
    [True, True, False, False, False, False]
    """
    varies: list[bool] = []
    for kind, text in formula.program:
        if kind in ("number", "constant", "variable"):
            varies.append(kind == "variable" and text != "kappa")
            continue
        last = varies.pop()
        result = (kind == "binary" and varies.pop()) or last
        if kind == "integer_power":
            is_smooth = int(text) >= 0
        else:
            is_smooth = not last if text == "/" else text in _SMOOTH_EVERYWHERE
        if result and not is_smooth:
            return False
        varies.append(result)
    return True
