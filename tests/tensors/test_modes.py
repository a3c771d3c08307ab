from itertools import combinations_with_replacement

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, SymmetricTensor, is_mode_eigenpair, mode_product, mode_system, solve

CORNER = [[[0, 1], [0, 0]], [[0, 0], [0, 0]]]


@given(st.integers(2, 4), st.integers(1, 3), st.integers(0, 10**6))
def test_each_mode_agrees_with_numpy(order, size, seed):
    generator = np.random.default_rng(seed)
    array, x = generator.integers(-9, 9, [size] * order), generator.integers(-9, 9, size)
    for mode in range(1, order + 1):
        expected = np.moveaxis(array, mode - 1, 0)
        while expected.ndim > 1:
            expected = expected @ x
        assert mode_product(array, x, mode=mode) == list(expected)


def test_equal_orders_have_no_normalisation_but_need_a_vector():
    cubes = [[[1, 0], [0, 0]], [[0, 0], [0, 1]]]
    assert len(mode_system(CORNER, B=cubes)) == 2
    assert is_mode_eigenpair(CORNER, 0, [7, 0], B=cubes)
    assert not is_mode_eigenpair(CORNER, 0, [0, 0], B=cubes)
    assert not is_mode_eigenpair(CORNER, 0, [7, 0])


def test_a_pair_belongs_to_its_mode():
    half = sympy.sqrt(2) / 2
    assert [is_mode_eigenpair([[1, 2], [0, 3]], 3, [half, half], mode=k) for k in (1, 2)] == [True, False]


def test_a_symmetric_tensor_brings_its_matrix():
    tensor = SymmetricTensor(4, 2, {(1, 1, 1, 1): 16}, B=[[4, 0], [0, 1]])
    assert all(is_mode_eigenpair(tensor, 1, [0.5, 0], mode=k) for k in (1, 2, 3, 4))
    assert not is_mode_eigenpair(tensor, 1, [0.5, 1e-30])


@pytest.mark.parametrize(
    ("tensor", "options", "message"),
    [
        (CORNER, {"mode": 4}, "mode"),
        (CORNER, {"mode": 0}, "mode"),
        (CORNER, {"B": np.eye(3)}, "sides of 3"),
        (CORNER, {"B": [[0, 1], [-1, 0]]}, "identically zero"),
        (CORNER, {"value": sympy.sqrt(1 - sympy.CRootOf("x**5 - x - 1", 0))}, "not a finite real"),
        (CORNER, {"x": [1]}, "2 components"),
        (np.zeros((2, 3)), {}, "equal sides"),
    ],
)
def test_bad_input_is_named(tensor, options, message):
    with pytest.raises(InputError, match=message):
        mode_system(tensor, **options)


def test_pairs_in_a_number_field_are_decided_without_sympy_s_guesses(monkeypatch):
    generator = np.random.default_rng(1)
    indices = combinations_with_replacement((1, 2, 3), 4)
    tensor = SymmetricTensor(4, 3, {index: int(generator.integers(1, 99)) for index in indices})
    pair = solve(tensor)[0].pairs[0]
    exact = pair.exact()
    direction = [v.subs(exact.symbol, exact.generator.to_sympy()) for v in exact.x]
    x = [v / sympy.sqrt(sum(u**2 for u in direction)) for v in direction]
    monkeypatch.setattr(sympy, "minimal_polynomial", None)
    assert is_mode_eigenpair(tensor, pair.value, x)
    assert not is_mode_eigenpair(tensor, pair.value.to_sympy() + sympy.Rational(1, 10**300), x)


t = sympy.Symbol("t")
ROUND = SymmetricTensor(4, 2, {(1, 1, 1, 1): 3, (1, 1, 2, 2): 1, (2, 2, 2, 2): 3})  # 3 (x.x)^2


@pytest.mark.parametrize(
    "x",
    [
        (sympy.cos(t), sympy.sin(t)),
        (sympy.cos(2 * t), 2 * sympy.sin(t) * sympy.cos(t)),
        (sympy.tanh(t), 1 / sympy.cosh(t)),
        (t, sympy.sqrt(1 - t**2)),
    ],
    ids=str,
)
def test_a_family_is_decided_for_all_values_of_its_symbol(x):
    assert is_mode_eigenpair(ROUND, 3, x)
    assert not is_mode_eigenpair(ROUND, 3, (x[0], 2 * x[1]))


def test_the_variable_of_an_indexed_root_is_not_a_symbol():
    root = sympy.CRootOf(t**5 - t - 1, 0)
    assert is_mode_eigenpair([[t, 0], [0, 1]], t * (root**5 - root), [1, 0])
    assert not is_mode_eigenpair([[t, 0], [0, 1]], t * root**5, [1, 0])


def test_an_identity_that_expansion_misses_is_not_called_false():
    def is_pair(s):
        return is_mode_eigenpair([[s + 1, 0], [0, 1]], sympy.sqrt(s**2 + 2 * s + 1), [1, 0])

    assert not is_pair(t)  # it fails below -1
    with pytest.raises(InputError, match="for all values"):
        is_pair(sympy.Symbol("t", positive=True))


def test_an_unknown_function_is_a_symbol():
    f = sympy.Function("f")(t)
    assert not is_mode_eigenpair([[1, 0], [0, 1]], f, [1, 0])
