"""One layout of a proof, set as plain text, as Markdown and as LaTeX."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Callable
from typing import Any, NamedTuple

import sympy

from symeig.arithmetic.scalars import to_sympy
from symeig.table import latex_escape


class Formula(NamedTuple):
    """A SymPy expression, or a tuple of them, between two pieces of notation."""

    before: str
    value: Any
    after: str = ""


Line = list[str | Formula]  # in a string, notation stands between backticks
Section = tuple[str, list[Line]]

WIDTH = 110
BREAK = "\n"  # a piece of a line: what follows is displayed below what comes before
_UNBROKEN = "\N{NO-BREAK SPACE}"
_NOTATION = [
    (r"\b(?!lambda)[a-z]{6,}(_[a-z]+)?", lambda match: rf"\mathtt{{{latex_escape(match[0])}}}"),  # code
    (r"([_^])\(([^()]*)\)", lambda match: f"_{{{match[2]}}}" if match[1] == "_" else f"^{{({match[2]})}}"),
    (r"\b(alpha|beta|lambda|mu|theta|rho)(?![a-z])", r"\\\1"),
    (r"\bBbar_", r"\\bar{\\mathcal B}_"),
    (r"\bB_", r"\\mathcal B_"),
    (r"\bbbar_", r"\\bar b_"),
    (r"(?<![a-z])([AE])\b|\b(A)(?=x)", r"{\\mathcal \1\2}"),
    (r"\bdiag\b", r"\\operatorname{diag}"),
    (r"\.", r"\\cdot "),
    (r"!=", r"\\neq"),
    (r"\|", r"\\Vert "),
]


def plain(heading: str, sections: list[Section]) -> str:
    def notation(text: str) -> str:
        return text.replace(" ", _UNBROKEN)

    def formula(value: Any) -> str:
        return str(value).replace("**", "^")

    rows = [heading, "=" * len(heading)]
    for title, lines in sections:
        rows.append(f"{title}:")
        for line in lines:
            for place, text in enumerate(_set(line, str, notation, formula, "")):
                rows += textwrap.wrap(
                    text,
                    WIDTH,
                    initial_indent=" " * (8 if place else 2),
                    subsequent_indent=" " * (10 if place else 4),
                    break_on_hyphens=False,
                    break_long_words=False,
                )
    return "\n".join(rows).replace(_UNBROKEN, " ")


def markdown(heading: str, sections: list[Section]) -> str:
    def words(text: str) -> str:
        return re.sub(r"([_*])", r"\\\1", text)

    rows = [f"#### {heading}"]
    for title, lines in sections:
        rows += [
            "",
            f"**{title}**",
            "",
            *("- " + "<br>".join(_set(line, words, _notation, _latex, "$")) for line in lines),
        ]
    return "\n".join(rows)


def latex(heading: str, sections: list[Section]) -> str:
    rows = [rf"\subsection*{{{latex_escape(heading)}}}"]
    for title, lines in sections:
        items = [
            r"\item{} " + r"\newline ".join(_set(line, latex_escape, _notation, _latex, "$"))
            for line in lines
        ]
        rows += [rf"\textbf{{{title}}}", r"\begin{itemize}\raggedright", *items, r"\end{itemize}"]
    return "\n".join(rows)


def _set(
    line: Line,
    words: Callable[[str], str],
    notation: Callable[[str], str],
    formula: Callable[[Any], str],
    fence: str,
) -> list[str]:
    """The text between the breaks."""
    texts = [""]
    for piece in line:
        if isinstance(piece, Formula):
            texts[-1] += fence + notation(piece.before) + formula(piece.value) + notation(piece.after) + fence
        elif piece == BREAK:
            texts.append("")
        else:
            for place, part in enumerate(piece.split("`")):
                texts[-1] += fence + notation(part).strip() + fence if place % 2 else words(part)
    return texts


def _notation(text: str) -> str:
    for pattern, replacement in _NOTATION:
        text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    return text


def _latex(value: Any) -> str:
    return (
        f"({', '.join(map(_latex, value))})"
        if isinstance(value, tuple)
        else str(sympy.latex(to_sympy(value)))
    )
