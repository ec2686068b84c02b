"""A time that no regular solution outlives, from the mean m of u.

Let a(u) and g(u, u_x) be polynomials. An integration by parts gives m″ = mean F, with
F = κ(g − a′u_x²) − mass·u. Terms uⁱu_x have the mean 0. Suppose that the other terms with u_x are
squares times numbers ≥ 0, and that the rest is h(u) = Σ h_k uᵏ with h_k ≥ 0 for k ≥ 2.

For m > 0, uᵏ lies above its tangent at m: for all u if k is even, and else for u ≥ −m. The latter
holds if the equation is not hyperbolic at some w with |w| ≤ m, since u never takes that value, and
is at least m somewhere. Then m″ ≥ h(m).

At some time let m ≥ m₁ > 0 and m′ ≥ s > 0, and let h(m₁ + z) have no negative coefficient. From
then on m′² ≥ P(z) = s² + 2∫₀ᶻ h(m₁ + ζ) dζ once m has risen by z, so m is infinite within the time
∫₀^∞ P^−½. The same goes for −u.
"""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

from flint import arb, arb_poly

from verification.evidence.certificate.balls import Unproved, require
from verification.evidence.certificate.equation import PaperForm
from verification.evidence.certificate.polynomials import Terms, force_of_the_mean

_TRIED_VALUES = 16
_STEPS_IN_AN_OCTAVE = 128
_OCTAVES = (-12, 24)
"""The sum for the integral covers these z, as powers of 2 times m₁."""


def time_left(equation: PaperForm, mean: arb, slope: arb) -> arb | None:
    """At most so long lasts a solution whose m and m′ lie in these balls, in the user's units."""
    sign = 1 if mean > 0 else -1
    m, s = (sign * mean).lower(), (sign * slope).lower()

    def is_barred(w: arb) -> bool:
        return bool(equation.speed**2 + equation.value("kappa") * equation.value("a", u=w) <= 0)

    try:
        require(m > 0 and s > 0, "the mean does not move outward")
        terms = force_of_the_mean(equation)
        h = minorant({(i, j): sign ** (1 + i + j) * c for (i, j), c in terms.items()})
        require(
            all(c.is_zero() for c in h[3::2]) or has_a_floor(is_barred, m),
            "u may fall so far that an odd power pulls the mean down",
        )
        return escape_time(arb_poly(h)(arb_poly([m, 1])).coeffs(), s, m)
    except Unproved:
        return None


def minorant(terms: Terms) -> list[arb]:
    """The coefficients of h, from those of F."""
    for (i, j), coefficient in terms.items():
        if j > 1 or (j == 0 and i > 1):
            is_of_a_good_kind = j == 0 or i % 2 == j % 2 == 0
            require(is_of_a_good_kind and coefficient >= 0, "a term may pull the mean down")
    return [terms.get((i, 0), arb(0)) for i in range(1 + max(i for i, _ in terms))]


def has_a_floor(is_barred: Callable[[arb], bool], m: arb) -> bool:
    tried = range(-_TRIED_VALUES, _TRIED_VALUES + 1)
    return any(is_barred(m * n / _TRIED_VALUES) for n in tried)


def escape_time(h: list[Any], slope: arb, scale: arb) -> arb:
    """Bounds ∫₀^∞ P^−½ for P = slope² + 2∫h, by a sum that takes each interval's left end."""
    require([c >= 0 for c in h], "the mean may turn back")
    P = 2 * arb_poly([c.lower() for c in h]).integral() + slope * slope
    degree = P.degree()
    require(degree > 2, "the mean may grow no faster than exponentially")
    steps = range(*(octave * _STEPS_IN_AN_OCTAVE for octave in _OCTAVES))
    places = [arb(0), *(scale * math.exp2(n / _STEPS_IN_AN_OCTAVE) for n in steps)]
    total = sum((right - left) / P(left).sqrt() for left, right in pairwise(places))
    return arb(total + beyond(places[-1], P[degree], degree)).upper()


def beyond(z: arb, leading: arb, degree: int) -> arb:
    """The integral from z on, with P's leading term in place of P."""
    return 2 * z / ((degree - 2) * (leading * z**degree).sqrt())
