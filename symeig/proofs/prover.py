"""`prove`: chooses the statements and reads the variant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from symeig.errors import InputError, quoted
from symeig.limits import check_shape
from symeig.proofs.decision import Checker
from symeig.proofs.instances import Trial
from symeig.proofs.proof import Proofs
from symeig.proofs.statements import STATEMENTS
from symeig.proofs.variant import POSITIVE, read_variant

_ON_THE_MAPS = ("part-1", "part-2", "part-3", "corollary")
_ON_THE_TERMS = ("equation-2.3", "equation-2.4", "proposition-2.2", "corollary")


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
    for name in statements:
        if not isinstance(name, str) or name not in STATEMENTS:
            raise InputError(f"there is no statement {quoted(name)}: choose from {', '.join(STATEMENTS)}")
    variant = read_variant(factor, scales, weights, terms, divisor, without)
    checker = Checker(variant, check_shape(shape), expand)
    names = set(statements)
    if not names:
        if any(given is not None for given in (factor, scales, weights)) or POSITIVE in variant.without:
            names.update(_ON_THE_MAPS)
        if terms is not None or divisor is not None or variant.share != 1:
            names.update(_ON_THE_TERMS)
        names.update(name for name in STATEMENTS if variant.without.intersection(checker.hypotheses(name)))
    chosen = [name for name in STATEMENTS if name in names or not names]

    known = dict.fromkeys(
        [POSITIVE, *(name for statement in chosen for name in checker.hypotheses(statement))]
    )
    if unknown := sorted(variant.without - known.keys()):
        raise InputError(
            f"there is no hypothesis {quoted(unknown[0])} to drop: choose from {', '.join(known)}, "
            "or a term of (2.3) by its place, such as term-3"
        )
    parts = [(name, part) for name in chosen for part in STATEMENTS[name]]
    if variant.changes:  # the instances are of the paper's statements, and say nothing of a variant
        parts = [(name, part) for name, part in parts if not isinstance(part, Trial)]
    if not parts:
        raise InputError(f"{chosen[0]} is only checked on instances, so it has no variants")
    return Proofs(tuple(checker.settle(name, part) for name, part in parts))
