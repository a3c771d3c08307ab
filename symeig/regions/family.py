"""A tensor whose entries are polynomials in one parameter."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor
from typing import Any

from symeig.arithmetic.scalars import Scalar, normal
from symeig.errors import InputError
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import least
from symeig.tensors.entries import Index
from symeig.tensors.tensor import Tensor, orbit


class Family:
    """The tensors ``terms[0] + t terms[1] + t^2 terms[2] + ...``."""

    def __init__(self, tensor: Tensor):
        names = sorted(map(str, tensor.free_symbols))
        if not names:
            raise InputError(
                "the tensor has no parameter: write an entry such as '75 - t', or ask for its ellipticity"
            )
        if len(names) > 1:
            raise InputError(
                f"a region is for one parameter, and the tensor has {', '.join(names)}: give all but one of "
                f"them values, with --set {names[0]}=1/2 or tensor.subs({{'{names[0]}': '1/2'}})"
            )
        (self.parameter,), self.shape = tensor.free_symbols, tensor.shape
        self.entries = {
            index: _coefficients(value, self.parameter) for index, value in tensor.entries.items()
        }
        self.degree = max(map(len, self.entries.values()), default=1) - 1
        self.terms = [
            Tensor(self.shape, {index: c[k] for index, c in self.entries.items() if k < len(c)})
            for k in range(max(self.degree, 1) + 1)
        ]

    def at(self, t: Fraction, shift: Fraction = Fraction(0)) -> Tensor:
        """The member at t, with every eigenvalue raised by `shift`."""
        entries: dict[Index, Scalar] = {
            index: sum(c * t**k for k, c in enumerate(terms)) for index, terms in self.entries.items()
        }
        for index in Tensor.identity(*self.shape).entries if shift else ():
            entries[index] = entries.get(index, 0) + shift
        return Tensor(self.shape, entries)

    def least(self, t: Fraction, shift: Fraction = Fraction(0)) -> Extreme:
        """The least eigenvalue of that member."""
        return least(self.at(t, shift))

    def form(self, x: Sequence[int], y: Sequence[int]) -> list[Scalar]:
        """The form at two vectors, as a polynomial in t, lowest degree first."""
        return [
            normal(
                sum(
                    a * (len(orbit((i, j, k, l))) * x[i - 1] * y[j - 1] * x[k - 1] * y[l - 1])
                    for (i, j, k, l), a in term.entries.items()
                )
            )
            for term in self.terms
        ]

    def drift(self, low: Fraction, high: Fraction) -> Fraction:
        """For a rational family, a bound on how far the form at unit vectors moves within an interval."""
        reach = max(abs(low), abs(high))
        sizes = [sum(map(abs, term.entries.values())) for term in self.terms]  # as |2 x_i x_k| <= 1
        return (high - low) * sum(k * reach ** (k - 1) * size for k, size in enumerate(sizes) if k)


def _coefficients(value: Scalar, parameter: Any) -> list[Scalar]:
    if isinstance(value, Fraction):
        return [value]
    return [normal(c) for c in reversed(value.as_poly(parameter).all_coeffs())]


def simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least terms in a closed interval.

    >>> simplest(Fraction("0.32"), Fraction("0.36")), simplest(Fraction(-9), Fraction(-5, 2))
    (Fraction(1, 3), Fraction(-3, 1))
    """
    if low <= 0:
        return Fraction(0) if high >= 0 else -simplest(-high, -low)
    wholes = []
    while ceil(low) > high:
        wholes.append(floor(low))
        low, high = 1 / (high - wholes[-1]), 1 / (low - wholes[-1])
    result = Fraction(ceil(low))
    for whole in reversed(wholes):
        result = whole + 1 / result
    return result
