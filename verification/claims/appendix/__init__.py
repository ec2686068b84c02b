"""Appendix A: semiclassical calculus."""

REAL_ORDERS = r"We read the order $\alpha$ in the seminorms as a real number in $[0, \sigma]$"
GENERALITY = r"For every real $\sigma > \frac12$, and complex symbols and functions."
UNBOUNDED_SYMBOLS = (
    r"A symbol outside $S_{\sigma,0}$ may give an unbounded operator. It is then taken to be "
    r"continuous in $x$, and $u$ to be a trigonometric polynomial."
)
