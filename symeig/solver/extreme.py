"""`Extreme`: one end of a spectrum, with its bounds and its vectors."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from copy import copy
from fractions import Fraction
from functools import cached_property
from math import inf
from typing import Any

import numpy as np
from flint import arb

from symeig.arithmetic import balls
from symeig.arithmetic.algebraic import RealAlgebraic, from_source
from symeig.arithmetic.outward import above, below
from symeig.errors import IncompleteError, LimitError
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.eigenpair import Eigenpair
from symeig.solver.bounds import samples
from symeig.solver.bounds.accept import upper_bound
from symeig.solver.bounds.bracket import EXACT_BITS, Bracket
from symeig.solver.bounds.form import Point
from symeig.solver.end import MANY_BITS, MAX_FALLBACK_SOLUTIONS, End, EndValue


class Extreme(End):
    """The least or the greatest eigenvalue of a tensor, between proved bounds. `extremes` makes them.

    The bounds narrow as more digits are asked for.

    Attributes
    ----------
    tensor : Tensor or SymmetricTensor
    end : {"least", "greatest"}

    Examples
    --------
    >>> from symeig import example, extremes
    >>> least = extremes(example("example-4.1")).least
    >>> least.value.digits(6), least.sign(), least.lower < least.value < least.upper
    ('-1.27649', -1, True)
    """

    _shown: tuple[float, Point | None] = (0, None)  # the digits for which `_point` is known, and that point

    @property
    def lower(self) -> Fraction:
        """A proved lower bound on the eigenvalue."""
        _ = self.value
        return self._bounds()[0]

    @property
    def upper(self) -> Fraction:
        """A proved upper bound on the eigenvalue."""
        _ = self.value
        return self._bounds()[1]

    @cached_property
    def value(self) -> RealAlgebraic | None:
        """The eigenvalue, or None where a gap remains between the bounds."""
        if self._bracket and not self._meets(self._digits) and not self._solve():
            return None
        low, high = self._bounds()
        if low == high:
            return RealAlgebraic(low)
        return from_source(EndValue(self)) if self._exact is None else self._exact

    def _work(self, observer: Callable[[], None] | None) -> None:
        """Find the value, and call the observer at the start and whenever the bounds narrow."""
        if self._bracket and observer:
            observer()
            self._bracket.observer = observer
        _ = self.value
        if self._bracket:
            self._bracket.observer = None

    def _draft(self) -> Extreme:
        """Itself if the value is known, and else a copy that shows the bounds so far without more work."""
        if "value" in vars(self) or not self._bracket:
            return self
        draft = copy(self)
        vars(draft).update(value=None, _exact=None, _shown=(inf, samples.cleaned(self._bracket.point, 64)))
        return draft

    def sign(self) -> int:
        """The sign of the eigenvalue, proved. It needs less work than `value`, and may be known without it.

        Returns
        -------
        int
            -1, 0 or 1.

        Raises
        ------
        IncompleteError
            If 0 stays between the bounds, and no exact argument is in reach.

        Examples
        --------
        >>> from symeig import Tensor, extremes
        >>> extremes(Tensor((2, 2), {(1, 1, 1, 1): 1})).least.sign()
        0
        """
        if (sign := self._known_sign()) is None:
            raise IncompleteError(f"the sign of the {self.end} M-eigenvalue is not proved: {self._between()}")
        return sign

    def _plainest_bounds(self) -> tuple[RealAlgebraic, RealAlgebraic]:
        """The value twice, as a rational if that is quickly proved, or the bounds where a gap remains."""
        if self.value is None or (self._bracket and self._bracket.make_exact(EXACT_BITS[0])):
            return RealAlgebraic(self.lower), RealAlgebraic(self.upper)
        return self.value, self.value

    def _between(self) -> str:
        low, high = self._bounds()
        return f"it is between {below(low, 6)} and {above(high, 6)}"

    def _proved(self) -> RealAlgebraic:
        """The value, or an error that gives the bounds."""
        if self.value is None:
            raise IncompleteError(
                f"the bounds on the {self.end} M-eigenvalue did not meet: {self._between()}"
            )
        return self.value

    @property
    def pair(self) -> Eigenpair:
        """An exact eigenpair at this end. It takes a whole solve, and fails where `solve` would."""
        return self._eigenvalue().pairs[0]

    def _on_family(self) -> bool | None:
        """Whether the pairs at this end hold a curve or more. None if the spectrum is out of reach."""
        with suppress(IncompleteError, LimitError):
            return self._eigenvalue(MAX_FALLBACK_SOLUTIONS).family_dimension > 0 if self._may_solve else None
        return None

    def _point(self, digits: int | None = None) -> Point | None:
        """The point that is shown, as integers. None where the vectors come from the whole spectrum."""
        digits = digits or min(self._digits, DEFAULT_DIGITS)
        if self._bracket and self._shown[0] < digits:
            self._shown = digits, self._checked_point(self._bracket, digits)
        return self._shown[1]

    def _checked_point(self, bracket: Bracket, digits: int) -> Point | None:
        """A point at which the form is proved to lie between the bounds, to so many digits."""
        self.texts(digits)  # which narrows the bounds
        wanted, form = balls.digits_to_bits(digits) + 8, bracket.form
        if self._exact is not None and (wanted > MANY_BITS or not bracket.is_within(48)):
            return None
        # A large multiple of the identity settles the digits of the value, but says nothing of the point.
        depth = wanted + int(abs(form.shift) / form.scale).bit_length()
        if self._count <= MAX_FALLBACK_SOLUTIONS:
            depth = max(depth, samples.tie_bits(self.tensor))
        if self.value is not None:
            bracket.narrow(depth)
        low, high = self._bounds(digits)
        size = max(-low, high) or form.scale
        ceiling = max(self._side * low, self._side * high) + size / 2**wanted
        bits = max(depth, max(wanted + 38, 96) + int(form.scale / size).bit_length())
        for guess, start in ((samples.refined, self._shown[1]), (samples.sample, bracket.point)):
            if (
                start
                and form.outer(upper_bound(form, point := guess(form, start, bits), 2 * bits)) <= ceiling
            ):
                return point
        return None

    @property
    def x(self) -> np.ndarray:
        """The left unit vector of `vectors`, in double precision."""
        return samples.unit_floats(point[0]) if (point := self._point()) else self.pair.x

    @property
    def y(self) -> np.ndarray | None:
        """The right unit vector of `vectors`, in double precision. None for a symmetric tensor."""
        return samples.unit_floats(point[1]) if (point := self._point()) else self.pair.y

    def vectors(self, digits: int = DEFAULT_DIGITS) -> tuple[list[str], ...]:
        """Unit vectors at which the form is proved to lie between the bounds, to the digits asked for.

        Newton's method has settled them. For vectors whose own digits are proved, see `pair`.

        Parameters
        ----------
        digits : int
            Significant digits of each component.

        Returns
        -------
        tuple of lists of str
            x and y, or x alone for a symmetric tensor. The first nonzero component of each is positive.

        Examples
        --------
        >>> from symeig import Tensor, extremes
        >>> extremes(Tensor((2, 2), {(1, 2, 1, 2): 1})).greatest.vectors(3)
        (['1.00', '0'], ['0', '1.00'])
        """
        point = self._point(digits := check_digits(digits))
        return tuple(_unit_texts(vector, digits) for vector in point) if point else self.pair.digits(digits)

    def _directions(self, most: int) -> tuple[tuple[int, ...] | None, ...]:
        """For each vector shown, the integers up to `most` that it is a multiple of to 25 digits, or None."""
        if point := self._point():
            vectors = [vector.tolist() for vector in point]
        else:
            vectors = [[int(Fraction(text) * 10**40) for text in texts] for texts in self.pair.digits(30)]
        return tuple(samples.direction(vector, most) for vector in vectors)

    def texts(self, digits: int = DEFAULT_DIGITS) -> dict[str, Any]:
        """The value and its bounds as decimals. The bounds are rounded outward.

        Parameters
        ----------
        digits : int
            Significant digits.

        Returns
        -------
        dict
            With the keys ``value``, ``lower`` and ``upper``. The value is None where the bounds do not
            agree to so many digits.

        Examples
        --------
        >>> from symeig import example, extremes
        >>> extremes(example("example-4.1")).greatest.texts(4)
        {'value': '15.21', 'lower': '15.20', 'upper': '15.21'}
        """
        digits, text = check_digits(digits), None
        if self.value is not None:
            with suppress(LimitError):
                text = self.value.digits(digits)
        low, high = self._bounds(digits)
        return {"value": text, "lower": below(low, digits), "upper": above(high, digits)}

    def __repr__(self) -> str:
        return f"Extreme({self.end}: {self._between() if self.value is None else self.value})"


def _unit_texts(vector: np.ndarray, digits: int) -> list[str]:
    with balls.precision(balls.digits_to_bits(digits) + 80):
        length = arb(vector.dot(vector)).sqrt()
        return [balls.decimal(lambda bits, v=v: v / length, digits) if v else "0" for v in vector]  # type: ignore[misc]
