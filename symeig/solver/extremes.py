"""`extremes`: the least and the greatest eigenvalue, without the rest of the spectrum."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from symeig.errors import InputError, quoted
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.spectrum import Eigenvalue
from symeig.solver.extreme import Extreme
from symeig.solver.routes import solvable
from symeig.table import Table
from symeig.tensors.tensor import Tensor

VERSION = 1
ENDS = ("least", "greatest")


@dataclass(frozen=True, eq=False, repr=False)
class Extremes:
    """The ends of a spectrum, as `extremes` returns them. It shows itself as a table.

    Examples
    --------
    >>> from symeig import example
    >>> found = extremes(example("example-4.1"), "greatest")
    >>> found.guarantee, found.least, found.greatest.value.digits(6)
    ('proved', None, '15.2091')
    """

    tensor: Any
    """The tensor."""
    least: Extreme | None
    """The least eigenvalue. None if only the greatest was asked for."""
    greatest: Extreme | None
    """The greatest eigenvalue. None if only the least was asked for."""

    @property
    def guarantee(self) -> str:
        """``"proved"``, or ``"incomplete"`` where a gap remains. The bounds are proved either way."""
        return "incomplete" if any(end.value is None for end in self._ends()) else "proved"

    def _ends(self) -> list[Extreme]:
        return [end for end in (self.least, self.greatest) if end is not None]

    def document(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The JSON document of ``symeig extremes``.

        Parameters
        ----------
        digits : int
            Significant digits of each number.

        Returns
        -------
        dict
            Its guarantee is ``"incomplete"`` where the bounds do not agree to so many digits.

        Examples
        --------
        >>> extremes(Tensor((1, 1), {(1, 1, 1, 1): "2/3"}), "least").document(3)["least"]
        {'value': '0.667', 'lower': '0.666', 'upper': '0.667', 'x': ['1.00'], 'y': ['1.00']}
        """
        ends = {end.end: end.texts(digits) | dict(zip("xy", end.vectors(digits))) for end in self._ends()}
        if isinstance(self.tensor, Tensor):
            about: dict[str, Any] = {"shape": list(self.tensor.shape)}
        else:
            about = {"order": self.tensor.order, "dimension": self.tensor.dimension}
        guarantee = "proved" if all(end["value"] for end in ends.values()) else "incomplete"
        return {"version": VERSION, **about, "guarantee": guarantee, **ends}

    def table(self, digits: int = DEFAULT_DIGITS, *, vectors: bool = False) -> Table:
        """A row for each end, under the guarantee.

        Parameters
        ----------
        digits : int
            Significant digits of each number.
        vectors : bool
            Add columns for x and y.

        Returns
        -------
        Table
            With ``text()``, ``csv()``, ``latex()`` and ``html()``.

        Examples
        --------
        >>> print(extremes(Tensor((1, 1), {(1, 1, 1, 1): "2/3"}), "least").table(3).csv())
        end,value,lower,upper
        least,0.667,0.666,0.667
        """
        rows = []
        for end in self._ends():
            shown = [f"({', '.join(vector)})" for vector in end.vectors(digits)] if vectors else []
            rows.append([end.end, *(text or "" for text in end.texts(digits).values()), *shown])
        if isinstance(self.tensor, Tensor):
            about = "M-eigenvalues ({}x{})".format(*self.tensor.shape)
        else:
            about = f"eigenvalues (order {self.tensor.order}, dimension {self.tensor.dimension})"
        claim = "proved" if all(row[1] for row in rows) else "incomplete: the bounds hold, but did not meet"
        return Table(
            ["end", "value", "lower", "upper", "x", "y"][: len(rows[0])], rows, f"extreme {about}: {claim}"
        )

    def __repr__(self) -> str:
        return self.table().text()

    def _repr_html_(self) -> str:
        return self.table().html()


def extremes(tensor: Any, end: str | None = None, *, digits: int = DEFAULT_DIGITS) -> Extremes:
    """The least and the greatest M-eigenvalue, each between proved bounds.

    They are the least and the greatest value of the form on unit vectors. No other eigenvalue is
    computed, so the tensor may be far larger than `solve` takes, and as degenerate as it likes.

    Parameters
    ----------
    tensor : Tensor, SymmetricTensor or array_like
        An m × n × m × n partially symmetric tensor. A symmetric tensor is solved in full.
    end : {"least", "greatest"}, optional
        Find only this one.
    digits : int
        The bounds have met when they agree to so many digits. A value gives more when asked.

    Returns
    -------
    Extremes
        Its ``guarantee`` is ``"incomplete"`` where the bounds did not meet.

    Raises
    ------
    InputError
        If an entry holds a parameter.
    IncompleteError
        If the spectrum of a symmetric tensor is not proved complete.

    Examples
    --------
    >>> from symeig import example
    >>> extremes(example("example-4.1")).greatest.value.digits(6)
    '15.2091'
    """
    return watched_extremes(tensor, end, digits, None)


def watched_extremes(
    tensor: Any, end: str | None, digits: int, observer: Callable[[Extremes], None] | None
) -> Extremes:
    """As `extremes`. The observer gets the bounds so far, as an incomplete result, when they narrow."""
    if end is not None and end not in ENDS:
        raise InputError(f"the end must be 'least' or 'greatest', not {quoted(end)}")
    tensor, digits = solvable(tensor), check_digits(digits)
    ends = [Extreme(tensor, name, digits) if end in (None, name) else None for name in ENDS]

    def report() -> None:
        if observer:
            observer(Extremes(tensor, *(end and end._draft() for end in ends)))

    for extreme in filter(None, ends):
        extreme._work(report if observer else None)
    return Extremes(tensor, *ends)


def least(tensor: Tensor) -> Extreme:
    """The least M-eigenvalue of a tensor without parameters. No work is done until it is asked about."""
    return Extreme(tensor, "least")


def greatest(tensor: Tensor) -> Extreme:
    """The greatest M-eigenvalue; see `least`."""
    return Extreme(tensor, "greatest")


def proved_end(tensor: Tensor, end: str) -> Eigenvalue:
    """An end of the spectrum from bounds alone, without pairs. Raises IncompleteError where a gap remains."""
    return Eigenvalue(Extreme(tensor, end, may_solve=False)._proved(), ())
