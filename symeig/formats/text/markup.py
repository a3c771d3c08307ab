"""Text without the dress that LaTeX, a PDF or a terminal gave it. Lines keep their numbers."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Sequence

from symeig.arithmetic.expression import MINUS_SIGNS

Rules = Sequence[tuple[str, str | Callable[[re.Match[str]], str]]]

ERROR_BAR = re.compile(
    r"(?<=\d)(?:\(\d+(?:\.\d+)?\)|\s*(?:\u00b1|\+-(?=\s)|(?<=\s)\+-|\+/-|\\pm)\s*\d+(?:\.\d+)?)"
)

_PLAIN = MINUS_SIGNS | {0x200B: None, 0x2061: None}
# A PDF may give its minus sign as a soft hyphen or a NUL. Before a number it stays, and is refused there.
_INVISIBLE = re.compile(r"[\0\xad](?! ?\.?\d)")
_NUMPY_SCALAR = re.compile(r"\bnp\.(?:float|int)\d\d\(([-+.\de]{1,40})\)")
# Subscript digits, full-width forms, and the italic and bold alphabets of mathematics.
_VARIANTS = re.compile("[\u2080-\u2089\uff01-\uff5e\U0001d400-\U0001d7ff]")
_SUPERSCRIPTS = str.maketrans("⁻⁺⁰¹²³⁴⁵⁶⁷⁸⁹", "-+0123456789")
_BOLD_CELL = re.compile(r"(?<=\|)( ?)\*\*([^*|\n]{1,80})\*\*(?= *\|)")  # in a table of Markdown
_MATHEMATICA_EXPONENT = re.compile(r"(?<=[\d.])\*\^(?=-?\d)")
_COLOUR = re.compile(r"\x1b\[[\d;]{0,20}m")
_LATEX: Rules = [
    (r"~(?=\\cite)", ""),
    (r"\\(?:h?phantom|cite\w?|label|tag|hspace|c?(?:midrule|line)(?:\(\w+\))?)\*?\{[^{}\n]{0,200}\}", ""),
    (r"\\(?:text(?:bf|it|rm)?|math\w{2,4}|bm|boldsymbol|num|mbox) ?\{([^{}\n]{0,200})\}", r"\1"),
    (r"\\(?:nonumber|notag|hline|(?:top|mid|bottom)rule|displaystyle|bf|rm|left|right)\b|\\!|\$", ""),
    (r"\\\\\[[-.\d]{1,9}\w\w\]", r"\\\\"),
    (r"(?<!\\)\\[,;: ]", " "),
    (r"\\(?:AA|mathring\{A\})(?:\{\})?", "A"),
    (r"(?<=[\s&])--(?=\.?\d)", "-"),
]


def rewritten(text: str, rules: Rules) -> str:
    for pattern, replacement in rules:
        text = re.sub(pattern, replacement, text)
    return text


def plain(text: str) -> str:
    r"""With ASCII letters, digits and signs, and without commands that change only the looks.

    >>> plain(r"$\mathbf{C}_{14}$ & $-$17.2 & \phantom{-}10⁹")
    'C_{14} & -17.2 & 10^9'
    """
    text = _COLOUR.sub("", text).translate(_PLAIN)
    text = _NUMPY_SCALAR.sub(r"\1", _INVISIBLE.sub(lambda found: " " * ("\0" in found[0]), text))
    text = _MATHEMATICA_EXPONENT.sub("e", _BOLD_CELL.sub(r"\1\2", text))
    if not text.isascii():
        text = _VARIANTS.sub(lambda found: unicodedata.normalize("NFKC", found[0]), text)
        text = re.sub("[⁻⁺]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+", lambda found: "^" + found[0].translate(_SUPERSCRIPTS), text)
    return rewritten(text, _LATEX) if "\\" in text or "$" in text else text
