"""`prove`: for each statement a checked derivation, else a verified counterexample, else neither."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import cached_property, partial
from typing import Any, NamedTuple

from symeig.errors import InputError, quoted
from symeig.limits import check_shape
from symeig.theory import claims, cofactors, identities, instances
from symeig.theory.claims import Claim, Relation
from symeig.theory.cofactors import Derivation, Premise
from symeig.theory.counterexamples import find_counterexample
from symeig.theory.models import DimensionFree, Generic, Model
from symeig.theory.proof import CHECKED, PROVED, REFUTED, UNDECIDED, Condition, Proof, Proofs, Step
from symeig.theory.variant import POSITIVE, Variant, read_variant

Builder = Callable[[Any], Claim]


class Identity(NamedTuple):
    """A claim whose conclusions expand to zero, at one shape."""

    build: Builder


class Implication(NamedTuple):
    """A claim whose conclusions follow by cofactors, at one shape or at all."""

    build: Builder
    all_shapes: bool = False


_PARTS = (claims.part_1, claims.part_2, claims.part_3)
_DIRECTIONS = [partial(claims.same_eigenpairs, symmetrized=start) for start in (False, True)]
STATEMENTS: dict[str, list[Identity | Implication | instances.Trial]] = {
    "equation-2.2": [Identity(identities.lifted_product)],
    "equation-2.3": [Identity(identities.symmetry)],
    "equation-2.4": [Identity(identities.same_products)],
    "z-reduction": [Implication(claims.z_reduction)],
    "proposition-2.1": [
        Identity(identities.gradient),
        Implication(claims.value_identity),
        instances.EXISTENCE,
    ],
    "proposition-2.2": [Implication(direction) for direction in _DIRECTIONS],
    "part-1": [Implication(claims.part_1)],
    "part-2": [Implication(claims.part_2)],
    "part-3": [Implication(part) for part in (claims.part_3, claims.discarded, claims.trivial_solutions)],
    "corollary": [Implication(partial(part, symmetrized=True)) for part in _PARTS],
    "all-shapes": [
        Identity(identities.assumed_facts),
        *(Implication(build, all_shapes=True) for build in (*_PARTS, claims.discarded, *_DIRECTIONS)),
    ],
    "linearity": [Identity(identities.linearity)],
    "lemma-3.1": [Implication(claims.scaling), instances.RADII],
    "theorem-3.1": [instances.BOUNDS],
}
_ON_THE_MAPS = ("part-1", "part-2", "part-3", "corollary")
_ON_THE_TERMS = ("equation-2.3", "equation-2.4", "proposition-2.2", "corollary")

_ABBREVIATIONS = (
    "`L` and `R` are `A.yxy` and `Axyx.` at `x = w_x`, `y = w_y`; `X = w_x . w_x`, `Y = w_y . w_y`, "
    "and `F = w_x . L = w_y . R`."
)
_ASSUMED = (
    "Checked with vectors as symbols. This assumes that the inner product is bilinear, and zero on a vector "
    "with itself only at 0; and the four facts homogeneity, one-form, lifted and symmetrized, which are "
    "checked only shape by shape."
)


def prove(
    *statements: str,
    shape: Sequence[int] = (2, 3),
    expand: bool = False,
    factor: Any = None,
    scales: Any = None,
    weights: Any = None,
    terms: Any = None,
    divisor: Any = None,
    without: str | Iterable[str] = (),
) -> Proofs:
    """Check the paper's statements, or variants of them, with alpha, beta and every entry symbolic.

    `statements` are names such as ``"part-2"``. With none, all are checked or, for a variant, those
    that it bears on. `expand` writes each row of each identity out in the entries.

    A variant replaces the `factor` 8 alpha^2 beta^2, the `scales` (2 beta, 2 alpha) of x and y, the
    `weights` (2 beta^2, 2 alpha^2) in B, or the `terms` and the `divisor` of (2.3). `without` drops
    hypotheses by name, or terms as ``"term-1"`` to ``"term-6"``.

    >>> prove("part-2").verdict, prove("part-2", factor="4*alpha^2*beta^2").verdict
    ('proved', 'refuted')
    """
    variant = read_variant(factor, scales, weights, terms, divisor, without)
    prover = _Prover(variant, check_shape(shape), expand)
    for name in statements:
        if not isinstance(name, str) or name not in STATEMENTS:
            raise InputError(f"there is no statement {quoted(name)}: choose from {', '.join(STATEMENTS)}")
    names = set(statements)
    if not names:
        names.update(_ON_THE_MAPS if (factor, scales, weights) != (None,) * 3 else ())
        names.update(_ON_THE_TERMS if terms is not None or divisor is not None or variant.share != 1 else ())
        names.update(_ON_THE_MAPS if POSITIVE in variant.without else ())
        names.update(name for name in STATEMENTS if variant.without & set(prover.hypothesis_names(name)))
    chosen = [name for name in STATEMENTS if name in names or not names]
    known = dict.fromkeys([POSITIVE, *(h for name in chosen for h in prover.hypothesis_names(name))])
    for name in sorted(variant.without - known.keys()):
        raise InputError(
            f"there is no hypothesis {quoted(name)} to drop: choose from {', '.join(known)}, "
            "or a term of (2.3) by its place, such as term-3"
        )
    # The instances are those of the paper's statements, so they say nothing of a variant.
    parts = [(name, part) for name in chosen for part in STATEMENTS[name]]
    parts = [
        (name, part) for name, part in parts if not (prover.changes and isinstance(part, instances.Trial))
    ]
    if not parts:
        raise InputError("theorem-3.1 is only checked on instances, so it has no variants")
    return Proofs(tuple(prover.settle(name, part) for name, part in parts))


class _Prover:
    def __init__(self, variant: Variant, shape: tuple[int, int], expand: bool):
        self.variant, self.shape, self.expand = variant, shape, expand
        self.free, self.changes = DimensionFree(variant), variant.changes()

    @cached_property
    def generic(self) -> Generic:
        return Generic(self.variant, self.shape)

    def hypothesis_names(self, statement: str) -> list[str]:
        builders = [part.build for part in STATEMENTS[statement] if isinstance(part, Implication)]
        return [known.name for build in builders for known in build(self.free).hypotheses]

    def settle(self, name: str, part: Identity | Implication | instances.Trial) -> Proof:
        if isinstance(part, instances.Trial):
            return _tried(name, part)
        all_shapes = isinstance(part, Implication) and part.all_shapes
        proof = (
            self._identity(name, part.build) if isinstance(part, Identity) else self._implication(name, part)
        )
        notes = (*(f"Variant: {change}." for change in self.changes), *proof.notes)
        if proof.verdict == PROVED:
            return replace(proof, notes=notes)
        shape = (max(self.shape[0], 2), max(self.shape[1], 2)) if all_shapes else self.shape
        if found := find_counterexample(partial(self._claim, part.build), self.variant, shape):
            return replace(proof, verdict=REFUTED, scope=_scope(shape), counterexample=found, notes=notes)
        return replace(proof, notes=(*notes, "Neither a proof nor a counterexample was found."))

    def _claim(self, build: Builder, model: Model) -> Claim:
        claim = build(model).without(self.variant.without)
        constants = [
            Relation(f"{symbol}-defined", f"{symbol} = {value}".replace("**", "^"), [model.number(equation)])
            for symbol, (value, equation) in self.variant.constants.items()
        ]
        return replace(claim, hypotheses=claim.hypotheses + constants)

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
        found = [cofactors.derive(self.free, claim, goal, singles) for goal in claim.conclusions]
        derivations = [derivation for derivation in found if derivation]
        dotted = {premise.name: premise for d in derivations for _, premise in d.terms if premise.dotted}
        hypotheses = [self._condition(p) for p in (*map(Premise, claim.hypotheses), *dotted.values())]
        goals = [self._condition(Premise(goal)) for goal in claim.conclusions]
        if part.all_shapes:
            held = [d for d in derivations if cofactors.holds_without_dimension(self.free, d)]
            steps, notes = [self._step(d, 1) for d in held], [_ABBREVIATIONS, _ASSUMED]
        else:
            written = self._claim(part.build, self.generic)
            rows = {goal.name: goal for goal in written.conclusions}
            parts = [
                (d, list(cofactors.components(self.generic, d, rows[d.conclusion.name]))) for d in derivations
            ]
            parts = [(d, components) for d, components in parts if all(c.holds(written) for c in components)]
            held = [d for d, _ in parts]
            steps, notes = [self._step(d, len(components)) for d, components in parts], [_ABBREVIATIONS]
            if self.expand:
                hypotheses, goals = self._rows(written.hypotheses), self._rows(written.conclusions)
                steps, notes = [step for item in parts for step in self._expanded(written, *item)], []

        divisors = [self.variant.denominator, *(self.variant.formulas[n] for n in claim.divisors)]
        doubtful = [divisor for divisor in divisors if not self.variant.never_vanishes(divisor)]
        if doubtful:
            notes.append(f"The statement divides by {doubtful[0]}, which was not shown to be nonzero.")
        elif claim.divisors:
            notes.append(
                f"None of `{', '.join(claim.divisors)}` is ever zero, by the signs of their coefficients."
            )
        if POSITIVE not in self.variant.without:
            hypotheses.insert(0, Condition(POSITIVE, "alpha, beta > 0"))
        return Proof(
            name,
            claim.title,
            claim.statement,
            PROVED if len(held) == len(claim.conclusions) and not doubtful else UNDECIDED,
            "all shapes, given the facts" if part.all_shapes else _scope(self.shape),
            self.variant.formulas,
            tuple(hypotheses),
            tuple(goals),
            tuple(steps),
            notes=tuple(notes),
        )

    def _condition(self, premise: Premise) -> Condition:
        return Condition(
            premise.name, premise.text, premise.value(self.free).expand(), premise.relation.nonzero
        )

    def _step(self, derivation: Derivation, count: int) -> Step:
        named = {premise.name: cofactor for cofactor, premise in derivation.terms}
        goal = self._condition(Premise(derivation.conclusion))
        return Step(goal, derivation.multiplier, named, count, _reason(derivation))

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
