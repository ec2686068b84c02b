"""Real periodic functions by their coefficients, and the norm in which the error is bounded."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from flint import acb, arb

from verification.evidence.certificate.balls import Balls, each, require
from verification.evidence.certificate.decay import Power

EMBEDDING = 3
"""sup |f| ≤ 3‖f‖₁."""


def from_floats(v_hat: Any) -> Balls:
    """Exact balls for the modes j = 0, 1, ... along the last axis. The mean is made real."""
    balls: Balls = each(acb, np.real(v_hat), np.imag(v_hat) * (np.arange(np.shape(v_hat)[-1]) > 0))
    return balls


def difference(first: Balls, second: Balls) -> Balls:
    result = np.full(max(len(first), len(second)), acb(0), dtype=object)
    result[: len(first)] += first
    result[: len(second)] -= second
    return result


def square_norm(
    v_hat: Balls, weights: Sequence[Any], modulus: Callable[[acb], arb] = acb.abs_upper
) -> Any:
    """Σ weights[m]·‖∂ᵐv‖², from above unless `modulus` says otherwise. One for each row."""
    j = np.arange(v_hat.shape[-1]).astype(object)
    multiplier = sum(weight * j ** (2 * m) for m, weight in enumerate(weights))
    sizes = each(modulus, v_hat)
    return (sizes * sizes) @ (multiplier * np.where(j > 0, 2, 1))


@dataclass(frozen=True)
class Field:
    """The coefficients for j = 0..J, and a bound on those beyond in terms of s = j/J."""

    listed: Balls
    beyond: Power | None = None
    spread: tuple[arb, ...] = ()
    """A family's data may differ from that by a function with these ‖f‖, ‖f′‖ and ‖f″‖ at most."""

    def scaled(self, factor: arb) -> "Field":
        beyond = self.beyond and self.beyond * Power(acb(factor), arb(0))
        return Field(self.listed * factor, beyond, tuple(norm * factor for norm in self.spread))

    def square_spread(self, weights: Sequence[Any]) -> arb:
        return arb(sum(w * norm * norm for w, norm in zip(weights, self.spread, strict=False)))

    def square_tail(self, weights: Sequence[Any]) -> arb:
        """`square_norm` of the modes beyond J, by comparing the sum with an integral."""
        total, last = arb(0), arb(len(self.listed) - 1)
        if self.beyond is None or self.beyond.factor.is_zero():
            return total
        for m, weight in enumerate(weights):
            rate = -2 * self.beyond.exponent - (2 * m + 1)
            require(rate > 0, "its coefficients may fall too slowly")
            total += 2 * weight * self.beyond.factor.abs_upper() ** 2 * last ** (2 * m + 1) / rate
        return total


@dataclass(frozen=True)
class Weights:
    """μ and ν in the norm N_c(e, e_t)² = mean(μ⁴e² + ν²e_x² + c e_xx² + μ²e_t² + e_tx²)."""

    mu: float
    nu: float

    def __post_init__(self) -> None:
        require(self.mu > 0 and self.nu > 0, "the weights must be positive")

    def of_u(self, c: arb) -> tuple[arb, ...]:
        return arb(self.mu) ** 4, arb(self.nu) ** 2, c

    def of_ut(self) -> tuple[arb, ...]:
        return arb(self.mu) ** 2, arb(1)

    def distance(self, fields: Sequence[Field], state: Sequence[Balls], c: arb) -> arb:
        """Bounds N_c(fields − state) for a constant c."""
        listed, tails, spreads = arb(0), arb(0), arb(0)
        for field, v_hat, weights in zip(fields, state, (self.of_u(c), self.of_ut()), strict=True):
            listed += square_norm(difference(field.listed, v_hat), weights)
            tails += field.square_tail(weights)
            spreads += field.square_spread(weights)
        return listed.upper().sqrt() + tails.upper().sqrt() + spreads.upper().sqrt()

    def radius_of_u(self, bound: arb) -> arb:
        """Bounds |e| if N_c ≤ `bound` for some c ≥ 0."""
        return EMBEDDING * bound / (arb(self.mu) ** 2).min(arb(self.nu))

    def radius_of_ux(self, bound: arb, delta: arb) -> arb:
        """Bounds |e_x| if moreover c ≥ δ."""
        return EMBEDDING * bound / arb(self.nu).min(delta.sqrt())

    def radius_of_ut(self, bound: arb) -> arb:
        return EMBEDDING * bound / arb(self.mu).min(arb(1))
