"""The stiffness of a solid, as a tensor that remembers its matrix."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

from symeig.arithmetic.scalars import Scalar, free_symbols
from symeig.elasticity import crystals
from symeig.elasticity.matrices import cells, mapped
from symeig.elasticity.moduli import Moduli, from_given, from_tensor
from symeig.tensors.entries import substituted
from symeig.tensors.tensor import Tensor


class Stiffness(Tensor):
    """The tensor whose form is ``C_ijkl x_i y_j x_k y_l``: x is the polarisation, y the wave normal.

    `moduli` is a 6x6 matrix with rows 11 22 33 23 13 12, a 3x3 one with rows 11 22 12, a four-index
    array with or without the minor symmetries, or a tensor of pymatgen or Elasticipy. A matrix is in
    ``"voigt"`` or ``"mandel"`` `notation`. A `compliance` is inverted exactly.

    A triangle padded with zeros is mirrored. A slight asymmetry is averaged, and a gross one is an
    error unless `symmetrize` is set. `decimals` rounds the given numbers. `notes` tells of each
    step. Sums, multiples and rotations are plain tensors.

    >>> sheet = Stiffness([[4, 1, 0], [1, 4, 0], [0, 0, 3]], notation="mandel")
    >>> sheet.shape, sheet.matrix[2][2]
    ((2, 2), Fraction(3, 2))
    """

    __slots__ = ("_moduli", "_unit")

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
    ):
        held, assumed = from_given(moduli, notation, compliance, symmetrize, decimals)
        self._hold(held, unit, [*notes, *assumed])

    def _hold(self, moduli: Moduli, unit: str | None, notes: Sequence[str]) -> None:
        super().__init__((moduli.dimension,) * 2, moduli.entries(), notes=notes)
        self._moduli, self._unit = moduli, unit

    # These describe a form, not moduli, so they go on giving plain tensors.
    from_array = Tensor.from_array  # type: ignore[assignment]
    from_form = Tensor.from_form  # type: ignore[assignment]
    identity = Tensor.identity  # type: ignore[assignment]

    @classmethod
    def isotropic(cls, **moduli: object) -> Stiffness:
        """From `lame` and `shear` (lambda and mu), `bulk` and `shear`, or `young` and `poisson`."""
        return cls(crystals.isotropic(moduli))

    @classmethod
    def cubic(cls, **constants: object) -> Stiffness:
        """From `C11`, `C12` and `C44`."""
        return cls(crystals.crystal("cubic", constants))

    @classmethod
    def hexagonal(cls, **constants: object) -> Stiffness:
        """From `C11`, `C12`, `C13`, `C33` and `C44`: transversely isotropic about x3."""
        return cls(crystals.crystal("hexagonal", constants))

    @classmethod
    def tetragonal(cls, **constants: object) -> Stiffness:
        """From the hexagonal constants and `C66`, and in the classes 4, -4 and 4/m also `C16`."""
        return cls(crystals.crystal("tetragonal", constants))

    @classmethod
    def trigonal(cls, **constants: object) -> Stiffness:
        """From the hexagonal constants and `C14`, and in the classes 3 and -3 also `C15`."""
        return cls(crystals.crystal("trigonal", constants))

    @classmethod
    def orthorhombic(cls, **constants: object) -> Stiffness:
        """From `C11`, `C12`, `C13`, `C22`, `C23`, `C33`, `C44`, `C55` and `C66`."""
        return cls(crystals.crystal("orthorhombic", constants))

    @classmethod
    def monoclinic(cls, **constants: object) -> Stiffness:
        """From the orthorhombic constants and four more, which tell the twofold axis.

        They are `C15`, `C25`, `C35`, `C46` for x2; `C16`, `C26`, `C36`, `C45` for x3; or `C14`,
        `C24`, `C34`, `C56` for x1.
        """
        return cls(crystals.crystal("monoclinic", constants))

    @classmethod
    def triclinic(cls, **constants: object) -> Stiffness:
        """From all 21 constants of the upper triangle, `C11` to `C66`."""
        return cls(crystals.crystal("triclinic", constants))

    @property
    def matrix(self) -> tuple[tuple[Scalar, ...], ...]:
        """The rows of the Voigt stiffness. A tangent has a row for each pair 11, 12, 13, 21, ..."""
        return tuple(map(tuple, self._moduli.rows))

    @property
    def unit(self) -> str | None:
        """The unit of the stiffness and so of its eigenvalues, where it is known."""
        return self._unit

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The parameters in the moduli."""
        return free_symbols(cells(self._moduli.rows))

    def subs(self, values: Mapping[Any, object]) -> Stiffness:
        """The stiffness with parameters, given as symbols or by name, replaced by values."""
        new = iter(substituted(dict(enumerate(cells(self.matrix))), values).values())
        result = Stiffness.__new__(Stiffness)
        rows = mapped(lambda old: next(new), self.matrix)
        result._hold(replace(self._moduli, rows=rows), self._unit, self.notes)
        return result


def moduli_of(tensor: Tensor) -> Moduli | None:
    """The moduli that were given, or else those that the form determines."""
    return tensor._moduli if isinstance(tensor, Stiffness) else from_tensor(tensor)
