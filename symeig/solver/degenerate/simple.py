"""Simple eigenpairs over the roots of one long irreducible factor, enclosed rather than computed exactly.

A factor that is simple in a sheet's eliminant, and arises nowhere else, has at most one pair over
each root. So an enclosed solution that provably lies over the root is that pair.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import takewhile
from typing import Any, NamedTuple

from flint import acb, acb_mat, acb_poly, fmpz_poly

from symeig.arithmetic.balls import doubling, precision
from symeig.arithmetic.evaluation import enclose
from symeig.arithmetic.polynomials import Coefficients, coefficients
from symeig.errors import LimitError
from symeig.solver.degenerate.short_side import Form, Sheets, at_balls
from symeig.solver.enclosures.krawczyk import enclose_one
from symeig.solver.enclosures.solution import Solution
from symeig.solver.exact_values.orbit import Orbit

Terms = list[tuple[tuple[int, ...], int]]  # a form with integer coefficients, in a way that pickles


def _terms(form: Form) -> Terms:
    scale = 1
    for c in form.coeffs():
        scale *= (c * scale).q
    return [(tuple(map(int, exponents)), int((c * scale).p)) for exponents, c in form.terms()]


def _at(terms: Terms, point: Sequence[Any]) -> acb_poly:
    """With the first variables set to balls, as a polynomial in the next."""
    most = max(max(exponents) for exponents, _ in terms)
    powers = []
    for v in point:
        powers.append([acb(1)])
        for _ in range(most):
            powers[-1].append(powers[-1][-1] * v)
    result = [acb(0)] * (most + 1)
    for exponents, c in terms:
        term = c
        for row, e in zip(powers, exponents):
            term = term * row[e] if e else term
        result[exponents[len(point)]] += term
    return acb_poly(result)


class Source(NamedTuple):
    """A sheet's isolated critical points: zeros of `curves` off `excluded`, over roots of `eliminant`."""

    curves: list[Form]
    eliminant: fmpz_poly
    excluded: Form  # in u and mu: what was divided out, and the other sheets


class SimpleOrbit(Orbit):
    def __init__(self, sheets: Sheets, source: Source, factor: Coefficients):
        super().__init__(sheets.system)
        self._frame, self._factor = sheets.frame, factor
        self._curves, self._excluded = [_terms(c) for c in source.curves[:2]], _terms(source.excluded)
        self._cofactor = coefficients(source.eliminant // fmpz_poly(list(factor)))
        self._most_bits = 2048 + 4 * max(map(abs, factor)).bit_length()
        self._found: dict[bool, list[Solution]] = {}

    def members(self) -> list[Solution]:
        others = self.over_roots(real=False)
        if others is None:
            raise LimitError("the conjugates of a solution were not found")
        return self._found[True] + others + [solution.conjugate() for solution in others]

    def over_roots(self, real: bool) -> list[Solution] | None:
        """One solution over each real root, or each root in the upper half plane. None if that fails."""
        if real in self._found:
            return self._found[real]
        sheets = Sheets(self.system, self._frame)
        found: list[tuple[Solution, acb]] = []
        for bits in takewhile(self._most_bits.__ge__, doubling(192)):
            with precision(bits):
                roots = [z for z, _ in fmpz_poly(list(self._factor)).complex_roots()]
                roots = [z for z in roots if z.imag.is_zero() == real and not z.imag < 0]
                for root in roots:
                    if any(root.overlaps(s) for _, s in found):
                        continue
                    solution = enclose_one(self.system, self._guess(sheets, root), bits)
                    if solution is None or solution.is_real != real:
                        continue
                    s = self._abscissa(sheets, solution, bits)
                    if s is not None and (real or s.imag > 0) and not any(s.overlaps(t) for _, t in found):
                        found.append((solution, s))
            if len(found) == len(roots):
                self._found[real] = [solution for solution, _ in found]
                return self._found[real]
        return None

    def _guess(self, sheets: Sheets, s: acb) -> list[Any]:
        """An approximate solution over s. Nothing rests on it."""
        u = [acb(1), s.mid()]
        if self._curves:
            first, second = (acb_poly([c.mid() for c in _at(curve, u).coeffs()]) for curve in self._curves)
            while second.degree() > 1:
                rest = [c.mid() for c in divmod(first, second)[1].coeffs()]
                first, second = second, acb_poly(rest[: second.degree()])
            u.append((-second[0] / second[1]).mid())
        if len(sheets.matrix) == 1:
            return sheets.place_vectors(u, [])
        matrix, *slopes = (
            acb_mat([[at_balls(entry, u) for entry in row] for row in forms]).mid()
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

    def _abscissa(self, sheets: Sheets, solution: Solution, bits: int) -> acb | None:
        """A ball around the solution's s, if that is proved to be a root of the factor."""
        layout = self.system.layout
        unknowns = solution.unknowns(bits)
        x = solution.coordinates(bits)[layout.blocks[sheets.side]]
        u = [sum(acb(v) * c for c, v in zip(row, x)) for row in sheets.inverse_frame]
        point = [v / u[0] for v in u]
        mu = acb(0)  # a symmetric tensor has one sheet, so `excluded` is free of mu
        if len(layout.sizes) == 2:
            multiplier = unknowns[solution.pivots[1 - sheets.side]] / enclose(self.system.scale * 2)
            mu = (
                (multiplier + enclose(self.system.shift) * sum(v * v for v in x))
                * sheets.scale
                / (u[0] * u[0])
            )
        nonzero = _at(self._excluded, point)(acb(mu)) * acb_poly(list(self._cofactor))(point[1])
        return point[1] if nonzero.is_finite() and not nonzero.contains(0) else None
