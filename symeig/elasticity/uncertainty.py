"""Whether a verdict holds for every matrix within a given distance, entry by entry.

For a perturbation E, the least eigenvalue moves by no more than the largest ``|E(x, y)|`` on unit
vectors. That is at most ``D (sum of w_ij |x_i| |y_j|)^2``, where the weight w_ij says how strongly
the user's entries in the row of the pair ij enter the form.
"""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from symeig.algebraic import RealAlgebraic
from symeig.eigenpair import Eigenpair
from symeig.elasticity.matrices import is_positive_definite, magnitude
from symeig.elasticity.moduli import Moduli, Pair
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.scalars import Scalar, exact, normal, sign
from symeig.solver import least_pair
from symeig.tensor import Tensor


class Robustness(NamedTuple):
    """What is proved of all matrices whose entries are within `uncertainty` of the given ones."""

    uncertainty: Fraction
    """The distance D."""
    holds: bool | None
    """True if all have the same verdict, False if one has the other, None if that is left open."""
    bounds: tuple[RealAlgebraic, RealAlgebraic] | None
    """Around their least eigenvalues. None for a compliance that may be singular within the distance."""


def check_uncertainty(given: object) -> Fraction:
    distance = exact(given, "the uncertainty")
    if not isinstance(distance, Fraction) or distance < 0:
        raise InputError(f"the uncertainty must be a rational number, at least 0, not {quoted(given)}")
    return distance


def robustness(tensor: Tensor, moduli: Moduli | None, least: Eigenpair, distance: Fraction) -> Robustness:
    """With `moduli` the entries are those of the user's matrix, and without them the tensor's own."""
    m, n = tensor.shape
    row_of = moduli.row_of if moduli else {p: row for row, p in enumerate(product(range(m), range(n)))}
    mandel = moduli is not None and moduli.notation == "mandel"
    scales = {row: exact("1/sqrt(2)" if mandel and i != j else 1) for (i, j), row in row_of.items()}
    weights, size = {row: magnitude(scale) for row, scale in scales.items()}, distance
    inverted = moduli is not None and moduli.compliance
    if moduli and inverted:
        # By the Neumann series, entry (I, J) of the inverse C moves by at most
        # D r_I r_J / (1 - D sum r), where r holds the row sums of |C| in the user's notation.
        sums = [
            sum(magnitude(normal(value / scales[i] / scales[j])) for j, value in enumerate(row))
            for i, row in enumerate(moduli.rows)
        ]
        if distance * sum(sums) >= 1:
            return Robustness(distance, None, None)
        weights = {row: weight * sums[row] for row, weight in weights.items()}
        size = distance / (1 - distance * sum(sums))
    # The squared norm of a matrix is at most its largest row sum times its largest column sum.
    radius = size * max(sum(weights[row_of[i, j]] for j in range(n)) for i in range(m))
    radius *= max(sum(weights[row_of[i, j]] for i in range(m)) for j in range(n))
    bounds = least.value - radius, least.value + radius
    if least.value > radius or least.value <= -radius:
        return Robustness(distance, True, bounds)
    if inverted:
        return Robustness(distance, None, bounds)
    value, swing = _at_pair(tensor, least, row_of, scales)
    if least.value > 0:
        if sign(normal(value - distance * swing)) <= 0:
            return Robustness(distance, False, bounds)
        return Robustness(distance, _corners_hold(moduli, scales, distance), bounds)
    if sign(normal(value + distance * swing)) <= 0:
        return Robustness(distance, True, bounds)
    # Adding D to the diagonal adds D |e|^2 to the form, and on unit vectors |e|^2 is at least 1/2.
    return Robustness(distance, False if least.value > -distance / 2 else None, bounds)


def _corners_hold(moduli: Moduli | None, scales: dict[int, Scalar], distance: Fraction) -> bool | None:
    """Whether all matrices in the range are strongly elliptic; None where that is out of reach.

    At a strain e with signs s, the least value in the range is that of ``C - D s s^T``. So these
    corners decide for all.
    """
    if moduli is None or moduli.notation == "tangent":
        return None
    for signs in product((1, -1), repeat=len(moduli.rows) - 1):
        s = [unit * scales[row] for row, unit in enumerate((1, *signs))]
        rows = [[normal(c - distance * a * b) for b, c in zip(s, row)] for a, row in zip(s, moduli.rows)]
        if is_positive_definite(rows):
            continue
        try:
            corner = Tensor((moduli.dimension,) * 2, replace(moduli, rows=rows).entries())
            if least_pair(corner).value <= 0:
                return False
        except (IncompleteError, LimitError):
            return None
    return True


def _at_pair(
    tensor: Tensor, pair: Eigenpair, row_of: dict[Pair, int], scales: dict[int, Scalar]
) -> tuple[Scalar, Scalar]:
    """The form at a rational point beside the pair, and exactly how far D = 1 can move it there."""
    x, y = (list(map(Fraction, texts)) for texts in pair.digits(20))
    strains = dict.fromkeys(scales, Fraction(0))
    for (i, j), row in row_of.items():
        strains[row] += x[i] * y[j]
    return tensor.form(x, y), sum(scales[row] * abs(strain) for row, strain in strains.items()) ** 2
