"""The stiffness of a solid, as a tensor that remembers its matrix."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from fractions import Fraction
from functools import partial
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal
from symeig.elasticity import crystals, waves
from symeig.elasticity.matrices import Matrix, cells, mapped
from symeig.elasticity.moduli import Moduli, from_given, from_tensor
from symeig.errors import InputError, quoted
from symeig.tensors.entries import as_array, substituted
from symeig.tensors.tensor import Tensor

_LABELS = ("unit", "name", "density", "density_unit")


class Stiffness(Tensor):
    """The tensor whose form is ``C_ijkl x_i y_j x_k y_l``: x is the polarisation, y the wave normal.

    A triangle padded with zeros is mirrored, and a slight asymmetry is averaged. `notes` tells of
    each such step. Sums, multiples and rotations are plain tensors.

    The constructors by class, such as `cubic`, also take `unit`, `name`, `density` and `density_unit`.

    Parameters
    ----------
    moduli : array_like
        A 6x6 matrix with rows 11 22 33 23 13 12, a 3x3 one with rows 11 22 12, a four-index array
        with or without the minor symmetries, or a tensor of pymatgen or Elasticipy.
    notation : {"voigt", "mandel"}
        Of a matrix.
    compliance : bool
        Whether `moduli` is the inverse of the stiffness. It is inverted exactly.
    symmetrize : bool
        Average even a gross asymmetry.
    decimals : int, optional
        Round the given numbers to so many places.
    unit : str, optional
        Of the stiffness, such as ``"GPa"``.
    notes : sequence of str
        What was assumed before.
    name : str, optional
        Of the material.
    density : number or str, optional
        A text may hold the unit too, as in ``"8960 kg/m^3"``.
    density_unit : str, optional
        Of a density that is a bare number.

    Raises
    ------
    InputError
        If `moduli` has another shape, or is grossly asymmetric.

    Examples
    --------
    >>> sheet = Stiffness([[4, 1, 0], [1, 4, 0], [0, 0, 3]], notation="mandel")
    >>> sheet.shape, sheet.matrix[2][2]
    ((2, 2), Fraction(3, 2))
    """

    __slots__ = ("_density", "_moduli", "_name", "_unit")

    def __init__(
        self,
        moduli: Any,
        *,
        notation: str = "voigt",
        compliance: bool = False,
        symmetrize: bool = False,
        decimals: int | None = None,
        unit: str | None = None,
        notes: Sequence[str] = (),
        name: str | None = None,
        density: object = None,
        density_unit: str | None = None,
    ):
        held, assumed = from_given(moduli, notation, compliance, symmetrize, decimals)
        self._hold(held, [*notes, *assumed])
        self._unit, self._name = unit, name
        self._density = None if density is None else waves.read_density(density, density_unit)

    def _hold(self, moduli: Moduli, notes: Sequence[str]) -> None:
        super().__init__((moduli.dimension,) * 2, moduli.entries(), notes=notes)
        self._moduli = moduli

    # These describe a form, not moduli, so they go on giving plain tensors.
    from_array = Tensor.from_array  # type: ignore[assignment]
    from_form = Tensor.from_form  # type: ignore[assignment]
    identity = Tensor.identity  # type: ignore[assignment]

    @classmethod
    def _of(cls, matrix: Callable[[dict[str, Any]], Matrix], given: dict[str, Any]) -> Stiffness:
        labels = {key: given.pop(key) for key in _LABELS if key in given}
        return cls(matrix(given), **labels)

    @classmethod
    def isotropic(cls, **moduli: object) -> Stiffness:
        """An isotropic solid.

        Parameters
        ----------
        **moduli
            Any two of `lame` (lambda), `shear` (mu), `bulk`, `young` and `poisson`, except `young`
            with `lame`, which fit two solids.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If the moduli do not fix one finite stiffness.

        Examples
        --------
        >>> Stiffness.isotropic(young=260, poisson=0.3).matrix[3][3]
        Fraction(100, 1)
        """
        return cls._of(crystals.isotropic, moduli)

    @classmethod
    def cubic(cls, **constants: object) -> Stiffness:
        """A cubic crystal.

        Parameters
        ----------
        **constants
            `C11`, `C12` and `C44`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> Stiffness.cubic(C11=168, C12=121, C44=75).matrix[1][2]
        Fraction(121, 1)
        """
        return cls._of(partial(crystals.crystal, "cubic"), constants)

    @classmethod
    def hexagonal(cls, **constants: object) -> Stiffness:
        """A hexagonal crystal: transversely isotropic about x3.

        Parameters
        ----------
        **constants
            `C11`, `C12`, `C13`, `C33` and `C44`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> Stiffness.hexagonal(C11=165, C12=31, C13=50, C33=62, C44=40).matrix[5][5]
        Fraction(67, 1)
        """
        return cls._of(partial(crystals.crystal, "hexagonal"), constants)

    @classmethod
    def tetragonal(cls, **constants: object) -> Stiffness:
        """A tetragonal crystal, with its fourfold axis along x3.

        Parameters
        ----------
        **constants
            Those of `hexagonal` and `C66`, and in the classes 4, -4 and 4/m also `C16`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> Stiffness.tetragonal(C11=9, C12=2, C13=3, C33=8, C44=4, C66=5, C16=1).matrix[1][5]
        Fraction(-1, 1)
        """
        return cls._of(partial(crystals.crystal, "tetragonal"), constants)

    @classmethod
    def trigonal(cls, **constants: object) -> Stiffness:
        """A trigonal crystal, with its threefold axis along x3.

        Parameters
        ----------
        **constants
            Those of `hexagonal` and `C14`, and in the classes 3 and -3 also `C15`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> Stiffness.trigonal(C11=87, C12=7, C13=12, C33=107, C44=58, C14=-18).matrix[1][3]
        Fraction(18, 1)
        """
        return cls._of(partial(crystals.crystal, "trigonal"), constants)

    @classmethod
    def orthorhombic(cls, **constants: object) -> Stiffness:
        """An orthorhombic crystal.

        Parameters
        ----------
        **constants
            `C11`, `C12`, `C13`, `C22`, `C23`, `C33`, `C44`, `C55` and `C66`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> Stiffness.orthorhombic(C11=9, C12=1, C13=2, C22=8, C23=3, C33=7, C44=4, C55=5, C66=6).shape
        (3, 3)
        """
        return cls._of(partial(crystals.crystal, "orthorhombic"), constants)

    @classmethod
    def monoclinic(cls, **constants: object) -> Stiffness:
        """A monoclinic crystal.

        Parameters
        ----------
        **constants
            Those of `orthorhombic` and four more, which tell the twofold axis: `C15`, `C25`, `C35`,
            `C46` for x2; `C16`, `C26`, `C36`, `C45` for x3; or `C14`, `C24`, `C34`, `C56` for x1.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> nine = dict(C11=9, C12=1, C13=2, C22=8, C23=3, C33=7, C44=4, C55=5, C66=6)
        >>> Stiffness.monoclinic(**nine, C15=1, C25=0, C35=-1, C46=2).matrix[5][3]
        Fraction(2, 1)
        """
        return cls._of(partial(crystals.crystal, "monoclinic"), constants)

    @classmethod
    def triclinic(cls, **constants: object) -> Stiffness:
        """A triclinic crystal.

        Parameters
        ----------
        **constants
            All 21 of the upper triangle, `C11` to `C66`.

        Returns
        -------
        Stiffness

        Raises
        ------
        InputError
            If a constant is missing, or is not one of these.

        Examples
        --------
        >>> upper = {f"C{i}{j}": i * j for i in range(1, 7) for j in range(i, 7)}
        >>> Stiffness.triclinic(**upper).matrix[5][1]
        Fraction(12, 1)
        """
        return cls._of(partial(crystals.crystal, "triclinic"), constants)

    @property
    def matrix(self) -> tuple[tuple[Scalar, ...], ...]:
        """The rows of the Voigt stiffness. A tangent has a row for each pair 11, 12, 13, 21, ..."""
        return tuple(map(tuple, self._moduli.rows))

    @property
    def unit(self) -> str | None:
        """The unit of the stiffness and so of its eigenvalues, where it is known."""
        return self._unit

    @property
    def name(self) -> str | None:
        """The name of the material, the phase or the row of a table, where it is known."""
        return getattr(self, "_name", None)  # an older pickle has none

    @property
    def density(self) -> Fraction | None:
        """The density as it was given, in `density_unit`."""
        return held.value if (held := density_of(self)) else None

    @property
    def density_unit(self) -> str | None:
        """The unit of the density, where it was stated."""
        return held.unit if (held := density_of(self)) else None

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The parameters in the moduli."""
        return free_symbols(cells(self._moduli.rows))

    def subs(self, values: Mapping[Any, object]) -> Stiffness:
        """The stiffness with values in place of parameters.

        Parameters
        ----------
        values : mapping
            From symbols, or their names, to numbers or expressions.

        Returns
        -------
        Stiffness
            With the same unit, name and density.

        Examples
        --------
        >>> Stiffness.cubic(C11=168, C12="t", C44=75).subs({"t": 121}).matrix[0][1]
        Fraction(121, 1)
        """
        new = iter(substituted(dict(enumerate(cells(self.matrix))), values).values())
        result = copy(self)
        result._hold(replace(self._moduli, rows=mapped(lambda old: next(new), self.matrix)), self.notes)
        return result

    def acoustic_tensor(self, direction: Any) -> tuple[tuple[Scalar, ...], ...]:
        """The matrix ``C_ijkl n_j n_l`` for the unit vector n along a direction, exactly.

        Parameters
        ----------
        direction : array_like
            The wave normal, of any length but 0, such as ``(1, 1, 0)``.

        Returns
        -------
        tuple of tuple
            The rows. The eigenvalues are the density times the squares of the wave speeds.

        Raises
        ------
        InputError
            If the direction is zero, or has the wrong number of components.

        Examples
        --------
        >>> Stiffness.cubic(C11=168, C12=121, C44=75).acoustic_tensor((1, 1, 0))[0]
        (Fraction(243, 2), Fraction(98, 1), Fraction(0, 1))
        """
        y = [exact(value, "a component of the direction") for value in as_array(direction).flat]
        square = normal(sum(v * v for v in y))
        if len(y) != self.shape[1] or square == 0 or free_symbols(y):
            raise InputError(f"a direction is {self.shape[1]} numbers, not all 0, unlike {quoted(direction)}")
        rows = self.to_numpy(object).dot(y).transpose(0, 2, 1).dot(y)
        return tuple(tuple(normal(value / square) for value in row) for row in rows)

    def wave_speeds(
        self, direction: Any, density: object = None, *, unit: str | None = None
    ) -> tuple[RealAlgebraic | None, ...]:
        """The speeds of the plane waves along a direction, in m/s, the slowest first.

        Parameters
        ----------
        direction : array_like
            The wave normal, of any length but 0.
        density : str, optional
            With its unit, such as ``"8960 kg/m^3"``. By default the stiffness's own.
        unit : str, optional
            Of the stiffness, if it has none of its own.

        Returns
        -------
        tuple of RealAlgebraic or None
            Three exact speeds, or two for a sheet. None stands for one that is not real.

        Raises
        ------
        InputError
            If the density or a unit is missing or not known, or an entry holds a parameter.

        Examples
        --------
        >>> copper = Stiffness.cubic(C11=168, C12=121, C44=75, unit="GPa")
        >>> [speed.digits(4) for speed in copper.wave_speeds((1, 1, 0), "8.96 g/cm^3")]
        ['1619', '2893', '4950']
        """
        if self.free_symbols:
            raise InputError("wave speeds need numbers: give the parameters values (subs)")
        given = density_of(self) if density is None else waves.read_density(density)
        factor = waves.squared_speed(self.shape[0], unit_of(self, unit), given)
        return tuple(
            waves.speed(value, factor) for value in waves.eigenvalues(self.acoustic_tensor(direction))
        )


def density_of(tensor: Tensor) -> waves.Density | None:
    """The density that came with a tensor, if any did."""
    return getattr(tensor, "_density", None)


def unit_of(tensor: Tensor, given: str | None = None) -> str | None:
    """The tensor's own unit, or else the given one. The two must not differ."""
    own = getattr(tensor, "unit", None)
    if own is not None and given is not None and not waves.same_unit(own, given):
        raise InputError(f"the stiffness is stated to be in {quoted(own)}, not in {quoted(given)}")
    return given if own is None else own


def moduli_of(tensor: Tensor) -> Moduli | None:
    """The moduli that were given, or else those that the form determines."""
    return tensor._moduli if isinstance(tensor, Stiffness) else from_tensor(tensor)
