"""What one title, key, header or file name states about the numbers beside it. `meaning` weighs them all."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache

from symeig.formats import factors, orders, units
from symeig.formats.orders import Order
from symeig.formats.units import Unit

_COMPLIANCE = (
    r"(?<!non)complian(?!t\b)|nachgiebig|souplesse|"
    r"flexibilit(?:y|ies)(?= matri| tensor| coeff| ?[(\[=:]|\W*$)"
)
_STIFFNESS = r"stiffness|steifigkeit|rigidit[e\u00e9]"
_GENERIC = re.compile(r"(?i)elastic(?:ity)? ?(?:constant|moduli|tensor|matrix|coefficient)")
_LETTER = re.compile(
    r"(?i:(?<![a-z])([CS]) ?\{?ij(?:kl)?(?![a-z]))|\b(?:[Mm]atrix|[Tt]ensor),? \[?([CS])\b|"
    r"^\W*([CS])\]?(?: ?(?i:mat\w*|voigt|mandel|tensor))?(?: ?[(\[][^=]*[)\]]|"
    r" in \S+)?\s*(?:=(?!\s*[-+.\d])|\W*$)"
)
_INVERSE = r"(?:inverse|inverted|reciprocal)(?: of)?(?: the)?(?: elastic)? "
_REWORDINGS = [
    (re.compile(pattern), words)
    for pattern, words in [
        (r"(?i)\b(?:not|non|no|rather than|instead of)[- ](?:in |the |an? )*[a-z]+", " "),
        (rf"(?i){_INVERSE}(?:stiffness|constants?|tensor|matrix|C ?ij)", "compliance"),
        (r"(?i)\bstiffness(?: matrix| tensor)? inv(?:erse)?\b(?! of)", "compliance"),
        (rf"(?i){_INVERSE}(?:compliance|S ?ij)", "stiffness"),
        (r"^\W*(?:S ?= ?)?(?:(?:\w+\.)*inv ?(?:\(C\)|C\b)|C ?(?:\^\{?-1\}?|inv\b))", "compliance"),
        # At constant field or displacement, an attribute, and a variable that Octave saves.
        (r"^\W*(?:[Ss] ?\^?\{?[ED]\}?(?= ?[=(])|s ?[ED]$|self\.S\b|# name: S$)", "S"),
    ]
]
_MANDEL = re.compile(
    r"(?i)(?<!\b[a-z]\. )mandel(?![a-z]| et al|,? \(?\d{4})|kelvin[ -]+(?:notation|form|map|matrix|basis|"
    r"convention)|normali[sz]ed voigt|(?:notation|basis|convention|mapping|(?:stiffness|compliance|matrix|"
    r"tensor|ij)(?: in)?)\W*kelvin(?![- ]*(?:cell|foam|lattice|model|voigt))|^\W*(?:[CS] )?kelvin\W*$"
)
_VOIGT = re.compile(r"(?i)(?<!li[sz]ed )voigt(?!\W*(?:reuss|aver|bulk|shear|bound|mod|order))")
_TENSORIAL = re.compile(r"(?i)(?<!not )\b(?:tensorial|tensor shear|true shear) (?:shear )?strain")
_KEYED = re.compile(
    r"(?i)^\W*(?:(?:voigt|index|row|component|strain|stress)s? )?(order(?:ing)?|notation)\s*[:=](.*)"
)
# Values of those keys that are the default, or are about something else, such as magnetic order.
_HARMLESS = re.compile(
    r"(?i)voigt|mandel|kelvin|standard|usual|default|ieee|\bire\b|nye|engineering|major|matrix|tensor|full|"
    r"6x6|contracted|second|fourth|symmetric|xyxy|magnetic|cubic|gonal|rhombic|clinic|^\W*(?:\d{1,4}|2nd|"
    r"4th|[CF]|NM|A?Fi?M|[A-DL]\d ?\d?|random|(?:dis)?ordered|unknown|none)?\W*$"
)
_PROGRAM = "|".join(orders.PROGRAMS).replace("-", "[- ]?")
_NAMED_ORDER = re.compile(
    rf"(?i)(?<![a-z])({_PROGRAM})(?:'s)?[- /]+(?:\w+ )?(?:order|convention|notation)|"
    r"(?<!second.)(?<!2nd.)(?<!fourth.)(?<!4th.)"
    r"(?:order(?:ing|ed)?|convention|notation)\W+(?:(?:of|as|in|like|used|by|for|"
    rf"that) )*({_PROGRAM})(?![a-z])"
)
_MENTIONED = re.compile(rf"(?i)(?<![a-z])({_PROGRAM})(?![a-z])")
_VOIGT_ORDER = re.compile(r"(?i)(?:voigt|standard)(?:'s)? order|order(?:ing)?\W+(?:voigt|standard)")

# A sentence with these words may name the compliance only in passing.
_ASIDE = re.compile(
    r"(?i)\b(?:invert|see|to (?:obtain|get|compute|find)|(?:will|can) be|writ(?:ten|ing)|saved|"
    r"not computed)\b|\b(?:is|are) in \S+\.\w|\b(?:from the|and) compl|complian\w* and\b"
)
_ABOUT_BLOCK = re.compile(
    r"(?i:elastic|stiff|complian|\b[CS] ?\{?(?:ij|\d\d)|\bunits?\b|\b(?:values|entries|numbers|matrix)\b)|"
    r"^\W*[CS]\b"
)
_CLASSES = {
    "isotropic": r"(?<!verse[- ])(?<!versely[- ])(?<!versally[- ])isotropic(?! (?:hard|press|str|exp))",
    "cubic": r"cubic|fcc|bcc|(?-i:lattice: c[FIP])",
    "hexagonal": r"hexagonal|hcp|wurtzite|transvers(?:e|ely|ally)[- ]isotrop(?:ic|y)|(?-i:VTI|lattice: hP)",
    "tetragonal": r"tetragonal|(?-i:lattice: t[IP])",
    "trigonal": r"trigonal|rhombohedral",
    "orthorhombic": r"orthorhombic|orthotropic",
    "monoclinic": r"monoclinic",
    "triclinic": r"triclinic",
}
_SHEET = re.compile(r"(?i)\b(?:2-?D|two[- ]dimensional|monolayer|plane stress)\b")
_NAME = re.compile(
    r"(?i)^\W*(?:(?:phase|material|sample|mineral)(?: name)?|name)\s*[:=]\s*['\"]?(.*?)['\"]?;?\s*$"
)

_ELASTIC = re.compile(r"(?i)(?<!photo)(?<!photo-)elastic|stiff|complian|moduli|\b[CS]_?\{?ij")
_OTHER_3X3 = re.compile(
    r"(?i)dielectric|permittiv|piezo|conductiv|expansion|lattice|(?<!plane )stress|rotation|\bcell\b|inertia|"
    r"orientation|deformation|polari[sz]ab|susceptib|\bborn\b|(?<!plane )strain|coordinates|positions"
)
_OTHER_6X6 = re.compile(
    r"(?i)photo-?elastic|elasto-?optic|piezo-?(?:optic|resist)|electrostrict|magnetostrict|viscos|damping|"
    r"eigenvectors|covariance|correlation matrix|mass matrix|rotation matrix|bond matrix"
)
_DERIVED = re.compile(
    r"(?i)^\W*(?:(?:the|standard|estimated|statistical|pressure|temperature)\W+)*"
    r"(?:errors?|uncertaint(?:y|ies)|deviations?|std(?: ?dev)?|derivatives?)"
    r"(?: (?:of|in|on|matrix|bars)\b| ?[(\[]|\W*$)|\bd ?C_?\w*/d[PT]"
)
_IONIC = re.compile(r"(?i)\bion(?:ic)?[ _]contr|contr\w* from ion|(?:^|\.)ionic$")
_CLAMPED = re.compile(r"(?i)(?:clamped|frozen)[ _-]ion")
_WHOLE = re.compile(r"(?i)total|includ|with|plus|\+|relaxed[ _-]ion(?![ _]contr)")


@dataclass(frozen=True)
class Statement:
    """All that a text says. A set with two members allows two readings. True stands for a compliance."""

    text: str
    words: frozenset[bool]
    """By the words "stiffness" and "compliance"."""
    letters: frozenset[bool]
    """By the letters C and S."""
    generic: bool
    """It says "elastic constants" or the like, which mostly means a stiffness."""
    units: tuple[Unit, ...]
    about_block: bool
    """It speaks of the numbers, so that its unit is theirs and no passing mention."""
    notations: frozenset[str]
    order: Order | None
    program: str | None
    """One with an order of its own, which is named though no order is."""
    factor: Fraction | None
    classes: frozenset[str]
    sheet: bool
    thin: bool
    name: str | None
    unclear: dict[str, str]
    """For a matter that it speaks of in a way that is not understood, the words."""


@lru_cache(maxsize=4096)
def statement(original: str) -> Statement:
    """Read one line of words."""
    text = re.sub(r"_|(?<=[a-z]{3})(?=[A-Z][a-z]{3})", " ", original)  # as in kelvin_matrix or kelvinMatrix
    for pattern, other in _REWORDINGS:
        text = pattern.sub(other, text)
    unclear: dict[str, str] = {}
    bare = not re.search(r"[A-Za-z]{3}", re.sub(rf"{units.UNIT}|\ball\b|times", "", text))
    about_block = bare or bool(_ABOUT_BLOCK.search(text))
    factor, doubtful, rest = factors.factor_in(text, about_block)
    if doubtful:
        unclear["factor"] = doubtful
    order, mentioned = _order(text), _MENTIONED.search(text)
    if (keyed := _KEYED.match(text)) and not order and not _HARMLESS.search(keyed[2]):
        unclear["notation" if keyed[1].lower() == "notation" else "order"] = keyed[2].strip()
    if strain := _TENSORIAL.search(text):
        unclear["notation"] = strain[0]
    kinds = {True: _COMPLIANCE, False: _STIFFNESS}
    notations = {"mandel": _MANDEL, "voigt": _VOIGT}
    named = _NAME.match(original)
    words = {kind for kind, pattern in kinds.items() if re.search(pattern, text, re.IGNORECASE)}
    if True in words and _ASIDE.search(original):  # as in "invert this for the compliance"
        words.add(False)
    return Statement(
        text=original,
        words=frozenset(words),
        letters=frozenset("".join(groups).upper() == "S" for groups in _LETTER.findall(text)),
        generic=bool(_GENERIC.search(text)),
        units=tuple(units.units_in(rest)),
        about_block=about_block,
        notations=frozenset(name for name, pattern in notations.items() if pattern.search(text)),
        order=order,
        program=mentioned[1] if mentioned and not order else None,
        factor=factor,
        classes=frozenset(
            name for name, words in _CLASSES.items() if re.search(rf"(?i)\b(?:{words})\b", text)
        ),
        sheet=bool(_SHEET.search(text)),
        thin=bool(re.search(r"(?i)\b(?:sheet|layer|graphene|membrane)\b", text)),
        name=named[1] or None if named else None,
        unclear=unclear,
    )


def program_order(program: str) -> Order:
    """The order of a program, however its name is spelled."""
    return orders.PROGRAMS[re.sub("^ls.?", "ls-", program.lower())]


def _order(text: str) -> Order | None:
    if listed := orders.listed_in(text):
        return listed
    named = _NAMED_ORDER.search(text)
    # In "Voigt notation, VASP" the program may only have done the sums.
    if named and not (
        named[2] and re.search(r"(?i)(?:voigt|mandel|kelvin|standard) $", text[: named.start()])
    ):
        return program_order(named[1] or named[2])
    return orders.VOIGT if _VOIGT_ORDER.search(text) else None


def _last_says(titles: Sequence[str], yes: re.Pattern[str], no: re.Pattern[str]) -> bool:
    """Whether the last line that speaks of a matter says yes, and not no as well."""
    last = next((title for title in reversed(titles) if yes.search(title) or no.search(title)), "")
    return bool(yes.search(last)) and not no.search(last)


def says_other_property(titles: Sequence[str], size: int) -> bool:
    """Many properties of a crystal are symmetric matrices, and so are the errors of its stiffness."""
    other = _OTHER_3X3 if size == 3 else _OTHER_6X6
    return _last_says(titles[-1:], other, _ELASTIC) or any(map(_DERIVED.search, titles[-1:]))


def says_ionic_part(titles: Sequence[str]) -> bool:
    """Whether the titles name only the ions' contribution."""
    return _last_says(titles[-3:], _IONIC, _WHOLE)


def says_clamped_ions(titles: Sequence[str]) -> bool:
    """Whether the titles name a stiffness with the ions held still."""
    return _last_says(titles[-3:], _CLAMPED, _WHOLE)


def speaks_of_elasticity(title: str) -> bool:
    """Whether a title names a stiffness or a compliance in any way."""
    return bool(_ELASTIC.search(title) or statement(title).letters)


def most_telling(titles: Sequence[str]) -> str:
    """The last line that speaks of elasticity, or else the last."""
    return next(filter(_ELASTIC.search, reversed(titles[-3:])), titles[-1])
