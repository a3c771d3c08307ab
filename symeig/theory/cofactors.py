"""Finding cofactors with no dimension, and checking them by expansion.

The search is not trusted. A derivation counts only once ``multiplier * conclusion`` minus the sum of
``cofactor * hypothesis`` has expanded to zero, in the model that the proof is about.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import sympy

from symeig.theory.claims import Claim, Relation
from symeig.theory.models import FORM, LEFT, MU, RIGHT, W_X, W_Y, DimensionFree, Generic, U, V, X, Y
from symeig.theory.variant import ALPHA, BETA, POSITIVE

_UNKNOWNS = (FORM, LEFT, RIGHT, W_X, W_Y, MU, X, Y, U, V)
# A vector with one component is parallel to every other.
_PARALLEL = {"x": X * LEFT - FORM * W_X, "y": Y * RIGHT - FORM * W_Y}


@dataclass(frozen=True)
class Premise:
    """A hypothesis as a derivation uses it: as it stands, or in an inner product with its block of w."""

    relation: Relation
    dotted: bool = False

    @property
    def name(self) -> str:
        return f"w_{self.relation.block} . {self.relation.name}" if self.dotted else self.relation.name

    @property
    def text(self) -> str:
        if not self.dotted:
            return self.relation.text
        sides = (side if side[0] in "(0" else f"({side})" for side in self.relation.text.split(" = "))
        return " = ".join(side if side == "0" else f"w_{self.relation.block} . {side}" for side in sides)

    def value(self, model: DimensionFree) -> Any:
        block = model.x if self.relation.block == "x" else model.y
        return model.dot(block, self.relation.values) if self.dotted else self.relation.values[0]


@dataclass(frozen=True)
class Derivation:
    """``multiplier * conclusion = sum of cofactor * premise``, where the multiplier is not zero."""

    conclusion: Relation
    multiplier: Any
    needs: tuple[str, ...]  # the hypotheses that keep the multiplier from zero
    terms: tuple[tuple[Any, Premise], ...]
    single: bool  # whether it holds only because the block has one component


def derive(model: DimensionFree, claim: Claim, conclusion: Relation, singles: str) -> Derivation | None:
    """Cofactors for a conclusion, if any are found. `singles` names the blocks with one component."""
    equations = [known for known in claim.hypotheses if not known.nonzero]
    nonzero = [known for known in claim.hypotheses if known.nonzero]
    plain = [Premise(known) for known in equations if known.block in ("", conclusion.block)]
    dotted = [Premise(known, dotted=True) for known in equations if known.block]
    attempts = [(plain, []), (plain + dotted, [])]
    if conclusion.block and conclusion.block in singles:
        attempts.append((plain + dotted, [_PARALLEL[conclusion.block]]))
    for premises, facts in attempts:
        generators = [premise.value(model) for premise in premises] + facts
        for scale, needs, cofactors in _memberships(model, generators, conclusion.values[0], nonzero):
            terms = tuple((c, premise) for c, premise in zip(cofactors, premises) if c != 0)
            return Derivation(conclusion, scale, needs, terms, bool(facts))
    return None


def _memberships(
    model: DimensionFree, generators: list[Any], goal: Any, nonzero: list[Relation]
) -> Iterator[tuple[Any, tuple[str, ...], list[Any]]]:
    """Multipliers that put the goal in the ideal, each with the hypotheses it needs and the cofactors."""
    variant = model.variant
    unknowns = (*_UNKNOWNS, *variant.constants)
    rings = [sympy.QQ.old_poly_ring(*unknowns, ALPHA, BETA)]
    if POSITIVE not in variant.without:
        rings.insert(0, sympy.QQ.frac_field(ALPHA, BETA).old_poly_ring(*unknowns))
    for ring in rings:
        ideal = ring.free_module(1).submodule(*([generator] for generator in generators))
        for chosen in (part for size in range(len(nonzero) + 1) for part in combinations(nonzero, size)):
            product = sympy.Mul(*(known.values[0] for known in chosen))
            target = (product * goal).expand()
            if not ideal.contains([target]):
                continue
            found = map(ring.to_sympy, ideal.in_terms_of_generators([target])) if target != 0 else ()
            cofactors = [sympy.cancel(cofactor) for cofactor in found]
            cleared = sympy.lcm([sympy.denom(cofactor) for cofactor in cofactors])
            if variant.never_vanishes(cleared):
                needs = [POSITIVE] * bool(cleared.free_symbols) + [known.name for known in chosen]
                yield cleared * product, tuple(needs), [sympy.cancel(cleared * c) for c in cofactors]


def holds_without_dimension(model: DimensionFree, derivation: Derivation) -> bool:
    """Whether the identity expands to zero with vectors as symbols."""
    combination = sum(cofactor * premise.value(model) for cofactor, premise in derivation.terms)
    return bool(sympy.expand(derivation.multiplier * derivation.conclusion.values[0] - combination) == 0)


@dataclass(frozen=True)
class Component:
    """One row of a derivation at a shape, in FLINT's polynomials. A key is a hypothesis and its row."""

    conclusion: Any
    multiplier: Any
    cofactors: dict[tuple[str, int], Any]

    def holds(self, claim: Claim) -> bool:
        """Whether the identity expands to zero."""
        rows = {known.name: known.values for known in claim.hypotheses if not known.nonzero}
        combination = sum(cofactor * rows[name][row] for (name, row), cofactor in self.cofactors.items())
        return bool(self.multiplier * self.conclusion == combination)


def components(model: Generic, derivation: Derivation, conclusion: Relation) -> Iterator[Component]:
    """The derivation written out for each row of the conclusion as `model` reads it."""
    blocks = {"x": model.x, "y": model.y}
    for row, value in enumerate(conclusion.values):
        meanings = model.meanings(conclusion.block, row)
        cofactors: dict[tuple[str, int], Any] = {}
        for cofactor, premise in derivation.terms:
            known, scale = premise.relation, model.evaluate(cofactor, meanings)
            weights = (
                dict(enumerate(blocks[known.block])) if premise.dotted else {row if known.block else 0: 1}
            )
            for place, weight in weights.items():
                cofactors[known.name, place] = cofactors.get((known.name, place), 0) + scale * weight
        yield Component(value, model.evaluate(derivation.multiplier, meanings), cofactors)
