"""The three estimates of the appendix, as ratios of their left and right sides."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Literal

import numpy as np
import scipy.special
from hypothesis import strategies as st

from verification.evidence.ladders import doubling, levels_off, stays_bounded
from verification.evidence.observation import Observation, Plot, all_of, table
from verification.evidence.properties import for_all
from verification.framework.lab import Lab
from verification.instruments.analysis.quantisation import (
    SINE,
    TANH,
    Symbol,
    Weight,
    adjoint_defect,
    composition_defect,
    operator_norm,
    quantise,
    real_orders,
)

Estimate = Literal["continuity", "adjoint", "composition"]


def constant(estimate: Estimate, sigma: float) -> float:
    """The estimate's constant, from ‖Op_a‖ ≤ Σ sup|â_j| and Cauchy-Schwarz in j.

    For σ = 1 they are √(2π coth π), π/√3 and the product of the two.
    """
    j = np.arange(1, 10_000)
    weights = 1 + 2 * (np.sum(1 / (1 + j ** (2.0 * sigma))) + scipy.special.zeta(2 * sigma, 10_000))
    continuity, adjoint = math.sqrt(2 * weights), math.sqrt(2 * scipy.special.zeta(2 * sigma))
    return {"continuity": continuity, "adjoint": adjoint}.get(estimate, continuity * adjoint)


def ratio(
    estimate: Estimate, a: Symbol, b: Symbol, tau: float, modes: int, sigma: float, weight: Weight
) -> float:
    """The operator norm on the modes −n..n, over the right side without its constant."""
    match estimate:
        case "continuity":
            return operator_norm(quantise(a, tau, modes)) / a.seminorm(sigma, 0, weight)
        case "adjoint":
            return adjoint_defect(a, tau, modes) / (tau * a.seminorm(sigma + 1, 1, weight))
        case "composition":
            right = tau * a.seminorm(sigma, 1, weight) * b.seminorm(sigma + 1, 0, weight)
            return composition_defect(a, b, tau, modes) / right


def peaked(estimate: Estimate, sigma: float, degree: int, scale: float) -> tuple[Symbol, Symbol]:
    """The a and b of this degree for which Cauchy-Schwarz is an equality.

    The two defects differentiate once in x, which makes the odd coefficients even.
    """
    j = np.arange(-degree, degree + 1)
    even = 1 / (1 + abs(j) ** (2.0 * sigma))
    odd = np.sign(j) * np.maximum(abs(j), 1) ** (-1.0 - 2 * sigma)
    a = Symbol(0 * even, odd if estimate == "adjoint" else even, SINE, scale)
    return Symbol(even, 0 * even) if estimate == "continuity" else a, Symbol(odd, 0 * odd)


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


def random_symbols() -> st.SearchStrategy[RandomSymbol]:
    draws = st.none() | st.integers(0, 9999)
    return st.builds(
        RandomSymbol, st.integers(1, 8), st.integers(0, 3), draws, st.booleans(), st.floats(0.05, 3)
    )


@dataclass(frozen=True)
class Case:
    """Two symbols, σ and τ. Without `symbols`, the case takes the peaked ones."""

    symbols: tuple[RandomSymbol, RandomSymbol] | None
    sigma: float
    tau: float


def explicit_constants(
    lab: Lab, estimates: tuple[Estimate, ...], share: float, *, least_tau: float
) -> Observation:
    """The left side stays below `share` times its explicit constant times the right side."""

    def against_constant(estimate: Estimate, case: Case) -> float:
        if case.symbols:
            a, b = (recipe.symbol() for recipe in case.symbols)
        else:
            a, b = peaked(estimate, case.sigma, 8, 0.01 / case.tau)
        needed = ratio(estimate, a, b, case.tau, 32, case.sigma, real_orders)
        return needed / (share * constant(estimate, case.sigma))

    pairs = st.tuples(random_symbols(), random_symbols())
    cases = st.builds(Case, pairs, st.sampled_from((1, 0.75, 2)), st.floats(least_tau, 1))
    return all_of(
        for_all(
            lab,
            f"{estimate}: left side / right side",
            cases,
            partial(against_constant, estimate),
            examples=30,
            first=[Case(None, sigma, least_tau) for sigma in (1, 0.75, 2)],
        )
        for estimate in estimates
    )


def fractional_order(
    lab: Lab, estimates: tuple[Estimate, ...], sigma: float, weight: Weight, *, semiclassical: bool
) -> Observation:
    """The constant needed by symbols of degree N that vary slowly over the wavenumbers up to 2N.

    For Dirichlet kernels it stays bounded. For the peaked symbols it nears its limit only like
    N^(1−2σ), and for σ = 1/2 it grows like a logarithm, so there its increments have to fall.
    """

    def needed(estimate: Estimate, N: int) -> tuple[float, float]:
        tau, scale = (1 / (8 * N), 1.0) if semiclassical else (1.0, 1 / (8 * N))
        ones = np.ones(2 * N + 1)
        kernels = Symbol(ones, ones, SINE, scale), Symbol(ones, 0 * ones)
        return (
            ratio(estimate, *kernels, tau, 2 * N, sigma, weight),
            ratio(estimate, *peaked(estimate, sigma, N, scale), tau, 2 * N, sigma, weight),
        )

    rungs, observations, rows = doubling(2, lab.pick(128, 128, 512)), [], []
    for estimate in estimates:
        flat, sharp = np.transpose([needed(estimate, N) for N in rungs])
        observations += [
            stays_bounded(f"{estimate}, Dirichlet", rungs, flat),
            levels_off(f"{estimate}, peaked, squared", rungs, sharp**2),
        ]
        for name, column in (("Dirichlet", flat), ("peaked", sharp)):
            rows += [(f"{estimate}, {name}", N, r) for N, r in zip(rungs, column, strict=True)]
    columns, plot = ("case", "N", "ratio"), Plot(x="N", y="ratio", series=("case",))
    return all_of(observations).with_table(
        table("ladder", "Left side over right side", columns, rows, plot=plot)
    )
