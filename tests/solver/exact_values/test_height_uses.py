"""Numbers that are tiny but not zero: only the whole height bound tells them from zero."""

from fractions import Fraction

import pytest

import symeig
from symeig.solver.exact_values.orbit import Complete
from symeig.solver.exact_values.pairs import SimplePoint
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System

TINY = Fraction(1, 10**150)
MATRIX = symeig.Tensor((1, 2), {"1,1,1,2": TINY, "1,2,1,2": 1})


def orbit_of(tensor):
    search = Search(System.of(tensor))
    assert search.run_in_doubles()
    return Complete(search.system, search.solutions)


def test_a_tiny_coordinate_is_not_zero():
    orbit = orbit_of(MATRIX)
    assert [SimplePoint(solution, orbit).zeros() for solution in orbit.members()] == [(set(), set())] * 2


def test_a_value_next_to_a_fraction_is_not_that_fraction():
    orbit = orbit_of(MATRIX)
    assert [orbit.rational_value(solution, orbit.system.layout) for solution in orbit.members()] == [None] * 2


def test_a_tiny_coefficient_is_not_lost():
    assert orbit_of(MATRIX).value_polynomial == (-1, -(10**300), 10**300)


@pytest.mark.parametrize(("nudge", "count"), [(0, 1), (TINY, 3)])
def test_a_tiny_length_is_not_zero(nudge, count):
    orbit = orbit_of(symeig.SymmetricTensor(3, 2, {(1, 1, 1): 3 + nudge, (1, 2, 2): 1}))
    assert sum(map(orbit.has_value, orbit.members())) == count
