"""How much of a float result is noise."""

import math
import sys

EPSILON = sys.float_info.epsilon


def fft_roundoff(modes: int) -> float:
    """The relative L² error of one evaluation of the nonlinearity.

    An FFT of n points errs by at most about 3.3·ε·log₂n, and a value passes through four of them,
    none longer than 4K + 4.
    """
    return 4 * 3.3 * EPSILON * math.log2(4 * modes + 4)
