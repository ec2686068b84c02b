"""Coq's checker: its library, built when it is first asked for, and the axioms that it may use."""

import tempfile
from pathlib import Path

from verification.evidence.coq import PROOFS, Coq, NoCoq, find_coq
from verification.evidence.coq.audit import checked_build
from verification.evidence.coq.build import Report
from verification.evidence.coq.kernel import Kernel, allowed_axioms
from verification.evidence.coq.sources import read_text, sha256
from verification.evidence.coq.toolchain import INSTALL, located

CHECKER = PROOFS.with_name("checker")

BY_HAND = """\
(cd proofs && coq_makefile -f _CoqProject -o Makefile && make -j2)
(cd checker && coq_makefile -f _CoqProject -o Makefile && make -j2)
coqc -Q proofs Qlw -Q checker QlwChecker Pieces.v
coqc -Q proofs Qlw -Q checker QlwChecker Certificate.v"""
"""Checks a certificate with no Python, beside copies of the two folders."""

_DEFINITIONS = (
    "proofs/Definitions/Functions.v",
    "proofs/Statements/Theorems.v",
    "checker/Statements/Runs.v",
)
_PACKAGE = "libcoq-interval"
_PRIMITIVE_NUMBERS = {
    "Numbers.Cyclic.Int63.PrimInt63": (
        "int add addc addcarryc addmuldiv compare div diveucl diveucl_21 eqb head0 land leb lor "
        "lsl lsr ltb lxor mod mul mulc sub subc subcarryc tail0"
    ),
    "Numbers.Cyclic.Int63.Uint63": (
        "add_spec addc_def_spec addcarryc_def_spec addmuldiv_def_spec compare_def_spec div_spec "
        "diveucl_21_spec diveucl_def_spec eqb_correct eqb_refl head0_spec land_spec leb_spec "
        "lor_spec lsl_spec lsr_spec ltb_spec lxor_spec mod_spec mul_spec mulc_spec of_to_Z "
        "sub_spec subc_def_spec subcarryc_def_spec tail0_spec"
    ),
    "Floats.PrimFloat": (
        "float abs add classify compare div eqb frshiftexp ldshiftexp leb ltb mul next_down "
        "next_up normfr_mantissa of_uint63 opp sqrt sub"
    ),
    "Floats.FloatAxioms": (
        "Prim2SF_SF2Prim Prim2SF_valid SF2Prim_Prim2SF abs_spec add_spec classify_spec "
        "compare_spec div_spec eqb_spec frshiftexp_spec ldshiftexp_spec leb_spec ltb_spec "
        "mul_spec next_down_spec next_up_spec normfr_mantissa_spec of_uint63_spec opp_spec "
        "sqrt_spec sub_spec"
    ),
}
"""By module: the machine's operations, and the axioms that say what they compute."""


def definitions() -> dict[str, str]:
    """The text of each file that is needed to read the theorem of a certificate."""
    return {file: read_text(PROOFS.parent, file) for file in _DEFINITIONS}


def axioms_of_a_certificate(coq: Coq) -> tuple[str, ...]:
    """Those that it may use, by their full names."""
    primitive = (
        f"{coq.standard_library}.{module}.{name}"
        for module, names in _PRIMITIVE_NUMBERS.items()
        for name in names.split()
    )
    return (*allowed_axioms(coq), *primitive)


def find_coq_and_interval() -> tuple[Coq, Path]:
    """With the compiled library Interval. Raises NoCoq, which says how to install both."""
    try:
        coq = find_coq()
    except NoCoq as missing:
        raise NoCoq(str(missing).replace(INSTALL, f"{INSTALL} {_PACKAGE}")) from None
    with tempfile.TemporaryDirectory() as scratch:
        # It holds the checksums of all else that the checker loads of Interval and Flocq.
        interval = located(coq, "Interval.Tactic", Path(scratch))
    if interval is None:
        raise NoCoq(
            f"Coq {coq.version} is installed, but its library Interval is not. "
            f"On Debian 12 or 13: {INSTALL} {_PACKAGE}"
        )
    return coq, interval


def built_checker(report: Report) -> Kernel:
    """Raises NoCoq, or what `checked_build` raises."""
    coq, interval = find_coq_and_interval()
    return checked_build(coq, CHECKER, sha256(interval.read_bytes()), report)
