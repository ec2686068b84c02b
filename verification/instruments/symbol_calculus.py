"""The three estimates of the appendix, as ratios of their left and right sides."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

import numpy as np
from hypothesis import strategies as st

from verification.evidence.ladders import all_stay_bounded, doubling
from verification.evidence.observation import Observation, all_of
from verification.evidence.properties import for_all
from verification.instruments.quantisation import (
    SINE,
    TANH,
    Symbol,
    Weight,
    adjoint_defect,
    composition_defect,
    integer_orders,
    operator_norm,
    quantise,
)
from verification.instruments.sobolev import ALGEBRA
from verification.lab import Lab

Estimate = Literal["continuity", "adjoint", "composition"]

CONSTANTS: dict[Estimate, float] = {
    "continuity": ALGEBRA,
    "adjoint": math.pi / math.sqrt(3),
    "composition": ALGEBRA * math.pi / math.sqrt(3),
}
"""For σ = 1 and the printed seminorms: ‖Op_a‖ ≤ Σ sup|â_j|, then Cauchy-Schwarz in j."""


def sides(
    estimate: Estimate, a: Symbol, b: Symbol, tau: float, modes: int, sigma: float, weight: Weight
) -> tuple[float, float]:
    """The operator norm on the modes −n..n, and the right side without its constant."""
    match estimate:
        case "continuity":
            return operator_norm(quantise(a, tau, modes)), a.seminorm(sigma, 0, weight)
        case "adjoint":
            return adjoint_defect(a, tau, modes), tau * a.seminorm(sigma + 1, 1, weight)
        case "composition":
            right = tau * a.seminorm(sigma, 1, weight) * b.seminorm(sigma + 1, 0, weight)
            return composition_defect(a, b, tau, modes), right


@dataclass(frozen=True)
class RandomSymbol:
    """A recipe. Coefficients fall like ⟨j⟩^(−decay), with random phases or all aligned."""

    degree: int
    decay: int
    draw: int | None
    periodic: bool
    scale: float

    def symbol(self) -> Symbol:
        size = np.hypot(1, np.arange(-self.degree, self.degree + 1)) ** -self.decay
        parts = np.array([0 * size, size])
        if self.draw is not None:
            noise = np.random.default_rng(self.draw).normal(size=(2, 2, len(size)))
            parts = size * (noise[0] + 1j * noise[1])
        return Symbol(parts[0], parts[1], SINE if self.periodic else TANH, self.scale)


def explicit_constants(
    lab: Lab, estimates: tuple[Estimate, ...], taus: st.SearchStrategy[float]
) -> Observation:
    """σ = 1: the left side stays below its explicit constant times the right side."""
    draws = st.none() | st.integers(0, 9999)
    symbols = st.builds(
        RandomSymbol, st.integers(1, 8), st.integers(0, 3), draws, st.booleans(), st.floats(0.05, 3)
    )

    def ratio_for(
        estimate: Estimate,
    ) -> Callable[[tuple[RandomSymbol, RandomSymbol, float]], float]:
        def ratio(case: tuple[RandomSymbol, RandomSymbol, float]) -> float:
            a, b, tau = case[0].symbol(), case[1].symbol(), case[2]
            left, right = sides(estimate, a, b, tau, 32, 1, integer_orders)
            return left / (CONSTANTS[estimate] * right)

        return ratio

    cases = st.tuples(symbols, symbols, taus)
    return all_of(
        for_all(lab, f"{name}: left side / right side", cases, ratio_for(name), examples=30)
        for name in estimates
    )


INTEGER_ORDERS = (
    "The constant needed with integer α and σ = 3/4, for symbols of degree N that are concentrated "
    "in x, as N grows."
)
"""Describes `fractional_order` with the printed seminorms."""


def fractional_order(
    lab: Lab, estimates: tuple[Estimate, ...], weight: Weight, *, semiclassical: bool
) -> Observation:
    """σ = 3/4, for symbols of degree N that vary on the scale N in the wavenumber.

    In x they are a Dirichlet kernel, or the most peaked function of H^(3/4).
    """

    def ratio(estimate: Estimate, decay: float, N: int) -> float:
        shape = np.hypot(1, np.arange(-N, N + 1)) ** -decay
        tau = 1 / N if semiclassical else 1
        a, b = Symbol(0 * shape, shape, SINE, 1 / (N * tau)), Symbol(shape, 0 * shape)
        left, right = sides(estimate, a, b, tau, 2 * N, 3 / 4, weight)
        return left / right

    # The peaked ratio nears its limit only like 1/√N, so the ladder has to reach high.
    rungs = doubling(2, lab.pick(128, 256, 512))
    cases = {
        f"{estimate}, {name}": [ratio(estimate, decay, N) for N in rungs]
        for estimate in estimates
        for name, decay in (("Dirichlet", 0), ("peaked", 3 / 2))
    }
    return all_stay_bounded("Left side over right side", rungs, cases)
