"""A region: its intervals, their ends, and how it shows itself."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np
from flint import fmpz

from symeig.arithmetic import outward
from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import to_fmpq
from symeig.arithmetic.scalars import exact
from symeig.errors import IncompleteError, InputError, LimitError, quoted
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.table import Formula, Table
from symeig.tensors.tensor import Tensor

Vectors = Callable[[int], tuple[list[str], ...]]

READABLE_VECTOR_DIGITS = 6


@dataclass(frozen=True, eq=False, repr=False)
class End:
    """A value of the parameter at which the least M-eigenvalue is 0, beside values where it is above 0.

    Examples
    --------
    >>> import symeig
    >>> (end,) = symeig.region(symeig.Tensor((1, 1), {(1, 1, 1, 1): "(t - 2)^2"})).ends
    >>> end.digits(3), end.touches
    ('2.00', True)
    """

    value: RealAlgebraic | None
    """The end, exactly. None where it is known only between `bounds`."""
    touches: bool
    """Whether the form is positive on both sides."""
    _vectors: Vectors
    _bounds: tuple[Fraction, Fraction] = (Fraction(0), Fraction(0))

    @property
    def bounds(self) -> tuple[Fraction, Fraction]:
        """Proved rational bounds on the end."""
        return self._bounds if self.value is None else self.value.interval(2 * DEFAULT_DIGITS)

    @property
    def x(self) -> np.ndarray:
        """The critical left unit vector, in double precision."""
        return np.array(self.vectors(17)[0], dtype=float)

    @property
    def y(self) -> np.ndarray:
        """The critical right unit vector, in double precision: for a stiffness, the wave normal."""
        return np.array(self.vectors(17)[1], dtype=float)

    def digits(self, count: int = DEFAULT_DIGITS) -> str | None:
        """The end as a decimal.

        Parameters
        ----------
        count : int
            Of significant digits.

        Returns
        -------
        str or None
            Right to one unit in the last place. None if the bounds are too far apart for that.

        Examples
        --------
        >>> import symeig
        >>> symeig.region(symeig.Tensor((1, 1), {"1,1,1,1": "2 - t^2"})).ends[1].digits(5)
        '1.4142'
        """
        if self.value is not None:
            return self.value.digits(count)
        lower, upper = self._bounds
        narrow = (upper - lower) * 10 ** (check_digits(count) + 1) <= min(abs(lower), abs(upper))
        return RealAlgebraic((lower + upper) / 2).digits(count) if narrow else None

    def vectors(self, count: int = DEFAULT_DIGITS) -> tuple[list[str], ...]:
        """Unit vectors x and y at which the form is 0 at this end.

        Where there are several such pairs, this is one. Where `value` is None, they are the least
        pair's at the outer bound.

        Parameters
        ----------
        count : int
            Of significant digits. A component too small to tell from 0 has so many decimal places.

        Returns
        -------
        tuple of list of str
            The components of x, and of y.

        Raises
        ------
        IncompleteError
            If the pair is degenerate and needs a number field past the limit.

        Examples
        --------
        >>> import symeig
        >>> pencil = symeig.Tensor((1, 2), {"1,1,1,1": 1, "1,1,1,2": "t", "1,2,1,2": 1})
        >>> symeig.region(pencil).ends[1].vectors(3)
        (['1.00'], ['0.707', '-0.707'])
        """
        return self._vectors(check_digits(count))

    def __float__(self) -> float:
        return float(sum(self._bounds) / 2 if self.value is None else self.value)

    def __repr__(self) -> str:
        return f"End({self.digits() or _range(self, DEFAULT_DIGITS)})"


def end_between(bounds: Iterable[Fraction], vectors: Vectors) -> End:
    """An end with two proved bounds, in either order. It is exact where they are equal."""
    lower, upper = sorted(bounds)
    return End(RealAlgebraic(lower) if lower == upper else None, False, vectors, (lower, upper))


class Interval(NamedTuple):
    """An open interval."""

    start: End | None
    """None for minus infinity."""
    stop: End | None
    """None for infinity."""


@dataclass(frozen=True, eq=False, repr=False)
class Region:
    """The values of a parameter for which a form is positive. ``t in region`` is decided exactly.

    Examples
    --------
    >>> import symeig
    >>> found = symeig.region(symeig.Tensor((1, 1), {(1, 1, 1, 1): "2 - t^2"}))
    >>> found.to_sympy(), "7/5" in found
    (Interval.open(-sqrt(2), sqrt(2)), True)
    """

    tensor: Tensor
    """The tensor, with its parameter."""
    parameter: Any
    """The parameter, as a SymPy symbol."""
    positive: tuple[Interval, ...]
    """The maximal open intervals on which the least M-eigenvalue is above 0, ascending."""
    _digits: int = field(default=DEFAULT_DIGITS)

    @property
    def ends(self) -> tuple[End, ...]:
        """The finite ends, ascending. One that two intervals share is listed once."""
        return tuple(dict.fromkeys(end for interval in self.positive for end in interval if end))

    @property
    def guarantee(self) -> str:
        """``"proved"``, or ``"incomplete"`` if the bounds on an end did not meet to the digits asked for."""
        return "proved" if all(self._texts(self._digits).values()) else "incomplete"

    def to_sympy(self) -> Any:
        """The region as a SymPy set.

        Returns
        -------
        sympy.Set
            Open intervals with exact ends: radicals where they are short, else ``CRootOf``.

        Raises
        ------
        LimitError
            If an end is known only between bounds.

        Examples
        --------
        >>> import symeig
        >>> symeig.region(symeig.Tensor((1, 1), {"1,1,1,1": "2 - t^2"})).to_sympy()
        Interval.open(-sqrt(2), sqrt(2))
        """
        import sympy

        def number(end: End | None, infinite: Any) -> Any:
            if end is not None and end.value is None:
                raise LimitError("an end of this region is known only between bounds: see End.bounds")
            return infinite if end is None or end.value is None else end.value.to_sympy()

        pieces = [sympy.Interval.open(number(a, -sympy.oo), number(b, sympy.oo)) for a, b in self.positive]
        return sympy.Union(*pieces, evaluate=False) if len(pieces) > 1 else sympy.Union(*pieces)

    def document(self, digits: int | None = None, *, exact: bool = False) -> dict[str, Any]:
        """What ``symeig region --format json`` prints.

        Parameters
        ----------
        digits : int, optional
            By default, those that `region` was given.
        exact : bool
            Add each end's minimal polynomial and an interval that isolates it.

        Returns
        -------
        dict
            Numbers are strings. An end whose digits are not proved is None.

        Examples
        --------
        >>> import symeig
        >>> symeig.region(symeig.Tensor((1, 1), {"1,1,1,1": "t"})).document()["positive"]
        [{'from': '0', 'to': 'inf'}]
        """
        digits = self._digits if digits is None else check_digits(digits)
        texts = self._texts(digits)
        return {
            "parameter": str(self.parameter),
            "shape": list(self.tensor.shape),
            "guarantee": "proved" if all(texts.values()) else "incomplete",
            "positive": [
                {"from": texts[start] if start else "-inf", "to": texts[stop] if stop else "inf"}
                for start, stop in self.positive
            ],
            "ends": [_document(end, texts[end], digits, exact) for end in self.ends],
        }

    def table(self, digits: int | None = None) -> Table:
        """The ends in rows, under a sentence that states the region.

        Parameters
        ----------
        digits : int, optional
            By default, those that `region` was given, and 6 for the vectors.

        Returns
        -------
        Table
            With the methods ``text``, ``csv``, ``latex`` and ``html``.

        Examples
        --------
        >>> import symeig
        >>> symeig.region(symeig.Tensor((1, 1), {"1,1,1,1": "t"})).table().caption
        'Positive just for t > 0: proved (1x1)'
        """
        count = self._digits if digits is None else check_digits(digits)
        known = self._texts(count)
        texts = {end: text or _range(end, count) for end, text in known.items()}
        starts, name = {start for start, _ in self.positive}, str(self.parameter)
        rows = []
        for end in self.ends:
            change = "touches 0" if end.touches else "rises above 0" if end in starts else "falls to 0"
            x, y = _vectors(end, digits or READABLE_VECTOR_DIGITS)
            rows.append(
                [texts[end], _exactly(end), change, *(f"({', '.join(v)})" if v else "" for v in (x, y))]
            )
        short: dict[End | None, str] = {end: _short(end) or text for end, text in texts.items()}
        pieces = [_condition(name, short.get(start), short.get(stop)) for start, stop in self.positive]
        claim = (
            f"just for {' or '.join(pieces)}" if self.ends else f"for {'every' if pieces else 'no'} {name}"
        )
        caption = "Positive {}: {} ({}x{})".format(
            claim, "proved" if all(known.values()) else "incomplete", *self.tensor.shape
        )
        return Table([name, "exactly", "the least value", "x", "y"], rows, caption)

    def _texts(self, digits: int) -> dict[End, str | None]:
        """With more digits where two ends would print alike."""
        while True:
            texts = {end: end.digits(digits) for end in self.ends}
            if len(set(texts.values())) == len(texts) or not all(texts.values()):
                return texts
            digits += 1 + digits // 8

    def __contains__(self, value: object) -> bool:
        t = value if isinstance(value, RealAlgebraic) else exact(value, "the parameter's value")
        if not isinstance(t, RealAlgebraic | Fraction):
            raise InputError(f"give a rational number or a RealAlgebraic, not {quoted(value)}")
        return any(
            (start is None or _side(t, start) > 0) and (stop is None or _side(t, stop) < 0)
            for start, stop in self.positive
        )

    def __bool__(self) -> bool:
        return bool(self.positive)

    def __repr__(self) -> str:
        table = self.table()
        return table.text() if table.rows else table.caption

    def _repr_html_(self) -> str:
        return self.table().html()


def _side(t: RealAlgebraic | Fraction, end: End) -> int:
    lower, upper = end.bounds if end.value is None else (end.value, end.value)
    if end.value is None and lower <= t <= upper:
        raise IncompleteError("that value is between the bounds on an end: ask for more digits")
    return (t > upper) - (t < lower)


def _condition(name: str, start: str | None, stop: str | None) -> str:
    if start and stop:
        return f"{start} < {name} < {stop}"
    return f"{name} > {start}" if start else f"{name} < {stop}"


def _short(end: End) -> str | None:
    """A rational end with small terms, as a fraction."""
    polynomial = () if end.value is None else end.value.minimal_polynomial
    is_short = len(polynomial) == 2 and max(map(abs, polynomial)) < 10**6
    return str(Fraction(-polynomial[1], polynomial[0])) if is_short else None


def _outward(end: End, digits: int) -> tuple[str, str]:
    lower, upper = end.bounds if end.value is None else (end.value, end.value)
    return outward.below(lower, digits), outward.above(upper, digits)


def _range(end: End, digits: int) -> str:
    return "[{}, {}]".format(*_outward(end, digits))


def _vectors(end: End, digits: int) -> tuple[list[str] | None, ...]:
    try:
        return end.vectors(digits)
    except IncompleteError:
        return None, None


def _closed_form(end: End) -> str:
    import sympy

    from symeig.arithmetic.radicals import closed_form

    expression = None if end.value is None else closed_form(end.value)
    return "" if expression is None else Formula(str(expression), sympy.latex(expression))


def _exactly(end: End) -> str:
    if end.value is None:
        return "between bounds"
    return _closed_form(end) or f"algebraic of degree {len(end.value.minimal_polynomial) - 1}"


def _document(end: End, text: str | None, digits: int, exact: bool) -> dict[str, Any]:
    (lower, upper), (x, y) = _outward(end, digits), _vectors(end, digits)
    document = {"value": text, "lower": lower, "upper": upper, "touches": end.touches, "x": x, "y": y}
    if not exact or end.value is None:
        return document
    return document | {
        "minimal_polynomial": [str(fmpz(c)) for c in end.value.minimal_polynomial],
        "interval": [str(to_fmpq(bound)) for bound in end.value.isolating_interval()],
        "closed_form": str(_closed_form(end)) or None,
    }
