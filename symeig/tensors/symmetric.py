"""The fully symmetric tensor with its matrix B, and what all tensors with equal sides share."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import factorial, prod
from types import MappingProxyType
from typing import Any

import numpy as np

from symeig.arithmetic.scalars import Scalar, exact, free_symbols, normal, sign
from symeig.errors import InputError, LimitError
from symeig.limits import MAX_ARRAY_ITEMS, check_symmetric_size
from symeig.tensors import entries as _entries
from symeig.tensors.entries import Index

Matrix = tuple[tuple[Scalar, ...], ...]


def ascending(index: Index) -> Index:
    """The first of an index's permutations."""
    return tuple(sorted(index))


def permutation_count(index: Index) -> int:
    """How many distinct permutations an index has."""
    return factorial(len(index)) // prod(map(factorial, Counter(index).values()))


class EqualSides(ABC):
    """A tensor whose indices all have one range, held as its nonzero exact entries."""

    __slots__ = ("_dimension", "_entries", "_notes", "_order")
    _dimension: int
    _entries: dict[Index, Scalar]
    _notes: tuple[str, ...]
    _order: int

    @property
    def order(self) -> int:
        """The number of indices."""
        return self._order

    @property
    def dimension(self) -> int:
        """The length of x."""
        return self._dimension

    @property
    def entries(self) -> Mapping[Index, Scalar]:
        """The nonzero entries. One that stands for its permutations is under ascending indices."""
        return MappingProxyType(self._entries)

    @property
    def notes(self) -> tuple[str, ...]:
        """What was assumed or repaired when the tensor was read."""
        return self._notes

    @property
    def free_symbols(self) -> frozenset[Any]:
        """The parameters in the entries and in B."""
        return free_symbols(self._scalars())

    @property
    def is_rational(self) -> bool:
        """Whether every entry, of the tensor and of B, is a rational number."""
        return all(isinstance(value, Fraction) for value in self._scalars())

    def to_numpy(self, dtype: Any = float) -> np.ndarray:
        """The full array, which ``numpy.asarray`` also gives.

        Parameters
        ----------
        dtype : data-type, optional
            With ``object`` the array holds the exact entries.

        Returns
        -------
        numpy.ndarray

        Raises
        ------
        InputError
            If the array would be too large, or if `dtype` cannot hold an entry.

        Examples
        --------
        >>> SymmetricTensor(3, 2, {(1, 1, 2): 1}).to_numpy()[0].tolist()
        [[0.0, 1.0], [1.0, 0.0]]
        """
        if (size := self._dimension**self._order) > MAX_ARRAY_ITEMS:
            raise LimitError(f"the full array would have {size} items; the limit is {MAX_ARRAY_ITEMS}")
        values = _entries.converted(self._entries, dtype)
        array = np.empty([self._dimension] * self._order, dtype=dtype)
        for position in np.ndindex(array.shape):
            array[position] = values.get(self._first(tuple(i + 1 for i in position)), Fraction(0))
        return array

    def form(self, x: Any = None) -> Any:
        """The form ``A x^p``.

        Parameters
        ----------
        x : array_like, optional
            The default is the symbols x1, x2, ...

        Returns
        -------
        Fraction or sympy.Expr

        Raises
        ------
        InputError
            If `x` has the wrong length.

        Examples
        --------
        >>> SymmetricTensor(3, 2, {(1, 1, 2): 1}).form([1, "1/2"])
        Fraction(3, 2)
        """
        if x is None:
            import sympy

            x = sympy.symbols(f"x1:{self._dimension + 1}")
        vector = [exact(v, "a component of x") for v in _entries.as_array(x).flat]
        if len(vector) != self._dimension:
            raise InputError(f"x must have {self._dimension} components, not {len(vector)}")
        terms = (self._count(i) * a * prod(vector[k - 1] for k in i) for i, a in self._entries.items())
        return normal(sum(terms))

    def _first(self, index: Index) -> Index:
        """The index under which an entry is held."""
        return ascending(index)

    def _count(self, index: Index) -> int:
        """For how many entries the one that is held stands."""
        return permutation_count(index)

    @abstractmethod
    def _scalars(self) -> list[Scalar]:
        """The entries, then those of B."""

    @abstractmethod
    def _pattern(self) -> tuple[Any, ...]:
        """All that equal tensors share, but for `_scalars`."""

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> np.ndarray:
        if copy is False:
            raise InputError("a tensor holds no array, so one cannot be had without a copy")
        return self.to_numpy(float if dtype is None else dtype)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, EqualSides):
            return NotImplemented
        # Equal radicals can be written in different ways.
        equal = (a == b or normal(a - b) == 0 for a, b in zip(self._scalars(), other._scalars()))
        return self._pattern() == other._pattern() and all(equal)

    def __hash__(self) -> int:
        return hash(self._pattern())


class SymmetricTensor(EqualSides):
    """A symmetric tensor of order 3 or more. Its eigenpairs solve ``A x^(p-1) = lambda B x``, ``x.Bx = 1``.

    Parameters
    ----------
    order : int
        The number of indices.
    dimension : int
        The length of x.
    entries : mapping
        From indices, which start at 1, to exact values. An entry stands for all its permutations.
    B : array_like, optional
        A positive definite matrix; without it the eigenpairs are the Z-eigenpairs. For any other B, see
        `GeneralTensor`.
    notes : sequence of str, optional
        What was assumed when the tensor was read.

    Raises
    ------
    InputError
        If two entries contradict the symmetry, or B is not positive definite.

    Examples
    --------
    >>> SymmetricTensor(3, 2, {(1, 1, 2): 1}).form()
    3*x1**2*x2
    """

    __slots__ = ("_B",)
    _B: Matrix | None

    def __init__(
        self,
        order: int,
        dimension: int,
        entries: Mapping[Any, object],
        B: Any = None,
        *,
        notes: Sequence[str] = (),
    ):
        self._order, self._dimension = check_symmetric_size(order, dimension)
        self._entries = _entries.from_mapping(entries, [self._dimension] * self._order, ascending)
        self._B, repairs = (None, ()) if B is None else _positive_definite(B, self._dimension)
        self._notes = (*notes, *repairs)

    @classmethod
    def from_array(cls, array: Any, B: Any = None, *, symmetrize: bool = False) -> SymmetricTensor:
        """The tensor with the entries of an array.

        Parameters
        ----------
        array : array_like
            With three or more equal sides.
        B : array_like, optional
            As for the class.
        symmetrize : bool, optional
            Average the entries that should be equal, which keeps the form. Rounding noise always is.

        Returns
        -------
        SymmetricTensor

        Raises
        ------
        InputError
            If the array lacks the symmetry.

        Examples
        --------
        >>> SymmetricTensor.from_array([[[0, 3], [0, 0]], [[0, 0], [0, 0]]], symmetrize=True)
        SymmetricTensor(3, 2, {(1, 1, 2): '1'})
        """
        array = _entries.as_array(array)
        if len(set(array.shape)) != 1:
            raise InputError(f"a symmetric tensor has equal sides, not the shape {array.shape}")
        order, dimension = check_symmetric_size(array.ndim, len(array))
        remedy = "Symmetrise it, which keeps its form (symmetrize=True, or --symmetrize)."
        values, notes = _entries.from_array(array, ascending, symmetrize, remedy)
        return cls(order, dimension, values, B, notes=notes)

    @property
    def B(self) -> Matrix | None:
        """The rows of the normalisation matrix, or None for the identity."""
        return self._B

    def subs(self, values: Mapping[Any, object]) -> SymmetricTensor:
        """Give values to parameters, in the entries and in B.

        Parameters
        ----------
        values : mapping
            From parameters, as symbols or by name, to values.

        Returns
        -------
        SymmetricTensor

        Raises
        ------
        InputError
            If a name is no parameter, or B turns out not to be positive definite.

        Examples
        --------
        >>> SymmetricTensor(3, 2, {(1, 1, 2): "2*t"}).subs({"t": 3})
        SymmetricTensor(3, 2, {(1, 1, 2): '6'})
        """
        cells = {(i, j): value for i, row in enumerate(self._B or ()) for j, value in enumerate(row)}
        new = _entries.substituted({**self._entries, **cells}, values)
        B = self._B and [[new.pop((i, j)) for j in range(self._dimension)] for i in range(self._dimension)]
        return SymmetricTensor(self._order, self._dimension, new, B, notes=self._notes)

    def _scalars(self) -> list[Scalar]:
        return [*self._entries.values(), *(value for row in self._B or () for value in row)]

    def _pattern(self) -> tuple[Any, ...]:
        return self._order, self._dimension, tuple(self._entries), self._B is None

    def __repr__(self) -> str:
        shown = {index: str(value) for index, value in self._entries.items()}
        B = "" if self._B is None else f", B={[[str(value) for value in row] for row in self._B]}"
        return f"SymmetricTensor({self._order}, {self._dimension}, {shown}{B})"


def _positive_definite(matrix: Any, size: int) -> tuple[Matrix, tuple[str, ...]]:
    """B, checked, and a note if it was repaired. With parameters, definiteness waits for their values."""
    array = _entries.square(matrix, size, "B")
    means, notes = _entries.from_array(array, ascending, False, "B is not symmetric.", "B")
    rows = [[means[ascending((i + 1, j + 1))] for j in range(size)] for i in range(size)]
    rest = [] if free_symbols(v for row in rows for v in row) else rows
    while rest:
        pivot, *top = rest[0]
        if sign(pivot) <= 0:
            raise InputError(f"B is not positive definite: see its leading minor of size {size - len(top)}")
        rest = [[normal(a - row[0] * b / pivot) for a, b in zip(row[1:], top)] for row in rest[1:]]
    return tuple(map(tuple, rows)), notes
