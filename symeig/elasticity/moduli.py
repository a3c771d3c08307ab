"""Elastic moduli as a symmetric matrix on strains, from each notation in which people hold them."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from itertools import combinations_with_replacement, product
from math import isqrt
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import Scalar, exact, normal
from symeig.elasticity import matrices
from symeig.elasticity.matrices import Matrix
from symeig.errors import InputError, quoted
from symeig.limits import MAX_EXPONENT, whole_number
from symeig.tensors.entries import NOISE_UNITS, Index, as_array, exact_matrix
from symeig.tensors.tensor import Tensor

Pair = tuple[int, int]

VOIGT_PAIRS: dict[int, list[Pair]] = {
    2: [(0, 0), (1, 1), (0, 1)],
    3: [(0, 0), (1, 1), (2, 2), (1, 2), (0, 2), (0, 1)],
}
NOTATIONS = ("voigt", "mandel")


@dataclass(frozen=True)
class Moduli:
    """The form is ``e.rows.e``, where a strain component e sums ``x_i y_j`` over the pairs of its row."""

    rows: Matrix
    """A stiffness in Voigt notation or, for a tangent, one row for each pair of indices."""
    notation: str = "voigt"
    """How the user gave it: one of `NOTATIONS`, or with four indices ``"tensor"`` or ``"tangent"``."""
    compliance: bool = False
    """Whether the user gave its inverse."""

    @property
    def dimension(self) -> int:
        return isqrt(len(self.rows)) if self.notation == "tangent" else {3: 2, 6: 3}[len(self.rows)]

    @property
    def row_of(self) -> dict[Pair, int]:
        """The row of each pair of indices, which start at 0."""
        pairs = product(range(self.dimension), range(self.dimension))
        if self.notation == "tangent":
            return {pair: row for row, pair in enumerate(pairs)}
        return {(i, j): VOIGT_PAIRS[self.dimension].index((min(i, j), max(i, j))) for i, j in pairs}

    @property
    def shear_scale(self) -> Scalar:
        """Each shear index multiplies an entry of the user's matrix, or of its inverse, by this in `rows`."""
        if self.notation == "mandel":
            return exact("1/sqrt(2)")
        return Fraction(1, 2 if self.notation == "tensor" and self.compliance else 1)

    def entries(self) -> dict[Index, Scalar]:
        """The partially symmetric tensor with the same form: ``(C_ijkl + C_ilkj) / 2``."""
        row, C = self.row_of, self.rows
        pairs = list(combinations_with_replacement(range(self.dimension), 2))
        return {
            (i + 1, j + 1, k + 1, l + 1): (C[row[i, j]][row[k, l]] + C[row[i, l]][row[k, j]]) / 2
            for (i, k), (j, l) in product(pairs, pairs)
        }


def from_tensor(tensor: Tensor) -> Moduli | None:
    """The stiffness with the form of a tensor. There is one, and only one, if x and y can be swapped."""
    pairs = VOIGT_PAIRS.get(tensor.shape[0])
    if pairs is None or tensor.swap() != tensor:
        return None
    a = tensor.to_numpy(object)
    return Moduli(
        [[normal(a[i, j, k, l] + a[i, j, l, k] - a[i, k, j, l]) for k, l in pairs] for i, j in pairs]
    )


def from_given(
    given: Any, notation: str, compliance: bool, symmetrize: bool, decimals: int | None
) -> tuple[Moduli, list[str]]:
    """The moduli in a matrix, a four-index array or another library's object, and what was assumed."""
    if notation not in NOTATIONS:
        raise InputError(f"the notation must be 'voigt' or 'mandel', not {quoted(notation)}")
    # pymatgen and Elasticipy name the class alike. Elasticipy's objects are not arrays, but give one.
    compliance = compliance or any(kind.__name__ == "ComplianceTensor" for kind in type(given).__mro__)
    given = getattr(given, "full_tensor", given)
    array = as_array(given() if callable(given) and hasattr(given, "__self__") else given)
    if array.shape in ((6, 6), (3, 3)):
        rows: Matrix = exact_matrix(array, len(array), "S" if compliance else "C")
        order = "11 22 33 23 13 12" if len(rows) == 6 else "11 22 12"
        what = f"{len(rows)}x{len(rows)}, in {notation.title()} notation, rows {order}"
    elif array.shape in ((3,) * 4, (2,) * 4):
        rows, notation = _from_four_indices(array, compliance)
        what = f"four indices, {'without' if notation == 'tangent' else 'with'} the minor symmetries"
    else:
        raise InputError(
            f"a stiffness is 6x6 or 3x3x3x3, or in two dimensions 3x3 or 2x2x2x2, not of shape {array.shape}"
        )
    return _finished(Moduli(rows, notation, compliance), what, symmetrize, decimals)


def _finished(given: Moduli, what: str, symmetrize: bool, decimals: int | None) -> tuple[Moduli, list[str]]:
    def name(*places: int) -> str:
        if given.notation == "tangent":
            places = tuple(index for place in places for index in divmod(place, given.dimension))
        return "CS"[given.compliance] + "".join(str(place + 1) for place in places)

    kind = "compliance, and inverted exactly" if given.compliance else "stiffness"
    rows, repairs = matrices.symmetric(given.rows, name, symmetrize)
    if decimals is not None:
        places = whole_number(decimals, "the number of decimals", 0, MAX_EXPONENT)
        rows = matrices.mapped(lambda value: matrices.rounded(value, places), rows)
        repairs.append(f"rounded to {places} decimals")
    if given.compliance:
        rows = matrices.inverse(rows)
    if given.notation == "mandel":
        rows = _from_mandel(rows, given.dimension)
        irrational = not all(isinstance(value, Fraction) for value in matrices.cells(rows))
        if decimals is not None and irrational and not given.compliance:
            rows = matrices.mapped(
                lambda v: v if isinstance(v, Fraction) else matrices.rounded(v, places), rows
            )
            repairs.append("rounded the Voigt entries that hold sqrt(2) likewise")
    notes = [f"read as a {given.dimension}D {kind}: {what}", *repairs]
    if len(rows) == 6 and any(rows[0]) and not any(matrices.cells(rows[2:5])):
        notes.append(
            "rows 3 to 5 are all zeros: to judge a sheet in its plane, give rows 1, 2 and 6 as a 3x3"
        )
    return Moduli(rows, given.notation, given.compliance), notes


def _from_mandel(rows: Matrix, dimension: int) -> Matrix:
    def entry(value: Scalar, shears: int) -> Scalar:
        if shears == 0 or value == 0:
            return value
        return normal(value / 2 * (exact("sqrt(2)") if shears == 1 else 1))

    return [
        [entry(value, (i >= dimension) + (j >= dimension)) for j, value in enumerate(row)]
        for i, row in enumerate(rows)
    ]


def _from_four_indices(array: np.ndarray, compliance: bool) -> tuple[Matrix, str]:
    size = len(array)
    C = np.empty(array.shape, dtype=object)
    for index, raw in np.ndenumerate(array):
        C[index] = exact(raw, "entry C" + "".join(str(i + 1) for i in index))
    mean = C + C.transpose(1, 0, 2, 3)
    mean = (mean + mean.transpose(0, 1, 3, 2)) / 4
    unit = max((np.finfo(type(v)).eps for v in array.flat if isinstance(v, float | np.floating)), default=0)
    largest = max((abs(value) for value in C.flat if isinstance(value, Fraction)), default=0)
    noise = Fraction(float(unit)) * NOISE_UNITS * largest
    if not all(isinstance(gap, Fraction) and abs(gap) <= noise for gap in map(normal, (C - mean).flat)):
        if compliance:
            raise InputError("a four-index compliance needs the minor symmetries S_ijkl = S_jikl = S_ijlk")
        return C.reshape(size**2, size**2).tolist(), "tangent"
    # A Voigt compliance gives engineering shear strains, which are twice the tensor's.
    factor = {(i, j): 2 if compliance and i != j else 1 for i, j in VOIGT_PAIRS[size]}
    return [[normal(mean[p + q] * factor[p] * factor[q]) for q in factor] for p in factor], "tensor"
