"""Exact numbers and polynomials as text. It goes through FLINT, since Python refuses long integers."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from typing import Any

from flint import fmpq, fmpz

from symeig.arithmetic import balls, polynomials
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.limits import DEFAULT_DIGITS
from symeig.results.eigenpair import Eigenpair
from symeig.table import Formula


def minimal_polynomial(number: RealAlgebraic) -> list[str]:
    return [str(fmpz(coefficient)) for coefficient in number.minimal_polynomial]


def isolating_interval(number: RealAlgebraic) -> list[str]:
    """Two decimals that enclose this root of the minimal polynomial and no other; for a rational, itself.

    >>> isolating_interval(RealAlgebraic.roots([1, 0, -2])[0]), isolating_interval(RealAlgebraic(1) / 3)
    (['-1.41421356237311', '-1.41421356237309'], ['1/3', '1/3'])
    """
    polynomial = number.minimal_polynomial[::-1]
    if len(polynomial) == 2:
        return [str(fmpq(-polynomial[0], polynomial[1]))] * 2
    for digits in balls.doubling(DEFAULT_DIGITS):
        ends = _neighbours(number.digits(digits))
        bits = 2 * balls.digits_to_bits(digits)
        with balls.precision(bits):
            hull = balls.hull(*(balls.to_fmpq(Fraction(end)) for end in ends))
        if polynomials.is_monotone(polynomial, hull, bits):
            break
    return [str(end).lower() for end in ends]


def _neighbours(text: str) -> tuple[Decimal, Decimal]:
    """One unit in the last place below and above."""
    centre = Decimal(text)
    context = Context(prec=len(text) + 1)
    unit = context.scaleb(1, int(centre.as_tuple().exponent))
    return context.subtract(centre, unit), context.add(centre, unit)


def closed_form(number: RealAlgebraic) -> str:
    """The number as a rational or in radicals, or "" where that is not short."""
    import sympy

    from symeig.arithmetic import radicals

    expression = radicals.closed_form(number)
    return "" if expression is None else Formula(str(expression), sympy.latex(expression))


def exact_vectors(pair: Eigenpair) -> dict[str, Any]:
    """The pair as polynomials in t, the one root of ``modulus`` in ``interval``; highest degree first.

    ``value`` is None where it needs a root or a quotient of such polynomials.
    """
    import sympy

    exact = pair.exact()

    def coefficients(expression: Any) -> list[str]:
        return [str(fmpq(int(c.p), int(c.q))) for c in sympy.Poly(expression, exact.symbol).all_coeffs()]

    terms = (term.as_coeff_Mul()[1].as_base_exp() for term in sympy.Add.make_args(exact.value))
    is_polynomial = all(base == 1 or (base == exact.symbol and k.is_Integer and k > 0) for base, k in terms)
    vectors = {name: list(map(coefficients, v)) for name, v in zip("xy", (exact.x, exact.y)) if v is not None}
    return {
        "modulus": minimal_polynomial(exact.generator),
        "interval": isolating_interval(exact.generator),
        "value": coefficients(exact.value) if is_polynomial else None,
        **vectors,
    }


def polynomial_in_t(coefficients: Sequence[str]) -> Formula:
    """
    >>> polynomial_in_t(["-1", "0", "2/3", "-1"]), polynomial_in_t(["0"])
    ('-t^3 + 2/3*t - 1', '0')
    """

    def written(times: str, power: str) -> str:
        terms = []
        for degree, coefficient in zip(range(len(coefficients) - 1, -1, -1), coefficients):
            size = coefficient.lstrip("-")
            factors = [size] if size != "1" or degree == 0 else []
            factors += {0: [], 1: ["t"]}.get(degree, [power.format(degree)])
            if size != "0":
                terms.append(coefficient.removesuffix(size) + times.join(factors))
        return " + ".join(terms).replace("+ -", "- ") or "0"

    return Formula(written("*", "t^{}"), written(" ", "t^{{{}}}"))
