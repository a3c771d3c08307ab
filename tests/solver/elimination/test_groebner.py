from itertools import product

import pytest
import sympy
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, Tensor
from symeig.solver.elimination.groebner import solve_by_groebner

EXAMPLE = symeig.example("example-4.1")


def summary(spectrum):
    return [(e.value, [(pair.multiplicity, pair.digits(12)) for pair in e.pairs]) for e in spectrum]


@pytest.mark.parametrize(
    "options",
    [
        {"method": "homotopy"},
        {"method": "resultant"},
        {"method": "lifted"},
        {"method": "groebner"},
        {"method": "groebner", "alpha": sympy.Symbol("alpha"), "beta": sympy.Symbol("beta")},
    ],
)
def test_every_method_gives_the_polynomial_of_example_4_1(options):
    spectrum = symeig.solve(EXAMPLE, exact=True, **options)
    found = {(e.value.minimal_polynomial, len(e.pairs)) for e in spectrum}
    assert (spectrum.guarantee, len(spectrum)) == ("proved", 6)
    assert found == {((17, 17, -6), 2), ((41, -17, 1), 1), ((9, -138, 17), 1)}


@st.composite
def small_tensors(draw):
    m, n = draw(st.sampled_from([(1, 3), (2, 2), (2, 2), (2, 2), (2, 3), (3, 2)]))
    indices = product(range(1, m + 1), range(1, n + 1), repeat=2)
    values = st.sampled_from([1, 0, -1, 0, 2, -3])
    return Tensor((m, n), {(i, j, k, l): draw(values) for i, j, k, l in indices if i <= k and j <= l})


@settings(max_examples=15)
@given(small_tensors())
def test_the_methods_agree(tensor):
    try:
        spectrum = solve_by_groebner(tensor)
    except LimitError:
        assume(False)
    assert summary(spectrum) == summary(symeig.solve(tensor, method="resultant"))
    numeric = symeig.solve(tensor, method="homotopy")
    assert numeric.guarantee == "incomplete" or summary(numeric) == summary(spectrum)


def test_a_dense_2x3():
    tensor = symeig.random_tensor(2, 3, seed=4)
    assert summary(solve_by_groebner(tensor, 2, "1/3")) == summary(symeig.solve(tensor, method="homotopy"))


def test_zero_is_an_eigenvalue_only_where_it_has_a_pair():
    assert 0 not in [e.value for e in solve_by_groebner(EXAMPLE)]
    tensor = Tensor((2, 2), {(1, 1, 1, 1): 0, (1, 2, 1, 2): 1, (2, 1, 2, 1): 2, (2, 2, 2, 2): 5})
    assert summary(solve_by_groebner(tensor))[0] == (0, [(1, (["1.00000000000", "0"],) * 2)])


def test_a_multiple_solution():
    entries = {(1, 1, 1, 1): 0, (1, 2, 1, 2): 1, (2, 1, 2, 1): 1, (2, 2, 2, 2): 5, (1, 1, 2, 2): "1/2"}
    tensor = Tensor((2, 2), entries)
    spectrum = solve_by_groebner(tensor)
    assert [pair.multiplicity for e in spectrum if e.value == 0 for pair in e.pairs] == [3]
    assert summary(spectrum) == summary(symeig.solve(tensor, method="resultant"))


@pytest.mark.parametrize(
    ("tensor", "words"),
    [
        (Tensor.identity(2, 2), "family.*'resultant'"),
        (Tensor.identity(3, 3), "3x3.*'resultant'"),
        (Tensor.identity(4, 4), "4x4.*'homotopy'"),
        (Tensor((2, 3), {(1, 1, 1, 1): 10**90, (1, 2, 1, 2): 1}), "bits.*'resultant'"),
        (Tensor((1, 1), {(1, 1, 1, 1): "sqrt(2)"}), "'homotopy'"),
    ],
)
def test_past_reach_it_names_a_method(tensor, words):
    with pytest.raises(LimitError, match=words):
        solve_by_groebner(tensor)


def test_bad_input():
    with pytest.raises(InputError, match="alpha"):
        solve_by_groebner(EXAMPLE, alpha=-1)
    with pytest.raises(InputError, match="values to t"):
        solve_by_groebner(Tensor((1, 1), {(1, 1, 1, 1): "t"}))
