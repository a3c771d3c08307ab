"""The order of a matrix's rows, as labels, titles and programs give it."""

from __future__ import annotations

import re
from collections.abc import Sequence

from symeig.elasticity.moduli import VOIGT_PAIRS, Pair

Order = tuple[Pair, ...]

_NORMAL = ((0, 0), (1, 1), (2, 2))
VOIGT: Order = tuple(VOIGT_PAIRS[3])
ABAQUS: Order = (*_NORMAL, (0, 1), (0, 2), (1, 2))
VASP: Order = (*_NORMAL, (0, 1), (1, 2), (0, 2))
PROGRAMS = {
    **dict.fromkeys(["abaqus", "calculix", "umat", "ddsdde"], ABAQUS),
    **dict.fromkeys(["vasp", "outcar", "ansys", "ls-dyna", "nastran", "vumat"], VASP),
}

_LABEL = re.compile(r"(?:.*[^xyz\d])?([xyz]{2}|[123]{2})\W*")
_LISTED = re.compile(
    r"(?i)(?<![a-z\d.])(?<!\d[-:/])(?<!c )(?<!c\{)(?<!c \{)(?:[set\u03c3\u03b5\u03c4\u03b3g]|sig(?:ma)?|"
    r"eps(?:ilon)?|tau|gamma)?([xyz]{2}|[123]{2}|(?<=\()[123], ?[123](?=\)))(?![a-z\d]|\.\d)"
)
_ANNOUNCED = re.compile(r"(?i)order|convention|components|sequence|shear|voigt|rows|indices|labels")


def voigt(size: int) -> Order:
    """Voigt's order for a matrix of a size."""
    return tuple(VOIGT_PAIRS[2 if size == 3 else 3])


def written(order: Order) -> str:
    """As in ``11 22 12``."""
    return " ".join(f"{i + 1}{j + 1}" for i, j in order)


def _pair(label: str) -> Pair:
    i, j = ("xyz123".index(letter) % 3 for letter in label.lower() if letter.isalnum())
    return min(i, j), max(i, j)


def components(labels: Sequence[str]) -> Order:
    """The components that labels such as XX, 23 or sigma_xy name. Other labels are passed over."""
    found = (_LABEL.fullmatch(label[-20:].lower()) for label in labels)
    return tuple(_pair(match[1]) for match in found if match)


def of_labels(labels: Sequence[str], size: int) -> Order | None:
    """The order that labels give, if they name each component once. Mere counting gives none."""
    digits = [label for label in labels if len(label) == 1 and label.isdigit()]
    if size == 6 and sorted(digits) == list("123456") and digits[:3] == list("123"):
        return None if digits == sorted(digits) else tuple(VOIGT[int(digit) - 1] for digit in digits)
    pairs = components(labels)
    return pairs if sorted(pairs) == sorted(voigt(size)) else None


def listed_in(text: str) -> Order | None:
    """The order in a text such as ``xx yy zz xy yz zx``, ``order: 1 2 3 6 5 4`` or ``4=xy, 5=xz, 6=yz``."""
    text = re.sub(r"(?<=\d)[-/](?=[123]{2}\b)", " ", text) if _ANNOUNCED.search(text) else text  # else a date
    pairs = tuple(dict.fromkeys(map(_pair, _LISTED.findall(text))))
    numbered = re.findall(r"(?i)\b([456]) ?(?:=|->|:|\u2192) ?([xyz]{2}|[123]{2})\b", text) or [
        (digit, label)
        for label, digit in re.findall(r"(?i)\b([xyz]{2}|[123]{2}) ?(?:=|->|\u2192) ?([456])\b", text)
    ]
    if len(numbered) == 3:
        pairs = (*_NORMAL, *(_pair(label) for _, label in sorted(numbered)))
    elif _ANNOUNCED.search(text):
        if sorted(pairs) == sorted(VOIGT[3:]):
            pairs = (*_NORMAL, *pairs)
        if digits := re.search(r"1[ ,]*2[ ,]*3(?:[ ,]*[456]){3}(?![\d.])", text):
            return of_labels(re.findall(r"\d", digits[0]), 6)
    return pairs if sorted(pairs) in (sorted(voigt(3)), sorted(VOIGT)) else None
