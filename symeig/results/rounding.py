"""Tells where values differ by no more than the rounding of floating-point data. It proves nothing."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.table import counted

_LEAST_DIGITS, _MOST_DIGITS = 7, 16  # of single and of double precision; shorter decimals are taken as exact


def _rounding_unit(entries: Iterable[Any]) -> Fraction:
    """About the last place of the largest entry, if the entries look like rounded decimals. Otherwise 0."""
    digits, largest = 0, Fraction(0)
    for entry in entries:
        if not isinstance(entry, Fraction) or 10 ** entry.denominator.bit_length() % entry.denominator:
            return Fraction(0)
        whole = entry * 10 ** entry.denominator.bit_length()
        written = "".join(map(str, Decimal(whole.numerator).as_tuple().digits)).strip("0")
        digits, largest = max(digits, len(written) * (entry.denominator > 1)), max(largest, abs(entry))
    return largest / 10 ** (min(digits, _MOST_DIGITS) - 1) if digits >= _LEAST_DIGITS else Fraction(0)


def rounding_notes(tensor: Any, values: Sequence[RealAlgebraic]) -> tuple[str, ...]:
    """A note if some of the ascending values agree with each other, or with 0, to within that rounding."""
    entries = tensor.entries.values()
    if getattr(tensor, "B", None) is not None or not (unit := _rounding_unit(entries)):
        return ()
    # Errors of one unit in k entries move the form by about the root of k units.
    reach, near = unit * Fraction(len(entries) ** 0.5), [value.interval(20)[0] for value in values]
    close = {k + side for k, (a, b) in enumerate(pairwise(near)) if b - a <= reach for side in (0, 1)}
    close |= {k for k, value in enumerate(near) if 0 < abs(value) <= reach}
    if not close:
        return ()
    first = near[min(close)]
    where = "0" if abs(first) <= reach else values[min(close)].digits(6)
    return (
        f"{counted(len(close), 'value')}, the first near {where}, cannot be told from a neighbour or from 0 "
        "within the rounding of the entries. The list is right for the entries as given, but the exact "
        "tensor may have one value there: give its entries as fractions or radicals, or restore their ties "
        "with --round",
    )
