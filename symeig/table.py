"""A table of text cells, shown in a terminal, CSV, LaTeX or HTML. Cells stay text in each."""

from __future__ import annotations

import csv
import html
import io
import re
from collections.abc import Sequence
from dataclasses import dataclass

_NUMBER = re.compile(r"([-+]?(?:\d+(?:\.\d*)?|\.\d+))(?:e([-+]?\d{1,9}))?", re.ASCII)
_FRACTION = re.compile(r"-?\d+/\d+", re.ASCII)
GAP = "..."  # a cell that stands for rows left out
_LATEX = {c: "\\" + c for c in "&%$#_{}"} | {
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    "[": "{[}",
    "*": "{*}",
}
# pdfLaTeX stops at these, which are common in the names of phases: alpha-quartz, SiO_2.
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi o pi rho varsigma sigma tau "
    "upsilon phi chi psi omega"
)
_LATEX |= {chr(0x3B1 + k): "$o$" if name == "o" else f"$\\{name}$" for k, name in enumerate(_GREEK.split())}
_LATEX |= {chr(0x2080 + k): f"$_{k}$" for k in range(10)}


class Formula(str):
    """A cell that LaTeX sets as mathematics. `latex` is made by the package, never taken from a user."""

    latex: str

    def __new__(cls, text: str, latex: str = "") -> Formula:
        formula = super().__new__(cls, text)
        formula.latex = latex
        return formula


@dataclass(frozen=True)
class Table:
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    caption: str = ""

    def text(self) -> str:
        columns = map(_aligned, zip(self.header, *self.rows))
        body = ["  ".join(row).rstrip() for row in zip(*columns)]
        return "\n".join([*self._caption_lines(), "", *body] if self.caption else body)

    def csv(self) -> str:
        return "\n".join(map(_csv_line, (self.header, *self.rows)))

    def latex(self) -> str:
        head, *body = (" & ".join(map(_latex_cell, row)) + r" \\" for row in (self.header, *self.rows))
        comments = [f"% {line}" for line in self._caption_lines()]
        opening = r"\begin{tabular}{" + "l" * len(self.header) + "}"
        return "\n".join([*comments, opening, r"\hline", head, r"\hline", *body, r"\hline", r"\end{tabular}"])

    def html(self) -> str:
        def row(cells: Sequence[str], tag: str) -> str:
            return "<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in cells) + "</tr>"

        caption = "".join(f"<p>{html.escape(line)}</p>" for line in self.caption.splitlines())
        body = "".join(row(cells, "td") for cells in self.rows)
        return f"{caption}<table><thead>{row(self.header, 'th')}</thead><tbody>{body}</tbody></table>"

    def _caption_lines(self) -> list[str]:
        return [printable(line) for line in self.caption.splitlines()]


def _aligned(column: Sequence[str]) -> list[str]:
    """A heading and its cells at one width. Numbers line up at the decimal point."""
    heading, *cells = map(printable, column)
    if not all(cell in ("", GAP) or _NUMBER.fullmatch(cell) for cell in cells):
        width = max(map(len, [heading, *cells]))
        return [cell.ljust(width) for cell in (heading, *cells)]
    wholes = [len(cell) if cell == GAP else len(re.split("[.e]", cell)[0]) for cell in cells]
    point = max(wholes, default=0)
    cells = [" " * (point - whole) + cell for whole, cell in zip(wholes, cells)]
    block = max(map(len, cells), default=0)
    width = max(block, len(heading))
    return [heading.rjust(width), *(cell.ljust(block).rjust(width) for cell in cells)]


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "pair"), counted(0, "pair")
    ('1 pair', '0 pairs')
    """
    return f"{count} {noun}{'' if count == 1 else 's'}"


def printable(text: str) -> str:
    """The text with control characters spelled out."""
    return text if text.isprintable() else "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def latex_escape(text: str) -> str:
    return "".join(_LATEX.get(c, c) for c in printable(text))


def _latex_cell(cell: str) -> str:
    if isinstance(cell, Formula):
        return f"${cell.latex}$"
    if number := _NUMBER.fullmatch(cell):
        return f"${cell}$" if number[2] is None else rf"${number[1]} \times 10^{{{int(number[2])}}}$"
    return latex_escape(cell)


def _csv_line(row: Sequence[str]) -> str:
    out = io.StringIO()
    csv.writer(out).writerow(map(_inert, row))  # with another line ending, a lone CR would go unquoted
    return out.getvalue().removesuffix("\r\n")


def _inert(cell: str) -> str:
    """A spreadsheet would run a cell that opens like a formula."""
    harmless = cell == "-inf" or _NUMBER.fullmatch(cell) or _FRACTION.fullmatch(cell)
    return "'" + cell if cell.startswith(tuple("=+-@\t\r")) and not harmless else cell
