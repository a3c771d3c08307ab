"""Exact scalars: a Fraction where rational, else an expanded SymPy expression.

An expression is a real algebraic number, or a polynomial in symbols with such coefficients.
SymPy is imported only when one occurs.
"""

from __future__ import annotations

from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeAlias

from flint import arb, fmpq, fmpz

from symeig.arithmetic.balls import accurate, ball_sign, precision, to_fraction
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.expression import parse
from symeig.arithmetic.liouville import is_zero
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_ENTRY_BITS

Scalar: TypeAlias = Any  # Fraction | sympy.Expr

_TOO_LONG = f"the number has more than {MAX_ENTRY_BITS} bits, the limit"


def exact(value: object, place: str = "the value") -> Scalar:
    """Convert a user's number. A float means its shortest decimal.

    >>> exact(0.1), exact("4/3"), exact("sqrt(8)")
    (Fraction(1, 10), Fraction(4, 3), 2*sqrt(2))
    """
    try:
        result = _convert(value)
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None
    if isinstance(result, Fraction) and _too_long(result):
        raise LimitError(f"{place}: {_TOO_LONG}")
    return result


def _too_long(rational: Any) -> bool:
    return max(rational.numerator.bit_length(), rational.denominator.bit_length()) > MAX_ENTRY_BITS


def _convert(value: Any) -> Scalar:
    if type(value) is Fraction and type(value.numerator) is type(value.denominator) is int:
        return value
    if type(value).__module__.startswith("sympy"):
        return _checked_expression(value)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, fmpz | fmpq):
        return to_fraction(fmpq(value))
    if hasattr(value, "_sympy_"):  # such as a RealAlgebraic
        return _checked_expression(value._sympy_())
    if isinstance(value, Real | Decimal) and not isinstance(value, bool):
        value = _decimal_text(value)
    if not isinstance(value, str):
        raise InputError(f"{quoted(value)} is not a real number")
    result = parse(value)
    return result if isinstance(result, Fraction) else _checked_expression(result)


def _decimal_text(value: Any) -> str:
    """A floating-point number as a decimal of its own precision, whatever mpmath's is at the moment."""
    text = str(value)
    if "nan" in text.lower() or "inf" in text.lower():
        raise InputError(f"{text} is not a finite number")
    if not hasattr(value, "_mpf_"):
        return text
    from mpmath import libmp

    _, _, exponent, bits = value._mpf_
    if bits <= 53 and abs(exponent + bits) < 1000:
        return repr(float(value))
    return libmp.to_str(value._mpf_, libmp.prec_to_dps(max(bits, 53)))


def _checked_expression(value: Any) -> Scalar:
    import sympy

    if not isinstance(value, sympy.Expr) or value.has(sympy.nan, sympy.oo, -sympy.oo, sympy.zoo):
        raise InputError(f"{quoted(value)} is not a finite real number")
    floats = {f: to_sympy(parse(_decimal_text(f))) for f in value.atoms(sympy.Float)}
    value = sympy.expand(value.xreplace(floats))
    if any(map(_too_long, value.atoms(sympy.Rational))):
        raise LimitError(_TOO_LONG)
    symbols = sorted(value.free_symbols, key=str)
    if symbols and not value.is_polynomial(*symbols):
        raise InputError(f"{quoted(value)} is not a polynomial in its symbols")
    for coefficient in _coefficients(value).values():
        # A ball is infinite also where a divisor or a radicand is merely near zero.
        if not any(_enclose_at(coefficient, bits).is_finite() for bits in (256, 8 * MAX_ENTRY_BITS)):
            raise InputError(f"{quoted(coefficient)} is not a real number, or it divides by zero")
    return normal(value)


def _coefficients(expanded: Any) -> dict[Any, Any]:
    """The number that multiplies each monomial."""
    import sympy

    symbols = expanded.free_symbols
    parts: dict[Any, list[Any]] = {}
    for term in sympy.Add.make_args(expanded):
        number, monomial = term.as_independent(*symbols, as_Add=False) if symbols else (term, sympy.S.One)
        parts.setdefault(monomial, []).append(number)
    return {monomial: sympy.Add(*numbers) for monomial, numbers in parts.items()}


def normal(value: Scalar) -> Scalar:
    """The canonical form of a sum or product of scalars. Zero is always ``Fraction(0)``."""
    if isinstance(value, Fraction | int):
        return Fraction(value)
    import sympy

    value = sympy.expand(value)
    if value.has(sympy.Function, sympy.GoldenRatio, sympy.AlgebraicNumber) or any(
        power.is_number for power in value.atoms(sympy.Pow)
    ):
        # Irrational numbers can cancel in ways that expansion does not see.
        zeros = [number * monomial for monomial, number in _coefficients(value).items() if _is_zero(number)]
        value -= sympy.expand(sympy.Add(*zeros))
    return Fraction(int(value.p), int(value.q)) if value.is_Rational else value


def _is_zero(number: Any) -> bool:
    return _enclose_at(number, 256).contains(0) and is_zero(number)


def to_sympy(value: Scalar) -> Any:
    import sympy

    return sympy.Rational(value.numerator, value.denominator) if isinstance(value, Fraction | int) else value


def _enclose_at(value: Scalar, bits: int) -> arb:
    with precision(bits):
        return enclose(value)


def enclose_accurately(nonzero: Scalar, bits: int) -> arb:
    """A ball with `bits` correct leading bits."""
    return accurate(lambda working: _enclose_at(nonzero, working), bits)


def sign(value: Scalar) -> int:
    """The exact sign of a scalar in canonical form, without symbols."""
    return 0 if value == 0 else ball_sign(enclose_accurately(value, 8))


def positive(value: object, name: str) -> Scalar:
    """A user's number that must be above zero."""
    number = exact(value, name)
    if free_symbols([number]) or sign(number) <= 0:
        raise InputError(f"{name} must be a positive number, not {quoted(value)}")
    return number


def free_symbols(values: Any) -> frozenset[Any]:
    return frozenset().union(*(v.free_symbols for v in values if not isinstance(v, Fraction)))


def substitute(value: Scalar, by_name: dict[str, Scalar]) -> Scalar:
    """Replace symbols, matched by name."""
    if isinstance(value, Fraction):
        return value
    known = {s: to_sympy(by_name[s.name]) for s in value.free_symbols if s.name in by_name}
    return normal(value.xreplace(known))
