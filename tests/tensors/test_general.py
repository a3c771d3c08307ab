import pickle

import numpy as np
import pytest
import sympy

import symeig
from symeig import GeneralTensor, InputError, LimitError, SymmetricTensor
from symeig.tensors.general import components, is_almost_symmetric, of_array, of_kind

ARRAY = np.arange(27).reshape(3, 3, 3) ** 2 % 17 - 8


def test_an_entry_stands_for_itself_unless_the_tensor_is_symmetric():
    assert np.asarray(GeneralTensor(3, 2, {"1,1,2": 5})).sum() == 5
    assert np.asarray(GeneralTensor(3, 2, {"1,1,2": 5}, symmetric=True)).sum() == 15
    assert (np.asarray(GeneralTensor.from_array(ARRAY)) == ARRAY).all()
    assert np.asarray(SymmetricTensor(3, 2, {"1,1,2": "1/3"}), dtype=object)[1, 0, 0] * 3 == 1


@pytest.mark.parametrize("mode", [1, 2, 3])
@pytest.mark.parametrize("symmetric", [False, True])
def test_the_components_are_the_mode_product(mode, symmetric):
    entries = {(1, 1, 2): 2, (1, 2, 3): 3, (2, 3, 3): -5, (3, 3, 3): 7}
    tensor, x = GeneralTensor(3, 3, entries, symmetric=symmetric), sympy.symbols("x1:4")
    own = [sum(c * x[i] * x[j] for (i, j), c in terms.items()) for terms in components(tensor, mode)]
    assert own == symeig.mode_product(tensor.to_numpy(object), mode=mode)


def test_equality_pickles_and_parameters_take_in_b():
    tensor = GeneralTensor(3, 2, {(1, 2, 1): "t"}, [["s", 1], [0, "sqrt(2)"]])
    again = pickle.loads(pickle.dumps(tensor))
    assert again == tensor and hash(again) == hash(tensor) and not tensor.is_rational
    assert eval(repr(tensor)) == tensor != GeneralTensor(3, 2, {(1, 2, 1): "t"})
    assert tensor.subs({"s": 2, "t": 3}) == GeneralTensor(3, 2, {(1, 2, 1): 3}, [[2, 1], [0, "sqrt(2)"]])


def test_a_kind_replaces_b():
    tensor = GeneralTensor.from_array(ARRAY, np.diag([1, -1, 2]))
    assert [of_kind(tensor, kind).kind for kind in (None, "Z", "H")] == ["B", "Z", "H"]
    assert GeneralTensor.from_array(ARRAY, np.eye(3)).kind == "Z"


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: GeneralTensor(1, 2, {}), "the order"),
        (lambda: GeneralTensor(3, 2, {(1, 1, 3): 1}), "out of range"),
        (lambda: GeneralTensor(3, 2, {}, symmetric="no"), "true or false"),
        (lambda: GeneralTensor(3, 2, {}, np.eye(3)), "B has sides of 3"),
        (lambda: GeneralTensor(3, 2, {}, [[0, 1], [-1, 0]]), "identically zero"),
        (lambda: GeneralTensor(3, 2, {}, GeneralTensor(2, 2, {}, np.eye(2))), "of its own"),
        (lambda: GeneralTensor.from_array(np.zeros((2, 3, 2))), "equal sides"),
        (lambda: GeneralTensor.from_array([[1, float("nan")], [0, 1]]), r"a\[1,2\]"),
    ],
)
def test_bad_input_is_named(make, words):
    with pytest.raises(InputError, match=words):
        make()


def test_an_array_past_the_limit_is_refused_before_it_is_read():
    with pytest.raises(LimitError, match="dimension"):
        GeneralTensor.from_array(np.broadcast_to(1, (3000, 3000)))


def test_an_array_that_almost_has_the_symmetry_is_never_read_as_general():
    symmetric = sum(ARRAY.transpose(order) for order in ((0, 1, 2), (1, 2, 0), (2, 0, 1)))
    symmetric = symmetric + symmetric.transpose(1, 0, 2)
    assert isinstance(of_array(symmetric), SymmetricTensor) and isinstance(of_array(ARRAY), GeneralTensor)
    slip, rounded = symmetric.copy(), symmetric + ARRAY / 1000
    slip[0, 1, 2] += 100
    for array in (slip, rounded):
        assert is_almost_symmetric(array)
        with pytest.raises(InputError, match="lacks the symmetry.*GeneralTensor.from_array"):
            symeig.solve(array, kind="H")
