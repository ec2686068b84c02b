import numpy as np

from qlwcore import GRIMM_HOCHBRUCK, HAIRER_LUBICH, Engine, Filter, sinc_filter
from qlwcore.space.spectral import values
from verification.evidence.ladders import doubling
from verification.evidence.observation import Approx, Observation, all_of, at_least, at_most, decide
from verification.filters import check_filter
from verification.framework.claim import ENCLOSED, Claim, Correction
from verification.framework.lab import Lab
from verification.instruments.accuracy.examples import (
    error_table,
    has_order_two,
    is_not_uniform,
    is_uniform,
    sweep,
)
from verification.instruments.problems.certified import certified_range, ends_by, stays_between
from verification.instruments.problems.model import Model
from verification.measuring.jobs import Job
from verification.results import Outcome

claim = Claim(
    id="example-large",
    label="Example 3.6",
    section="3",
    title="A nonlinearity of order one",
    statement=r"On the model problem with $\kappa = 1$, $u$ stays below $A_0 = 13$ up to "
    r"$T = \frac14$ and blows up a little later. The new method with $c = 2$ or $3$ has order 2, "
    r"uniformly in $K$. The Hairer-Lubich and Grimm-Hochbruck methods are not uniform in $K$.",
    hypotheses=(r"$K = 32, \dots, 512$, each against a reference with the same $K$",),
    uses=("classical-filters", "sinc-filter", "initial-regularity"),
    not_checked="The printed figure itself is not compared. That it was made with doubled data is "
    "an inference of ours, which the paper does not confirm.",
    correction=Correction(
        kind="discrepancy",
        printed="The example reports that the Grimm-Hochbruck method is not uniform in K. We "
        "cannot reproduce that from the printed initial data. Their solution is proved to stay "
        "below 3.5, far from 13 and low enough for that filter to meet Assumption 3, and the "
        "method converges uniformly. It is also proved to end between t = 0.66 and 0.87, and is "
        "seen to blow up at t = 0.74, about three times the example's interval.",
        corrected="With both initial values doubled, the solution comes close to 13, is proved to "
        "end between t = 0.28 and 0.5, and is seen to blow up at t = 0.37. All four methods behave "
        "as the example reports. That the figure used such data is our inference.",
        consequence="Both runs agree with the theorems: a method is uniform in K just where its "
        "filter meets Assumption 3. The theorems are not affected.",
    ),
)

END = 1 / 4
DATA = {1: "printed", 2: "doubled"}
METHODS = (HAIRER_LUBICH, GRIMM_HOCHBRUCK, sinc_filter(2), sinc_filter(3))


def compare_methods(lab: Lab, scale: int, uniform: tuple[Filter, ...]) -> Observation:
    """The methods in `uniform` have order 2 for all K alike; the others are far from uniform."""
    model, modes = (
        Model(scale=scale),
        lab.pick([32, 128, 512], doubling(32, 512), doubling(32, 1024)),
    )
    errors = sweep(lab, model, METHODS, modes, END, doubling(8, lab.pick(256, 2048, 4096)))
    data = DATA[scale]
    title, size = f"The error in H² × H¹ at t = 1/4, {data} data", model.start(32).norm(1)
    return all_of(
        has_order_two(m.name, errors[m.name], END / 32) & is_uniform(m.name, errors[m.name])
        if m in uniform
        else is_not_uniform(m.name, errors[m.name])
        for m in METHODS
    ).with_table(error_table(f"errors-{data}", title, errors, END, size))


@claim.support(long=True)
def as_reported(lab: Lab, scale: int = 2) -> Observation:
    """With doubled data, c = 2 and 3 converge uniformly in K, and the classical methods do not."""
    return compare_methods(lab, scale, uniform=METHODS[2:])


@claim.support(long=True)
def with_printed_data(lab: Lab, uniform: tuple[Filter, ...] = METHODS[1:]) -> Observation:
    """With the printed data, only the Hairer-Lubich method fails to converge uniformly in K."""
    return compare_methods(lab, 1, uniform)


def extremes(engine: Engine, model: Model) -> tuple[float, float]:
    """The least and the largest u up to t = 1/4."""
    scheme, states = engine(model.equation, HAIRER_LUBICH, 512, END / 2048), [model.start(512)]
    for _ in range(128):
        states.append(scheme.advance(states[-1], 16))
    u = values(np.array([state.u_hat for state in states]), 4096)
    return float(u.min()), float(u.max())


def admission(method: Filter, A0: float) -> Outcome:
    return check_filter(method, A0=A0, delta=1e-3).outcome


@claim.support()
def range_of_u(lab: Lab, A0: float = 13, least_widths: tuple[int, int] = (1, 2)) -> Observation:
    """Up to t = 1/4, u stays in (−1, 13] for both sets of data.

    With A₀ = max u and δ = 0.001, Assumption 3 admits c = 1, 2, 3 for the printed data, and only
    c = 2, 3 for the doubled data.
    """
    ranges = lab.gather(Job(extremes, lab.engine, Model(scale=scale)) for scale in DATA)
    observations = []
    for data, (lowest, highest), least in zip(DATA.values(), ranges, least_widths, strict=True):
        admitted = lab.gather(Job(admission, method, highest) for method in METHODS)
        expected = [Outcome.FAILS] * least + [Outcome.HOLDS] * (len(METHODS) - least)
        observations += [
            at_least(f"min u, {data} data", lowest, -1),
            at_most(f"max u, {data} data", highest, A0),
            decide(f"Assumption 3 holds from c = {least} on, {data} data", admitted == expected),
        ]
    return all_of(observations)


def blow_up_time(engine: Engine, model: Model, modes: int, height: float) -> float:
    """Follow u to `height` with steps ∝ 1/max u. Near its peak u ≈ C/(T − t), so T ≈ t + u/u_t."""
    state, time = model.start(modes), 0.0
    while (peak := values(state.u_hat).max()) < height and time < 10:
        tau = 1 / (4 * modes * peak)
        state = engine(model.equation, HAIRER_LUBICH, modes, tau).advance(state, modes // 2)
        time += modes // 2 * tau
    return float(time + peak / values(state.ut_hat).max()) if peak >= height else float("nan")


@claim.support()
def blow_up(lab: Lab, scale: int = 2, after: float = END) -> Observation:
    """With doubled data, u blows up a little after t = 1/4, which we read as before t = 1/2.

    The doubt is the change from a coarser estimate.
    """
    model, data = Model(scale=scale), DATA[scale]
    coarse, fine = lab.gather(
        Job(blow_up_time, lab.engine, model, *size) for size in ((128, 500), (256, 2000))
    )
    doubt = abs(fine - coarse)
    name, time = f"blow-up time, {data} data", Approx(fine, doubt)
    return (at_least(name, time, after) & at_most(name, time, 2 * END)).with_values(
        {"doubt": Approx(doubt, doubt)}
    )


@claim.support(ENCLOSED)
def certified_ranges(lab: Lab, A0: float = 13) -> Observation:
    """Ball arithmetic proves that the solutions exist in H⁵ × H⁴ and meet Assumption 4.

    Up to t = 1/4, u stays in (−1, 3.5] for the printed data, and in (−1, 13] for the doubled data.
    For the printed data it lasts at least until t = 1/2, and stays in (−1, 7].
    """
    cases = ((1, END, 3.5), (1, 2 * END, 7), (2, END, A0))
    ranges = lab.gather(Job(certified_range, Model(scale=scale), end) for scale, end, _ in cases)
    return all_of(
        stays_between(f"{DATA[scale]} data up to t = {end}", found, -1, ceiling)
        for (scale, end, ceiling), found in zip(cases, ranges, strict=True)
    )


@claim.support(ENCLOSED)
def certified_blow_up(lab: Lab, limits: tuple[float, float] | None = None) -> Observation:
    """Ball arithmetic and an inequality for the mean of u prove that the solutions end.

    For the printed data that is between t = 0.66 and 0.87, and for the doubled data between 0.28
    and 0.5. By then the solution has left H⁵ × H⁴, or u has reached −1, where the equation ceases
    to be hyperbolic. Quick effort proves the wider intervals [1/2, 1.01] and [1/4, 0.53].
    """
    close = (0.66, 0.28), (0.87, 0.5)
    ends, usual_limits = lab.pick(((2 * END, END), (1.01, 0.53)), close, close)
    cases = list(zip(DATA, ends, limits or usual_limits, strict=True))
    ranges = lab.gather(Job(certified_range, Model(scale=scale), end) for scale, end, _ in cases)
    return all_of(
        ends_by(f"{DATA[scale]} data", found, limit)
        for (scale, _, limit), found in zip(cases, ranges, strict=True)
    )


claim.formal_support("certificate", "that the bounds of a certificate give such solutions")
claim.witness(
    "printed-data",
    as_reported,
    "With the printed data, the errors of the classical methods should differ widely between K.",
    scale=1,
)
claim.witness(
    "late-blow-up",
    blow_up,
    "With the printed data, the solution should blow up a little after t = 1/4, say before 1/2.",
    scale=1,
)
claim.control("no-filter", with_printed_data, "c = 0 is claimed uniform too.", uniform=METHODS)
claim.control("lower-ceiling", range_of_u, "A₀ = 12 is claimed.", A0=12)
claim.control(
    "narrow-filter", range_of_u, "c = 1 is admitted for the doubled data.", least_widths=(1, 1)
)
claim.control("certified-ceiling", certified_ranges, "A₀ = 12.7 is claimed.", A0=12.7)
claim.control(
    "certified-early-end", certified_blow_up, "Both are to end by t = 0.4.", limits=(0.4, 0.4)
)
claim.control("longer-life", blow_up, "The solution is to last until t = 3/8.", after=3 / 8)

claim.assess(
    "It compares named methods, as the errors over K and τ do for this one.",
    as_reported,
    with_printed_data,
)
