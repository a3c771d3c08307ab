"""Bounds on the least value that narrow on demand. Guesses come in here, and only `accept` moves a bound."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from fractions import Fraction
from itertools import chain
from math import prod

import numpy as np

from symeig.arithmetic.balls import precision
from symeig.solver.bounds import accept, points, rational
from symeig.solver.bounds.accept import ExactSquares, Squares
from symeig.solver.bounds.form import Form, Point
from symeig.solver.bounds.interior import Interior
from symeig.solver.bounds.monomials import Degrees, Monomials, monomials, sizes
from symeig.solver.bounds.pinned import Pinned, spanning
from symeig.solver.bounds.plain import Plain
from symeig.solver.bounds.points import Landscape, Minima
from symeig.tensors.tensor import Tensor

FEW_EXCHANGES = 20  # up to here the interior-point method is the faster
MAX_EXCHANGES = 800  # for the interior-point method
MAX_MULTIPLIED_SIDE = 600  # of a matrix with a multiplier
MAX_GAP_BITS = 24_000  # for telling 0 from other numbers by its digits
EXACT_BITS = (128, 320, 800)  # at which a rational value is sought
_MAX_SEARCHES, _MAX_RESTARTS = 12, 8
Method = Plain | Pinned | Interior
_DOUBLE_BITS = 90  # a point in doubles gives a value to about this many bits


@contextmanager
def guessing() -> Iterator[None]:
    """Work that may fail in floating point, and then just ends."""
    with suppress(ArithmeticError, np.linalg.LinAlgError), np.errstate(all="raise", under="ignore"):
        yield


class Bracket:
    """Proved bounds on the least value of sign f / q, with their evidence.

    `squares` proves `lower`. The form is not above `upper` at `point`, or if the bounds are equal, near it.
    """

    def __init__(self, tensor: Tensor, sign: int = 1):
        self.form = form = Form(tensor, sign)
        m, n = form.shape
        # The first evidence is trivial: no squares, and the first axes.
        self.squares: Squares | ExactSquares = Squares(
            monomials(form.shape, (1, 1)), 0, np.zeros((0, m * n), dtype=object), 32
        )
        x, y = (np.eye(1, size, dtype=int)[0].astype(object) for size in (m, n))
        self.point: Point = x, y
        self.lower = form.outer(accept.lower_bound(form, self.squares))
        self.upper = form.outer(accept.upper_bound(form, self.point, 64))
        self._plan = _plan(form.shape)
        self._method: Method | None = None
        self._minima: Minima | None = None
        self._exact_bits = 0
        self.observer: Callable[[], None] | None = None  # called after each stage

    def is_within(self, bits: int) -> bool:
        """Whether the bounds are within 2^-bits of each other, beside the entries or the value."""
        width = (self.upper - self.lower) * 2**bits
        return width <= self.form.scale or width <= min(abs(self.lower), abs(self.upper))

    def narrow(self, bits: int, *, for_sign: bool = False) -> bool:
        """Try to make `is_within` true, and say whether it is. `for_sign` stops once the sign is known."""
        with precision(64):  # threads take turns
            while not self.is_within(bits) and (self._method or self._plan):
                if for_sign and self.sign() is not None:
                    break
                method, self._method = self._method, None
                with guessing():
                    method = method or self._start(*self._plan.pop(0))
                    if method and self._deepen(method, bits):
                        self._method = method
                    elif method and self.form.tensor.is_rational and self.is_within(_DOUBLE_BITS):
                        self._try_exact(_DOUBLE_BITS)  # before the far costlier methods that are left
                if self.observer:
                    self.observer()
            return self.is_within(bits)

    def _start(self, degrees: Degrees, kind: type[Method]) -> Method | None:
        basis = monomials(self.form.shape, degrees)
        if kind is Plain:
            return plain if (plain := Plain(self.form, basis)).find() else None
        if kind is Interior:
            clear_gap = self._minima is not None and not self.is_within(7)
            return None if clear_gap and len(basis.exchanges) > 150 else Interior(self.form, basis)
        if degrees != (1, 1) and self.is_within(32):  # what is left is a near tie, not a gap
            return None
        minima = self._searched(basis)
        for _ in range(_MAX_RESTARTS):
            if (method := Pinned(self.form, basis, minima)).find():
                return method
            self._search(method.missed(16 * sum(self.form.shape)))
            before, minima = minima, self._searched(basis)
            if not _is_better(minima, before):
                break
        self._offer_squares(method.fallback())
        return method if method.find_on_boundary() else None

    def _deepen(self, method: Method, bits: int) -> bool:
        """One stage. False where the method has left a gap that more depth will not close."""
        spare = method.basis.size.bit_length()
        depth = max(min(bits + spare, max(72 + spare, 4 * method.depth)), method.depth + 8)
        method.deepen(depth)
        self._offer_squares(method.squares())
        for point in self._likely_points(method, depth):
            self._offer_point(point, depth)
            if self.is_within(depth - spare):
                return True
        return self.is_within(depth - spare - 6)

    def _likely_points(self, method: Method, depth: int) -> Iterator[Point]:
        """Ever more costly guesses at a minimum."""
        if not isinstance(method, Interior):
            yield method.points[0]
            return
        bits = depth // 2 + 8
        if depth > _DOUBLE_BITS:
            yield points.polish(self.form, self.point, bits)
        for count, least in ((4, 1e-2), (64, 1e-5)):
            point = points.from_moments(self.form, method.moments(), count, least).point()
            yield point
            yield points.polish(self.form, point, bits)
        yield points.polish(self.form, self._searched(method.basis).point(), bits)

    def _searched(self, basis: Monomials) -> Minima:
        """The least minima that local search finds, from more starts for as long as they bring news."""
        m, n = self.form.shape
        count = 4 * (m + n)
        minima = spanning(basis, self._minima or self._search(points.random_starts(count, n)))
        for seed in range(1, _MAX_SEARCHES):
            starts = points.random_starts(count + 4 * len(minima.x), n, seed)
            before, minima = minima, spanning(basis, self._search(starts))
            if not _is_better(minima, before):
                break
        return minima

    def _search(self, starts: np.ndarray) -> Minima:
        found = Landscape(self.form.floats, self.form.shape).search(starts)
        if self._minima:
            found = Minima(*map(np.concatenate, zip(self._minima, found)))
        self._minima = found.take(np.argsort(found.values, kind="stable")).best()
        self._offer_point(self._minima.point(), _DOUBLE_BITS)
        return self._minima

    def _offer_squares(self, squares: Squares) -> None:
        if (bound := self.form.outer(accept.lower_bound(self.form, squares))) > self.lower:
            self.lower, self.squares = bound, squares

    def _offer_point(self, point: Point, bits: int) -> None:
        if (bound := self.form.outer(accept.upper_bound(self.form, point, bits + 32))) < self.upper:
            self.upper, self.point = bound, point

    def make_exact(self, most_bits: int = EXACT_BITS[-1]) -> bool:
        """Try to make the bounds equal, by exact squares and an exact point for a rational value."""
        with precision(64):
            for bits in EXACT_BITS if self.form.tensor.is_rational else ():
                if self.lower < self.upper and self._exact_bits < bits <= most_bits:
                    self._exact_bits = bits
                    self.narrow(bits)
                    with guessing():
                        self._try_exact(bits)
            return self.lower == self.upper

    def _try_exact(self, bits: int) -> None:
        zero = self.lower <= 0 <= self.upper
        t = Fraction(0) if zero else self.upper.limit_denominator(1 << bits // 3)
        if not self.lower <= t <= self.upper:
            return
        if isinstance(self.squares, Squares):
            squares = rational.exact_squares(self.form, self.form.inner(t), self.squares)
            if squares and accept.is_lower_bound(self.form, squares):
                self.lower, self.squares = self.form.outer(squares.t), squares
        if isinstance(self.squares, ExactSquares):
            simple = rational.exact_points(self.form, self.squares, self.point, bits)
            for point in chain(simple, [self.point]):
                if accept.is_attained(self.form, self.squares, point):
                    self.upper, self.point = self.lower, point
                    return

    def sign(self) -> int | None:
        """The sign of the value where the bounds tell it now."""
        return 1 if self.lower > 0 else -1 if self.upper < 0 else 0 if self.lower == self.upper else None

    def is_below(self, bits: int) -> bool:
        """Try to bring both bounds within 2^-bits of 0, and say whether they are. It stops if 0 falls out."""
        size = self.form.scale.numerator.bit_length() - self.form.scale.denominator.bit_length()
        goal = 64
        while self.lower <= 0 <= self.upper:
            if (self.upper - self.lower) * 2**bits < 1:
                return True
            goal = min(4 * goal, bits + size + 1)
            if not self.narrow(goal):
                break
        return False

    def is_zero(self) -> bool:
        """True proves that the value is 0: the bounds are nearer to 0 than any other such value can be."""
        gap = accept.zero_bits(self.form.tensor)
        return gap <= MAX_GAP_BITS and self.is_below(gap)

    def agree(self, wanted: int) -> bool:
        """Try to make the bounds agree to so many leading bits, once their sign is known."""
        bits = 0
        while (self.upper - self.lower) * 2**wanted > min(abs(self.lower), abs(self.upper)):
            if bits and not self.is_within(bits):
                return False
            lost = int(self.form.scale / max(abs(self.lower), abs(self.upper))).bit_length()
            bits = max(bits + bits // 2, wanted + lost + 1)
            self.narrow(bits)
        return True


def _is_better(minima: Minima, before: Minima) -> bool:
    """Whether the minima are lower, or span more."""
    if minima.values[0] < before.values[0] - points.TIE * (1 + abs(before.values[0])):
        return True
    return len(minima.x) > len(before.x)


def _plan(shape: tuple[int, int]) -> list[tuple[Degrees, type[Method]]]:
    """The degrees to try, the cheapest first, each with a method."""
    plan: list[tuple[Degrees, type[Method]]] = []
    multiplied = sorted([(2, 1), (1, 2), (2, 2)], key=lambda degrees: sizes(shape, degrees))
    for degrees in [(1, 1), *multiplied]:
        side, exchanges = sizes(shape, degrees)
        if side <= max(MAX_MULTIPLIED_SIDE, prod(shape)):
            many = exchanges > FEW_EXCHANGES or side > FEW_EXCHANGES
            usable = {Plain: many and degrees == (1, 1), Pinned: many, Interior: exchanges <= MAX_EXCHANGES}
            plan += [(degrees, kind) for kind, wanted in usable.items() if wanted]
    return plan
