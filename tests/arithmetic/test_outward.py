from fractions import Fraction

from hypothesis import example, given
from hypothesis import strategies as st

from symeig import RealAlgebraic
from symeig.arithmetic.outward import above, below


@given(st.fractions(), st.integers(-40, 40), st.integers(1, 30))
@example(Fraction(47, 75), 0, 3)
@example(Fraction(-47, 75), 0, 3)
@example(Fraction(9999, 10), 0, 3)
def test_a_fraction_lies_between_neighbouring_decimals(number, exponent, digits):
    number *= Fraction(10) ** exponent
    low, high = Fraction(below(number, digits)), Fraction(above(number, digits))
    assert low <= number <= high and high - low <= abs(number) / 10 ** (digits - 1)


def test_a_number_just_beside_a_decimal():
    root = RealAlgebraic.roots([1, 0, -2])[1]
    for number in (2 - root / 10**60, 2 + root / 10**60, root * root, root * root - 2):
        assert Fraction(below(number, 5)) <= number <= Fraction(above(number, 5))
    assert (below(root, 5), above(root, 5)) == ("1.4142", "1.4143")
