"""One real eigenvalue with its pairs. It compares, rounds and prints as the number does."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.errors import LimitError
from symeig.results.eigenpair import Eigenpair


@dataclass(frozen=True, eq=False)
class Eigenvalue:
    """A real eigenvalue with its pairs. It compares, rounds, formats and typesets as `value` does.

    It is a quick key for a set or a dictionary. There it stands for its `value`, unless that is a fraction
    with a denominator of more than 120 digits.

    Examples
    --------
    >>> import symeig
    >>> spectrum = symeig.solve(symeig.example("example-4.1"))
    >>> spectrum.greatest > 0, max(spectrum) is spectrum.greatest, f"{spectrum.least:.3f}"
    (True, True, '-1.276')
    """

    value: RealAlgebraic
    """The number itself."""
    pairs: tuple[Eigenpair, ...] = field(repr=False)
    """Every isolated pair, then at least one pair on each connected family."""
    family_dimension: int = 0
    """The real dimension of the set of pairs at this value."""

    def __float__(self) -> float:
        return float(self.value)

    def __eq__(self, other: object) -> bool:
        return self.value.__eq__(_number(other))

    def __lt__(self, other: Any) -> bool:
        return self.value.__lt__(_number(other))

    def __le__(self, other: Any) -> bool:
        return self.value.__le__(_number(other))

    def __gt__(self, other: Any) -> bool:
        return self.value.__gt__(_number(other))

    def __ge__(self, other: Any) -> bool:
        return self.value.__ge__(_number(other))

    def __hash__(self) -> int:
        try:
            return self.value._quick_hash()
        except LimitError:  # the minimal polynomial is out of reach, and so is a proof of equality
            return hash(float(self))

    def __round__(self, places: int | None = None) -> Any:
        return round(self.value, places)

    def __format__(self, specification: str) -> str:
        return format(self.value, specification)

    def _sympy_(self) -> Any:
        return self.value.to_sympy()

    def _latex(self, printer: Any) -> str:
        return printer._print(self.value)


def _number(item: Any) -> Any:
    return item.value if isinstance(item, Eigenvalue) else item
