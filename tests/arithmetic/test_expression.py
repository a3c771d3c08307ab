from fractions import Fraction

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st

from symeig import InputError, LimitError
from symeig.arithmetic.expression import parse
from symeig.arithmetic.scalars import exact

t = sympy.Symbol("t")


@pytest.mark.parametrize(
    "text, value",
    [
        (" 12 ", 12),
        ("-.26E-13", Fraction(-26, 10**15)),
        ("1.5D+02", 150),
        ("\u22124/3", Fraction(-4, 3)),
        ("1 - 2 - 3", -4),
        ("1 - 2*3 + -1", -6),
        ("12/2/3", 2),
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-2", Fraction(1, 4)),
        ("1.5\u00d710^3", 1500),
        ("(-8)^(2/3)", 4),
        ("sqrt(2)*sqrt(8)", 4),
        ("sqrt(0)", 0),
        ("cos(2*pi/3) + sin(0)", Fraction(-1, 2)),
        ("t - t", 0),
    ],
)
def test_rational_values_are_fractions(text, value):
    assert isinstance(parse(text), Fraction) and parse(text) == value


@pytest.mark.parametrize(
    "text, value",
    [
        ("1/sqrt(2)", sympy.sqrt(2) / 2),
        ("cbrt(1 - sqrt(2))", -sympy.cbrt(sympy.sqrt(2) - 1)),
        ("cos(pi/7)", sympy.cos(sympy.pi / 7)),
        ("(1 + t)^20", sympy.expand((1 + t) ** 20)),
        ("E*I + lambda", sympy.Symbol("E") * sympy.Symbol("I") + sympy.Symbol("lambda")),
    ],
)
def test_radicals_and_parameters(text, value):
    assert parse(text) == value


@pytest.mark.parametrize(
    "text, cause",
    [
        ("", "empty"),
        ("1,5", "takes a point"),
        ("2t", "out of place"),
        ("(1", "missing"),
        ("1 +", "too soon"),
        ("NaN", "not a finite"),
        ("1/0", "zero"),
        ("0^-1", "zero"),
        ("1/(sqrt(3 + 2*sqrt(2)) - 1 - sqrt(2))", "zero"),
        ("sqrt(1 - sqrt(2))", "not real"),
        ("1/t", "polynomials"),
        ("2^t", "rational"),
        ("pi", "not algebraic"),
        ("cos(1)", "multiple of pi"),
        ("t\u00b2", "no number or name"),
        ("print(1)", "functions"),
    ],
)
def test_errors_name_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse(text)


PAST_A_LIMIT = [
    "1e999999999",
    "1e" + "9" * 5000,
    "9" * 5000,
    "9^9^9^9",
    "(10^1000)^1000",
    "(" * 100 + "1" + ")" * 100,
    "1^" * 100 + "1",
    "(a + b + c + d + 1)^60",
    "(1/(a + 1 - a + sqrt(2) + sqrt(3) + cbrt(5)))^9999",
    "t^5000",
    "2^(1/100000)",
    "(10^1000 + 7)^(199/200)",
    "cos(pi/(10^100 + 267))",
    "+".join(f"sqrt({n})" for n in range(2, 40)),
    "+".join(f"t{n}" for n in range(99)),
    "1+" * 20_000 + "1",
]


@pytest.mark.parametrize("text", PAST_A_LIMIT, ids=lambda text: text[:20])
def test_limits(text):
    with pytest.raises(LimitError, match="limit"):
        parse(text)


PIECES = [*"0129.e+-*/^() t", "sqrt(", "cbrt(", "cos(", "pi", "(1/3)", "sqrt(2)", "\u2212"]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join) | st.text(max_size=8))
def test_any_text_is_refused_or_survives_printing(text):
    try:
        value = exact(text)
    except InputError:
        return
    assert exact(str(value)) == value
