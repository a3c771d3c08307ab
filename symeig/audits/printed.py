"""A number as a publication prints it, and whether a true number fits its digits."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from numbers import Integral, Real
from typing import Any

from symeig.arithmetic import comparisons
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.expression import MINUS_SIGNS, UNSIGNED_DECIMAL
from symeig.arithmetic.scalars import Scalar, exact, free_symbols
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_ENTRY_BITS

ROUNDED, EXACT, TRUNCATED, UNDECIDED, WRONG = "rounded", "exact", "truncated", "undecided", "wrong"
FITS = (EXACT, ROUNDED, TRUNCATED, UNDECIDED, WRONG)  # from the best to the worst

Comparison = Callable[[Scalar], int | None]  # the sign of a true number less the argument, if it is known
_DECIMAL = re.compile(rf"[-+]?{UNSIGNED_DECIMAL}")


@dataclass(frozen=True)
class Printed:
    text: str
    number: Scalar
    unit: Fraction
    """One in the last printed place, or 0 where the number is claimed exactly."""

    def fit(self, compare: Comparison) -> str:
        """One of `FITS`. A tie may be rounded either way."""
        number, unit = self.number, self.unit
        if not unit:
            return {0: EXACT, None: UNDECIDED}.get(compare(number), WRONG)
        rounding = compare(number - unit / 2), compare(number + unit / 2)
        if rounding[0] in (0, 1) and rounding[1] in (-1, 0):
            return ROUNDED
        # Truncation drops digits towards zero. Of a printed zero, only a minus sign tells the side.
        away = -1 if self.text[0] == "-" else 1
        near, far = compare(number), compare(number + away * unit)
        if near in (0, away) and far == -away:
            return TRUNCATED
        if number == 0 and away == 1 and near == -1 and compare(-unit) == 1:
            return TRUNCATED
        return UNDECIDED if None in (*rounding, near, far) else WRONG


def read_printed(given: Any, place: str) -> Printed:
    """A decimal is right to its last digit. A bare 0, a fraction or a radical is claimed exactly."""
    if getattr(given, "is_Float", False):  # SymPy pads a double with zeros that nobody claimed
        given = float(given) if given._prec <= 53 else str(given)
    number = exact(given, place)
    if free_symbols([number]):
        raise InputError(f"{place}: {quoted(given)} is not a number")
    in_digits = isinstance(given, str | Decimal | Integral) or (
        isinstance(given, Real) and not hasattr(given, "denominator")
    )
    text = str(given if in_digits else number).translate(MINUS_SIGNS).strip().removeprefix("+")
    if not in_digits or not _DECIMAL.fullmatch(text) or text.lstrip("-") == "0":
        return Printed(text, number, Fraction(0))
    exponent = int(Decimal(text.lower().replace("d", "e")).as_tuple().exponent)
    if abs(exponent) > MAX_ENTRY_BITS:
        raise LimitError(f"{place}: its last digit is at 10^{exponent}, past the limit")
    return Printed(text, exact(text, place), Fraction(10) ** exponent)


def against(value: RealAlgebraic) -> Comparison:
    return lambda bound: comparisons.compare(
        value, comparisons.from_scalar(bound), comparisons.bit_length(bound)
    )


def mirrored(compare: Comparison) -> Comparison:
    """The comparison for the opposite of the true number."""
    return lambda bound: None if (order := compare(-bound)) is None else -order


def best(fits: Iterable[str]) -> str:
    return min(fits, key=FITS.index, default=WRONG)


def worst(fits: Iterable[str]) -> str:
    return max(fits, key=FITS.index)
