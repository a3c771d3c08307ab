r"""A factor beside a matrix: MATLAB's ``1.0e+03 *``, a script's ``[...] / 10``, a paper's ``\times 10^3``."""

from __future__ import annotations

import re
from collections.abc import Sequence
from fractions import Fraction

from symeig.arithmetic.scalars import exact
from symeig.elasticity.matrices import Matrix, brief, mapped
from symeig.errors import InputError, quoted
from symeig.formats.units import UNIT

_POWER = r"10(?:\.0?)? ?(?:\^|\*\*) ?[{(]?[-+]?\d{1,3}[})]?"
_FACTOR = rf"(?<![\w.^])({_POWER}|-?\d{{1,20}}(?:\.\d{{0,20}})?(?:[eE][-+]?\d{{1,3}})?)"
_TIMES = r" ?(?:\.?\*|\\times|\\cdot|[\u00d7\u00b7]| x\b) ?"
_OPENING = r"(?=[\[(]?\\begin|[\w.]{0,20}\(?\[)"

ALONE = re.compile(rf"^\s*{_FACTOR}{_TIMES}\s*$")
BEFORE = re.compile(rf"{_FACTOR}{_TIMES}{_OPENING}|({_POWER}) ?{_OPENING}")
_AFTER = re.compile(rf"(?:\\end\{{\w+\}}|\])[\])]?(?:{_TIMES}|( ?/ ?)){_FACTOR}")
_MINUS = re.compile(rf"= ?- ?{_OPENING}")
# Arithmetic on the matrix that is left when the factors that were understood are taken out.
_OPERATION = re.compile(
    r"(?:[\w)] ?(?:[*/+@]|\\times|\\cdot)|\\d?frac\{.*\}|=.*[\w)] ?-|\b(?:p?inv|inverse|Inverse|sqrt|"
    r"exp)[(\[]) ?"
    rf"{_OPENING}|= ?[-\d.]+ ?(?=\\begin)|(?:\\end\{{\w+\}}|\])[\])]?\.?'? ?(?:\.?[*/^]|[-+@] ?[\w.(]|"
    r"\\times|\\cdot)"
)
_UNIT_AFTER = re.compile(rf"\* ?(?:\w+\.)?(?:{UNIT})\b")


def check_no_arithmetic(line: int, text: str) -> None:
    """A sum, an inverse or a named factor beside a matrix is not followed, and so is refused."""
    rest = _UNIT_AFTER.sub("", without_factor(re.split("[#%]", text)[0]))
    if found := _OPERATION.search(rest):
        raise InputError(
            f"line {line}: the arithmetic {quoted(found[0].strip())} beside the matrix is not understood: "
            "only "
            "one number may multiply or divide it. Take it out, or say --factor"
        )


def factor_in(before: Sequence[str], after: str = "") -> Fraction:
    """The product of those in the lines that lead up to a matrix, and in the text that closes it."""
    factor = Fraction(1)
    for line in before:
        if found := ALONE.search(line) or BEFORE.search(line):
            factor *= _value(found[found.lastindex or 1])
        elif _MINUS.search(line):
            factor = -factor
    if found := _AFTER.search(after):
        factor *= _value(f"1/({found[2]})" if found[1] else found[2])
    return factor


def without_factor(line: str) -> str:
    """The line without what `factor_in` takes from it."""
    return "" if ALONE.match(line) else _AFTER.sub("] ", BEFORE.sub("", line))


def _value(text: str) -> Fraction:
    return exact(text.translate(str.maketrans("{}", "()")), "the factor of the matrix")


def scaled(matrix: Matrix, factor: Fraction) -> tuple[Matrix, list[str]]:
    if factor == 1:
        return matrix, []
    return mapped(lambda value: value * factor, matrix), [f"multiplied by its factor {brief(factor)}"]
