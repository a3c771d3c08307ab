import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, LimitError, SymmetricTensor, example


def test_an_entry_stands_for_its_permutations():
    array = SymmetricTensor(3, 2, {"2,1,1": 5}).to_numpy()
    assert array.tolist() == [[[0, 5], [5, 0]], [[5, 0], [0, 0]]]


@given(st.lists(st.integers(-9, 9), min_size=3, max_size=3))
def test_the_form_is_the_full_contraction(x):
    tensor = example("kofidis-regalia")
    assert tensor.form(x) == tensor.to_numpy(object) @ x @ x @ x @ x


def test_round_trips():
    tensor = example("kofidis-regalia")
    assert SymmetricTensor.from_array(tensor.to_numpy()) == pickle.loads(pickle.dumps(tensor)) == tensor


def test_lack_of_symmetry_is_refused_unless_asked():
    array = np.arange(8).reshape(2, 2, 2)
    with pytest.raises(InputError, match=r"a\[1,1,2\] = 1 but a\[1,2,1\] = 2"):
        SymmetricTensor.from_array(array)
    assert SymmetricTensor.from_array(array, symmetrize=True).entries[1, 1, 2] == Fraction(7, 3)


@pytest.mark.parametrize(
    "B, message",
    [
        ([[1, 2], [2, 4]], "not positive definite: see its leading minor of size 2"),
        ([["1 - sqrt(2)", 0], [0, 1]], "not positive definite: see its leading minor of size 1"),
        ([[2, 1], [0, 2]], r"B\[1,2\] = 1 but B\[2,1\] = 0"),
        ([[1]], "must be a 2x2 matrix"),
    ],
)
def test_a_bad_normalisation_matrix_is_refused(B, message):
    with pytest.raises(InputError, match=message):
        SymmetricTensor(3, 2, {}, B)


def test_rounding_noise_in_the_matrix_is_repaired():
    tensor = SymmetricTensor(3, 2, {}, [[1, 0.1 + 0.2], [0.3, 1]])
    assert tensor.B[0][1] == tensor.B[1][0] and "of B" in tensor.notes[0]


def test_a_matrix_with_parameters_is_checked_once_they_have_values():
    tensor = SymmetricTensor(3, 2, {(1, 1, 1): "t"}, [["t", 0], [0, 1]])
    assert tensor.subs({"t": 2}) == SymmetricTensor(3, 2, {(1, 1, 1): 2}, [[2, 0], [0, 1]])
    with pytest.raises(InputError, match="not positive definite"):
        tensor.subs({"t": -1})


def test_equality_is_of_values():
    one, same, other = (SymmetricTensor(3, 1, {"1,1,1": a}) for a in ("1/(1 + sqrt(2))", "sqrt(2) - 1", 1))
    assert one == same and hash(one) == hash(same)
    assert one != other != SymmetricTensor(3, 1, {"1,1,1": 1}, [[2]])


def test_an_array_too_large_to_hold_is_refused():
    with pytest.raises(LimitError, match="items"):
        SymmetricTensor(20, 3, {}).to_numpy()
