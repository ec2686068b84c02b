from verification.evidence.enclosures.symbolic import Symbolic
from verification.evidence.enclosures.terms import Term

of, PI = Term.of, Term.pi()


def test_one_term_stays_exact():
    assert [of(6) + of(2), of(6) - of(2), of(6) * of(2), of(6) / of(2)] == [*map(of, (8, 4, 12, 3))]
    assert (-of(2), of(2) ** 3, of(2) ** of(3), of(4).apply("sqrt")) == (*map(of, (-2, 8, 8, 2)),)
    assert Term.pi().value == Symbolic.pi()
    assert (PI * PI / of(6) - PI**2 / of(6)).is_zero()
    assert not PI.is_zero()


def test_longer_constants_become_unknowns_that_differ():
    quotient = Term(Symbolic.of(1) / (Symbolic.pi() + Symbolic.of(1)))
    for long in (PI + of(1), quotient * of(2)):
        assert (len(long.value.numerator), len(long.value.denominator)) == (1, 1)
    assert ((PI + of(1)) - (PI + of(1))).is_zero()
    assert not ((PI + of(1)) - (PI + of(2))).is_zero()
