from fractions import Fraction

import pytest
from sympy import sqrt
from sympy.polys.matrices import DomainMatrix

from symeig import InputError
from symeig.arithmetic.scalars import normal
from symeig.elasticity import matrices

ONE, ZERO = Fraction(1), Fraction(0)
MATRIX = [[1 + sqrt(2), sqrt(3)], [sqrt(3), Fraction(2)]]
NEAR = sqrt(10**200 + 1) - 10**100  # about 5e-101


def no_field(*arguments, **keywords):
    raise NotImplementedError


def wrong_field(rows, columns, cells, real=DomainMatrix.from_list_sympy, **keywords):
    return real(rows, columns, [[v.subs(sqrt(2), -sqrt(2)) for v in row] for row in cells], **keywords)


@pytest.mark.parametrize("field", [DomainMatrix.from_list_sympy, no_field, wrong_field])
def test_an_irrational_inverse_does_not_rest_on_sympys_field(field, monkeypatch):
    monkeypatch.setattr(DomainMatrix, "from_list_sympy", field)
    (a, b), (c, d) = matrices.inverse(MATRIX)
    wanted = [2, -sqrt(3), -sqrt(3), 1 + sqrt(2)]
    assert [normal(v * (2 * sqrt(2) - 1) - w) for v, w in zip((a, b, c, d), wanted)] == [0] * 4
    assert matrices.is_positive_definite(MATRIX)


def test_a_singular_irrational_matrix():
    matrix = [[ONE, sqrt(5 + 2 * sqrt(6))], [sqrt(2) + sqrt(3), 5 + 2 * sqrt(6)]]
    assert not matrices.is_positive_definite(matrix)
    with pytest.raises(InputError, match="singular"):
        matrices.inverse(matrix)


@pytest.mark.parametrize("sign", [1, -1])
def test_definiteness_below_the_first_precision(sign):
    assert matrices.is_positive_definite([[sign * NEAR, ZERO], [ZERO, ONE]]) == (sign > 0)
