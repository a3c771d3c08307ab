"""The result of a solve: the distinct real eigenvalues, their pairs, and what is guaranteed."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, overload

import numpy as np

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.errors import IncompleteError
from symeig.limits import DEFAULT_DIGITS
from symeig.results.eigenpair import Eigenpair
from symeig.table import GAP, Table, counted
from symeig.tensors.symmetric import SymmetricTensor
from symeig.tensors.tensor import Tensor

SHOWN_AT_EACH_END = 20  # a longer spectrum is abridged in its repr


@dataclass(frozen=True, eq=False)
class Eigenvalue:
    """A real eigenvalue with its pairs."""

    value: RealAlgebraic
    """The number itself."""
    pairs: tuple[Eigenpair, ...] = field(repr=False)
    """Every isolated pair, then at least one pair on each connected family."""
    family_dimension: int = 0
    """The real dimension of the set of pairs at this value."""

    def __float__(self) -> float:
        return float(self.value)


@dataclass(frozen=True, eq=False, repr=False)
class Spectrum(Sequence[Eigenvalue]):
    """The distinct real eigenvalues of a tensor, ascending.

    It shows itself as a verdict and a table. A long table is abridged, except by ``print``.
    """

    tensor: Tensor | SymmetricTensor
    """The tensor that was solved."""
    eigenvalues: tuple[Eigenvalue, ...]
    """The items of the sequence."""
    method: str
    """The route that gave the result."""
    undecided: tuple[str, ...] = ()
    """What is left open, and why. Empty where the result is proved."""
    _solutions: Any = field(default=None)  # the complex solutions, where the proof is by their count

    @property
    def guarantee(self) -> str:
        """``"proved"``, or ``"incomplete"``: what is listed is true, but see `undecided`."""
        return "incomplete" if self.undecided else "proved"

    @property
    def pairs(self) -> tuple[Eigenpair, ...]:
        """The pairs of all values, in order."""
        return tuple(pair for eigenvalue in self.eigenvalues for pair in eigenvalue.pairs)

    @property
    def least(self) -> Eigenvalue:
        """The least eigenvalue. An incomplete spectrum raises an error, since it may lack it."""
        return self._end(0)

    @property
    def greatest(self) -> Eigenvalue:
        """The greatest eigenvalue. An incomplete spectrum raises an error, since it may lack it."""
        return self._end(-1)

    def _end(self, place: int) -> Eigenvalue:
        if self.undecided:
            raise IncompleteError(
                f"the spectrum is incomplete, so its ends are not known: {self.undecided[0]}"
            )
        return self.eigenvalues[place]

    def digits(self, count: int = DEFAULT_DIGITS) -> list[str]:
        """The values to `count` significant digits, with more where two would print alike."""
        counts = [count] * len(self)
        texts = [item.value.digits(count) for item in self]
        while crowded := [k for k in range(1, len(self)) if Decimal(texts[k - 1]) >= Decimal(texts[k])]:
            wanted = {j: max(counts[k - 1], counts[k]) for k in crowded for j in (k - 1, k)}
            for j, most in wanted.items():
                counts[j] = most + 1 + most // 32
                texts[j] = self[j].value.digits(counts[j])
        return texts

    def to_numpy(self) -> np.ndarray:
        """The values in double precision."""
        return np.array([float(item) for item in self])

    def to_mpmath(self, digits: int = DEFAULT_DIGITS) -> list[Any]:
        """The values as mpmath numbers, right to `digits` digits."""
        return [item.value.to_mpmath(digits) for item in self]

    def to_sympy(self) -> list[Any]:
        """The values as exact SymPy numbers."""
        return [item.value.to_sympy() for item in self]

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


def verdict(spectrum: Spectrum) -> str:
    """The counts and the guarantee on one line, then a line for each thing that is undecided."""
    tensor = spectrum.tensor
    if isinstance(tensor, Tensor):
        about = "{}x{}".format(*tensor.shape)
    else:
        about = f"order {tensor.order}, dimension {tensor.dimension}"
    counts = counted(len(spectrum), f"real {eigenvalue_noun(spectrum)}")
    isolated = sum(pair.isolated for pair in spectrum.pairs)
    if families := sum(eigenvalue.family_dimension > 0 for eigenvalue in spectrum):
        counts += f", {families} with a family of pairs, and {counted(isolated, 'isolated pair')}"
    else:
        counts += f" on {counted(isolated, 'pair')}"
    claim = "incomplete" if spectrum.undecided else "proved complete"
    reasons = [f"undecided: {reason}" for reason in spectrum.undecided]
    return "\n".join([f"{counts}: {claim} ({about}, {spectrum.method})", *reasons])


def eigenvalue_noun(spectrum: Spectrum) -> str:
    tensor = spectrum.tensor
    return ("M" if isinstance(tensor, Tensor) else "Z" if tensor.B is None else "B") + "-eigenvalue"


_PLURALS = {"minimum": "minima", "maximum": "maxima", "saddle": "saddles", "degenerate": "degenerate"}


def _pairs_in_words(eigenvalue: Eigenvalue) -> str:
    sorts = Counter((pair.kind, pair.multiplicity) for pair in eigenvalue.pairs if pair.isolated)
    parts = [f"family of dimension {eigenvalue.family_dimension}"] if eigenvalue.family_dimension else []
    for (kind, multiplicity), count in sorts.items():
        repeated = f" of multiplicity {multiplicity}" if multiplicity not in (None, 1) else ""
        parts.append(f"{count} {kind if count == 1 else _PLURALS[kind]}{repeated}")
    return ", ".join(parts)
