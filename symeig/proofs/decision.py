"""For one claim: a checked derivation, else a verified counterexample, else neither."""

from __future__ import annotations

from dataclasses import replace
from functools import cached_property, partial

from symeig.proofs import cofactors, implementation, instances
from symeig.proofs.claims import Claim, Relation
from symeig.proofs.cofactors import Derivation, Premise
from symeig.proofs.counterexamples import find_counterexample
from symeig.proofs.models import DimensionFree, Generic, Model
from symeig.proofs.proof import CHECKED, PROVED, REFUTED, UNDECIDED, Condition, Proof, Step
from symeig.proofs.statements import STATEMENTS, Builder, Identity, Implementation, Implication, Part
from symeig.proofs.variant import POSITIVE, Variant

_ABBREVIATIONS = (
    "`L` and `R` are `A.yxy` and `Axyx.` at `x = w_x`, `y = w_y`; `X = w_x . w_x`, `Y = w_y . w_y`, "
    "and `F = w_x . L = w_y . R`."
)
_ASSUMED = (
    "Checked with vectors as symbols. This assumes that the inner product is bilinear, and zero on a vector "
    "with itself only at 0; and the four facts homogeneity, one-form, lifted and symmetrized, which are "
    "checked only shape by shape. The Coq file of theorem-2.3 assumes none of this."
)


class Checker:
    """Settles claims for one variant at one shape."""

    def __init__(self, variant: Variant, shape: tuple[int, int], expand: bool):
        self.variant, self.shape, self.expand = variant, shape, expand
        self.free = DimensionFree(variant)

    @cached_property
    def generic(self) -> Generic:
        return Generic(self.variant, self.shape)

    @cached_property
    def implementation(self) -> Proof:
        return implementation.check(self.variant, self.shape)

    def hypotheses(self, statement: str) -> list[str]:
        """The names of a statement's hypotheses, before any is dropped."""
        builders = [part.build for part in STATEMENTS[statement] if isinstance(part, Implication)]
        return [known.name for build in builders for known in build(self.free).hypotheses]

    def settle(self, name: str, part: Part) -> Proof:
        if isinstance(part, instances.Trial):
            return _tried(name, part)
        if isinstance(part, Implementation):
            return self.implementation
        m, n = self.shape
        if isinstance(part, Identity):
            proof = self._identity(name, part.build)
        else:
            proof = self._implication(name, part)
            # Some claims fail only where a block has a second component.
            m, n = (max(m, 2), max(n, 2)) if part.all_shapes else (m, n)
        notes = (*(f"Variant: {change}." for change in self.variant.changes), *proof.notes)
        if proof.verdict == PROVED:
            # A variant is about the user's formulas. Any other proof is about the code that runs.
            if not self.variant.changes and (fault := self.implementation.counterexample):
                note = f"The package departs from these formulas: see [{fault.fails}] in implementation."
                return replace(proof, verdict=UNDECIDED, notes=(*notes, note))
            return replace(proof, notes=notes)
        if found := find_counterexample(partial(self._claim, part.build), self.variant, (m, n)):
            return replace(proof, verdict=REFUTED, scope=_scope((m, n)), counterexample=found, notes=notes)
        return replace(proof, notes=(*notes, "Neither a proof nor a counterexample was found."))

    def _claim(self, build: Builder, model: Model) -> Claim:
        return build(model).without(self.variant.without)

    def _identity(self, name: str, build: Builder) -> Proof:
        claim = build(self.generic)
        goals = tuple(Condition(goal.name, goal.text) for goal in claim.conclusions)
        steps = tuple(
            Step(condition, 1, {}, len(goal.values))
            for condition, goal in zip(goals, claim.conclusions)
            if all(value == 0 for value in goal.values)
        )
        verdict = PROVED if len(steps) == len(goals) else UNDECIDED
        notes = (_ABBREVIATIONS,) if any("L" in goal.text for goal in goals) else ()
        scope = _scope(self.shape)
        return Proof(name, claim.title, claim.statement, verdict, scope, {}, (), goals, steps, notes=notes)

    def _implication(self, name: str, part: Implication) -> Proof:
        claim = self._claim(part.build, self.free)
        singles = "" if part.all_shapes else "".join(n for n, size in zip("xy", self.shape) if size == 1)
        found = (cofactors.derive(self.free, claim, goal, singles) for goal in claim.conclusions)
        derivations = [derivation for derivation in found if derivation]
        dotted = {premise.name: premise for d in derivations for _, premise in d.terms if premise.dotted}
        hypotheses = [self._condition(p) for p in (*map(Premise, claim.hypotheses), *dotted.values())]
        goals = [self._condition(Premise(goal)) for goal in claim.conclusions]
        if part.all_shapes:
            steps = [self._step(d, 1) for d in derivations if cofactors.holds_without_dimension(self.free, d)]
            scope, notes = "all shapes, given the facts", [_ABBREVIATIONS, _ASSUMED]
        else:
            written = self._claim(part.build, self.generic)
            steps = [step for derivation in derivations for step in self._checked(written, derivation)]
            scope, notes = _scope(self.shape), [_ABBREVIATIONS]
            if self.expand:
                hypotheses, goals, notes = self._rows(written.hypotheses), self._rows(written.conclusions), []
        if POSITIVE not in self.variant.without:
            hypotheses.insert(0, Condition(POSITIVE, "alpha, beta > 0"))

        divisors = [*self.variant.denominators, *(self.variant.formulas[n] for n in claim.divisors)]
        doubtful = [divisor for divisor in divisors if not self.variant.never_vanishes(divisor)]
        if doubtful:
            notes.append(f"The statement divides by {doubtful[0]}, which was not shown to be nonzero.")
        elif claim.divisors:
            notes.append(
                f"None of `{', '.join(claim.divisors)}` is ever zero, by the signs of the coefficients."
            )
        verdict = PROVED if len(steps) == len(goals) and not doubtful else UNDECIDED
        evidence = tuple(hypotheses), tuple(goals), tuple(steps)
        return Proof(
            name,
            claim.title,
            claim.statement,
            verdict,
            scope,
            dict(self.variant.formulas),
            *evidence,
            notes=tuple(notes),
        )

    def _checked(self, written: Claim, derivation: Derivation) -> list[Step]:
        """The steps for one conclusion at the shape: none unless every row expands to zero."""
        goal = next(goal for goal in written.conclusions if goal.name == derivation.conclusion.name)
        parts = list(cofactors.components(self.generic, derivation, goal))
        if not all(part.holds(written) for part in parts):
            return []
        return (
            self._expanded(written, derivation, parts)
            if self.expand
            else [self._step(derivation, len(parts))]
        )

    def _condition(self, premise: Premise) -> Condition:
        return Condition(
            premise.name, premise.text, premise.value(self.free).expand(), premise.relation.nonzero
        )

    def _step(self, derivation: Derivation, count: int) -> Step:
        named = {premise.name: cofactor for cofactor, premise in derivation.terms}
        goal = self._condition(Premise(derivation.conclusion))
        return Step(goal, derivation.multiplier, named, count, _reason(derivation), derivation.remainder)

    def _rows(self, relations: list[Relation]) -> list[Condition]:
        return [
            Condition(_row_name(known, row), known.text, self.generic.to_sympy(value), known.nonzero)
            for known in relations
            for row, value in enumerate(known.values)
        ]

    def _expanded(self, claim: Claim, derivation: Derivation, parts: list[cofactors.Component]) -> list[Step]:
        known, convert = {relation.name: relation for relation in claim.hypotheses}, self.generic.to_sympy
        goal = derivation.conclusion
        return [
            Step(
                Condition(_row_name(goal, row), goal.text, convert(part.conclusion)),
                convert(part.multiplier),
                {_row_name(known[name], k): convert(value) for (name, k), value in part.cofactors.items()},
                1,
                _reason(derivation),
                convert(part.remainder),
            )
            for row, part in enumerate(parts)
        ]


def _tried(name: str, trial: instances.Trial) -> Proof:
    outcomes = list(trial.outcomes())
    notes = (f"Not proved here: {sum(outcomes)} of {len(outcomes)} instances hold.", trial.method)
    scope = ", ".join(map(_scope, instances.SHAPES))
    return Proof(
        name, trial.title, trial.statement, CHECKED if all(outcomes) else REFUTED, scope, notes=notes
    )


def _reason(derivation: Derivation) -> str:
    reasons = [f"multiplier nonzero by [{'], ['.join(derivation.needs)}]"] * bool(derivation.needs)
    return "; ".join(reasons + ["true as the block has one component"] * derivation.single)


def _row_name(relation: Relation, row: int) -> str:
    return f"{relation.name} {row + 1}" if relation.block else relation.name


def _scope(shape: tuple[int, int]) -> str:
    return "{}x{}".format(*shape)
