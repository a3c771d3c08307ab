"""Finding cofactors with no dimension, and checking them by expansion.

The search is not trusted. A derivation counts only once ``multiplier * conclusion`` minus the sum of
``cofactor * hypothesis`` has expanded to zero, in the model that the proof is about. Where a variant's
formulas go by their letters, it expands instead to a remainder, which the formulas make zero.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations, product
from typing import Any

import sympy

from symeig.proofs.claims import Claim, Relation
from symeig.proofs.models import FORM, LEFT, MU, RIGHT, W_X, W_Y, DimensionFree, Generic, U, V, X, Y
from symeig.proofs.variant import ALPHA, BETA, POSITIVE, Variant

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
    """``multiplier * conclusion = sum of cofactor * premise + remainder``, with a nonzero multiplier."""

    conclusion: Relation
    multiplier: Any
    needs: tuple[str, ...]  # the hypotheses that keep the multiplier from zero
    terms: tuple[tuple[Any, Premise], ...]
    remainder: Any  # 0, or shown to expand to 0 once a variant's formulas replace their letters
    single: bool  # whether it holds only because the block has one component


def derive(model: DimensionFree, claim: Claim, conclusion: Relation, singles: str) -> Derivation | None:
    """Cofactors for a conclusion, if any are found. `singles` names the blocks with one component."""
    equations = [known for known in claim.hypotheses if not known.nonzero and known.values[0].expand() != 0]
    nonzero = [known for known in claim.hypotheses if known.nonzero]
    plain = [Premise(known) for known in equations if known.block in ("", conclusion.block)]
    dotted = [Premise(known, dotted=True) for known in equations if known.block]
    attempts: list[tuple[list[Premise], list[Any]]] = [(plain, []), (plain + dotted, [])]
    if conclusion.block and conclusion.block in singles:
        attempts.append((plain + dotted, [_PARALLEL[conclusion.block]]))
    choices = [part for size in range(len(nonzero) + 1) for part in combinations(nonzero, size)]
    for (premises, facts), chosen in product(attempts, choices):
        generators = (*(premise.value(model) for premise in premises), *facts)
        assumed = sympy.Mul(*(known.values[0] for known in chosen))
        if division := _divide(model.variant, assumed * conclusion.values[0], generators):
            scale, cofactors, remainder = division
            needs = [POSITIVE] * bool(scale.free_symbols) + [known.name for known in chosen]
            terms = tuple((c, premise) for c, premise in zip(cofactors, premises) if c != 0)
            return Derivation(conclusion, scale * assumed, tuple(needs), terms, remainder, bool(facts))
    return None


@lru_cache(maxsize=64)  # the corollary and the proofs for all shapes repeat the theorem's divisions
def _divide(variant: Variant, target: Any, generators: tuple[Any, ...]) -> tuple[Any, list[Any], Any] | None:
    """A scale that is never zero, cofactors and a vanishing remainder that make up ``scale * target``."""
    parameters = (ALPHA, BETA, *variant.named)
    # With the parameters as coefficients the search is quick and misses nothing, but it may find
    # cofactors with poles. Only then are they made unknowns.
    for domain, unknowns in (
        (sympy.QQ.frac_field(*parameters), _UNKNOWNS),
        (sympy.QQ, _UNKNOWNS + parameters),
    ):
        basis = sympy.groebner(generators, *unknowns, domain=domain, order="grevlex")
        remainder = basis.reduce(target)[1] if generators else target
        if not _vanishes(variant, sympy.together(remainder).as_numer_denom()[0], generators):
            return None
        ring, member = domain.old_poly_ring(*unknowns), sympy.expand(target - remainder)
        ideal = ring.free_module(1).submodule(*([generator] for generator in generators))
        found = (
            map(ring.to_sympy, ideal.in_terms_of_generators([member])) if sympy.cancel(member) != 0 else ()
        )
        parts = [sympy.cancel(part) for part in (*found, remainder)]
        scale = sympy.lcm([sympy.denom(part) for part in parts])
        if variant.never_vanishes(scale):
            *cofactors, remainder = (sympy.cancel(scale * part) for part in parts)
            return scale, cofactors, remainder
    return None


def _vanishes(variant: Variant, remainder: Any, hypotheses: tuple[Any, ...]) -> bool:
    """Whether it is zero once the letters are replaced by their formulas."""
    known = {}
    for hypothesis in hypotheses if POSITIVE not in variant.without else ():
        if hypothesis.free_symbols in ({ALPHA}, {BETA}):
            (symbol,) = hypothesis.free_symbols
            (known[symbol],) = (root for root in sympy.real_roots(hypothesis) if root > 0)
    return all(variant.vanishes(part, known) for part in sympy.Poly(remainder, *_UNKNOWNS).coeffs())


def holds_without_dimension(model: DimensionFree, derivation: Derivation) -> bool:
    """Whether the identity expands to zero with vectors as symbols."""
    combination = sum(cofactor * premise.value(model) for cofactor, premise in derivation.terms)
    left = derivation.multiplier * derivation.conclusion.values[0]
    return bool(sympy.expand(left - combination - derivation.remainder) == 0)


@dataclass(frozen=True)
class Component:
    """One row of a derivation at a shape, in FLINT's polynomials. A key is a hypothesis and its row."""

    conclusion: Any
    multiplier: Any
    cofactors: dict[tuple[str, int], Any]
    remainder: Any

    def holds(self, claim: Claim) -> bool:
        """Whether the identity expands to zero."""
        rows = {known.name: known.values for known in claim.hypotheses if not known.nonzero}
        combination = sum(cofactor * rows[name][row] for (name, row), cofactor in self.cofactors.items())
        return bool(self.multiplier * self.conclusion == combination + self.remainder)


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
        multiplier, remainder = (
            model.evaluate(p, meanings) for p in (derivation.multiplier, derivation.remainder)
        )
        yield Component(value, multiplier, cofactors, remainder)
