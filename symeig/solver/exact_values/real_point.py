"""What every real pair offers, whichever engine found it: unit vectors, the Hessian's signs, exact form."""

from __future__ import annotations

from abc import ABC, abstractmethod
from copy import copy
from functools import cached_property
from typing import Any

from flint import arb, arb_mat, fmpq_poly

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.balls import ball_sign, doubling, precision, to_fmpq
from symeig.arithmetic.field import sign_at
from symeig.results.exact_pair import ExactPair, expression
from symeig.solver.system import Polynomial, System

MOST_INVERTED_DEGREE = 12  # an inverse in a number field is about `degree` times as long as the element


class RealPoint(ABC):
    """A real solution of a system, up to the scale of each block."""

    def __init__(self, system: System, turn: int = 1):
        self.system = system
        self.turn = turn  # -1 for the mirror image -x of an odd order

    @abstractmethod
    def coordinates(self, bits: int) -> list[arb]:
        """Balls around fixed coordinates, whose radii tend to 0 as `bits` grows."""

    @abstractmethod
    def zeros(self) -> tuple[frozenset[int], frozenset[int]]:
        """The coordinates that are zero, and those that may be. The rest are not."""

    @abstractmethod
    def nullity(self) -> int:
        """Of the Hessian."""

    @abstractmethod
    def in_field(self) -> tuple[RealAlgebraic, list[fmpq_poly]]:
        """A generator of the point's field, and coordinates as polynomials in it."""

    @cached_property
    def _leaders(self) -> list[tuple[int, int]]:
        """The first nonzero coordinate of each block, with the sign that orients the block."""
        skipped = frozenset().union(*self.zeros())
        places = [min(set(range(b.start, b.stop)) - skipped) for b in self.system.layout.blocks]
        for z in map(self.coordinates, doubling(16)):
            if all(signs := [ball_sign(z[i]) for i in places]):
                break
        return [(i, sign * self.turn) for i, sign in zip(places, signs)]

    def mirrored(self) -> RealPoint:
        """The same point with the other `turn`."""
        image = copy(self)
        image.turn = -self.turn
        vars(image).pop("_leaders", None)
        return image

    def orientation(self) -> int:
        """1 where the first listed vector is a positive multiple of the coordinates, else -1."""
        return self._leaders[0][1]

    def oriented(self, bits: int) -> list[arb]:
        """Coordinates of unit length, with the signs of the listed pair."""
        z, zeros, block_of = self.coordinates(bits), self.zeros()[0], self.system.layout.block_of
        leaders = self._leaders
        with precision(bits + 16):
            factors = [sign * square.rsqrt() for (_, sign), square in zip(leaders, self.system.squares(z))]
            return [arb(0) if i in zeros else v * factors[b] for i, (v, b) in enumerate(zip(z, block_of))]

    def unit_vectors(self, bits: int) -> list[list[arb]]:
        """`oriented`, block by block."""
        z = self.oriented(bits)
        return [z[block] for block in self.system.layout.blocks]

    def undecided(self) -> frozenset[tuple[int, int]]:
        """(vector, component) for each coordinate that is tiny but not proved zero."""
        layout = self.system.layout
        return frozenset((b := layout.block_of[i], i - layout.blocks[b].start) for i in self.zeros()[1])

    def inertia(self) -> tuple[int, int, int]:
        """The numbers of negative, zero and positive eigenvalues of the Hessian."""
        layout, flat = self.system.layout, self.nullity()
        rank = layout.size - len(layout.sizes) - flat
        for bits in doubling():
            z = self.oriented(bits)
            with precision(bits + 16):
                down = _negative_pivots(self._hessian(z), rank) if rank else 0
            if down is not None:
                break
        return down, flat, rank - down  # type: ignore[return-value,operator]

    def _hessian(self, z: list[arb]) -> list[list[arb]]:
        """A positive multiple of the Hessian of the Lagrangian, on a basis of the tangent space."""
        system, layout = self.system, self.system.layout
        (image, rows), normal = system.evaluate(z), system.apply_metric(z)
        basis = []
        for block in layout.blocks:
            places = range(block.start, block.stop)
            multiplier = sum(normal[i] * image[i] for i in places)
            pivot = max(places, key=lambda i: abs(float(z[i].mid())))
            for i in places:
                rows[i][i] -= multiplier
                if i != pivot:
                    basis.append(
                        [int(i == j) - (normal[i] * z[j] if j in places else 0) for j in range(len(z))]
                    )
        lowered = arb_mat([system.apply_metric(vector) for vector in basis])
        return (lowered * arb_mat(rows) * arb_mat(basis).transpose()).tolist()

    def exact(self) -> ExactPair:
        """The pair in its number field."""
        import sympy

        system, layout = self.system, self.system.layout
        generator, z = self.in_field()
        modulus = fmpq_poly(list(generator.minimal_polynomial[::-1]))
        small = modulus.degree() <= MOST_INVERTED_DEGREE
        for block, (leader, _) in zip(layout.blocks, self._leaders):
            factor = z[leader].xgcd(modulus)[1] if small else sign_at(z[leader], generator)
            z[block] = [v * factor * self.turn % modulus for v in z[block]]
        metric = system.metric or [[int(i == j) for j in range(len(z))] for i in range(len(z))]
        square = fmpq_poly([1])
        for block in layout.blocks:
            places = range(block.start, block.stop)
            square *= expand({(i, j): metric[i][j] for i in places for j in places}, z)
        top, bottom = expand(system.form, z), square ** (layout.order // 2)
        if small:
            top, bottom, square = top % modulus, bottom % modulus, square % modulus
            top, bottom = top * bottom.xgcd(modulus)[1] % modulus, fmpq_poly([1])
        elif divides(modulus, top - bottom * fmpq_poly([0, 1])):
            top, bottom = fmpq_poly([0, 1]), fmpq_poly([1])
        symbol = sympy.Symbol("theta")
        value = expression(top, symbol) / expression(bottom, symbol)
        if layout.order % 2:
            value /= sympy.sqrt(expression(square, symbol))
        x, *y = (tuple(expression(v, symbol) for v in z[block]) for block in layout.blocks)
        return ExactPair(symbol, expression(modulus, symbol), generator, x, y[0] if y else None, value)


def evaluate(polynomial: Polynomial, z: list[fmpq_poly], modulus: fmpq_poly) -> fmpq_poly:
    """A rational form at a point of a number field."""
    return expand(polynomial, z) % modulus


def divides(modulus: fmpq_poly, polynomial: fmpq_poly) -> bool:
    """In integers, by Gauss's lemma. A remainder in fractions has long powers of the leading coefficient."""
    whole = modulus.numer()
    return polynomial.numer() % (whole // whole.content()) == 0


def expand(polynomial: Polynomial, z: list[fmpq_poly]) -> fmpq_poly:
    """A rational form at polynomials, by Horner's rule."""

    def horner(terms: Polynomial) -> fmpq_poly:
        groups: dict[int, Polynomial] = {}
        total = fmpq_poly([])
        for monomial, c in terms.items():
            if monomial:
                groups.setdefault(monomial[0], {})[monomial[1:]] = c
            else:
                total += to_fmpq(c)
        return sum((z[i] * horner(rest) for i, rest in groups.items()), total)

    return horner({k: c for k, c in polynomial.items() if c})


def _negative_pivots(matrix: list[list[Any]], rank: int) -> int | None:
    """How many negative eigenvalues a symmetric matrix of known rank has. None if the balls are too wide."""
    down = 0
    for _ in range(rank):
        sizes = [[abs(v.mid()) for v in row] for row in matrix]
        places = range(len(matrix))
        i = max(places, key=lambda k: sizes[k][k])
        j, k = max(((j, k) for j in places for k in places), key=lambda at: sizes[at[0]][at[1]])
        if sizes[j][k] > 2 * sizes[i][i]:  # a congruence brings the large entry to the diagonal
            matrix[j] = [u + v for u, v in zip(matrix[j], matrix[k])]
            for row in matrix:
                row[j] += row[k]
            i = j
        top = matrix.pop(i)
        pivot = top.pop(i)
        if not ball_sign(pivot):
            return None
        down += pivot < 0
        factors = [row.pop(i) / pivot for row in matrix]
        matrix = [[u - factor * v for u, v in zip(row, top)] for row, factor in zip(matrix, factors)]
    return down
