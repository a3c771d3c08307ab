"""Simple eigenpairs over the roots of one long irreducible factor, enclosed rather than computed exactly.

A factor that is simple in a sheet's eliminant, and arises nowhere else, has at most one pair over
each root. So an enclosed solution that provably lies over the root is that pair.
"""

from __future__ import annotations

from collections.abc import Sequence
from copy import copy
from fractions import Fraction
from functools import cached_property
from itertools import accumulate, takewhile
from operator import mul
from typing import Any, NamedTuple

import numpy as np
from flint import acb, acb_mat, acb_poly, fmpz_poly

from symeig.arithmetic.algebraic import RealAlgebraic, enclosure
from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.field import GENERATOR
from symeig.arithmetic.polynomials import Coefficients, coefficients
from symeig.errors import LimitError
from symeig.solver.degenerate.short_side import Form, Sheets, at_balls
from symeig.solver.enclosures.krawczyk import enclose_one
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.conjugates import conjugate_systems
from symeig.solver.exact_values.heights import value_height
from symeig.solver.exact_values.orbit import Orbit, is_too_high, polynomial_of_values

_QUICK_BITS = 160

Terms = list[tuple[tuple[int, ...], int]]  # a form with integer coefficients, in a way that pickles


def _terms(form: Form) -> Terms:
    scale = 1
    for c in form.coeffs():
        scale *= (c * scale).q
    return [(tuple(map(int, exponents)), int((c * scale).p)) for exponents, c in form.terms()]


def _at(terms: Terms, point: Sequence[Any], generator: Any) -> acb_poly:
    """With the first variables and the last set to balls, as a polynomial in the next."""
    degrees = list(map(max, zip(*(exponents for exponents, _ in terms))))
    powers = [
        (place, list(accumulate([v] * degrees[place], mul, initial=1)))
        for place, v in (*enumerate(point), (-1, generator))
        if degrees[place] and not v == 1  # which only an exact ball can equal
    ]
    result = [acb(0)] * (max(degrees) + 1)
    for exponents, term in terms:
        for place, row in powers:
            term = row[exponents[place]] * term
        result[exponents[len(point)]] += term
    return acb_poly(result)


class Source(NamedTuple):
    """A sheet's isolated critical points: zeros of `curves` off `excluded`, over roots of `eliminant`."""

    curves: list[Form]
    eliminant: fmpz_poly
    excluded: list[Form]  # in u and mu: what was divided out, the other sheets, and what allows a second pair


class Located:
    """Enclosed solutions, with their s in double precision. It serves only to guess."""

    def __init__(self, sheets: Sheets, solutions: Sequence[Solution]):
        layout, self.solutions = sheets.system.layout, solutions
        z = np.array([solution.approximation() for solution in solutions], dtype=complex).reshape(
            -1, layout.size
        )
        u = np.linalg.solve(np.array(sheets.frame), z[:, layout.blocks[sheets.side]].T)
        with np.errstate(all="ignore"):
            self._abscissas = u[min(1, len(u) - 1)] / u[0]

    def near(self, s: complex, real: bool) -> Solution | None:
        """One that seems to lie over s."""
        with np.errstate(all="ignore"):
            distances = abs(self._abscissas - s)
        close = sorted(np.flatnonzero(distances < 1e-6 * (1 + abs(s))).tolist(), key=distances.__getitem__)
        return next((self.solutions[k] for k in close if self.solutions[k].is_real == real), None)


class SimpleOrbit(Orbit):
    """The solutions over the roots of one such factor."""

    def __init__(self, sheets: Sheets, source: Source, factor: Coefficients):
        super().__init__(sheets.system)
        self._frame, self._factor = sheets.frame, factor
        self._generator = sheets.ground.scalar(sheets.ground.field.reduce(GENERATOR))
        self._curves, self._excluded = (list(map(_terms, f)) for f in (source.curves[:2], source.excluded))
        self._cofactor = coefficients(
            source.eliminant // source.eliminant.gcd(source.eliminant.derivative()) // fmpz_poly(list(factor))
        )
        self._most_bits = 2048 + 4 * max(map(abs, factor)).bit_length()
        self._known: Sequence[Solution] = ()
        self._found: dict[bool, list[Solution]] = {}

    def members(self) -> list[Solution]:
        others = self._nonreal(Sheets(self.system, self._frame))
        return self._found[True] + others + [solution.conjugate() for solution in others]

    def _nonreal(self, sheets: Sheets) -> list[Solution]:
        if (found := self.over_roots(sheets, real=False)) is None:
            raise LimitError("the conjugates of a solution were not found")
        return found

    @cached_property
    def value_polynomial(self) -> Coefficients:
        """With irrational entries, the conjugates solve the conjugate systems, over the same factor."""
        if self.entries.degree == 1:
            return super().value_polynomial
        height, sheets = value_height(self.system.layout, self.entries), Sheets(self.system, self._frame)
        if is_too_high(height, len(self._factor)):
            raise LimitError(f"exact values need solutions to {height} bits each, which is past the limit")
        members: list[Solution] = []
        for system in conjugate_systems(self.system, self.entries):
            twin = copy(self)
            twin.system, twin._known, twin._found = system, (), {}
            members += filter(self.has_value, twin._nonreal(sheets))
        return polynomial_of_values([(member, 1, 0) for member in members], height)

    def recognize(
        self, sheets: Sheets, roots: Sequence[RealAlgebraic], known: Located
    ) -> list[Solution] | None:
        """One of the known solutions over each of the real roots. None if one is missing."""
        self._known, found = known.solutions, []
        with precision(_QUICK_BITS):
            balls = [enclosure(root, 40 if sheets.ground.degree == 1 else _QUICK_BITS) for root in roots]
            generator = self.system.ball(self._generator)
            for ball in balls:
                if self._is_foreign(acb(ball), generator):
                    continue
                solution = known.near(complex(ball), real=True)
                tries = (
                    self._abscissa(sheets, solution, generator, b) for b in (64, _QUICK_BITS) if solution
                )
                s = next((s for s in tries if s is not None), None)
                if s is None or [s.real.overlaps(other) for other in balls] != [
                    other is ball for other in balls
                ]:
                    return None
                found.append(solution)
        self._found[True] = found  # type: ignore[assignment]
        return self._found[True]

    def over_roots(self, sheets: Sheets, real: bool) -> list[Solution] | None:
        """One solution over each real root, or each root in the upper half plane. None if that fails.

        A conjugate system has no solution that counts as real, so it gets one over every root.
        """
        if real in self._found:
            return self._found[real]
        found: list[tuple[Solution, acb]] = []
        known, anywhere = Located(sheets, self._known), not self.system.is_real
        for bits in takewhile(self._most_bits.__ge__, doubling(_QUICK_BITS)):
            with precision(bits):
                generator = self.system.ball(self._generator)
                roots = [z for z, _ in fmpz_poly(list(self._factor)).complex_roots()]
                roots = [z for z in roots if anywhere or (z.imag.is_zero() == real and not z.imag < 0)]
                roots = [z for z in roots if not self._is_foreign(z, generator)]
                for root in roots:
                    if any(root.overlaps(s) for _, s in found):
                        continue
                    solution = known.near(complex(root), real) if bits == _QUICK_BITS else None
                    solution = solution or enclose_one(
                        self.system, self._guess(sheets, root, generator), bits
                    )
                    if solution is None or solution.is_real != real:
                        continue
                    s = self._abscissa(sheets, solution, generator, bits)
                    if s is None or any(s.overlaps(t) for _, t in found):
                        continue
                    if real or anywhere or s.imag > 0:
                        found.append((solution, s))
            if len(found) == len(roots):
                self._found[real] = [solution for solution, _ in found]
                return self._found[real]
        return None

    def _is_foreign(self, s: acb, generator: Any) -> bool:
        """True proves that the curves have no common zero over a root: it belongs to conjugate entries."""
        if isinstance(self._generator, Fraction):
            return False
        if len(self._curves) == 1:
            return not _at(self._curves[0], [acb(1)], generator)(s).contains(0)
        left, right = (_at(curve, [acb(1), s], generator).coeffs() for curve in self._curves)
        sides = (left, len(right) - 1), (right, len(left) - 1)
        rows = [[0] * k + side + [0] * (count - 1 - k) for side, count in sides for k in range(count)]
        return bool(left and right) and not acb_mat(rows).det().contains(0)

    def _guess(self, sheets: Sheets, s: acb, generator: Any) -> list[Any]:
        """An approximate solution over s. Nothing rests on it."""
        u = [acb(1), s.mid()]
        if len(self._curves) > 1:
            curves = (
                acb_poly([c.mid() for c in _at(curve, u, generator).coeffs()]) for curve in self._curves
            )
            second, first = sorted(curves, key=acb_poly.degree)
            while second.degree() > 1:
                rest = [c.mid() for c in divmod(first, second)[1].coeffs()]
                first, second = second, acb_poly(rest[: second.degree()])
            u.append((-second[0] / second[1]).mid())
        if len(sheets.matrix) == 1:
            return sheets.place_vectors(u, [])
        matrix, *slopes = (
            acb_mat([[at_balls(entry, u, generator) for entry in row] for row in forms]).mid()
            for forms in (sheets.matrix, *sheets.slopes)
        )
        if not all(v.is_finite() for v in u):
            return sheets.place_vectors(u, [acb(1)] * len(sheets.matrix))
        _, vectors = matrix.eig(right=True, algorithm="approx")
        rows = [acb_mat([row]) for row in vectors.transpose().tolist()]

        def gradient(y: acb_mat) -> Any:
            size = abs((y * y.conjugate().transpose())[0, 0])
            return (sum(abs((y * slope * y.transpose())[0, 0]) for slope in slopes) / size).mid()

        return sheets.place_vectors(u, min(rows, key=gradient).entries())

    def _abscissa(self, sheets: Sheets, solution: Solution, generator: Any, bits: int) -> acb | None:
        """A ball around the solution's s, if that is proved to be a root of the factor."""
        layout = self.system.layout
        unknowns = solution.unknowns(bits)
        z = solution.coordinates(bits)
        x = z[layout.blocks[sheets.side]]
        u = [sum(acb(v) * c for c, v in zip(row, x)) for row in sheets.inverse_frame]
        point = [v / u[0] for v in u]
        mu = acb(0)  # a symmetric tensor has one sheet, so `excluded` is free of mu
        if len(layout.sizes) == 2:
            multiplier = unknowns[solution.pivots[1 - sheets.side]] / enclose(self.system.scale * 2)
            mu = (
                (multiplier + enclose(self.system.shift) * self.system.squares(z)[sheets.side])
                * sheets.scale
                / (u[0] * u[0])
            )
        nonzero = acb_poly(list(self._cofactor))(point[1])
        for terms in self._excluded:
            nonzero *= _at(terms, point, generator)(acb(mu))
        return point[1] if nonzero.is_finite() and not nonzero.contains(0) else None
