from fractions import Fraction

import pytest
import sympy

import symeig
from symeig import Stiffness, Tensor, random_tensor, region
from symeig.regions import linear
from symeig.regions.family import Family
from symeig.regions.result import Region, end_between

t = sympy.Symbol("t")
PENCIL = random_tensor(2, 3, seed=0) + random_tensor(2, 3, seed=1) * t + 400 * Tensor.identity(2, 3)


def diagonal(entries):
    return Tensor((4, 4), {**Tensor.identity(4, 4).entries, **entries})


def bounded(tensor, digits=15):
    return Region(tensor, t, tuple(linear.linear_region(Family(tensor), digits)), digits)


@pytest.mark.parametrize("scale, shift, digits", [(1, 0, 40), (1, -(10**20), 15), (10**30, 50, 15)])
def test_the_bounds_hold_the_exact_ends(scale, shift, digits):
    found = bounded(PENCIL.subs({"t": scale * t + shift}), digits)
    assert found.guarantee == "proved" and len(found.ends) == 2
    for end, plain in zip(found.ends, region(PENCIL).ends):
        true = (plain.value - shift) / scale
        assert end.value is None and end.bounds[0] <= true <= end.bounds[1]
        assert end.digits(digits) == true.digits(digits) and end.digits(digits + 30) is None
    with pytest.raises(symeig.LimitError, match="between bounds"):
        found.to_sympy()
    with pytest.raises(symeig.IncompleteError, match="more digits"):
        assert found.ends[0].bounds[0] in found


def test_poor_vectors_cost_only_time(monkeypatch):
    rough = linear._point
    monkeypatch.setattr(linear, "_point", lambda lowest, digits: rough(lowest, 2))
    monkeypatch.setattr(linear, "MAX_STEPS", 6)
    found = bounded(PENCIL)
    assert found.guarantee == "incomplete" and found.document()["positive"] == [{"from": None, "to": None}]
    for end, true in zip(found.ends, region(PENCIL).ends):
        assert end.bounds[0] <= true.value <= end.bounds[1] < end.bounds[0] + 1


def test_a_short_rational_end_is_exact_and_a_slope_with_a_kernel_has_no_end():
    assert region(diagonal({(1, 1, 1, 1): t, (1, 1, 1, 2): "1/3"})).to_sympy() == sympy.Interval.open(
        sympy.Rational(1, 9), sympy.oo
    )
    assert region(diagonal({(1, 1, 1, 1): t, (2, 2, 2, 2): 1e-9 - t})).to_sympy() == sympy.Interval.open(
        0, sympy.Rational(1, 10**9)
    )


def test_a_rational_near_an_end_is_not_taken_for_it():
    (end,) = region(diagonal({(1, 1, 1, 1): 1 + Fraction(1, 10**40) - t})).ends
    assert end.bounds[0] <= 1 + Fraction(1, 10**40) <= end.bounds[1]


def test_an_empty_region_is_proved():
    assert not region(random_tensor(4, 4, seed=1) + random_tensor(4, 4, seed=2) * t)
    assert not region(diagonal({(1, 1, 1, 1): t, (2, 2, 2, 2): -t}))
    assert not region(diagonal({(1, 1, 1, 1): t, (2, 2, 2, 2): 0}))


def test_irrational_coefficients_get_bounds():
    found = region(Stiffness.cubic(C11=168, C12=t * sympy.sqrt(2), C44=75))
    (low, high), root = found.ends[1].bounds, symeig.RealAlgebraic.roots([1, 0, -2])[1]
    assert found.guarantee == "proved" and low <= 84 * root <= high


@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize(
    "constant", [Fraction(10**40 + 7, 3**70), -sympy.sqrt(3), 1 + sympy.sqrt(2) / 10**40]
)
def test_a_root_is_rounded_to_its_side(constant, side):
    for digits in range(1, 20):
        assert side * (linear._root(constant, Fraction(-1), side, digits) - constant) > 0


def test_digits_need_bounds_that_agree():
    end = end_between((Fraction("1.23"), Fraction("1.2345")), None)
    assert [end.digits(1), end.digits(4)] == ["1", None]
