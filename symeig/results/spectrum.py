"""The result of a solve: the distinct real eigenvalues, their pairs, and what is guaranteed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, overload

import numpy as np

from symeig.errors import IncompleteError, InputError
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.document import READABLE_DIGITS, Detail, document
from symeig.results.eigenpair import Eigenpair
from symeig.results.eigenvalue import Eigenvalue
from symeig.results.listing import eigenvalue_noun, listing, verdict
from symeig.results.nonreal import NonrealPair
from symeig.results.rounding import rounding_notes
from symeig.table import GAP, Table, counted
from symeig.tensors.general import GeneralTensor
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

__all__ = ["Eigenvalue", "Spectrum", "eigenvalue_noun", "verdict"]

SHOWN_AT_EACH_END = 20  # a longer spectrum is abridged in its repr


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Sequence[Eigenvalue]):
    """The distinct real eigenvalues of a tensor, ascending.

    It shows itself as a verdict and a table. A long table is abridged, except by ``print``.

    Examples
    --------
    >>> import symeig
    >>> spectrum = symeig.solve(symeig.example("example-4.1"))
    >>> len(spectrum), spectrum[0].value
    (6, -1.27649286955553)
    """

    tensor: Tensor | SymmetricTensor | GeneralTensor
    """The tensor that was solved. A `GeneralTensor` has the B of the kind that was asked for."""
    eigenvalues: tuple[Eigenvalue, ...]
    """The items of the sequence."""
    method: str
    """The route that gave the result."""
    undecided: tuple[str, ...] = ()
    """What is left open, and why. Empty where the result is proved."""
    _solutions: Any = field(default=None)  # the complex solutions, where the proof is by their count
    mode: int = 1
    """The index of the tensor that is left free. It matters only without symmetry."""
    nonreal: tuple[NonrealPair, ...] | None = None
    """The complex solutions that are no real pairs, where `solve` was asked for them."""
    _ends: Callable[[str], Eigenvalue] | None = None  # proves an end of an incomplete spectrum by other means

    @property
    def normalization(self) -> str:
        """How the vectors of `nonreal` are scaled."""
        tensor = self.tensor
        if isinstance(tensor, Tensor):
            return "x.x = 1 and y.y = 1, without conjugation"
        if isinstance(tensor, GeneralTensor):
            order = 2 if tensor.B is None else tensor.B.order
            if order == tensor.order:
                return "the first nonzero component of x is 1"
            if order > 2:
                return f"B x^{order} = 1, without conjugation"
        return f"x.{'' if tensor.B is None else 'B'}x = 1, without conjugation"

    @property
    def guarantee(self) -> str:
        """``"proved"``, or ``"incomplete"``: what is listed is true, but see `undecided`."""
        return "incomplete" if self.undecided else "proved"

    @property
    def notes(self) -> tuple[str, ...]:
        """Remarks that leave the guarantee alone: where values agree to within the rounding of the data."""
        return rounding_notes(self.tensor, [item.value for item in self])

    @property
    def pairs(self) -> tuple[Eigenpair, ...]:
        """The pairs of all values, in order."""
        return tuple(pair for eigenvalue in self.eigenvalues for pair in eigenvalue.pairs)

    @property
    def least(self) -> Eigenvalue:
        """The least eigenvalue. An incomplete spectrum raises an error, unless bounds prove it."""
        return self._end("least")

    @property
    def greatest(self) -> Eigenvalue:
        """The greatest eigenvalue. An incomplete spectrum raises an error, unless bounds prove it."""
        return self._end("greatest")

    def _end(self, end: str) -> Eigenvalue:
        if not self.undecided:
            if not self:
                raise InputError(f"the tensor has no real {eigenvalue_noun(self)}, so none is {end}")
            return self.eigenvalues[0 if end == "least" else -1]
        reason = f"the spectrum is incomplete, so its ends are not known: {self.undecided[0]}"
        if self._ends is None:
            raise IncompleteError(reason)
        try:
            return self._ends(end)
        except IncompleteError as error:
            raise IncompleteError(f"{reason}; and {error}") from None

    def digits(self, count: int = DEFAULT_DIGITS) -> list[str]:
        """The values as text, with more digits where two would print alike.

        Parameters
        ----------
        count : int, optional
            The significant digits.

        Returns
        -------
        list of str

        Raises
        ------
        InputError
            If the number of digits is not a positive whole number within the limit.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.example("example-4.1")).digits(3)[:2]
        ['-1.28', '0.0710']
        """
        counts = [count] * len(self)
        texts = [item.value.digits(count) for item in self]
        while crowded := [k for k in range(1, len(self)) if Decimal(texts[k - 1]) >= Decimal(texts[k])]:
            wanted = {j: max(counts[k - 1], counts[k]) for k in crowded for j in (k - 1, k)}
            for j, most in wanted.items():
                counts[j] = most + 1 + most // 32
                texts[j] = self[j].value.digits(counts[j])
        return texts

    def to_numpy(self) -> np.ndarray:
        """The values in double precision.

        Returns
        -------
        numpy.ndarray

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.example("example-4.1")).to_numpy().shape
        (6,)
        """
        return np.array([float(item) for item in self])

    def to_mpmath(self, digits: int = DEFAULT_DIGITS) -> list[Any]:
        """The values as mpmath numbers.

        Parameters
        ----------
        digits : int, optional
            To how many digits each is right, whatever mpmath's working precision.

        Returns
        -------
        list of mpmath.mpf

        Raises
        ------
        InputError
            If the number of digits is not a positive whole number within the limit.

        Examples
        --------
        >>> import symeig
        >>> print(symeig.solve(symeig.example("example-4.1")).to_mpmath(30)[0])
        -1.27649286955553
        """
        return [item.value.to_mpmath(digits) for item in self]

    def to_sympy(self) -> list[Any]:
        """The values as exact SymPy numbers.

        Returns
        -------
        list of sympy.Expr

        Raises
        ------
        LimitError
            If the minimal polynomials are out of reach.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.example("example-4.1")).to_sympy()[-1]
        16*sqrt(2)/3 + 23/3
        """
        return [item.value.to_sympy() for item in self]

    def document(self, digits: int = DEFAULT_DIGITS, *, exact: bool = False) -> dict[str, Any]:
        """The JSON document of ``symeig solve``.

        Parameters
        ----------
        digits : int, optional
            The significant digits of values and vectors.
        exact : bool, optional
            Add the minimal polynomials, as ``--exact`` does.

        Returns
        -------
        dict

        Raises
        ------
        InputError
            If the number of digits is not a positive whole number within the limit.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.example("example-4.1")).document(5)["eigenvalues"][0]["value"]
        '-1.2765'
        """
        return document(self, Detail(check_digits(digits), digits, exact))

    def latex(self, digits: int | None = None, *, exact: bool = False) -> str:
        """The tables of ``symeig solve --format latex``.

        Parameters
        ----------
        digits : int, optional
            The significant digits. By default values have 15, and vectors 6.
        exact : bool, optional
            Add the minimal polynomials, as ``--exact`` does.

        Returns
        -------
        str

        Raises
        ------
        InputError
            If the number of digits is not a positive whole number within the limit.

        Examples
        --------
        >>> import symeig
        >>> print(symeig.solve(symeig.example("example-4.1")).latex().splitlines()[0])
        % 6 real M-eigenvalues on 8 pairs: proved complete (2x2, homotopy)
        """
        counts = (DEFAULT_DIGITS, READABLE_DIGITS) if digits is None else (check_digits(digits), digits)
        return listing(self, Detail(*counts, exact), "latex")

    def __array__(self, dtype: Any = None, copy: Any = None) -> np.ndarray:
        return self.to_numpy().astype(dtype or float)

    def __len__(self) -> int:
        return len(self.eigenvalues)

    def __iter__(self) -> Iterator[Eigenvalue]:
        return iter(self.eigenvalues)

    @overload
    def __getitem__(self, place: int) -> Eigenvalue: ...

    @overload
    def __getitem__(self, place: slice) -> tuple[Eigenvalue, ...]: ...

    def __getitem__(self, place: int | slice) -> Eigenvalue | tuple[Eigenvalue, ...]:
        return self.eigenvalues[place]

    def __str__(self) -> str:
        return self._table(abridged=False).text() if self else verdict(self)

    def __repr__(self) -> str:
        return self._table(abridged=True).text() if self else verdict(self)

    def _repr_html_(self) -> str:
        return self._table(abridged=True).html()

    def _table(self, *, abridged: bool) -> Table:
        def rows(items: Sequence[tuple[str, Eigenvalue]]) -> list[list[str]]:
            return [[text, _pairs_in_words(eigenvalue)] for text, eigenvalue in items]

        items, end = list(zip(self.digits(), self)), SHOWN_AT_EACH_END
        if abridged and len(items) > 2 * end + 1:
            gap = [GAP, counted(len(items) - 2 * end, "more value")]
            return Table(["value", "pairs"], [*rows(items[:end]), gap, *rows(items[-end:])], verdict(self))
        return Table(["value", "pairs"], rows(items), verdict(self))


_PLURALS = {"minimum": "minima", "maximum": "maxima", "saddle": "saddles", "pair": "pairs"}


def _pairs_in_words(eigenvalue: Eigenvalue) -> str:
    sorts = Counter((pair.kind or "pair", pair.multiplicity) for pair in eigenvalue.pairs if pair.isolated)
    parts = [f"family of dimension {eigenvalue.family_dimension}"] if eigenvalue.family_dimension else []
    for (kind, multiplicity), count in sorts.items():
        repeated = f" of multiplicity {multiplicity}" if multiplicity not in (None, 1) else ""
        parts.append(f"{count} {kind if count == 1 else _PLURALS.get(kind, kind)}{repeated}")
    return ", ".join(parts)
