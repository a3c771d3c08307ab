from fractions import Fraction

import pytest
from flint import acb, arb, fmpq_poly, fmpz, fmpz_poly

import symeig
from symeig.arithmetic import polynomials
from symeig.solver.elimination import discriminant, factors, product
from symeig.solver.elimination.forms import Form, from_univariate


def by_interpolation(form):
    return discriminant.discriminant(form).primitive()[1]


@pytest.mark.parametrize(
    "tensor",
    [
        symeig.random_tensor(3, 3, seed=3) * Fraction(7, 10),
        symeig.example("dolomite"),  # its values are shared, and some real ones have complex vectors
    ],
)
def test_the_product_is_the_discriminant(tensor):
    form = Form.of(tensor)
    found = product.regular_discriminant(form).polynomial
    assert from_univariate(found).primitive()[1] in (expected := by_interpolation(form), -expected)


def test_the_known_value_is_that_of_an_integer_polynomial():
    form = Form.of(symeig.random_tensor(3, 3, seed=4))
    node, value = discriminant.whole_value(form)
    assert value % by_interpolation(form)(node) == 0 != value


@pytest.mark.parametrize(
    "tensor", [symeig.Stiffness.cubic(C11=5, C12=2, C44=1), symeig.Stiffness.isotropic(lame=3, shear=2)]
)
def test_a_tensor_with_families_has_no_product(tensor):
    assert product.regular_discriminant(Form.of(tensor)) is None


def test_a_value_at_infinity_leaves_no_product():
    # These entries make x = y = (1, i, 0) a solution, and its conjugate too.
    a = {k: v for k, v in symeig.random_tensor(3, 3, seed=1).entries.items() if k.count(3) != 1}
    a[1, 1, 1, 1] = a[1, 2, 1, 2] + a[2, 1, 2, 1] - a[2, 2, 2, 2] + 4 * a[1, 1, 2, 2]
    a[1, 1, 1, 2] = a[1, 2, 2, 2] + a[2, 1, 2, 2] - a[1, 1, 2, 1]
    form = Form.of(symeig.Tensor((3, 3), a))
    assert discriminant.whole_value(form) and product.regular_discriminant(form) is None
    assert by_interpolation(form).degrees() == (59,)


def test_a_wide_ball_proves_no_coefficient():
    assert product._whole_polynomial([acb(2), acb(5)], 0, fmpz(30)) == fmpz_poly([30, -21, 3])
    assert product._whole_polynomial([acb(arb(2, 0.25)), acb(5)], 0, fmpz(30)) is None


def test_balls_that_touch_isolate_nothing():
    assert [ball.mid() for ball in product.isolating([arb(3, 0.25), arb(2, 0.25)])] == [2, 3]
    assert product.isolating([arb(3, 0.75), arb(2, 0.75)]) is None


def test_the_roots_that_come_with_the_product_are_all_the_real_ones():
    tensor = symeig.random_tensor(3, 3, seed=3) * Fraction(7, 10)
    polynomial = symeig.charpoly(tensor)
    ((terms, _),) = polynomial._factors
    whole = fmpq_poly([terms[(k,)] for k in range(62)])
    assert len(polynomial._roots) == len(polynomials.real_roots(polynomial._roots[0].polynomial))
    assert all(whole(low) * whole(high) < 0 for low, high in (r.interval() for r in polynomial._roots))


def test_a_reducible_polynomial_brings_no_roots():
    # Without these entries, x = y = (1, 0, 0) is an eigenpair with a rational value.
    entries = {k: v for k, v in symeig.random_tensor(3, 3, seed=1).entries.items() if k.count(1) != 3}
    found = factors.factorize(Form.of(symeig.Tensor((3, 3), entries)))
    assert [power for _, power in found.factors] == [1, 1] and found.real_roots is None


def test_a_missing_solution_leaves_no_product(monkeypatch):
    run = product.Search.run_in_doubles
    monkeypatch.setattr(product.Search, "run_in_doubles", lambda search: not run(search))
    assert product.regular_discriminant(Form.of(symeig.random_tensor(3, 3, seed=3))) is None


def test_a_real_value_with_complex_vectors_is_kept():
    rows = [[7, 1, -4], [2, 13, 6], [-9, 3, 29]]
    entries = {(i, j, i, j): v for i, row in enumerate(rows, 1) for j, v in enumerate(row, 1)}
    search = product.Search(product.System.of(symeig.Tensor((3, 3), entries)))
    assert search.run_in_doubles() and not all(solution.is_real for solution in search.solutions)
    assert len(product._values(*product._up_to_conjugates(search.solutions, 24), 24)) == 61
