"""The modified energy 𝓔^K of Sections 4.3 and 5.1, and the remainder of its change in one step.

For the paper's mass = 1 and period 2π. The semi-discrete 𝓔 is the case of a K so large that
neither I^K nor P^K loses anything.
"""

from typing import Any

from qlwcore.errors import InputError
from qlwcore.methods.scheme import Scheme
from qlwcore.space.spectral import TWO_PI, Coefficients, derivative, inner, norm, projected_product
from qlwcore.space.state import State

__all__ = ["correction", "energy", "remainder", "remainder_star", "remainder_tilde"]


def energy(scheme: Scheme, error: State, u_hat: Coefficients) -> Any:
    """𝓔(e, ė, u) = |||(e, ė)|||₁² + κ 𝓤(Φe, Φu)."""
    phi, kappa = scheme.phi, scheme.equation.kappa
    return error.norm(1) ** 2 + kappa * correction(scheme, phi * error.u_hat, phi * u_hat)


def correction(scheme: Scheme, e: Coefficients, u: Coefficients) -> Any:
    """𝓤(e, u) = ⟨cos(τΩ) e_xx, A⟩₀ − ¼τ²κ ‖Ψ₁A‖₁², where A = P^K(a^K(u) e_xx)."""
    cos, weight = _cosine_and_weight(scheme)
    A = _principal_part(scheme, e, u)
    return inner(cos * derivative(e, 2), A, 0) - weight * norm(scheme.psi * A, 1) ** 2


def remainder(
    scheme: Scheme, u: Coefficients, u_old: Coefficients, v: Coefficients, v_old: Coefficients
) -> Any:
    """𝓡(u, u′, v, v′) = 𝓡̃(u, u′, v, v′) + 𝓡*(u, v) − 𝓡*(u′, v′); the caller applies Φ."""
    return (
        remainder_tilde(scheme, u, u_old, v, v_old)
        + remainder_star(scheme, u, v)
        - remainder_star(scheme, u_old, v_old)
    )


def remainder_tilde(
    scheme: Scheme, u: Coefficients, u_old: Coefficients, v: Coefficients, v_old: Coefficients
) -> Any:
    """𝓡̃ = ⟨u − v, f(u′) − f(v′)⟩₁ − ⟨u′ − v′, f(u) − f(v)⟩₁."""
    f = scheme.f
    return inner(u - v, f(u_old) - f(v_old), 1) - inner(u_old - v_old, f(u) - f(v), 1)


def remainder_star(scheme: Scheme, u: Coefficients, v: Coefficients) -> Any:
    """𝓡*(u, v), from the two parts of f(u) − f(v) = A + B.

    A = a(u)(u − v)_xx, and B = (a(u) − a(v)) v_xx + g(u, u_x) − g(v, v_x).
    """
    f, psi = scheme.f, scheme.psi
    cos, weight = _cosine_and_weight(scheme)
    A = _principal_part(scheme, u - v, u)
    B = projected_product(f.a_hat(u) - f.a_hat(v), derivative(v, 2))
    B += f.g_hat(u) - f.g_hat(v)
    return (
        inner(cos * (u - v), A, 0)
        + inner(cos * (u - v), B, 1)
        + 2 * weight * inner(psi * A, psi * B, 1)
        + weight * norm(psi * B, 1) ** 2
    )


def _principal_part(scheme: Scheme, e: Coefficients, u: Coefficients) -> Coefficients:
    return projected_product(scheme.f.a_hat(u), derivative(e, 2))


def _cosine_and_weight(scheme: Scheme) -> tuple[Any, float]:
    """cos(τΩ) and ¼τ²κ."""
    equation = scheme.equation
    if equation.wider or float(equation.speed) != 1:
        raise InputError("The energy needs one dimension, a(u), g(u, ux) and speed = 1.")
    if float(equation.mass) != 1 or float(equation.lengths[0]) != TWO_PI:
        raise InputError(
            "The energy is defined for mass = 1 and length = 2*pi, "
            f"not for mass = {equation.mass:g} and length = {equation.length:g}."
        )
    return scheme.rotation[0], scheme.step_size**2 * equation.kappa / 4
