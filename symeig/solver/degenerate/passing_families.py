"""The families that pass over a special point of the plane, and which pairs over it they tend to."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import count, product

from flint import arb, arb_mat, fmpq

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import doubling, hull, midpoint, precision
from symeig.arithmetic.field import Field, Vector, value_at
from symeig.solver.degenerate.fibres import Patch
from symeig.solver.degenerate.projection import Projection
from symeig.solver.degenerate.short_side import at_balls

Box = list[tuple[fmpq, fmpq]]  # bounds on each coordinate of the other vector; one is fixed at 1


@dataclass(frozen=True)
class Surroundings:
    """Of the point `u` at a real place of its field. `abscissa` is its s, and None off the plane."""

    projection: Projection
    field: Field
    u: Vector
    place: RealAlgebraic
    abscissa: RealAlgebraic | None

    @cached_property
    def arcs(self) -> list[Patch]:
        """The samples of the arcs that tend to the point, once for each side from which they do."""
        return list(self._on_arcs(near=None))

    def _on_arcs(self, near: int | None) -> Iterator[Patch]:
        for curve in self.projection.curves:
            assert self.abscissa is not None
            for arc in curve.arcs_into(self.field, self.u, self.place, self.abscissa, near):
                yield from arc.patches

    def is_limit(self, pair: Patch, others: Sequence[Patch]) -> bool:
        """Whether an arc tends to a pair, rather than to the others: the single pairs with its u and value.

        A box in an affine chart, around the pair's other vector, holds none of them. If no pair with
        this value is on its walls while u moves a little, then a family stays inside or outside all
        the way, and one sample of it shows which.

        The search ends: on walls at distance r the equations are off by a multiple of r^4 at least,
        since two conics meet at most four times, while u moves by r^8.
        """
        for k in count(2):
            bits = 8 * k
            box = _box_around(pair, fmpq(1, 2**k))
            apart = all(_holds(box, other, bits + 64) is False for other in others)
            if apart and self._walls_are_clear(pair.value, box, bits):
                break
        return any(_is_inside(box, arc) for arc in self._on_arcs(near=bits + 1) if arc.value == pair.value)

    def _walls_are_clear(self, value: RealAlgebraic, box: Box, bits: int) -> bool:
        """For u within 2^-bits of the point, by subdivision. False proves nothing."""
        sheets = self.projection.sheets
        with precision(2 * bits + 64):
            u = [arb(1), *(value_at(v, self.place, bits + 8) + arb(0, arb(2) ** -bits) for v in self.u[1:])]
            generator = enclosure(sheets.ground.place, 2 * bits + 64)
            mu = enclosure(value, 2 * bits) * sheets.scale * at_balls(sheets.square, u, generator)
            shifted, *slopes = (
                arb_mat([[at_balls(entry, u, generator) for entry in row] for row in matrix])
                for matrix in (sheets.matrix, *sheets.slopes)
            )
            for i in range(len(box)):
                shifted[i, i] -= mu
            cells = [_narrowed(box, i, box[i][side], box[i][side]) for i, side in _walls(box)]
            while cells:
                cell = cells.pop()
                y = arb_mat([[hull(*bounds)] for bounds in cell])
                residuals = [shifted * y, *(y.transpose() * slope * y for slope in slopes)]
                if all(v.contains(0) for residual in residuals for v in residual.entries()):
                    width, i = max((high - low, i) for i, (low, high) in enumerate(cell))
                    if width * 2**bits < 1:
                        return False
                    low, high = cell[i]
                    cells += [
                        _narrowed(cell, i, *half)
                        for half in ((low, low + width / 2), (low + width / 2, high))
                    ]
        return True


def _other_vector(patch: Patch, bits: int) -> list[arb]:
    sheets = patch.sheets
    return patch.point().coordinates(bits)[sheets.system.layout.blocks[1 - sheets.side]]


def _box_around(pair: Patch, radius: fmpq) -> Box:
    for bits in doubling():
        y = _other_vector(pair, bits)
        with precision(bits):
            pivot = max(range(len(y)), key=lambda i: abs(y[i].mid()))
            y = [v / y[pivot] for v in y]
            if all(v.rad() < arb(radius / 4) for v in y):
                break
    centres = ((4 * midpoint(v) / radius).floor() * radius / 4 for v in y)
    return [(fmpq(1), fmpq(1)) if i == pivot else (c - radius, c + radius) for i, c in enumerate(centres)]


def _is_inside(box: Box, patch: Patch) -> bool:
    """For a patch that is not on the walls."""
    return next(answer for bits in doubling() if (answer := _holds(box, patch, bits)) is not None)


def _holds(box: Box, patch: Patch, bits: int) -> bool | None:
    """Whether the patch's other vector is in the box. None if the precision does not show it."""
    pivot = next(i for i, (low, high) in enumerate(box) if low == high)
    y = _other_vector(patch, bits)
    with precision(bits):
        # Each is positive inside the box, whatever the scale of y.
        margins = [
            (v - low * y[pivot]) * (high * y[pivot] - v) for v, (low, high) in zip(y, box) if low < high
        ]
    return False if any(margin < 0 for margin in margins) else all(margin > 0 for margin in margins) or None


def _walls(box: Box) -> Iterator[tuple[int, int]]:
    return product((i for i, (low, high) in enumerate(box) if low < high), (0, 1))


def _narrowed(box: Box, i: int, low: fmpq, high: fmpq) -> Box:
    return [*box[:i], (low, high), *box[i + 1 :]]
