"""The code that runs is what the statements are about: each part of `Lift`, held against their formulas."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import permutations, zip_longest
from math import prod
from random import Random
from typing import Any

import sympy

from symeig.arithmetic.scalars import to_sympy
from symeig.arithmetic.symbolic import is_zero
from symeig.proofs import claims
from symeig.proofs.models import Vector, at_point, generic_tensor, scaled
from symeig.proofs.observed import PROBE, SHAPES, VALUE, Observed
from symeig.proofs.proof import PROVED, REFUTED, Condition, Counterexample, Proof, Step
from symeig.proofs.variant import ALPHA, BETA, Variant
from symeig.tensors.entries import Index

MAX_SIZE = 16  # m n, for the shape that was asked for to be among those tried

_PARTS = {
    "matrix": "normalization_matrix w = (p w_x, q w_y)",
    "general": "general = (B_A, B)",
    "symmetrized": "symmetrized_entries = Bbar_A",
    "symmetric": "symmetric = (Bbar_A, B)",
    "system": "system() = (B_A w^3 - mu B w, w . B w - 1)",
    "mode": "system() = (T^(1) w^3 - mu B w, w . B w - 1)",
    "forward": "forward(lambda, x, y) = (lambda/c, x/s, y/t)",
    "recover": "recover(mu, w) = (c mu, s w_x, t w_y)",
    "recover-zero": "recover(0, w) = (0, w_x/|w_x|, w_y/|w_y|)",
    "discard": "discarded = (mu = 0, |w_x| |w_y| = 0)",
}
_NOTES = (
    "All four modes of `B_A` have the same product, so [mode] puts in its place a tensor `T` whose modes "
    "differ.",
    "[discard] says that `recover` returns None just where both equations hold. It is run with `mu` zero and "
    "not, and each block zero, on each axis and off them.",
)


def check(variant: Variant, shape: tuple[int, int]) -> Proof:
    """Whether the package agrees with the variant's formulas, for every tensor of a few shapes."""
    shapes = dict.fromkeys([*SHAPES, *[shape] * (prod(shape) <= MAX_SIZE)])
    goals = {name: Condition(name, text) for name, text in _PARTS.items()}
    counts, failures = dict.fromkeys(goals, 0), {}
    for seen in (Observed(generic_tensor(size, "a")) for size in shapes):
        for name, got, expected in _comparisons(variant, seen):
            # A missing component is a difference too.
            gaps = [1 if u is None or v is None else u - v for u, v in zip_longest(got, expected)]
            counts[name] += len(gaps)
            if name not in failures and (wrong := [gap for gap in gaps if gap != 0 and not is_zero(gap)]):
                failures[name] = _counterexample(seen, name, to_sympy(wrong[0]))
    proof = Proof(
        "implementation",
        "The package's lift",
        "Each part of what `lift` returns agrees with the formulas that the statements are proved for.",
        PROVED,
        ", ".join("{}x{}".format(*size) for size in shapes),
        dict(variant.formulas),
        conclusions=tuple(goals.values()),
        steps=tuple(Step(goal, 1, {}, counts[name]) for name, goal in goals.items() if name not in failures),
        notes=_NOTES,
    )
    return (
        replace(proof, verdict=REFUTED, counterexample=next(iter(failures.values()))) if failures else proof
    )


def _comparisons(variant: Variant, seen: Observed) -> Iterator[tuple[str, Vector, Vector]]:
    """Each part's name, what the package gives, and what the statements say."""
    lifted = seen.lifted
    model = at_point(variant, lifted.tensor, seen.w, {})
    x, y, m = model.x, model.y, len(model.x)
    weighted = scaled(model.p, x) + scaled(model.q, y)
    yield "matrix", seen.weighted, weighted

    yield "general", *_aligned(lifted.general.entries, model.entries(False))
    diagonal: dict[Index, Any] = {
        (t, t): model.p if t <= m else model.q for t in range(1, lifted.dimension + 1)
    }
    yield "general", *_aligned(lifted.general.B.entries if lifted.general.B else {}, diagonal)

    symmetrized = model.entries(True)
    yield "symmetrized", *_aligned(lifted.symmetrized_entries, symmetrized)
    if lifted.dimension <= max(map(sum, SHAPES)):  # a symmetric tensor's own limit is not far above
        full = {t: value for index, value in lifted.symmetric.entries.items() for t in permutations(index)}
        yield "symmetric", *_aligned(full, symmetrized)
        yield "symmetric", list(sympy.Matrix(lifted.symmetric.B) * sympy.Matrix(seen.w)), weighted

    equations = [value for relation in claims.part_1(model).conclusions for value in relation.values]
    yield "system", seen.system, equations
    rows = [-model.mu * part for part in weighted]
    for (first, *others), value in PROBE.items():
        rows[first - 1] += value * prod(seen.w[t - 1] for t in others)
    yield "mode", seen.probed, [*rows, equations[-1]]

    yield "forward", seen.forward, [VALUE / model.c, *scaled(1 / model.s, x), *scaled(1 / model.t, y)]
    yield "recover", seen.recovered, [model.c * model.mu, *scaled(model.s, x), *scaled(model.t, y)]
    units = [part / sympy.sqrt(model.dot(block, block)) for block in (x, y) for part in block]
    yield "recover-zero", seen.recovered_at_zero, [0, *units]
    rule = [int(_is_discarded(mu, w, m)) for mu, w in seen.discards]
    yield "discard", list(map(int, seen.discards.values())), rule


def _aligned(*tensors: Mapping[Index, Any]) -> tuple[Vector, Vector]:
    indices = sorted({index for entries in tensors for index in entries})
    first, second = ([to_sympy(entries.get(index, 0)) for index in indices] for entries in tensors)
    return first, second


def _counterexample(seen: Observed, name: str, gap: Any) -> Counterexample:
    """Numbers at which a gap that is not identically zero is not zero."""
    tensor, random = seen.lifted.tensor, Random(0)
    symbols = [*tensor.entries.values(), ALPHA, BETA, VALUE, seen.mu, *seen.w]
    for most in range(9, 99):
        point = {symbol: sympy.Integer(random.randint(1, most)) for symbol in symbols}
        if (value := gap.xreplace(point)).is_finite and not is_zero(value):
            break
    values: dict[str, Any] = {str(symbol): point[symbol] for symbol in (ALPHA, BETA, VALUE, seen.mu)}
    values["w"] = tuple(point[part] for part in seen.w)
    if name == "discard":
        m = tensor.shape[0]
        wrong = (key for key, gone in seen.discards.items() if gone != _is_discarded(*key, m))
        values["mu"], values["w"] = next(wrong)
    return Counterexample(tensor.subs({s: point[s] for s in tensor.free_symbols}), values, name, value)


def _is_discarded(mu: int, w: tuple[int, ...], m: int) -> bool:
    return mu == 0 and not (any(w[:m]) and any(w[m:]))
