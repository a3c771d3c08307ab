"""Number fields, and their greatest common divisors."""

import pickle
from functools import reduce
from itertools import count

import pytest
from flint import arb, fmpq_poly, fmpz, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from symeig.arithmetic import modular
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import precision
from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Field, rationals, restore, store
from symeig.arithmetic.polynomials import coefficients, real_roots

MODULI = [[-3, 2], [-2, 0, 1], [-1, -1, 3], [-2, 0, 0, 1], [1, 0, -10, 0, 1]]
fields = st.sampled_from(MODULI).map(lambda modulus: Field(fmpz_poly(modulus)))
elements = st.builds(fmpq_poly, st.lists(st.integers(-9, 9), max_size=4), st.integers(1, 6))


def with_roots(field, roots):
    return reduce(field.multiply, ([-root, ONE] for root in roots), [ONE])


@given(fields, elements)
def test_inverse(field, element):
    if element := field.reduce(element):
        assert field.reduce(element * field.inverse(element)) == 1


@given(fields, elements)
def test_an_element_is_a_root_of_its_annihilator(field, element):
    assert not field.compose([c * ONE for c in field.annihilator(element)], element)


@given(elements)
def test_a_stored_element_pickles(element):
    assert restore(pickle.loads(pickle.dumps(store(element)))) == element


def test_numbers_differ_by_place():
    field = Field(fmpz_poly([1, 0, -10, 0, 1]))  # of sqrt(2) + sqrt(3)
    low, high = RealAlgebraic.roots([1, 0, -2])
    root = fmpq_poly([0, -9, 0, 1], 2)
    assert [field.number(root, place) for place in field.places] == [low, high, low, high]


@given(fields, st.lists(elements, min_size=8, max_size=8))
def test_the_kernel_completes_the_rank(field, entries):
    first, second = entries[:4], entries[4:]
    rows = [first, second, [a + GENERATOR * b for a, b in zip(first, second)]]
    rank, kernel = len(field.echelon(rows)[1]), field.kernel(rows)
    assert rank <= 2 and rank + len(kernel) == 4
    assert not any(field.dot(row, vector) for row in rows for vector in kernel)


@pytest.mark.parametrize("unlucky", [False, True])
@given(field=fields, roots=st.lists(elements, max_size=3), own=elements)
def test_gcd_whatever_the_primes(unlucky, field, roots, own):
    """The two cofactors agree modulo each of the first six primes."""
    left, right = (with_roots(field, [*roots, own + gap]) for gap in (0, 30030))
    with pytest.MonkeyPatch.context() as patch:
        if unlucky:
            patch.setattr(modular, "primes", lambda: (p for p in count(2) if fmpz(p).is_prime()))
        assert field.gcd([6 * c for c in left], [], right) == with_roots(field, roots)


@given(fields, st.lists(elements, min_size=1, max_size=2))
def test_each_root_is_found_once(field, roots):
    found = field.roots(with_roots(field, [*roots, roots[0]]))
    assert len(found) == len({store(field.reduce(root)) for root in roots})
    assert all(any(one.root == one.field.reduce(one.lift(root)) for root in roots) for one in found)


def test_an_extension_is_real_over_some_places_only():
    field = Field(fmpz_poly([-2, 0, 1]))
    (fourth,) = field.roots([-GENERATOR, ZERO, ONE])
    negative, positive = field.places
    assert fourth.field.degree == 4 and fourth.places_over(negative) == []
    values = [fourth.field.number(fourth.root, own) for own in fourth.places_over(positive)]
    assert sorted(values) == RealAlgebraic.roots([1, 0, 0, 0, -2])


def test_a_constant_has_no_roots():
    assert rationals().roots([3 * ONE]) == []


@given(fields, st.lists(elements, min_size=6, max_size=6))
def test_a_kernel_without_division(field, entries):
    rows = [list(map(field.reduce, entries[k : k + 3])) for k in (0, 3, 0)]
    vectors = field.null_vectors(rows)
    assert len(vectors) == len(field.kernel(rows)) == len(field.span(vectors))
    assert not any(field.dot(row, vector) for row in rows for vector in vectors)


def test_an_anchor_keeps_only_the_places_over_its_number():
    negative, positive = RealAlgebraic.roots([1, 0, -2])
    counts = [
        len(Field.of(root).roots([-GENERATOR, ZERO, ONE])[0].field.places) for root in (negative, positive)
    ]
    assert counts == [0, 2]


def test_a_number_is_adjoined_and_not_its_conjugate():
    two, three = RealAlgebraic.roots([1, 0, -2])[1], RealAlgebraic.roots([1, 0, -3])[0]
    root, place = Field.of(two).adjoin(two, three)
    assert (root.field.number(root.root, place), root.field.number(root.image, place)) == (three, two)


@pytest.mark.parametrize("scale", [1, 10**3, 10**12])
def test_close_roots_are_isolated_and_refined(scale):
    polynomial = fmpz_poly([1, -3, 0, 1])(fmpz_poly([-137 * scale, 100 * scale]))  # three roots near 1.37
    with precision(2000):
        wanted = sorted(z.real for z, _ in polynomial.complex_roots() if z.imag.is_zero())
    balls = [root.enclose(1000) for root in real_roots(coefficients(polynomial))]
    assert len(balls) == 3 and all(map(arb.overlaps, balls, wanted))
    assert all(ball.rel_accuracy_bits() >= 999 for ball in balls)
