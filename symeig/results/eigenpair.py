"""One real eigenpair, to any precision."""

from __future__ import annotations

from dataclasses import dataclass, field
from functools import cache, cached_property
from typing import Any, Protocol

import numpy as np
from flint import arb

from symeig.arithmetic import balls
from symeig.arithmetic.algebraic import RealAlgebraic, to_mpf
from symeig.arithmetic.scalars import enclose_accurately, positive
from symeig.errors import InputError
from symeig.limits import DEFAULT_DIGITS, check_digits
from symeig.results.exact_pair import ExactPair


class Point(Protocol):
    """The vectors of a pair, as an engine holds them. It must pickle."""

    def unit_vectors(self, bits: int) -> list[list[arb]]:
        """Balls around the normalised vectors, with signs fixed, that shrink as `bits` grows.

        A component that is zero is the exact ball 0 wherever that has been proved.
        """

    def undecided(self) -> frozenset[tuple[int, int]]:
        """(vector, component) for each component that is tiny but not proved zero."""

    def inertia(self) -> tuple[int, int, int] | None:
        """The numbers of negative, zero and positive eigenvalues of the Hessian, for a critical point."""

    def exact(self) -> ExactPair:
        """The pair in its number field."""


@dataclass(frozen=True, eq=False)
class Eigenpair:
    """A real eigenpair, listed once for the signs of its vectors.

    The first nonzero component of each vector is positive. For a symmetric tensor there is only
    `x`; where its order is odd, (-value, -x) is an eigenpair too, and both are listed.

    Examples
    --------
    >>> import symeig
    >>> tensor = symeig.Tensor((1, 2), {"1,1,1,1": 9, "1,1,1,2": 12, "1,2,1,2": 16})
    >>> pair = symeig.solve(tensor).greatest.pairs[0]
    >>> pair
    Eigenpair(25.0000000000000, x=(1.00000), y=(0.600000, 0.800000), maximum)
    >>> pair.y
    array([0.6, 0.8])
    """

    value: RealAlgebraic
    """The eigenvalue."""
    _point: Point = field(repr=False)
    multiplicity: int | None = 1
    """How many complex solutions coincide here. None on a family, real or complex."""
    _dimension: int = field(default=0, repr=False)  # of a family through the pair
    _extreme: str | None = field(default=None, repr=False)

    @property
    def isolated(self) -> bool:
        """Whether no other real pair is near. If not, the pair is a sample from a family."""
        return self._dimension == 0

    @cached_property
    def _floats(self) -> list[np.ndarray]:
        arrays = [np.array([float(ball.mid()) for ball in vector]) for vector in self._rounded_alike()]
        for array in arrays:
            array.flags.writeable = False
        return arrays

    def _rounded_alike(self) -> list[list[arb]]:
        """Balls so narrow that each rounds to one double, unless it is all but a tie."""
        vectors = self._accurate(64)
        with balls.precision(96):
            is_settled = all(float(ball.lower()) == float(ball.upper()) for ball in sum(vectors, []))
        return vectors if is_settled else self._accurate(128)

    @property
    def x(self) -> np.ndarray:
        """The left unit vector, in double precision."""
        return self._floats[0]

    @property
    def y(self) -> np.ndarray | None:
        """The right unit vector, in double precision. None for a symmetric tensor."""
        return self._floats[1] if len(self._floats) > 1 else None

    @cached_property
    def _inertia(self) -> tuple[int, int, int] | None:
        return self._point.inertia()

    @property
    def index(self) -> int | None:
        """The number of directions in which the form curves down: 0 at a minimum. None without symmetry."""
        return None if self._inertia is None else self._inertia[0]

    @property
    def kind(self) -> str | None:
        """``"minimum"``, ``"maximum"``, ``"saddle"``, or ``"degenerate"`` if undecided; None with `index`."""
        if self._inertia is None:
            return None
        down, flat, up = self._inertia
        if down and up:
            return "saddle"
        if flat:
            return self._extreme or "degenerate"
        return "maximum" if down else "minimum"

    def digits(self, count: int = DEFAULT_DIGITS) -> tuple[list[str], ...]:
        """The vectors in decimal, right to one unit in the last place.

        Parameters
        ----------
        count : int, optional
            The number of significant digits of each component.

        Returns
        -------
        tuple of lists of str
            `x`, and `y` if there is one. An exact zero is ``"0"``. A component too small to tell from
            zero, past the reach of the exact test, is given to `count` decimal places.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.Tensor((1, 2), {"1,1,1,2": 1})).least.pairs[0].digits(4)
        (['1.000'], ['0.7071', '-0.7071'])
        """
        count, accurate = check_digits(count), cache(self._accurate)
        vectors = accurate(balls.digits_to_bits(count) + 12)

        def text(k: int, i: int) -> str:
            if (ball := vectors[k][i]).contains(0):
                return "0" if ball.is_zero() else "0." + "0" * count
            return balls.decimal(lambda bits: accurate(bits)[k][i], count)

        return tuple([text(k, i) for i in range(len(vector))] for k, vector in enumerate(vectors))

    def polish(self, digits: int = DEFAULT_DIGITS) -> tuple[Any, ...]:
        """The pair for mpmath, whatever its working precision.

        Parameters
        ----------
        digits : int, optional
            How many digits of each number are right.

        Returns
        -------
        tuple
            The value as an ``mpf``, then `x`, and `y` if there is one, as column matrices.

        Examples
        --------
        >>> import mpmath, symeig
        >>> value, x, y = symeig.solve(symeig.Tensor((1, 2), {"1,1,1,2": 1})).least.pairs[0].polish(30)
        >>> mpmath.nstr(y[0], 25)
        '0.7071067811865475244008444'
        """
        import mpmath

        bits = balls.digits_to_bits(check_digits(digits))
        vectors = (mpmath.matrix([to_mpf(b, bits) for b in v]) for v in self._accurate(bits + 8))
        return self.value.to_mpmath(digits), *vectors

    def exact(self) -> ExactPair:
        """The pair exactly, in the number field of the solution.

        Returns
        -------
        ExactPair
            The vectors, not normalised, and the value, in terms of a generator of the field.

        Raises
        ------
        LimitError
            If the field is out of reach.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.Tensor((1, 2), {"1,1,1,2": 1})).least.pairs[0].exact().y
        (1, -1)
        """
        return self._point.exact()

    def lifted(self, alpha: Any, beta: Any, digits: int = DEFAULT_DIGITS) -> tuple[str, list[str]]:
        """The eigenpair of the lifted tensor that Theorem 2.3, part 1, gives for this one.

        Parameters
        ----------
        alpha, beta : number or str
            The positive parameters of the lift.
        digits : int, optional
            The number of significant digits.

        Returns
        -------
        (str, list of str)
            The value mu and the vector w, in decimal.

        Raises
        ------
        InputError
            If this is no M-eigenpair, or a parameter is not positive.

        Examples
        --------
        >>> import symeig
        >>> symeig.solve(symeig.Tensor((1, 2), {"1,1,1,2": 1})).least.pairs[0].lifted(1, 1, 3)
        ('-0.125', ['0.500', '0.354', '-0.354'])
        """
        weights = positive(beta, "beta"), positive(alpha, "alpha")
        bits = balls.digits_to_bits(check_digits(digits)) + 48
        vectors, texts = self._accurate(bits), self.digits(digits)
        if len(vectors) != 2:
            raise InputError("only an M-eigenpair has a lifted pair")
        scales = [enclose_accurately(weight, bits) for weight in weights]
        with balls.precision(bits + 16):
            mu = self.value._accurate(bits) / (8 * (scales[0] * scales[1]) ** 2)
            w = [ball / (2 * scale) for vector, scale in zip(vectors, scales) for ball in vector]

        def text(ball: arb, zero: str) -> str:
            return zero if ball.contains(0) else balls.decimal(lambda bits: ball, digits)

        return text(mu, "0"), [text(ball, zero) for ball, zero in zip(w, texts[0] + texts[1])]

    def _accurate(self, bits: int) -> list[list[arb]]:
        """Each component to `bits` leading bits, or that many places where it may be zero."""
        undecided, goal = self._point.undecided(), arb(2) ** -bits

        def good(ball: arb, place: tuple[int, int]) -> bool:
            if place in undecided and ball.contains(0):
                return bool(ball.rad() < goal)
            return ball.is_zero() or ball.rel_accuracy_bits() >= bits

        for working in balls.doubling(bits + 12):
            vectors = self._point.unit_vectors(working)
            if all(good(b, (k, i)) for k, vector in enumerate(vectors) for i, b in enumerate(vector)):
                break
        return vectors

    def __repr__(self) -> str:
        vectors = ", ".join(f"{name}=({', '.join(v)})" for name, v in zip("xy", self.digits(6)))
        sort = (self.kind or "isolated") if self.isolated else "on a family"
        return f"Eigenpair({self.value}, {vectors}, {sort})"
