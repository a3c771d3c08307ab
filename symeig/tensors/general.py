"""A tensor with equal sides that need not be symmetric, with the tensor B of its eigenvalue equations."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any

from symeig.arithmetic.scalars import Scalar, normal
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_DIMENSION, MAX_ORDER, whole_number
from symeig.tensors import entries as _entries
from symeig.tensors.entries import Index
from symeig.tensors.symmetric import EqualSides, SymmetricTensor, ascending, permutation_count
from symeig.tensors.tensor import Tensor

KINDS = ("Z", "H")
_NEAR = 0.02  # of the largest entry: symmetric entries that differ by less were meant to be equal

Terms = dict[Index, Scalar]  # a polynomial: the variables of each monomial, from 0 and ascending


class GeneralTensor(EqualSides):
    """A tensor A of order p, and a tensor B of order q, of which neither need be symmetric.

    Its mode-k eigenpairs solve ``A^(k) x^(p-1) = lambda B x^(q-1)``, with ``B x^q = 1`` where p and q differ.

    Parameters
    ----------
    order : int
        The number of indices, 2 or more.
    dimension : int
        The length of x.
    entries : mapping
        From indices, which start at 1, to exact values. The rest are 0.
    B : array_like, GeneralTensor or SymmetricTensor, optional
        A matrix or a tensor of the same dimension. The default is the identity matrix.
    symmetric : bool, optional
        Whether an entry stands for all its permutations, rather than for itself alone.
    notes : sequence of str, optional
        What was assumed when the tensor was read.

    Raises
    ------
    InputError
        If an index or a value is malformed, or if the form ``B x^q`` is identically zero.

    Examples
    --------
    >>> tensor = GeneralTensor(3, 2, {(1, 1, 2): 5, (2, 1, 1): 3})
    >>> tensor.form(), tensor.kind
    (8*x1**2*x2, 'Z')
    """

    __slots__ = ("_B", "_symmetric")

    def __init__(
        self,
        order: int,
        dimension: int,
        entries: Mapping[Any, object],
        B: Any = None,
        *,
        symmetric: bool = False,
        notes: Sequence[str] = (),
    ):
        self._order = whole_number(order, "the order", 2, MAX_ORDER)
        self._dimension = whole_number(dimension, "the dimension", 1, MAX_DIMENSION)
        if not isinstance(symmetric, bool):
            raise InputError(f"symmetric must be true or false, not {quoted(symmetric)}")
        self._symmetric = symmetric
        self._entries = _entries.from_mapping(entries, [self._dimension] * self._order, self._first)
        self._B = None if B is None else _right_side(B, self._dimension)
        self._notes = tuple(notes)

    @classmethod
    def from_array(cls, array: Any, B: Any = None, *, notes: Sequence[str] = ()) -> GeneralTensor:
        """The tensor with the entries of an array, each as it stands.

        Parameters
        ----------
        array : array_like
            With two or more equal sides.
        B, notes : optional
            As for the class.

        Returns
        -------
        GeneralTensor

        Raises
        ------
        InputError
            If the sides differ, or an item is not a real number.

        Examples
        --------
        >>> GeneralTensor.from_array([[0, 1], [0.5, 0]])
        GeneralTensor(2, 2, {(1, 2): '1', (2, 1): '1/2'})
        """
        return cls(*_read(array, "the tensor", "a"), B, notes=notes)

    @property
    def symmetric(self) -> bool:
        """Whether each of `entries` stands for all its permutations."""
        return self._symmetric

    @property
    def B(self) -> GeneralTensor | None:
        """The tensor on the right side, of order 2 for a matrix. None for the identity matrix."""
        return self._B

    @property
    def kind(self) -> str:
        """``"Z"`` where B is the identity matrix, ``"H"`` where it is the identity tensor, else ``"B"``."""
        B = self._B
        if B is not None and B.entries != identity(B.order, B.dimension).entries:
            return "B"
        return "Z" if B is None or B.order == 2 else "H" if B.order == self._order else "B"

    def subs(self, values: Mapping[Any, object]) -> GeneralTensor:
        """Give values to parameters, in the entries and in B.

        Parameters
        ----------
        values : mapping
            From parameters, as symbols or by name, to values.

        Returns
        -------
        GeneralTensor

        Raises
        ------
        InputError
            If a name is no parameter.

        Examples
        --------
        >>> GeneralTensor(2, 2, {(1, 2): "2*t"}).subs({"t": 3})
        GeneralTensor(2, 2, {(1, 2): '6'})
        """
        parts = [self] if self._B is None else [self, self._B]
        old = {(k, index): value for k, part in enumerate(parts) for index, value in part.entries.items()}
        new = _entries.substituted(old, values)
        B = None
        for k, part in reversed(list(enumerate(parts))):
            own = {index: new[k, index] for index in part.entries}
            B = GeneralTensor(part.order, part.dimension, own, B, symmetric=part.symmetric, notes=part.notes)
        return B  # type: ignore[return-value]

    def _first(self, index: Index) -> Index:
        return ascending(index) if self._symmetric else index

    def _count(self, index: Index) -> int:
        return permutation_count(index) if self._symmetric else 1

    def _scalars(self) -> list[Scalar]:
        return [*self._entries.values(), *(() if self._B is None else self._B._scalars())]

    def _pattern(self) -> tuple[Any, ...]:
        B = None if self._B is None else self._B._pattern()
        return self._order, self._dimension, self._symmetric, tuple(self._entries), B

    def __repr__(self) -> str:
        shown = {index: str(value) for index, value in self._entries.items()}
        rest = f", B={self._B!r}" * (self._B is not None) + ", symmetric=True" * self._symmetric
        return f"GeneralTensor({self._order}, {self._dimension}, {shown}{rest})"


def identity(order: int, dimension: int) -> GeneralTensor:
    """The tensor with 1 where all indices are equal."""
    return GeneralTensor(order, dimension, {(i + 1,) * order: 1 for i in range(dimension)}, symmetric=True)


def of_kind(tensor: Tensor | SymmetricTensor | GeneralTensor, kind: str | None) -> GeneralTensor:
    """The same entries, with the B of a kind of eigenpair; None keeps the tensor's own."""
    if isinstance(tensor, Tensor):
        tensor = GeneralTensor.from_array(tensor.to_numpy(object), notes=tensor.notes)
    order, size = tensor.order, tensor.dimension
    B = tensor.B if kind is None else identity(order, size) if kind == "H" else None
    symmetric = isinstance(tensor, SymmetricTensor) or tensor.symmetric
    return GeneralTensor(order, size, tensor.entries, B, symmetric=symmetric, notes=tensor.notes)


def of_array(array: Any) -> SymmetricTensor | GeneralTensor:
    """An array of which a mode or a kind is asked. One that almost has the symmetry is refused."""
    general = GeneralTensor.from_array(array)
    if general.order == 2 or not is_almost_symmetric(array):
        return general
    try:
        return SymmetricTensor.from_array(array)
    except LimitError:
        raise
    except InputError as error:
        raise InputError(f"{error} To take it as it stands, use GeneralTensor.from_array.") from None


def components(tensor: GeneralTensor, mode: int = 1) -> list[Terms]:
    """The polynomials of the vector ``A^(k) x^(p-1)``, for the mode k.

    >>> components(GeneralTensor(3, 2, {(1, 1, 2): 1}), 3)
    [{}, {(0, 0): Fraction(1, 1)}]
    """
    sums: list[Terms] = [defaultdict(Fraction) for _ in range(tensor.dimension)]
    for index, value in tensor.entries.items():
        for place in map(index.index, set(index)) if tensor.symmetric else [mode - 1]:
            rest = ascending(tuple(i - 1 for i in index[:place] + index[place + 1 :]))
            sums[index[place] - 1][rest] += value * tensor._count(rest)
    return list(map(_collected, sums))


def contracted(vector: Sequence[Terms]) -> Terms:
    """The sum of x_i times the i-th polynomial."""
    total: Terms = defaultdict(Fraction)
    for i, polynomial in enumerate(vector):
        for monomial, c in polynomial.items():
            total[ascending((i, *monomial))] += c
    return _collected(total)


def is_bounded(tensor: object) -> bool:
    """Whether the normalised vectors are known to form a compact set, on which the form has extremes."""
    if not isinstance(tensor, GeneralTensor):
        return True
    return tensor.kind == "Z" or (tensor.kind == "H" and tensor.order % 2 == 0)


def is_almost_symmetric(array: Any) -> bool:
    """Whether an array with equal sides looks like a symmetric one with rounding or a few slips.

    That is so if no two entries that should be equal differ by more than a fiftieth of the largest entry,
    or if those of at least half of the nonzero groups agree.

    >>> is_almost_symmetric([[1, 2], [2.01, 3]]), is_almost_symmetric([[1, 2], [-2, 3]])
    (True, False)
    """
    entries = _read(array, "the tensor", "a")[2]
    groups = defaultdict(list)
    for index, value in entries.items():
        groups[ascending(index)].append(value)
    numbers = [abs(value) for value in entries.values() if isinstance(value, Fraction)]
    small = Fraction(_NEAR) * max(numbers, default=0)
    votes = []
    for values in groups.values():
        if len(values) > 1 and any(value != 0 for value in values):
            gaps = (normal(value - values[0]) for value in values)
            votes.append(all(isinstance(gap, Fraction) and abs(gap) <= small for gap in gaps))
    return 2 * sum(votes) >= len(votes)


def _collected(terms: Terms) -> Terms:
    return {monomial: c for monomial, raw in sorted(terms.items()) if (c := normal(raw)) != 0}


def _read(given: Any, what: str, name: str) -> tuple[int, int, dict[Index, Scalar]]:
    """The order, the dimension and the entries of an array."""
    array = given.to_numpy(object) if isinstance(given, EqualSides | Tensor) else _entries.as_array(given)
    if array.ndim < 2 or len(set(array.shape)) != 1 or not array.size:
        raise InputError(f"{what} must be an array with two or more equal sides, not of shape {array.shape}")
    whole_number(len(array), f"the dimension of {what}", 1, MAX_DIMENSION)
    return array.ndim, len(array), _entries.from_array(array, tuple, False, "", name)[0]


def _right_side(given: Any, dimension: int) -> GeneralTensor:
    """B, checked."""
    if not isinstance(given, SymmetricTensor | GeneralTensor):
        given = GeneralTensor(*_read(given, "B", "B"))
    if given.B is not None:
        raise InputError("B cannot have a B of its own")
    B = of_kind(given, None)
    if B.dimension != dimension:
        raise InputError(f"B has sides of {B.dimension}, but the tensor has sides of {dimension}")
    if not contracted(components(B)):
        raise InputError("the form B x^q must not be identically zero")
    return B
