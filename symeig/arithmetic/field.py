"""Number fields. An element is an fmpq_poly in the generator, and a place is a real generator."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cached_property, reduce
from itertools import count
from typing import Any, NamedTuple

from flint import arb, fmpq, fmpq_mat, fmpq_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure, from_source
from symeig.arithmetic.balls import doubling
from symeig.arithmetic.elements import (
    GENERATOR,
    ONE,
    ZERO,
    Element,
    Stored,
    Univariate,
    Vector,
    in_last,
    is_at,
    restore,
    sign_at,
    store,
    value_at,
)
from symeig.arithmetic.modular import gcd_guesses
from symeig.arithmetic.polynomials import Coefficients, coefficients, primitive, real_roots

__all__ = ["GENERATOR", "ONE", "ZERO", "Anchor", "Element", "Extension", "Field", "Stored", "Univariate"]
__all__ += ["Vector", "in_last", "rationals", "restore", "sign_at", "store", "value_at"]

_MOST_UNDIVIDED = 4  # elimination without division doubles the lengths with each row


class Anchor(NamedTuple):
    """An element that stands for one given number, and not for its conjugates."""

    element: Element
    number: RealAlgebraic


class Field:
    """The rationals with a root of an irreducible polynomial. Its extensions inherit its anchor."""

    def __init__(self, modulus: fmpz_poly | fmpq_poly, anchor: Anchor | None = None):
        self.key = coefficients(primitive(modulus))
        self.modulus = fmpq_poly(list(self.key))
        self.degree = self.modulus.degree()
        self.anchor = anchor

    @classmethod
    def of(cls, number: RealAlgebraic) -> Field:
        """The field that a number generates, with that number as its only place."""
        field = cls(fmpz_poly(list(number.minimal_polynomial[::-1])))
        field.anchor = Anchor(field.reduce(GENERATOR), number) if field.degree > 1 else None
        field.places = [number]
        return field

    @cached_property
    def places(self) -> list[RealAlgebraic]:
        """The real values of the generator that give the anchor its number, ascending."""
        roots = [from_source(root) for root in real_roots(self.key)]
        return [root for root in roots if self.anchor is None or is_at(*self.anchor, root)]

    def adjoin(self, place: RealAlgebraic, number: RealAlgebraic) -> tuple[Extension, RealAlgebraic]:
        """An extension whose root is a given number, with the place over `place` where it is."""
        roots = self.roots([c * ONE for c in reversed(number.minimal_polynomial)])
        return next((r, own) for r in roots for own in r.places_over(place) if is_at(r.root, number, own))

    def greatest_root(self, place: RealAlgebraic, polynomial: Univariate) -> tuple[Extension, RealAlgebraic]:
        """As `adjoin`, for the greatest real root that a polynomial has at `place`."""
        roots = [(root, own) for root in self.roots(polynomial) for own in root.places_over(place)]
        return max(roots, key=lambda pair: pair[0].field.number(pair[0].root, pair[1]))

    def reduce(self, element: Element) -> Element:
        """Below the degree of the field."""
        return element % self.modulus

    def inverse(self, nonzero: Element) -> Element:
        """The reciprocal."""
        return nonzero.xgcd(self.modulus)[1]

    def dot(self, left: Sequence[Element], right: Sequence[Element]) -> Element:
        """The sum of the products, reduced."""
        return sum((u * v for u, v in zip(left, right)), ZERO) % self.modulus

    def evaluate(self, polynomial: Any, point: Sequence[Element]) -> Univariate:
        """A FLINT polynomial with its first variables set to elements, as a polynomial in the next.

        Its last variable stands for the anchor, and is absent if there is none.
        """
        return self.evaluator(point)(polynomial)

    def evaluator(self, point: Sequence[Element]) -> Callable[[Any], Univariate]:
        """`evaluate` at one point, for polynomials that share the work on their monomials."""
        size, values = len(point), dict(enumerate(map(self.reduce, point)))
        constants = {k: values.pop(k)[0] for k in range(size) if values[k].degree() < 1}
        if self.anchor:
            values[-1] = self.anchor.element
        # The powers of the generator need only be sorted, and the other powers are multiplied out.
        axis = next((k for k, value in values.items() if value == GENERATOR), None)
        others = [k for k in values if k != axis]
        known = {(0,) * len(others): ONE}

        def power(exponents: tuple[int, ...]) -> Element:
            if exponents not in known:
                k = next(k for k, e in enumerate(exponents) if e)
                lower = power((*exponents[:k], exponents[k] - 1, *exponents[k + 1 :]))
                known[exponents] = lower * values[others[k]] % self.modulus
            return known[exponents]

        def evaluate(polynomial: Any) -> Univariate:
            polynomial = polynomial.subs(constants)
            result = [fmpq_poly() for _ in range(polynomial.degrees()[size] + 1)]
            parts: dict[tuple[int, ...], Element] = defaultdict(fmpq_poly)
            for exponents, c in zip(polynomial.monoms(), polynomial.coeffs()):
                key = (int(exponents[size]), *[int(exponents[k]) for k in others])
                part = parts[key] if others else result[key[0]]
                part[0 if axis is None else exponents[axis]] += c
            for key, part in parts.items():
                result[key[0]] += part * power(key[1:])
            return _trimmed([c % self.modulus for c in result] if values else result)

        return evaluate

    def compose(self, polynomial: Sequence[Element], argument: Element) -> Element:
        """A polynomial's value at an element."""
        total = ZERO
        for coefficient in reversed(polynomial):
            total = (total * argument + coefficient) % self.modulus
        return total

    def _columns(self, element: Element) -> list[list]:
        """The columns of the matrix that multiplies by an element."""
        columns = []
        for k in range(self.degree):
            element = element.left_shift(min(k, 1)) % self.modulus
            columns.append([element[i] for i in range(self.degree)])
        return columns

    def annihilator(self, element: Element) -> Coefficients:
        """A power of an element's minimal polynomial."""
        return coefficients(primitive(fmpq_mat(self._columns(element)).charpoly()))

    def number(self, element: Element, place: RealAlgebraic) -> RealAlgebraic:
        """An element's value at a place."""
        return from_source(_Number(self.key, store(element), place))

    def echelon(self, rows: Sequence[Sequence[Element]]) -> tuple[list[Vector], list[int]]:
        """The nonzero rows of the reduced echelon form, and their pivots.

        With each entry replaced by its multiplication matrix, FLINT does the work over the rationals.
        """
        d, width = self.degree, len(rows[0])
        if d == 1:
            point = -self.modulus[0] / self.modulus[1]
            reduced, rank = fmpq_mat([[entry(point) for entry in row] for row in rows]).rref()
            result = [[fmpq_poly([c]) for c in row] for row in reduced.tolist()[:rank]]
            return result, _pivots(result)
        expanded = fmpq_mat(d * len(rows), d * width)
        for i, row in enumerate(rows):
            for j, entry in enumerate(row):
                for b, column in enumerate(self._columns(entry) if entry else ()):
                    for a, value in enumerate(column):
                        expanded[d * i + a, d * j + b] = value
        reduced, rank = expanded.rref()
        result = [
            [fmpq_poly([reduced[i + a, j] for a in range(d)]) for j in range(0, d * width, d)]
            for i in range(0, rank, d)
        ]
        return result, _pivots(result)

    def kernel(self, rows: Sequence[Sequence[Element]]) -> list[Vector]:
        """A basis in which the last nonzero entry of each vector is 1, in a place where the others have 0."""
        reduced, pivots = self.echelon(rows)
        width, row_of = len(rows[0]), dict(zip(pivots, reduced))
        return [
            [-row_of[j][free] if j in row_of else ONE if j == free else ZERO for j in range(width)]
            for free in range(width)
            if free not in row_of
        ]

    def span(self, rows: Sequence[Vector]) -> list[Vector]:
        """A basis of the span of a few reduced rows, each zero at the pivots of the others.

        It is found without division, since an inverse is about `degree` times as long as its element.
        """
        basis: list[Vector] = []
        for row in rows:
            for other, pivot in zip(basis, _pivots(basis)):
                row = self._cleared(row, other, pivot)
            if any(row):
                basis = [*(self._cleared(other, row, *_pivots([row])) for other in basis), row]
        return basis

    def _cleared(self, row: Vector, other: Vector, j: int) -> Vector:
        return [self.reduce(u * other[j] - v * row[j]) for u, v in zip(row, other)] if row[j] else row

    def null_vectors(self, rows: Sequence[Vector]) -> list[Vector]:
        """A basis of the kernel of reduced rows, without division where that is quicker."""
        width = len(rows[0])
        if self.degree == 1 or width > _MOST_UNDIVIDED:
            return self.kernel(rows)
        basis = self.span(rows)
        pivots, found = _pivots(basis), []
        for free in (j for j in range(width) if j not in pivots):
            vector = [ONE if j == free else ZERO for j in range(width)]
            for row, j in zip(basis, pivots):
                weight = self.dot(row, vector)
                vector = [self.reduce(v * row[j]) for v in vector] if weight else vector
                vector[j] = -weight
            content = reduce(fmpq.gcd, (c for v in vector for c in v.coeffs()))
            found.append([v / content for v in vector])
        return found

    def monic(self, polynomial: Univariate) -> Univariate:
        """Divided by its leading coefficient, unless it is zero."""
        result = _trimmed([self.reduce(c) for c in polynomial])
        factor = self.inverse(result[-1]) if result else ONE
        return [self.reduce(c * factor) for c in result]

    def divide(self, dividend: Univariate, monic: Univariate) -> tuple[Univariate, Univariate]:
        """The quotient and the remainder."""
        rest, quotient = list(dividend), []
        while len(rest) >= len(monic):
            quotient.append(self.reduce(rest.pop()))
            for k, c in enumerate(monic[:-1], len(rest) - len(monic) + 1):
                rest[k] = rest[k] - quotient[-1] * c
        return quotient[::-1], _trimmed([self.reduce(c) for c in rest])

    def multiply(self, left: Univariate, right: Univariate) -> Univariate:
        """The product of two polynomials."""
        result = [ZERO] * (len(left) + len(right) - 1)
        for i, u in enumerate(left):
            for j, v in enumerate(right):
                result[i + j] = result[i + j] + u * v
        return [self.reduce(c) for c in result]

    def gcd(self, *polynomials: Univariate) -> Univariate:
        """The monic greatest common divisor of polynomials with reduced coefficients."""
        nonzero = sorted(filter(None, (_trimmed(list(f)) for f in polynomials)), key=len)
        if len(nonzero) < 2:
            return self.monic(nonzero[0]) if nonzero else []
        if self.degree == 1:
            common = reduce(fmpq_poly.gcd, (fmpq_poly([c[0] for c in f]) for f in nonzero))
            return [c * ONE for c in common.coeffs()]
        for guess in gcd_guesses(self.modulus.numer(), nonzero):
            monic = [self.reduce(c * self._inverse_slope) for c in guess[:-1]] + [ONE]
            if len(monic) == 1 or not any(self.divide(f, monic)[1] for f in nonzero):
                break
        return monic

    @cached_property
    def _inverse_slope(self) -> Element:
        return self.inverse(self.modulus.derivative())

    def roots(self, polynomial: Univariate) -> list[Extension]:
        """One root of each irreducible factor of a nonzero polynomial, in the field that it generates."""
        monic = self.monic(polynomial)
        if len(monic) > 2:
            monic = self.divide(monic, self.gcd(monic, [k * c for k, c in enumerate(monic)][1:]))[0]
        if len(monic) <= 2:
            return [Extension(self, self, GENERATOR, -c) for c in monic[:-1]]
        if self.degree == 1:
            factors = fmpq_poly([c[0] for c in monic]).factor()[1]
            return [self._extension(f, self.reduce(GENERATOR), GENERATOR) for f, _ in factors]
        return self._split(monic)

    def _extension(self, modulus: fmpq_poly, image: Element, root: Element) -> Extension:
        """With the given image of the generator. If the field is no larger, it is this one."""
        field = Field(modulus)
        found = Extension(self, field, field.reduce(image), field.reduce(root))
        if field.degree == self.degree:
            elements = [*(found.lift(ONE.left_shift(k)) for k in range(self.degree)), found.root]
            solved = fmpq_mat([[element[i] for element in elements] for i in range(self.degree)]).rref()[0]
            return Extension(self, self, GENERATOR, fmpq_poly([row[-1] for row in solved.tolist()]))
        if self.anchor:
            field.anchor = Anchor(found.lift(self.anchor.element), self.anchor.number)
        return found

    def _split(self, squarefree: Univariate) -> list[Extension]:
        """By a primitive element z + k theta of the algebra with the root z adjoined."""
        n = len(squarefree) - 1

        def flat(member: Univariate) -> list:
            return [c[i] for c in member + [ZERO] * (n - len(member)) for i in range(self.degree)]

        for k in count():
            powers = [[ONE]]
            for _ in range(n * self.degree):
                powers.append(self.divide(self.multiply(powers[-1], [k * GENERATOR, ONE]), squarefree)[1])
            basis = fmpq_mat([flat(power) for power in powers[:-1]]).transpose()
            try:
                solved = basis.solve(fmpq_mat([flat(powers[-1]), flat([GENERATOR])]).transpose())
            except ZeroDivisionError:  # the powers are dependent
                continue
            break
        last, image = (fmpq_poly(column) for column in solved.transpose().tolist())
        factors = (ONE.left_shift(n * self.degree) - last).factor()[1]
        return [self._extension(f, image, GENERATOR - k * image) for f, _ in factors]


class Extension(NamedTuple):
    """A root, in a field that holds the base field."""

    base: Field
    field: Field
    image: Element  # of the base's generator
    root: Element

    def lift(self, element: Element) -> Element:
        """An element of the base, in the larger field."""
        return element if self.field is self.base else self.field.compose(element.coeffs(), self.image)

    def places_over(self, place: RealAlgebraic) -> list[RealAlgebraic]:
        """Those at which the base's generator is one of the base's own `places`."""
        if self.field is self.base:
            return [place]
        return [own for own in self.field.places if self._below(own) is place]

    def _below(self, own: RealAlgebraic) -> RealAlgebraic:
        places = self.base.places
        for bits in doubling(16):
            if len(places) == 1:
                break
            ball = value_at(self.image, own, bits)
            places = [place for place in places if enclosure(place, bits).overlaps(ball)]
        return places[0]


def rationals() -> Field:
    """The field of degree 1."""
    return Field(GENERATOR)


def _pivots(rows: Sequence[Vector]) -> list[int]:
    return [next(j for j, entry in enumerate(row) if entry) for row in rows]


def _trimmed(polynomial: Univariate) -> Univariate:
    while polynomial and not polynomial[-1]:
        polynomial.pop()
    return polynomial


class _Number:
    def __init__(self, modulus: Coefficients, element: Stored, place: RealAlgebraic):
        self.modulus, self.element, self.place = modulus, element, place

    def enclose(self, bits: int) -> arb:
        return value_at(restore(self.element), self.place, bits)

    def annihilator(self) -> Coefficients:
        return Field(fmpz_poly(list(self.modulus))).annihilator(restore(self.element))
