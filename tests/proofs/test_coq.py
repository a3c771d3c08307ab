"""The text of the Coq file. Whether Coq accepts it is for .ci/coq to say."""

import re

import pytest
import sympy

from symeig import InputError
from symeig.proofs.coq import _formula, coq_file
from symeig.proofs.variant import read_variant


def test_the_file_states_the_paper_s_theorem_and_admits_nothing():
    text = coq_file(["theorem-2.3"], read_variant())
    assert "lambda / (8 * alpha^+2 * beta^+2)" in text and "b t3 t1 t4 t2) / 6" in text
    assert "Module Shape_2x3" in text and "Module Shape_3x1" in text
    assert not re.search(r"\$|[Aa]dmit|Axiom|Parameter|Conjecture", text)
    last = ["part_1", "part_2", "part_3", "corollary"]
    assert text.splitlines()[-4:] == [f"Print Assumptions {name}." for name in last]


def test_a_variant_takes_the_place_of_the_package():
    text = coq_file([], read_variant(factor="4*alpha^2*beta^2", terms=["1234", "1324", "1243"], divisor=3))
    assert "lambda / (4 * alpha^+2 * beta^+2)" in text and "b t1 t2 t4 t3) / 3" in text
    assert "8 * alpha" not in text and "Module" not in text


@pytest.mark.parametrize(
    "formula", ["-a*(b - 1)**2/(3*a + b)", "1/(a*b) - 2/3", "a/sqrt(a**2 + b**2)", "(a - b)/b**(3/2)"]
)
def test_a_formula_keeps_its_meaning(formula):
    value = sympy.sympify(formula)
    assert sympy.simplify(sympy.sympify(_formula(value).replace("^+", "**").replace("Num.", "")) - value) == 0


@pytest.mark.parametrize(
    ("statements", "variant", "message"),
    [
        (["theorem-3.1"], {}, "does not prove"),
        ([], {"without": "mu-nonzero"}, "cannot drop mu-nonzero"),
        ([], {"factor": "2^(1/3)"}, "square roots"),
        ([], {"factor": "10^9"}, "whole numbers"),
    ],
)
def test_what_the_file_cannot_say_is_refused(statements, variant, message):
    with pytest.raises(InputError, match=message):
        coq_file(statements, read_variant(**variant))
