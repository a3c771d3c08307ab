"""Ball arithmetic: scoped precision, exact conversions, and decimals backed by enclosures."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from flint import arb, ctx, fmpq, fmpz

_lock = threading.RLock()


def _renew_lock() -> None:
    global _lock
    _lock = threading.RLock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_renew_lock)


@contextmanager
def precision(bits: int) -> Iterator[None]:
    """Work at `bits` of precision. FLINT's precision is global, so threads take turns."""
    with _lock:
        before, ctx.prec = ctx.prec, bits
        try:
            yield
        finally:
            ctx.prec = before


def doubling(bits: int = 64) -> Iterator[int]:
    """Precisions without end, for questions that enough precision is known to settle."""
    while True:
        yield bits
        bits *= 2


def to_fmpq(value: Fraction | int) -> fmpq:
    return fmpq(value.numerator, value.denominator)


def to_fraction(value: fmpq) -> Fraction:
    return Fraction(int(value.p), int(value.q))


def midpoint(ball: arb) -> fmpq:
    """The exact midpoint of a finite ball."""
    mantissa, exponent = ball.mid().man_exp()
    power = fmpz(1) << abs(int(exponent))
    return fmpq(mantissa * power) if exponent >= 0 else fmpq(mantissa, power)


def endpoints(ball: arb) -> tuple[fmpq, fmpq]:
    """The exact ends of a finite ball."""
    centre, radius = midpoint(ball), midpoint(ball.rad())
    return centre - radius, centre + radius


def hull(low: fmpq, high: fmpq) -> arb:
    """A ball that holds the interval, at the working precision."""
    return arb(low).union(arb(high))


def ball_sign(ball: arb) -> int:
    """1 or -1 where the ball proves it, else 0: undecided."""
    return 1 if ball > 0 else -1 if ball < 0 else 0


def accurate(enclose: Callable[[int], arb], bits: int) -> arb:
    """An enclosure of a nonzero number with `bits` correct leading bits."""
    return next(ball for ball in map(enclose, doubling(bits + 24)) if ball.rel_accuracy_bits() >= bits)


def digits_to_bits(digits: int) -> int:
    return digits * 3322 // 1000 + 1


def decimal(enclose: Callable[[int], arb], digits: int) -> str:
    """A nonzero number, rounded to `digits` significant digits.

    A number within a millionth of a unit of a tie rounds as the tie does, away from zero, so that
    the text does not depend on where the midpoint of an enclosure happens to fall.

    >>> [decimal(lambda bits: arb(n), 3) for n in (-2, 0.125, 99951, 2**-30)]
    ['-2.00', '0.125', '1.00e+5', '9.31e-10']
    """
    rough = enclose(digits_to_bits(digits) + 12)
    if ball_sign(rough) and rough.is_finite():
        middle, radius, power = map(int, rough.mid_rad_10exp(digits + 8))
        text = str(fmpz(abs(middle)))
        if (spare := len(text) - digits) >= 6:
            unit = 10**spare
            biased = abs(middle) + unit // 1_000_000 * 500_001
            low, high = (biased - radius) // unit, (biased + radius) // unit
            if low == high and 10 ** (digits - 1) < low < 10**digits:
                return _written(middle < 0, str(fmpz(low)), power + len(text) - 1)
    return _rounded(midpoint(accurate(enclose, digits_to_bits(digits) + 36)), digits)


def _rounded(value: fmpq, digits: int) -> str:
    size = abs(value)
    exponent = (size.p.bit_length() - size.q.bit_length()) * 30103 // 100000 - 2
    while True:
        scaled = (size * fmpq(10) ** (digits - 1 - exponent) + fmpq(500_001, 1_000_000)).floor()
        text = str(scaled)
        if len(text) <= digits:
            break
        exponent += max(1, len(text) - digits - 1)
    return _written(value < 0, text, exponent)


def _written(is_negative: bool, text: str, exponent: int) -> str:
    """The number with these digits, of which the first has the place 10^exponent."""
    if not -5 <= exponent < len(text):
        text = f"{text[0]}.{text[1:]}".rstrip(".") + f"e{exponent:+d}"
    elif exponent < 0:
        text = "0." + "0" * (-exponent - 1) + text
    else:
        text = f"{text[: exponent + 1]}.{text[exponent + 1 :]}".rstrip(".")
    return "-" + text if is_negative else text
