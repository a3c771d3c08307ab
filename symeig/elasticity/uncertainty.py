"""Whether a verdict holds for every matrix within a given distance, entry by entry.

The form is ``e.C.e`` for a strain e. If the entries of C may move by those of a matrix W, the *spread*,
then at each e the form moves by up to ``|e|.W.|e|``, and the least eigenvalue by no more than the
largest such amount on unit vectors.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, combinations_with_replacement, product
from typing import Any, NamedTuple

import numpy as np

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.outward import above, below
from symeig.arithmetic.scalars import Scalar, exact, normal, sign
from symeig.elasticity.matrices import Matrix, brief, cells, inverse, is_positive_definite, magnitude, mapped
from symeig.elasticity.moduli import Moduli, Pair
from symeig.elasticity.witness import simplest_pairs
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.limits import DEFAULT_DIGITS
from symeig.solver.extreme import Extreme
from symeig.solver.extremes import greatest, least
from symeig.tensors.tensor import Tensor

MAX_CORNERS = 256  # each needs the sign of a least eigenvalue


class Share(Fraction):
    """An uncertainty that is this share of each entry. It prints as a percentage."""

    def __str__(self) -> str:
        shown = brief(100 * self, DEFAULT_DIGITS)
        return f"{shown if Fraction(shown) == 100 * self else 100 * self}%"

    def __format__(self, specification: str) -> str:
        return format(str(self), specification)


class Robustness(NamedTuple):
    """What is proved of all matrices whose entries are within `uncertainty` of the given ones.

    Examples
    --------
    >>> from symeig import ellipticity
    >>> ellipticity([[10, -9, 0], [-9, 10, 0], [0, 0, 1]], uncertainty=0.1).robustness
    Robustness(uncertainty=Fraction(1, 10), holds=True, bounds=(0.600000000000000, 1.40000000000000))
    """

    uncertainty: Fraction
    """The distance D, or for a percentage a `Share`."""
    holds: bool | None
    """True if all have the same verdict, False if one has the other, None if that is left open."""
    bounds: tuple[RealAlgebraic, RealAlgebraic] | None
    """Around their least eigenvalues. None for a compliance whose inverse has no bound in the range."""

    def document(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The JSON object ``uncertainty`` of ``symeig ellipticity``.

        Parameters
        ----------
        digits : int
            Significant digits of the bounds, which are rounded outward.

        Returns
        -------
        dict

        Examples
        --------
        >>> from symeig import ellipticity
        >>> ellipticity([[10, -9, 0], [-9, 10, 0], [0, 0, "2/3"]], uncertainty=0.01).robustness.document(3)
        {'distance': '1/100', 'holds': True, 'bounds': ['0.626', '0.707']}
        """
        bounds = self.bounds and [below(self.bounds[0], digits), above(self.bounds[1], digits)]
        return {"distance": str(self.uncertainty), "holds": self.holds, "bounds": bounds}


def check_uncertainty(given: object) -> Fraction:
    """A distance, or a `Share` for a text such as ``"5%"``."""
    if isinstance(given, Share):
        return given
    percentage = isinstance(given, str) and given.rstrip().endswith("%")
    distance = exact(str(given).rstrip()[:-1] if percentage else given, "the uncertainty")
    if not isinstance(distance, Fraction) or distance < 0:
        raise InputError(
            f"the uncertainty must be a rational number or a percentage, at least 0, not {quoted(given)}"
        )
    return Share(distance / 100) if percentage else distance


@dataclass(frozen=True)
class _Strains:
    """A matrix on strains, whose component in a row is the sum of ``x_i y_j`` over the pairs of that row."""

    shape: tuple[int, int]
    rows: Matrix
    row_of: dict[Pair, int]

    def tensor(self, rows: Matrix) -> Tensor:
        """The tensor with the form of another matrix on the same strains."""
        row = self.row_of
        left, right = (list(combinations_with_replacement(range(size), 2)) for size in self.shape)
        entries = {
            (i + 1, j + 1, k + 1, l + 1): (rows[row[i, j]][row[k, l]] + rows[row[i, l]][row[k, j]]) / 2
            for (i, k), (j, l) in product(left, right)
        }
        return Tensor(self.shape, entries)

    def strain(self, x: Sequence[Any], y: Sequence[Any]) -> list[Fraction]:
        strain = [Fraction(0)] * len(self.rows)
        for (i, j), row in self.row_of.items():
            strain[row] += x[i] * y[j]
        return strain

    def signs(self) -> Iterator[Sequence[int]] | None:
        """The signs that a strain can have, one of each s and -s. None if they are too many."""
        m, n = self.shape
        if len(self.rows) < m * n:
            return _signs(len(self.rows))
        # Here the strain is x_i y_j itself, so its signs are products as well.
        products = ([u * v for u in a for v in b] for a, b in product(_signs(m), _signs(n)))
        return products if 2 ** (m + n - 2) <= MAX_CORNERS else None


def robustness(found: Extreme, moduli: Moduli | None, distance: Fraction) -> Robustness:
    """With `moduli` the entries are those of the user's matrix, and without them the tensor's own."""
    m, n = found.tensor.shape
    if moduli:
        strains = _Strains((m, n), moduli.rows, moduli.row_of)
    else:
        unfolding = found.tensor.to_numpy(object).reshape(m * n, m * n).tolist()
        strains = _Strains((m, n), unfolding, {p: row for row, p in enumerate(product(range(m), range(n)))})
    # Each index of the user's matrix multiplies an entry by this, in `rows`.
    scales = [Fraction(1)] * len(strains.rows)
    for (i, j), row in strains.row_of.items():
        scales[row] = moduli.shear_scale if moduli and i != j else scales[row]
    if moduli and moduli.compliance:
        return _of_compliance(found, strains, scales, distance)
    spread = _spread(strains.rows, scales, distance)
    if isinstance(distance, Share):
        radius = _largest_move(strains, spread)
    else:
        radius = distance * _reach(list(map(magnitude, scales)), strains)
    bounds, apart = _bounds(found, radius)
    if apart:
        return Robustness(distance, True, bounds)
    # At any one pair, the range moves the form by exactly the swing, up and down.
    pairs = chain([[list(map(Fraction, texts)) for texts in found.vectors(20)]], simplest_pairs((m, n)))
    moves = (
        (_quadratic(strains.rows, strain), _quadratic(spread, list(map(abs, strain))))
        for strain in (strains.strain(*pair) for pair in pairs)
    )
    if found.sign() > 0:
        if any(sign(normal(value - swing)) <= 0 for value, swing in moves):
            return Robustness(distance, False, bounds)
        return Robustness(distance, _corners_hold(strains, spread), bounds)
    if any(sign(normal(value + swing)) <= 0 for value, swing in moves):
        return Robustness(distance, True, bounds)
    stiffer = [
        [c + w if i == j else c for j, (c, w) in enumerate(zip(*rows))]
        for i, rows in enumerate(zip(strains.rows, spread))
    ]
    return Robustness(distance, False if _is_elliptic(strains, stiffer) else None, bounds)


def _spread(rows: Matrix, scales: Sequence[Scalar], distance: Fraction) -> Matrix:
    """How far each entry may move, exactly."""
    if isinstance(distance, Share):
        return mapped(lambda value: normal(Fraction(distance) * sign(value) * value), rows)
    return [[normal(distance * a * b) for b in scales] for a in scales]


def _quadratic(matrix: Matrix, vector: Sequence[Fraction]) -> Scalar:
    return sum(a * b * value for a, row in zip(vector, matrix) if a for b, value in zip(vector, row) if b)


def _bounds(found: Extreme, radius: Fraction) -> tuple[tuple[RealAlgebraic, RealAlgebraic], bool]:
    """The least eigenvalue less and plus a radius, and whether that is proved to settle the verdict."""
    low, high = found._plainest_bounds()
    try:
        apart = low > radius or high <= -radius
    except LimitError:
        apart = False
    return (low - radius, high + radius), apart


def _reach(weights: Sequence[Fraction], strains: _Strains) -> Fraction:
    """At least the squared norm of the matrix w_ij: its largest row sum times its largest column sum."""
    w = np.empty(strains.shape, dtype=object)
    for pair, row in strains.row_of.items():
        w[pair] = weights[row]
    return max(w.sum(axis=0)) * max(w.sum(axis=1))


def _largest_move(strains: _Strains, spread: Matrix) -> Fraction:
    """At least ``|e|.W.|e|`` on unit vectors, which is at most the form of W at the absolute vectors."""
    return greatest(strains.tensor(mapped(magnitude, spread))).upper


def _of_compliance(found: Extreme, strains: _Strains, scales: list[Scalar], distance: Fraction) -> Robustness:
    compliance, bounds = inverse(strains.rows), None
    spread = _spread(compliance, [1 / scale for scale in scales], distance)
    if isinstance(distance, Share):
        radius = _radius_of_share(strains, spread)
    else:
        radius = _radius_of_distance(strains, scales, distance)
    if radius is not None:
        bounds, apart = _bounds(found, radius)
        if apart:
            return Robustness(distance, True, bounds)
    # The inverse of a positive definite compliance is positive definite, and so strongly elliptic.
    corners = (_corner(compliance, spread, signs) for signs in _signs(len(compliance)))
    return Robustness(distance, all(map(is_positive_definite, corners)) or None, bounds)


def _radius_of_distance(strains: _Strains, scales: list[Scalar], distance: Fraction) -> Fraction | None:
    # By the Neumann series, entry (I, J) of the inverse C moves by at most
    # D r_I r_J / (1 - D sum r), where r holds the row sums of |C| in the user's notation.
    sums = [
        sum(magnitude(normal(value / scales[i] / scales[j])) for j, value in enumerate(row))
        for i, row in enumerate(strains.rows)
    ]
    if distance * sum(sums) >= 1:
        return None
    weights = [magnitude(scale) * total for scale, total in zip(scales, sums)]
    return distance / (1 - distance * sum(sums)) * _reach(weights, strains)


def _radius_of_share(strains: _Strains, spread: Matrix) -> Fraction | None:
    # With M = |C| W, the inverse C moves by at most (M + M² + ...) |C|. The series converges just
    # where I - M has an inverse without a negative entry.
    stiffness = np.array(mapped(magnitude, strains.rows), dtype=object)
    step = stiffness.dot(mapped(magnitude, spread))
    try:
        series = inverse((np.eye(len(step), dtype=int) - step).tolist())
    except InputError:
        return None
    if min(cells(series)) < 0:
        return None
    return _largest_move(strains, (np.dot(series, stiffness) - stiffness).tolist())


def _signs(count: int) -> Iterator[tuple[int, ...]]:
    """One of each s and -s."""
    return ((1, *rest) for rest in product((1, -1), repeat=count - 1))


def _corner(rows: Matrix, spread: Matrix, signs: Sequence[int]) -> Matrix:
    """At a strain with these signs, the least matrix in the range."""
    return [
        [normal(c - a * b * w) for b, c, w in zip(signs, row, widths)]
        for a, row, widths in zip(signs, rows, spread)
    ]


def _is_elliptic(strains: _Strains, rows: Matrix) -> bool | None:
    if len(rows) <= 9 and is_positive_definite(rows):
        return True
    try:
        return least(strains.tensor(rows)).sign() > 0
    except IncompleteError:
        return None


def _corners_hold(strains: _Strains, spread: Matrix) -> bool | None:
    """Whether all matrices in the range are strongly elliptic; None where that is out of reach."""
    if (choices := strains.signs()) is None:
        return None
    holds: bool | None = True
    for signs in choices:
        elliptic = _is_elliptic(strains, _corner(strains.rows, spread, signs))
        if elliptic is False:
            return False
        holds = holds and elliptic
    return holds
