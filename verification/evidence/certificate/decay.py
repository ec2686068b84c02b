"""A formula in j on a half-line j ≥ J, in powers of s = j/J ≥ 1."""

from dataclasses import dataclass
from typing import Any

from flint import acb, arb

from verification.evidence.certificate.arithmetic import apply, minus, over
from verification.evidence.certificate.balls import around_in_the_plane, require

_UNKNOWN = "its size for large j could not be bounded"


@dataclass(frozen=True)
class Power:
    """The function divided by s^p stays in `factor`, for one p in `exponent`."""

    factor: acb
    exponent: arb

    def __mul__(self, other: "Power") -> "Power":
        return Power(self.factor * other.factor, self.exponent + other.exponent)

    def __add__(self, other: "Power") -> "Power":
        if self.factor.is_zero() or other.factor.is_zero():
            return other if self.factor.is_zero() else self
        if self.exponent == other.exponent:
            return Power(self.factor + other.factor, self.exponent)
        for large, small in ((self, other), (other, self)):
            if large.exponent > small.exponent:
                return Power(large.factor + _up_to(small.factor), large.exponent)
        exponent = self.exponent.max(other.exponent).upper()
        return Power(_up_to(self.factor) + _up_to(other.factor), exponent)


def _up_to(factor: acb) -> acb:
    return factor * arb(0.5, 0.5)


def _constant(value: Any) -> Power:
    return Power(acb(value), arb(0))


def falling(rate: arb, exponent: arb) -> Power:
    """Covers every complex function of modulus at most exp(−rate·s^exponent).

    That is at most exp(−rate)·s^(−rate·exponent), since s^p ≥ 1 + p log s.
    """
    require(rate > 0 and exponent > 0, _UNKNOWN)
    return Power(around_in_the_plane(0, (-rate).exp()), -(rate * exponent).lower())


@dataclass(frozen=True)
class Decay:
    """A quotient, so that it can hold exp(j) as 1/exp(−j)."""

    top: Power
    bottom: Power

    @staticmethod
    def of(x: Any) -> "Decay":
        if isinstance(x, Decay):
            return x
        return Decay(x if isinstance(x, Power) else _constant(x), _constant(1))

    def as_power(self) -> Power:
        factor = self.top.factor / self.bottom.factor
        require(factor.is_finite(), _UNKNOWN)
        return Power(factor, self.top.exponent - self.bottom.exponent)

    def __add__(self, other: Any) -> "Decay":
        other = Decay.of(other)
        return Decay(self.top * other.bottom + other.top * self.bottom, self.bottom * other.bottom)

    def __mul__(self, other: Any) -> "Decay":
        other = Decay.of(other)
        return Decay(self.top * other.top, self.bottom * other.bottom)

    __radd__, __rmul__ = __add__, __mul__

    def __pow__(self, exponent: Any) -> "Decay":
        x = self.as_power()
        require(exponent.imag.is_zero() and x.factor.real > 0, _UNKNOWN)
        return Decay.of(Power(x.factor**exponent, x.exponent * exponent.real))

    def apply(self, name: str) -> "Decay":
        match name:
            case "reciprocal":
                return Decay(self.bottom, self.top)
            case "sqrt":
                return self ** arb(0.5)
        x = self.as_power()
        if name == "abs":
            return Decay.of(Power(acb(abs(x.factor)), x.exponent))
        if name == "sign":
            return Decay.of(apply(name, x.factor))
        if x.exponent <= 0:
            return Decay.of(apply(name, x.factor if x.exponent == 0 else _up_to(x.factor)))
        return Decay.of(self._of_large(name, x))

    def _of_large(self, name: str, x: Power) -> Any:
        match name:
            case "exp" if x.factor.real.is_zero():
                return around_in_the_plane(0, arb(1))
            case "exp" if x.factor.real > 0:
                return over(arb(1), apply("exp", self * -1))
            case "exp":
                return falling(-x.factor.real.upper(), x.exponent)
            case "cosh":
                return (self.apply("exp") + apply("exp", self * -1)) * 0.5
            case "sinh":
                return minus(self.apply("exp"), apply("exp", self * -1)) * 0.5
            case "sech":
                return over(arb(1), self.apply("cosh"))
            case "tanh":
                return minus(arb(1), over(arb(2), apply("exp", self * 2) + 1))
            case "sinc":
                return over(self.apply("sin"), self)
            case "log" if x.factor.real > 0:
                # 0 ≤ log s ≤ 256 s^(1/256).
                return _constant(x.factor.log()) + Power(_up_to(acb(256 * x.exponent)), arb(2**-8))
        require(x.factor.imag.is_zero() and name in ("sin", "cos", "erf", "floor"), _UNKNOWN)
        return self + arb(-0.5, 0.5) if name == "floor" else arb(0, 1)
