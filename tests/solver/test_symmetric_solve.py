import pickle
from fractions import Fraction
from itertools import combinations, combinations_with_replacement
from random import Random

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import SymmetricTensor
from symeig.errors import InputError, LimitError

METRIC = [[4, 2, 0], [2, 6, 1], [0, 1, 2]]
orders, seeds = st.integers(3, 6), st.integers(0, 999)


def dense(order, dimension, seed=0, B=None):
    random = Random(seed)
    indices = combinations_with_replacement(range(1, dimension + 1), order)
    return SymmetricTensor(order, dimension, {i: int(199 * random.random()) - 99 for i in indices}, B)


def diagonal(order, weights, B=None):
    return SymmetricTensor(order, len(weights), {(i,) * order: c for i, c in enumerate(weights, 1)}, B)


def proved(tensor, **options):
    spectrum = symeig.solve(tensor, **options)
    assert spectrum.guarantee == "proved"
    return spectrum


def contracted(array, x, times):
    for _ in range(times):
        array = array @ x
    return array


def metric(tensor):
    return np.eye(tensor.dimension) if tensor.B is None else np.array(tensor.B, dtype=float)


def assert_true_pairs(spectrum):
    array, B = spectrum.tensor.to_numpy(), metric(spectrum.tensor)
    for pair in spectrum.pairs:
        image = contracted(array, pair.x, array.ndim - 1)
        size = contracted(abs(array), abs(pair.x), array.ndim - 1).max()
        assert abs(image - float(pair.value) * B @ pair.x).max() <= 1e-13 * size
        assert pair.x @ B @ pair.x == pytest.approx(1) and pair.y is None


def newton_values(tensor, starts=150):
    """The values that Newton's method reaches from random points."""
    array, B, values = tensor.to_numpy(), metric(tensor), []
    for x in np.random.default_rng(0).normal(size=(starts, tensor.dimension)):
        for _ in range(25):
            x /= np.sqrt(x @ B @ x)
            matrix = contracted(array, x, tensor.order - 2)
            value, normal = x @ matrix @ x, (B @ x)[:, None]
            residual = matrix @ x - value * B @ x
            if abs(residual).max() < 1e-10:
                values.append(value)
                break
            bordered = np.block([[(tensor.order - 1) * matrix - value * B, normal], [normal.T, 0]])
            x -= np.linalg.solve(bordered, [*residual, 0])[:-1]
    return np.array(values)


def descending_directions(tensor, x):
    """The index, from differences of the form on the ellipsoid."""
    array, B = tensor.to_numpy(), metric(tensor)
    steps = 1e-4 * np.linalg.svd([B @ x])[2][1:]

    def form(point):
        return contracted(array, point / np.sqrt(point @ B @ point), tensor.order)

    hessian = [
        [form(x + u + v) - form(x + u - v) - form(x - u + v) + form(x - u - v) for u in steps] for v in steps
    ]
    return int((np.linalg.eigvalsh(hessian) < 0).sum())


def test_kofidis_regalia():
    spectrum = proved(symeig.example("kofidis-regalia"))
    assert " ".join(f"{float(item):.6f}" for item in spectrum) == (
        "-1.095352 -0.562917 -0.045092 0.173456 0.243341 0.262802 "
        "0.268242 0.363306 0.510473 0.816881 0.889322"
    )
    assert sorted(pair.kind for pair in spectrum.pairs) == ["maximum"] * 3 + ["minimum"] * 3 + ["saddle"] * 5


@pytest.mark.parametrize("order", [3, 4, 5, 6])
@pytest.mark.parametrize(("dimension", "B"), [(2, None), (3, None), (3, METRIC), (4, None)])
def test_values_and_kinds_against_brute_force(order, dimension, B):
    tensor = dense(order, dimension, B=B)
    spectrum = proved(tensor)
    assert_true_pairs(spectrum)
    distances = abs(newton_values(tensor)[:, None] - spectrum.to_numpy())
    assert distances.min(axis=1).max() < 1e-7
    for pair in spectrum.pairs:
        assert pair.index == descending_directions(tensor, pair.x)
        assert pair.kind == {0: "minimum", dimension - 1: "maximum"}.get(pair.index, "saddle")
    # Morse's relation, on the sphere for an odd order and on the projective space for an even one
    assert sum((-1) ** pair.index for pair in spectrum.pairs) == dimension % 2 * (1 + order % 2)


@pytest.mark.parametrize(
    ("order", "entry", "B", "values"),
    [
        (4, 5, None, [5]),
        (3, 5, None, [-5, 5]),
        (3, 0, None, [0]),
        (6, 16, [[2]], [2]),
        (3, 8, [[4]], [-1, 1]),
    ],
)
def test_dimension_one(order, entry, B, values):
    assert proved(diagonal(order, [entry], B)).to_sympy() == values


@pytest.mark.parametrize("order", [3, 5])
def test_an_odd_order_lists_both_signs(order):
    pairs = proved(dense(order, 3)).pairs
    for pair, mirror in zip(pairs, reversed(pairs)):
        assert pair.value == -mirror.value and (pair.x == -mirror.x).all()
        assert pair.index + mirror.index == 2


def test_an_odd_order_lists_a_pair_at_zero_once():
    spectrum = proved(SymmetricTensor(3, 3, {(1, 2, 3): 1}))
    assert spectrum.to_sympy() == [-2 / sympy.sqrt(3), 0, 2 / sympy.sqrt(3)]
    assert [pair.x.tolist() for pair in spectrum[1].pairs] == np.eye(3).tolist()
    assert [len(item.pairs) for item in spectrum] == [4, 3, 4]


@pytest.mark.parametrize("weights", [[1, 1, 1], [1, 2, 2, 3], [2, 3, 6, 1]])
def test_diagonal_tensors_share_values(weights):
    expected = {}
    for size in range(1, len(weights) + 1):
        for chosen in combinations(weights, size):
            value = 1 / sum(Fraction(1, c) for c in chosen)
            expected[value] = expected.get(value, 0) + 2 ** (size - 1)
    assert [(item.value, len(item.pairs)) for item in proved(diagonal(4, weights))] == sorted(
        expected.items()
    )


@pytest.mark.parametrize("order", [3, 4, 5])
def test_minimal_polynomials_against_a_resultant(order):
    tensor, (t, value) = dense(order, 2, 1, [[2, 1], [1, 3]]), sympy.symbols("t value")
    form, square = tensor.form([1, t]), 2 + 2 * t + 3 * t**2
    critical = sympy.expand(2 * form.diff(t) * square - order * form * square.diff(t))
    level = value**2 * square**order - form**2 if order % 2 else value * square ** (order // 2) - form
    eliminant = sympy.Poly(sympy.resultant(critical, sympy.expand(level), t), value)
    factors = {tuple(factor.all_coeffs()) for factor, _ in eliminant.factor_list()[1]}
    assert {item.value.minimal_polynomial for item in proved(tensor, exact=True)} == factors


@pytest.mark.parametrize("tensor", [dense(3, 2), dense(4, 3, B=METRIC), dense(6, 2), diagonal(5, [1, 1])])
def test_exact_pairs_solve_the_equations(tensor):
    array, B = (
        tensor.to_numpy(object),
        np.array(tensor.B or np.eye(tensor.dimension, dtype=int), dtype=object),
    )
    pairs = proved(tensor).pairs
    for pair in (pairs[0], pairs[-1]):
        exact = pair.exact()
        modulus, *x = (sympy.Poly(v, exact.symbol, domain="QQ") for v in (exact.modulus, *exact.x))
        image, normal = contracted(array, np.array(x), tensor.order - 1), B @ np.array(x)
        assert all((u * normal[0] - image[0] * v).rem(modulus).is_zero for u, v in zip(image, normal))
        at = {exact.symbol: sympy.Float(exact.generator.digits(500), 500)}
        assert float(exact.value.subs(at)) == pytest.approx(float(pair.value))
        vector = np.array([v.subs(at) for v in exact.x])
        assert (vector / sympy.sqrt(vector @ B @ vector)).astype(float) == pytest.approx(pair.x)


@pytest.mark.parametrize("order", [3, 4])
def test_a_thousand_digits(order):
    tensor = dense(order, 3, B=METRIC)
    value, x = proved(tensor).least.pairs[0].polish(1000)
    with mpmath.workdps(1020):
        x, B = np.array(list(x)), np.array(METRIC, dtype=object)
        array = tensor.to_numpy().astype(int).astype(object)
        errors = [*(contracted(array, x, order - 1) - B @ x * value), x @ B @ x - 1]
        assert max(map(abs, errors)) < mpmath.mpf(10) ** -996


@pytest.mark.parametrize("order", [3, 4])
@pytest.mark.parametrize("corner", ["1e-8", "1e12", "sqrt(2)"])
def test_badly_scaled_and_irrational_metrics(order, corner):
    spectrum = proved(dense(order, 3, B=[[corner, 0, 0], [0, 2, 1], [0, 1, 3]]))
    assert_true_pairs(spectrum)
    assert sum((-1) ** pair.index for pair in spectrum.pairs) == 1 + order % 2


def test_exact_values_need_a_rational_metric():
    with pytest.raises(LimitError, match="rational matrix B"):
        symeig.solve(dense(4, 2, B=[["sqrt(2)", 0], [0, 1]]), exact=True)


@pytest.mark.parametrize("tensor", [dense(3, 3, B=METRIC), diagonal(4, [1, 1, 2]), diagonal(4, [1, 0, 0])])
def test_a_spectrum_pickles(tensor):
    spectrum = proved(tensor)
    copy = pickle.loads(pickle.dumps(spectrum))
    assert str(copy) == str(spectrum)
    assert [pair.digits(60) for pair in copy.pairs] == [pair.digits(60) for pair in spectrum.pairs]
    assert copy[0].value.minimal_polynomial == spectrum[0].value.minimal_polynomial


def test_a_family_in_dimension_three_is_proved():
    spectrum = proved(diagonal(4, [1, 0, 0]))
    assert [(item.value, item.family_dimension) for item in spectrum] == [(0, 1), (1, 0)]


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize("method", ["auto", "resultant"])
def test_the_kind_at_zero_does_not_depend_on_the_sign_of_x(sign, method):
    tensor = SymmetricTensor(3, 2, {(1, 2, 2): sign, (2, 2, 2): 1})
    (pair,) = (pair for pair in proved(tensor, method=method).pairs if not pair.value)
    assert (pair.kind, pair.index, pair.x.tolist()) == ("minimum", 0, [sign, 0])


def test_a_family_in_dimension_four_is_proved():
    spectrum = proved(diagonal(4, [1, 2, 0, 0]))
    assert spectrum.to_sympy() == [0, sympy.Rational(2, 3), 1, 2]
    assert_true_pairs(spectrum)


@pytest.mark.parametrize("method", ["lifted", "groebner"])
def test_the_lifting_methods_are_refused(method):
    with pytest.raises(InputError, match="M-eigenpairs"):
        symeig.solve(dense(4, 2), method=method)


@settings(max_examples=12)
@given(orders, seeds, st.lists(st.integers(-3, 3), min_size=3, max_size=3).filter(any))
def test_a_reflection_keeps_the_values(order, seed, axis):
    tensor, axis = dense(order, 3, seed), np.array([Fraction(v) for v in axis])
    array, reflection = (
        tensor.to_numpy(object),
        np.eye(3, dtype=int) - 2 * np.outer(axis, axis) / (axis @ axis),
    )
    for _ in range(order):
        array = np.tensordot(array, reflection, (0, 0))
    assert proved(SymmetricTensor.from_array(array)).digits(30) == proved(tensor).digits(30)


@settings(max_examples=12)
@given(orders, seeds, st.lists(st.integers(-3, 3), min_size=3, max_size=3))
def test_a_change_of_basis_turns_z_values_into_b_values(order, seed, upper):
    tensor, (a, b, c) = dense(order, 3, seed), upper
    array, basis = tensor.to_numpy(object), np.array([[1, a, b], [0, 2, c], [0, 0, 3]], dtype=object)
    for _ in range(order):
        array = np.tensordot(array, basis, (0, 0))
    assert proved(SymmetricTensor.from_array(array, basis.T @ basis)).digits(30) == proved(tensor).digits(30)


@settings(max_examples=12)
@given(orders, seeds, st.integers(-200, 200), st.integers(-30, 30))
def test_scaling_the_tensor_and_the_metric(order, seed, power, metric_power):
    tensor, factor, length = dense(order, 2, seed), Fraction(10) ** power, Fraction(10) ** metric_power
    entries = {index: -factor * value for index, value in tensor.entries.items()}
    scaled = proved(SymmetricTensor(order, 2, entries, [[length**2, 0], [0, length**2]]))
    expected = [(item.value * (-factor / length**order)).digits(30) for item in proved(tensor)]
    assert [item.value.digits(30) for item in scaled] == expected[::-1]
