import pytest
from flint import fmpq, fmpz_mat, nmod_poly

import symeig
from symeig.arithmetic.residues import primes
from symeig.solver.elimination import discriminant, pencil
from symeig.solver.elimination.forms import Form, determinant, ring


@pytest.mark.parametrize("shape", [(2, 2), (2, 4), (3, 3)])
def test_the_formula_and_the_pencil_agree(shape):
    form, prime = Form.of(symeig.random_tensor(*shape, seed=5)), next(primes())
    found, order = discriminant.discriminant(form), pencil.eliminant(form, prime, saturate=False)
    assert not order.singular
    assert nmod_poly(found.coeffs()[::-1], prime) == order.polynomial * int(found.leading_coefficient())


def test_a_wrong_forecast_does_no_harm(monkeypatch):
    tensor = symeig.Stiffness.cubic(C11=5, C12=2, C44=1)
    expected = symeig.charpoly(tensor).factors
    monkeypatch.setattr(pencil, "looks_singular", lambda form, prime: True)
    assert symeig.charpoly(tensor).factors == expected


def test_the_limit_is_the_value_where_the_formula_holds():
    form = Form.of(symeig.random_tensor(3, 3, seed=6))
    matrix = [[a.subs({3: 2}) for a in row] for row in form.acoustic_matrix()]
    assert discriminant._ternary(form, [1, 2, 3])[1] == discriminant._limit(matrix) != 0


def test_the_lowest_term_of_a_determinant():
    # det [[1, 2 + t], [2 + 3t, 4 + 8t]] = -3t^2
    series = [fmpz_mat([[1, 2], [2, 4]]), fmpz_mat([[0, 1], [3, 8]]), fmpz_mat(2, 2)]
    assert discriminant._lowest_term(series) == (2, fmpq(-3))
    assert discriminant._lowest_term(series[:2]) is None


def test_a_prime_that_divides_the_divisor_is_passed_over():
    prime = next(primes())
    assert discriminant._quotient(fmpz_mat([[prime, 1], [0, -(10**30)]]), prime, prime * 10**30) == -(10**30)


def test_a_determinant_that_needs_pivoting():
    (t,) = ring(1).gens()
    zero = 0 * t
    assert determinant([[zero, t, zero], [zero, zero, t], [t + 1, zero, zero]]) == t**2 * (t + 1)
    assert determinant([[zero, t], [t, t]]) == -(t**2)
    assert determinant([[zero, t], [zero, t]]) == 0
