import json
from fractions import Fraction

import pytest
import sympy

import symeig
from symeig.cli import main


@pytest.fixture(scope="module")
def spectrum():
    return symeig.solve(symeig.example("example-4.1"))


def test_an_eigenvalue_compares_and_sorts_as_its_value(spectrum):
    least, greatest = spectrum.least, spectrum.greatest
    assert least < 0 < greatest and Fraction(15) <= greatest <= 15.21 and least.value < greatest >= greatest
    assert max(spectrum) is greatest and sorted(reversed(spectrum)) == list(spectrum)
    assert least == least.value == least != greatest and least != "least"
    with pytest.raises(TypeError):
        _ = least < "0"


def test_equal_values_hash_alike(spectrum):
    again = symeig.solve(spectrum.tensor)
    assert {*spectrum, *again, *(item.value for item in again)} == set(spectrum)
    assert {2: "found"}[symeig.solve(2 * symeig.Tensor.identity(2, 2)).least] == "found"


@pytest.mark.parametrize("value", [Fraction(-1, 3), Fraction(10**60 + 1, 10**60), Fraction(1, 10**300), 0])
def test_a_rational_eigenvalue_is_found_by_its_fraction(value):
    entries = {"1,1,1,1": value, "1,2,1,2": 2, "2,1,2,1": 5, "2,2,2,2": 7, "1,1,2,2": 1}
    assert value in set(symeig.solve(symeig.Tensor((2, 2), entries)))


def test_a_value_past_the_exact_limit_still_hashes():
    large = symeig.solve(symeig.random_tensor(5, 4, seed=0))
    assert {large.least: 1, large.greatest: 2}[large[0]] == 1


def test_a_key_needs_no_minimal_polynomial():
    large = symeig.solve(symeig.random_tensor(4, 4, seed=0))
    assert {large.least: 1, large.greatest: 2}[large[0]] == 1
    assert large.least.value._minimal is None


def test_it_rounds_formats_and_typesets(spectrum):
    top = spectrum.greatest
    assert (round(top), round(top, 2), f"{top:.20f}") == (15, 15.21, f"{top.value:.20f}")
    assert sympy.latex(top) == sympy.latex(top.value) and r"\sqrt{2}" in sympy.latex([top])
    assert sympy.sympify(top) == top.value.to_sympy()


@pytest.mark.parametrize("words", [[], ["--digits", "30", "--exact"]])
def test_the_document_and_the_latex_are_those_of_the_command(spectrum, words, capsys):
    options = {"digits": 30, "exact": True} if words else {}
    for form, own in (
        ("json", json.dumps(spectrum.document(**options))),
        ("latex", spectrum.latex(**options)),
    ):
        assert main(["solve", "--example", "example-4.1", "--format", form, *words]) == 0
        assert capsys.readouterr().out == own + "\n"
