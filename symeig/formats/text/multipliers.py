r"""A factor beside a matrix: MATLAB's ``1.0e+03 *``, a script's ``[...] / 10``, a paper's ``\times 10^3``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from symeig.arithmetic.scalars import exact
from symeig.elasticity.matrices import Matrix, brief, mapped

_POWER = r"10 ?(?:\^|\*\*) ?[{(]?[-+]?\d{1,3}[})]?"
_FACTOR = rf"(?<![\w.^])({_POWER}|-?\d{{1,20}}(?:\.\d{{0,20}})?(?:[eE][-+]?\d{{1,3}})?)"
_TIMES = r" ?(?:\.?\*|\\times|\\cdot|[\u00d7\u00b7]| x\b) ?"
_OPENING = r"(?=[\[(]?\\begin|[\w.]{0,20}\(?\[)"

ALONE = re.compile(rf"^\s*{_FACTOR}{_TIMES}\s*$")
BEFORE = re.compile(rf"{_FACTOR}{_TIMES}{_OPENING}|({_POWER}) ?{_OPENING}")
_AFTER = re.compile(rf"(?:\\end\{{\w+\}}|\])[\])]?(?:{_TIMES}|( ?/ ?)){_FACTOR}")


def factor_in(before: Sequence[str], after: str = "") -> Fraction:
    """The product of those in the lines that lead up to a matrix, and in the text that closes it."""
    factor = Fraction(1)
    for line in before:
        if found := ALONE.search(line) or BEFORE.search(line):
            factor *= _value(found[found.lastindex or 1])
    if found := _AFTER.search(after):
        factor *= _value(f"1/({found[2]})" if found[1] else found[2])
    return factor


def _value(text: str) -> Fraction:
    return exact(text.translate(str.maketrans("{}", "()")), "the factor of the matrix")


def scaled(matrix: Matrix, factor: Fraction) -> tuple[Matrix, list[str]]:
    if factor == 1:
        return matrix, []
    return mapped(lambda value: value * factor, matrix), [f"multiplied by its factor {brief(factor)}"]
