"""The objects, lists and numbers in a certificate. Their lengths are limited, and none is run as code."""

from __future__ import annotations

import ast
import operator
import re
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpz, fmpz_poly

from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_SOLUTIONS, whole_number

MAX_LENGTH = 100_000  # characters of one number
MAX_ENTRY_LENGTH = 4_000  # of one run of digits in an entry
MAX_OPERATORS = 400  # in one entry
MAX_DEGREE = 1_000

_DECIMAL = re.compile(r"(-?)(\d+)(?:\.(\d+))?(?:[eE]([-+]?\d{1,6}))?", re.ASCII)
_INTEGER = re.compile(r"-?\d+", re.ASCII)
_SHORT_DECIMAL = re.compile(r"-?\d{1,2000}(?:\.\d{1,2000})?(?:[eE][-+]?\d{1,3})?", re.ASCII)
_EXPRESSION = re.compile(r"(?:[-+*/() 0-9]|sqrt|cos|sin|pi)+")
_OPERATORS: dict[type, Any] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}

Term = tuple[fmpq, str]  # a rational times an irrational factor, which is "1" where there is none


class Numeral(NamedTuple):
    """A decimal, whose last digit stands for 10^exponent."""

    text: str
    exponent: int
    sign: int
    digits: int  # significant

    def ball(self) -> arb:
        return arb(self.text)

    def unit(self) -> arb:
        return arb(10) ** self.exponent

    def ends(self) -> tuple[arb, arb]:
        """One unit in the last place below, and one above."""
        return self.ball() - self.unit(), self.ball() + self.unit()

    def stands_for(self, ball: arb) -> bool:
        """To half a unit in the last place, and a little more, since balls cannot decide a tie."""
        return 1000 * abs(ball - self.ball()) < 501 * self.unit()


def keys(item: Any, place: str, required: str, optional: str = "") -> None:
    if not isinstance(item, dict):
        raise InputError(f"{place} must be an object, not {quoted(item)}")
    for key in required.split():
        if key not in item:
            raise InputError(f'{place} lacks the key "{key}"')
    for key in item:
        if key not in f"{required} {optional}".split():
            raise InputError(f"{place} has the unknown key {quoted(key)}")


def items(given: Any, place: str, length: int | None = None) -> list[tuple[Any, str]]:
    """The items of a list, each with its place, counted from 1."""
    if not isinstance(given, list) or length not in (None, len(given)):
        wanted = "a list" if length is None else f"a list of {length}"
        raise InputError(f"{place} must be {wanted}, not {quoted(given)}")
    whole_number(len(given), f"the length of {place}", 0, MAX_SOLUTIONS)
    return [(item, f"{place}[{k}]") for k, item in enumerate(given, 1)]


def numerals(given: Any, place: str, length: int | None = None) -> list[Numeral]:
    return [numeral(*item) for item in items(given, place, length)]


def _text(item: Any, place: str) -> str:
    text = str(item) if type(item) is int else item
    if not isinstance(text, str):
        raise InputError(f"{place} must be a number in quotes, not {quoted(item)}")
    if len(text) > MAX_LENGTH:
        raise LimitError(f"{place} has more than {MAX_LENGTH} characters, the limit")
    return text


def numeral(item: Any, place: str) -> Numeral:
    match = _DECIMAL.fullmatch(_text(item, place))
    if not match:
        raise InputError(
            f"{place} must be a decimal with an exponent of 6 digits at most, not {quoted(item)}"
        )
    minus, whole, places, exponent = match.groups("")
    digits = len((whole + places).lstrip("0"))
    sign = 0 if not digits else -1 if minus else 1
    return Numeral(match[0].lower(), int(exponent or 0) - len(places), sign, digits)


def integer_polynomial(given: Any, place: str) -> fmpz_poly:
    """From its coefficients, highest degree first."""
    if not isinstance(given, list) or not all(_INTEGER.fullmatch(_text(item, place)) for item in given):
        raise InputError(f"{place} must be a list of integers, not {quoted(given)}")
    if len(given) > MAX_DEGREE + 1:
        raise LimitError(f"{place} has a degree above {MAX_DEGREE}, the limit")
    return fmpz_poly([fmpz(item) for item in reversed(given)])


def entry(item: Any, place: str) -> list[Term]:
    """An entry of the tensor as a sum of terms. Factors that are spelled alike are equal.

    >>> entry("1/2 - 3*sqrt(2)/4", "the entry")
    [(1/2, '1'), (-3/4, '(sqrt(2))')]
    """
    text = _text(item, place).strip()
    if _SHORT_DECIMAL.fullmatch(text):
        return [(fmpq(*Fraction(text).as_integer_ratio()), "1")]
    if (
        sum(map(text.count, "+-*/(")) > MAX_OPERATORS
        or max(map(len, re.split(r"\D", text))) > MAX_ENTRY_LENGTH
    ):
        raise LimitError(
            f"{place} has over {MAX_OPERATORS} operators or {MAX_ENTRY_LENGTH} digits, the limit"
        )
    try:
        if _EXPRESSION.fullmatch(text):
            return list(_terms(ast.parse(text, mode="eval").body, 1))
    except (SyntaxError, ZeroDivisionError, RecursionError, MemoryError):
        pass
    raise InputError(
        f"{place} must be a fraction, a decimal or a number such as sqrt(2)/2, not {quoted(item)}"
    )


def _terms(node: ast.expr, sign: int) -> Iterator[Term]:
    if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub):
        yield from _terms(node.left, sign)
        yield from _terms(node.right, sign if isinstance(node.op, ast.Add) else -sign)
    else:
        rational, factors = _product(node)
        yield sign * rational, "*".join(sorted(factors)) or "1"


def _product(node: ast.expr) -> tuple[fmpq, list[str]]:
    match node:
        case ast.Constant(int(value)):
            return fmpq(value), []
        case ast.UnaryOp(ast.USub(), operand):
            rational, factors = _product(operand)
            return -rational, factors
        case ast.BinOp(left, ast.Mult() | ast.Div() as op, right):
            (a, first), (b, second) = _product(left), _product(right)
            if isinstance(op, ast.Mult):
                return a * b, first + second
            return a / b, first + [f"(1/{factor})" for factor in second]
    return fmpq(1), [f"({ast.unparse(node)})"]


def enclose_factor(factor: str) -> arb:
    """A ball around the factor of a term. It is not finite where that is not a real number."""
    try:
        return _enclose(ast.parse(factor, mode="eval").body)
    except (SyntaxError, RecursionError, MemoryError):
        raise InputError(
            f"the tensor holds {quoted(factor)}, which is not a number that can be read"
        ) from None


def _enclose(node: ast.expr) -> arb:
    match node:
        case ast.Constant(int(value)):
            return arb(value)
        case ast.Name("pi"):
            return arb.pi()
        case ast.UnaryOp(ast.USub(), operand):
            return -_enclose(operand)
        case ast.BinOp(left, op, right) if type(op) in _OPERATORS:
            return _OPERATORS[type(op)](_enclose(left), _enclose(right))
        case ast.Call(ast.Name("sqrt" | "cos" | "sin" as name), [argument], []):
            inner = _enclose(argument)
            return getattr(inner, name)() if inner.is_finite() else inner
    raise SyntaxError
