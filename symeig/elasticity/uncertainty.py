"""Whether a verdict holds for every matrix within a given distance, entry by entry.

For a perturbation E, the least eigenvalue moves by no more than the largest ``|E(x, y)|`` on unit
vectors. That is at most ``D (sum of w_ij |x_i| |y_j|)^2``, where the weight w_ij says how strongly
the user's entries in the row of the pair ij enter the form.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from itertools import chain, filterfalse, product
from typing import Any, NamedTuple

import numpy as np

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.scalars import Scalar, exact, normal, sign
from symeig.elasticity.matrices import Matrix, inverse, is_positive_definite, magnitude
from symeig.elasticity.moduli import Moduli, Pair
from symeig.elasticity.witness import simplest_pairs
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.results.eigenpair import Eigenpair
from symeig.solver.routes import least_pair
from symeig.tensors.tensor import Tensor

MAX_CORNERS = 32  # each costs a solve


class Robustness(NamedTuple):
    """What is proved of all matrices whose entries are within `uncertainty` of the given ones."""

    uncertainty: Fraction
    """The distance D."""
    holds: bool | None
    """True if all have the same verdict, False if one has the other, None if that is left open."""
    bounds: tuple[RealAlgebraic, RealAlgebraic] | None
    """Around their least eigenvalues. None for a compliance whose inverse has no bound in the range."""


def check_uncertainty(given: object) -> Fraction:
    distance = exact(given, "the uncertainty")
    if not isinstance(distance, Fraction) or distance < 0:
        raise InputError(f"the uncertainty must be a rational number, at least 0, not {quoted(given)}")
    return distance


def robustness(tensor: Tensor, moduli: Moduli | None, least: Eigenpair, distance: Fraction) -> Robustness:
    """With `moduli` the entries are those of the user's matrix, and without them the tensor's own."""
    m, n = tensor.shape
    row_of = moduli.row_of if moduli else {p: row for row, p in enumerate(product(range(m), range(n)))}
    shear = moduli.shear_scale if moduli else Fraction(1)
    scales = {row: shear if i != j else Fraction(1) for (i, j), row in row_of.items()}
    if moduli and moduli.compliance:
        return _of_compliance(moduli, scales, least.value, distance)
    radius = distance * _reach({row: magnitude(scale) for row, scale in scales.items()}, row_of)
    bounds = least.value - radius, least.value + radius
    if least.value > radius or least.value <= -radius:
        return Robustness(distance, True, bounds)
    # At any one pair, the range moves the form by exactly D times the swing, up and down.
    x, y = (list(map(Fraction, texts)) for texts in least.digits(20))
    trials: Iterator[Any] = chain([(x, y, tensor.form(x, y))], simplest_pairs(tensor))
    moves = ((value, distance * _swing(x, y, row_of, scales)) for x, y, value in trials)
    if least.value > 0:
        if any(sign(normal(value - move)) <= 0 for value, move in moves):
            return Robustness(distance, False, bounds)
        return Robustness(distance, _corners_hold(tensor, moduli, scales, distance), bounds)
    if any(sign(normal(value + move)) <= 0 for value, move in moves):
        return Robustness(distance, True, bounds)
    # Adding D to the diagonal adds D |e|^2 to the form, and on unit vectors |e|^2 is at least 1/2.
    return Robustness(distance, False if least.value > -distance / 2 else None, bounds)


def _reach(weights: dict[int, Fraction], row_of: dict[Pair, int]) -> Fraction:
    """At least the squared norm of the matrix w_ij: its largest row sum times its largest column sum."""
    w = np.empty([size + 1 for size in max(row_of)], dtype=object)
    for pair, row in row_of.items():
        w[pair] = weights[row]
    return max(w.sum(axis=0)) * max(w.sum(axis=1))


def _of_compliance(
    moduli: Moduli, scales: dict[int, Scalar], least: RealAlgebraic, distance: Fraction
) -> Robustness:
    # By the Neumann series, entry (I, J) of the inverse C moves by at most
    # D r_I r_J / (1 - D sum r), where r holds the row sums of |C| in the user's notation.
    sums = [
        sum(magnitude(normal(value / scales[i] / scales[j])) for j, value in enumerate(row))
        for i, row in enumerate(moduli.rows)
    ]
    bounds = None
    if distance * sum(sums) < 1:
        weights = {row: magnitude(scale) * sums[row] for row, scale in scales.items()}
        radius = distance / (1 - distance * sum(sums)) * _reach(weights, moduli.row_of)
        bounds = least - radius, least + radius
        if least > radius or least <= -radius:
            return Robustness(distance, True, bounds)
    # The inverse of a positive definite compliance is positive definite, and so strongly elliptic.
    corners = _corners(inverse(moduli.rows), {row: 1 / scale for row, scale in scales.items()}, distance)
    return Robustness(distance, all(map(is_positive_definite, corners)) or None, bounds)


def _corners(rows: Matrix, scales: dict[int, Scalar], distance: Fraction) -> Iterator[Matrix]:
    """The matrices ``C - D s s^T``. At a strain with the signs s, that is the least in the range."""
    for signs in _signs(len(rows)):
        s = [unit * scales[row] for row, unit in enumerate(signs)]
        yield [[normal(c - distance * a * b) for b, c in zip(s, row)] for a, row in zip(s, rows)]


def _signs(count: int) -> Iterator[tuple[int, ...]]:
    """One of each s and -s."""
    return ((1, *rest) for rest in product((1, -1), repeat=count - 1))


def _corners_hold(
    tensor: Tensor, moduli: Moduli | None, scales: dict[int, Scalar], distance: Fraction
) -> bool | None:
    """Whether all matrices in the range are strongly elliptic; None where that is out of reach."""
    m, n = tensor.shape
    if moduli and moduli.notation != "tangent":
        doubtful = filterfalse(is_positive_definite, _corners(moduli.rows, scales, distance))
        corners = (Tensor((m, n), replace(moduli, rows=rows).entries()) for rows in doubtful)
    elif 2 ** (m + n - 2) <= MAX_CORNERS:
        # Here the strain is x_i y_j itself, so its signs are products as well.
        steps = (np.einsum("i,j,k,l->ijkl", a, b, a, b) for a, b in product(_signs(m), _signs(n)))
        corners = (tensor - Tensor.from_array(step) * distance for step in steps)
    else:
        return None
    holds: bool | None = True
    for corner in corners:
        try:
            if least_pair(corner).value <= 0:
                return False
        except (IncompleteError, LimitError):
            holds = None
    return holds


def _swing(
    x: Sequence[Scalar], y: Sequence[Scalar], row_of: dict[Pair, int], scales: dict[int, Scalar]
) -> Scalar:
    strains = dict.fromkeys(scales, Fraction(0))
    for (i, j), row in row_of.items():
        strains[row] += x[i] * y[j]
    return sum(scales[row] * abs(strain) for row, strain in strains.items()) ** 2
