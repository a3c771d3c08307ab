"""Real zeros of quadratic forms, by component."""

import pytest
import sympy
from flint import fmpq, fmpz_mat, fmpz_poly
from hypothesis import given
from hypothesis import strategies as st

from symeig.arithmetic.field import GENERATOR, ONE, ZERO, Field, rationals
from symeig.solver.degenerate.quadrics import Undecided, independent, real_zeros, restricted

# The forms, the number of variables, and the dimension of each component
CASES = [
    ([], 3, [2]),
    (["a*a"], 1, []),
    (["a*a + b*b"], 2, []),
    (["a*a"], 2, [0]),
    (["a*b"], 2, [0, 0]),
    (["a*a - 2*b*b"], 2, [0, 0]),
    (["a*a + b*b"], 3, [0]),
    (["a*a"], 3, [1]),
    (["a*b"], 3, [1]),
    (["a*a + b*b - 3*c*c"], 3, [1]),
    (["a*b + c*d"], 4, [2]),
    (["a*a", "a*b"], 2, [0]),
    (["a*a", "b*b"], 2, []),
    (["a*a - b*b", "a*b"], 2, []),
    (["a*a - 2*c*c", "b*b - 3*c*c"], 3, [0, 0, 0, 0]),
    (["a*a - b*c", "b*b - a*c"], 3, [0, 0]),
    (["a*a - b*c", "a*b"], 3, [0, 0]),
    (["a*a - b*c", "b*b"], 3, [0]),
    (["a*a + c*c", "b*b + c*c"], 3, []),
    (["a*a - b*b", "a*b"], 3, [0]),
    (["a*b", "a*c"], 3, [0, 1]),
    (["a*b", "a*a"], 3, [1]),
    (["a*a - b*b", "c*c - b*b/10**60"], 3, [0, 0, 0, 0]),
    (["a*a - b*b", "c*c + b*b/10**60"], 3, []),
    (["a*a", "b*b"], 4, [1]),
    (["a*a", "a*b"], 4, [2]),
    (["a*a + c*c", "b*b + c*c"], 4, [0]),
    (["a*a - 2*c*c", "b*b - 3*c*c"], 4, [1]),
    (["a*b", "a*c"], 4, [2]),
]


def matrix(form, size):
    rows = sympy.hessian(sympy.sympify(form), sympy.symbols("a:d")[:size]).tolist()
    return [[fmpq(c.p, c.q) * ONE for c in row] for row in rows]


def zeros(field, place, forms, size):
    """The dimensions, once each component's point is checked."""
    components = real_zeros(field, place, forms, size)
    for component in components:
        own = component.extensions[-1].field if component.extensions else field
        assert any(component.point) and any(component.place is real for real in own.places)
        for form in forms:
            lifted = [[component.lift(c) for c in row] for row in form]
            assert restricted(own, lifted, [component.point]) == [[ZERO]]
    return sorted(component.dimension for component in components)


@pytest.mark.parametrize("texts, size, dimensions", CASES, ids=str)
@given(entries=st.lists(st.integers(-2, 2), min_size=16, max_size=16))
def test_components_in_any_coordinates(texts, size, dimensions, entries):
    field, frame = rationals(), fmpz_mat(size, size, entries[: size * size])
    forms = [matrix(text, size) for text in texts]
    if frame.det():
        forms = [
            restricted(field, form, [[c * ONE for c in row] for row in frame.tolist()]) for form in forms
        ]
    assert zeros(field, field.places[0], independent(field, forms), size) == dimensions


def test_the_answer_depends_on_the_place():
    field = Field(fmpz_poly([-2, 0, 1]))
    form = [[ONE, ZERO, ZERO], [ZERO, -GENERATOR, ZERO], [ZERO] * 3]
    assert [zeros(field, place, [form], 3) for place in field.places] == [[0], [1]]
    assert [zeros(field, place, [form, matrix("b*b - c*c", 3)], 3) for place in field.places] == [[], [0] * 4]


def test_dependent_forms_are_dropped():
    forms = [matrix(text, 2) for text in ("a*b", "a*a", "a*a - 3*a*b", "0")]
    assert [len(independent(rationals(), some)) for some in (forms, forms[3:])] == [2, 0]


def test_two_forms_that_need_four_variables_are_left_open():
    field = rationals()
    with pytest.raises(Undecided, match="4 dimensions"):
        real_zeros(field, field.places[0], [matrix("a*b", 4), matrix("c*d", 4)], 4)
