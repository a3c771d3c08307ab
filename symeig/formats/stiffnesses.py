"""From the numbers of a block and their `Meaning` to a stiffness. Every reader of stiffnesses ends here."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import exact, free_symbols, normal
from symeig.elasticity import matrices
from symeig.elasticity.matrices import Matrix, cells, magnitude
from symeig.elasticity.stiffness import Stiffness
from symeig.errors import InputError, quoted
from symeig.formats import orders
from symeig.formats.hints import WARNING
from symeig.formats.meaning import REMEDIES, Meaning
from symeig.formats.orders import Order
from symeig.formats.statements import program_order, speaks_of_elasticity
from symeig.tensors.entries import as_array, exact_matrix

SKEW = Fraction(
    1, 10
)  # the share of the sum of squares that is antisymmetric, past which a table is no matrix
_SUMMING_PROGRAMS = ("vasp", "outcar")  # mostly named as the source of a matrix in Voigt's order


def stiffness(numbers: Any, meaning: Meaning, notes: Sequence[str], *, ordered: bool = False) -> Stiffness:
    """The stiffness that a matrix or a four-index array means. An `ordered` one is in Voigt's order."""
    options, array = meaning.options, as_array(numbers)
    steps: list[str] = []
    options.allow("a stiffness", "notation", "compliance", "components", "factor")
    if array.shape in ((3, 6), (6, 3)):
        raise InputError(
            f"an array of shape {array.shape} is no stiffness, but may be a piezoelectric tensor"
        )
    compliance = meaning.compliance
    if array.shape in ((6, 6), (3, 3)):
        matrix: Matrix = exact_matrix(array, len(array), "CS"[compliance])
        _check_is_matrix(matrix, meaning)
        if not ordered:
            matrix, steps = _in_voigt_order(matrix, meaning)
            if meaning.assumes_stiffness and _has_signs_of_compliance(matrix):
                steps.append(
                    f"{WARNING}read as a stiffness, but its signs are a compliance's; see --compliance"
                )
        array = np.array(matrix, dtype=object)
    if (factor := meaning.factor) != 1:
        array = np.frompyfunc(lambda value: normal(exact(value) * factor), 1, 1)(array)
    notation, unit, density = meaning.notation, meaning.unit, meaning.context.density
    steps.append(f"unit: {unit}" if unit else "unit: that of the file, not converted")
    return Stiffness(
        array,
        notation=notation,
        compliance=compliance,
        symmetrize=options.symmetrize,
        decimals=options.decimals,
        unit=unit,
        name=meaning.name,
        density=density.value if density else None,
        density_unit=density.unit if density else None,
        notes=[*notes, *meaning.notes, *steps],
    )


def _has_signs_of_compliance(matrix: Matrix) -> bool:
    """Those of an ordinary solid, which narrows as it is stretched. A title may say so in unknown words."""
    corner = [(matrix[i][j] + matrix[j][i]) * (1 if i == j else -1) for i in range(3) for j in range(i + 1)]
    return len(matrix) == 6 and all(isinstance(value, Fraction) and value > 0 for value in corner)


def _cell_name(i: int, j: int) -> str:
    return f"(row {i + 1}, column {j + 1})"


def is_symmetric(matrix: Matrix) -> bool:
    """Whether it is so within what is repaired unasked. A triangle counts only with a whole diagonal."""
    try:
        _, repairs = matrices.symmetric(matrix, _cell_name, force=False)
    except InputError:
        return False
    return not any("mirrored" in repair for repair in repairs) or all(row[i] for i, row in enumerate(matrix))


def _check_is_matrix(matrix: Matrix, meaning: Meaning) -> None:
    """A table of something else must not be offered ``--symmetrize``, which would make a stiffness of it."""
    if meaning.options.symmetrize or free_symbols(cells(matrix)):
        return
    try:
        matrices.symmetric(matrix, _cell_name, force=False)
    except InputError:
        pairs = list(combinations(range(len(matrix)), 2))
        skew = sum(magnitude(gap) ** 2 for i, j in pairs if (gap := normal(matrix[i][j] - matrix[j][i]))) / 2
        near = skew <= SKEW * sum(magnitude(value) ** 2 for value in cells(matrix) if value)
        titled = any(map(speaks_of_elasticity, meaning.context.own))
        if not all(row[i] for i, row in enumerate(matrix)) or not (near or titled):
            raise InputError(
                f"the {len(matrix)}x{len(matrix)} table is not symmetric, nor nearly, so it is no stiffness: "
                "it may hold something else, or have lost or gained a row or a column"
            ) from None


def _permuted(matrix: Matrix, order: Order) -> Matrix:
    places = [order.index(pair) for pair in orders.voigt(len(matrix))]
    return [[matrix[i][j] for j in places] for i in places]


def _in_voigt_order(matrix: Matrix, meaning: Meaning) -> tuple[Matrix, list[str]]:
    order = meaning.order(len(matrix))
    if order is None:
        return matrix, doubt_of_order(matrix, meaning)
    if order == orders.voigt(len(matrix)):
        return matrix, []
    # A triangle padded with zeros is one only in the file's own order.
    matrix, repairs = matrices.symmetric(matrix, _cell_name, meaning.options.symmetrize)
    return _permuted(matrix, order), [*repairs, f"reordered from {orders.written(order)}"]


def doubt_of_order(matrix: Matrix, meaning: Meaning) -> list[str]:
    """Where no order is stated but a program is named, refuse or warn if its order gives another matrix."""
    said = meaning.program
    if said is None or said.program is None or len(matrix) != 6:
        return []
    order, (matrix, _) = program_order(said.program), matrices.symmetric(matrix, _cell_name, True)
    if cells(_permuted(matrix, order)) == cells(matrix):
        return []
    doubt = f"{quoted(said.text, 70)} names {said.program}, whose order of rows is {orders.written(order)}"
    if said.program.lower() in _SUMMING_PROGRAMS:
        return [f"{WARNING}{doubt}, but Voigt's was taken; --components vasp takes that one"]
    raise InputError(f"{doubt} and not Voigt's: say {REMEDIES['order']}")
