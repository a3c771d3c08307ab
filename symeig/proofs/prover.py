"""`prove`: chooses the statements and reads the variant."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import Any

from symeig.counting import solution_count
from symeig.errors import InputError, LimitError, quoted
from symeig.limits import MAX_SOLUTIONS, check_shape
from symeig.proofs.decision import Checker
from symeig.proofs.instances import Trial
from symeig.proofs.proof import Proofs
from symeig.proofs.statements import GROUPS, STATEMENTS, Implementation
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

    Parameters
    ----------
    *statements : str
        Names such as ``"theorem-2.3"`` or ``"part-2"``. With none, all are checked or, for a variant,
        those that it bears on.
    shape : (int, int), default (2, 3)
        Of the symbolic tensor.
    expand : bool, default False
        Write each row of each identity out in the entries.
    factor : str or sympy.Expr, optional
        A formula in alpha and beta, in place of 8 alpha^2 beta^2.
    scales, weights : tuple of formulas, optional
        In place of the scales (2 beta, 2 alpha) of x and y, and the weights (2 beta^2, 2 alpha^2) in B.
    terms : list of str, optional
        The orders of indices that (2.3) sums, such as ``"1324"``.
    divisor : rational, optional
        What that sum is divided by.
    without : str or list of str, optional
        Hypotheses to drop, by name, or terms as ``"term-1"`` to ``"term-6"``.

    Returns
    -------
    Proofs
        One `Proof` for each claim, with its verdict and its steps or its counterexample.

    Raises
    ------
    InputError
        If a name is unknown, or a formula cannot be read.
    LimitError
        If the shape or a formula is too large.

    Examples
    --------
    >>> prove("part-2").verdict, prove("part-2", factor="4*alpha^2*beta^2").verdict
    ('proved', 'refuted')
    """
    offered = [*GROUPS, *STATEMENTS]
    for name in statements:
        if not isinstance(name, str) or name not in offered:
            raise InputError(f"there is no statement {quoted(name)}: choose from {', '.join(offered)}")
    variant = read_variant(factor, scales, weights, terms, divisor, without)
    m, n = check_shape(shape)
    if solution_count(m, n) > MAX_SOLUTIONS:
        raise LimitError(
            f"the shape {m}x{n} is past the limit for checking entry by entry, which is that of solve; "
            "symeig prove theorem-2.3 --format coq covers every shape"
        )
    checker = Checker(variant, (m, n), expand)
    names = {name for given in statements for name in GROUPS.get(given, [given])}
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
    if variant.changes:  # the instances and the package are the paper's, and say nothing of a variant
        parts = [(name, part) for name, part in parts if not isinstance(part, Trial | Implementation)]
    if not parts:
        raise InputError(f"{chosen[0]} is checked only as the paper has it, so it has no variants")
    return Proofs(tuple(checker.settle(name, part) for name, part in parts))
