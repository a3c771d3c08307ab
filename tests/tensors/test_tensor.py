import pickle
from fractions import Fraction

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from symeig import InputError, LimitError, Tensor, example, random_tensor

sizes = st.integers(1, 3)
tensors = st.builds(random_tensor, sizes, sizes, seed=st.integers(0, 999))
TURN = [["3/5", "4/5"], ["-4/5", "3/5"]]


def symbols_of(tensor):
    return [sympy.symbols(f"{name}1:{size + 1}") for name, size in zip("xy", tensor.shape)]


@given(tensors)
def test_every_way_in_gives_the_tensor_back(tensor):
    array = tensor.to_numpy()
    assert Tensor.from_array(array) == Tensor.from_array(tensor.to_numpy(object).tolist()) == tensor
    assert Tensor.from_array(array.transpose(0, 2, 1, 3), order="xxyy") == tensor
    assert Tensor.from_form(tensor.form(), *symbols_of(tensor)) == tensor
    assert pickle.loads(pickle.dumps(tensor)) == tensor.swap().swap() == tensor


@given(tensors)
def test_the_contractions_are_half_the_gradient(tensor):
    x, y = symbols_of(tensor)
    halves = tensor.contract_left() + tensor.contract_right()
    assert [sympy.expand(2 * half) for half in halves] == [tensor.form().diff(v) for v in x + y]


@given(tensors, st.fractions(max_denominator=9).filter(bool))
def test_arithmetic_is_that_of_the_arrays(tensor, factor):
    other = Tensor.identity(*tensor.shape)
    wanted = factor * tensor.to_numpy(object) - other.to_numpy(object) / factor
    assert ((factor * tensor - other / factor).to_numpy(object) == wanted).all()


def test_symmetrising_keeps_the_form():
    array, x, y = np.arange(36).reshape(2, 3, 2, 3) ** 2, [2, -3], [1, 5, 7]
    tensor = Tensor.from_array(array, symmetrize=True)
    assert tensor.form(x, y) == np.einsum("ijkl,i,j,k,l", array, x, y, x, y)
    assert "on request" in tensor.notes[0]


def test_lack_of_symmetry_names_two_entries_and_both_remedies():
    with pytest.raises(InputError, match=r"a\[1,1,1,2\] = 1 but a\[1,2,1,1\] = 4 .*symmetrize.*xxyy"):
        Tensor.from_array(np.arange(16).reshape(2, 2, 2, 2))


def test_lack_of_symmetry_is_named_in_the_arrays_own_order():
    with pytest.raises(InputError, match=r"a\[1,1,1,2\] = 1 but a\[1,1,2,1\] = 3 "):
        Tensor.from_array(np.arange(36).reshape(2, 2, 3, 3), order="xxyy")


@pytest.mark.parametrize(
    "array", [None, "text", [[1, 2], [3]], np.zeros((2, 2, 3, 3)), np.zeros((0, 2, 0, 2))]
)
def test_an_array_of_the_wrong_shape_is_refused(array):
    with pytest.raises(InputError, match="shape"):
        Tensor.from_array(array)


def test_a_form_must_be_biquadratic_in_symbols():
    u, v = sympy.symbols("u v")
    for form, x, y in [(u**3 * v, [u], [v]), (u**2 / v, [u], [v]), ("u", [u], [v]), (u, u, v), (u, "u", "v")]:
        with pytest.raises(InputError):
            Tensor.from_form(form, x, y)


def test_rotation_carries_the_form_along():
    tensor, half = example("example-4.1"), sympy.sqrt(2) / 2
    turned = tensor.rotate(TURN, [[half, half], [-half, half]])
    assert turned.form([3, -4], [2 * half, 0]) == tensor.form([5, 0], [1, 1])
    with pytest.raises(InputError, match="not exactly orthogonal"):
        tensor.rotate([[0.7071, 0.7071], [-0.7071, 0.7071]])


def test_the_residual():
    tensor, half = Tensor.identity(2, 2), sympy.sqrt(2) / 2
    assert tensor.residual(1, [half, half], [0, 1]) == 0
    assert tensor.residual(4, [1, 0], [0, 1]) == pytest.approx(18**0.5)
    assert tensor.residual(half, [1, 0], [0, 1]) == pytest.approx(2**0.5 - 1)
    with pytest.raises(InputError, match="2 components"):
        tensor.residual(1, [1], [0, 1])


def test_the_residual_sees_every_digit_of_an_mpmath_vector():
    with mpmath.workdps(60):
        x = mpmath.matrix([1, 1]) / mpmath.sqrt(2)
    assert Tensor.identity(2, 1).residual(1, x, [1]) < 1e-57


def test_parameters():
    tensor = Tensor((1, 1), {(1, 1, 1, 1): "1 + t"})
    assert tensor.subs({"t": "1/2"}).entry(1, 1, 1, 1) == Fraction(3, 2)
    assert tensor.subs({sympy.Symbol("t"): -1}).entries == {}
    assert tensor.to_numpy("O").item() == 1 + sympy.Symbol("t")
    for mistake in (tensor.to_numpy, lambda: tensor.subs({"s": 1}), lambda: tensor.subs([("t", 1)])):
        with pytest.raises(InputError, match="parameter"):
            mistake()


def test_equal_radicals_give_equal_tensors():
    one, other = (Tensor((1, 1), {(1, 1, 1, 1): value}) for value in ("1/(1 + sqrt(2))", "sqrt(2) - 1"))
    assert one == other and hash(one) == hash(other) and one != 2 * other


@pytest.mark.parametrize("value", ["1e900", "-1e900*sqrt(2)"])
def test_an_entry_past_floating_point_is_named(value):
    with pytest.raises(LimitError, match=r"a\[1,1,1,1\]"):
        Tensor((1, 1), {(1, 1, 1, 1): value}).to_numpy()


def test_a_tensor_cannot_be_changed():
    tensor = Tensor.identity(1, 1)
    tensor.to_numpy(object)[0, 0, 0, 0] = 5
    with pytest.raises(TypeError):
        tensor.entries[1, 1, 1, 1] = 5
    assert tensor.entry(1, 1, 1, 1) == 1


def test_numpy_takes_a_tensor():
    tensor = Tensor((1, 2), {(1, 1, 1, 2): "1/3"})
    assert np.asarray(tensor).tolist() == [[[[0, 1 / 3]], [[1 / 3, 0]]]]
    assert np.asarray(tensor, dtype=object)[0, 0, 0, 1] == Fraction(1, 3)
    assert Tensor.from_array(tensor) == tensor and np.float64(3) * tensor == 3 * tensor
