from fractions import Fraction

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig import RealAlgebraic
from symeig.results import exact_text

t = sympy.Symbol("t")
polynomials = st.lists(st.integers(-20, 20), min_size=2, max_size=6).filter(any)


@given(polynomials)
def test_an_interval_holds_its_root_alone(coefficients):
    for root in RealAlgebraic.roots(coefficients):
        low, high = map(Fraction, exact_text.isolating_interval(root))
        assert [r for r in RealAlgebraic.roots(root.minimal_polynomial) if low <= r <= high] == [root]


def test_close_conjugates_get_longer_intervals():
    scale = 10**40
    first, second = RealAlgebraic.roots([scale**2, -2 * scale**2, scale**2 - 2])  # 1 -+ sqrt(2) / scale
    ends = [Fraction(end) for root in (first, second) for end in exact_text.isolating_interval(root)]
    assert ends[0] < first < ends[1] < ends[2] < second < ends[3]


@given(polynomials)
def test_a_printed_polynomial_reads_back(coefficients):
    text = exact_text.polynomial_in_t(list(map(str, coefficients)))
    assert sympy.Poly(text.replace("^", "**"), t) == sympy.Poly(coefficients, t)


def test_a_quintic_has_no_closed_form():
    assert exact_text.closed_form(RealAlgebraic.roots([1, 0, 0, 0, -1, -1])[0]) == ""


@pytest.mark.parametrize(
    ("tensor", "is_polynomial"),
    [
        (symeig.SymmetricTensor(3, 2, {(1, 1, 1): 1, (1, 2, 2): "1/3", (2, 2, 2): 2}), False),
        (symeig.GeneralTensor(3, 2, {(1, 1, 1): 1, (1, 2, 2): 1, (2, 2, 2): 2}), False),
        (symeig.GeneralTensor(4, 2, {(1, 2, 2, 2): 2, (2, 1, 1, 1): 1, (1, 1, 1, 1): 1}), True),
    ],
)
def test_an_exact_value_that_is_no_polynomial_is_left_to_its_minimal_polynomial(tensor, is_polynomial):
    values = [exact_text.exact_vectors(pair)["value"] for pair in symeig.solve(tensor).pairs]
    assert values and (None not in values) == is_polynomial
