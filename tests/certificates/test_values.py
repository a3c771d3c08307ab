import copy
import json
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from flint import arb, fmpq_mat, fmpz_poly
from hypothesis import given, settings
from hypothesis import strategies as st

import symeig
from symeig import InputError, LimitError, SymmetricTensor, Tensor
from symeig.arithmetic.balls import precision
from symeig.certificates import candidates as guesses
from symeig.certificates.checker import candidates, pencil
from symeig.certificates.checker.candidates import account_for, excludes, root_count, sturm_chain
from symeig.certificates.checker.problem import Problem
from symeig.certificates.checker.schema import Absence, read
from symeig.certificates.checker.strict_numbers import numerals
from symeig.certificates.checker.tensor_schema import read_tensor
from symeig.certificates.checker.verification import Refuted

CASES = Path(__file__).parents[1] / "cases"
FORK = {(1, 1, 1, 1): 1, (1, 2, 1, 2): 2, (2, 1, 2, 1): 2, (2, 2, 2, 2): 5}


def values(result):
    return next(claim for claim in result.claims if claim.name == "values")


def certified(tensor):
    return symeig.certify(symeig.solve(tensor)).document()


def without(document, k):
    return document | {"eigenvalues": document["eigenvalues"][:k] + document["eigenvalues"][k + 1 :]}


@pytest.mark.parametrize("name", ["generic", "zero", "family", "multiple", "excluded"])
def test_no_value_can_be_taken_out(name, document, check):
    whole = document(name)
    assert values(check(whole)).status == "checked"
    for k in range(len(whole["eigenvalues"])):
        result = check(without(whole, k))
        assert result.verdict == "refuted" and values(result).status != "checked"


@pytest.mark.parametrize("name", ["zero-2x3", "kronecker-2x3", "sparse-2x4-02", "hexagonal-complex-family"])
def test_a_degenerate_case(name, check):
    whole = certified(symeig.load(CASES / f"{name}.json"))
    expected = json.loads((CASES / f"{name}.expected").read_text())["eigenvalues"]
    assert values(check(whole)).status == "checked" and len(whole["eigenvalues"]) == len(expected)


@pytest.mark.parametrize(
    "tensor",
    [
        Tensor((3, 1), {(1, 1, 1, 1): 1}),
        Tensor.identity(4, 4),
        Tensor((2, 3), FORK | {(1, 1, 2, 2): Fraction(1, 2) - Fraction(1, 10**30)}),
        Tensor((3, 2), FORK | {(1, 1, 2, 2): "9/20"}) * 10**300,
        Tensor((3, 2), FORK | {(1, 1, 2, 2): "9/20"}) / 10**100 + Tensor.identity(3, 2),
        SymmetricTensor(
            4, 3, {(1, 1, 1, 1): 1, (1, 1, 2, 2): "1/2", (2, 2, 2, 2): 5}, [[2, 0, 1], [0, 1, 0], [1, 0, 3]]
        ),
    ],
    ids=["a matrix", "constant", "a root all but real", "huge", "all but constant", "symmetric"],
)
def test_an_awkward_tensor(tensor, check):
    assert values(check(certified(tensor))).status == "checked"


def test_excluded_roots_that_all_but_coincide(check):
    copied = {(i, j + 2, k, l + 2): c for (i, j, k, l), c in FORK.items()}
    forks = {(1, 1, 2, 2): "9/20", (1, 3, 2, 4): Fraction(9, 20) + Fraction(1, 10**200)}
    assert "3 listed and 4 excluded" in values(check(certified(Tensor((2, 4), FORK | copied | forks)))).detail


def test_wrong_squares_are_guessed_again(monkeypatch, check):
    find, spoiled = guesses.find_squares, []

    def fails_once(*arguments):
        found = find(*arguments)
        if found and not spoiled:
            spoiled.append(found)
            found["multipliers"] = ["0"] * len(found["multipliers"])
        return found

    monkeypatch.setattr(guesses, "find_squares", fails_once)
    assert values(check(certified(Tensor((2, 3), FORK | {(1, 1, 2, 2): "9/20"})))).status == "checked"
    assert spoiled


def test_a_pencil_that_never_holds_is_left_out(monkeypatch, check):
    monkeypatch.setattr(candidates, "root_count", lambda _: 0)
    monkeypatch.setattr("symeig.certificates.writer.MAX_BITS", 500)
    assert values(check(certified(Tensor((2, 2), {(1, 1, 1, 1): 1})))).status == "not checked"


@settings(max_examples=15)
@given(st.sampled_from([(2, 2), (2, 3), (3, 2), (4, 2)]), st.data())
def test_a_sparse_tensor(check, shape, data):
    x, y = (st.lists(st.integers(1, size), min_size=2, max_size=2).map(sorted) for size in shape)
    index = st.builds(lambda x, y: (x[0], y[0], x[1], y[1]), x, y)
    whole = certified(Tensor(shape, data.draw(st.dictionaries(index, st.integers(-3, 3), max_size=5))))
    assert values(check(whole)).status == "checked"
    k = data.draw(st.integers(0, len(whole["eigenvalues"]) - 1))
    assert check(without(whole, k)).verdict == "refuted"


def test_without_the_pencil_it_is_not_checked(document, check):
    changed = document("family")
    del changed["pencil"]
    assert values(check(changed)).status == "not checked"


@pytest.mark.parametrize(
    "tensor, reason",
    [
        ({"shape": [3, 3], "entries": {"1,1,1,1": "1"}}, "no pencil is given"),
        ({"shape": [1, 1], "entries": {"1,1,1,1": "sqrt(2)"}}, "a pencil needs rational entries"),
        ({"order": 3, "dimension": 2, "entries": {}}, "a pencil needs an order that is a multiple of 2"),
        ({"shape": [3, 4], "entries": {}}, "720 columns, and the limit is 450"),
        ({"shape": [3, 3], "entries": {"1,1,1,1": "1", "2,2,2,2": "1e999"}}, "no pencil is given"),
        ({"shape": [3, 3], "entries": {"1,1,1,1": "1e-999", "2,2,2,2": "1e999"}}, "the limit is 3,664"),
    ],
)
def test_it_says_why_there_is_no_pencil(tensor, reason, document, check):
    changed = document("family") | {"tensor": tensor, "eigenvalues": []}
    del changed["pencil"]
    assert values(check(changed)).detail.endswith(reason)


def test_a_root_that_is_no_eigenvalue_must_be_excluded(document, check):
    changed = document("excluded")
    assert changed["pencil"]["absent"].pop()
    assert "6 real roots, with 4 listed and 1 excluded" in values(check(changed)).detail


def test_an_exclusion_cannot_stand_in_for_a_value(document, check):
    changed = without(document("excluded"), 0)
    first, item = changed["pencil"]["absent"]
    changed["pencil"]["absent"] = [first, item, item]
    assert "not proved to differ" in values(check(changed)).detail
    # The same squares also exclude this number, which is no root.
    beside = format(Decimal(item["root"]) + Decimal("1e-18"), ".22e")
    changed["pencil"]["absent"] = [first, item, item | {"root": beside}]
    assert "not proved to be a root" in values(check(changed)).detail


def test_an_exclusion_is_asked_for_all_of_the_last_place(document, check, monkeypatch):
    asked = []
    monkeypatch.setattr(candidates, "excludes", lambda _, item, ball: asked.append((item.root, ball)) or True)
    check(document("excluded"))
    assert asked and all(ball.rad() > 0.99 * root.unit() for root, ball in asked)


def test_an_eigenvalue_cannot_be_excluded(document, check):
    whole = document("excluded")
    for k, value in enumerate(whole["eigenvalues"]):
        changed = copy.deepcopy(without(whole, k))
        absent = changed["pencil"]["absent"]
        absent.append(absent[0] | {"root": "0e-15" if value["value"] == "0" else value["value"]})
        assert "the squares do not exclude" in values(check(changed)).detail


def test_what_is_left_over_must_be_less_than_1():
    # The rows of f = 3 x²y² at degrees (2, 2) are both (3 - λ) x²y², and the only monomial's square is 1.
    problem = Problem(read_tensor({"shape": [1, 1], "entries": {"1,1,1,1": "3"}}))

    def holds(multiplier, square, value):
        texts = numerals([multiplier, "0"], "it"), [numerals([square], "it")]
        return excludes(problem, Absence(None, [2, 2], *texts), value)

    assert holds("-0.01", "0", arb(2)) and holds("-4.01", "2", arb(2))
    assert not holds("0", "0", arb(3)) and not holds("-3.99", "2", arb(2)) and not holds("-2.01", "0", arb(2))
    assert not holds("-1", "0", arb(2, 1.01))


def test_a_value_must_be_told_from_the_other_roots(document):
    record = read(document("family"))
    with precision(64):
        problem = Problem(record.tensor)
        assert account_for(problem, record.pencil, [arb(1), arb(3)])
        with pytest.raises(Refuted, match="not proved to differ"):
            account_for(problem, record.pencil, [arb(1), arb(2, 1)])


@given(st.lists(st.integers(-9, 9), min_size=2, max_size=8))
def test_real_roots_are_counted(coefficients):
    for factor, _ in fmpz_poly(coefficients).factor()[1] if any(coefficients) else ():
        for own in factor, -factor:
            assert root_count(sturm_chain(own)) == sum(z.imag.is_zero() for z, _ in own.complex_roots())


def test_degrees_that_do_not_confine_the_values(document, check):
    changed = document("excluded")
    changed["pencil"]["degrees"] = [2, 2]
    assert "does not confine" in values(check(changed)).detail


def test_the_rows_that_are_chosen_must_be_closed(document, monkeypatch):
    own = pencil.Pencil(Problem(read(document("excluded")).tensor), [2, 2])
    deflate, calls = pencil._deflate, []

    def keeps_every_row(F, Q):
        calls.append(F)
        return deflate(F, Q) if len(calls) == 1 else (F, Q, fmpq_mat(F.ncols(), F.ncols()) ** 0)

    monkeypatch.setattr(pencil, "_deflate", keeps_every_row)
    with pytest.raises(Refuted, match="does not confine"):
        own.eliminant()
    assert len(calls) == 2


@pytest.mark.parametrize(
    "tensor",
    [
        {"shape": [1, 1], "entries": {"1,1,1,1": "sqrt(2)"}},
        {"order": 3, "dimension": 1, "entries": {"1,1,1": "1"}},
    ],
)
def test_a_pencil_needs_rational_equations(tensor):
    with pytest.raises(Refuted, match="a pencil needs"):
        pencil.Pencil(Problem(read_tensor(tensor)), [4] * (1 + ("shape" in tensor)))


def test_odd_degrees_have_no_squares(document, check):
    changed = document("excluded")
    changed["pencil"]["absent"][0]["degrees"] = [3, 3]
    with pytest.raises(InputError, match="must be even"):
        check(changed)


def test_a_large_pencil_is_refused(document, check):
    changed = document("excluded")
    changed["pencil"]["degrees"] = [100, 100]
    with pytest.raises(LimitError, match="columns"):
        check(changed)
    entries = {f"{i},{j},{i},{j}": str(7 ** (2000 + i + j) + 1) for i in (1, 2, 3) for j in (1, 2, 3)}
    changed |= {"tensor": {"shape": [3, 3], "entries": entries}, "eigenvalues": []}
    with pytest.raises(LimitError, match="too long"):
        check(changed | {"pencil": {"degrees": [3, 5], "absent": []}})


def test_a_pencil_past_the_limit_is_left_out(monkeypatch, check):
    monkeypatch.setattr(pencil, "MAX_WORK", 0)
    whole = certified(Tensor((2, 2), {(1, 1, 1, 1): 1}))
    assert whole["version"] == 1 and values(check(whole)).status == "not checked"


def test_all_that_is_left_over_is_summed():
    # At λ = -1 the rows of the zero tensor of shape 1×2 are x²(y₁² + y₂²), x²y₁², x²y₁y₂ twice, and x²y₂².
    problem = Problem(read_tensor({"shape": [1, 2], "entries": {}}))

    def holds(multiplier):
        texts = numerals([multiplier, 0, 0, 0, 0], "it"), [numerals([0, 0], "it")]
        return excludes(problem, Absence(None, [2, 2], *texts), arb(-1))

    assert holds("-0.6") and not holds("-0.4")
