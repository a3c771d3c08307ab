"""Users' text as exact numbers, with nothing evaluated.

The grammar, from the loosest binding to the tightest::

    sum     = product {("+" | "-") product}
    product = signed {("*" | "/") signed}
    signed  = {"+" | "-"} atom [("^" | "**") signed]
    atom    = number | name | function "(" sum ")" | "(" sum ")"

Values are Fractions until a radical or a name occurs. From then on they are SymPy expressions, kept
expanded, and each product is paid for from a fixed budget before it is made.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from fractions import Fraction
from math import prod
from typing import Any

from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_ENTRY_BITS, MAX_ENTRY_DIGITS, MAX_EXPONENT, MAX_NESTING

MAX_LENGTH = 20_000  # characters
MAX_PARAMETERS = 32
MAX_DEGREE = 100  # of a power of a parameter
MAX_FIELD_DEGREE = 256  # the product of the degrees of the distinct radicals
EXPANSION_BUDGET = 12_000  # products of one leaf by another

UNSIGNED_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eEdD][-+]?[0-9]+)?"
MINUS_SIGNS = str.maketrans(dict.fromkeys("\u2212\u2010\u2011\u2012\u2013\ufe63\uff0d", "-"))

_OPERATORS = str.maketrans(dict.fromkeys("\u00d7\u00b7\u22c5", "*")) | MINUS_SIGNS
_PLAIN = re.compile(rf"[-+]?{UNSIGNED_DECIMAL}")
_TOKEN = re.compile(rf"{UNSIGNED_DECIMAL}|\w+|\*\*|\S")
_FUNCTIONS = ("sqrt", "cbrt", "cos", "sin")


def parse(text: str) -> Any:
    """The exact value of a text: a Fraction where rational, else an expanded SymPy expression.

    An odd root of a negative number is the real one.

    >>> parse("-1.5e-2"), parse("2^-3 + 1/8"), parse("cbrt(-8)")
    (Fraction(-3, 200), Fraction(1, 4), Fraction(-2, 1))
    >>> parse("(t + cos(pi/4))^2")
    t**2 + sqrt(2)*t + 1/2
    """
    if len(text) > MAX_LENGTH:
        raise LimitError(f"{quoted(text)} has {len(text)} characters; the limit is {MAX_LENGTH}")
    plain = text.strip() if text.isascii() else text.translate(_OPERATORS).strip()
    try:
        return _decimal(plain) if _PLAIN.fullmatch(plain) else Parser(plain).whole()
    except InputError as error:
        raise type(error)(f"cannot read {quoted(text)}: {error}") from None


def _decimal(text: str) -> Fraction:
    mantissa, _, exponent = text.lower().replace("d", "e").partition("e")
    whole, _, places = mantissa.partition(".")
    if len(whole.lstrip("+-")) + len(places) > MAX_ENTRY_DIGITS:
        raise LimitError(f"a number may have {MAX_ENTRY_DIGITS} digits, the limit")
    if len(exponent) > 20 or abs(int(exponent or 0)) > MAX_EXPONENT:
        raise LimitError(f"its exponent is past the limit of {MAX_EXPONENT}")
    digits, shift = int(whole + places), int(exponent or 0) - len(places)
    return Fraction(digits * 10**shift) if shift >= 0 else Fraction(digits, 10**-shift)


class Parser:
    """A method for each rule of the grammar and each operation. A subclass may widen an operation."""

    def __init__(self, text: str):
        self.pending = ["", *reversed(_TOKEN.findall(text))]  # the empty token is the end
        self.depth = 0
        self.in_angle = False
        self.budget = EXPANSION_BUDGET
        self.parameters: set[str] = set()
        self.degrees: dict[object, int] = {}

    def whole(self) -> Any:
        if self.pending == [""]:
            raise InputError("it is empty")
        value = self.sum()
        self.expect("")
        return value

    def take(self, *wanted: str) -> str | None:
        return self.pending.pop() if self.pending[-1] in wanted else None

    def expect(self, wanted: str) -> None:
        if self.take(wanted) is None:
            found = self.pending[-1]
            if not found:
                raise InputError(f"{wanted!r} is missing at the end")
            advice = "a decimal takes a point" if found == "," else "the operators are + - * / ^"
            raise InputError(f"{quoted(found)} is out of place ({advice})")

    def nested(self, rule: Callable[[], Any]) -> Any:
        self.depth += 1
        if self.depth > MAX_NESTING:
            raise LimitError(f"it is nested more than {MAX_NESTING} deep, the limit")
        value = rule()
        self.depth -= 1
        return value

    def sum(self) -> Any:
        rational, others = Fraction(0), []
        while True:
            term = self.product()  # which takes the sign between two terms as its own
            if isinstance(term, Fraction):
                rational = _checked(rational + term)
            else:
                others.append(term)
            if self.pending[-1] not in ("+", "-"):
                break
        if not others:
            return rational
        import sympy

        self.spend(sum(map(_leaves, others)))
        return _checked(sympy.Add(rational, *others))

    def product(self) -> Any:
        value = self.signed()
        while operator := self.take("*", "/"):
            factor = self.signed()
            value = self.times(value, factor if operator == "*" else self.inverse(factor))
        return value

    def signed(self) -> Any:
        negative = False
        while sign := self.take("+", "-"):
            negative ^= sign == "-"
        value = self.atom()
        if self.take("^", "**"):
            value = self.power(value, self.nested(self.signed))
        return -value if negative else value

    def atom(self) -> Any:
        if self.pending[-1] == "(":
            return self.bracket()
        token = self.pending.pop()
        if _PLAIN.fullmatch(token):
            return _decimal(token)
        if not token.isidentifier():
            raise InputError(f"{quoted(token)} is no number or name" if token else "it ends too soon")
        if token in ("sqrt", "cbrt"):
            return self.power(self.bracket(), Fraction(1, 2 if token == "sqrt" else 3))
        if token in ("cos", "sin"):
            return self.circular(token)
        if self.pending[-1] == "(":
            raise InputError(f"{quoted(token)} is not one of the functions {', '.join(_FUNCTIONS)}")
        return self.name(token)

    def bracket(self) -> Any:
        self.expect("(")
        value = self.nested(self.sum)
        self.expect(")")
        return value

    def name(self, token: str) -> Any:
        if token.lower() in ("nan", "inf", "infinity", "oo"):
            raise InputError(f"{token} is not a finite number")
        if token in ("pi", "\u03c0") and not self.in_angle:
            raise InputError("pi is not algebraic: it may stand only inside cos or sin")
        self.parameters.add(token)
        if len(self.parameters) > MAX_PARAMETERS:
            raise LimitError(f"it has more than {MAX_PARAMETERS} parameters, the limit")
        import sympy

        return sympy.Symbol("pi" if token == "\u03c0" else token)

    def circular(self, function: str) -> Any:
        import sympy

        outer, self.in_angle = self.in_angle, True
        turn = self.bracket() / sympy.Symbol("pi")
        self.in_angle = outer
        if not turn.is_Rational:
            raise InputError(f"{function} takes only a rational multiple of pi")
        # The totient of n is at least sqrt(n / 2), so a large denominator is refused unfactored.
        self.adjoin(turn.q, int(sympy.totient(2 * turn.q)) if turn.q <= MAX_FIELD_DEGREE**2 else turn.q)
        circular = sympy.cos if function == "cos" else sympy.sin
        return _checked(sympy.expand(circular(turn % 2 * sympy.pi)))

    def times(self, left: Any, right: Any) -> Any:
        if isinstance(left, Fraction) and isinstance(right, Fraction):
            return _checked(left * right)
        self.spend(4 + _leaves(left) * _leaves(right))
        return _checked((left * right).expand())

    def inverse(self, value: Any) -> Any:
        if _sign(value, "a divisor") == 0:
            raise InputError("it divides by zero")
        self.spend(_leaves(value))
        return _checked(1 / value)

    def power(self, base: Any, exponent: Any) -> Any:
        if not isinstance(exponent, Fraction):
            raise InputError("an exponent must be a rational number")
        if abs(exponent.numerator) > MAX_ENTRY_BITS:
            raise LimitError(f"a power is past the limit of {MAX_ENTRY_BITS}")
        if exponent.denominator > 1:
            base = self.root(base, exponent.denominator)
        if exponent < 0:
            base = self.inverse(base)
        result = Fraction(1)
        for bit in f"{abs(exponent.numerator):b}":
            result = self.times(result, result)
            if bit == "1":
                result = self.times(result, base)
        return result

    def root(self, base: Any, degree: int) -> Any:
        import sympy

        sign = _sign(base, "a root")
        if sign < 0 and degree % 2 == 0:
            raise InputError("an even root of a negative number is not real")
        self.adjoin((base, degree), degree)
        if isinstance(base, Fraction):
            # SymPy looks for factors to take out of the radical, and tests what is left for primality.
            self.spend((_bits(base) * degree) ** 2 // 4_000)
        return _checked(sympy.expand(sign * sympy.Pow(sign * base, sympy.Rational(1, degree))))

    def adjoin(self, radical: object, degree: int) -> None:
        self.degrees[radical] = degree
        if prod(self.degrees.values()) > MAX_FIELD_DEGREE:
            raise LimitError(f"the degrees of its radicals multiply to over {MAX_FIELD_DEGREE}, the limit")

    def spend(self, cost: int) -> None:
        self.budget -= cost
        if self.budget < 0:
            raise LimitError("its expansion is past the limit on size")


def _leaves(value: Any) -> int:
    return 1 if isinstance(value, Fraction) else sum(map(_leaves, value.args)) or 1


def _bits(value: Any) -> int:
    return max(value.numerator.bit_length(), value.denominator.bit_length())


def _checked(value: Any) -> Any:
    """The value, as a Fraction where rational, if it is within the limits."""
    if isinstance(value, Fraction):
        numbers = [value]
    elif value.is_Rational:
        return _checked(Fraction(int(value.p), int(value.q)))
    else:
        import sympy

        numbers = value.atoms(sympy.Rational)
        if any(power.exp > MAX_DEGREE for power in value.atoms(sympy.Pow)):
            raise LimitError(f"its degree is above {MAX_DEGREE}, the limit")
    if any(_bits(number) > MAX_ENTRY_BITS for number in numbers):
        raise LimitError(f"it needs a number of more than {MAX_ENTRY_BITS} bits, the limit")
    return value


def _sign(value: Any, place: str) -> int:
    if isinstance(value, Fraction):
        return (value > 0) - (value < 0)
    if value.free_symbols:
        raise InputError(f"a parameter may not stand in {place}: entries are polynomials")
    try:
        return 1 if value.evalf(5, strict=True, maxn=200) > 0 else -1
    except ArithmeticError:
        raise InputError(f"the number in {place} is zero, or too near zero to tell") from None
