r"""A factor beside a matrix: MATLAB's ``1.0e+03 *``, a script's ``[...] / 10``, a paper's ``\times 10^3``."""

from __future__ import annotations

import re
from fractions import Fraction

from symeig.arithmetic.scalars import exact
from symeig.elasticity.matrices import Matrix, brief, mapped
from symeig.errors import InputError, quoted
from symeig.formats.units import UNIT

_POWER = r"10(?:\.0?)? ?(?:\^|\*\*) ?[{(]?[-+]?\d{1,3}[})]?"
_FACTOR = rf"(?<![\w.^])({_POWER}|-?\d{{1,20}}(?:\.\d{{0,20}})?(?:[eE][-+]?\d{{1,3}})?)"
_TIMES = r"\s*(?:\.?\*|\\times|\\cdot|[\u00d7\u00b7]| x\b)\s*"
_OPENING = r"(?=[\[(]?\s*\\begin|(?:[\w.]{1,20}\()*\[)"
_CLOSING = r"(?:\\end\{\w+\}|\])[\])]*(?:\.?'|\.T\b)?"

ALONE = re.compile(rf"^\s*{_FACTOR}{_TIMES}$")
BEFORE = re.compile(rf"{_FACTOR}{_TIMES}{_OPENING}|({_POWER}) ?{_OPENING}")
_AFTER = re.compile(rf"{_CLOSING}(?:{_TIMES}|(\s*\.?/\s*)){_FACTOR}")
_LEADS_ON = re.compile(r"(?:[\[(=*]|\.\.\.|\\begin\{\w+\}(?:\{[lcr|]*\})?)\s*$")
_ENDS = re.compile(r"(?<=[\d.])[\s,;]*\](?![\s,;.]*\[)|\\end\{")
_MINUS = re.compile(rf"=\s*-\s*{_OPENING}")
# Arithmetic that is left when the factors that were understood are taken out.
_OPERATION_BEFORE = re.compile(
    rf"(?:[\w)]\s*(?:[-*/+@]|\\times|\\cdot)|\b(?:p?inv|[Ii]nverse|sqrt|exp)[(\[])\s*{_OPENING}|"
    rf"[\w}}]\s*\\begin"
)
_OPERATION_AFTER = re.compile(rf"{_CLOSING}\s*(?:\.?[*/^]|[-+@] ?[\w.(]|\\times|\\cdot)")
_UNIT_AFTER = re.compile(rf"\* ?(?:\w+\.)?(?:{UNIT})\b")


def ends(above: str, first: str, last: str, below: str) -> tuple[str, str]:
    """What leads up to a matrix and what closes it, from its outer lines and those beside them."""
    above, first, last, below = (re.split("[#%]", line)[0].strip() for line in (above, first, last, below))
    if ALONE.match(above):
        head = f"{above} ["
    else:
        lead = above.removesuffix("...") if _LEADS_ON.search(above) else ""
        head = f"{lead} [ {first}" if lead.rstrip().endswith("*") else f"{lead} {first}"
        start = re.search(r"\[[\s\[.]*[-+.\d]|\\begin\{\w*(?:matrix|array)", head)
        head = head[: start.end()] if start else ""
        head = "=" + head.rpartition("=")[2] if "=" in head else head if BEFORE.search(head) else ""
    goes_on = last.endswith("...") or re.match(r"[\])}]|\\end|\\times", below)
    tail = f"{last.removesuffix('...')} {below if goes_on else ''}"
    end = _ENDS.search(tail)
    return head, re.split(r"(?<=[^\d\s]);|(?<=\d);\s*[A-Za-z]", tail[end.start() :].lstrip(" ,;"))[
        0
    ] if end else ""


def factor_in(head: str, tail: str = "") -> Fraction:
    """The product of the factors at the `ends` of a matrix."""
    factor = Fraction(-1 if _MINUS.search(head) else 1)
    if found := ALONE.search(head) or BEFORE.search(head):
        factor *= _value(found[found.lastindex or 1])
    if found := _AFTER.search(tail):
        factor *= _value(f"1/({found[2]})" if found[1] else found[2])
    return factor


def check_no_arithmetic(head: str, tail: str, place: str, remedy: str = "") -> None:
    """A sum, an inverse or a named factor beside a matrix is not followed, and so is refused."""
    found = _OPERATION_BEFORE.search(BEFORE.sub("", head))
    if found := found or _OPERATION_AFTER.search(_UNIT_AFTER.sub("", _AFTER.sub("]", tail))):
        raise InputError(
            f"{place}: the arithmetic in {quoted(found.string.strip())} is not understood: only one number "
            f"may multiply or divide a matrix. Take it out{remedy}"
        )


def without_factor(line: str) -> str:
    """The line without what `factor_in` takes from it."""
    line = re.sub(rf"{_FACTOR}{_TIMES}(?:\.\.\.)?\s*$|^[*/] ?{_FACTOR};$", "", line)
    return _AFTER.sub("] ", BEFORE.sub("", line))


def _value(text: str) -> Fraction:
    return exact(text.translate(str.maketrans("{}", "()")), "the factor of the matrix")


def scaled(matrix: Matrix, factor: Fraction) -> tuple[Matrix, list[str]]:
    """The matrix times a factor, and a note."""
    if factor == 1:
        return matrix, []
    return mapped(lambda value: value * factor, matrix), [f"multiplied by its factor {brief(factor)}"]
