"""The real common zeros of one or two quadratic forms over a number field, by connected component."""

from __future__ import annotations

import random
from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

from flint import fmpq_mat

from symeig.arithmetic.algebraic import RealAlgebraic
from symeig.arithmetic.field import ONE, ZERO, Element, Extension, Field, Univariate, Vector, sign_at
from symeig.solver.degenerate.ground import Matrix


class Undecided(Exception):
    """A case that the exact route does not cover. The argument describes it."""


class Component(NamedTuple):
    """A connected set of real zeros in projective space, with one point of it."""

    extensions: tuple[Extension, ...]  # from the forms' field up to the point's
    place: RealAlgebraic
    point: Vector
    dimension: int = 0
    on_complex_family: bool = False  # where that is plain to see

    def lift(self, element: Element) -> Element:
        for extension in self.extensions:
            element = extension.lift(element)
        return element


def combination(field: Field, weights: Sequence[Element], vectors: Sequence[Vector]) -> Vector:
    """The weighted sum."""
    return [field.dot(weights, column) for column in zip(*vectors)]


def restricted(field: Field, form: Matrix, basis: Sequence[Vector]) -> Matrix:
    """A quadratic form in the coordinates of a basis."""
    images = [combination(field, vector, form) for vector in basis]
    return [[field.dot(image, vector) for vector in basis] for image in images]


def independent(field: Field, forms: Sequence[Matrix]) -> list[Matrix]:
    """A basis of the span of some forms."""
    if not any(entry for form in forms for row in form for entry in row):
        return []
    size = len(forms[0])
    rows = field.span([sum(form, []) for form in forms])
    return [[row[k : k + size] for k in range(0, size * size, size)] for row in rows]


def real_zeros(field: Field, place: RealAlgebraic, forms: Sequence[Matrix], size: int) -> list[Component]:
    """For independent forms."""
    if not forms:
        return [Component((), place, [ONE] + [ZERO] * (size - 1), size - 1)]
    if len(forms) == 1:
        return _one_form(field, place, forms[0])
    if size == 2:
        # The vector (a^2, ab, b^2) must span the kernel of the two forms' coefficients.
        ((left, middle, right),) = field.null_vectors(
            [[form[0][0], 2 * form[0][1], form[1][1]] for form in forms]
        )
        if field.reduce(middle * middle - left * right):
            return []
        return [Component((), place, [left, middle] if left else [middle, right])]
    if size == 3:
        return _two_conics(field, place, forms)
    if vertex := field.kernel([row for form in forms for row in form]):
        return [_cone(field, place, forms, vertex)]
    raise Undecided(f"two quadrics that need {size} dimensions of an eigenspace are not handled")


def _cone(field: Field, place: RealAlgebraic, forms: Sequence[Matrix], vertex: list[Vector]) -> Component:
    """Lines join the common kernel to the zeros in a complement of it, so all are connected."""
    _, kept = field.echelon([row for form in forms for row in form])
    base = real_zeros(field, place, [[[form[i][j] for j in kept] for i in kept] for form in forms], len(kept))
    return Component((), place, vertex[0], len(vertex) + max((c.dimension for c in base), default=-1))


def _one_form(field: Field, place: RealAlgebraic, form: Matrix) -> list[Component]:
    null = field.null_vectors(form)
    axes = _orthogonal_basis(field, form)
    up, down = ([(v, d) for v, d in axes if sign_at(d, place) == sign] for sign in (1, -1))
    if not up or not down:
        return [Component((), place, null[0], len(null) - 1, len(form) > 2)] if null else []
    if null:  # the cone is connected through its vertex
        return [Component((), place, null[0], len(form) - 2)]
    (v, a), (w, b) = up[0], down[0]
    points = [
        Component(
            (root,),
            own,
            [root.field.reduce(root.root * root.lift(p) + root.lift(q)) for p, q in zip(v, w)],
            len(form) - 2,
        )
        for root in field.roots([b, ZERO, a])
        for own in root.places_over(place)
    ]
    return points if len(form) == 2 else points[:1]


def _orthogonal_basis(field: Field, form: Matrix) -> list[tuple[Vector, Element]]:
    """As many mutually orthogonal vectors as the rank, each with the form's nonzero value on it."""
    rest = [[ONE if i == j else ZERO for j in range(len(form))] for i in range(len(form))]
    axes: list[tuple[Vector, Element]] = []
    while True:
        gram = restricted(field, form, rest)
        entries = sorted((i != j, i, j) for i, row in enumerate(gram) for j, entry in enumerate(row) if entry)
        if not entries:
            return axes
        _, i, j = entries[0]
        axis = rest[i] if i == j else [p + q for p, q in zip(rest[i], rest[j])]
        image = combination(field, axis, form)
        value = field.dot(image, axis)
        axes.append((axis, value))
        del rest[i]
        rest = [combination(field, [value, -field.dot(image, v)], [v, axis]) for v in rest]


def _two_conics(field: Field, place: RealAlgebraic, forms: Sequence[Matrix]) -> list[Component]:
    """In coordinates (1, a, b) where each conic is b^2 + p(a) b + r(a), and no zero is at infinity."""
    for seed in count():
        generator = random.Random(seed)
        frame = [[generator.randint(-1 - seed // 4, 1 + seed // 4) for _ in range(3)] for _ in range(3)]
        basis = [[c * ONE for c in row] for row in frame]
        turned = [restricted(field, form, basis) for form in forms]
        if not (fmpq_mat(frame).det() and all(q[2][2] for q in turned)):
            continue
        scaled = [[[field.reduce(c * field.inverse(q[2][2])) for c in row] for row in q] for q in turned]
        (p1, r1), (p2, r2) = (([2 * q[0][2], 2 * q[1][2]], [q[0][0], 2 * q[0][1], q[1][1]]) for q in scaled)
        p, r = _minus(p1, p2), _minus(r1, r2)
        times = field.multiply
        eliminant = _minus(times(r, r), times(p, _minus(times(p1, r), times(r1, p))))
        if not any(eliminant) and p[1]:
            components = _line_and_point(field, place, p1, p2, r)
        elif eliminant[4]:
            components = _isolated_zeros(field, place, eliminant, [(r1, p1), (r2, p2)])
        else:
            continue
        break
    return [
        c._replace(point=[sum((w * v for w, v in zip(column, c.point)), ZERO) for column in zip(*frame)])
        for c in components
    ]


def _line_and_point(
    field: Field, place: RealAlgebraic, p1: Univariate, p2: Univariate, r: Univariate
) -> list[Component]:
    """The conics share the line b + l(a) = 0, and their other lines b + p(a) - l(a) = 0 meet in a point."""
    p = _minus(p1, p2)
    scale = field.inverse(p[1])
    line = field.divide([field.reduce(c * scale) for c in r], field.monic(p))[0]
    a = field.reduce(-p[0] * scale)
    on_line, b = -field.compose(line, a), -field.compose(_minus(p1, line), a)
    shared = Component((), place, [ONE, a, on_line], 1)
    return [shared] if b == on_line else [shared, Component((), place, [ONE, a, b])]


def _isolated_zeros(
    field: Field, place: RealAlgebraic, eliminant: Univariate, conics: Sequence[tuple[Univariate, Univariate]]
) -> list[Component]:
    components = []
    for a in field.roots(eliminant):
        if not (places := a.places_over(place)):
            continue
        fibres = (
            [*(a.field.compose([a.lift(c) for c in part], a.root) for part in conic), ONE] for conic in conics
        )
        for b in a.field.roots(a.field.gcd(*fibres)):
            point = [ONE, b.lift(a.root), b.root]
            components += [Component((a, b), own, point) for below in places for own in b.places_over(below)]
    return components


def _minus(left: Univariate, right: Univariate) -> Univariate:
    return [u - v for u, v in zip(left, right)]
