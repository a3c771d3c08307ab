import pickle
from collections import Counter
from fractions import Fraction
from itertools import combinations, product

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, Stiffness, Tensor, charpoly
from symeig.counting import solution_count
from symeig.solver.charpoly import root_digits

lam, a, b, c, p = sympy.symbols("lambda a b c p")
TURN = [["3/5", "-4/5", 0], ["4/5", "3/5", 0], [0, 0, 1]]


def orbits(m, n):
    indices = product(range(1, m + 1), range(1, n + 1), repeat=2)
    return [(i, j, k, l) for i, j, k, l in indices if i <= k and j <= l]


def diagonal(rows):
    entries = {(i, j, i, j): v for i, row in enumerate(rows, 1) for j, v in enumerate(row, 1)}
    return Tensor((len(rows), len(rows[0])), entries)


def monic(expression):
    return sympy.Poly(expression, lam).monic()


def meanings(polynomial):
    return [(root.value, root.multiplicity, root.is_eigenvalue) for root in polynomial.real_roots]


@st.composite
def sparse_tensors(draw):
    shape = draw(st.sampled_from([(1, 3), (2, 2), (2, 3), (3, 2)]))
    return Tensor(shape, {index: draw(st.sampled_from([0, 0, 0, 1, -1, 2])) for index in orbits(*shape)})


def test_example_4_1():
    polynomial = charpoly(symeig.example("example-4.1"))
    factors = {17 * lam**2 + 17 * lam - 6: 2, 41 * lam**2 - 17 * lam + 1: 1, 9 * lam**2 - 138 * lam + 17: 1}
    assert dict(polynomial.factors) == factors
    assert (polynomial.degree, polynomial.guarantee, polynomial.definition) == (8, "proved", "discriminant")
    assert [root.is_eigenvalue for root in polynomial.real_roots] == [True] * 6


def test_example_4_1_with_one_entry_free():
    tensor = Tensor((2, 2), {**symeig.example("example-4.1").entries, (2, 2, 2, 2): p})
    assert dict(charpoly(tensor).factors)[p * lam**2 - 4 * p * lam - p + 11 * lam**2 + 41 * lam] == 2


def test_2x2_with_every_entry_free():
    polynomial = charpoly(Tensor((2, 2), dict(zip(orbits(2, 2), sympy.symbols("a1:10")))))
    ((terms, multiplicity),) = polynomial._factors
    assert (polynomial.degree, len(terms), multiplicity, polynomial.guarantee) == (8, 16887, 1, "proved")


def test_2x3_with_two_parameters_specialises():
    entries = {**symeig.random_tensor(2, 3, seed=1).entries, (1, 1, 1, 1): a / 2, (2, 2, 2, 2): a + b}
    tensor, values = Tensor((2, 3), entries), {a: 7, b: sympy.Rational(-2, 3)}
    general = charpoly(tensor)
    assert general.guarantee == "proved"
    assert monic(general.to_sympy().xreplace(values)) == monic(charpoly(tensor.subs(values)).to_sympy())


def test_factors_free_of_the_eigenvalue_are_named():
    polynomial = charpoly(symeig.example("example-4.1") * b)
    assert all(factor.has(lam) for factor, _ in polynomial.factors)
    assert "free of lambda: b" in polynomial.notes[-1]


def test_symbolic_isotropic_stiffness_with_a_constant_named_lambda():
    polynomial, mu = charpoly(Stiffness.isotropic(lame="lambda", shear="mu")), sympy.Symbol("mu")
    z = polynomial.symbol
    assert z != lam and dict(polynomial.factors) == {z - mu: 1, z - lam - 2 * mu: 1}
    assert (polynomial.definition, polynomial.guarantee) == ("eliminant", "probable")
    assert "Randomised step" in polynomial.notes[-1]


def test_symbolic_cubic_stiffness():
    tensor, values = Stiffness.cubic(C11=a, C12=b, C44=c), {a: 17, b: 12, c: 7}
    polynomial = charpoly(tensor)
    known = {lam - a: 3, lam - c: 30, 2 * lam - a + b: 6, 3 * lam - a - 2 * b - 4 * c: 4}
    assert known.items() <= dict(polynomial.factors).items()
    assert monic(polynomial.to_sympy().xreplace(values)) == monic(charpoly(tensor.subs(values)).to_sympy())


def test_interpolation_takes_more_primes_for_long_coefficients():
    long = 10**15 + 37
    polynomial = charpoly(Stiffness.isotropic(lame=a, shear=b * long + 1))
    assert dict(polynomial.factors) == {lam - long * b - 1: 1, lam - a - 2 * long * b - 2: 1}


@pytest.mark.parametrize("shape", [(1, 1), (1, 5), (2, 2), (2, 6), (3, 3), (3, 4)])
def test_the_real_roots_of_a_dense_tensor_are_its_eigenvalues(shape):
    tensor = symeig.random_tensor(*shape, seed=2)
    polynomial = charpoly(tensor)
    assert polynomial.degree == solution_count(*shape)
    assert root_digits(polynomial, 30) == symeig.solve(tensor).digits(30)


@pytest.mark.parametrize("rows", [[[1, 5], [-3, 2]], [[7, 1, -4], [2, 13, 6], [-9, 3, 29]]])
def test_a_diagonal_tensor_has_a_root_for_each_square_submatrix(rows):
    matrix, roots = sympy.Matrix(rows), Counter()
    for k in range(1, len(rows) + 1):
        for chosen in product(combinations(range(len(rows)), k), repeat=2):
            part = matrix.extract(*map(list, chosen))
            roots[part.det() / sum(part.adjugate())] += 4 ** (k - 1)
    assert dict(charpoly(diagonal(rows)).factors) == {r.q * lam - r.p: power for r, power in roots.items()}


@pytest.mark.parametrize(
    ("tensor", "values"),
    [
        (Tensor((2, 3), {}), [0]),
        (Tensor((3, 3), {}), [0]),
        (Tensor.identity(4, 3) / 3, [Fraction(1, 3)]),
        (Tensor((3, 3), {(1, 1, 1, 1): 5}).rotate(TURN), [0, 5]),
        (Stiffness.isotropic(lame=3, shear=2), [2, 7]),
    ],
)
def test_where_the_discriminant_vanishes(tensor, values):
    polynomial = charpoly(tensor)
    assert (polynomial.definition, polynomial.guarantee) == ("eliminant", "proved")
    assert monic(polynomial.to_sympy()) == monic(sympy.prod(lam - sympy.Rational(v) for v in values))


def test_a_hexagonal_stiffness():
    tensor = Stiffness.hexagonal(C11=10, C12=4, C13=3, C33=12, C44=2)
    marked = [root.value for root in charpoly(tensor).real_roots if root.is_eigenvalue]
    assert marked == [eigenvalue.value for eigenvalue in symeig.solve(tensor)]
    assert {2, 3, 10, 12} <= set(marked)


def test_a_real_root_with_complex_vectors():
    # The fifth root needs x1^2 : x2^2 = 3 : -1.
    found = meanings(charpoly(diagonal([[1, 2], [4, 7]])))
    assert found == [(Fraction(-1, 2), 4, False), (1, 1, True), (2, 1, True), (4, 1, True), (7, 1, True)]


def test_roots_stay_undecided_if_the_solver_stops_short(monkeypatch):
    tensor = diagonal([[1, 2], [4, 7]])
    monkeypatch.setattr(
        "symeig.solver.charpoly.solve", lambda _: symeig.Spectrum(tensor, (), "homotopy", ("time",))
    )
    assert [root.is_eigenvalue for root in charpoly(tensor).real_roots] == [None, True, True, True, True]


@given(sparse_tensors())
def test_every_eigenvalue_is_a_root(tensor):
    marked = [root.value for root in charpoly(tensor).real_roots if root.is_eigenvalue]
    assert marked == [eigenvalue.value for eigenvalue in symeig.solve(tensor)]


@given(sparse_tensors(), st.integers(-3, 3))
def test_turning_swapping_shifting_and_scaling(tensor, shift):
    turns = [[row[:size] for row in TURN[:size]] if size > 1 else [[1]] for size in tensor.shape]
    moved = (tensor.rotate(*turns) + shift * Tensor.identity(*tensor.shape)).swap() / 7
    expected = charpoly(tensor).to_sympy().xreplace({lam: 7 * lam - shift})
    assert monic(charpoly(moved).to_sympy()) == monic(expected)


def test_long_entries_print_and_pickle():
    tensor = diagonal([[10**1500, 2], [4, 7]]) + Tensor((2, 2), {(1, 1, 1, 2): 3**3000, (1, 1, 2, 1): 5})
    polynomial = charpoly(tensor)
    assert len(repr(polynomial)) > 10_000 and "<table>" in polynomial._repr_html_()
    assert repr(pickle.loads(pickle.dumps(polynomial))) == repr(polynomial)


def test_an_array_is_taken():
    tensor = symeig.example("example-4.1")
    assert charpoly(tensor.to_numpy()).factors == charpoly(tensor).factors


def with_parameters(m, n, count):
    entries = dict(symeig.random_tensor(m, n, seed=0).entries)
    return Tensor((m, n), entries | dict(zip(entries, sympy.symbols(f"t:{count}"))))


@pytest.mark.parametrize(
    ("tensor", "words"),
    [
        (Tensor.identity(4, 4), "not 4x4"),
        (Tensor.identity(2, 21), "not 21x2"),
        (Tensor((3, 3), {(1, 1, 1, 1): 10**900, (1, 2, 1, 2): 1}), "bits"),
        (Tensor((2, 2), {(1, 1, 1, 1): "sqrt(2)"}), "rational"),
        (with_parameters(4, 3, 1), "--set"),
        (with_parameters(2, 2, 9) + symeig.example("example-4.1"), "--set"),
        (with_parameters(2, 3, 6), "--set"),
        (with_parameters(1, 9, 45), "--set"),
    ],
)
def test_past_reach(tensor, words):
    with pytest.raises(LimitError, match=words):
        charpoly(tensor)


def test_bad_requests():
    with pytest.raises(InputError, match="fully symmetric"):
        charpoly(symeig.example("kofidis-regalia"))
    with pytest.raises(InputError, match="--set"):
        meanings(charpoly(diagonal([[a]])))
