"""The solutions of a regular system that are no real pairs, with their normalisation."""

from __future__ import annotations

from dataclasses import replace
from decimal import Decimal
from typing import Any

from flint import acb

from symeig.arithmetic.balls import doubling, precision
from symeig.errors import LimitError
from symeig.limits import MAX_SOLUTIONS
from symeig.results.nonreal import NonrealPair
from symeig.results.spectrum import Spectrum
from symeig.solver.exact_values.orbit import Orbit
from symeig.solver.exact_values.pairs import SimplePoint
from symeig.solver.general.pairs import pairs_at
from symeig.solver.homotopy.search import Search
from symeig.solver.system import System


def with_nonreal(spectrum: Spectrum) -> Spectrum:
    """The spectrum with its nonreal solutions. It is incomplete unless these and its pairs are all."""
    solutions, undecided = spectrum._solutions, []
    system = solutions[0].system if solutions else System.of(spectrum.tensor, spectrum.mode)
    if solutions is None:
        solutions = _simple_solutions(system, is_regular=all(p.multiplicity == 1 for p in spectrum.pairs))
    if len(solutions) < system.layout.count:
        undecided.append(
            f"only simple nonreal solutions are listed, and {len(solutions)} of {system.layout.count} "
            "complex solutions are proved simple"
            + "; the real list itself is proved"
            * (not spectrum.undecided)
        )
    orbit, pairs = Orbit(system), []
    for solution in solutions:
        point = SimplePoint(solution, orbit)
        try:
            if not solution.is_real or (system.weights and not pairs_at(point)):
                source = _Scaled(point)
                pairs.append(NonrealPair(source, source.is_normalized))
        except LimitError as error:
            undecided.append(f"a nonreal solution is left out: it may have no normalisation, and {error}")
    reasons = (*spectrum.undecided, *dict.fromkeys(undecided))
    return replace(spectrum, nonreal=tuple(sorted(pairs, key=_place)), undecided=reasons)


def _simple_solutions(system: System, is_regular: bool) -> list[Any]:
    """Those that the paths reach. More than double precision is spent only where it may finish the count."""
    if system.layout.count > MAX_SOLUTIONS:
        return []
    search = Search(system)
    if not search.run_in_doubles() and is_regular:
        search.run_precisely()
    return search.solutions


def _place(pair: NonrealPair) -> list[Any]:
    """By value, then by components; those without a value come last."""
    texts = pair.digits(10)
    discs = [*[texts["value"]] * pair.normalized, *texts["x"], *texts.get("y", ())]
    return [not pair.normalized, *(Decimal(disc[part]) for disc in discs for part in ("re", "im"))]


class _Scaled:
    """Each vector is divided by its first nonzero coordinate, then by a fixed root of its length."""

    def __init__(self, point: SimplePoint):
        self.point, layout = point, point.system.layout
        self.zeros, doubtful = point.zeros()
        self.leaders = [min(set(range(b.start, b.stop)) - self.zeros - doubtful) for b in layout.blocks]
        lengths = self._lengths(32)[1]
        self.is_normalized = not any(v.contains(0) for v in lengths) or point.orbit.has_value(point.solution)
        self.is_on_cut = [False] * len(lengths)
        if self.is_normalized and any(not v.real > 0 and v.imag.contains(0) for v in lengths):
            tries = (self._lengths(bits)[1] for bits in doubling(256))
            lengths = next(own for own in tries if not any(v.contains(0) for v in own))
            self.is_on_cut = [v.real < 0 and v.imag.contains(0) for v in lengths]

    def _lengths(self, bits: int) -> tuple[list[acb], list[acb]]:
        """The coordinates with 1 at the leaders, and what is to be made 1 in each block."""
        system, z = self.point.system, [acb(v) for v in self.point.coordinates(bits)]
        with precision(bits + 16):
            z = [
                acb(0) if i in self.zeros else acb(1) if i in self.leaders else z[i] / z[self.leaders[b]]
                for i, b in enumerate(system.layout.block_of)
            ]
            return z, system.squares(z)

    def enclose(self, bits: int) -> tuple[acb | None, list[list[acb]]]:
        system, solution = self.point.system, self.point.solution
        layout, (z, lengths) = system.layout, self._lengths(bits)
        if not self.is_normalized:
            return None, [z[block] for block in layout.blocks]
        value, q = acb(solution.value(bits)), layout.weight_order or 2
        multiplier = solution.unknowns(bits)[solution.pivots[0]]
        with precision(bits + 16):
            # On the negative axis the principal root is taken from above, where the balls shrink to it.
            roots = [
                (-v).root(q) * (acb(1) / q).exp_pi_i() if on_cut else v.root(q)
                for v, on_cut in zip(lengths, self.is_on_cut)
            ]
            vectors = [
                [v if v.is_zero() else v / root for v in z[b]] for b, root in zip(layout.blocks, roots)
            ]
            if layout.root > 1:  # x is its own pivot coordinate times the solution's chart
                value = system.unscaled(multiplier) * vectors[0][solution.pivots[0]] ** (layout.order - q)
        return value, vectors
