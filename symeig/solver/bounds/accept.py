"""Turns guesses into proved bounds on the least value of g / q, in integers alone.

A point gives an upper bound. For a lower bound, write the multiplier times g - t q as a sum of squares
plus a remainder. On the unit spheres the multiplier is 1 and no monomial exceeds 1 in size, so g is
at least t less the sum of the absolute coefficients of the remainder.
"""

from __future__ import annotations

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.gaps import zero_gap
from symeig.arithmetic.liouville import degree_bound, height_bound
from symeig.arithmetic.scalars import Scalar
from symeig.arithmetic.squares import gram_matrix, vanish_together
from symeig.solver.bounds.fixed import product
from symeig.solver.bounds.form import ROUNDING, Form, Point
from symeig.solver.bounds.monomials import Monomials
from symeig.tensors.tensor import Tensor


class Squares(NamedTuple):
    """The guess that the multiplier times g - t q is near the sum of (row . v)², all in units of 2^-bits."""

    basis: Monomials
    t: int
    rows: np.ndarray
    bits: int


class ExactSquares(NamedTuple):
    """The guess that the multiplier times g - t q is the sum of weight (row . v)², for integer rows."""

    basis: Monomials
    t: Fraction
    rows: np.ndarray
    weights: list[Fraction]


def remainder(form: Form, squares: Squares) -> np.ndarray:
    """The coefficients that the squares leave, in units of 4^-bits, for G as `Form.fixed` rounds it."""
    basis, t, rows, bits = squares
    unfolding = form.fixed(2 * bits)
    unfolding[np.diag_indices(len(unfolding))] -= t << bits
    return basis.coefficients(basis.lift(unfolding) - product(rows.T, rows))


def lower_bound(form: Form, squares: Squares) -> Fraction:
    """A number that g / q is nowhere below, whatever the guess."""
    m, n = form.shape
    rounding = ROUNDING * (m * n) ** 2 * squares.basis.multiplier_sum
    loss = np.abs(remainder(form, squares)).sum() + rounding
    return Fraction((squares.t << squares.bits) - loss, 4**squares.bits)


def upper_bound(form: Form, point: Point, bits: int) -> Fraction:
    """A number that g / q is not above at a point. It is too large by 2^-bits times m n, or so."""
    z = np.outer(*point).ravel()
    rounding = ROUNDING * np.abs(z).sum() ** 2
    return Fraction(form.fixed(bits).dot(z).dot(z) + rounding, z.dot(z) << bits)


def is_lower_bound(form: Form, squares: ExactSquares) -> bool:
    """True proves that g / q is nowhere below t, for a rational tensor."""
    basis, t, rows, weights = squares
    if any(weight < 0 for weight in weights):
        return False
    gram = gram_matrix(list(map(to_fmpq, weights)), rows.tolist(), basis.size)
    unfolding = form.exact()
    unfolding[np.diag_indices(len(unfolding))] -= t
    wanted = map(to_fmpq, basis.coefficients(basis.lift(unfolding)))
    return list(wanted) == list(basis.coefficients(np.array(gram.entries(), dtype=object)))


def is_attained(form: Form, squares: ExactSquares, point: Point) -> bool:
    """True proves that g / q is t at the point or near it, if the squares have passed `is_lower_bound`."""
    z = np.outer(*point).ravel()
    if z.any() and form.exact().dot(z).dot(z) == squares.t * z.dot(z):
        return True
    x, y = (vector.tolist() for vector in point)
    return squares.basis.degrees == (1, 1) and vanish_together(squares.rows.tolist(), x, y)


def zero_bits(tensor: Tensor) -> int:
    """A k such that the least and the greatest value are each 0 or at least 2^-k in size."""
    entries = list(map(terms, tensor.entries.values()))
    rationals = [list(entry.values()) for entry in entries]
    factors = list({factor for entry in entries for factor in entry if factor != 1})
    degree = degree_bound(factors) if factors else 1
    return zero_gap(tensor.shape, rationals, sum(map(height_bound, factors)), degree)


def terms(value: Scalar) -> dict[Scalar, Fraction]:
    """An entry as a sum: the rational that multiplies 1, and that of each irrational factor."""
    parts = {1: value} if isinstance(value, Fraction) else value.as_coefficients_dict()
    return {factor: Fraction(int(c.numerator), int(c.denominator)) for factor, c in parts.items()}
