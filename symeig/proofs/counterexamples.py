"""The search for a concrete point at which a claim's hypotheses hold and a conclusion fails.

Rotations take any w to one whose blocks lie on the first axes, and there the equations see few entries.
So the search has a handful of unknowns at any shape. What it finds is then checked from scratch.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import islice
from typing import Any

import sympy

from symeig.arithmetic.scalars import to_sympy
from symeig.arithmetic.symbolic import is_zero
from symeig.proofs.claims import Claim
from symeig.proofs.models import MU, Entrywise, U, V, at_point
from symeig.proofs.proof import Counterexample
from symeig.proofs.variant import ALPHA, BETA, POSITIVE, Variant
from symeig.tensors.tensor import Tensor

Point = dict[Any, Any]

_STANDARD = sympy.sqrt(2) / 2
_POSITIVE_WEIGHTS = [(1, 2), (2, 1), (3, 5), (Fraction(101, 13), Fraction(17, 103))]
_POSITIVE_WEIGHTS += [(_STANDARD, _STANDARD), (_STANDARD, 1), (1, _STANDARD)]
_OTHER_WEIGHTS = [(0, 1), (1, 0), (-1, 2), (2, -1), (0, 0)]
_POINTS_TRIED = 20  # for each alpha and beta


def find_counterexample(
    build: Callable[[Entrywise], Claim], variant: Variant, shape: tuple[int, int]
) -> Counterexample | None:
    """A verified counterexample at the shape, or None where the search finds none."""
    m, n = shape
    indices = [(1, 1, 1, 1)] + [(1, 1, 2, 1)] * (m > 1) + [(1, 1, 1, 2)] * (n > 1)
    entries = dict(zip(indices, sympy.symbols("a1:4")))
    lengths = sympy.symbols("w1:3")
    w = [lengths[0], *[sympy.S.Zero] * (m - 1), lengths[1], *[sympy.S.Zero] * (n - 1)]
    unknowns = [MU, *lengths, U, V, *entries.values()]
    for pair in _POSITIVE_WEIGHTS + _OTHER_WEIGHTS * (POSITIVE in variant.without):
        weights = dict(zip((ALPHA, BETA), map(to_sympy, pair)))
        if any(is_zero(bottom.xreplace(weights)) for bottom in variant.denominators):
            continue
        claim = build(at_point(variant, Tensor(shape, entries), w, weights))
        if any(is_zero(variant.formulas[name].xreplace(weights)) for name in claim.divisors):
            continue
        for point in islice(_candidates(claim, unknowns), _POINTS_TRIED):
            tensor = Tensor(shape, {index: point[symbol] for index, symbol in entries.items()})
            model = at_point(variant, tensor, [part.xreplace(point) for part in w], weights | point)
            if found := _verified(model, build(model)):
                return found
    return None


def _verified(model: Entrywise, claim: Claim) -> Counterexample | None:
    """The counterexample, if the model's numbers make one."""
    if any(all(map(is_zero, known.values)) == known.nonzero for known in claim.hypotheses):
        return None
    for conclusion in claim.conclusions:
        for gap in conclusion.values:
            if not is_zero(gap):
                values = {"alpha": model.alpha, "beta": model.beta, "mu": model.mu, "w": model.x + model.y}
                shown = {
                    name: tuple(map(sympy.expand, value)) if isinstance(value, list) else sympy.expand(value)
                    for name, value in (values | claim.shown).items()
                }
                return Counterexample(model.tensor, shown, conclusion.name, sympy.expand(gap))
    return None


def _candidates(claim: Claim, unknowns: list[Any]) -> Iterator[Point]:
    zero = [value for known in claim.hypotheses if not known.nonzero for value in known.values]
    nonzero = [known.values[0] for known in claim.hypotheses if known.nonzero]
    goals = [value for conclusion in claim.conclusions for value in conclusion.values]
    zero, goals = _at(zero, {}), list(dict.fromkeys(_at(goals, {})))
    if zero:
        # In lexicographic order the basis is triangular, so the unknowns can be settled in turn.
        zero = sympy.groebner(zero, *reversed(unknowns), order="lex", extension=True).exprs
    return _solutions(zero, nonzero, goals, unknowns)


def _solutions(zero: list[Any], nonzero: list[Any], goals: list[Any], unknowns: list[Any]) -> Iterator[Point]:
    """Real points where all of `zero` vanish, none of `nonzero`, and not all of `goals`."""
    if not goals or any(not equation.free_symbols for equation in zero):
        return
    if not unknowns:
        yield {}
        return
    unknown, *rest = unknowns
    for value in _values(unknown, zero, nonzero + goals):
        choice = {unknown: value}
        if len(remaining := _at(nonzero, choice)) == len(nonzero):
            for point in _solutions(_at(zero, choice), remaining, _at(goals, choice), rest):
                yield choice | point


def _values(unknown: Any, equations: list[Any], others: list[Any]) -> list[Any]:
    """The real roots of an equation in this unknown alone, or else a few plain numbers."""
    for equation in reversed(equations):
        if equation.free_symbols == {unknown}:
            return sorted((root for root in sympy.roots(equation, unknown) if root.is_real), reverse=True)
    if not any(polynomial.has(unknown) for polynomial in equations + others):
        return [sympy.S.Zero]
    # A number this small leaves room inside an ellipsoid, however large its weights are.
    height = max((abs(number) for e in equations for number in e.atoms(sympy.Rational)), default=1)
    return [sympy.S.One, sympy.S.Zero, 1 / (2 * sympy.ceiling(height))]


def _at(polynomials: list[Any], point: Point) -> list[Any]:
    """Those that are not zero after the substitution."""
    values = (sympy.expand(polynomial.xreplace(point)) for polynomial in polynomials)
    return [value for value in values if not is_zero(value)]
