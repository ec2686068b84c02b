from qlwcore import GRIMM_HOCHBRUCK, HAIRER_LUBICH, IMPULSE, Filter, sinc_filter
from verification.evidence.ladders import doubling
from verification.evidence.observation import Observation, all_of
from verification.framework.claim import ENCLOSED, Claim
from verification.framework.lab import Lab
from verification.instruments.accuracy.examples import (
    error_table,
    has_order_two,
    is_not_uniform,
    is_uniform,
    sweep,
)
from verification.instruments.problems.certified import certified_range, stays_between
from verification.instruments.problems.model import Model
from verification.measuring.errors import Errors
from verification.measuring.jobs import Job

claim = Claim(
    id="example-small",
    label="Example 3.5",
    section="3",
    title="A small nonlinearity over a long time",
    statement=r"On the model problem with $\kappa = 1/100$ up to $T = 100$, the Hairer-Lubich and "
    r"Grimm-Hochbruck methods and the new one with $c = 2$ have order 2, uniformly in $K$. The "
    r"impulse method has order 2 only while $\tau K$ is small.",
    hypotheses=(r"$K = 32, \dots, 512$, each against a reference with the same $K$",),
    uses=("classical-filters", "sinc-filter", "initial-regularity"),
    not_checked="The printed figure itself is not compared, only what the text says of it. Quick "
    "effort stops at K = 128.",
)

MODEL, END = Model(kappa=1 / 100), 100
FILTERED = (HAIRER_LUBICH, GRIMM_HOCHBRUCK, sinc_filter(2))


def errors_of(lab: Lab, filters: tuple[Filter, ...]) -> dict[str, Errors]:
    modes, steps = (
        doubling(32, lab.pick(128, 512, 512)),
        doubling(256, lab.pick(2**14, 2**16, 2**16)),
    )
    return sweep(lab, MODEL, filters, modes, END, steps)


@claim.support(long=True)
def uniform_second_order(lab: Lab, filters: tuple[Filter, ...] = FILTERED) -> Observation:
    """The three filtered methods have order 2 for τ < 0.1, and all K give nearly one curve."""
    return all_of(
        has_order_two(name, errors, largest_step=0.1) & is_uniform(name, errors)
        for name, errors in errors_of(lab, filters).items()
    )


@claim.support(long=True)
def impulse_method(lab: Lab, method: Filter = IMPULSE) -> Observation:
    """The impulse method is far from uniform in K, but has order 2 once τK < 2."""
    errors = errors_of(lab, (method, *FILTERED))
    own = errors[method.name]
    coarsest = Errors(own.modes[:1], own.step_sizes, own.values[:1], own.floor[:1])
    observation = is_not_uniform(method.name, own) & has_order_two(
        f"{method.name}, K = 32", coarsest, largest_step=2 / 32
    )
    title, size = "The error in H² × H¹ at t = 100", MODEL.start(32).norm(1)
    return observation.with_table(error_table("errors", title, errors, END, size))


@claim.support(ENCLOSED)
def certified_assumption(lab: Lab, ceiling: float = 4) -> Observation:
    """Ball arithmetic proves that the solution exists in H⁵ × H⁴ with |u| ≤ 4.

    So it meets Assumption 4 up to T = 100, with A₀ = 0.04. Quick effort stops at t = 5.
    """
    end = lab.pick(5, END, END)
    found = lab.once(Job(certified_range, MODEL, end))
    return stays_between(f"up to t = {end}", found, -4, ceiling)


claim.formal_support("certificate", "that the bounds of a certificate give such a solution")
claim.formal_support("energy_inequality", "the energy inequality that a certificate applies")
claim.formal_support("certificate_example", "that the hypotheses of a certificate can be met")
claim.control("low-ceiling", certified_assumption, "u ≤ 1/2 is claimed.", ceiling=1 / 2)
claim.control("impulse", uniform_second_order, "The impulse method.", filters=(IMPULSE,))
claim.control(
    "filtered", impulse_method, "The same is claimed of Hairer-Lubich.", method=HAIRER_LUBICH
)

claim.assess(
    "It compares named methods, as the errors over K and τ do for this one.",
    uniform_second_order,
    impulse_method,
)
