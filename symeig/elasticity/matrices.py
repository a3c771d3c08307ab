"""Square matrices of exact scalars: symmetry, rounding, inverses and definiteness."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import combinations
from typing import Any

from flint import arb_mat, fmpq_mat

from symeig.arithmetic import balls
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import Scalar, enclose_accurately, free_symbols, normal, sign, to_sympy
from symeig.errors import InputError

Matrix = Sequence[Sequence[Scalar]]

SLIGHT = Fraction(1, 20)  # of the largest entry: an asymmetry up to this is averaged unasked
SLIGHT_BESIDE_DIAGONAL = Fraction(1, 4)  # of the geometric mean of the two diagonal entries
NEGLIGIBLE = Fraction(1, 1000)  # of the largest entry, whatever the diagonal


def cells(matrix: Matrix) -> list[Scalar]:
    return [value for row in matrix for value in row]


def mapped(function: Callable[[Scalar], Any], matrix: Matrix) -> list[list[Any]]:
    return [[function(value) for value in row] for row in matrix]


def magnitude(value: Scalar) -> Fraction:
    """The absolute value where it is rational, and else a rational just above it."""
    if isinstance(value, Fraction):
        return abs(value)
    return max(abs(balls.to_fraction(end)) for end in balls.endpoints(enclose_accurately(value, 64)))


def brief(value: Scalar, digits: int = 6) -> str:
    """A scalar in a message."""
    if value == 0 or free_symbols([value]):
        return str(value)
    mantissa, e, exponent = balls.decimal(lambda bits: enclose_accurately(value, bits), digits).partition("e")
    return (mantissa.rstrip("0").rstrip(".") if "." in mantissa else mantissa) + e + exponent


def rounded(value: Scalar, decimals: int) -> Fraction:
    """To `decimals` places, with a tie going away from zero."""
    if free_symbols([value]):
        raise InputError(f"{value} cannot be rounded: give its parameters values (--set)")
    scaled = normal(value * 10**decimals)
    if not isinstance(scaled, Fraction):
        with balls.precision(int(magnitude(scaled)).bit_length() + 256):
            scaled = balls.to_fraction(balls.midpoint(enclose(scaled)))
    return Fraction(sign(scaled) * int(abs(scaled) + Fraction(1, 2)), 10**decimals)


def symmetric(matrix: Matrix, name: Callable[[int, int], str], force: bool) -> tuple[Matrix, list[str]]:
    """The symmetric matrix that is meant, and what was done to get it. `name` names an entry."""
    places = range(len(matrix))
    pairs = list(combinations(places, 2))
    gaps = {(i, j): gap for i, j in pairs if (gap := normal(matrix[i][j] - matrix[j][i])) != 0}
    if not gaps:
        return matrix, []
    for side, (row, column) in {"upper": (min, max), "lower": (max, min)}.items():
        if all(matrix[column(i, j)][row(i, j)] == 0 for i, j in pairs):
            mirrored = [[matrix[row(i, j)][column(i, j)] for j in places] for i in places]
            return mirrored, [f"mirrored the {side} triangle, since the other one is all zeros"]
    if free_symbols(cells(matrix)):
        (i, j), gross, size = next(iter(gaps)), list(gaps), ""
    else:
        largest = max(map(magnitude, cells(matrix)))
        gross = [(i, j) for i, j in gaps if _is_gross(gaps[i, j], matrix[i][i], matrix[j][j], largest)]
        i, j = max(gaps if force or not gross else gross, key=lambda place: magnitude(gaps[place]))
        gap = magnitude(gaps[i, j])
        size = f" by {brief(gap, 3)} ({brief(100 * gap / largest, 3)}% of the largest entry)"
    if gross and not force:
        raise InputError(
            f"the matrix is not symmetric: {name(i, j)} = {brief(matrix[i][j])} and {name(j, i)} = "
            f"{brief(matrix[j][i])} differ{size}. Check them, or average the two triangles all the same "
            "(symmetrize=True, or --symmetrize)"
        )
    means = [[normal((matrix[i][j] + matrix[j][i]) / 2) for j in places] for i in places]
    return means, [f"averaged an asymmetry: {name(i, j)} and {name(j, i)} differ most{size}"]


def _is_gross(gap: Scalar, first: Scalar, second: Scalar, largest: Fraction) -> bool:
    """In a layered crystal a gap can be small beside the largest entry, yet swamp its own diagonal."""
    size = magnitude(gap)
    swamps = size**2 > SLIGHT_BESIDE_DIAGONAL**2 * magnitude(first) * magnitude(second)
    return size > SLIGHT * largest or (swamps and size > NEGLIGIBLE * largest)


def inverse(matrix: Matrix) -> Matrix:
    """The exact inverse of a compliance."""
    singular = InputError("the compliance matrix is singular, so there is no stiffness")
    if free_symbols(cells(matrix)):
        raise InputError("a compliance cannot hold parameters: its inverse would not be a polynomial")
    if all(isinstance(value, Fraction) for value in cells(matrix)):
        rational = fmpq_mat(mapped(balls.to_fmpq, matrix))
        if rational.det() == 0:
            raise singular
        return mapped(balls.to_fraction, rational.inv().tolist())
    if (guess := _guessed_inverse(matrix)) and _product(matrix, guess) == _scalar_matrix(1, len(matrix)):
        return guess
    coefficients, adjugate = _characteristic(matrix)
    if coefficients[-1] == 0:
        raise singular
    return mapped(lambda value: normal(-value / coefficients[-1]), adjugate)


def _guessed_inverse(matrix: Matrix) -> Matrix | None:
    """With no radical in a denominator. SymPy builds the number field from numerical guesses."""
    from sympy import BasePolynomialError
    from sympy.polys.matrices import DomainMatrix
    from sympy.polys.matrices.exceptions import DMError

    size = len(matrix)
    try:
        field = DomainMatrix.from_list_sympy(size, size, mapped(to_sympy, matrix), extension=True).to_field()
        return mapped(normal, field.inv().to_Matrix().tolist())
    except (NotImplementedError, ArithmeticError, BasePolynomialError, DMError):
        return None


def is_positive_definite(matrix: Matrix) -> bool:
    """Decided exactly, for a symmetric matrix without parameters.

    Its eigenvalues are real, so all are positive just where the coefficients of its characteristic
    polynomial alternate in sign.
    """
    if all(isinstance(value, Fraction) for value in cells(matrix)):
        polynomial = fmpq_mat(mapped(balls.to_fmpq, matrix)).charpoly()
        signs = [sign(balls.to_fraction(value)) for value in reversed(polynomial.coeffs())]
    else:
        with balls.precision(256):
            signs = list(map(balls.ball_sign, reversed(arb_mat(mapped(enclose, matrix)).charpoly().coeffs())))
        if not all(signs):
            signs = list(map(sign, _characteristic(matrix)[0]))
    return all(value == (-1) ** place for place, value in enumerate(signs))


def _characteristic(matrix: Matrix) -> tuple[list[Scalar], Matrix]:
    """The coefficients c of det(tI - A), highest first, and M with A M = -c[-1] I (Faddeev and LeVerrier)."""
    size = len(matrix)
    coefficients: list[Scalar] = [Fraction(1)]
    image = _scalar_matrix(0, size)
    for k in range(1, size + 1):
        step = _scalar_matrix(coefficients[-1], size)
        partial = [[a + b for a, b in zip(*rows)] for rows in zip(image, step)]
        image = _product(matrix, partial)
        coefficients.append(normal(-sum(image[i][i] for i in range(size)) / k))
    return coefficients, partial


def _product(left: Matrix, right: Matrix) -> list[list[Scalar]]:
    return [[normal(sum(a * b for a, b in zip(row, column))) for column in zip(*right)] for row in left]


def _scalar_matrix(value: Scalar, size: int) -> list[list[Scalar]]:
    return [[value if i == j else Fraction(0) for j in range(size)] for i in range(size)]
