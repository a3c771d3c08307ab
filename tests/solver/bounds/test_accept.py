"""Wrong guesses must give weak bounds, never false ones."""

import ast
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import symeig
from symeig import Tensor
from symeig.solver.bounds import accept, bracket, interior, rational
from symeig.solver.bounds.accept import ExactSquares, Squares
from symeig.solver.bounds.bracket import Bracket
from symeig.solver.bounds.form import ROUNDING, Form
from symeig.solver.bounds.monomials import monomials, sizes

CROSS = Tensor((1, 2), {(1, 1, 1, 2): "101/100"})  # from -1.01 to 1.01
PLAIN = monomials((1, 2), (1, 1))


def whole(*rows):
    return np.array(rows, dtype=object)


def test_the_rounding_of_the_entries_is_allowed_for():
    # At 4 bits the entry is 1, for which the square (y1 + y2)^2 leaves nothing.
    squares = Squares(PLAIN, -4, whole([4, 4]), 2)
    assert not accept.remainder(Form(CROSS), squares).any()
    assert accept.lower_bound(Form(CROSS), squares) <= Fraction(-101, 100)
    assert accept.upper_bound(Form(CROSS), (whole(1), whole(1, 1)), 4) >= Fraction(101, 100)


@given(st.integers(0, 10**6), st.sampled_from([(1, 1), (2, 1), (2, 2)]), st.sampled_from([1, -1]))
def test_any_guess_gives_true_bounds(seed, degrees, sign):
    form, basis = Form(symeig.random_tensor(2, 3, seed=seed), sign), monomials((2, 3), degrees)
    random = np.random.default_rng(seed)
    rows = random.integers(-(2**17), 2**17, (2, basis.size)).astype(object)
    lower = accept.lower_bound(form, Squares(basis, int(random.integers(-(2**22), 2**26)), rows, 20))
    x, y = (random.integers(1, 9, size).astype(object) * random.choice([-1, 1], size) for size in (2, 3))
    value = sign * form.tensor.form(x, y) / (x.dot(x) * y.dot(y))
    assert form.outer(lower) <= value <= form.outer(accept.upper_bound(form, (x, y), 20))


@pytest.mark.parametrize("degrees", [(1, 1), (2, 1), (1, 3), (2, 2)])
def test_the_matrices_stand_for_their_polynomials(degrees):
    basis, tensor = monomials((2, 3), degrees), symeig.random_tensor(2, 3, seed=1)
    x, y = whole(2, -3), whole(5, 7, -1)
    v = basis.at(x[None], y[None])[0]
    multiplier = x.dot(x) ** (degrees[0] - 1) * y.dot(y) ** (degrees[1] - 1)
    assert basis.lift(tensor.to_numpy(object).reshape(6, 6)).dot(v).dot(v) == multiplier * tensor.form(x, y)
    assert (basis.size, len(basis.exchanges)) == sizes((2, 3), degrees)
    null = basis.exchanged(np.arange(len(basis.exchanges))[None].astype(object))[0]
    assert null.any() and null.dot(v).dot(v) == 0 and not basis.coefficients(null).any()


def test_an_irrational_entry_is_rounded_within_the_allowance():
    # The entry cancels to 10^-200 / sqrt(8), so the first precision is far too low.
    form = Form(Tensor((1, 2), {(1, 2, 1, 2): "sqrt(2*10^400 + 1) - 10^200*sqrt(2)"}))
    low, high = ((form.fixed(64)[1, 1] + error) * form.scale / 2**64 for error in (-ROUNDING, ROUNDING))
    assert low**2 < Fraction(1, 8 * 10**400) < high**2


def test_exact_squares_must_be_exact_and_have_no_negative_weight():
    form, a = Form(CROSS), Fraction(101, 100)
    assert accept.is_lower_bound(form, ExactSquares(PLAIN, -a, whole([1, 1]), [a]))
    assert not accept.is_lower_bound(form, ExactSquares(PLAIN, Fraction(-1), whole([1, 1]), [a]))
    assert not accept.is_lower_bound(form, ExactSquares(PLAIN, a, whole([1, -1]), [-a]))


def test_a_bound_is_attained_only_where_its_squares_vanish():
    form, a = Form(CROSS), Fraction(101, 100)
    tight = ExactSquares(PLAIN, -a, whole([1, 1]), [a])
    loose = ExactSquares(PLAIN, -2 * a, whole([1, 1], [1, 0], [0, 1]), [a, a, a])
    assert accept.is_lower_bound(form, loose)
    assert accept.is_attained(form, tight, (whole(1), whole(1, -1)))
    assert not accept.is_attained(form, loose, (whole(1), whole(1, -1)))
    assert not accept.is_attained(form, loose, (whole(0), whole(1, -1)))


def test_false_exact_squares_are_not_taken(monkeypatch):
    def false(form, t, near):
        return ExactSquares(near.basis, t, whole([1, -1]), [Fraction(1)])

    monkeypatch.setattr(rational, "exact_squares", false)
    assert not Bracket(CROSS).make_exact(128)


def test_a_guess_that_fails_costs_only_completeness(monkeypatch):
    monkeypatch.setattr(interior, "_follow", lambda slack, *rest: np.linalg.cholesky(-slack))
    found = Bracket(symeig.example("example-4.1"))
    assert not found.narrow(60) and found.lower <= -1.2765 and found.upper >= -1.2764


def test_a_tiny_value_is_not_zero():
    assert not Bracket(Tensor((1, 2), {(1, 1, 1, 1): 1, (1, 2, 1, 2): "1e-40*sqrt(2)"})).is_zero()
    assert Bracket(Tensor((1, 2), {(1, 1, 1, 1): 2, (1, 1, 1, 2): "sqrt(2)", (1, 2, 1, 2): 1})).is_zero()


def test_bounds_that_stay_wide_prove_no_zero(monkeypatch):
    monkeypatch.setattr(bracket, "_plan", lambda shape: [])
    assert not Bracket(Tensor((1, 2), {(1, 1, 1, 2): 1})).is_zero()


def test_the_gap_holds_for_a_power_of_a_unit():
    # The entry is (sqrt(2) - 1)^200, near 2^-254, and is the least value.
    a, b = 1, 0
    for _ in range(200):
        a, b = 2 * b - a, a - b
    assert accept.zero_bits(Tensor((1, 1), {(1, 1, 1, 1): f"{a} + ({b})*sqrt(2)"})) >= 255
    assert accept.zero_bits(Tensor((1, 1), {(1, 1, 1, 1): "1/(2^100*sqrt(2) + 1)^(1/3)"})) >= 34


def test_what_accepts_imports_nothing_that_guesses():
    folder, trusted = Path(accept.__file__).parent, {"accept", "form", "monomials", "fixed"}
    for name in trusted:
        nodes = ast.walk(ast.parse((folder / f"{name}.py").read_text("utf-8")))
        modules = {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
        assert {module.rpartition(".")[2] for module in modules if "symeig.solver" in module} <= trusted
