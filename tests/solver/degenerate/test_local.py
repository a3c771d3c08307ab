"""Nullity and multiplicity, against singularities whose Milnor numbers are known."""

from fractions import Fraction

import pytest
import sympy
from flint import fmpz_poly

import symeig
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Field, rationals
from symeig.solver.degenerate.local import Germ
from symeig.solver.system import System
from symeig.tensors.symmetric import permutation_count


def symmetric_system(form, dimension):
    entries = {}
    for powers, c in sympy.Poly(form, *sympy.symbols("a:c")[:dimension]).terms():
        index = tuple(i for i, power in enumerate(powers, 1) for _ in range(power))
        entries[index] = Fraction(int(c), permutation_count(index))
    return System.of(symeig.SymmetricTensor(len(index), dimension, entries))


@pytest.mark.parametrize(
    "form, nullity, multiplicity",
    [
        ("a*b*c", 0, 1),
        ("a*b**2 + c**3", 1, 2),
        ("a**3*b**2 + c**5", 1, 4),
        ("(a*b - c**2)**2*a + c**5", 1, 4),
        ("b**3 + c**3", 2, 4),
        ("a*b**2*c + c**4", 2, 5),
        ("a*b**3 + c**4", 2, 6),
        ("a**2*b**3 + c**5", 2, 8),
        ("b**4 + c**4", 2, 9),
        ("a*b**2", 1, None),
        ("(b**2 + c**2)**2", 2, None),
    ],
)
def test_at_the_first_axis(form, nullity, multiplicity):
    germ = Germ(symmetric_system(form, 3), rationals(), [ONE, ZERO, ZERO])
    assert (germ.nullity, germ.multiplicity) == (nullity, multiplicity)


def test_at_an_irrational_point():
    germ = Germ(symmetric_system("(a**2 - 2*b**2)**3", 2), Field(fmpz_poly([-2, 0, 1])), [GENERATOR, ONE])
    assert (germ.nullity, germ.multiplicity) == (1, 2)


def test_with_two_vectors(system_of):
    system = system_of("(x0*y1 - x1*y0)**2 + x1**2*y1**2", (2, 2))
    germ = Germ(system, rationals(), [ONE, ZERO, ONE, ZERO])
    assert (germ.nullity, germ.multiplicity) == (1, 3)
