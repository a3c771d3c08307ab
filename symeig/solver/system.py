"""The one kind of system that the engine solves: F_b(z) = lambda_b H_b(z) for each block b of z.

An M-problem has two blocks, x and y, and a symmetric tensor has one. For these H(z) is z, and F is the
gradient of a form, times the inverse of B where there is one. For a mode of a general tensor there is one
block, and F and H are any homogeneous maps.
"""

from __future__ import annotations

from collections import defaultdict
from fractions import Fraction
from functools import cached_property
from itertools import chain, product
from math import lcm, prod
from typing import Any

import numpy as np
from flint import acb, acb_mat, arb, arb_mat, ctx

from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.scalars import Scalar, normal
from symeig.solver.layout import Layout, Monomial, Piece, Polynomial
from symeig.tensors.general import GeneralTensor, components, contracted, identity
from symeig.tensors.symmetric import Matrix, SymmetricTensor, permutation_count
from symeig.tensors.tensor import Tensor

__all__ = ["Layout", "ModeSystem", "Monomial", "Piece", "Polynomial", "System", "gradient"]


def gradient(polynomial: Polynomial, size: int) -> list[Polynomial]:
    partials: list[Polynomial] = [{} for _ in range(size)]
    for monomial, coefficient in polynomial.items():
        for k, variable in enumerate(monomial):
            if k == 0 or monomial[k - 1] != variable:
                power = monomial.count(variable)
                partials[variable][monomial[:k] + monomial[k + 1 :]] = (
                    coefficient if power == 1 else coefficient * power
                )
    return partials


class System:
    """The eigenvalue equations of a form.

    The equations are those of ``scale * (form - shift * q)``, which has the same eigenvectors and
    coefficients near 1. Coefficients are exact scalars, or complex floats in a start system.
    """

    weights: System | None = None  # holds H as its F, where H is not z itself

    def __init__(self, layout: Layout, form: Polynomial, metric: Matrix | None = None):
        self.layout, self.form, self.metric = layout, form, metric
        self.shift: Fraction = Fraction(0)
        self._tables: dict[int, list[Any]] = {}
        working = dict(form)
        if len(layout.sizes) == 2 and metric is None:
            m = layout.sizes[0]
            if isinstance(corner := form.get((0, 0, m, m)), Fraction):
                self.shift = corner
                for i, j in product(range(m), range(m, layout.size)):
                    working[i, i, j, j] = normal(working.get((i, i, j, j), 0) - corner)
        # Whole coefficients make ball products cheap; the power of two is applied to the tables.
        self._denominator = lcm(*(c.denominator for c in working.values() if isinstance(c, Fraction)))
        whole = {k: _whole(c, self._denominator) for k, c in working.items() if c != 0}
        self.equations = self._divided_by_metric(gradient(whole, layout.size))
        self._exponent = self._norm_exponent()

    @classmethod
    def of(cls, tensor: Tensor | SymmetricTensor | GeneralTensor, mode: int = 1) -> System:
        if isinstance(tensor, GeneralTensor):
            B = identity(2, tensor.dimension) if tensor.B is None else tensor.B
            layout = Layout((tensor.dimension,), tensor.order, B.order)
            return ModeSystem(layout, components(tensor, mode), components(B))
        if isinstance(tensor, SymmetricTensor):
            form = {tuple(i - 1 for i in k): a * permutation_count(k) for k, a in tensor.entries.items()}
            return cls(Layout((tensor.dimension,), tensor.order), form, tensor.B)
        m = tensor.shape[0]
        form = {
            (i - 1, k - 1, m + j - 1, m + l - 1): a * ((1 + (i != k)) * (1 + (j != l)))
            for (i, j, k, l), a in tensor.entries.items()
        }
        return cls(Layout(tensor.shape, 2), form)

    @property
    def arguments(self) -> tuple[Any, ...]:
        """Those from which its class makes it."""
        return self.layout, self.form, self.metric

    def _divided_by_metric(self, partials: list[Polynomial]) -> list[Polynomial]:
        if self.metric is None:
            return partials
        equations = []
        for row in _inverse(self.metric):
            total: Polynomial = defaultdict(int)
            for weight, partial in zip(row, partials):
                for monomial, coefficient in partial.items() if weight != 0 else ():
                    total[monomial] += (
                        complex(weight) if type(coefficient) is complex else weight
                    ) * coefficient
            equations.append(dict(total))
        return equations

    def ball(self, coefficient: Scalar) -> Any:
        """A ball around a coefficient, at the working precision."""
        if type(coefficient) is int:
            return arb(coefficient)
        return acb(coefficient) if type(coefficient) is complex else enclose(coefficient)

    @cached_property
    def _is_whole(self) -> bool:
        return set(map(type, chain.from_iterable(f.values() for f in self.equations))) == {int}

    def _norm_exponent(self) -> int:
        """The e for which the absolute coefficients of each equation sum to at most 2^e, and not far less."""
        if self._is_whole:
            return max(sum(map(abs, f.values())) for f in self.equations).bit_length()
        bits = 64
        while True:
            with precision(bits):
                sums = [sum((abs(self.ball(c)) for c in f.values()), arb(0)) for f in self.equations]
                largest = max(sums, key=lambda total: total.upper())
                if largest.is_zero() or largest.rel_accuracy_bits() > 8:
                    mantissa, exponent = largest.upper().man_exp()
                    return int(exponent) + mantissa.bit_length()
            bits *= 2

    @cached_property
    def scale(self) -> Fraction:
        return self._denominator * Fraction(2) ** -self._exponent

    @property
    def entry_bits(self) -> int:
        """About the length of the coefficients, as integers."""
        return max(self._exponent, self._denominator.bit_length())

    @property
    def is_constant(self) -> bool:
        """Whether the form is `shift` at all unit vectors, and these are infinitely many."""
        return self.layout.size > len(self.layout.sizes) and not any(self.equations)

    @cached_property
    def is_real(self) -> bool:
        with precision(64):
            return all(type(c) is Fraction or isinstance(self.ball(c), arb) for c in self.form.values())

    @cached_property
    def _entries(self) -> list[list[tuple[int, int, Any]]]:
        """For each piece, (monomial, place in the block, coefficient) for every term of the Jacobian."""
        jacobian = [gradient(equation, self.layout.size) for equation in self.equations]
        entries = []
        for piece in self.layout.pieces:
            number = {monomial: k for k, monomial in enumerate(piece.monomials)}
            cells = (cell for row in jacobian[piece.rows] for cell in row[piece.columns])
            entries.append(
                [(number[k], place, c) for place, cell in enumerate(cells) for k, c in cell.items()]
            )
        return entries

    @cached_property
    def float_tables(self) -> list[np.ndarray]:
        """Monomials times a table give a piece of the Jacobian of F.

        Each entry is off by at most a rounding unit of itself, plus 2^-100.
        """
        tables = []
        for piece, entries in zip(self.layout.pieces, self._entries):
            table = np.zeros(_table_shape(piece), dtype=complex)
            for row, place, coefficient in entries:
                table[row, place] = self._float(coefficient)
            tables.append(table)
        return tables

    def _float(self, coefficient: Scalar) -> complex:
        if type(coefficient) is int and self._exponent >= 0:
            return coefficient / (1 << self._exponent)  # Python rounds this correctly
        for bits in doubling(256):
            with precision(bits):
                ball = self.ball(coefficient) * arb(2) ** -self._exponent
            if ball.rad() < 2.0**-101:
                break
        return complex(ball.mid())

    def _ball_tables(self, kind: Any) -> list[Any]:
        bits = 1 << (ctx.prec - 1).bit_length()
        key = bits if kind is arb_mat else -bits
        if key not in self._tables:
            with precision(bits + 16):
                unit = arb(2) ** -self._exponent
                tables = [kind(*_table_shape(piece)) for piece in self.layout.pieces]
                for table, entries in zip(tables, self._entries):
                    for row, place, coefficient in entries:
                        table[row, place] = self.ball(coefficient) * unit
            self._tables[key] = tables
        return self._tables[key]

    def evaluate(self, z: list[Any]) -> tuple[list[Any], list[list[Any]]]:
        """Balls around F(z) and the rows of its Jacobian. `z` holds arb balls, or else acb balls."""
        kind = arb_mat if isinstance(z[0], arb) else acb_mat
        rows: list[list[Any]] = [[] for _ in z]
        known: dict[Monomial, Any] = {(): 1} | {(i,): value for i, value in enumerate(z)}

        def power(monomial: Monomial) -> Any:
            if monomial not in known:
                known[monomial] = power(monomial[:-1]) * z[monomial[-1]]
            return known[monomial]

        for piece, table in zip(self.layout.pieces, self._ball_tables(kind)):
            cells = (kind([[power(monomial) for monomial in piece.monomials]]) * table).entries()
            width = piece.columns.stop - piece.columns.start
            for k, row in enumerate(rows[piece.rows]):
                row += cells[k * width : (k + 1) * width]
        # Euler's identity for a homogeneous F
        return (kind(rows) * kind(len(z), 1, z) / self.layout.degree).entries(), rows

    def apply_metric(self, z: list[Any]) -> list[Any]:
        if self.metric is None:
            return z
        return [sum(self.ball(b) * v for b, v in zip(row, z)) for row in self.metric]

    def squares(self, z: list[Any]) -> list[Any]:
        """The squared length of each block, without conjugation."""
        terms = [u * v for u, v in zip(z, self.apply_metric(z))]
        return [sum(terms[block]) for block in self.layout.blocks]

    def unscaled(self, multiplier: Any) -> Any:
        """The lambda of the tensor's own equations at z, from that of F = lambda H."""
        return multiplier * self.scale.denominator / (self.scale.numerator * self.layout.order)

    def value(self, z: list[Any], multiplier: Any) -> Any:
        """The eigenvalue at a solution with F_0(z) = multiplier z_0; for an odd order, its square."""
        squares, order = self.squares(z), self.layout.order
        unscaled = self.unscaled(multiplier)
        if len(squares) == 2:
            return unscaled / squares[1] + enclose(self.shift)
        if order % 2:
            return unscaled * unscaled / squares[0] ** (order - 2)
        return unscaled / squares[0] ** (order // 2 - 1)

    def __getstate__(self) -> dict[str, Any]:
        kept = {k: v for k, v in vars(self).items() if k not in ("_entries", "float_tables")}
        return kept | {"_tables": {}}


class ModeSystem(System):
    """F = `scale` times the map `left`, and likewise H for the map `right`. Neither need be a gradient."""

    weights: Any  # a ModeSystem; None in that one itself

    def __init__(self, layout: Layout, left: list[Polynomial], right: list[Polynomial] | None = None):
        self.layout, self.left, self.metric, self.shift, self._tables = layout, left, None, Fraction(0), {}
        self._denominator = lcm(*(c.denominator for f in left for c in f.values() if isinstance(c, Fraction)))
        self.equations = [{k: _whole(c, self._denominator) for k, c in f.items()} for f in left]
        self._exponent = self._norm_exponent()
        if right is not None:
            self.weights = ModeSystem(Layout(layout.sizes, layout.weight_order or 2), right)

    @property
    def arguments(self) -> tuple[Any, ...]:
        return self.layout, self.left, self.weights and self.weights.left

    @cached_property
    def form(self) -> Polynomial:  # type: ignore[override]
        return contracted(self.left)

    @cached_property
    def is_real(self) -> bool:
        with precision(64):
            own = all(isinstance(self.ball(c), arb) for f in self.equations for c in f.values())
        return own and (self.weights is None or self.weights.is_real)

    @cached_property
    def is_rational(self) -> bool:
        own = all(isinstance(c, Fraction) for f in self.left for c in f.values())
        return own and (self.weights is None or self.weights.is_rational)

    @cached_property
    def is_gradient(self) -> bool:
        """Whether both maps are gradients, as for symmetric tensors, so that pairs are critical points."""
        partials, order = gradient(self.form, self.layout.size), self.layout.order
        own = all(
            f.keys() == g.keys() and all(normal(order * c - g[k]) == 0 for k, c in f.items())
            for f, g in zip(self.left, partials)
        )
        return own and (self.weights is None or self.weights.is_gradient)

    def length(self, z: list[Any]) -> Any:
        """B z^q."""
        return sum(u * v for u, v in zip(z, self.weights.evaluate(z)[0])) / enclose(self.weights.scale)

    def squares(self, z: list[Any]) -> list[Any]:
        """What a solution needs to be nonzero to have a value: B z^q, but nothing where p = q."""
        return [type(z[0])(1) if self.layout.order == self.layout.weight_order else self.length(z)]

    def unscaled(self, multiplier: Any) -> Any:
        return multiplier * enclose(self.weights.scale / self.scale)

    def value(self, z: list[Any], multiplier: Any) -> Any:
        """The eigenvalue at a solution with F(z) = multiplier H(z), to the power `layout.root`."""
        root, excess = self.layout.root, self.layout.excess
        value = prod([self.unscaled(multiplier)] * root)  # a power of a ball around 0 would be NaN
        if not excess:
            return value
        divisor = prod([self.length(z)] * abs(excess))
        return value / divisor if excess > 0 else value * divisor


def _whole(value: Any, denominator: int) -> Any:
    """The value times a common denominator, as an int if it is rational."""
    if isinstance(value, Fraction):
        return value.numerator * (denominator // value.denominator)
    return value * denominator


def _table_shape(piece: Piece) -> tuple[int, int]:
    height, width = (side.stop - side.start for side in (piece.rows, piece.columns))
    return len(piece.monomials), height * width


def _inverse(matrix: Matrix) -> list[list[Scalar]]:
    """By Gauss-Jordan elimination; a definite matrix needs no pivoting."""
    size = len(matrix)
    rows = [[*row, *(Fraction(i == j) for j in range(size))] for i, row in enumerate(matrix)]
    for i in range(size):
        rows[i] = top = [normal(value / rows[i][i]) for value in rows[i]]
        for j, row in enumerate(rows):
            if j != i and row[i] != 0:
                rows[j] = [normal(a - row[i] * b) for a, b in zip(row, top)]
    return [row[size:] for row in rows]
