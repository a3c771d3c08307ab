"""Bounds on the size of the exact answer, which turn enough digits into exact statements.

Each bound is a number of bits H for a rational function v of the solution. For any set of simple
solutions whose product of (t - v) has rational coefficients, the primitive integer multiple of that
product has Mahler measure at most 2^H. docs/guarantees.rst gives the argument.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import comb, prod

from symeig.solver.exact_values.conjugates import Entries
from symeig.solver.system import Layout

Multidegree = tuple[int, ...]


def _bezout(layout: Layout, equations: Sequence[Multidegree]) -> int:
    """How many solutions equations of these degrees have on the product of the projective spaces."""
    ways = Counter({tuple(size - 1 for size in layout.sizes): 1})
    for degrees in equations:
        before, ways = ways, Counter()
        for left, count in before.items():
            for b, degree in enumerate(degrees):
                if left[b]:
                    ways[(*left[:b], left[b] - 1, *left[b + 1 :])] += count * degree
    return sum(ways.values())


def _resultant_bits(layout: Layout, equations: Sequence[tuple[Multidegree, int]]) -> int:
    """The bound on a resultant, from each equation's degrees and the sum of its absolute coefficients."""
    total = 0
    for (degrees, norm), count in Counter(equations).items():
        others = [d for d, _ in equations]
        others.remove(degrees)
        # A generic perturbation adds a root of unity to each coefficient.
        terms = prod(comb(size - 1 + d, d) for size, d in zip(layout.sizes, degrees))
        total += count * _bezout(layout, others) * (norm + terms).bit_length()
    return total


def _with_minors(layout: Layout, entries: Entries, degrees: Multidegree, norm: int) -> int:
    """For a quotient of forms of these degrees, whose absolute coefficients sum to `norm`."""
    minor = (
        (layout.order + (layout.weight_order or 2) - 2,) * len(layout.sizes),
        2 * layout.size * entries.gradient_norm * entries.metric_norm,
    )
    equations = [minor] * (layout.size - len(layout.sizes)) + [(degrees, norm)]
    return entries.degree * _resultant_bits(layout, equations)


def coordinate_height(layout: Layout, entries: Entries) -> int:
    """For the quotient of two coordinates of a block."""
    units = [tuple(int(b == c) for c in range(len(layout.sizes))) for b in range(len(layout.sizes))]
    return max(_with_minors(layout, entries, unit, 2) for unit in units)


def square_height(layout: Layout, entries: Entries) -> int:
    """For the product of the squared lengths, or for B z^q, times the metric's denominator, in a chart."""
    blocks = len(layout.sizes)
    degrees = (layout.weight_order or 2,) * blocks
    return _with_minors(layout, entries, degrees, (layout.size * entries.metric_norm) ** blocks + 1)


def _mode_value_height(layout: Layout, entries: Entries, weight_order: int) -> int:
    """The value to the power e is (w.F / w.H)^e / (B z^q)^k, for a vector w of new variables."""
    left, right = entries.gradient_norm, entries.metric_norm
    if layout.order == weight_order:  # F - lambda H itself has lower degrees than the minors
        norm = left * entries.metric_denominator + right * entries.denominator
        return entries.degree * _resultant_bits(layout, [((layout.order - 1,), norm)] * layout.size)
    e, k, left, right = layout.root, layout.excess, layout.size * left, layout.size * right
    top = left**e * entries.metric_denominator ** (e + k) * right ** max(-k, 0)
    bottom = entries.denominator**e * right ** (e + max(k, 0))
    return _with_minors(layout, entries, (e * (max(layout.order, weight_order) - 1),), top + bottom)


def value_height(layout: Layout, entries: Entries) -> int:
    """For the eigenvalue to the power `layout.root`, at solutions that can be normalised."""
    if layout.weight_order:
        return _mode_value_height(layout, entries, layout.weight_order)
    order, denominator = layout.order, entries.metric_denominator
    square_norm = layout.size * entries.metric_norm
    if order % 2:
        norm = (layout.size * entries.gradient_norm) ** 2 * denominator**order
        return _with_minors(layout, entries, (2 * order,), norm + entries.denominator**2 * square_norm**order)
    # The partial derivatives of f - lambda q, one fewer in the second block, have lower degrees than minors.
    if len(layout.sizes) == 1:
        norm = entries.gradient_norm * denominator ** (order // 2)
        norm += entries.denominator * order * entries.metric_norm * square_norm ** (order // 2 - 1)
        equations: list[tuple[Multidegree, int]] = [((order - 1,), norm)] * layout.size
    else:
        m, n = layout.sizes
        norm = entries.gradient_norm * denominator**2
        norm += entries.denominator * 2 * max(m, n) * entries.metric_norm**2
        equations = [*[((1, 2), norm)] * m, *[((2, 1), 2 * norm)] * (n - 1)]
    return entries.degree * _resultant_bits(layout, equations)
