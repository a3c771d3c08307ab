"""A factor that a title gives the numbers under it, as in ``Sij (x 10^-3)`` or ``scale: 100``."""

from __future__ import annotations

import re
from fractions import Fraction
from typing import NamedTuple

from symeig.formats import units
from symeig.formats.units import POWER

_SCALE = rf"(?:{POWER}|10{{2,}}|0\.0*1)(?!\d|\.\d)"
_SYMBOL = r"[CS] ?\{?(?:ij(?:kl)?|\d\d)?\}?(?![\w/])"
_TIMES = r"(?:\*|\u00d7|\\times|(?<![A-Za-z])[xX]|\btimes)"
_THE_BLOCK = (
    rf"(?:(?i:stiffness(?:es)?|compliances?|constants|moduli|matrix|tensor|values|units?)|\b{_SYMBOL})"
)

_KEYED = re.compile(
    r"(?i)^\W*(?:scale|scaling|(?:common )?(?:scale ?|scaling ?|pre)?factor|multiplier)"
    r"\s*(?:[:=]|is\b)\s*([-+.\d].*?)[\s;,]*$"
)
# After a word that is not about the numbers, "x100" may be a name. "X100" is one, as that of a steel.
_AFTER_A_WORD = re.compile(r"\b([A-Za-z]+) ([xX])10{2,}\b")
_STATED = re.compile(
    rf"(?:(?<![\d*])(?<!\d )|(?<=[CS]\d\d)|(?<=[CS]\d\d )){_TIMES} ?({_SCALE})"
    rf"|(?:\(|units of |\bin )({POWER})(?=\s*(?:[),:]|$))"
    rf"|(?i:multiply|be multiplied)[a-z ]* by ({_SCALE})"
)
# These may say what was done to the numbers, or what is to be done.
_DOUBTFUL = re.compile(
    rf"(?i:(?:multiplied|divided|scaled) by (?:a factor of )?(?:{POWER}|[\d.]+))"
    rf"|(?:{_SCALE} ?(?:[*x\u00d7] ?|(?=[CS] ?\{{?ij))|(?:{POWER}) ?){_SYMBOL}"
    rf"|\b[CS] ?\{{?(?:ij|\d\d)?\}}? ?/ ?{_SCALE}(?! ?(?:{units.UNIT}))|1 ?/ ?\(10+ "
)
_UNEXPLAINED = re.compile(rf"(?:^|{_THE_BLOCK})\W*(?:{POWER})(?![\w.]| [a-z])")
# A power of ten that belongs to a tolerance, a pressure or another number.
_OF_SOMETHING_ELSE = re.compile(
    r"(?:(?i:toleranc|threshold|cut-?off|strain|delta|step|accura|precision|converg|error|below|within|rate"
    r"|pressure|frequenc|\bat\b|than)[A-Za-z ]{0,20}[ (:=<~]*"
    r"|[<>]=? ?|(?<!nit)(?<!nits)(?<!nit )(?<!nits )= ?|\d ?(?:[x*\u00d7]|\\times) ?)"
    rf"(?:{POWER})(?: ?(?:{units.UNIT}))?"
)


class Found(NamedTuple):
    """A factor, the words that speak of one but are not understood, and the text without the factor."""

    factor: Fraction | None
    unclear: str | None
    rest: str


def factor_in(text: str, about_block: bool) -> Found:
    """What a line says of a factor. Unless it is `about_block`, only a key such as ``scale`` counts."""
    if keyed := _KEYED.match(text):
        if re.fullmatch(rf"{POWER}|10*(?:\.0*)?|0\.0*1", keyed[1]):
            return Found(units.power_of(keyed[1]), None, "")
        return Found(None, keyed[1], text)
    if not about_block:
        return Found(None, None, text)
    text = _OF_SOMETHING_ELSE.sub(" ", text)
    named = _AFTER_A_WORD.search(text) or re.match(r"(\W*)(X)10{2,} [a-z]{3}", text)
    if named and not re.fullmatch(rf"{_THE_BLOCK}|{units.UNIT}|ij|all|in|are", named[1]):
        if named[2] == "x" and not re.match(rf" ?(?:{units.UNIT})", text[named.end() :]):
            return Found(None, named[0], text)
        text = text.replace(named[0], " ") if named[2] == "X" else text
    if found := _STATED.search(text):
        rest = f"{text[: found.start()]}({text[found.end() :]}"  # the bracket keeps "/GPa" an inverse
        return Found(units.power_of(found[found.lastindex or 1]), None, rest)
    found = _DOUBTFUL.search(text) or _UNEXPLAINED.search(units.without_units(text))
    return Found(None, found[0] if found else None, text)
