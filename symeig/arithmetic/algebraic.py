"""Real algebraic numbers: enclosed to any precision, compared exactly."""

from __future__ import annotations

import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import floor, isfinite
from numbers import Rational
from typing import Any, Protocol

from flint import arb, fmpq

from symeig.arithmetic import balls, polynomials
from symeig.arithmetic.balls import ball_sign, doubling, endpoints, precision, to_fraction
from symeig.arithmetic.polynomials import Coefficients, Root
from symeig.errors import InputError, LimitError
from symeig.limits import DEFAULT_DIGITS, check_digits, whole_number

PATIENCE_BITS = 512  # enclosures are tried up to here before an exact argument is sought
MAX_COMPOSED_DEGREE = 400
MAX_POWER = 1000


class Source(Protocol):
    """What defines a number. It must pickle."""

    def enclose(self, bits: int) -> arb:
        """A ball around the number, whose radius tends to 0 as `bits` grows."""

    def annihilator(self) -> Coefficients:
        """A nonzero integer polynomial with the number among its roots. May raise LimitError."""


class RealAlgebraic:
    """An exact real algebraic number, such as an eigenvalue.

    It gives any number of digits. It compares, hashes, adds, multiplies and takes whole powers exactly;
    arithmetic with a float gives a float. The minimal polynomial is computed when first needed, and
    whatever needs it raises `LimitError` where it is out of reach.

    Parameters
    ----------
    rational : int or Fraction, optional
        The value. `roots` makes irrational numbers.

    Examples
    --------
    >>> root = RealAlgebraic.roots([1, 0, -2])[1]
    >>> root.digits(30)
    '1.41421356237309504880168872421'
    >>> root * root == 2, (1 + root).minimal_polynomial, root.to_sympy()
    (True, (1, -2, -1), sqrt(2))
    """

    __slots__ = ("_minimal", "_source")
    _source: Source
    _minimal: Coefficients | None

    def __init__(self, rational: int | Fraction = 0):
        if not isinstance(rational, Rational):
            raise InputError("RealAlgebraic takes an integer or a Fraction; see also RealAlgebraic.roots")
        self._minimal = (-int(rational.numerator), int(rational.denominator))
        self._source = Root(self._minimal, fmpq(0), fmpq(0))

    @classmethod
    def roots(cls, coefficients: Sequence[int]) -> list[RealAlgebraic]:
        """The distinct real roots of an integer polynomial.

        Parameters
        ----------
        coefficients : sequence of int
            Highest degree first.

        Returns
        -------
        list of RealAlgebraic
            Ascending.

        Raises
        ------
        InputError
            If all the coefficients are 0.

        Examples
        --------
        >>> RealAlgebraic.roots([1, -1, -1])
        [-0.618033988749895, 1.61803398874989]
        """
        if not any(coefficients):
            raise InputError("the zero polynomial has no isolated roots")
        factors = polynomials.irreducible_factors(tuple(map(operator.index, reversed(coefficients))))
        return sorted(from_source(root) for factor in factors for root in polynomials.real_roots(factor))

    @property
    def minimal_polynomial(self) -> tuple[int, ...]:
        """Its coefficients: coprime integers, highest degree first, the leading one positive."""
        return self._polynomial()[::-1]

    def interval(self, digits: int = DEFAULT_DIGITS) -> tuple[Fraction, Fraction]:
        """Rational bounds on the number.

        Parameters
        ----------
        digits : int, optional
            How many digits the bounds agree to.

        Returns
        -------
        (Fraction, Fraction)
            The lower and the upper bound.
        """
        return self._around(check_digits(digits) + 2)

    def isolating_interval(self) -> tuple[Fraction, Fraction]:
        """Rational bounds that hold the number and no other root of its minimal polynomial.

        Returns
        -------
        (Fraction, Fraction)
            The lower and the upper bound.

        Raises
        ------
        LimitError
            If the minimal polynomial is out of reach.
        """
        polynomial = self._polynomial()
        for digits in doubling(20):
            low, high = self._around(digits)
            with precision(4 * digits):
                ball = balls.hull(balls.to_fmpq(low), balls.to_fmpq(high))
            if polynomials.is_monotone(polynomial, ball, 4 * digits):
                break
        return low, high

    def _around(self, digits: int) -> tuple[Fraction, Fraction]:
        """One unit to each side of the rounded number, so the bounds do not depend on earlier work."""
        if not self or self._rational() is not None:
            rational = self._rational() or Fraction(0)
            return rational, rational
        rounded = Decimal(balls.decimal(self._source.enclose, digits))
        unit = Fraction(10) ** (rounded.adjusted() + 1 - digits)
        return Fraction(rounded) - unit, Fraction(rounded) + unit

    def digits(self, count: int = DEFAULT_DIGITS) -> str:
        """The number in decimal, right to one unit in the last place.

        Parameters
        ----------
        count : int, optional
            The number of significant digits.

        Returns
        -------
        str
            Zero is ``"0"``.
        """
        count = check_digits(count)
        return balls.decimal(self._source.enclose, count) if self else "0"

    def to_mpmath(self, digits: int = DEFAULT_DIGITS) -> Any:
        """The number for mpmath, whatever its working precision.

        Parameters
        ----------
        digits : int, optional
            How many digits are right.

        Returns
        -------
        mpmath.mpf
        """
        bits = balls.digits_to_bits(check_digits(digits))
        return to_mpf(self._accurate(bits + 8), bits)

    def to_sympy(self) -> Any:
        """The number for SymPy, exactly.

        Returns
        -------
        sympy.Expr
            A rational or radicals where they are short, else a ``CRootOf``.

        Raises
        ------
        LimitError
            If the minimal polynomial is out of reach.
        """
        from symeig.arithmetic.radicals import to_expression

        return to_expression(self._polynomial(), self._source.enclose)

    def _polynomial(self) -> Coefficients:
        if self._minimal is None:
            self._minimal = polynomials.vanishing_factor(self._source.annihilator(), self._source.enclose)
        return self._minimal

    def _rational(self) -> Fraction | None:
        """The value, where it is already known to be rational."""
        known = self._minimal
        return Fraction(-known[0], known[1]) if known and len(known) == 2 else None

    def _bounds(self, ball: arb) -> tuple[Fraction, Fraction]:
        if (rational := self._rational()) is not None:
            return rational, rational
        low, high = endpoints(ball)
        return to_fraction(low), to_fraction(high)

    def _accurate(self, bits: int) -> arb:
        return balls.accurate(self._source.enclose, bits) if self else arb(0)

    def _compare(self, other: RealAlgebraic) -> int:
        if self._source is other._source:
            return 0
        for bits in doubling(32):
            left, right = self._source.enclose(bits), other._source.enclose(bits)
            if left < right or left > right:
                return -1 if left < right else 1
            if bits >= PATIENCE_BITS or (self._minimal and other._minimal):
                with precision(bits + 32):
                    both = left.union(right)
                shared = self._polynomial() == other._polynomial()
                if shared and polynomials.is_monotone(self._polynomial(), both, bits):
                    break
        return 0

    def _ordered(self, other: Any, relation: Callable[[Any, Any], bool]) -> bool:
        if isinstance(other, float) and not isfinite(other):
            return relation(0.0, other)
        known = _coerce(Fraction(other) if isinstance(other, float | Decimal) else other)
        return NotImplemented if known is None else relation(self._compare(known), 0)

    def __eq__(self, other: object) -> bool:
        return self._ordered(other, operator.eq)

    def __lt__(self, other: Any) -> bool:
        return self._ordered(other, operator.lt)

    def __le__(self, other: Any) -> bool:
        return self._ordered(other, operator.le)

    def __gt__(self, other: Any) -> bool:
        return self._ordered(other, operator.gt)

    def __ge__(self, other: Any) -> bool:
        return self._ordered(other, operator.ge)

    def __hash__(self) -> int:
        if len(self._polynomial()) == 2:
            return hash(self._rational())
        cells = (self._cell(self._source.enclose(bits)) for bits in doubling(128))
        return hash(next(cell for cell in cells if cell is not None))

    def _cell(self, ball: arb) -> int | None:
        """The floor of 2^64 times the number, if the ball shows it. An irrational number hashes as that."""
        low, high = (floor(end * 2**64) for end in self._bounds(ball))
        return low if low == high else None

    def _quick_hash(self) -> int:
        """The hash, with no exact algebra unless the number is tiny or may be a fraction of up to 120 digits.

        A longer fraction may get the hash of its neighbours, and then differs in it from a `Fraction`.
        """
        low, high = self._bounds(ball := self._source.enclose(1024))
        near = ((low + high) / 2).limit_denominator(10**120)
        cell = self._cell(ball)
        return hash(self) if low <= near <= high or cell in (None, 0, -1) else hash(cell)

    def __bool__(self) -> bool:
        if self._minimal:
            return self._minimal != (0, 1)
        return bool(ball_sign(self._source.enclose(32))) or self != 0

    def __float__(self) -> float:
        return float(self._accurate(72).mid())

    def __complex__(self) -> complex:
        return complex(float(self))

    def __round__(self, places: int | None = None) -> Any:
        if places is not None:
            return round(float(self), places)
        near = floor(self + Fraction(1, 2))
        return near - 1 if near % 2 and self == near - Fraction(1, 2) else near

    def _combine(self, other: Any, symbol: str) -> Any:
        if isinstance(other, float):
            return float(self) + other if symbol == "+" else float(self) * other
        known = _coerce(other)
        if known is None:
            return NotImplemented
        left, right = self._rational(), known._rational()
        if left is not None and right is not None:
            return RealAlgebraic(left + right if symbol == "+" else left * right)
        if symbol == "*" and 0 in (left, right):
            return RealAlgebraic(0)
        return from_source(_Combination(self, known, symbol))

    def __add__(self, other: Any) -> Any:
        return self._combine(other, "+")

    def __mul__(self, other: Any) -> Any:
        return self._combine(other, "*")

    __radd__ = __add__
    __rmul__ = __mul__

    def __neg__(self) -> RealAlgebraic:
        return self * -1

    def __abs__(self) -> RealAlgebraic:
        return -self if self < 0 else self

    def __sub__(self, other: Any) -> Any:
        return RealAlgebraic(0) if other is self else self + -other

    def __rsub__(self, other: Any) -> Any:
        return -self + other

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, float):
            return float(self) / other
        known = _coerce(other)
        return NotImplemented if known is None else self * known._inverse()

    def __rtruediv__(self, other: Any) -> Any:
        return self._inverse() * other

    def __pos__(self) -> RealAlgebraic:
        return self

    def __pow__(self, exponent: Any) -> Any:
        if isinstance(exponent, float):
            return float(self) ** exponent
        if not isinstance(exponent, Rational) or exponent.denominator != 1:
            return NotImplemented
        power = whole_number(abs(int(exponent.numerator)), "the size of an exponent", 0, MAX_POWER)
        base = self._inverse() if int(exponent.numerator) < 0 else self
        if not power:
            return RealAlgebraic(1)
        rational = base._rational()
        return from_source(_Power(base, power)) if rational is None else RealAlgebraic(rational**power)

    def __floor__(self) -> int:
        whole_bits = max(0, Decimal(self.digits(1)).adjusted()) * 4
        near = floor(self._bounds(self._accurate(whole_bits + 16))[1])
        return near if self >= near else near - 1

    def __ceil__(self) -> int:
        return -floor(-self)

    def __trunc__(self) -> int:
        return floor(self) if self >= 0 else -floor(-self)

    __int__ = __trunc__

    def _inverse(self) -> RealAlgebraic:
        if not self:
            raise ZeroDivisionError("division by zero")
        rational = self._rational()
        return from_source(_Inverse(self)) if rational is None else RealAlgebraic(1 / rational)

    def __format__(self, specification: str) -> str:
        if not specification:
            return str(self)
        places = "".join(filter(str.isdecimal, specification.partition(".")[2]))
        whole_digits = max(0, Decimal(self.digits(1)).adjusted())
        return format(Decimal(self.digits(int(places or 6) + whole_digits + 9)), specification)

    def __repr__(self) -> str:
        return self.digits()

    def _latex(self, printer: Any) -> str:
        """For ``sympy.latex``: radicals where they are short, else the digits."""
        from symeig.arithmetic.radicals import closed_form

        with suppress(LimitError):
            if (short := closed_form(self)) is not None:
                return printer.doprint(short)
        mantissa, _, exponent = self.digits().partition("e")
        return mantissa + r"\ldots" + (rf" \cdot 10^{{{int(exponent)}}}" if exponent else "")

    def _sympy_(self) -> Any:
        return self.to_sympy()

    def _mpmath_(self, bits: int, rounding: str) -> Any:
        return to_mpf(self._accurate(bits + 8), bits)


def from_source(source: Source) -> RealAlgebraic:
    number = RealAlgebraic.__new__(RealAlgebraic)
    number._source = source
    number._minimal = source.polynomial if isinstance(source, Root) else None
    return number


def enclosure(number: RealAlgebraic, bits: int) -> arb:
    """A ball around the number, whose radius tends to 0 as `bits` grows."""
    return number._source.enclose(bits)


def to_mpf(ball: arb, bits: int) -> Any:
    """The midpoint to some bits and a guard. A ball that was refined before may have thousands more."""
    import mpmath

    mantissa, exponent = ball.mid().man_exp()
    return mpmath.mp.make_mpf(mpmath.libmp.from_man_exp(int(mantissa), int(exponent), bits + 32, "n"))


def _coerce(value: Any) -> RealAlgebraic | None:
    if isinstance(value, RealAlgebraic):
        return value
    return RealAlgebraic(value) if isinstance(value, Rational) else None  # type: ignore[arg-type]


class _Combination:
    def __init__(self, left: RealAlgebraic, right: RealAlgebraic, symbol: str):
        self.left, self.right, self.symbol = left, right, symbol

    def enclose(self, bits: int) -> arb:
        left, right = enclosure(self.left, bits), enclosure(self.right, bits)
        with precision(bits + 8):
            return left + right if self.symbol == "+" else left * right

    def annihilator(self) -> Coefficients:
        left, right = self.left._polynomial(), self.right._polynomial()
        degrees = len(left) - 1, len(right) - 1
        if self.symbol == "*" and (0, 1) in (left, right):
            return (0, 1)
        if min(degrees) > 1 and degrees[0] * degrees[1] > MAX_COMPOSED_DEGREE:
            if self.symbol == "+" and self.left == -self.right:
                return (0, 1)
            raise LimitError(
                f"exact arithmetic on numbers of degrees {degrees[0]} and {degrees[1]} is past the limit: "
                f"their product may be {MAX_COMPOSED_DEGREE}"
            )
        return polynomials.composed(left, right, self.symbol)


class _Power:
    def __init__(self, number: RealAlgebraic, power: int):
        self.number, self.power = number, power

    def enclose(self, bits: int) -> arb:
        ball = self.number._accurate(bits + self.power.bit_length())
        with precision(bits + self.power.bit_length() + 8):
            return ball**self.power

    def annihilator(self) -> Coefficients:
        return polynomials.of_power(self.number._polynomial(), self.power)


class _Inverse:
    def __init__(self, number: RealAlgebraic):
        self.number = number

    def enclose(self, bits: int) -> arb:
        ball = self.number._accurate(bits)
        with precision(bits + 8):
            return 1 / ball

    def annihilator(self) -> Coefficients:
        return self.number._polynomial()[::-1]
