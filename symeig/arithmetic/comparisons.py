"""Real algebraic numbers where an exact argument may be out of reach: such a question stays open."""

from __future__ import annotations

from contextlib import suppress
from fractions import Fraction

from flint import arb, fmpz_poly

from symeig.arithmetic import balls
from symeig.arithmetic.algebraic import RealAlgebraic, enclosure, from_source
from symeig.arithmetic.liouville import is_value
from symeig.arithmetic.polynomials import Coefficients, coefficients
from symeig.arithmetic.scalars import Scalar, enclose_accurately
from symeig.errors import LimitError, quoted

PATIENCE_BITS = 2048  # enclosures are tried up to here, beyond the input's own length, before exact work


def from_scalar(value: Scalar) -> RealAlgebraic:
    """An exact scalar without symbols, in canonical form."""
    return RealAlgebraic(value) if isinstance(value, Fraction) else from_source(_Radical(value))


def greater(first: RealAlgebraic, second: RealAlgebraic) -> RealAlgebraic:
    """The greater of two numbers, without having to decide which it is."""
    return from_source(_Greater(first, second))


def bit_length(value: Scalar) -> int:
    """The bits that a rational number takes to write; 0 for any other."""
    return value.numerator.bit_length() + value.denominator.bit_length() if isinstance(value, Fraction) else 0


def compare(first: RealAlgebraic, second: RealAlgebraic, input_bits: int = 0) -> int | None:
    """The sign of ``first - second``, proved, or None where they are too close and too intricate.

    None proves that they differ by less than 2^-input_bits.
    """
    if first is second:
        return 0
    for bits in balls.doubling():
        left, right = enclosure(first, bits), enclosure(second, bits)
        if left < right or left > right:
            return -1 if left < right else 1
        if left == right:  # true only of exact balls
            return 0
        # The radius goes with the size of the entries, which may be far above that of the numbers.
        narrow = all(ball.rad() < arb(2) ** -(PATIENCE_BITS // 2 + input_bits) for ball in (left, right))
        if narrow and bits >= PATIENCE_BITS + 2 * input_bits:
            break
    try:
        return 0 if first == second else -1 if first < second else 1
    except LimitError:
        return None


def text(number: RealAlgebraic, digits: int, input_bits: int = 0) -> str:
    """As `RealAlgebraic.digits`; a number that cannot be told from 0 is given to `digits` places."""
    order = compare(number, RealAlgebraic(0), input_bits + balls.digits_to_bits(digits))
    if not order:
        return "0" if order == 0 else "0." + "0" * digits
    return balls.decimal(lambda bits: enclosure(number, bits), digits)


class _Radical:
    def __init__(self, value: Scalar):
        self.value = value

    def enclose(self, bits: int) -> arb:
        return enclose_accurately(self.value, bits)

    def annihilator(self) -> Coefficients:
        import sympy

        with suppress(NotImplementedError):
            guess = sympy.minimal_polynomial(self.value, polys=True).clear_denoms()[1]
            whole = tuple(map(int, guess.all_coeffs()))
            if is_value(whole, self.value, sympy.S.Zero):
                return whole[::-1]
        raise LimitError(f"{quoted(self.value)} is too close to a conjugate to find its minimal polynomial")


class _Greater:
    def __init__(self, *numbers: RealAlgebraic):
        self.numbers = numbers

    def enclose(self, bits: int) -> arb:
        first, second = (enclosure(number, bits) for number in self.numbers)
        with balls.precision(bits + 8):
            return first.max(second)

    def annihilator(self) -> Coefficients:
        first, second = (fmpz_poly(list(number.minimal_polynomial[::-1])) for number in self.numbers)
        return coefficients(first * second)
