"""A result that is a sequence of rows and shows itself as a table."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, TypeVar

from symeig.table import Table

Row = TypeVar("Row")


@dataclass(frozen=True, eq=False, repr=False)
class Rows(Sequence[Row]):
    _rows: tuple[Row, ...]

    @abstractmethod
    def table(self) -> Table:
        """The rows under a verdict."""

    def __getitem__(self, place: Any) -> Any:
        return self._rows[place]

    def __repr__(self) -> str:
        return self.table().text()

    def __len__(self) -> int:
        return len(self._rows)

    def _repr_html_(self) -> str:
        return self.table().html()
