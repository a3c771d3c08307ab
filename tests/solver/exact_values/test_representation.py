"""Exact coordinates are guessed, so the check by substitution must reject what is only near."""

import numpy as np
import pytest
import sympy
from flint import fmpq, fmpq_poly

import symeig
from symeig.solver.exact_values.real_point import divides
from symeig.solver.exact_values.representation import _solves


def test_division_ignores_contents_and_denominators():
    modulus, other = fmpq_poly([-4, 0, 6], 5), fmpq_poly([1, 7, 2], 11)
    assert divides(modulus, other * fmpq_poly([-2, 0, 3])) and divides(modulus, fmpq_poly([]))
    assert not any(divides(modulus, f) for f in (other, other * modulus + 1, fmpq_poly([0, 0, 0, 1])))


def test_a_point_that_is_only_near_a_solution_is_rejected():
    point = symeig.solve([[1, 2], [3, 4]], mode=1).pairs[0]._point.direction
    generator, (x, y) = point.in_field()
    assert _solves(point.solution, generator, [x, y])
    assert not _solves(point.solution, generator, [x, y + fmpq(1, 2) ** 1000])


@pytest.mark.parametrize("order", [5, 6])
def test_the_value_is_right_in_a_field_too_large_for_inverses(order):
    array = np.random.RandomState(0).randint(-3, 4, [3] * order)
    pair = symeig.solve(symeig.SymmetricTensor.from_array(array, symmetrize=True)).pairs[0]
    exact = pair.exact()
    value = exact.value.xreplace({exact.symbol: sympy.Float(exact.generator.digits(200), 200)})
    assert sympy.degree(exact.modulus) > 12 and float(value) == pytest.approx(float(pair.value), rel=1e-13)
