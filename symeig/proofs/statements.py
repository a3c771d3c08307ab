"""The names that `prove` takes, and the claims under each, in the paper's order."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from symeig.proofs import claims, identities, instances
from symeig.proofs.claims import Claim

Builder = Callable[[Any], Claim]


class Identity(NamedTuple):
    """A claim whose conclusions expand to zero, at one shape."""

    build: Builder


class Implication(NamedTuple):
    """A claim whose conclusions follow by cofactors, at one shape or at all."""

    build: Builder
    all_shapes: bool = False


class Implementation(NamedTuple):
    """The claim that the package's own lift is the one in the statements."""


Part = Identity | Implication | Implementation | instances.Trial

_PARTS: list[Callable[..., Claim]] = [claims.part_1, claims.part_2, claims.part_3]
_DIRECTIONS: list[Builder] = [partial(claims.same_eigenpairs, symmetrized=start) for start in (False, True)]
STATEMENTS: dict[str, list[Part]] = {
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
    "implementation": [Implementation()],
    "linearity": [Identity(identities.linearity)],
    "lemma-3.1": [Implication(claims.scaling), instances.RADII],
    "theorem-3.1": [instances.BOUNDS],
}
GROUPS = {"theorem-2.3": ("part-1", "part-2", "part-3", "corollary")}
