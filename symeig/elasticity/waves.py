"""Plane waves: the speed for an acoustic eigenvalue, with units that are known or else refused."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import Any, NamedTuple

from flint import arb, fmpq_mat, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure, from_source
from symeig.arithmetic.balls import midpoint, precision, to_fmpq
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.polynomials import Coefficients, coefficients, of_square, primitive, real_roots
from symeig.arithmetic.scalars import positive, to_sympy
from symeig.elasticity.matrices import Matrix, cells, mapped
from symeig.errors import InputError, quoted

_POUND, _INCH = Fraction("0.45359237"), Fraction("0.0254")
_PSI, _ELECTRONVOLT = _POUND * Fraction("9.80665") / _INCH**2, Fraction("1.602176634e-19")

# For a solid and for a sheet, each unit in SI. All are exact by definition, so no digit of a speed is lost.
_STIFFNESSES: dict[int, dict[str, Any]] = {
    3: {"GPa": 10**9, "MPa": 10**6, "kPa": 10**3, "Pa": 1, "TPa": 10**12, "N/m^2": 1, "N/mm^2": 10**6}
    | {"bar": 10**5, "kbar": 10**8, "Mbar": 10**11, "atm": 101325, "dyn/cm^2": Fraction(1, 10)}
    | {"psi": _PSI, "ksi": 10**3 * _PSI, "Msi": 10**6 * _PSI, "eV/A^3": 10**30 * _ELECTRONVOLT},
    2: {"N/m": 1, "J/m^2": 1, "eV/A^2": 10**20 * _ELECTRONVOLT},
}
_DENSITIES: dict[int, dict[str, Fraction | int]] = {
    3: {"kg/m^3": 1, "g/cm^3": 10**3, "g/cc": 10**3, "t/m^3": 10**3, "t/mm^3": 10**12, "kg/mm^3": 10**9}
    | {"lb/in^3": _POUND / _INCH**3, "lb/ft^3": _POUND / (12 * _INCH) ** 3},
    2: {"kg/m^2": 1, "g/m^2": Fraction(1, 1000), "g/cm^2": 10},
}
_SPELLINGS = str.maketrans({"²": "2", "³": "3", "\u00c5": "A", "\u212b": "A", "^": "", "*": "", " ": ""})
_SCALED = re.compile(r"10\^([-+]?[0-9]{1,2}) (.+)")
_QUANTITY = re.compile(r"\s*([-+]?[\d.]+(?:[eE][-+]?\d+)?(?:/\d+)?)\s*(.*?)\s*", re.DOTALL)


class Density(NamedTuple):
    """A density as it was given."""

    value: Fraction
    unit: str | None


def read_density(given: object, unit: str | None = None) -> Density:
    """A positive number, or a text that may hold its unit too.

    >>> read_density("8.96 g/cm^3")
    Density(value=Fraction(224, 25), unit='g/cm^3')
    """
    if isinstance(given, str) and (parts := _QUANTITY.fullmatch(given)) and parts[2]:
        if unit is not None and unit != parts[2]:
            raise InputError(f"the density has two units, {quoted(parts[2])} and {quoted(unit)}")
        given, unit = parts.groups()
    value = positive(given, "the density")
    if not isinstance(value, Fraction):
        raise InputError(f"the density must be a rational number, not {quoted(given)}")
    return Density(value, unit)


def check_density(density: Density) -> Density:
    """The density, if its unit is one for a solid or for a sheet."""
    _in_si(_unit_of(density), _DENSITIES[3] | _DENSITIES[2], "density")
    return density


def same_unit(first: str, second: str) -> bool:
    """Whether two texts name one unit of stiffness."""
    sizes = [_looked_up(unit, table) for table in _STIFFNESSES.values() for unit in (first, second)]
    return first == second or (any(sizes) and sizes[::2] == sizes[1::2])


def squared_speed(dimension: int, unit: str | None, density: Density | None) -> Fraction:
    """The square of the speed, in m/s, of a wave whose acoustic eigenvalue is 1."""
    if density is None:
        raise InputError("wave speeds need a density with its unit, such as '8960 kg/m^3'")
    body = "a solid" if dimension == 3 else "a sheet"
    mass = density.value * _in_si(_unit_of(density), _DENSITIES[dimension], f"density for {body}")
    if unit is None:
        usual = next(iter(_STIFFNESSES[dimension]))
        raise InputError(
            f"wave speeds need the unit of the stiffness, which is not stated: give it, as in --unit {usual} "
            f"or unit='{usual}'"
        )
    return _in_si(unit, _STIFFNESSES[dimension], f"stiffness for {body}") / mass


def _unit_of(density: Density) -> str:
    if density.unit is None:
        raise InputError("the density has no unit: give one, as in --density 8960kg/m^3 or 8.96g/cm^3")
    return density.unit


def _looked_up(unit: str, table: dict[str, Fraction | int]) -> Fraction | int | None:
    sizes = {name.translate(_SPELLINGS).lower(): size for name, size in table.items()}
    power, name = parts.groups() if (parts := _SCALED.fullmatch(str(unit))) else (0, str(unit))
    name = name.translate(_SPELLINGS)
    size = None if name.startswith("m") else sizes.get(name.lower())  # m is milli, but often typed for mega
    return size and size * Fraction(10) ** int(power)


def _in_si(unit: str, table: dict[str, Fraction | int], what: str) -> Fraction:
    if (size := _looked_up(unit, table)) is None:
        raise InputError(f"{quoted(unit)} is not a known unit of {what}: use {', '.join(table)}")
    return Fraction(size)


def speed(eigenvalue: RealAlgebraic, factor: Fraction) -> RealAlgebraic | None:
    """The speed for an acoustic eigenvalue and the factor of `squared_speed`. None where it is not real."""
    if not eigenvalue:
        return RealAlgebraic(0)
    return from_source(_SquareRoot(eigenvalue * factor)) if eigenvalue > 0 else None


class _SquareRoot:
    def __init__(self, square: RealAlgebraic):
        self.square = square

    def enclose(self, bits: int) -> arb:
        ball = enclosure(self.square, bits)
        with precision(bits + 8):
            return ball.nonnegative_part().sqrt()

    def annihilator(self) -> Coefficients:
        return of_square(self.square.minimal_polynomial[::-1])


def eigenvalues(matrix: Matrix) -> list[RealAlgebraic]:
    """Of a symmetric matrix without parameters: ascending, and each as often as it occurs."""
    if not all(isinstance(value, Fraction) for value in cells(matrix)):
        return [from_source(_Eigenvalue(matrix, place)) for place in range(len(matrix))]
    return _rational_eigenvalues(fmpq_mat(mapped(to_fmpq, matrix)))


def _rational_eigenvalues(matrix: fmpq_mat) -> list[RealAlgebraic]:
    return sorted(
        from_source(root)
        for factor, power in matrix.charpoly().factor()[1]
        for root in real_roots(coefficients(primitive(factor))) * power
    )


class _Eigenvalue:
    """The one in a given place, of a matrix with irrational entries."""

    def __init__(self, matrix: Matrix, place: int):
        self.matrix, self.place = matrix, place

    def enclose(self, bits: int) -> arb:
        """By Weyl's inequality, rounding moves it by no more than the sum of the errors in the entries."""
        with precision(bits + 8):
            balls = mapped(enclose, self.matrix)
            if not all(ball.is_finite() for ball in cells(balls)):
                return self.enclose(2 * bits)
            near = enclosure(_rational_eigenvalues(fmpq_mat(mapped(midpoint, balls)))[self.place], bits)
            return near + arb(0, sum((ball.rad() for ball in cells(balls)), arb(0)).upper())

    def annihilator(self) -> Coefficients:
        import sympy

        characteristic = sympy.Matrix(mapped(to_sympy, self.matrix)).charpoly()
        polynomial = sympy.Poly(characteristic.as_expr(), characteristic.gen, extension=True)
        norm = polynomial.norm() if polynomial.domain.is_Algebraic else polynomial
        return coefficients(primitive(fmpq_poly([int(c) for c in norm.clear_denoms()[1].all_coeffs()[::-1]])))
